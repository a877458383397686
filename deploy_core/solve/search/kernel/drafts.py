"""Redraws itineraries: copy a unit's calls to a draft, edit it, give it days that can be sailed, and apply it."""

from deploy_core.solve.model.problem import DUST, NEVER
from deploy_core.solve.search.kernel.board import NONE, Board
from deploy_core.solve.search.kernel.dice import any_unit, chance, lowest_unit, uniform
from deploy_core.solve.search.kernel.jit import kernel
from deploy_core.solve.search.kernel.ledger import close_call, has_space, lift, open_call
from deploy_core.solve.search.kernel.lifting import lift_at_call


@kernel
def copy_calls(b: Board, draft: int, unit: int) -> int:
    u, size = b.units[unit], 0
    here, since, day = u.start, u.ready, u.first
    while day != NONE:
        call, d = b.calls[unit, day], b.drafts[draft, size]
        d.port, d.day, d.unit, d.was, d.most_wait = call.port, day, unit, day, NEVER
        d.tons = call.handled
        d.wait = max(0, day - since - max(b.travel[u.lift, here, call.port], size > 0))
        call.new_unit, call.kept = NONE, False
        here, since, day, size = call.port, day, call.after, size + 1
    b.draft_sizes[draft] = size
    return size


@kernel
def resize(b: Board, draft: int, position: int, by: int) -> None:
    """Open a space of `by` calls at a position or, if `by` is negative, delete that many from there."""
    size, calls = b.draft_sizes[draft], b.drafts[draft]
    if by > 0:
        for index in range(size - 1, position - 1, -1):
            calls[index + by] = calls[index]
    else:
        for index in range(position - by, size):
            calls[index + by] = calls[index]
    b.draft_sizes[draft] = size + by


@kernel
def insert_stay(b: Board, position: int, port: int, day: int, days: int, tons: float) -> None:
    resize(b, 0, position, days)
    for offset in range(days):
        d = b.drafts[0, position + offset]
        d.port, d.day, d.unit, d.wait, d.most_wait, d.tons = port, day + offset, NONE, 0, NEVER, tons / days


@kernel
def pull(b: Board, draft: int, first: int, last: int) -> None:
    """Let these calls come forward with any days saved before them."""
    for index in range(first, min(last + 1, b.draft_sizes[draft])):
        b.drafts[draft, index].most_wait = b.drafts[draft, index].wait


@kernel
def push_back(b: Board, unit: int, position: int) -> None:
    """Bring earlier calls forward as far as the call at this position needs."""
    calls, travel = b.drafts[0], b.travel[b.units[unit].lift]
    for index in range(position - 1, -1, -1):
        latest = calls[index + 1].day - max(1, travel[calls[index].port, calls[index + 1].port])
        if calls[index].day <= latest:
            break
        calls[index].day = latest


@kernel
def room_at(b: Board, unit: int, port: int, day: int) -> float:
    """What a unit could work at a port on a day, if others' new calls get what they came for."""
    u, own = b.units[unit], b.calls[unit, day]
    if own.port != port and b.berths[port, day] <= 0:
        return 0.0
    room: float = b.spare[port, day] + (own.handled if own.port == port else 0.0)
    for word in range(b.moored.shape[2]):
        bits = b.moored[port, day, word]
        while bits:
            other = lowest_unit(word, bits)
            if other != unit and b.calls[other, day].pieces == 0:
                room -= min(b.units[other].rate, b.units[other].capacity)
            bits &= bits - 1
    return min(room, float(u.rate), float(u.capacity))


@kernel
def retime(b: Board, draft: int, unit: int, barge: bool) -> None:
    """Delay calls until each can be reached and worked, and drop those that cannot be.

    To `barge` is to ignore other units. Often, stays grow or shrink to suit the room on their new days.
    """
    u, days, calls = b.units[unit], b.calls.shape[1], b.drafts[draft]
    fussiness, fit = 0.05 + 0.7 * uniform(b), chance(b, 0.6)
    here, since, index, owed = u.start, u.ready, 0, 0.0
    while index < b.draft_sizes[draft]:
        d = calls[index]
        owed = owed if d.port == here else 0.0  # tons of this stay that its days so far cannot take
        earliest = since + max(b.travel[u.lift, here, d.port], index > 0)
        day, room = max(earliest, min(d.day, earliest + d.most_wait)), d.tons
        if d.unit != unit or day != d.was or b.calls[unit, day].port != d.port:
            while day < days:
                most = min(u.rate, u.capacity, b.capacity[d.port, day])
                room = most if barge else room_at(b, unit, d.port, day)
                if room > max(DUST, fussiness * min(most, d.tons)):
                    break
                day += 1
        if day >= days or (fit and owed < 0 and owed + 0.9 * d.tons < 0):
            owed += d.tons
            resize(b, draft, index, -1)
            continue
        d.day, here, since, owed, index = day, d.port, day, owed + d.tons - room, index + 1
        if d.unit != NONE:
            source = b.calls[d.unit, d.was]
            source.new_unit, source.new_day, source.kept = (
                unit,
                day,
                d.unit == unit and day == d.was and source.port == here,
            )
        stay_ends = index == b.draft_sizes[draft] or calls[index].port != here
        if fit and stay_ends and owed > 0.4 * room and b.draft_sizes[draft] < len(calls):
            resize(b, draft, index, 1)
            extra = calls[index]
            extra.port, extra.day, extra.unit, extra.most_wait = here, 0, NONE, NEVER
            extra.tons, owed = owed, 0.0


@kernel
def clear_old_calls(b: Board, unit: int) -> None:
    """Close the calls that the drafts move or drop. Their pieces are lifted, and noted if they can follow."""
    piece, cursor = b.units[unit].pieces, b.cursor[0]
    while piece != NONE:
        p = b.pieces[piece]
        following = p.unit_after
        on, off = b.calls[unit, p.load], b.calls[unit, p.unload]
        if not (on.kept and off.kept):
            if on.new_unit != NONE and on.new_unit == off.new_unit and cursor.carried < len(b.carried):
                note = b.carried[cursor.carried]
                note.cargo, note.unit, note.tons, note.arrive = p.cargo, on.new_unit, p.tons, p.arrive
                note.load, note.unload = on.new_day, off.new_day
                cursor.carried += 1
            lift(b, piece)
        piece = following
    day = b.units[unit].first
    while day != NONE:
        following = b.calls[unit, day].after
        if not b.calls[unit, day].kept:
            close_call(b, unit, day)
        day = following


@kernel
def open_new_calls(b: Board, draft: int, unit: int) -> int:
    """Where no berth is free, another unit loses its call. Returns the last such change, or NONE."""
    ousted = NONE
    for index in range(b.draft_sizes[draft]):
        port, day = b.drafts[draft, index].port, b.drafts[draft, index].day
        if b.calls[unit, day].port != NONE or not has_space(b):
            continue
        if b.berths[port, day] <= 0:
            other = any_unit(b, b.moored[port, day], b.moored[port, day], unit)
            if other == NONE:
                continue
            lift_at_call(b, other, day, 1.0, False)
            close_call(b, other, day)
            ousted = b.cursor[0].changes - 1
        open_call(b, unit, day, port)
    return ousted
