"""Changes to one unit's itinerary. Each edits draft 0, about the call at a position in it."""

import math

from deploy_core.solve.model.problem import DUST, NEVER
from deploy_core.solve.search.kernel.board import NONE, Board
from deploy_core.solve.search.kernel.dice import below, chance, uniform
from deploy_core.solve.search.kernel.drafts import insert_stay, pull, push_back, resize
from deploy_core.solve.search.kernel.jit import kernel

LONGEST_VOYAGE = 10  # calls


@kernel
def stay_around(b: Board, position: int) -> tuple[int, int]:
    calls, first, last = b.drafts[0], position, position
    while first > 0 and calls[first - 1].port == calls[position].port:
        first -= 1
    while last + 1 < b.draft_sizes[0] and calls[last + 1].port == calls[position].port:
        last += 1
    return first, last


@kernel
def _ends_empty(b: Board, draft: int, position: int) -> bool:
    d = b.drafts[draft, position]
    return bool(b.calls[d.unit, d.was].room >= b.units[d.unit].capacity - DUST)


@kernel
def voyage_around(b: Board, draft: int, position: int) -> tuple[int, int]:
    """From where the hold was last empty to where it next is. The draft must be a fresh copy."""
    first = last = position
    while first > 0 and position - first < LONGEST_VOYAGE and not _ends_empty(b, draft, first - 1):
        first -= 1
    while (
        last + 1 < b.draft_sizes[draft]
        and last - position < LONGEST_VOYAGE
        and not _ends_empty(b, draft, last)
    ):
        last += 1
    return first, last


@kernel
def position_at(b: Board, draft: int, day: int) -> int:
    """Of the first call on or after a day; the draft's size if there is none."""
    position = 0
    while position < b.draft_sizes[draft] and b.drafts[draft, position].day < day:
        position += 1
    return position


@kernel
def _reach(b: Board, voyage_end: int) -> int:
    """How far a change of timing carries: to the end of this voyage, some way on, or to the very end."""
    luck = uniform(b)
    return voyage_end if luck < 0.5 else voyage_end + below(b, 8) if luck < 0.75 else NEVER


@kernel
def _port_near(b: Board, unit: int, port: int) -> int:
    """Another port that the unit can work, nearer ones more often; or NONE."""
    travel, best, chosen = b.travel[b.units[unit].lift, port], float(NEVER), NONE
    for other in range(len(travel)):
        if other != port and travel[other] < NEVER:
            distance = (1 + travel[other]) ** 2 * -math.log(1 - uniform(b))
            if distance < best:
                best, chosen = distance, other
    return chosen


@kernel
def _port_for(b: Board, row: int, unit: int, here: int, loading: bool) -> int:
    """A POE or POD for a requirement that is quick to reach from here, give or take some days; or NONE."""
    travel, best, chosen = b.travel[b.units[unit].lift, here], float(NEVER), NONE
    for port in range(len(travel)):
        route = b.routes[row, port]
        ground = route.to_poe + route.onward if loading else route.from_pod
        days = travel[port] + ground + 6 * uniform(b)
        if days < best and (loading or port != here):
            best, chosen = days, port
    return chosen


@kernel
def day_of_work(b: Board, unit: int, port: int) -> float:
    """Tons to ask for at an added call: some part of what a day allows."""
    u = b.units[unit]
    tons: float = min(u.rate, u.capacity, b.capacity[port, below(b, b.calls.shape[1])]) * (
        0.3 + 0.7 * uniform(b)
    )
    return tons


@kernel
def change_port(b: Board, unit: int, position: int) -> None:
    first, last = stay_around(b, position)
    reach = _reach(b, voyage_around(b, 0, position)[1])
    if chance(b, 0.25):
        first, last = (first, position) if chance(b, 0.5) else (position, last)
    port = _port_near(b, unit, b.drafts[0, position].port)
    if port != NONE:
        for index in range(first, last + 1):
            b.drafts[0, index].port = port
        if chance(b, 0.2):
            push_back(b, unit, last + 1 if last + 1 < b.draft_sizes[0] else last)
        else:
            pull(b, 0, first if chance(b, 0.6) else last + 1, reach)


@kernel
def shift(b: Board, unit: int, position: int) -> None:
    """Work a call, a stay or a voyage some days sooner or later."""
    start, end = voyage_around(b, 0, position)
    first, last = stay_around(b, position)
    luck = uniform(b)
    if luck < 0.4:
        first, last = start, end
    elif luck < 0.55:
        last = end
    elif luck < 0.7:
        first = last = position
    days = 1 if chance(b, 0.6) else 2 + below(b, 4)
    days = -days if chance(b, 0.6) else days
    for index in range(first, last + 1):
        b.drafts[0, index].day += days
    if days < 0:
        push_back(b, unit, first)
        pull(b, 0, last + 1, _reach(b, end))


@kernel
def lengthen_stay(b: Board, unit: int, position: int) -> None:
    first, last = stay_around(b, position)
    port, tons = b.drafts[0, position].port, day_of_work(b, unit, b.drafts[0, position].port)
    if chance(b, 0.5):
        insert_stay(b, last + 1, port, b.drafts[0, last].day + 1, 1, tons)
    else:
        insert_stay(b, first, port, b.drafts[0, first].day - 1, 1, tons)
        push_back(b, unit, first)


