"""Finds a unit with idle time, and sends it on a new leg for one requirement. No other call changes its day."""

import math

from deploy_core.solve.model.arrays import DUST, NEVER, NONE
from deploy_core.solve.model.routes import DIRECT, INBOUND, ONWARD
from deploy_core.solve.model.timing import DAY, NO_TIME
from deploy_core.solve.search.kernel.booking import (
    book_aboard,
    book_onward,
    first_loading_day,
    portion,
    room_on_leg,
)
from deploy_core.solve.search.kernel.calls import (
    has_berth,
    leaves_empty,
    next_time,
    passage_to,
    position_after,
)
from deploy_core.solve.search.kernel.changes import close_if_idle, has_space, open_call, retime_call
from deploy_core.solve.search.kernel.jit import inlined, kernel
from deploy_core.solve.search.kernel.offers import add_offer
from deploy_core.solve.search.kernel.rng import below, chance, uniform
from deploy_core.solve.search.kernel.rules import timing, uses
from deploy_core.solve.search.kernel.state import NOW, State

MOST_DELAYED = 12  # calls that a new leg may put later in their days
MOST_NEW_LEGS = 24  # for one requirement in one move


@kernel
def _first_open_time(
    s: State,
    unit: int,
    here: int,
    since: int,
    worked: bool,
    port: int,
    day: int,
    last: int,
    tons: float,
) -> int:
    """From `day` to `last`, with a berth, and room for the tons or half the port's day; or NO_TIME."""
    first, asset_class = port * s.timing.days, s.units[unit].asset_class
    while day <= last:
        time = next_time(s, unit, here, since, worked, port, day)
        day = time // DAY
        while day <= last and not (
            has_berth(s, asset_class, port, day)
            and s.spare[first + day] >= min(tons, max(1.0, s.resources.limits[first + day] / 2))
        ):
            day += 1
        if day == time // DAY <= last:
            return time
    return NO_TIME


@kernel
def _latest_time(s: State, call: int) -> int:
    """The latest that a call could start without putting it, or any that follows, on another day."""
    time: int = s.calls[call].time
    idle, most = 0, DAY if s.units[s.calls[call].unit].timed else 0
    for _ in range(MOST_DELAYED):
        c = s.calls[call]
        most = min(most, idle if c.pinned else idle + (c.day + 1) * DAY - 1 - c.time)
        if c.after == NONE or idle >= most:
            return time + most
        idle += s.calls[c.after].time - c.time - s.timing.gap[passage_to(s, call, c.after)]
        call = c.after
    return time + min(most, idle)


@kernel
def _delay_calls_after(s: State, call: int) -> None:
    while s.calls[call].after != NONE and has_space(s):
        following = s.calls[call].after
        time = s.calls[call].time + s.timing.gap[passage_to(s, call, following)]
        if (
            time <= s.calls[following].time
            or time // DAY != s.calls[following].day
            or s.calls[following].pinned
        ):
            return
        retime_call(s, following, time)
        call = following


@kernel
def _first_day_at(s: State, row: int, role: int, port: int) -> int:
    """When the cargo can be loaded at a port: from its origin, or from the first of its feeders."""
    if role != ONWARD:
        return first_loading_day(s, row, role, port)
    day = NEVER
    for index in range(s.counts[0].feeders):
        off = s.calls[s.feeders[index].unload]
        day = min(day, off.day + s.tables.connection[off.port, port])
    return day


@inlined
def _can_work(s: State, call: int, port: int, first: int, last: int, tons: float) -> bool:
    """Whether a call that the unit makes anyway can be one end of the new leg."""
    if call == NONE or s.calls[call].port != port or not first <= s.calls[call].day <= last:
        return False
    return uses.room_to_work(s.resources, s.spare, s.calls[call]) >= tons


@kernel
def _best_leg(
    s: State,
    row: int,
    role: int,
    unit: int,
    before: int,
    after: int,
    latest: int,
    extra_days: int,
    least: float,
) -> tuple[int, int, int, int]:
    """Its POE, time of loading, POD and time of unloading. A time of NONE stands for `before` or `after`."""
    cargo, tables, asset_class = s.cargo[row], s.tables, s.units[unit].asset_class
    here, since = position_after(s, unit, before)
    limit = NO_TIME if after == NONE else _latest_time(s, after)
    first_unload = 0 if role == INBOUND else cargo.first_unload
    best, chosen = float(NO_TIME), (NONE, NONE, NONE, NONE)
    for k in range(tables.poe_counts[cargo.flow, role]):
        poe = tables.poes[cargo.flow, role, k]
        approach, last = (
            tables.least_gap[asset_class, here, poe],
            latest - tables.routes[cargo.flow, role, poe].onward,
        )
        if approach == NO_TIME:
            continue
        first = _first_day_at(s, row, role, poe)
        at_before = extra_days == 0 and _can_work(s, before, poe, first, last, least)
        load = (
            since
            if at_before
            else _first_open_time(s, unit, here, since, before != NONE, poe, first, last, least)
        )
        for pod in range(s.timing.ports if load < limit else 0):
            days_after, crossing = (
                tables.routes[cargo.flow, role, pod].after,
                tables.least_gap[asset_class, poe, pod],
            )
            last, leaves = latest - days_after - extra_days, load + extra_days * DAY
            if pod == poe or (leaves + crossing) // DAY > last:
                continue
            at_after = (
                extra_days == 0 and not at_before and _can_work(s, after, pod, first_unload, last, least)
            )
            unload = _first_open_time(s, unit, poe, leaves, True, pod, first_unload, last, least)
            if (
                at_after
                and timing.earliest_call(s.timing, asset_class, poe, leaves, True, pod, s.calls[after].day)
                <= limit
            ):
                unload = s.calls[after].time
            else:
                at_after = False
                if unload == NO_TIME:
                    continue
                if after != NONE:
                    c, ends = s.calls[after], unload + extra_days * DAY
                    if timing.earliest_call(s.timing, asset_class, pod, ends, True, c.port, c.day) > limit:
                        continue
            score = unload + days_after * DAY + (here != poe) * approach + crossing + 2 * DAY * uniform(s)
            if score < best:
                best, chosen = score, (poe, NONE if at_before else load, pod, NONE if at_after else unload)
    return chosen


