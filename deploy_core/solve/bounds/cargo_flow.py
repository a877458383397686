"""One commodity from its first pool to its last: to the ports, aboard, through any hub, and on to its destination.

A class that is followed *call by call* keeps its cargo aboard through calls, within each kind of room, and handles
it only where its units are. Any other class is dissolved into tons of hold, and each goes straight from its
cargo's POE to its POD, by the quickest chain of lanes. That is no slower than riding through calls. But it parts
the hold from the deck, the seats and the cranes, so those limits must be left out.

Loaded cargo may wait without taking room, so it never comes back to a zone. A *linked* model is stricter: waiting
takes room too, and a tenth of a unit carries at most a tenth of a commodity that would fit in one.
"""

from typing import NamedTuple

import numpy as np

from deploy_core.scenario.network import Link
from deploy_core.solve.bounds.class_limits import daily_limits, spaces, whole_multiple
from deploy_core.solve.bounds.commodities import Commodity, LegStage
from deploy_core.solve.bounds.fleet_flow import FleetArc, FleetFlow, trip_days
from deploy_core.solve.bounds.ground_flow import Pools, road_terms
from deploy_core.solve.bounds.matrix import FlowRow, RowKey, Term, Variable
from deploy_core.solve.bounds.roads import roads_of
from deploy_core.solve.bounds.zones import Zones
from deploy_core.solve.model.arrays import NEVER, Flags, Ints

Rooms = list[tuple[RowKey, float, float]]  # each kind of row aboard, what a unit offers, and what a ton takes


def carriers(stage: LegStage, by_call: Flags) -> list[list[int]]:
    """The classes that share one stock of loaded cargo: each that goes call by call, and the others together."""
    groups = [[each] for each in np.flatnonzero(stage.classes & by_call).tolist()]
    return [group for group in (*groups, np.flatnonzero(stage.classes & ~by_call).tolist()) if group]


def ends_of(stage: LegStage, zones: Zones, asset_class: int) -> tuple[list[int], list[int]]:
    """The zones where this class may load the stage's cargo, and where it may unload it."""
    usable = zones.callable[asset_class]
    return (
        np.flatnonzero(usable & (stage.before < NEVER)).tolist(),
        np.flatnonzero(usable & (stage.after < NEVER)).tolist(),
    )


def lanes(stage: LegStage, zones: Zones, asset_class: int, by_call: bool) -> Flags:
    """[zone, zone]: where this class may carry the stage's cargo."""
    poes, pods = ends_of(stage, zones, asset_class)
    used: Flags = (zones.travel[asset_class] < NEVER) & ~np.eye(len(zones.members), dtype=bool)
    if not by_call:
        return used & (stage.before < NEVER)[:, None] & (stage.after < NEVER)
    used[pods if len(pods) == 1 else [], :] = used[:, poes if len(poes) == 1 else []] = False
    return used


def windows(
    stage: LegStage, zones: Zones, classes: list[int], days: range, by_call: bool
) -> tuple[Ints, Ints]:
    """[zone]: the first and last day on which loaded cargo can be there, and still arrive within these days."""
    travel, calls = zones.quickest(classes), zones.first_calls[classes].min(axis=0)
    first = (np.maximum(days.start + stage.before, calls)[:, None] + travel).min(axis=0)
    last = days.stop - 1 - (travel + stage.after).min(axis=1)
    return np.where(by_call | (stage.before < NEVER) | (stage.after < NEVER), first, NEVER), last


class _Store(NamedTuple):
    """Where cargo is before it is loaded, or after it is unloaded."""

    node: RowKey
    offset: int  # its day there, less the day of handling


