"""Changes to one unit's itinerary. Each edits draft 0, about the call at a position in it."""

import math

from deploy_core.solve.model.arrays import DUST, NEVER, NONE
from deploy_core.solve.model.routes import INBOUND
from deploy_core.solve.model.timing import DAY, NO_TIME
from deploy_core.solve.search.kernel.booking import first_loading_day
from deploy_core.solve.search.kernel.calls import first_earlier_call, leaves_empty, position_after
from deploy_core.solve.search.kernel.drafts import LONGEST_STAY, bring_forward, insert_stay, pull, resize
from deploy_core.solve.search.kernel.jit import inlined, kernel
from deploy_core.solve.search.kernel.rng import below, chance, coin, uniform
from deploy_core.solve.search.kernel.state import State

LONGEST_VOYAGE = 10  # calls


@kernel
def _stay_around(s: State, draft: int, position: int) -> tuple[int, int]:
    calls, first, last = s.draft_calls, position, position
    while first > 0 and calls[draft, first - 1].port == calls[draft, position].port:
        first -= 1
    while last + 1 < s.drafts[draft].size and calls[draft, last + 1].port == calls[draft, position].port:
        last += 1
    return first, last


@kernel
def _some_stays(s: State, draft: int, position: int) -> tuple[int, int]:
    """The stay at a position, and perhaps some that follow."""
    first, last = _stay_around(s, draft, position)
    while last + 1 < s.drafts[draft].size and chance(s, s.parameters[0].one_more_stay):
        last = _stay_around(s, draft, last + 1)[1]
    return first, last


@kernel
def voyage_around(s: State, draft: int, position: int) -> tuple[int, int]:
    """From where the hold was last empty to where it next is. The draft must be a fresh copy."""
    calls, first, last = s.draft_calls, position, position
    while first > max(0, position - LONGEST_VOYAGE) and not leaves_empty(s, calls[draft, first - 1].source):
        first -= 1
    end = min(s.drafts[draft].size - 1, position + LONGEST_VOYAGE)
    while last < end and not leaves_empty(s, calls[draft, last].source):
        last += 1
    return first, last


@kernel
def _pull_until(s: State, voyage_end: int) -> int:
    """How far a change of timing carries: to the end of this voyage, some way on, or to the very end."""
    luck, parameters = uniform(s), s.parameters[0]
    if luck < parameters.pull_this_voyage:
        return voyage_end
    return (
        voyage_end + below(s, 8) if luck < parameters.pull_this_voyage + parameters.pull_some_calls else NEVER
    )


@inlined
def _gap(s: State, start: int, end: int) -> int:
    gap: int = s.tables.least_gap[s.units[s.drafts[0].unit].asset_class, start, end]
    return gap


@kernel
def _port_near(s: State, port: int) -> int:
    """Another port that the unit can work, nearer ones more often; or NONE."""
    total, chosen, stay = 0.0, NONE, min(_gap(s, port, port), DAY)
    for other in range(s.timing.ports):
        gap = _gap(s, port, other)
        if other != port and gap < NO_TIME:
            weight = 1.0 / ((stay + gap) * (stay + gap))
            total += weight
            if uniform(s) * total < weight:
                chosen = other
    return chosen


@kernel
def _port_for(s: State, row: int, role: int, here: int, loading: bool) -> int:
    """A POE or POD for a leg that is quick to reach from here, give or take some days; or NONE."""
    best, chosen = float(NEVER), NONE
    for port in range(s.timing.ports):
        route, gap = s.tables.routes[s.cargo[row].flow, role, port], _gap(s, here, port)
        ground = route.before + route.onward if loading else route.after
        if gap < NO_TIME and ground < NEVER and (loading or port != here):
            days = (port != here) * gap / DAY + ground + 6 * uniform(s)
            if days < best:
                best, chosen = days, port
    return chosen


@kernel
def day_of_work(s: State, port: int) -> float:
    """Tons to ask for at an added call: some part of what a day allows."""
    u, days = s.units[s.drafts[0].unit], s.timing.days
    tons: float = min(u.rate, u.capacity, s.resources.limits[port * days + below(s, days)])
    return tons * (0.3 + 0.7 * uniform(s))


@kernel
def change_port(s: State, position: int) -> None:
    first, last = _stay_around(s, 0, position)
    until, parameters = _pull_until(s, voyage_around(s, 0, position)[1]), s.parameters[0]
    if chance(s, parameters.change_part_of_stay):
        first, last = (first, position) if coin(s) else (position, last)
    port = _port_near(s, s.draft_calls[0, position].port)
    if port != NONE:
        for index in range(first, last + 1):
            s.draft_calls[0, index].port = port
        if chance(s, parameters.change_port_keeps_later_days):
            bring_forward(s, min(last + 1, s.drafts[0].size - 1))
        else:
            pull(s, 0, first if chance(s, parameters.change_port_pulls_stay) else last + 1, until)


