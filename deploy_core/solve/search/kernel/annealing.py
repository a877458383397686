"""Simulated annealing: propose a move, place the loose cargo again, and keep the result or undo it."""

import math

from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.model.bookings import BY_LAND
from deploy_core.solve.model.problem import DUST, UNLIMITED, Ints, Records
from deploy_core.solve.search.kernel.board import BEFORE, BEST, NONE, NOW, Board
from deploy_core.solve.search.kernel.charter import UNITS_TRIED
from deploy_core.solve.search.kernel.dice import chance, uniform
from deploy_core.solve.search.kernel.jit import kernel
from deploy_core.solve.search.kernel.ledger import close_idle_calls, undo
from deploy_core.solve.search.kernel.lifting import lift_worse, regret
from deploy_core.solve.search.kernel.placing import place
from deploy_core.solve.search.kernel.proposal import drop_voyage, propose

PIECE_HEAT = 0.03
DOUBT = 0.8  # lifted cargo seldom comes back with less than this share of its old penalty


@kernel
def _cargo_energy(b: Board, which: int) -> float:
    energy: float = b.tally[which].penalty + b.prices[0].miss * b.tally[which].missed
    return energy


@kernel
def _lift_energy(b: Board, which: int) -> float:
    energy: float = b.tally[which].cost + b.prices[0].piece * b.tally[which].pieces
    return energy


@kernel
def _sort_queue(b: Board) -> None:
    """Vary who chooses first: the soonest due, the most urgent, the least free, the densest, or the first lifted."""
    luck = uniform(b)
    for index in range(b.cursor[0].queue):
        row = b.queue[index]
        cargo = b.cargo[row]
        key = uniform(b)
        due = min(cargo.due, cargo.deadline)
        if luck < 0.25:
            key = due + 4 * key - 2 * cargo.weight
        elif luck < 0.45:
            key = due + 4 * key - 30 * cargo.weight
        elif luck < 0.6:
            key = due - cargo.earliest + 4 * key + 2 * (cargo.poes + cargo.pods) - 2 * cargo.weight
        elif luck < 0.78:
            key = min(cargo.poes, 2) + min(cargo.pods, 2) + 0.5 * key + due / 30 - cargo.weight / 4
        elif luck < 0.9:
            key += 0.1 * cargo.area_per_ton - cargo.weight
        else:
            key += 0.3 * index
        while index > 0 and b.keys[index - 1] > key:
            b.keys[index], b.queue[index] = b.keys[index - 1], b.queue[index - 1]
            index -= 1
        b.keys[index], b.queue[index] = key, row


@kernel
def _hoped_for(b: Board, row: int, doubt: float) -> float:
    """How far the energy may fall when this requirement's loose tons are placed."""
    cargo = b.cargo[row]
    least = max(cargo.loose * cargo.floor, doubt * (cargo.penalty_before - cargo.penalty))
    fall: float = cargo.loose * b.prices[0].miss - least if cargo.loose > DUST else 0.0
    return fall


@kernel
def _place_queue(b: Board, ceiling: float, doubt: float) -> bool:
    """Returns False as soon as the cargo's energy is all but sure to end above the ceiling."""
    _sort_queue(b)
    hoped = 0.0
    for index in range(b.cursor[0].queue):
        hoped += _hoped_for(b, b.queue[index], doubt)
    for index in range(b.cursor[0].queue):
        row = b.queue[index]
        hoped -= _hoped_for(b, row, doubt)
        others = _cargo_energy(b, NOW) - hoped - b.cargo[row].loose * b.prices[0].miss
        if not place(b, row, ceiling - others):
            return False
    return True


@kernel
def note_need(b: Board, row: int) -> None:
    cargo, cursor = b.cargo[row], b.cursor[0]
    needy = regret(b, row) > 1e-3
    if needy and cargo.needy == NONE:
        b.needy[cursor.needy], cargo.needy = row, cursor.needy
        cursor.needy += 1
    elif not needy and cargo.needy != NONE:
        cursor.needy -= 1
        b.needy[cargo.needy] = b.needy[cursor.needy]
        b.cargo[b.needy[cargo.needy]].needy = cargo.needy
        cargo.needy = NONE


