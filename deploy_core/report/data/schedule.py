"""What each ship and aircraft does: the data of the Gantt charts.

Times are in days, and day 3 runs from 3.0 to 4.0.
"""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import cached_property, lru_cache
from typing import NamedTuple

from deploy_core.plan import Plan, Shipment
from deploy_core.plan.calls import Approach, approaches, calls_of
from deploy_core.plan.shipment import TOLERANCE, by_unit
from deploy_core.report.view import PlanView
from deploy_core.scenario import Asset

INSTANT = TOLERANCE / 24  # days


class Activity(Enum):
    LOADING = auto()
    LADEN = auto()
    UNLOADING = auto()
    EMPTY = auto()
    WAITING = auto()

    def label(self, mode: str) -> str:
        if self in (Activity.LADEN, Activity.EMPTY):
            return f"{'Sailing' if mode == 'sea' else 'Flying'} {self.name.lower()}"
        return self.name.capitalize()


class Period(NamedTuple):
    """A stretch of one activity. A call that both unloads and loads gives half of its time to each."""

    activity: Activity
    start: float
    end: float
    ports: tuple[str, ...]  # where the unit is; or where it left, its fuel stops and where it is bound
    cargo: Plan  # what it handles, or else what is aboard

    @property
    def first(self) -> int:
        return math.floor(self.start + INSTANT / 2)

    @property
    def last(self) -> int:
        return max(self.first, math.floor(self.end - INSTANT / 2))

    @property
    def hours(self) -> tuple[float, float]:
        """When it starts on its first day, and ends on its last."""
        return max(0.0, 24 * (self.start - self.first)), 24 * (self.end - self.last)

    @property
    def port(self) -> str:
        return self.ports[-1]

    @property
    def tons(self) -> float:
        return sum(shipment.quantity for shipment in self.cargo)

    @property
    def at_work(self) -> bool:
        return self.activity in (Activity.LOADING, Activity.UNLOADING)

    @property
    def in_use(self) -> bool:
        return bool(self.cargo) or self.activity is not Activity.WAITING

    def where(self, view: PlanView) -> str:
        return route_text(view, self.ports)


class Trip(NamedTuple):
    """The way to one call."""

    approach: Approach
    ports: tuple[str, ...]  # as in a Period; only one if the unit stays
    aboard: Plan


@dataclass(frozen=True, eq=False)
class Schedule:
    """One unit's work. A plan may have a hundred thousand calls, so details are worked out when asked for."""

    view: PlanView
    asset: Asset
    unit: int
    carried: list[Shipment]

    @property
    def name(self) -> str:
        return unit_label(self.asset, self.unit)

    @cached_property
    def late_tons(self) -> float:
        return late_tons(self.view, self.carried)

    @cached_property
    def ports(self) -> set[str]:
        return {port for row in self.carried for port in (row.poe, row.pod) if port}

    @cached_property
    def trips(self) -> list[Trip]:
        trips = []
        aboard: Plan = ()
        calls = calls_of(self.carried)
        if self._ends:  # cargo that was left behind leaves only its call
            calls = [replace(x, loaded=tuple(row for row in x.loaded if row.quantity)) for x in calls]
        for approach in approaches(self.view.scenario, self.asset, calls):
            call = approach.call
            if self._ends:
                aboard = tuple(row for row in aboard if self._ends.get(row, math.inf) > approach.since[0])
            trips.append(Trip(approach, approach.route.ports if approach.route else (call.port,), aboard))
            if call.unloaded:
                aboard = tuple(row for row in aboard if row.unloaded_at != (call.day, call.hour))
            aboard += call.loaded
        return trips

    @cached_property
    def periods(self) -> tuple[Period, ...]:
        periods = _joined(_periods(self.asset, self.trips, self.view.today))
        last, call = periods[-1], self.trips[-1].approach.call
        left = tuple(row for row in (*self.trips[-1].aboard, *call.loaded) if row.pod is None)
        if (end := max((self._ends[row] for row in left), default=last.end)) > last.end:
            return *periods, Period(Activity.LADEN, last.end, end, (call.port,), left)
        return periods

    @cached_property
    def lost_on(self) -> int | None:
        return self.view.past.lost_on(self.asset.id, self.unit) if self.view.past else None

    @cached_property
    def _ends(self) -> dict[Shipment, int]:
        """The day on which each load that is never unloaded leaves the plan."""
        unfinished = self.view.past.unfinished if self.view.past else ()
        return {row: each.day for each in unfinished for row in each.work if row.asset == self.asset.id}