@kernel
def _open_stay(s: State, unit: int, before: int, port: int, time: int, days: int) -> int:
    """Returns its last call, or `before` if it has none."""
    for offset in range(days):
        if has_space(s) and has_berth(s, s.units[unit].asset_class, port, time // DAY + offset):
            before = open_call(s, unit, before, port, time + offset * DAY)
    return before


@kernel
def _fill_gap(
    s: State, row: int, role: int, unit: int, before: int, after: int, latest: int, wanted: float
) -> tuple[int, float]:
    """Try a leg between two of the unit's calls, either of which may be NONE. Returns its last call, and its tons."""
    cargo, u = s.cargo[row], s.units[unit]
    tons = min(wanted, u.capacity)
    if before != NONE:
        tons = uses.room_aboard(s.resources, s.spare, row, s.calls[before], tons)
        if tons < min(wanted, u.capacity / 2) and s.spare[s.calls[before].spaces] < u.capacity / 2:
            return NONE, 0.0
    extra_days = math.ceil(tons / u.rate - DUST) - 1 if tons > u.rate and not u.timed else 0
    least = max(min(tons, u.rate) * (0.1 + 0.5 * uniform(s)), min(cargo.least, wanted))
    if s.style[0].any_load:
        extra_days, least = 0, min(cargo.least, wanted)
    poe, load_time, pod, unload_time = _best_leg(s, row, role, unit, before, after, latest, extra_days, least)
    if poe == NONE and extra_days > 0 and chance(s, s.parameters[0].settle_for_one_day):
        extra_days = 0
        poe, load_time, pod, unload_time = _best_leg(s, row, role, unit, before, after, latest, 0, least)
    if poe == NONE:
        return NONE, 0.0
    last_load = before if load_time == NONE else _open_stay(s, unit, before, poe, load_time, extra_days + 1)
    last_unload = (
        after if unload_time == NONE else _open_stay(s, unit, last_load, pod, unload_time, extra_days + 1)
    )
    if last_unload == last_load or (last_load == before and load_time != NONE):
        return NONE, 0.0
    load = before if load_time == NONE else u.first if before == NONE else s.calls[before].after
    first_load, unplaced, offered = load, cargo.unplaced, 0.0
    while load != s.calls[last_load].after:
        unload = s.calls[last_load].after
        while unload != s.calls[last_unload].after:
            if role == DIRECT:
                book_aboard(s, row, (load, unload, NONE, NONE), latest, cargo.unplaced)
            elif role == ONWARD:
                book_onward(s, row, load, unload, latest)
            elif portion(s, row, room_on_leg(s, row, load, unload)) > 0:
                add_offer(s, row, INBOUND, load, unload, latest, tons)
                offered = tons
            unload = s.calls[unload].after
        load = s.calls[load].after
    moved = offered + unplaced - cargo.unplaced
    if moved > 0:
        _delay_calls_after(s, last_load if unload_time == NONE else last_unload)
    else:
        while first_load != after:
            call, first_load = first_load, s.calls[first_load].after
            if call != before:
                close_if_idle(s, call)
    return last_unload, moved


@kernel
def add_legs(s: State, row: int, role: int, latest: int, most_tried: int) -> bool:
    """Returns whether it added any. A leg to a hub is only listed among the feeders."""
    cargo, units = s.cargo[row], s.units
    first, tried, added, wanted = below(s, len(units)), 0, 0, cargo.unplaced
    for offset in range(len(units)):
        unit = first + offset - len(units) * (first + offset >= len(units))
        u = units[unit]
        if u.scale == 0 or not s.tables.serves[cargo.flow, role, u.asset_class]:
            continue
        if u.calls == 0 and s.tally[NOW].units >= s.prices[0].most_units:
            continue
        before, after = NONE, u.first
        while has_space(s):
            if position_after(s, unit, before)[1] // DAY > latest:
                break
            if after == NONE or _is_worth_trying(s, row, role, before, after):
                last, tons = _fill_gap(s, row, role, unit, before, after, latest, wanted)
                if tons > 0:
                    added, wanted = added + 1, wanted - tons
                    if (
                        wanted <= DUST
                        or added == MOST_NEW_LEGS
                        or (role == ONWARD and s.counts[0].feeders == 0)
                    ):
                        return True
                    if u.timed and last != after:
                        before = last
                        continue
            if after == NONE:
                break
            before, after = after, s.calls[after].after
        tried += 1
        if tried == most_tried:
            break
    return added > 0


@inlined
def _is_worth_trying(s: State, row: int, role: int, before: int, after: int) -> bool:
    """Whether the gap has idle time, or begins where the cargo could be loaded."""
    c, cargo = s.calls[after], s.cargo[row]
    here, since = position_after(s, c.unit, before)
    if c.day < cargo.ready + 2 * (1 - s.units[c.unit].timed):
        return False
    if before == NONE or c.time - since > s.tables.least_gap[c.asset_class, here, c.port]:
        return True
    route = s.tables.routes[cargo.flow, role, here]
    return route.before + route.onward < NEVER and leaves_empty(s, before)
