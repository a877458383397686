"""The pool of calls, and the lists that they are in: by unit, and by port and day."""

from deploy_core.solve.model.arrays import DUST, NONE
from deploy_core.solve.model.resources import SPACES
from deploy_core.solve.model.timing import DAY
from deploy_core.solve.search.kernel.jit import inlined, kernel
from deploy_core.solve.search.kernel.rng import below
from deploy_core.solve.search.kernel.rules import timing, uses
from deploy_core.solve.search.kernel.state import NOW, State


@inlined
def position_after(s: State, unit: int, call: int) -> tuple[int, int]:
    """The port and time of a call or, for NONE, where and when the unit becomes available."""
    if call == NONE:
        return s.units[unit].start, s.units[unit].ready * DAY
    return s.calls[call].port, s.calls[call].time


@inlined
def next_time(s: State, unit: int, here: int, since: int, worked: bool, port: int, day: int) -> int:
    """The first time, from a day on, for the unit's next call at a port; or NO_TIME."""
    asset_class, not_before = s.units[unit].asset_class, s.tables.not_before[unit, port]
    time: int = timing.earliest_call(s.timing, asset_class, here, since, worked, port, day)
    if timing.is_too_soon(time, s.tables.today, not_before):
        time = timing.earliest_call(s.timing, asset_class, here, since, worked, port, not_before // DAY)
        time = max(time, not_before)
    return time


@inlined
def passage_to(s: State, before: int, call: int) -> int:
    c = s.calls[call]
    here, since = position_after(s, c.unit, before)
    passage: int = timing.passage_of(s.timing, c.asset_class, here, c.port, since // DAY, c.day)
    return passage


@inlined
def has_berth(s: State, asset_class: int, port: int, day: int) -> bool:
    hours = uses.berth_use(s.resources, asset_class, port)
    return bool(s.spare[uses.berth_of(s.resources, port, day)] >= hours - DUST)


@inlined
def leaves_empty(s: State, call: int) -> bool:
    c = s.calls[call]
    return bool(s.spare[c.spaces] >= s.units[c.unit].capacity - DUST)


@kernel
def _count_passage(s: State, before: int, call: int, sign: int) -> None:
    if call != NONE:
        c, tally, passage = s.calls[call], s.tally[NOW], passage_to(s, before, call)
        gap = s.timing.approach[passage] if before == NONE else s.timing.gap[passage]
        tally.broken += sign * (position_after(s, c.unit, before)[1] + gap > c.time)
        tally.broken += sign * timing.is_too_soon(c.time, s.tables.today, s.tables.not_before[c.unit, c.port])
        tally.cost += sign * s.units[c.unit].daily_cost * s.timing.busy_days[passage]


@kernel
def first_earlier_call(s: State, key: int) -> int:
    """The position of the earlier plan's first call with at least this key, or the count of its calls."""
    low, high = 0, len(s.tables.earlier_calls)
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if s.tables.earlier_calls[middle] < key else (low, middle)
    return low


@kernel
def _is_as_before(s: State, call: int) -> bool:
    """Whether the earlier plan had this unit at this port on this day, and no other call stands for that."""
    c, earlier = s.calls[call], s.tables.earlier_calls
    key = (c.unit * s.timing.days + c.day) * s.timing.ports + c.port
    index = first_earlier_call(s, key)
    if index == len(earlier) or earlier[index] != key:
        return False
    for backwards in range(2):
        other = c.before if backwards else c.after
        while other != NONE and s.calls[other].day == c.day:
            if s.calls[other].port == c.port:
                return False
            other = s.calls[other].before if backwards else s.calls[other].after
    return True


@kernel
def _count_call(s: State, call: int, sign: int) -> None:
    """Put a call into its unit's itinerary and the tally or, with a sign of -1, take it out."""
    c, tally = s.calls[call], s.tally[NOW]
    u = s.units[c.unit]
    _count_passage(s, c.before, c.after, -sign)
    _count_passage(s, c.before, call, sign)
    _count_passage(s, call, c.after, sign)
    if c.before == NONE and c.after == NONE:
        tally.units += sign
        tally.cost += sign * u.activation_cost
    u.calls += sign
    tally.calls += sign
    if len(s.tables.earlier_calls) and _is_as_before(s, call):
        tally.cost -= sign * u.stability_bonus
    tally.cost += sign * u.scale * s.tolls[c.port, c.day]
    s.spare[uses.berth_of(s.resources, c.port, c.day)] -= sign * uses.berth_use(
        s.resources, c.asset_class, c.port
    )
    c.is_open = sign > 0
    if c.before == NONE:
        u.first = call if sign > 0 else c.after
    else:
        s.calls[c.before].after = call if sign > 0 else c.after
    if c.after != NONE:
        s.calls[c.after].before = call if sign > 0 else c.before


@kernel
def _move_to_list(s: State, call: int, new_list: int) -> None:
    c = s.calls[call]
    if c.list != NONE:
        if c.list_before == NONE:
            s.calls_at[c.list] = c.list_after
        else:
            s.calls[c.list_before].list_after = c.list_after
        if c.list_after != NONE:
            s.calls[c.list_after].list_before = c.list_before
    c.list = new_list
    if new_list != NONE:
        c.list_before, c.list_after = NONE, s.calls_at[new_list]
        s.calls_at[new_list] = call
        if c.list_after != NONE:
            s.calls[c.list_after].list_before = call


@inlined
def list_at(s: State, port: int, day: int, full: int) -> int:
    """Each port and day has a list of calls that could load more, and one of those that could not."""
    return (port * s.timing.days + day) * 2 + full


@inlined
def relist(s: State, call: int) -> None:
    c = s.calls[call]
    u = s.units[c.unit]
    # A timed unit's handling is left out, since work at its other calls that day changes it.
    room = s.spare[c.spaces] if u.timed else min(s.spare[c.spaces], s.spare[c.handling])
    full = room < s.prices[0].min_room or u.held > 0
    wanted = list_at(s, c.port, c.day, 1 if full else 0)
    if wanted != c.list:
        _move_to_list(s, call, wanted)


@inlined
def _same_day_neighbour(s: State, call: int) -> int:
    """Calls of one unit on one day share its handling."""
    c = s.calls[call]
    if c.before != NONE and s.calls[c.before].day == c.day:
        return c.before
    return c.after if c.after != NONE and s.calls[c.after].day == c.day else NONE


@kernel
def link_call(s: State, call: int) -> None:
    """After its `before`. What is aboard then stays aboard."""
    c, counts = s.calls[call], s.counts[0]
    c.after = s.units[c.unit].first if c.before == NONE else s.calls[c.before].after
    for space in range(SPACES):
        if c.before == NONE:
            s.spare[c.spaces + space] = s.resources.spaces[c.asset_class * SPACES + space]
        else:
            s.spare[c.spaces + space] = s.spare[s.calls[c.before].spaces + space]
    neighbour = _same_day_neighbour(s, call)
    if neighbour != NONE:
        c.handling = s.calls[neighbour].handling
    else:
        counts.free_handling -= 1
        c.handling = s.free_handling[counts.free_handling]
        s.spare[c.handling] = s.resources.handling[c.asset_class]
    c.handled, c.stops, c.pinned, c.list, c.successor = 0.0, NONE, 0, NONE, NONE
    _count_call(s, call, 1)
    relist(s, call)


@kernel
def unlink_call(s: State, call: int) -> None:
    """It keeps its place in the pool, and its fields, until it is released."""
    if _same_day_neighbour(s, call) == NONE:
        s.free_handling[s.counts[0].free_handling] = s.calls[call].handling
        s.counts[0].free_handling += 1
    _count_call(s, call, -1)
    _move_to_list(s, call, NONE)


@kernel
def move_within_day(s: State, call: int, time: int) -> None:
    c = s.calls[call]
    _count_passage(s, c.before, call, -1)
    _count_passage(s, call, c.after, -1)
    c.time = time
    _count_passage(s, c.before, call, 1)
    _count_passage(s, call, c.after, 1)


@kernel
def new_call(s: State, unit: int, before: int, port: int, time: int) -> int:
    call: int = s.counts[0].free_call
    c = s.calls[call]
    s.counts[0].free_call = c.after
    c.unit, c.asset_class, c.before = unit, s.units[unit].asset_class, before
    c.port, c.time, c.day = port, time, time // DAY
    link_call(s, call)
    return call


@inlined
def release_call(s: State, call: int) -> None:
    s.calls[call].after, s.counts[0].free_call = s.counts[0].free_call, call


@kernel
def any_call(s: State, port: int, day: int, but_unit: int, flow: int) -> int:
    """A call at random, or NONE. Its unit is not `but_unit`, and can carry the flow unless that is NONE."""
    chosen, seen = NONE, 0
    for full in range(2):
        call = s.calls_at[list_at(s, port, day, full)]
        while call != NONE:
            c = s.calls[call]
            if c.unit != but_unit and (flow == NONE or s.tables.carries[flow, c.asset_class]):
                seen += 1
                if seen == 1 or below(s, seen) == 0:
                    chosen = call
            call = c.list_after
    return chosen