@dataclass(frozen=True)
class ManifestLine:
    requirement: str
    tons: float
    days_late: int  # the most of any part


def unit_label(asset: Asset, unit: int | None) -> str:
    return asset.id if asset.count == 1 else f"{asset.id} #{unit}"


def route_text(view: PlanView, ports: tuple[str, ...]) -> str:
    """Both ends, and any fuel stops between."""
    names = [view.place_name(port) for port in ports]
    ends = " → ".join(dict.fromkeys((names[0], names[-1])))
    return f"{ends}, refuelling at {', '.join(names[1:-1])}" if len(names) > 2 else ends


@lru_cache(maxsize=4)
def all_schedules(view: PlanView) -> list[Schedule]:
    """The units in use: ships, then aircraft, each in the order that they first load."""
    found = [
        Schedule(view, view.scenario.asset_by_id[asset], unit, carried)
        for (asset, unit), carried in sorted(by_unit(view.work).items())
    ]
    return sorted(found, key=lambda row: (row.asset.mode != "sea", min(s.load_day or 0 for s in row.carried)))


def schedules(view: PlanView, mode: str) -> list[Schedule]:
    return [schedule for schedule in all_schedules(view) if schedule.asset.mode == mode]


def working_on(rows: Iterable[Schedule], day: int) -> list[Schedule]:
    """Those that are in use at some time of a day."""
    return [row for row in rows if any(p.in_use and p.first <= day <= p.last for p in row.periods)]


def manifest(view: PlanView, cargo: Iterable[Shipment]) -> list[ManifestLine]:
    """A line for each requirement: late ones first, then the heaviest."""
    lines: dict[str, ManifestLine] = {}
    for shipment in cargo:
        tons, delay = shipment.quantity, view.delay(shipment)
        if line := lines.get(shipment.requirement):
            tons, delay = tons + line.tons, max(delay, line.days_late)
        lines[shipment.requirement] = ManifestLine(shipment.requirement, tons, delay)
    return sorted(lines.values(), key=lambda line: (not line.days_late, -line.tons))


def late_tons(view: PlanView, cargo: Iterable[Shipment]) -> float:
    return sum(shipment.quantity for shipment in cargo if view.delay(shipment))


def days_of(periods: Iterable[Period]) -> set[int]:
    return {day for period in periods for day in range(period.first, period.last + 1)}


def _periods(asset: Asset, trips: list[Trip], today: int | None) -> Iterator[Period]:
    """A plan does not say where a unit waits or rests. It is shown leaving at once, and waiting at its next port.

    One that is empty today is shown leaving as late as it can, since that is where a replan takes it to be.
    """
    length = (asset.turnaround_hours or 24) / 24
    free: float = asset.available_day
    for approach, ports, aboard in trips:
        call, route = approach.call, approach.route
        begins, arrives = call.day + call.hour / 24, free
        if route and asset.timed:
            arrives = min(begins, free + route.way_hours(asset) / 24)
        elif route:
            arrives = max(free, approach.since[0] + route.days(asset))
        if today is not None and free <= today <= begins and not aboard and free < arrives < begins - INSTANT:
            yield Period(Activity.WAITING, free, free + begins - arrives, ports[:1], aboard)
            free, arrives = free + begins - arrives, begins
        if arrives > free + INSTANT:
            yield Period(Activity.LADEN if aboard else Activity.EMPTY, free, arrives, ports, aboard)
        if begins > arrives + INSTANT:
            yield Period(Activity.WAITING, arrives, begins, ports[-1:], aboard)
        free = begins + length
        turn = begins + length / 2 if call.loaded and call.unloaded else begins if call.loaded else free
        if call.unloaded:
            yield Period(Activity.UNLOADING, begins, turn, ports[-1:], call.unloaded)
        if call.loaded or not call.unloaded:
            yield Period(Activity.LOADING, turn if call.unloaded else begins, free, ports[-1:], call.loaded)


def _joined(periods: Iterable[Period]) -> tuple[Period, ...]:
    """Calls in a row for the same work at the same port become one period."""
    joined: list[Period] = []
    for period in periods:
        before = joined[-1] if joined else None
        if before and (before.activity, before.ports) == (period.activity, period.ports):
            joined[-1] = before._replace(end=period.end, cargo=before.cargo + period.cargo)
        else:
            joined.append(period)
    return tuple(joined)
