"""Redraws itineraries: copy a unit's calls to a draft, edit it, give it times that can be kept, and apply it."""

from deploy_core.solve.model.arrays import DUST, NEVER, NONE
from deploy_core.solve.model.timing import DAY, NO_TIME
from deploy_core.solve.search.kernel.calls import any_call, has_berth, list_at, next_time, position_after
from deploy_core.solve.search.kernel.changes import close_call, has_space, open_call, retime_call
from deploy_core.solve.search.kernel.jit import kernel
from deploy_core.solve.search.kernel.rng import between, chance
from deploy_core.solve.search.kernel.ruin import unassign_at_call
from deploy_core.solve.search.kernel.state import LONGEST_DRAFT, State

LONGEST_STAY = LONGEST_DRAFT // 8  # days, for a stay that a move adds


@kernel
def index_at(s: State, unit: int, day: int) -> int:
    """How many of a unit's calls come before a day."""
    call, index = s.units[unit].first, 0
    while call != NONE and s.calls[call].day < day:
        call, index = s.calls[call].after, index + 1
    return index


@kernel
def copy_calls(s: State, draft: int, unit: int, index: int) -> int:
    """All of a short itinerary, or the part of a long one around a call. Returns that call's position."""
    u, header, parameters = s.units[unit], s.drafts[draft], s.parameters[0]
    window = int(parameters.window)
    skipped = max(0, min(index - int(parameters.window_before), u.calls - window))
    call, before, size = u.first, NONE, 0
    for _ in range(skipped):
        before, call = call, s.calls[call].after
    header.unit, header.before = unit, before
    here, since = position_after(s, unit, before)
    while call != NONE and size < window:
        c, d = s.calls[call], s.draft_calls[draft, size]
        d.port, d.day, d.source, d.most_wait, d.tons = c.port, c.day, call, NEVER, c.handled
        d.wait = max(0, c.day - (since + s.tables.least_gap[u.asset_class, here, c.port]) // DAY)
        c.kept = False
        here, since, call, size = c.port, c.time, c.after, size + 1
    header.size, header.after = size, call
    return index - skipped


@kernel
def resize(s: State, draft: int, position: int, by: int) -> None:
    """Open a space of `by` calls at a position or, if `by` is negative, delete that many from there."""
    size, calls = s.drafts[draft].size, s.draft_calls
    if by > 0:
        for index in range(size - 1, position - 1, -1):
            calls[draft, index + by] = calls[draft, index]
    else:
        for index in range(position - by, size):
            calls[draft, index + by] = calls[draft, index]
    s.drafts[draft].size = size + by


@kernel
def insert_stay(s: State, draft: int, position: int, port: int, day: int, days: int, tons: float) -> None:
    resize(s, draft, position, days)
    for offset in range(days):
        d = s.draft_calls[draft, position + offset]
        d.port, d.day, d.source, d.wait, d.most_wait, d.tons = port, day + offset, NONE, 0, NEVER, tons / days


@kernel
def pull(s: State, draft: int, first: int, last: int) -> None:
    """Let these calls come forward with any days saved before them."""
    for index in range(first, min(last + 1, s.drafts[draft].size)):
        s.draft_calls[draft, index].most_wait = s.draft_calls[draft, index].wait


@kernel
def bring_forward(s: State, position: int) -> None:
    """Bring the earlier calls of draft 0 forward as far as the call at this position needs."""
    calls, asset_class = s.draft_calls, s.units[s.drafts[0].unit].asset_class
    latest = (calls[0, position].day + 1) * DAY - 1
    for index in range(position - 1, -1, -1):
        d = calls[0, index]
        latest -= min(s.tables.least_gap[asset_class, d.port, calls[0, index + 1].port], s.timing.days * DAY)
        if d.source != NONE and d.day <= latest // DAY and s.calls[d.source].time <= latest:
            break
        d.day = min(d.day, latest // DAY)
        latest = min(latest, (d.day + 1) * DAY - 1)


@kernel
def _room_at(s: State, unit: int, port: int, day: int, source: int) -> float:
    """What a unit could work at a port on a day, once its old calls are gone and others' new ones are filled."""
    u = s.units[unit]
    room, own_berth = s.spare[port * s.timing.days + day], False
    if u.timed:
        if source != NONE and s.calls[source].port == port and s.calls[source].day == day:
            room, own_berth = room + s.calls[source].handled, True
    else:
        for full in range(2):
            call = s.calls_at[list_at(s, port, day, full)]
            while call != NONE:
                c = s.calls[call]
                if c.unit == unit:
                    room, own_berth = room + c.handled, True
                elif c.stops == NONE:
                    room -= min(s.units[c.unit].rate, s.units[c.unit].capacity)
                call = c.list_after
    fitting: float = min(room, u.rate, u.capacity)
    return fitting if own_berth or has_berth(s, u.asset_class, port, day) else 0.0


@kernel
def _is_unmoved(s: State, source: int, unit: int, port: int, day: int) -> bool:
    return bool(
        source != NONE
        and s.calls[source].unit == unit
        and s.calls[source].port == port
        and s.calls[source].day == day
    )


@kernel
def retime(s: State, draft: int, ignore_congestion: bool) -> None:
    """Delay calls until each can be reached and worked, and drop those that cannot be.

    Often, stays grow or shrink to suit the room on their new days.
    """
    header, days = s.drafts[draft], s.timing.days
    unit = header.unit
    u, parameters = s.units[unit], s.parameters[0]
    least_share = between(s, parameters.least_room, parameters.most_room)
    refit = chance(s, parameters.refit_stays) and not u.timed
    here, since = position_after(s, unit, header.before)
    index, owed, last_kept = 0, 0.0, NONE
    while index < header.size:
        d, worked = s.draft_calls[draft, index], index > 0 or header.before != NONE
        owed = owed if d.port == here else 0.0  # tons of this stay that its days so far cannot take
        day = d.day
        if d.most_wait < NEVER:
            soonest = next_time(s, unit, here, since, worked, d.port, 0) // DAY
            day = min(day, soonest + d.most_wait)
        time, room = next_time(s, unit, here, since, worked, d.port, day), d.tons
        while time < NO_TIME:
            day = time // DAY
            if _is_unmoved(s, d.source, unit, d.port, day):
                break
            most = min(u.rate, u.capacity, s.resources.limits[d.port * days + day])
            room = most if ignore_congestion else _room_at(s, unit, d.port, day, d.source)
            if room > max(DUST, least_share * min(most, d.tons)):
                break
            time, room = (
                next_time(s, unit, here, since, worked, d.port, day + 1),
                d.tons,
            )
        kept = (
            time < NO_TIME
            and _is_unmoved(s, d.source, unit, d.port, day)
            and s.calls[d.source].time > last_kept
        )
        if kept and s.calls[d.source].pinned:
            time = max(time, s.calls[d.source].time)
        if header.after != NONE and time < NO_TIME and not (kept and time <= s.calls[d.source].time):
            fixed = s.calls[header.after]
            if time + s.tables.least_gap[u.asset_class, d.port, fixed.port] > fixed.time:
                time = NO_TIME
        if time == NO_TIME or (refit and owed < 0 and owed + parameters.day_less_for * d.tons < 0):
            owed += d.tons
            resize(s, draft, index, -1)
            continue
        d.day, d.time, here, since, owed, index = day, time, d.port, time, owed + d.tons - room, index + 1
        if kept:
            s.calls[d.source].kept, last_kept = True, s.calls[d.source].time
        stay_ends = index == header.size or s.draft_calls[draft, index].port != here
        if refit and stay_ends and owed > parameters.day_more_for * room and header.size < LONGEST_DRAFT:
            insert_stay(s, draft, index, here, 0, 1, owed)
            owed = 0.0


@kernel
def clear_old_calls(s: State, draft: int) -> bool:
    """Close the calls that the draft moves or drops, and unassign their cargo. Returns False at a pinned one."""
    header = s.drafts[draft]
    call = s.units[header.unit].first if header.before == NONE else s.calls[header.before].after
    while call != header.after:
        following = s.calls[call].after
        if not s.calls[call].kept:
            if s.calls[call].pinned:
                return False
            unassign_at_call(s, call, 1.0)
            close_call(s, call)
        call = following
    return True


@kernel
def open_new_calls(s: State, draft: int) -> int:
    """Where no berth is free, another unit loses its call. Returns the last call so lost, or NONE."""
    unit, before, ousted = s.drafts[draft].unit, s.drafts[draft].before, NONE
    asset_class = s.units[unit].asset_class
    while before != NONE and not s.calls[before].is_open:  # the other draft may have taken its berth
        before = s.calls[before].before
    for index in range(s.drafts[draft].size):
        d = s.draft_calls[draft, index]
        if d.source != NONE and s.calls[d.source].is_open:
            before = d.source
            if d.time != s.calls[before].time and has_space(s) and not s.calls[before].pinned:
                retime_call(s, before, d.time)
            continue
        other = NONE if has_berth(s, asset_class, d.port, d.day) else any_call(s, d.port, d.day, unit, NONE)
        if other != NONE and not s.calls[other].pinned:
            unassign_at_call(s, other, 1.0)
            close_call(s, other)
            ousted = other
        if has_space(s) and has_berth(s, asset_class, d.port, d.day):
            before = open_call(s, unit, before, d.port, d.time)
            if d.source != NONE:
                s.calls[d.source].successor = before
    return ousted
