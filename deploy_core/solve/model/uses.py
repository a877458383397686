"""What a call or a journey uses of the resources, and how cargo may be split.

This is plain Python that the search also compiles. A `call` is anything with a port, a day, the number of the
call `after` it, and the numbers of its own resources: `handling`, and the first of its `spaces`.
"""

import math
from typing import Any, NamedTuple

from deploy_core.solve.model.arrays import DUST, NONE
from deploy_core.solve.model.resources import SPACES, Resources

Stops = tuple[int, int, int, int]  # the calls where each leg is loaded and unloaded; NONE for a leg not taken


class Uses(NamedTuple):
    """A reusable list of resources, with how much of each a ton takes."""

    resource: Any
    amount: Any


def berth_of(resources: Resources, port: Any, day: Any) -> Any:
    return (resources.first_berth_row + port) * resources.days + day


def berth_use(resources: Resources, asset_class: Any, port: Any) -> Any:
    return resources.berth_hours[asset_class * resources.ports + port]


def ground_moves(resources: Resources, cargo: Any, poe: Any, hub: Any, next_poe: Any, pod: Any) -> Any:
    """A journey's three ground moves. Ports that it lacks are NONE. The arguments may be numbers or arrays."""
    width = resources.ports + 1
    flow = resources.flow[cargo] * width
    return (
        resources.leaving[flow + poe + 1],
        resources.transferring[(hub + 1) * width + next_poe + 1],
        resources.arriving[flow + pod + 1],
    )


def ground_miles(resources: Resources, cargo: Any, poe: Any, hub: Any, next_poe: Any, pod: Any) -> Any:
    first, middle, last = ground_moves(resources, cargo, poe, hub, next_poe, pod)
    return resources.move_miles[first] + resources.move_miles[middle] + resources.move_miles[last]


def _add(uses: Uses, count: int, resource: int, amount: float, since: int) -> int:
    """Add to the list, or to an entry from position `since` on for the same resource. Returns the new count."""
    for index in range(since, count):
        if uses.resource[index] == resource:
            uses.amount[index] += amount
            return count
    uses.resource[count], uses.amount[count] = resource, amount
    return count + 1


def ground_uses(resources: Resources, uses: Uses, count: int, move: int, day: int) -> int:
    """`day` is that of departure from the origin, of the next loading, or of arrival at the destination."""
    for index in range(resources.move_start[move], resources.move_start[move + 1]):
        count = _add(uses, count, resources.move_resources[index] + day, 1.0, 0)
    return count


def work_uses(resources: Resources, uses: Uses, count: int, call: Any, since: int) -> int:
    """Loading or unloading at a call. A timed unit may do both against one day's handling."""
    count = _add(uses, count, call.port * resources.days + call.day, 1.0, count)
    return _add(uses, count, call.handling, 1.0, since)


def space_uses(resources: Resources, uses: Uses, count: int, cargo: int, call: Any) -> int:
    """Being aboard when a call ends."""
    for space in range(SPACES):
        size = resources.sizes[cargo * SPACES + space]
        if size > 0:
            count = _add(uses, count, call.spaces + space, size, count)
    return count


def leg_uses(
    resources: Resources, uses: Uses, count: int, calls: Any, cargo: int, load: int, unload: int
) -> int:
    since = count
    count = work_uses(resources, uses, count, calls[load], since)
    count = work_uses(resources, uses, count, calls[unload], since)
    while load != unload:
        count = space_uses(resources, uses, count, cargo, calls[load])
        load = calls[load].after
    return count


def ports_of(calls: Any, stops: Stops) -> tuple[int, int, int, int]:
    """A journey's POE, hub, next POE and POD."""
    if stops[0] == NONE:
        return NONE, NONE, NONE, NONE
    if stops[2] == NONE:
        return calls[stops[0]].port, NONE, NONE, calls[stops[1]].port
    return calls[stops[0]].port, calls[stops[1]].port, calls[stops[2]].port, calls[stops[3]].port


def journey_uses(
    resources: Resources, uses: Uses, calls: Any, cargo: int, depart: int, arrive: int, stops: Stops
) -> int:
    """List all that a ton uses on a journey, each resource once. Returns how many there are."""
    poe, hub, next_poe, pod = ports_of(calls, stops)
    first, middle, last = ground_moves(resources, cargo, poe, hub, next_poe, pod)
    count = ground_uses(resources, uses, 0, first, depart)
    count = ground_uses(resources, uses, count, last, arrive)
    if stops[2] != NONE:
        count = ground_uses(resources, uses, count, middle, calls[stops[2]].day)
    for leg in range(2):
        if stops[2 * leg] != NONE:
            count = leg_uses(resources, uses, count, calls, cargo, stops[2 * leg], stops[2 * leg + 1])
    return count


def most_tons(uses: Uses, count: int, spare: Any, tons: float) -> float:
    """As many of these tons as the listed resources have room for."""
    for index in range(count):
        if tons * uses.amount[index] > spare[uses.resource[index]]:
            tons = spare[uses.resource[index]] / uses.amount[index]
    return tons


def room_aboard(resources: Resources, spare: Any, cargo: int, call: Any, tons: float) -> float:
    """As many of these tons as could be aboard when a call ends. It is `space_uses` without the list."""
    for space in range(SPACES):
        size = resources.sizes[cargo * SPACES + space]
        if size > 0 and tons * size > spare[call.spaces + space]:
            tons = spare[call.spaces + space] / size
    return tons


def room_to_work(resources: Resources, spare: Any, call: Any) -> float:
    """The tons that could still be loaded or unloaded at a call. It is `work_uses` without the list."""
    tons: float = min(spare[call.port * resources.days + call.day], spare[call.handling])
    return tons


def room_on_ground(resources: Resources, spare: Any, move: int, day: int, tons: float) -> float:
    """As many of these tons as could make a ground move. It is `ground_uses` without the list."""
    for index in range(resources.move_start[move], resources.move_start[move + 1]):
        tons = min(tons, spare[resources.move_resources[index] + day])
    return tons


def portion(room: float, wanted: float, step: float, least: float) -> float:
    """All that is wanted if it fits; otherwise whole steps, so that neither part is less than `least`."""
    if room >= wanted - DUST:
        return wanted
    tons = math.floor(min(room, wanted - least) / step + DUST) * step
    return tons if tons >= least - DUST else 0.0


def is_odd(tons: Any, step: Any) -> Any:
    """Whether tons are not a whole number of steps. The arguments may be numbers or arrays."""
    return (tons / step + 1e-4) % 1 > 2e-4
