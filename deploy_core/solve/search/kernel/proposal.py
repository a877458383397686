"""Picks a move, makes it, and lifts the cargo that it may concern."""

from deploy_core.solve.model.problem import DUST, UNLIMITED
from deploy_core.solve.search.kernel import moves
from deploy_core.solve.search.kernel.board import CLOSED, LIFTED, NONE, OPENED, Board
from deploy_core.solve.search.kernel.booking import book_aboard
from deploy_core.solve.search.kernel.dice import any_unit, below, chance, uniform
from deploy_core.solve.search.kernel.drafts import (
    clear_old_calls,
    copy_calls,
    insert_stay,
    open_new_calls,
    retime,
)
from deploy_core.solve.search.kernel.jit import kernel
from deploy_core.solve.search.kernel.ledger import close_call
from deploy_core.solve.search.kernel.lifting import (
    any_cargo,
    attract,
    attract_to_vacancy,
    displace,
    lift_at_call,
    lift_at_sites,
    lift_neighbour,
    lift_worse,
    needy_cargo,
)

DISPLACE, SHUFFLE, FETCH, EXCHANGE, CHANGE_PORT, SHIFT, LENGTHEN, DROP, ADD_CALL, SWAP_STAYS, RETIRE = range(
    11
)
ONE_PIECE = 2 * DUST  # tons; lifting stops as soon as it has any


@kernel
def _any_unit(b: Board) -> int:
    luck, low, high = uniform(b), 0, len(b.units) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if b.units[middle].odds <= luck else (low, middle)
    return low


@kernel
def _partner(b: Board, unit: int) -> int:
    """Another unit that could take over this one's cargo, or NONE."""
    piece = b.units[unit].pieces
    for _ in range(24 if piece != NONE else 0):
        other = _any_unit(b)
        alike = 0.1 < b.units[other].capacity / b.units[unit].capacity < 10
        if other != unit and alike and b.carries[b.pieces[piece].cargo, b.units[other].lift]:
            return other
    return NONE


@kernel
def _needy_call(b: Board) -> tuple[int, int]:
    """The unit and day of a call that works late cargo, or NONE twice."""
    piece = b.cargo[needy_cargo(b)].pieces
    while piece != NONE:
        p = b.pieces[piece]
        if p.penalty > 0 and chance(b, 0.6):
            return p.unit, (p.load if chance(b, 0.5) else p.unload) - (below(b, 30) if chance(b, 0.3) else 0)
        piece = p.cargo_after
    return NONE, NONE


@kernel
def _rebook_ousted(b: Board, ousted: int) -> None:
    """Give a unit that lost its berth the next free day at that port."""
    unit, day, port = b.changes[ousted].unit, b.changes[ousted].load, b.changes[ousted].cargo
    copy_calls(b, 0, unit)
    insert_stay(b, moves.position_at(b, 0, day), port, day - below(b, 3), 1, moves.day_of_work(b, unit, port))
    retime(b, 0, unit, False)
    clear_old_calls(b, unit)
    open_new_calls(b, 0, unit)


@kernel
def _redraw(b: Board, kind: int, unit: int, day: int, row: int) -> bool:
    size, other = copy_calls(b, 0, unit), NONE
    position = below(b, size) if day == NONE else min(moves.position_at(b, 0, day), size - 1)
    if kind == FETCH:
        moves.fetch(b, unit, row)
    elif size == 0:
        return False
    elif kind == EXCHANGE:
        other = _partner(b, unit)
        if other == NONE:
            return False
        copy_calls(b, 1, other)
        moves.exchange(b, position)
    elif kind == CHANGE_PORT:
        moves.change_port(b, unit, position)
    elif kind == SHIFT:
        moves.shift(b, unit, position)
    elif kind == LENGTHEN:
        moves.lengthen_stay(b, unit, position)
    elif kind == DROP:
        moves.drop_calls(b, position)
    elif kind == ADD_CALL:
        moves.add_call(b, unit, position)
    elif kind == SWAP_STAYS:
        moves.swap_stays(b, position)
    else:
        b.draft_sizes[0] = 0
    retime(b, 0, unit, chance(b, 0.25))
    if other != NONE:
        retime(b, 1, other, True)
        clear_old_calls(b, other)
    clear_old_calls(b, unit)
    ousted = open_new_calls(b, 0, unit)
    if other != NONE:
        ousted = max(ousted, open_new_calls(b, 1, other))
    if ousted != NONE and chance(b, 0.8):
        _rebook_ousted(b, ousted)
    return bool(b.cursor[0].changes > 0)


@kernel
def _redraw_neighbour(b: Board) -> None:
    """Follow a move with one by a unit that calls near a changed call, since ports couple their timings."""
    change = b.changes[below(b, b.cursor[0].changes)]
    if change.kind == OPENED or change.kind == CLOSED:
        day = min(max(change.load + below(b, 7) - 3, 0), b.calls.shape[1] - 1)
        unit = any_unit(b, b.moored[change.cargo, day], b.moored[change.cargo, day], NONE)
        if unit != NONE:
            _redraw(b, (SHIFT, SHIFT, CHANGE_PORT, LENGTHEN, DROP)[below(b, 5)], unit, day, NONE)


