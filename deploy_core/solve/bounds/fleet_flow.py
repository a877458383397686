"""Ships and aircraft flowing between zones, and cargo riding on them.

Cargo takes up room only under way. Once loaded it may wait anywhere, so it never comes back to a zone.

A *worked* lift is followed call by call. Its cargo may stay aboard through calls, within hold and deck, and
is handled only where its units are. Any other lift is dissolved into tons of hold, and each goes straight
from its cargo's POE to its POD, by the quickest chain of lanes. That is no slower than riding through calls.
But it parts the hold from the deck and the cranes, so those limits must be left out.
"""

from collections.abc import Iterator

import numpy as np

from deploy_core.solve.bounds.commodities import Commodity
from deploy_core.solve.bounds.earliest_arrival import daily_limits, lift_limits
from deploy_core.solve.bounds.ground_flow import Pools
from deploy_core.solve.bounds.matrix import Family, Matrix, Row, Term, Variable
from deploy_core.solve.bounds.zones import Zones
from deploy_core.solve.model.arrays import NEVER, Flags, Floats
from deploy_core.solve.model.problem import Problem


def crews(commodity: Commodity, worked: Flags) -> list[list[int]]:
    """The lifts that share one stock of loaded cargo: each worked lift alone, and the others together."""
    groups = [[lift] for lift in np.flatnonzero(commodity.lifts & worked).tolist()]
    return [crew for crew in (*groups, np.flatnonzero(commodity.lifts & ~worked).tolist()) if crew]


def legs(commodity: Commodity, zones: Zones, lift: int, worked: bool) -> Iterator[tuple[int, int]]:
    usable = zones.callable[lift]
    poes = np.flatnonzero(usable & (commodity.to_poe < NEVER)).tolist()
    pods = np.flatnonzero(usable & (commodity.from_pod < NEVER)).tolist()
    for start, end in np.argwhere(zones.travel[lift] < NEVER).tolist():
        if start != end and ([start] != pods and [end] != poes if worked else start in poes and end in pods):
            yield start, end


