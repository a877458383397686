"""Chooses cargo to take off the plan, so that placing it again may do better."""

from deploy_core.solve.model.bookings import BY_LAND
from deploy_core.solve.model.problem import DUST, NEVER
from deploy_core.solve.search.kernel.board import NONE, Board
from deploy_core.solve.search.kernel.dice import any_unit, below, chance, uniform
from deploy_core.solve.search.kernel.jit import kernel
from deploy_core.solve.search.kernel.ledger import enqueue, lift

SAMPLES = 48


@kernel
def regret(b: Board, row: int) -> float:
    """The most that the energy could fall if this requirement had its way."""
    cargo = b.cargo[row]
    excess: float = cargo.penalty + cargo.loose * b.prices[0].miss - cargo.tons * cargo.floor
    return excess


@kernel
def any_cargo(b: Board) -> int:
    row: int = b.by_ready[below(b, b.cursor[0].cargo)]
    return row


@kernel
def needy_cargo(b: Board) -> int:
    """One that is late or missed, the worse ones more often; any, if all is well."""
    count = b.cursor[0].needy
    if count == 0:
        return any_cargo(b)
    first: int = b.needy[below(b, count)]
    second: int = b.needy[below(b, count)]
    return second if chance(b, 0.6) and regret(b, second) > regret(b, first) else first


@kernel
def cargo_ready_near(b: Board, day: int) -> int:
    """One of those that became ready in the weeks before a day."""
    last = b.ready_by[day]
    first = b.ready_by[max(0, day - 8 - below(b, 24))] if day > 8 else 0
    row: int = b.by_ready[first + below(b, last - first)] if last > first else any_cargo(b)
    return row


@kernel
def lift_worse(b: Board, row: int, penalty: float, most_tons: float) -> float:
    """Queue a requirement, and lift those of its pieces whose penalty for each ton is above this."""
    tons: float = b.cargo[row].loose
    if tons > DUST:
        enqueue(b, row)
    piece = b.cargo[row].pieces
    while piece != NONE and tons < most_tons:
        p = b.pieces[piece]
        following = p.cargo_after
        if p.penalty > penalty:
            tons += p.tons
            lift(b, piece)
        piece = following
    return tons


@kernel
def lift_at_call(b: Board, unit: int, day: int, share: float, also_aboard: bool) -> None:
    """Lift a share of the pieces that are worked at a call, or are also aboard when it ends."""
    piece = b.units[unit].pieces
    while piece != NONE:
        p = b.pieces[piece]
        following = p.unit_after
        if (day == p.load or day == p.unload or (also_aboard and p.load < day < p.unload)) and chance(
            b, share
        ):
            lift(b, piece)
        piece = following


@kernel
def lift_neighbour(b: Board, port: int, day: int, but: int) -> None:
    """Make room at a port by lifting what another unit works there that day."""
    unit = any_unit(b, b.moored[port, day], b.moored[port, day], but)
    if unit != NONE:
        lift_at_call(b, unit, day, 0.7, False)


@kernel
def lift_at_sites(b: Board, row: int, until: int) -> None:
    """If a requirement's origin or destination is full when it needs it, lift other cargo that uses it then."""
    cargo = b.cargo[row]
    depart = min(cargo.ready + below(b, 4), len(b.ready_by) - 1)
    arrive = max(0, until - below(b, 3))
    leaves, arrives = (
        b.spare[cargo.origin, depart] < cargo.loose,
        b.spare[cargo.destination, arrive] < cargo.loose,
    )
    lifted = 0
    for _ in range(min(SAMPLES, b.cursor[0].cargo) if leaves or arrives else 0):
        other = b.cargo[cargo_ready_near(b, depart if leaves else arrive)]
        if (leaves and other.origin == cargo.origin) or (arrives and other.destination == cargo.destination):
            piece = other.pieces
            while piece != NONE and lifted < 3:
                p = b.pieces[piece]
                following = p.cargo_after
                if (leaves and p.depart == depart) or (arrives and p.arrive == arrive):
                    lift(b, piece)
                    lifted += 1
                piece = following


@kernel
def arrival_aboard(b: Board, row: int, unit: int, load: int) -> int:
    """When cargo loaded at this call could arrive if there were room, or NEVER."""
    port, arrive, day = b.calls[unit, load].port, NEVER, load
    if b.carries[row, b.units[unit].lift] and b.cargo[row].ready + b.routes[row, port].to_poe <= load:
        for _ in range(8):
            day = b.calls[unit, day].after
            if day == NONE or day >= arrive:
                break
            if b.calls[unit, day].port != port:
                arrive = min(arrive, day + b.routes[row, b.calls[unit, day].port].from_pod)
    return arrive if arrive <= b.cargo[row].deadline else NEVER


@kernel
def attract(b: Board, unit: int, load: int, needy: bool, most: int) -> None:
    """Lift up to `most` requirements that would arrive sooner from this call; or, if not `needy`, no worse."""
    if b.calls[unit, load].port == NONE or (needy and b.cursor[0].needy == 0):
        return
    wanted = b.units[unit].capacity * (0.2 + 0.6 * uniform(b))
    for _ in range(min(SAMPLES, 1 + (b.cursor[0].needy if needy else b.cursor[0].cargo))):
        row = b.needy[below(b, b.cursor[0].needy)] if needy else cargo_ready_near(b, load)
        cargo = b.cargo[row]
        if cargo.queued or cargo.ready > load:
            continue
        arrive = arrival_aboard(b, row, unit, load)
        if arrive < NEVER:
            penalty = cargo.weight * max(0, arrive - cargo.due)
            tons = lift_worse(b, row, penalty + (DUST if needy else -DUST), wanted)
            if tons > DUST:
                wanted, most = wanted - tons, most - 1
                if wanted <= 0 or most == 0:
                    return


@kernel
def displace(b: Board, row: int, penalty: float) -> int:
    """Lift cargo from a voyage that would bring this requirement in under a penalty. Returns its unit, or NONE."""
    cargo = b.cargo[row]
    last = cargo.deadline
    if cargo.weight > 0:
        last = min(last, int(max(cargo.due, cargo.earliest) + min(penalty / cargo.weight, 12) * uniform(b)))
    for _ in range(SAMPLES // 2 if cargo.poes else 0):
        port = b.poes[row, below(b, cargo.poes)]
        first = cargo.ready + b.routes[row, port].to_poe
        days = last - b.routes[row, port].onward - first + 1
        if days <= 0:
            continue
        day = first + below(b, days)
        unit = any_unit(b, b.moored[port, day], b.carriers[row], NONE)
        if unit != NONE and arrival_aboard(b, row, unit, day) <= last:
            lift_at_call(b, unit, day, 0.25 + 0.6 * uniform(b), True)
            if b.spare[port, day] < min(cargo.loose, b.calls[unit, day].rate) and chance(b, 0.5):
                lift_neighbour(b, port, day, unit)
            return unit
    return NONE


@kernel
def attract_to_vacancy(b: Board, change: int, most: int) -> None:
    """Offer the room that a lifted piece left to cargo in need."""
    if b.changes[change].unit != BY_LAND:
        attract(b, b.changes[change].unit, b.changes[change].load, True, most)
