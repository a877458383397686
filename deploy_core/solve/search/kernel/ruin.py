"""Chooses cargo to take off the plan, so that placing it again may do better."""

from deploy_core.solve.model.arrays import DUST, NEVER, NONE, UNLIMITED
from deploy_core.solve.model.routes import DIRECT, FURTHEST_CALL
from deploy_core.solve.search.kernel.booking import first_loading_day
from deploy_core.solve.search.kernel.calls import any_call, leaves_empty
from deploy_core.solve.search.kernel.changes import enqueue, unassign
from deploy_core.solve.search.kernel.jit import inlined, kernel
from deploy_core.solve.search.kernel.journeys import list_uses, stops_of
from deploy_core.solve.search.kernel.rng import below, between, chance, coin, uniform
from deploy_core.solve.search.kernel.rules import uses
from deploy_core.solve.search.kernel.state import State

SAMPLES = 48  # requirements or calls looked at before giving up


@inlined
def regret(s: State, row: int) -> float:
    """The most that the energy could fall if this requirement had its way."""
    cargo = s.cargo[row]
    excess: float = cargo.penalty + cargo.unplaced * s.prices[0].miss - cargo.tons * cargo.floor
    return excess


@kernel
def any_cargo(s: State) -> int:
    row: int = s.by_ready[below(s, s.counts[0].cargo)]
    return row


@kernel
def needy_cargo(s: State) -> int:
    """One that is late or missed, the worse ones more often; any, if all is well."""
    count = s.counts[0].needy
    if count == 0:
        return any_cargo(s)
    first: int = s.needy[below(s, count)]
    second: int = s.needy[below(s, count)]
    return (
        second
        if chance(s, s.parameters[0].needier_of_two) and regret(s, second) > regret(s, first)
        else first
    )


@kernel
def _cargo_ready_near(s: State, day: int) -> int:
    """One of those that became ready in the weeks before a day."""
    last = s.ready_by[day]
    since = day - int(between(s, s.parameters[0].fewest_days_back, s.parameters[0].most_days_back))
    first = s.ready_by[max(0, since)] if day > s.parameters[0].fewest_days_back else 0
    row: int = s.by_ready[first + below(s, last - first)] if last > first else any_cargo(s)
    return row


@inlined
def any_role(s: State, row: int) -> int:
    return below(s, 3) if s.cargo[row].by_hub else DIRECT


@kernel
def unassign_worse(s: State, row: int, penalty: float, most_tons: float) -> float:
    """Queue a requirement, and unassign those of its journeys whose penalty for each ton is above this."""
    tons: float = s.cargo[row].unplaced
    if tons > DUST:
        enqueue(s, row)
    if s.cargo[row].worst <= penalty:
        return tons
    journey, left, worst = s.cargo[row].journeys, s.parameters[0].most_journeys, 0.0
    while journey != NONE and tons < most_tons and left > 0:
        j = s.journeys[journey]
        following = j.after
        if j.penalty > penalty and not j.pinned:
            tons, left = tons + j.tons, left - 1
            unassign(s, journey)
        else:
            worst = max(worst, j.penalty)
        journey = following
    if journey == NONE:
        s.cargo[row].worst = worst
    return tons


