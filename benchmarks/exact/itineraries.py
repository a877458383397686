"""Every itinerary that one unit of an asset could follow, as a network of possible calls.

Limits are daily, so a call gains nothing by starting later in its day than it must. It therefore starts as
soon as the unit can be there, or at hour 0 of a later day. That leaves finitely many calls to choose from.
"""

from collections.abc import Iterator
from typing import NamedTuple

from deploy_core.scenario import Asset, Scenario
from deploy_core.scenario.compatibility import may_call
from deploy_core.scenario.route import Route


class Visit(NamedTuple):
    """A possible call."""

    time: float  # hours from the start of day 0
    port: str

    @property
    def day(self) -> int:
        return int(self.time // 24)

    @property
    def hour(self) -> float:
        return round(self.time - 24 * self.day, 6)


class Trip(NamedTuple):
    start: Visit | None  # None is the unit's location, before any call
    end: Visit
    busy_days: float
    may_wait: bool  # whether the call may be put off to a later day


def possible_trips(scenario: Scenario, asset: Asset) -> Iterator[Trip]:
    ports = [port.id for port in scenario.ports if may_call(asset, port)]
    seen: set[Visit] = set()
    starts: list[Visit | None] = [None]
    while starts:
        start = starts.pop()
        for port in ports:
            for trip in _trips_to(scenario, asset, start, port):
                yield trip
                later = range(trip.end.day + 1, scenario.horizon + 1) if trip.may_wait else ()
                found = {trip.end, *(Visit(24.0 * day, port) for day in later)} - seen
                seen |= found
                starts += sorted(found)


def _trips_to(scenario: Scenario, asset: Asset, start: Visit | None, port: str) -> Iterator[Trip]:
    network, since = scenario.network, start or Visit(24.0 * asset.available_day, asset.location)

    def soonest(route: Route) -> Visit:
        if asset.timed:
            return Visit(round(since.time + route.gap_hours(asset, first=start is None), 6), port)
        return Visit(since.time + 24 * max(route.days(asset), start is not None), port)

    if (route := network.route(asset, since.port, port)) is None:
        return
    if not route.stops or not network.closed_ports(since.day, scenario.horizon):
        if (end := soonest(route)).day <= scenario.horizon:
            yield Trip(start, end, route.busy_days(asset), may_wait=True)
        return
    for day in range(since.day, scenario.horizon + 1):  # which stops are open depends on the day of the call
        route = network.route(asset, since.port, port, network.closed_ports(since.day, day))
        if route and (end := soonest(route)).day <= day:
            yield Trip(start, max(end, Visit(24.0 * day, port)), route.busy_days(asset), may_wait=False)