class CargoFlow:
    def __init__(
        self, fleet: FleetFlow, number: int, commodity: Commodity, pools: Pools, by_call: Flags, linked: bool
    ) -> None:
        self.fleet, self.matrix, self.problem, self.zones = fleet, fleet.matrix, fleet.problem, fleet.zones
        self.commodity, self.pools, self.by_call, self.linked = commodity, pools, by_call, linked
        self.number, self.node = number, (FlowRow.CARGO_BALANCE, number)
        self.stock = Variable(commodity.tons)
        self.stores: dict[tuple[str, int], _Store] = {}

    def add(self) -> None:
        for leg, stage in enumerate(self.commodity.stages):
            for classes in carriers(stage, self.by_call):
                aboard, by_call = (*self.node, "aboard", leg, classes[0]), self.by_call[classes[0]]
                first, last = windows(stage, self.zones, classes, self.pools.days, by_call)
                days = list(map(range, first, last + 1))
                for zone in np.flatnonzero(first <= last).tolist():
                    self._wait(stage, aboard, classes[0], zone, days[zone])
                    self._load_and_unload(stage, aboard, classes, zone, days[zone])
                for each in classes:
                    rooms = self._rooms(each)
                    for start, end in np.argwhere(lanes(stage, self.zones, each, by_call)).tolist():
                        if days[start] and days[end]:
                            self._ride(aboard, each, rooms, start, end, days[start], days[end])
        self._transfers()

    def _wait(self, stage: LegStage, aboard: RowKey, asset_class: int, zone: int, days: range) -> None:
        # No lane leaves the only POD or enters the only POE, so waiting there stands for going away and back.
        if (
            self.linked
            and self.by_call[asset_class]
            and [zone] not in ends_of(stage, self.zones, asset_class)
        ):
            self._ride(aboard, asset_class, self._rooms(asset_class), zone, zone, days, days)
        else:
            self.matrix.carry_over((*aboard, zone), days, self.stock)

    def _ride(
        self,
        aboard: RowKey,
        asset_class: int,
        rooms: Rooms,
        start: int,
        end: int,
        leaves: range,
        lands: range,
    ) -> None:
        first = max(leaves.start, self.fleet.first_calls[asset_class][start])
        for days in trip_days(self.zones, asset_class, start, end):
            for day in range(first, min(leaves.stop, lands.stop - days)):
                trip = FleetArc(asset_class, start, end, day, days)
                terms: list[Term] = [((*aboard, start, day), 1.0), ((*aboard, end, day + days), -1.0)]
                offers = self.fleet.offers[trip]
                for kind, room, size in rooms:
                    offers[row := (*kind, trip)] = room
                    terms.append((row, size))
                self.matrix.add(self.stock, terms)

    def _rooms(self, asset_class: int) -> Rooms:
        commodity, kinds = self.commodity, spaces(self.problem)[asset_class]
        carried = commodity.members[self.problem.carries[commodity.members, asset_class]]
        rooms: Rooms = [
            ((FlowRow.SPACE, kind), room, size)
            for kind, (room, sizes) in enumerate(kinds if self.by_call[asset_class] else kinds[:1])
            if (size := float(sizes[carried].min()))
        ]
        if self.linked and self.by_call[asset_class]:
            fits = min(room / size for _, room, size in rooms)
            most = min(float(self.problem.cargo["tons"][carried].sum()), whole_multiple(fits, commodity.item))
            rooms += [((FlowRow.LINKING, self.number), most, 1.0)] if most < 0.99 * fits else []
        return rooms

    def _load_and_unload(
        self, stage: LegStage, aboard: RowKey, classes: list[int], zone: int, days: range
    ) -> None:
        commodity, pools, cargo = self.commodity, self.pools, self.problem.cargo[self.commodity.members]
        here = self.problem.callable[classes].any(axis=0) & self.zones.members[zone]

        def handle(store: str, ports: Flags, first: int, stop: int, sign: float) -> None:
            when = range(max(days.start, first), min(days.stop, stop))
            if not when or not (here & ports).any():
                return
            if (store, zone) not in self.stores:
                self.stores[store, zone] = self._store(store, zone)
            node, offset = self.stores[store, zone]
            room = daily_limits(self.problem)[: self.problem.ports][here & ports].sum(axis=0).tolist()
            to_go = int(commodity.from_pod[zone]) + pools.lag if store == "pod" else None
            for day in when:
                most = min(commodity.tons, whole_multiple(room[day], commodity.item))
                arrives = -1 if to_go is None else day + to_go
                use = most and self.fleet.handling(classes, zone, day, self.by_call[classes[0]])
                if use and arrives < self.problem.days:
                    terms = [((*node, day + offset), sign), ((*aboard, zone, day), -sign), *use[0]]
                    self.matrix.add(Variable(most, arrives=arrives, cost=use[1]), terms)

        loads = pools.days.start + int(stage.before[zone])
        if stage is commodity.stages[0]:
            handle("poe", stage.loads, max(loads, cargo["first_load"].min()), NEVER, 1.0)
        else:
            handle("onward", stage.loads, loads, NEVER, 1.0)
        handle("hub", stage.hubs, 0, pools.days.stop - int(commodity.connection[zone].min()), -1.0)
        handle(
            "pod",
            commodity.pods,
            cargo["first_unload"].min(),
            pools.days.stop - commodity.from_pod[zone],
            -1.0,
        )

    def _store(self, store: str, zone: int) -> _Store:
        """At a journey's ends it is the pool itself, unless limited roads lie between."""
        commodity, pools, node = self.commodity, self.pools, (*self.node, store, zone)
        if store in ("hub", "onward"):
            self.matrix.carry_over(node, pools.days, self.stock)
            return _Store(node, self._transfer_days(zone) if store == "hub" else 0)
        leaving, roads = store == "poe", roads_of(self.problem)
        days = int(commodity.stages[0].before[zone] if leaving else commodity.from_pod[zone])
        links = roads.shared_by(roads.ends(commodity.members, self._ports(zone), leaving))
        # A road counts on true days, which the first pool keeps only if no member starts later.
        if not links or (leaving and commodity.lead.any()):
            return _Store(pools.start, -days) if leaving else _Store(pools.end, days)
        self.matrix.carry_over(node, pools.days, self.stock)
        if leaving:
            self._drive(pools.start, node, days, links)
        else:
            self._drive(node, pools.end, days, links, lag=pools.lag)
        return _Store(node, 0)

    def _transfers(self) -> None:
        if len(self.commodity.stages) < 2:
            return
        first, second = self.commodity.stages
        ids, connection = self.problem.place_ids, self.problem.connection
        hubs, onward = ([zone for name, zone in self.stores if name == store] for store in ("hub", "onward"))
        for start in hubs:
            for end in onward:
                if (days := int(self.commodity.connection[start, end])) < NEVER:
                    links = roads_of(self.problem).shared_by(
                        (ids[hub], ids[port])
                        for hub in self._ports(start)
                        for port in self._ports(end)
                        if first.hubs[hub] and second.loads[port] and connection[hub, port] < NEVER
                    )
                    drive = days - self._transfer_days(start)
                    # A road counts on its true day, so no hub in the zone may hide waiting in the drive.
                    exact = len(self._ports(start)) == 1
                    tail, head = (*self.node, "hub", start), (*self.node, "onward", end)
                    self._drive(tail, head, drive, links if exact else {})

    def _drive(
        self, tail: RowKey, head: RowKey, days: int, links: dict[Link, float], lag: int | None = None
    ) -> None:
        """`lag` is given if the head is the last pool."""
        for day in range(self.pools.days.start, self.pools.days.stop - days):
            terms = [((*tail, day), 1.0), ((*head, day + days), -1.0), *road_terms(self.matrix, links, day)]
            self.matrix.add(
                self.stock if lag is None else self.stock._replace(arrives=day + days + lag), terms
            )

    def _ports(self, zone: int) -> Ints:
        return np.flatnonzero(self.zones.members[zone])

    def _transfer_days(self, zone: int) -> int:
        hubs = self.zones.members[zone] & self.commodity.stages[0].hubs
        return int(self.problem.connection.diagonal()[hubs].min())
