"""Ships and aircraft flowing between zones, day by day, and what they offer to cargo.

A timed class may make several trips in a day. Its trips share the hours that its units have in each day.
Fuel stops and crew rest are in the length of each trip.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from deploy_core.solve.bounds.class_limits import (
    class_limits,
    daily_limits,
    first_call_hours,
    usable_berth_hours,
)
from deploy_core.solve.bounds.commodities import leg_choices
from deploy_core.solve.bounds.matrix import FlowRow, Matrix, RowKey, Term, Variable
from deploy_core.solve.bounds.zones import Zones
from deploy_core.solve.model.arrays import NEVER, UNLIMITED, Floats
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import whole_days_in


class FleetArc(NamedTuple):
    """From one zone to another, or a wait of one day in the same."""

    asset_class: int
    start: int
    end: int
    day: int
    days: int


def trip_days(zones: Zones, asset_class: int, start: int, end: int) -> tuple[int, ...]:
    """A trip that is not whole days long passes one more midnight if it starts late in the day."""
    if start == end:
        return (1,)
    days = int(zones.travel[asset_class, start, end])
    return (days,) if zones.hours[asset_class, start, end] <= 24 * days else (days, days + 1)


class FleetFlow:
    def __init__(self, matrix: Matrix, problem: Problem, zones: Zones, last_day: int, whole: bool) -> None:
        self.matrix, self.problem, self.zones, self.last_day, self.whole = (
            matrix,
            problem,
            zones,
            last_day,
            whole,
        )
        self.classes = classes = class_limits(problem)
        self.first_calls = zones.first_calls.tolist()
        self.offers: dict[FleetArc, dict[RowKey, float]] = defaultdict(
            dict
        )  # by one unit, in rows that cargo uses
        self._used: set[int] = set()  # the classes that handle any cargo
        limits = daily_limits(problem)[: problem.ports]
        self.capacity = (zones.members @ limits).tolist()
        # Berths are counted in days of one berth, since the ports of a zone may keep different hours.
        ports = [problem.scenario.port_by_id[port] for port in problem.place_ids[: problem.ports]]
        open_hours = np.array([port.open_hours for port in ports], float)
        self.berths = zones.members @ np.where(
            limits > 0, (usable_berth_hours(problem) / open_hours)[:, None], 0
        )
        self.call_berths = zones.nearest(classes.call_hours / open_hours).tolist()
        self.callers = np.where(classes.timed, UNLIMITED / 1e6, classes.count) @ zones.callable
        self.per_call, self.per_day = [], []  # [class, zone, day]: the most that one unit handles
        for asset_class in range(len(problem.classes)):
            per_call, per_day = self._most_handled(asset_class, limits)
            self.per_call.append(per_call.tolist())
            self.per_day.append(per_day.tolist())

    def _most_handled(self, asset_class: int, limits: Floats) -> tuple[Floats, Floats]:
        problem, classes, members = self.problem, self.classes, self.zones.members
        carried, choices = problem.carries[:, asset_class], leg_choices(problem)
        loads = ((problem.to_poe < NEVER) | choices.onward)[carried].any(axis=0)
        unloads = ((problem.from_pod < NEVER) | choices.hubs)[carried].any(axis=0)
        holds = (members @ loads).astype(int) + members @ unloads
        busiest = [
            limits[ports & problem.callable[asset_class]].max(axis=0, initial=0.0) for ports in members
        ]
        handling = classes.handling[asset_class]
        per_call = np.minimum(handling, classes.capacity[asset_class] * holds)[:, None]
        per_call = np.minimum(per_call, np.reshape(busiest, (len(members), problem.days)))
        return per_call, np.minimum(handling, per_call * classes.calls[asset_class])

    def handling(
        self, classes: list[int], zone: int, day: int, by_call: bool
    ) -> tuple[list[Term], float] | None:
        """What a ton that one of these classes handles takes, and costs. None if they handle nothing there."""
        able = [(each, tons) for each in classes if (tons := self.per_call[each][zone][day])]
        if not able:
            return None
        self._used.update(classes)
        terms = [self.matrix.limit((FlowRow.PORT_CAPACITY, zone, day), self.capacity[zone][day])]
        if by_call:
            terms.append(((FlowRow.HANDLING, classes[0], zone, day), 1.0))
        if self._counts_calls(classes[0]):
            return terms, 0.0
        # Otherwise a ton takes its share of the fullest call: of a berth, and of the unit's time.
        terms += self._berth(zone, day, min(self.call_berths[each][zone] / tons for each, tons in able))
        limits = self.classes
        return terms, min(limits.daily_cost[each] * limits.call_days[each] / tons for each, tons in able)

    def add_units(self) -> None:
        """The cargo comes first, since only rows that it uses are made."""
        for asset_class in sorted(self._used):
            firsts = self.first_calls[asset_class]
            zones = [zone for zone, day in enumerate(firsts) if day <= self.last_day]
            self._starts(asset_class)
            for start in zones:
                for end in zones:
                    if self.zones.travel[asset_class, start, end] < NEVER:
                        self._trips(asset_class, start, end)
                if self._counts_calls(asset_class):
                    self._calls(asset_class, start)
            if self.classes.timed[asset_class]:
                self._hours_overnight(asset_class)

    def _counts_calls(self, asset_class: int) -> bool:
        return self.whole and not self.classes.timed[asset_class]

    def _berth(self, zone: int, day: int, share: float) -> list[Term]:
        berths = self.berths[zone, day]
        return (
            []
            if berths >= self.callers[zone]
            else [self.matrix.limit((FlowRow.BERTHS, zone, day), berths, share)]
        )

    def _starts(self, asset_class: int) -> None:
        own = self.problem.units[self.problem.units["asset_class"] == asset_class]
        starts, counts = np.unique(
            own[["start", "ready", "activation_cost", "daily_cost"]], return_counts=True
        )
        for number, (port, ready, activation, daily) in enumerate(starts.tolist()):
            count = int(counts[number])
            hours = 24.0 * ready + self.zones.nearest(first_call_hours(self.problem, asset_class, port))
            paid = self.zones.nearest(self.classes.paid_days[asset_class, port])
            for zone, day in enumerate(whole_days_in(hours).tolist()):
                if day <= self.last_day:
                    terms = [
                        self.matrix.limit((FlowRow.FLEET, asset_class, number), count),
                        ((FlowRow.UNIT_BALANCE, asset_class, zone, day), -1.0),
                    ]
                    if self.classes.timed[asset_class]:
                        terms.append(((FlowRow.HOURS, asset_class, day), hours[zone] - 24 * (day + 1)))
                    cost = activation + daily * paid[zone]
                    self.matrix.add(Variable(count, False, self.whole, assets=1.0, cost=cost), terms)

    def _trips(self, asset_class: int, start: int, end: int) -> None:
        classes, last, node = self.classes, self.last_day, (FlowRow.UNIT_BALANCE, asset_class)
        hours, moves = float(self.zones.hours[asset_class, start, end]), start != end
        cost = (
            classes.daily_cost[asset_class] * self.zones.paid_days[asset_class, start, end] if moves else 0.0
        )
        for days in trip_days(self.zones, asset_class, start, end):
            repeats = 1 if days else math.ceil(24 / hours)
            variable = Variable(classes.count[asset_class] * repeats, False, self.whole, cost=cost)
            for day in range(self.first_calls[asset_class][start], last + 1 - days * moves):
                trip = FleetArc(asset_class, start, end, day, days)
                terms = [((*node, start, day), 1.0), *self._offered(trip)]
                if day + days <= last:
                    terms.append(((*node, end, day + days), -1.0))
                    terms += self._hours(trip, hours) if classes.timed[asset_class] else ()
                self.matrix.add(variable, terms)

    def _offered(self, trip: FleetArc) -> Iterator[Term]:
        for row, room in self.offers.get(trip, {}).items():
            yield row, -room
        asset_class, zone, _, day, _ = trip
        if (handling := (FlowRow.HANDLING, asset_class, zone, day)) in self.matrix.rows:
            if self._counts_calls(asset_class):
                yield (FlowRow.PRESENCE, asset_class, zone, day), -1.0
            else:
                yield handling, -self.per_day[asset_class][zone][day]

    def _hours(self, trip: FleetArc, hours: float) -> Iterator[Term]:
        """Each midnight that a unit passes gives its class 24 hours. A trip's hours are charged when it ends."""
        asset_class, ends = trip.asset_class, trip.day + trip.days
        for day in range(trip.day, ends):
            if hours:
                yield (FlowRow.OVERNIGHT, asset_class, day), -min(hours, 24.0 * (day + 1 - trip.day))
            if day + 1 < ends:
                yield (FlowRow.HOURS, asset_class, day + 1), -24.0
        yield (FlowRow.HOURS, asset_class, ends), hours - (24.0 if trip.days else 0.0)

    def _hours_overnight(self, asset_class: int) -> None:
        """Hours spent before midnight on trips that end after it are moved from the later day to the earlier."""
        for day in range(min(self.first_calls[asset_class], default=NEVER), self.last_day):
            terms: list[Term] = [
                ((FlowRow.OVERNIGHT, asset_class, day), 1.0),
                ((FlowRow.HOURS, asset_class, day), 1.0),
                ((FlowRow.HOURS, asset_class, day + 1), -1.0),
            ]
            self.matrix.add(Variable(24.0 * (day + 1) * self.classes.count[asset_class], False), terms)

    def _calls(self, asset_class: int, zone: int) -> None:
        variable = Variable(
            self.classes.count[asset_class], False, True, cost=self.classes.daily_cost[asset_class]
        )
        for day in range(self.last_day + 1):
            if (handling := (FlowRow.HANDLING, asset_class, zone, day)) in self.matrix.rows:
                terms: list[Term] = [
                    (handling, -self.per_day[asset_class][zone][day]),
                    ((FlowRow.PRESENCE, asset_class, zone, day), 1.0),
                ]
                self.matrix.add(variable, terms + self._berth(zone, day, 1.0))
