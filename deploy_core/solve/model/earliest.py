"""How soon each requirement could move if it had all the lift and ports to itself. No plan is sooner."""

from collections.abc import Callable
from functools import cached_property

import numpy as np

from deploy_core.solve.model.arrays import NEVER, Floats, Ints, Records
from deploy_core.solve.model.eligibility import Eligibility
from deploy_core.solve.model.timing import LeastHours, shortest_chains, whole_days_in


class Earliest:
    def __init__(self, cargo: Records, units: Records, eligibility: Eligibility, hours: LeastHours) -> None:
        self._cargo, self._units, self._eligibility, self._hours = cargo, units, eligibility, hours
        self._classes = range(len(eligibility.classes))
        self._hubs = eligibility.hubs.tolist()

    @cached_property
    def leg_hours(self) -> Floats:
        """[class, port, port]: from loading at one port to unloading at another. inf for a port and itself."""
        hours = shortest_chains(self._hours.gap)
        ports = np.arange(hours.shape[1])
        hours[:, ports, ports] = np.inf
        hours[~self._eligibility.callable] = np.inf
        return hours

    @cached_property
    def first_call_hours(self) -> Floats:
        """[class, port]: when any unit of the class could first work there."""
        first = np.full(self._eligibility.callable.shape, np.inf)
        for asset_class, start, ready in set(self._units[["asset_class", "start", "ready"]].tolist()):
            first[asset_class] = np.minimum(
                first[asset_class], 24 * ready + self._hours.approach[asset_class, start]
            )
        by_way_of = (first[:, :, None] + self.leg_hours).min(axis=1, initial=np.inf)
        hours: Floats = np.minimum(first, by_way_of)
        return hours

    def _days_from_loading(self, asset_class: int, after_unloading: Ints) -> Ints:
        """[flow, port]: the fewest days from loading there on this class, given those from each port of unloading."""
        eligibility, sailing = self._eligibility, whole_days_in(self.leg_hours[asset_class])
        flows = np.flatnonzero(eligibility.carries[:, asset_class])
        days, ends = np.full(after_unloading.shape, NEVER), after_unloading[flows]
        for poe in np.flatnonzero(eligibility.callable[asset_class]):
            days[flows, poe] = (ends + sailing[poe]).min(axis=1, initial=NEVER)
        return np.where(eligibility.handles, days, NEVER)

    def last_leg_days(self, asset_class: int) -> Ints:
        """[flow, port]: from loading there on this class to the destination, with no change of asset."""
        return self._days_from_loading(asset_class, self._eligibility.from_pod)

    def inbound_leg_days(self, asset_class: int) -> Ints:
        """[flow, port]: from loading there on this class to the destination, by way of a hub."""
        return self._days_from_loading(asset_class, self.days_from_hub)

    def first_leg_days(self, asset_class: int) -> Ints:
        """[flow, port]: from beginning a journey there on this class to the destination."""
        days = self._days_from_loading(
            asset_class, np.minimum(self._eligibility.from_pod, self.days_from_hub)
        )
        return np.where(self._eligibility.to_poe < NEVER, days, NEVER)

    @cached_property
    def least_last_leg_days(self) -> Ints:
        """[flow, port]: as `last_leg_days`, on the quickest class."""
        return self._least(self.last_leg_days)

    @cached_property
    def least_inbound_leg_days(self) -> Ints:
        """[flow, port]: as `inbound_leg_days`, on the quickest class."""
        return self._least(self.inbound_leg_days)

    def _least(self, days_on: Callable[[int], Ints]) -> Ints:
        days = np.full(self._eligibility.from_pod.shape, NEVER)
        for asset_class in self._classes:
            np.minimum(days, days_on(asset_class), out=days)
        return days

    @cached_property
    def days_from_hub(self) -> Ints:
        """[flow, port]: from unloading there for another asset to the destination, or NEVER."""
        days = np.full(self._eligibility.from_pod.shape, NEVER)
        for hub in self._hubs:
            onward = self.least_last_leg_days + self._eligibility.connection[hub]
            days[:, hub] = onward.min(axis=1, initial=NEVER)
        return np.where(self._eligibility.handles, days, NEVER)

    def _unloading_days(self, asset_class: int, at_port: Ints) -> Ints:
        """[requirement, port]: the first unloading there from this class, given the first day at each POE."""
        eligibility, flow = self._eligibility, self._cargo["flow"]
        carried, days = eligibility.carries[flow, asset_class], np.full(at_port.shape, NEVER)
        pods = np.flatnonzero(eligibility.callable[asset_class])
        for poe in pods.tolist():
            if len(rows := np.flatnonzero(carried & (at_port[:, poe] < NEVER))):
                loaded = np.maximum(24.0 * at_port[rows, poe], self.first_call_hours[asset_class, poe])
                unloaded = whole_days_in(loaded[:, None] + self.leg_hours[asset_class, poe, pods])
                cells = np.ix_(rows, pods)
                days[cells] = np.minimum(days[cells], unloaded)
        return days

    def _arrival(self, unloading_days: Ints) -> Ints:
        unloaded = np.maximum(unloading_days, self._cargo["first_unload"][:, None])
        days: Ints = (unloaded + self._eligibility.from_pod[self._cargo["flow"]]).min(axis=1, initial=NEVER)
        return days

    @cached_property
    def at_poe(self) -> Ints:
        """[requirement, port]: the first day on which its journey may begin there; NEVER or more if it may not."""
        reached = self._cargo["ready"][:, None] + self._eligibility.to_poe[self._cargo["flow"]]
        days: Ints = np.maximum(reached, self._cargo["first_load"][:, None])
        return days

    @cached_property
    def arrivals(self) -> Ints:
        """[requirement, class]: the earliest arrival of a journey that begins on that class, or NEVER."""
        eligibility, arrivals = self._eligibility, np.empty((len(self._cargo), len(self._classes)), np.int64)
        for asset_class in self._classes:
            unloaded = self._unloading_days(asset_class, self.at_poe)
            arrivals[:, asset_class] = self._arrival(unloaded)
            if self._hubs and (unloaded[:, self._hubs] < NEVER).any():
                handles, at_port = eligibility.handles[self._cargo["flow"]], np.full(unloaded.shape, NEVER)
                for hub in self._hubs:
                    landed = np.where(handles[:, hub], unloaded[:, hub], NEVER)
                    np.minimum(at_port, landed[:, None] + eligibility.connection[hub], out=at_port)
                at_port[~handles] = NEVER
                for second in self._classes:
                    changed = self._arrival(self._unloading_days(second, at_port))
                    np.minimum(arrivals[:, asset_class], changed, out=arrivals[:, asset_class])
        return arrivals