@kernel
def unassign_at_call(s: State, call: int, share: float) -> None:
    """All the journeys that are loaded or unloaded there, or a share of them that is not too many."""
    stop, left = s.calls[call].stops, s.parameters[0].most_journeys
    while stop != NONE and left > 0:
        following = s.stops[stop].after
        if share >= 1 or chance(s, share):
            unassign(s, stop // 4)
            left -= share < 1
        stop = following


@kernel
def _make_room(s: State, call: int, row: int, choosy: bool) -> bool:
    """Unassign a share of the journeys that are worked at a call, or stay aboard. Returns whether there were any.

    If `choosy`, only cargo that is less pressing than a requirement goes, and only about as much as that needs.
    """
    cargo, parameters = s.cargo[row], s.parameters[0]
    share, most = between(s, parameters.least_cleared, parameters.most_cleared), parameters.most_journeys
    wanted = cargo.unplaced * (1 + uniform(s)) if choosy and cargo.unplaced > DUST else UNLIMITED
    at, time, count = call, s.calls[call].time, 0
    for _ in range(FURTHEST_CALL):
        stop = s.calls[at].stops
        while stop != NONE and count < most and wanted > 0:
            following, j = s.stops[stop].after, s.journeys[stop // 4]
            other = s.cargo[j.cargo]
            if at == call or (stop % 2 == 0 and s.calls[s.stops[stop + 1].call].time > time):
                can_wait = other.due > cargo.due or other.weight < cargo.weight or other.due > j.arrive + 2
                if (can_wait and j.cargo != row) if choosy else chance(s, share):
                    wanted, count = wanted - j.tons, count + 1
                    unassign(s, stop // 4)
            stop = following
        at = s.calls[at].before
        if at == NONE or leaves_empty(s, at):
            break
    return count > 0


@kernel
def clear_neighbour(s: State, call: int) -> None:
    """Make room at a port by unassigning what another unit works there that day."""
    c = s.calls[call]
    other = any_call(s, c.port, c.day, c.unit, NONE)
    if other != NONE:
        unassign_at_call(s, other, s.parameters[0].clear_neighbour_share)


@kernel
def _uses_resource(s: State, journey: int, resource: int) -> bool:
    j = s.journeys[journey]
    for index in range(list_uses(s, j.cargo, j.depart, j.arrive, stops_of(s, journey))):
        if s.uses.resource[index] == resource:
            return True
    return False


@kernel
def clear_ground(s: State, row: int, until: int) -> None:
    """If a site or road is full when a requirement needs it, unassign other cargo that uses it then."""
    cargo, tables, resources = s.cargo[row], s.tables, s.resources
    role = any_role(s, row) % 2  # a first leg
    poes, pods = tables.poe_counts[cargo.flow, role], tables.pod_counts[cargo.flow]
    poe = tables.poes[cargo.flow, role, below(s, poes)] if poes else NONE
    pod = tables.pods[cargo.flow, below(s, pods)] if poes and pods else NONE
    first_move, _, last_move = uses.ground_moves(resources, row, poe, NONE, NONE, pod)
    depart = min(cargo.ready + below(s, 4), s.timing.days - 1)
    leaving = uses.room_on_ground(resources, s.spare, first_move, depart, cargo.unplaced) < cargo.unplaced
    leaving = leaving and (coin(s) or resources.move_start[last_move] == resources.move_start[last_move + 1])
    move, day = (first_move, depart) if leaving else (last_move, until - below(s, 3))
    if not leaving and day < max(
        cargo.earliest, 0 if pod == NONE else tables.routes[cargo.flow, DIRECT, pod].after
    ):
        return
    full, unassigned = NONE, 0
    for index in range(resources.move_start[move], resources.move_start[move + 1]):
        resource = resources.move_resources[index] + day
        if s.spare[resource] < cargo.unplaced:
            full = resource
    for _ in range(min(SAMPLES, s.counts[0].cargo) if full != NONE else 0):
        other = s.cargo[_cargo_ready_near(s, day)]
        same_place = other.origin == cargo.origin if leaving else other.destination == cargo.destination
        journey = other.journeys if same_place or s.counts[0].cargo < SAMPLES else NONE
        while journey != NONE and unassigned < 3:
            j = s.journeys[journey]
            following = j.after
            if (j.depart if leaving else j.arrive) == day and _uses_resource(s, journey, full):
                unassign(s, journey)
                unassigned += 1
            journey = following


@kernel
def _arrival_aboard(s: State, row: int, load: int) -> int:
    """When cargo loaded at this call could arrive if there were room, or NEVER."""
    cargo, on, arrive = s.cargo[row], s.calls[load], NEVER
    for role in range((3 if cargo.by_hub else 1) if s.tables.carries[cargo.flow, on.asset_class] else 0):
        call = on.after if first_loading_day(s, row, role, on.port) <= on.day else NONE
        for _ in range(8):
            if call == NONE or s.calls[call].day >= arrive:
                break
            off = s.calls[call]
            if off.port != on.port:
                arrive = min(arrive, off.day + s.tables.routes[cargo.flow, role, off.port].after)
            call = off.after
    return max(arrive, cargo.earliest) if arrive <= cargo.deadline else NEVER


@kernel
def attract(s: State, load: int, needy: bool, most: int) -> None:
    """Unassign up to `most` requirements that would arrive sooner from this call; or, if not `needy`, no later."""
    counts = s.counts[0]
    if load == NONE or not s.calls[load].is_open or (needy and counts.needy == 0):
        return
    share = between(s, s.parameters[0].least_attracted, s.parameters[0].most_attracted)
    day, wanted = s.calls[load].day, s.units[s.calls[load].unit].capacity * share
    for _ in range(min(SAMPLES, 1 + (counts.needy if needy else counts.cargo))):
        row = s.needy[below(s, counts.needy)] if needy else _cargo_ready_near(s, day)
        cargo = s.cargo[row]
        if cargo.queued or cargo.ready > day:
            continue
        arrive = _arrival_aboard(s, row, load)
        if arrive < NEVER:
            penalty = cargo.weight * max(0, arrive - cargo.due)
            tons = unassign_worse(s, row, penalty + (DUST if needy else -DUST), wanted)
            if tons > DUST:
                wanted, most = wanted - tons, most - 1
                if wanted <= 0 or most == 0:
                    return


@kernel
def displace(s: State, row: int, penalty: float, wanted_role: int) -> int:
    """Unassign cargo from a voyage that would bring this requirement in under a penalty. Returns its unit, or NONE.

    The voyage is for a leg in some role or, with NONE, in any.
    """
    cargo, tables = s.cargo[row], s.tables
    last, choosy = cargo.deadline, chance(s, s.parameters[0].displace_less_pressing)
    if cargo.weight > 0:
        days_late = min(penalty / cargo.weight, s.parameters[0].most_days_late) * uniform(s)
        last = min(last, int(max(cargo.due, cargo.earliest) + days_late))
    for _ in range(SAMPLES // 2):
        role = any_role(s, row) if wanted_role == NONE else wanted_role
        poes = tables.poe_counts[cargo.flow, role]
        if poes == 0:
            continue
        port = tables.poes[cargo.flow, role, below(s, poes)]
        first = first_loading_day(s, row, role, port)
        days = last - tables.routes[cargo.flow, role, port].onward - first + 1
        if days <= 0:
            continue
        call = any_call(s, port, first + below(s, days), NONE, cargo.flow)
        if (
            call != NONE
            and _arrival_aboard(s, row, call) <= last
            and (_make_room(s, call, row, choosy) or not choosy)
        ):
            c = s.calls[call]
            crowded = s.spare[port * s.timing.days + c.day] < min(cargo.unplaced, s.spare[c.handling])
            if crowded and chance(s, s.parameters[0].clear_port):
                clear_neighbour(s, call)
            return c.unit
    return NONE


@kernel
def offer_vacancy(s: State, index: int, most: int) -> None:
    """Offer the room that an unassigned journey left to cargo in need."""
    change = s.changes[index]
    attract(s, change.next_load if change.next_load != NONE and coin(s) else change.load, True, most)
