"""The journeys that a requirement could make if it had all the lift and every port to itself.

Times are never overstated, so what has no way here has none in any plan.
"""

from bisect import bisect_right
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.model.arrays import NEVER, Flags, Ints
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import whole_days_in


class Passage(NamedTuple):
    """One leg of a way, in the problem's indices and days."""

    asset_class: int
    poe: int
    load: int
    pod: int
    reached: int  # it may have to wait there before it is unloaded
    unload: int


class Way(NamedTuple):
    depart: int
    legs: tuple[Passage, ...]  # none by land
    arrive: int


@dataclass(frozen=True)
class LegOptions:
    """Every choice for one leg. The arrays are [class, start, end], over the listed classes and ports."""

    classes: Ints
    starts: Ints
    ends: Ints
    load: Ints
    reached: Ints
    unload: Ints
    days: Ints  # from loading to unloading
    after: Ints  # [end]: the fewest days from unloading to the destination

    def in_time(self, deadline: int) -> Flags:
        return self.unload + self.after <= deadline

    def last_load(self, deadline: int) -> Ints:
        """-1 for a choice that is not in time."""
        return np.where(self.in_time(deadline), deadline - self.after - self.days, -1)

    def quickest_to(self, end: int) -> Passage:
        """`end` is a position in `ends`."""
        at = (*divmod(int(self.unload[:, :, end].argmin()), len(self.starts)), end)
        found = self.classes[at[0]], self.starts[at[1]], self.load[at], self.ends[end], self.reached[at]
        return Passage(*map(int, (*found, self.unload[at])))

    @cached_property
    def first_unload(self) -> Ints:
        """[end]"""
        days: Ints = self.unload.min(axis=(0, 1), initial=NEVER)
        return days


class Openings:
    """When places and roads can pass anything. A whole item needs a day on which all of it can pass."""

    def __init__(self, problem: Problem) -> None:
        self.problem, resources = problem, problem.resources
        hours = problem.limits[resources.first_berth_row :, 0]
        needed = resources.berth_hours.reshape(problem.callable.shape)
        self.workable: Flags = problem.callable & (needed <= hours + TOLERANCE)
        usual = [problem.scenario.place(place).capacity for place in problem.place_ids]
        self._usual = np.array([np.inf if tons is None else tons for tons in (*usual, None)])
        self._levels = np.unique(np.concatenate([problem.capacity.ravel(), self._usual])).tolist()
        self._next_open: dict[int, Ints] = {}
        self._narrowest: dict[tuple[str, str], tuple[float, tuple[str, ...]]] = {}
        self.has_road_limits = any(link.capacity is not None for link in problem.scenario.ground)

    def next_open(self, place: Ints | int, day: Ints | int, too_little: float) -> Ints:
        """From a day on. Beyond the horizon a place has its usual capacity."""
        days, level = self.problem.days, bisect_right(self._levels, too_little)
        if level not in self._next_open:
            within = np.where(self.problem.capacity > too_little, np.arange(days), NEVER)
            table = np.column_stack([within, np.where(self._usual > too_little, days, NEVER)])
            self._next_open[level] = np.minimum.accumulate(table[:, ::-1], axis=1)[:, ::-1]
        opens: Ints = np.maximum(self._next_open[level][place, np.minimum(day, days)], day)
        return np.minimum(opens, NEVER)

    def narrowest(self, start: str, end: str) -> tuple[float, tuple[str, ...]]:
        """The least daily limit on the way over land, and the link that has it."""
        if (start, end) not in self._narrowest:
            network = self.problem.scenario.network
            limits = ((network.link_capacity(*link), link) for link in network.ground_links(start, end))
            known = [(tons, link) for tons, link in limits if tons is not None]
            self._narrowest[start, end] = min(known, default=(np.inf, ()))
        return self._narrowest[start, end]