@kernel
def drop_calls(b: Board, position: int) -> None:
    """Drop a day of a stay, a whole stay or a whole voyage."""
    start, end = voyage_around(b, 0, position)
    first, last = stay_around(b, position)
    luck = uniform(b)
    if luck < 0.55:
        first = last = position
    elif luck > 0.88:
        first, last = start, end
    resize(b, 0, first, first - last - 1)
    if chance(b, 0.85):
        pull(b, 0, first, _reach(b, end - (last - first + 1)))


@kernel
def add_call(b: Board, unit: int, position: int) -> None:
    """A call at a port near a stay, just before or after it, perhaps in place of one of its days."""
    first, last = stay_around(b, position)
    port = _port_near(b, unit, b.drafts[0, position].port)
    if port == NONE:
        return
    if chance(b, 0.5):
        insert_stay(b, last + 1, port, 0, 1, day_of_work(b, unit, port))
    else:
        days = b.travel[b.units[unit].lift, port, b.drafts[0, first].port]
        insert_stay(b, first, port, b.drafts[0, first].day - days, 1, day_of_work(b, unit, port))


@kernel
def swap_stays(b: Board, position: int) -> None:
    first, last = stay_around(b, position)
    if last + 1 < b.draft_sizes[0]:
        end, moved = stay_around(b, last + 1)[1], last - first + 1
        day = b.drafts[0, first].day
        resize(b, 0, end + 1, moved)
        for offset in range(moved):
            b.drafts[0, end + 1 + offset] = b.drafts[0, first + offset]
        resize(b, 0, first, -moved)
        for index in range(first, end + 1):
            b.drafts[0, index].day = day - below(b, 3)
        pull(b, 0, end + 1, _reach(b, end + 3))


@kernel
def _stay_days(b: Board, unit: int, port: int, day: int, tons: float) -> int:
    daily = min(b.units[unit].rate, b.capacity[port, min(max(day, 0), b.calls.shape[1] - 1)])
    return max(1, min(math.ceil(tons / daily - DUST), b.calls.shape[1] // 2)) if daily > 0 else 1


@kernel
def fetch(b: Board, unit: int, row: int) -> None:
    """Go and get a requirement: by a new voyage, perhaps in place of another, or by calls added to one."""
    cargo, u, size = b.cargo[row], b.units[unit], b.draft_sizes[0]
    window = max(1, min(cargo.due, cargo.deadline) - cargo.earliest + 3)
    wanted = cargo.ready + int(window * uniform(b) ** 2)
    position = position_at(b, 0, wanted if chance(b, 0.8) else cargo.ready + below(b, b.calls.shape[1]))
    luck = uniform(b)
    whole_voyage = luck < 0.65 or position == size
    if position < size and whole_voyage:
        position, end = voyage_around(b, 0, position)
        if luck < 0.3:
            resize(b, 0, position, position - end - 1)
        elif luck < 0.4:
            position = end + 1
    here, free = u.start, u.ready
    if position > 0:
        here, free = b.drafts[0, position - 1].port, b.drafts[0, position - 1].day
    poe = _port_for(b, row, unit, here, True)
    pod = NONE if poe == NONE else _port_for(b, row, unit, poe, False)
    if pod == NONE:
        return
    tons = min(u.capacity, cargo.tons + (u.capacity * uniform(b) * 1.5 if whole_voyage else 0))
    day = max(cargo.ready + b.routes[row, poe].to_poe, wanted if chance(b, 0.3) else free)
    loading = _stay_days(b, unit, poe, day, tons)
    insert_stay(b, position, poe, day - below(b, loading), loading, tons)
    position += loading
    if not whole_voyage:
        # It lands at a call that is there already, or at a new one a little further on.
        for index in range(position, min(position + 6, b.draft_sizes[0])):
            if b.routes[row, b.drafts[0, index].port].from_pod < NEVER and b.drafts[0, index].port != poe:
                return
        position = min(position + below(b, 3), b.draft_sizes[0])
    unloading = _stay_days(b, unit, pod, day + b.travel[u.lift, poe, pod], tons)
    insert_stay(b, position, pod, 0, unloading, tons)
    if chance(b, 0.3):
        pull(b, 0, position + unloading, NEVER)


@kernel
def exchange(b: Board, position: int) -> None:
    """Between drafts 0 and 1: hand over a voyage, swap two voyages, or swap all that follows."""
    first, last = voyage_around(b, 0, position)
    size, other_size = b.draft_sizes[0], b.draft_sizes[1]
    other_first = position_at(b, 1, b.drafts[0, first].day + below(b, 9) - 4)
    other_last = other_first - 1
    if other_first < other_size:
        other_first, other_last = voyage_around(b, 1, other_first)
    luck = uniform(b)
    if luck < 0.55:
        last, other_last = size - 1, other_size - 1
    elif luck < 0.7:
        other_last = other_first - 1
    given, taken = last - first + 1, other_last - other_first + 1
    resize(b, 0, last + 1, taken)
    resize(b, 1, other_last + 1, given)
    for offset in range(taken):
        b.drafts[0, last + 1 + offset] = b.drafts[1, other_first + offset]
    for offset in range(given):
        b.drafts[1, other_last + 1 + offset] = b.drafts[0, first + offset]
    resize(b, 0, first, -given)
    resize(b, 1, other_first, -taken)
    pull(b, 0, first + chance(b, 0.7), _reach(b, first + taken - 1))
    pull(b, 1, other_first + chance(b, 0.7), _reach(b, other_first + given - 1))