@kernel
def _begin(b: Board) -> None:
    cursor = b.cursor[0]
    b.tally[BEFORE] = b.tally[NOW]
    cursor.changes = cursor.queue = cursor.carried = cursor.scraping = 0
    cursor.late_first, cursor.noise = chance(b, 0.5), uniform(b) * 1.2
    cursor.charters = UNITS_TRIED * chance(b, 0.15)


@kernel
def _settle(b: Board, temperature: float) -> None:
    """Finish a move, and keep it or undo it."""
    cursor, now, before = b.cursor[0], b.tally[NOW], b.tally[BEFORE]
    allowance = -temperature * math.log(1 - uniform(b)) + 1e-6
    # Idle calls will be closed, which saves up to about this much.
    hope = max(0.0, _lift_energy(b, BEFORE) - _lift_energy(b, NOW)) + b.prices[0].hope
    kept = _place_queue(b, _cargo_energy(b, BEFORE) + allowance + hope, DOUBT if temperature else 0.0)
    if kept:
        close_idle_calls(b)
        rise = (
            _cargo_energy(b, NOW) - _cargo_energy(b, BEFORE) + _lift_energy(b, NOW) - _lift_energy(b, BEFORE)
        )
        # Heat would otherwise grind the cargo into crumbs, and every move would be slow.
        rise += PIECE_HEAT * temperature * (now.pieces - before.pieces)
        kept = rise <= allowance and now.broken == 0 and now.units <= b.prices[0].most_units
    if not kept:
        undo(b)
    for index in range(cursor.queue):
        b.cargo[b.queue[index]].queued = False
        if kept:
            note_need(b, b.queue[index])


@kernel
def step(b: Board, heat: float) -> None:
    _begin(b)
    _settle(b, heat * propose(b))


@kernel
def tidy(b: Board, halt: Ints) -> None:
    """Offer all idle lift to cargo in need, then drop each voyage whose cargo can do as well without it."""
    for index in range(b.cursor[0].cargo):
        row = b.by_ready[index]
        for scraping in range(2):
            if b.cargo[row].needy != NONE and not halt[0]:
                _begin(b)
                b.cursor[0].charters, b.cursor[0].scraping = len(b.units), scraping
                lift_worse(b, row, UNLIMITED if scraping else b.cargo[row].floor + DUST, UNLIMITED)
                _settle(b, 0.0)
    for unit in range(len(b.units)):
        for day in range(b.calls.shape[1]):
            call = b.calls[unit, day]
            if call.port != NONE and not halt[0] and call.room >= b.units[unit].capacity - DUST:
                _begin(b)
                b.cursor[0].charters = 0
                drop_voyage(b, unit, day)
                _settle(b, 0.0)


@kernel
def beats_best(b: Board) -> bool:
    now, best = b.tally[NOW], b.tally[BEST]
    if abs(now.missed - best.missed) > TOLERANCE / 10:
        return bool(now.missed < best.missed)
    if abs(now.penalty - best.penalty) > TOLERANCE / 10:
        return bool(now.penalty < best.penalty)
    if b.prices[0].count_units and now.units != best.units:
        return bool(now.units < best.units)
    return bool(now.cost < best.cost - 1e-3 or (now.cost <= best.cost + 1e-3 and now.pieces < best.pieces))


@kernel
def write_plan(b: Board, bookings: Records) -> int:
    size = 0
    for index in range(b.cursor[0].cargo):
        piece = b.cargo[b.by_ready[index]].pieces
        while piece != NONE:
            p, x = b.pieces[piece], bookings[size]
            x.cargo, x.unit, x.depart, x.arrive, x.tons = p.cargo, p.unit, p.depart, p.arrive, p.tons
            x.load, x.unload, x.poe, x.pod = p.load, p.unload, BY_LAND, BY_LAND
            if p.unit != BY_LAND:
                x.poe, x.pod = b.calls[p.unit, p.load].port, b.calls[p.unit, p.unload].port
            piece, size = p.cargo_after, size + 1
    return size