@kernel
def shift(s: State, position: int) -> None:
    """Work a call, a stay or a voyage some days sooner or later."""
    start, end = voyage_around(s, 0, position)
    first, last = _stay_around(s, 0, position)
    luck, parameters = uniform(s), s.parameters[0]
    if luck < parameters.shift_voyage:
        first, last = start, end
    elif luck < parameters.shift_voyage + parameters.shift_rest_of_voyage:
        last = end
    elif luck > 1 - parameters.shift_call:
        first = last = position
    days = 1 if chance(s, parameters.shift_one_day) else 2 + below(s, 4)
    days = -days if chance(s, parameters.shift_sooner) else days
    for index in range(first, last + 1):
        s.draft_calls[0, index].day += days
    if days < 0:
        bring_forward(s, first)
        pull(s, 0, last + 1, _pull_until(s, end))


@kernel
def lengthen_stay(s: State, position: int) -> None:
    first, last = _stay_around(s, 0, position)
    port = s.draft_calls[0, position].port
    if coin(s):
        insert_stay(s, 0, last + 1, port, s.draft_calls[0, last].day + 1, 1, day_of_work(s, port))
    else:
        insert_stay(s, 0, first, port, s.draft_calls[0, first].day - 1, 1, day_of_work(s, port))
        bring_forward(s, first)


@kernel
def drop_calls(s: State, position: int) -> None:
    """Drop a day of a stay, a whole stay or a whole voyage."""
    start, end = voyage_around(s, 0, position)
    first, last = _stay_around(s, 0, position)
    luck, parameters = uniform(s), s.parameters[0]
    if luck < parameters.drop_call:
        first = last = position
    elif luck < parameters.drop_call + parameters.drop_voyage:
        first, last = start, end
    resize(s, 0, first, first - last - 1)
    if chance(s, parameters.drop_pulls):
        pull(s, 0, first, _pull_until(s, end - (last - first + 1)))


@kernel
def add_call(s: State, position: int) -> None:
    """A call at a port near a stay, just before or after it."""
    first, last = _stay_around(s, 0, position)
    port = _port_near(s, s.draft_calls[0, position].port)
    if port == NONE:
        return
    if coin(s):
        insert_stay(s, 0, last + 1, port, 0, 1, day_of_work(s, port))
    else:
        day = s.draft_calls[0, first].day - _gap(s, port, s.draft_calls[0, first].port) // DAY
        insert_stay(s, 0, first, port, day, 1, day_of_work(s, port))


@kernel
def swap_stays(s: State, position: int) -> None:
    first, last = _some_stays(s, 0, position)
    if last + 1 < s.drafts[0].size:
        end, moved, calls = _some_stays(s, 0, last + 1)[1], last - first + 1, s.draft_calls
        day = calls[0, first].day
        resize(s, 0, end + 1, moved)
        for offset in range(moved):
            calls[0, end + 1 + offset] = calls[0, first + offset]
        resize(s, 0, first, -moved)
        for index in range(first, end + 1):
            calls[0, index].day = day - below(s, 3)
        pull(s, 0, end + 1, _pull_until(s, end + 3))


@kernel
def restore(s: State, position: int) -> None:
    """Give the days of a voyage, or all from it on, the calls that the earlier plan had then.

    That plan's calls are known only by their days, so a timed unit is left as it is.
    """
    header, calls, ports, days = s.drafts[0], s.draft_calls, s.timing.ports, s.timing.days
    if s.units[header.unit].timed:
        return
    at, last = voyage_around(s, 0, position)
    if chance(s, s.parameters[0].restore_to_the_end):
        last = header.size - 1
    staying = header.size - 1 - last
    before = calls[0, at - 1].source if at else header.before
    after = calls[0, last + 1].source if staying else header.after
    first_day = 0 if before == NONE else s.calls[before].day + 1
    end_day = days if after == NONE else s.calls[after].day
    first = first_earlier_call(s, (header.unit * days + first_day) * ports)
    end = first_earlier_call(s, (header.unit * days + end_day) * ports)
    for index in range(first, min(end, first + LONGEST_STAY)):
        day, port = divmod(s.tables.earlier_calls[index] - header.unit * days * ports, ports)
        while at < header.size - staying and calls[0, at].day < day + (calls[0, at].port != port):
            resize(s, 0, at, -1)
        if at == header.size - staying or calls[0, at].day > day:
            insert_stay(s, 0, at, port, day, 1, day_of_work(s, port))
        at += 1
    resize(s, 0, at, at - (header.size - staying))


