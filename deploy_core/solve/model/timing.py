"""When a unit can make its next call.

A *time* counts hundredths of an hour from the start of the problem's day 0. A whole-day call starts at hour 0.
A *passage* is one class's way from a call at one port to a call at another, with any fuel stops.

`passage_of` and `earliest_call` are plain Python that the search also compiles, so tables are indexed flat.
"""

import math
from collections.abc import Hashable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from deploy_core.scenario import Asset, Port, Scenario
from deploy_core.scenario.route import Route
from deploy_core.solve.model.arrays import NEVER, Flags, Floats, Ints

HOUR = 100
DAY = 24 * HOUR
NO_TIME = 10**9  # beyond any horizon


class Timing(NamedTuple):
    days: int
    ports: int
    passage: Ints  # [class, port, port]: its first row in the tables below
    varies: Ints  # [class, port, port]: 1 if a closed fuel stop can change it. It then has a row for each closure.
    period: Ints  # [day]: the same ports are closed all through a period
    periods: int
    closure: Ints  # [first period, last period]: which set of ports is closed at some time in those
    gap: Ints  # [passage]: the least time from the start of one call to the start of the next
    approach: Ints  # [passage]: the same before a unit's first call
    busy_days: Floats  # [passage]: days of daily cost, with the call at its end


def passage_of(timing: Timing, asset_class: Any, start: Any, end: Any, first_day: Any, last_day: Any) -> Any:
    """Between calls on these two days. The arguments may be numbers or arrays."""
    pair = (asset_class * timing.ports + start) * timing.ports + end
    closure = timing.closure[timing.period[first_day] * timing.periods + timing.period[last_day]]
    return timing.passage[pair] + timing.varies[pair] * closure


def earliest_call(
    timing: Timing, asset_class: int, here: int, since: int, worked: bool, port: int, first_day: int
) -> int:
    """The first time, from a day on, for a call at a port; or NO_TIME.

    The unit's last call began at `since` or, if it has not `worked`, it became available then.
    """
    day = max(first_day, since // DAY)
    while day < timing.days:
        passage = passage_of(timing, asset_class, here, port, since // DAY, day)
        time: int = since + (timing.gap[passage] if worked else timing.approach[passage])
        if time < (day + 1) * DAY:
            return max(time, day * DAY)
        day = time // DAY
    return NO_TIME


def is_too_soon(time: Any, today: Any, not_before: Any) -> Any:
    """Once an operation has begun, a unit needs until `not_before` to reach a port from where it is today."""
    return (today <= time) & (time < not_before)


class LeastHours(NamedTuple):
    """[class, port, port]: unrounded, whatever is closed, and inf if there is no way. Bounds rest on these."""

    gap: Floats
    approach: Floats


def timing_of(
    scenario: Scenario,
    classes: Sequence[Asset],
    ports: Sequence[Port],
    callable_ports: Flags,
    start_ports: Flags,
    first_day: int,
) -> tuple[Timing, LeastHours]:
    """A passage begins at a port that the class can work or starts from, and ends at one that it can work."""
    days = scenario.horizon - first_day + 1
    period, closure, closed_sets = _closures(scenario, classes, first_day, days)
    shape = (len(classes), len(ports), len(ports))
    passage, varies = np.zeros(shape, np.int64), np.zeros(shape, np.int64)
    hours = [(math.inf, math.inf, 0.0)]  # row 0 is for pairs with no way between them
    least = np.full((2, *shape), math.inf)
    known: dict[Hashable, tuple[int, int, float, float]] = {}
    for number, asset in enumerate(classes):
        pace = asset.speed, asset.moving_hours_per_day, asset.turnaround_hours, asset.range
        stops = callable_ports[number].tobytes() if asset.range else None
        ends = np.flatnonzero(callable_ports[number]).tolist()
        for start in np.flatnonzero(callable_ports[number] | start_ports[number]).tolist():
            for end in ends:
                if (key := (pace, stops, start, end)) not in known:
                    routes = _routes(scenario, asset, ports[start].id, ports[end].id, closed_sets)
                    rows = [_hours(asset, route) for route in routes]
                    known[key] = len(hours), len(rows) > 1, min(x[0] for x in rows), min(x[1] for x in rows)
                    hours += rows
                cell = number, start, end
                passage[cell], varies[cell], least[0][cell], least[1][cell] = known[key]
    gap, approach, busy_days = np.array(hours).T
    timing = Timing(
        days=days,
        ports=len(ports),
        passage=passage.ravel(),
        varies=varies.ravel(),
        period=period,
        periods=len(closure),
        closure=closure.ravel(),
        gap=np.maximum(1, times_of(gap)),
        approach=times_of(approach),
        busy_days=busy_days.copy(),
    )
    return timing, LeastHours(*least)


def times_of(hours: Floats) -> Ints:
    """Rounded up, so that no plan leans on the checker's tolerance."""
    return np.minimum(np.ceil(hours * HOUR - 1e-6), NO_TIME).astype(np.int64)


def whole_days_in(hours: Floats) -> Ints:
    """Rounded down: the day on which that many hours end."""
    return np.minimum(np.floor(hours / 24 + 1e-9), NEVER).astype(np.int64)


def shortest_chains(hours: Floats) -> Floats:
    """[class, port, port], with calls on the way where those are quicker than the pair's own passage."""
    chains = hours.copy()
    for via in range(hours.shape[1]):
        np.minimum(chains, chains[:, :, via, None] + chains[:, None, via, :], out=chains)
    return chains


def _hours(asset: Asset, route: Route | None) -> tuple[float, float, float]:
    if route is None:
        return math.inf, math.inf, 0.0
    if asset.timed:
        return route.gap_hours(asset), route.gap_hours(asset, first=True), route.busy_days(asset)
    return 24.0 * max(1, route.days(asset)), 24.0 * route.days(asset), route.busy_days(asset)


def _routes(
    scenario: Scenario, asset: Asset, start: str, end: str, closed_sets: list[frozenset[str]]
) -> Iterator[Route | None]:
    """The usual route alone or, if one of its stops is ever closed, a route for each set of closed ports."""
    usual = scenario.network.route(asset, start, end)
    if usual is None or not usual.stops or all(closed.isdisjoint(usual.stops) for closed in closed_sets):
        yield usual
        return
    for closed in closed_sets:
        # Avoiding only the closed ports that are in the way lets many sets share one search for a route.
        route: Route | None = usual
        avoided: frozenset[str] = frozenset()
        while route is not None and (in_the_way := closed.intersection(route.stops)):
            avoided |= in_the_way
            route = scenario.network.route(asset, start, end, avoided)
        yield route


def _closures(
    scenario: Scenario, classes: Sequence[Asset], first_day: int, days: int
) -> tuple[Ints, Ints, list[frozenset[str]]]:
    """Each day's period, each span of periods' set of closed ports, and those sets."""
    needs_stops = any(asset.range is not None for asset in classes)
    closed_on = [
        scenario.network.closed_ports(day, day) if needs_stops else frozenset()
        for day in range(first_day, first_day + days)
    ]
    starts = [day for day, closed in enumerate(closed_on) if day == 0 or closed != closed_on[day - 1]]
    closure = np.zeros((len(starts), len(starts)), np.int64)
    numbers: dict[frozenset[str], int] = {}
    for first in range(len(starts)):
        closed: frozenset[str] = frozenset()
        for last in range(first, len(starts)):
            closed |= closed_on[starts[last]]
            closure[first, last] = numbers.setdefault(closed, len(numbers))
    return np.searchsorted(starts, np.arange(days + 1), side="right") - 1, closure, list(numbers)