class Ways:
    def __init__(
        self,
        openings: Openings,
        row: int,
        first: Iterable[int] | None = None,
        last: Iterable[int] | None = None,
    ) -> None:
        """`first` and `last` limit the classes for a journey's first and last leg, which may be the same leg."""
        self.openings, self.problem, self.row = openings, (problem := openings.problem), row
        self.record = record = problem.cargo[row]
        self.cargo = cargo = problem.scenario.requirement_by_id[problem.requirement_ids[row]]
        self.too_little = max(0.0, float(record["item"]) - TOLERANCE)
        carriers = np.flatnonzero(problem.carries[row])
        self._first, self._last = (
            carriers if only is None else carriers[np.isin(carriers, list(only))] for only in (first, last)
        )
        self.depart = int(self._open(record["origin"], record["ready"]))
        self.to_poe = self._by_road(problem.to_poe[row], cargo.origin, leaving=True)
        self.from_pod = self._by_road(problem.from_pod[row], cargo.destination, leaving=False)
        self.land_days = int(record["land_days"])
        if (
            self.land_days < NEVER
            and openings.narrowest(cargo.origin, cargo.destination)[0] <= self.too_little
        ):
            self.land_days = NEVER
        self._at_poe = np.maximum(self.depart + self.to_poe, record["first_load"])

    @cached_property
    def by_land(self) -> int:
        """Its arrival with no asset."""
        return int(self._open(self.record["destination"], self.depart + self.land_days))

    @cached_property
    def direct(self) -> LegOptions:
        classes = np.array(sorted({*self._first.tolist()} & {*self._last.tolist()}), np.int64)
        return self._options(classes, self._at_poe, self.from_pod, self.record["first_unload"])

    @cached_property
    def inbound(self) -> LegOptions:
        """To a hub."""
        after = self.problem.unhindered.days_from_hub[self.record["flow"]]
        return self._options(self._first, self._at_poe, after, 0)

    @cached_property
    def connection(self) -> Ints:
        """[end of `inbound`, port]: the days from unloading to the next loading, or NEVER."""
        problem, hubs = self.problem, self.inbound.ends.tolist()
        days = [self._by_road(problem.connection[hub], problem.place_ids[hub], leaving=True) for hub in hubs]
        return np.where(
            problem.handles[self.row], np.array(days, np.int64).reshape(len(hubs), problem.ports), NEVER
        )

    @cached_property
    def onward(self) -> LegOptions:
        """From a hub."""
        at_port = (self.inbound.first_unload[:, None] + self.connection).min(axis=0, initial=NEVER)
        return self._options(self._last, at_port, self.from_pod, self.record["first_unload"])

    @cached_property
    def through_hub(self) -> Way | None:
        if not len(self.problem.hubs) or (found := self._quickest_of(self.onward)) is None:
            return None
        [second] = found.legs
        hub = (self.inbound.first_unload + self.connection[:, second.poe]).argmin()
        return found._replace(legs=(self.inbound.quickest_to(int(hub)), second))

    @cached_property
    def quickest(self) -> Way | None:
        """At a tie, the one with fewest legs."""
        ways = Way(self.depart, (), self.by_land), self._quickest_of(self.direct), self.through_hub
        return min(
            (way for way in ways if way and way.arrive < NEVER), key=lambda way: way.arrive, default=None
        )

    def legs_in_time(self, deadline: int) -> tuple[list[LegOptions], list[LegOptions]]:
        """The options for a journey's first leg, and those for its last."""
        if self.through_hub and self.through_hub.arrive <= deadline:
            return [self.direct, self.inbound], [self.direct, self.onward]
        return [self.direct], [self.direct]

    def _open(self, place: Ints | int, day: Ints | int) -> Ints:
        return self.openings.next_open(place, day, self.too_little)

    def _by_road(self, days: Ints, place: str, leaving: bool) -> Ints:
        """[port]: these ground days, but NEVER where a road on the way can pass none of it."""
        if self.openings.has_road_limits:
            days = days.copy()
            for port in np.flatnonzero(days < NEVER).tolist():
                other = self.problem.place_ids[port]
                if (
                    self.openings.narrowest(*((place, other) if leaving else (other, place)))[0]
                    <= self.too_little
                ):
                    days[port] = NEVER
        return days

    def _options(self, classes: Ints, at_port: Ints, after: Ints, not_before: int) -> LegOptions:
        unhindered, workable = self.problem.unhindered, self.openings.workable[classes]
        starts, ends = np.flatnonzero(at_port < NEVER), np.flatnonzero(after < NEVER)
        there = np.where(workable[:, starts], unhindered.first_call_hours[classes][:, starts], np.inf)
        load = self._open(starts, np.maximum(at_port[starts], whole_days_in(there)))
        hours = unhindered.leg_hours[classes[:, None, None], starts[:, None], ends]
        hours = np.where(workable[:, None, ends], hours, np.inf)
        reached = whole_days_in(np.maximum(24.0 * load, there)[:, :, None] + hours)
        unload = self._open(ends, np.maximum(reached, not_before))
        load = np.broadcast_to(load[:, :, None], unload.shape)
        return LegOptions(classes, starts, ends, load, reached, unload, whole_days_in(hours), after[ends])

    def _quickest_of(self, options: LegOptions) -> Way | None:
        arrivals = self._open(self.record["destination"], options.first_unload + options.after)
        if arrivals.min(initial=NEVER) >= NEVER:
            return None
        end = int(arrivals.argmin())
        return Way(self.depart, (options.quickest_to(end),), int(arrivals[end]))