@kernel
def _follow_calls(b: Board) -> None:
    """Pieces whose calls moved stay on them, though mostly not if that makes them later."""
    any_day = chance(b, 0.4)
    for index in range(b.cursor[0].carried):
        note = b.carried[index]
        cargo = b.cargo[note.cargo]
        latest = cargo.deadline if any_day else min(max(note.arrive, cargo.due), cargo.deadline)
        book_aboard(b, note.cargo, note.unit, note.load, note.unload, latest, note.tons)


@kernel
def _lift_around_changes(b: Board) -> None:
    """Make room at crowded new calls, and offer new calls and vacated room to other cargo."""
    count = b.cursor[0].changes
    crowding, invitations = chance(b, 0.4), 1 + below(b, 2)
    start = below(b, count)
    for offset in range(count):
        change = b.changes[(start + offset) % count]
        unit, day = change.unit, change.load
        if change.kind == OPENED and b.calls[unit, day].port != NONE:
            call = b.calls[unit, day]
            if crowding and b.spare[call.port, day] < min(call.rate, b.units[unit].capacity) * uniform(b):
                lift_neighbour(b, call.port, day, unit)
            if invitations > 0 and call.after != NONE:
                before = b.cursor[0].queue
                attract(b, unit, day, True, 1 + below(b, 4))
                if call.pieces == 0 and chance(b, 0.15):
                    attract(b, unit, day, False, 3)
                invitations -= b.cursor[0].queue > before
    for _ in range(below(b, 2)):
        index = below(b, b.cursor[0].changes)
        if b.changes[index].kind == LIFTED:
            attract_to_vacancy(b, index, 2)


@kernel
def _move_cargo(b: Board, row: int, whole: bool) -> int:
    """Lift a requirement's worst pieces, what is in its way, and what is in the way of that."""
    cargo = b.cargo[row]
    worst = b.prices[0].miss if cargo.loose > DUST else 3 * cargo.penalty / cargo.tons
    lift_worse(b, row, -1.0 if whole else cargo.floor + DUST, ONE_PIECE if chance(b, 0.5) else UNLIMITED)
    own = b.cursor[0].changes
    unit = displace(b, row, worst)
    if chance(b, 0.4):
        lift_at_sites(b, row, min(max(cargo.due, cargo.earliest), cargo.deadline))
    for _ in range(below(b, 2) if b.cursor[0].queue > 1 else 0):
        displace(b, b.queue[1 + below(b, b.cursor[0].queue - 1)], 0.0)
    if own and chance(b, 0.4):
        attract_to_vacancy(b, below(b, own), 2)
    return unit


@kernel
def drop_voyage(b: Board, unit: int, day: int) -> None:
    copy_calls(b, 0, unit)
    first, last = moves.voyage_around(b, 0, moves.position_at(b, 0, day))
    for position in range(first, last + 1):
        lift_at_call(b, unit, b.drafts[0, position].day, 1.0, False)
        close_call(b, unit, b.drafts[0, position].day)


@kernel
def propose(b: Board) -> float:
    """Returns the scale of the move's heat."""
    luck, kind = uniform(b), 0
    while b.odds[kind] <= luck:
        kind += 1
    if kind <= SHUFFLE or len(b.units) == 0:
        row = needy_cargo(b) if kind == DISPLACE else any_cargo(b)
        unit = _move_cargo(b, row, kind == SHUFFLE or chance(b, 0.3))
        return 0.0 if unit == NONE else 0.1 * b.units[unit].scale
    unit, day, row = _any_unit(b), NONE, NONE
    if kind == FETCH:
        row = needy_cargo(b) if chance(b, 0.8) else any_cargo(b)
        for _ in range(16):
            unit = unit if b.carries[row, b.units[unit].lift] else _any_unit(b)
        if not b.carries[row, b.units[unit].lift]:
            return 0.0
    elif b.cursor[0].tolled and chance(b, 0.5):
        port, when = divmod(b.tolled[below(b, b.cursor[0].tolled)], b.calls.shape[1])
        liable = any_unit(b, b.moored[port, when], b.moored[port, when], NONE)
        if liable != NONE:
            unit, day, kind = liable, when, CHANGE_PORT if chance(b, 0.5) else kind
    elif chance(b, 0.15):
        troubled, day = _needy_call(b)
        unit = unit if troubled == NONE else troubled
    if b.units[unit].scale == 0 or not _redraw(b, kind, unit, day, row):
        return 0.0
    if chance(b, 0.25):
        _redraw_neighbour(b)
    if kind == FETCH:
        lift_worse(b, row, b.cargo[row].floor + DUST if b.cargo[row].needy != NONE else -1.0, UNLIMITED)
    if chance(b, 0.4):
        _follow_calls(b)
    _lift_around_changes(b)
    return float(b.units[unit].scale)