@kernel
def _stay_days(s: State, port: int, day: int, tons: float) -> int:
    days = s.timing.days
    daily = min(s.units[s.drafts[0].unit].rate, s.resources.limits[port * days + min(max(day, 0), days - 1)])
    return max(1, math.ceil(min(tons / daily - DUST, float(LONGEST_STAY)))) if daily > 0 else 1


@kernel
def fetch(s: State, position: int, row: int, role: int, wanted_day: int) -> None:
    """Go and get a requirement: by a new voyage, perhaps in place of another, or by calls added to one."""
    cargo, header, parameters, calls = s.cargo[row], s.drafts[0], s.parameters[0], s.draft_calls
    luck, capacity = uniform(s), s.units[header.unit].capacity
    luck -= parameters.fetch_replaces_voyage
    replaces = luck < 0
    follows = not replaces and luck < parameters.fetch_after_voyage
    whole_voyage = (
        luck < parameters.fetch_after_voyage + parameters.fetch_before_voyage or position == header.size
    )
    if position < header.size and whole_voyage:
        position, end = voyage_around(s, 0, position)
        if replaces:
            resize(s, 0, position, position - end - 1)
        elif follows:
            position = end + 1
    here, since = position_after(s, header.unit, calls[0, position - 1].source if position else header.before)
    poe = _port_for(s, row, role, here, True)
    pod = NONE if poe == NONE else _port_for(s, row, role, poe, False)
    if pod == NONE:
        return
    tons = min(capacity, cargo.tons + (capacity * uniform(s) * 1.5 if whole_voyage else 0.0))
    day = max(
        first_loading_day(s, row, role, poe),
        wanted_day if chance(s, parameters.fetch_waits) else since // DAY,
    )
    loading = _stay_days(s, poe, day, tons)
    insert_stay(s, 0, position, poe, day - below(s, loading), loading, tons)
    position += loading
    if not whole_voyage:
        # It lands at a call that is there already, or at a new one a little further on.
        for index in range(position, min(position + 6, header.size)):
            if (
                s.tables.routes[cargo.flow, role, calls[0, index].port].after < NEVER
                and calls[0, index].port != poe
            ):
                return
        position = min(position + below(s, 3), header.size)
    unloading = _stay_days(s, pod, day + _gap(s, poe, pod) // DAY, tons)
    insert_stay(s, 0, position, pod, 0 if role == INBOUND else cargo.first_unload, unloading, tons)
    if chance(s, parameters.fetch_pulls):
        pull(s, 0, position + unloading, NEVER)


@kernel
def exchange(s: State, position: int, other_position: int, by_stays: bool) -> None:
    """Between drafts 0 and 1: hand over a voyage, swap two voyages, or swap all that follows.

    A unit on a round of many ports is seldom empty, so `by_stays` takes a few stays in place of a voyage.
    """
    first, last = _some_stays(s, 0, position) if by_stays else voyage_around(s, 0, position)
    size, other_size, calls, parameters = s.drafts[0].size, s.drafts[1].size, s.draft_calls, s.parameters[0]
    other_first, other_last = other_position, other_position - 1
    if other_position < other_size:
        other_first, other_last = (
            _some_stays(s, 1, other_position) if by_stays else voyage_around(s, 1, other_position)
        )
    luck = uniform(s)
    tails = parameters.stays_exchange_tails if by_stays else parameters.exchange_tails
    if luck < tails:
        last, other_last = size - 1, other_size - 1
    elif luck < tails + (parameters.stays_handed_over if by_stays else parameters.exchange_hands_over):
        other_last = other_first - 1
    given, taken = last - first + 1, other_last - other_first + 1
    resize(s, 0, last + 1, taken)
    resize(s, 1, other_last + 1, given)
    for offset in range(taken):
        calls[0, last + 1 + offset] = calls[1, other_first + offset]
    for offset in range(given):
        calls[1, other_last + 1 + offset] = calls[0, first + offset]
    resize(s, 0, first, -given)
    resize(s, 1, other_first, -taken)
    keeps = parameters.stays_keep_first_day if by_stays else parameters.exchange_keeps_first_day
    pull(s, 0, first + (1 if chance(s, keeps) else 0), _pull_until(s, first + taken - 1))
    pull(s, 1, other_first + (1 if chance(s, keeps) else 0), _pull_until(s, other_first + given - 1))
