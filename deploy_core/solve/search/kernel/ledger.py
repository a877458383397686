"""The four changes to a plan: open or close a call, book or lift a piece. Each is logged, and can be undone."""

from deploy_core.solve.model.bookings import BY_LAND
from deploy_core.solve.model.problem import NEVER
from deploy_core.solve.search.kernel.board import BEFORE, BOOKED, CLOSED, LIFTED, NONE, NOW, OPENED, Board
from deploy_core.solve.search.kernel.dice import BITS
from deploy_core.solve.search.kernel.jit import inlined, kernel


@inlined
def _count_leg(b: Board, unit: int, start: int, end: int, sign: int) -> None:
    """Count the leg between two call days in or out. A start of NONE is the unit's own start."""
    if end != NONE:
        u, tally = b.units[unit], b.tally[NOW]
        here, since = (u.start, u.ready) if start == NONE else (b.calls[unit, start].port, start)
        days = b.travel[u.lift, here, b.calls[unit, end].port]
        tally.broken += sign * (since + days > end)
        if days < NEVER:
            tally.cost += sign * u.daily_cost * (days + 1)


@kernel
def _count_call(b: Board, unit: int, day: int, sign: int) -> None:
    u, call, tally = b.units[unit], b.calls[unit, day], b.tally[NOW]
    _count_leg(b, unit, call.before, call.after, -sign)
    _count_leg(b, unit, call.before, day, sign)
    _count_leg(b, unit, day, call.after, sign)
    if call.before == NONE and call.after == NONE:
        tally.units += sign
        tally.cost += sign * u.activation_cost
    u.calls += sign
    if call.usual == call.port:
        tally.cost -= sign * u.habit
    tally.cost += sign * u.scale * b.tolls[call.port, day]
    b.berths[call.port, day] -= sign
    b.moored[call.port, day, unit // BITS] ^= 1 << (unit % BITS)
    if call.before == NONE:
        u.first = day if sign > 0 else call.after
    else:
        b.calls[unit, call.before].after = day if sign > 0 else call.after
    if call.after != NONE:
        b.calls[unit, call.after].before = day if sign > 0 else call.before


@inlined
def _advertise(b: Board, unit: int, day: int) -> None:
    call, bit = b.calls[unit, day], 1 << (unit % BITS)
    if min(call.rate, call.room) >= b.prices[0].crumb:
        b.loadable[call.port, day, unit // BITS] |= bit
    else:
        b.loadable[call.port, day, unit // BITS] &= ~bit


@kernel
def call_before(b: Board, unit: int, day: int) -> int:
    first = b.units[unit].first
    if first == NONE or first >= day:
        return NONE
    day -= 1
    while b.calls[unit, day].port == NONE:
        day -= 1
    return day


@kernel
def _open(b: Board, unit: int, day: int, port: int) -> None:
    u, call = b.units[unit], b.calls[unit, day]
    call.before = call_before(b, unit, day)
    if call.before == NONE:
        call.after, call.room, call.deck = u.first, u.capacity, u.area
    else:
        before = b.calls[unit, call.before]
        call.after, call.room, call.deck = before.after, before.room, before.deck
    call.port, call.rate, call.handled, call.pieces = port, u.rate, 0.0, 0
    _count_call(b, unit, day, 1)
    _advertise(b, unit, day)


@kernel
def _close(b: Board, unit: int, day: int) -> None:
    call = b.calls[unit, day]
    _count_call(b, unit, day, -1)
    b.loadable[call.port, day, unit // BITS] &= ~(1 << (unit % BITS))
    call.port = NONE


@kernel
def _count_piece(b: Board, piece: int, sign: int) -> None:
    p, tally = b.pieces[piece], b.tally[NOW]
    cargo, tons, unit = b.cargo[p.cargo], sign * p.tons, p.unit
    cargo.loose -= tons
    cargo.penalty += tons * p.penalty
    tally.missed -= tons
    tally.penalty += tons * p.penalty
    tally.pieces += sign
    b.spare[cargo.origin, p.depart] -= tons
    b.spare[cargo.destination, p.arrive] -= tons
    if unit != BY_LAND:
        for day in p.load, p.unload:
            call = b.calls[unit, day]
            call.rate -= tons
            call.handled += tons
            call.pieces += sign
            b.spare[call.port, day] -= tons
        day = p.load
        while day != p.unload:
            call = b.calls[unit, day]
            call.room -= tons
            call.deck -= tons * cargo.area_per_ton
            _advertise(b, unit, day)
            day = call.after
        _advertise(b, unit, day)


@kernel
def _book(
    b: Board, row: int, unit: int, depart: int, load: int, unload: int, arrive: int, tons: float
) -> int:
    """Pieces are linked by requirement and by unit. Free ones are a stack, so an undo restores their numbers."""
    cursor, cargo = b.cursor[0], b.cargo[row]
    piece: int = cursor.free_piece
    p = b.pieces[piece]
    cursor.free_piece = p.cargo_after
    p.cargo, p.unit, p.depart, p.load, p.unload, p.arrive, p.tons = (
        row,
        unit,
        depart,
        load,
        unload,
        arrive,
        tons,
    )
    p.penalty = cargo.weight * max(0, arrive - cargo.due)
    p.cargo_before, p.cargo_after, cargo.pieces = NONE, cargo.pieces, piece
    if p.cargo_after != NONE:
        b.pieces[p.cargo_after].cargo_before = piece
    if unit != BY_LAND:
        p.unit_before, p.unit_after, b.units[unit].pieces = NONE, b.units[unit].pieces, piece
        if p.unit_after != NONE:
            b.pieces[p.unit_after].unit_before = piece
    _count_piece(b, piece, 1)
    return piece


@kernel
def _lift(b: Board, piece: int) -> None:
    p, cursor = b.pieces[piece], b.cursor[0]
    _count_piece(b, piece, -1)
    if p.cargo_before == NONE:
        b.cargo[p.cargo].pieces = p.cargo_after
    else:
        b.pieces[p.cargo_before].cargo_after = p.cargo_after
    if p.cargo_after != NONE:
        b.pieces[p.cargo_after].cargo_before = p.cargo_before
    if p.unit != BY_LAND:
        if p.unit_before == NONE:
            b.units[p.unit].pieces = p.unit_after
        else:
            b.pieces[p.unit_before].unit_after = p.unit_after
        if p.unit_after != NONE:
            b.pieces[p.unit_after].unit_before = p.unit_before
    p.cargo_after, cursor.free_piece = cursor.free_piece, piece


@kernel
def _log_call(b: Board, kind: int, unit: int, day: int) -> None:
    change = b.changes[b.cursor[0].changes]
    change.kind, change.unit, change.load, change.cargo = kind, unit, day, b.calls[unit, day].port
    b.cursor[0].changes += 1


@kernel
def _log_piece(b: Board, kind: int, piece: int) -> None:
    change, p = b.changes[b.cursor[0].changes], b.pieces[piece]
    change.kind, change.piece, change.cargo, change.unit, change.tons = kind, piece, p.cargo, p.unit, p.tons
    change.depart, change.load, change.unload, change.arrive = p.depart, p.load, p.unload, p.arrive
    b.cursor[0].changes += 1


@kernel
def has_space(b: Board) -> bool:
    """Whether the fixed arrays can take one more piece or call, and then the lifting and closing of all."""
    cursor, tally = b.cursor[0], b.tally[NOW]
    return bool(cursor.free_piece != NONE and cursor.changes + 3 * tally.pieces + 64 < len(b.changes) // 2)


@kernel
def open_call(b: Board, unit: int, day: int, port: int) -> None:
    _open(b, unit, day, port)
    _log_call(b, OPENED, unit, day)


@kernel
def close_call(b: Board, unit: int, day: int) -> None:
    """No piece may be loaded or unloaded there."""
    _log_call(b, CLOSED, unit, day)
    _close(b, unit, day)


@kernel
def book(
    b: Board, row: int, unit: int, depart: int, load: int, unload: int, arrive: int, tons: float
) -> None:
    _log_piece(b, BOOKED, _book(b, row, unit, depart, load, unload, arrive, tons))


@kernel
def enqueue(b: Board, row: int) -> None:
    if not b.cargo[row].queued:
        b.cargo[row].queued, b.cargo[row].penalty_before = True, b.cargo[row].penalty
        b.queue[b.cursor[0].queue] = row
        b.cursor[0].queue += 1


@kernel
def lift(b: Board, piece: int) -> None:
    """Take a piece off the plan, and queue its requirement to be placed again."""
    _log_piece(b, LIFTED, piece)
    enqueue(b, b.pieces[piece].cargo)
    _lift(b, piece)


@kernel
def close_idle_calls(b: Board) -> None:
    """A plan has a call only where cargo is worked."""
    for index in range(b.cursor[0].changes):
        change = b.changes[index]
        if change.unit != BY_LAND and (change.kind == OPENED or change.kind == LIFTED):
            for day in change.load, change.unload if change.kind == LIFTED else change.load:
                if b.calls[change.unit, day].port != NONE and b.calls[change.unit, day].pieces == 0:
                    close_call(b, change.unit, day)


@kernel
def undo(b: Board) -> None:
    """Take back the move. The tally is restored from a copy, so that it cannot drift."""
    for index in range(b.cursor[0].changes - 1, -1, -1):
        c = b.changes[index]
        if c.kind == OPENED:
            _close(b, c.unit, c.load)
        elif c.kind == CLOSED:
            _open(b, c.unit, c.load, c.cargo)
        elif c.kind == BOOKED:
            _lift(b, c.piece)
        else:
            _book(b, c.cargo, c.unit, c.depart, c.load, c.unload, c.arrive, c.tons)
    b.tally[NOW] = b.tally[BEFORE]