class FleetFlow:
    def __init__(
        self, matrix: Matrix, problem: Problem, zones: Zones, last_day: int, worked: Flags, whole: bool
    ) -> None:
        self.matrix, self.problem, self.zones = matrix, problem, zones
        self.last_day, self.worked, self.whole = last_day, worked, whole
        self.lifts = lift_limits(problem)
        self.limits = daily_limits(problem)[: problem.ports]
        self.first_calls = [
            zones.nearest(problem.first_calls(lift)).tolist() for lift in range(len(self.lifts))
        ]
        self.rates: list[list[list[float]]] = []  # [lift, zone, day]: the most that one unit handles
        for lift, limits in enumerate(self.lifts):
            cargo = problem.carries[:, lift]
            ends = (
                zones.nearest(days[cargo].min(axis=0, initial=NEVER))
                for days in (problem.to_poe, problem.from_pod)
            )
            ways = sum(
                (days < NEVER).astype(int) for days in ends
            )  # whether it loads, and whether it unloads
            busiest = np.array(
                [
                    self.limits[ports & problem.callable[lift]].max(axis=0, initial=0.0)
                    for ports in zones.members
                ]
            )
            most = np.minimum(limits["rate"], limits["capacity"] * np.reshape(ways, (-1, 1)))
            self.rates.append(np.minimum(most, busiest).tolist())
        self.capacity: Floats = zones.members @ self.limits
        self.berths = zones.members @ np.where(self.limits > 0, problem.berths, 0)
        self.callers = np.bincount(problem.units["asset_class"], minlength=len(self.lifts)) @ zones.callable

    def carry(self, number: int, commodity: Commodity, pools: Pools) -> None:
        for crew in crews(commodity, self.worked):
            aboard = Family.CARGO_BALANCE, number, "aboard", crew[0]
            windows = self._windows(commodity, pools, crew)
            ports = self.problem.callable[crew].any(axis=0)
            for zone, days in windows.items():
                self.matrix.carry_over((*aboard, zone), days, Variable(commodity.tons))
                here = ports & self.zones.members[zone]
                before, after = int(commodity.to_poe[zone]), int(commodity.from_pod[zone])
                room = np.minimum(commodity.tons, self.limits[here & commodity.poes].sum(axis=0)).tolist()
                for day in range(max(days.start, pools.days.start + before), days.stop):
                    ends = [((*pools.start, day - before), 1.0), ((*aboard, zone, day), -1.0)]
                    self._handle(crew, zone, day, ends, room[day], -1)
                room = np.minimum(commodity.tons, self.limits[here & commodity.pods].sum(axis=0)).tolist()
                for day in range(days.start, min(days.stop, pools.days.stop - after)):
                    ends = [((*aboard, zone, day), 1.0), ((*pools.end, day + after), -1.0)]
                    self._handle(crew, zone, day, ends, room[day], day + after + pools.lag)
            for lift in crew:
                self._ride(commodity, aboard, lift, windows)

    def sail(self) -> None:
        """Add the units. The cargo comes first, since only rows that it uses are made."""
        units, last = self.problem.units, self.last_day
        for lift, limits in enumerate(self.lifts):
            own = units[units["asset_class"] == lift]
            node, firsts = (Family.LIFT_BALANCE, lift), self.first_calls[lift]
            zones = [zone for zone, day in enumerate(firsts) if day <= last]
            starts, counts = np.unique(
                own[["start", "ready", "activation_cost", "daily_cost"]], return_counts=True
            )
            for (port, ready, activation, daily), count in zip(starts.tolist(), counts.tolist(), strict=True):
                fleet = Family.FLEET, lift, port, ready, activation, daily
                self.matrix.sides[fleet] = count
                for zone, days in enumerate(self.zones.nearest(self.problem.quickest[lift, port]).tolist()):
                    if ready + days <= last:
                        column = Variable(count, self.whole, assets=1.0, cost=activation + daily * days)
                        self.matrix.add(column, [(fleet, 1.0), ((*node, zone, ready + days), -1.0)])
            hold, deck, daily = float(limits["capacity"]), float(limits["area"]), float(limits["daily_cost"])
            for start in zones:
                for end in zones:
                    days = 1 if start == end else int(self.zones.travel[lift, start, end])
                    column = Variable(len(own), self.whole, cost=daily * days * (start != end))
                    for day in range(firsts[start], last + 1 - days * (start != end)):
                        terms = [
                            ((*node, start, day), 1.0),
                            *self._supplied(lift, start, end, day, hold, deck),
                        ]
                        if day + days <= last:
                            terms.append(((*node, end, day + days), -1.0))
                        self.matrix.add(column, terms)
                if self.whole:
                    self._work(lift, start, Variable(len(own), whole=True, cost=daily))

    def _windows(self, commodity: Commodity, pools: Pools, crew: list[int]) -> dict[int, range]:
        """The days on which loaded cargo can be in each zone, and still arrive within the pools' days."""
        travel = self.zones.quickest(crew)
        calls = np.min([self.first_calls[lift] for lift in crew], axis=0)
        loads = np.maximum(pools.days.start + commodity.to_poe, calls)
        first = (loads[:, None] + travel).min(axis=0)
        last = pools.days.stop - 1 - (travel + commodity.from_pod).min(axis=1)
        used = self.worked[crew[0]] | (commodity.to_poe < NEVER) | (commodity.from_pod < NEVER)
        return {
            zone: range(first[zone], last[zone] + 1)
            for zone in np.flatnonzero(used & (first <= last)).tolist()
        }

    def _handle(
        self, crew: list[int], zone: int, day: int, terms: list[Term], most: float, arrives: int
    ) -> None:
        able = [(rate, lift) for lift in crew if (rate := self.rates[lift][zone][day])]
        if not most or not able or arrives >= self.problem.days:
            return
        rate, port = max(able)[0], (Family.PORT_CAPACITY, zone, day)
        self.matrix.sides[port] = self.capacity[zone, day]
        terms.append((port, 1.0))
        if self.worked[crew[0]]:
            terms.append(((Family.HANDLING, crew[0], zone, day), 1.0))
        cost = 0.0
        if not self.whole:  # a ton then takes its share of a unit's day, and of a berth
            terms += self._berth(zone, day, 1 / rate)
            cost = min(self.lifts["daily_cost"][lift] / rate for rate, lift in able)
        self.matrix.add(Variable(most, arrives=arrives, cost=cost), terms)

    def _berth(self, zone: int, day: int, share: float) -> list[Term]:
        if self.berths[zone, day] >= self.callers[zone]:
            return []
        self.matrix.sides[Family.BERTHS, zone, day] = self.berths[zone, day]
        return [((Family.BERTHS, zone, day), share)]

    def _ride(self, commodity: Commodity, aboard: Row, lift: int, windows: dict[int, range]) -> None:
        column = Variable(commodity.tons)
        area = commodity.area_per_ton if self.worked[lift] and bulky(self.problem, lift) else 0.0
        for start, end in legs(commodity, self.zones, lift, self.worked[lift]):
            if start in windows and end in windows:
                days = int(self.zones.travel[lift, start, end])
                first = max(windows[start].start, self.first_calls[lift][start])
                for day in range(first, min(windows[start].stop, windows[end].stop - days)):
                    terms = [((*aboard, start, day), 1.0), ((*aboard, end, day + days), -1.0)]
                    terms.append(((Family.HOLD, lift, start, end, day), 1.0))
                    if area:
                        terms.append(((Family.DECK, lift, start, end, day), area))
                    self.matrix.add(column, terms)

    def _supplied(self, lift: int, start: int, end: int, day: int, hold: float, deck: float) -> list[Term]:
        """What a unit that is in `start` on this day, and goes on to `end`, offers to cargo."""
        handling = Family.HANDLING, lift, start, day
        terms: list[Term] = [
            ((Family.HOLD, lift, start, end, day), -hold),
            ((Family.DECK, lift, start, end, day), -deck),
        ]
        terms = [term for term in terms if term[0] in self.matrix.rows]
        if handling in self.matrix.rows:
            present = Family.PRESENCE, lift, start, day
            terms.append((present, -1.0) if self.whole else (handling, -self.rates[lift][start][day]))
        return terms

    def _work(self, lift: int, zone: int, column: Variable) -> None:
        for day in range(self.last_day + 1):
            if (handling := (Family.HANDLING, lift, zone, day)) in self.matrix.rows:
                terms: list[Term] = [
                    (handling, -self.rates[lift][zone][day]),
                    ((Family.PRESENCE, lift, zone, day), 1.0),
                ]
                self.matrix.add(column, terms + self._berth(zone, day, 1.0))


def bulky(problem: Problem, lift: int) -> bool:
    """Whether some cargo fills this lift's deck before its hold."""
    unit = problem.units[problem.units["asset_class"] == lift][0]
    most = problem.cargo["area_per_ton"][problem.carries[:, lift]].max(initial=0.0)
    return bool(most * unit["capacity"] > unit["area"])
