"""The rules as one time-indexed integer program, with no heuristics. It shares nothing with the relaxation.

Only small scenarios finish. It is the reference in tests, and the "plain MIP" baseline in benchmarks.
"""

import math
import time
from collections import defaultdict
from collections.abc import Hashable, Iterable
from dataclasses import dataclass, field

import highspy
import numpy as np

from deploy_core.plan import Objective, Plan, Shipment, check_plan
from deploy_core.scenario import Asset, Requirement, Scenario
from deploy_core.scenario.compatibility import days_by_land, days_from_pod, days_to_poe, may_call, may_carry
from deploy_core.solve.mip.backends import new_highs

LEAST_CALL = 1e-3  # tons: a call counts, as a short cut too, only if cargo is worked there
DUST = 1e-7
SLACK = 1e-5  # tons by which the second stage may miss more than the first

Terms = list[tuple[int, float]]
Unit = tuple[str, int]


class OutOfTime(Exception):
    """Before the model was built."""


@dataclass
class Flows:
    """One requirement's columns. Tons pass from one stage to the next in the order they came."""

    depart: dict[tuple[Hashable, int], int] = field(default_factory=dict)  # by (port or None, day)
    arrive: dict[tuple[Hashable, int], int] = field(default_factory=dict)
    load: dict[tuple[Unit, str, int], int] = field(default_factory=dict)  # by (unit, POE, day)
    unload: dict[tuple[Unit, str, str, int], int] = field(default_factory=dict)  # by (unit, POE, POD, day)


class ExactModel:
    def __init__(self, scenario: Scenario, objective: Objective, deadline: float) -> None:
        self.scenario, self.objective, self.deadline = scenario, objective, deadline
        self.most: list[float] = []
        self.whole: list[bool] = []
        self.costs: list[float] = []
        self.rows: list[tuple[float, Terms, float]] = []
        self.delivered: list[int] = []
        self.flows = {cargo.id: Flows() for cargo in scenario.requirements}
        self.through: dict[tuple[str, int], Terms] = defaultdict(list)
        self.berths: dict[tuple[str, int], Terms] = defaultdict(list)
        for asset in scenario.assets:
            for number in range(1, asset.count + 1):
                self._unit(asset, (asset.id, number))
        for cargo in scenario.requirements:
            self._ground(cargo)
        for (place, day), terms in self.through.items():
            self._limit(terms, scenario.capacity(place, day))
        for (port, _), terms in self.berths.items():
            self._limit(terms, scenario.port_by_id[port].berths)
        if objective is Objective.CLOSURE:
            self._closure()

    def _column(self, most: float, cost: float = 0.0, whole: bool = False) -> int:
        if len(self.most) % 1000 == 999 and time.monotonic() > self.deadline:
            raise OutOfTime
        self.most.append(most)
        self.costs.append(cost)
        self.whole.append(whole)
        return len(self.most) - 1

    def _limit(self, terms: Terms, most: float | None) -> None:
        if most is not None:
            self.rows.append((-math.inf, terms, most))

    def _stock(self, changes: dict[int, Terms], most: float, emptied: bool = True) -> None:
        """A store that starts empty, and stays between 0 and `most` after each day's changes."""
        before: Terms = []
        for day in sorted(changes):
            level = self._column(0.0 if emptied and day == max(changes) else most)
            self.rows.append((0.0, [*before, *changes[day], (level, -1.0)], 0.0))
            before = [(level, 1.0)]

    def _last_day(self, cargo: Requirement) -> int:
        due = cargo.required_day if self.objective.on_time_only else None
        return self.scenario.horizon if due is None else min(due, self.scenario.horizon)

    def _unit(self, asset: Asset, unit: Unit) -> None:
        calls = self._itinerary(asset)
        handled: dict[tuple[str, int], Terms] = {call: [] for call in calls}
        hold: dict[int, Terms] = defaultdict(list)
        deck: dict[int, Terms] = defaultdict(list)
        for cargo in self.scenario.requirements:
            for column, call, sign in (
                self._carry(cargo, asset, unit, calls) if may_carry(asset, cargo) else ()
            ):
                handled[call].append((column, 1.0))
                hold[call[1]].append((column, sign))
                deck[call[1]].append((column, sign * cargo.area_per_ton))
        self._stock(hold, asset.capacity)
        if asset.area is not None:
            self._stock(deck, asset.area, emptied=False)
        rate = min(2 * asset.capacity, math.inf if asset.handling_rate is None else asset.handling_rate)
        for call, works in calls.items():
            self._limit([*handled[call], (works, -rate)], 0.0)
            self.rows.append((0.0, [*handled[call], (works, -LEAST_CALL)], math.inf))
            self.through[call] += handled[call]
            self.berths[call].append((works, 1.0))

    def _itinerary(self, asset: Asset) -> dict[tuple[str, int], int]:
        """A unit waits before a call, and leaves only from one. Gives each call's binary, by port and day."""
        scenario = self.scenario
        ports = [port.id for port in scenario.ports if may_call(asset, port)]
        days = range(asset.available_day, scenario.horizon + 1)
        daily = asset.daily_cost if self.objective is Objective.COST else 0.0
        once = {Objective.ASSETS: 1.0, Objective.COST: asset.activation_cost}.get(self.objective, 0.0)
        calls = {(port, day): self._column(1, daily, whole=True) for port in ports for day in days}
        waiting: dict[str, dict[int, Terms]] = {port: defaultdict(list) for port in ports}

        def leave(start: str, day: int, cost: float, stay: int) -> Terms:
            legs = []
            for end in ports:
                travel = scenario.network.travel_days(asset, start, end)
                if travel is not None and (there := day + max(travel, stay)) in days:
                    legs.append((self._column(1, cost + daily * travel, whole=True), 1.0))
                    waiting[end][there].append(legs[-1])
            return legs

        self._limit(leave(asset.location, asset.available_day, once, stay=0), 1.0)
        for (port, day), works in calls.items():
            waiting[port][day].append((works, -1.0))
            self._limit([*leave(port, day, 0.0, stay=1), (works, -1.0)], 0.0)
        for changes in waiting.values():
            self._stock(changes, 1.0)
        return calls

    def _carry(
        self, cargo: Requirement, asset: Asset, unit: Unit, calls: dict[tuple[str, int], int]
    ) -> Iterable[tuple[int, tuple[str, int], float]]:
        scenario, flows = self.scenario, self.flows[cargo.id]
        after = {port.id: days_from_pod(scenario, cargo, port) for port in scenario.ports}
        for poe in scenario.ports:
            before = days_to_poe(scenario, cargo, poe)
            if before is None or not may_call(asset, poe):
                continue
            first = max(cargo.available_day + before, asset.available_day)
            unloads = [
                (pod, day)
                for pod, day in calls
                if pod != poe.id
                and (days := after[pod]) is not None
                and first < day <= self._last_day(cargo) - days
            ]
            aboard: dict[int, Terms] = defaultdict(list)
            for pod, day in unloads:
                flows.unload[unit, poe.id, pod, day] = column = self._column(cargo.quantity)
                aboard[day].append((column, -1.0))
                yield column, (pod, day), -1.0
            for day in range(first, max(aboard, default=first)):
                flows.load[unit, poe.id, day] = column = self._column(cargo.quantity)
                aboard[day + 1].append((column, 1.0))
                yield column, (poe.id, day), 1.0
            self._stock(aboard, cargo.quantity)

    def _ground(self, cargo: Requirement) -> None:
        scenario, flows, last = self.scenario, self.flows[cargo.id], self._last_day(cargo)
        outbound: dict[str | None, dict[int, Terms]] = defaultdict(lambda: defaultdict(list))
        inbound: dict[str | None, dict[int, Terms]] = defaultdict(lambda: defaultdict(list))
        for (_, poe, day), column in flows.load.items():
            outbound[poe][day - (scenario.network.ground_days(cargo.origin, poe) or 0)].append((column, -1.0))
        for (_, _, pod, day), column in flows.unload.items():
            inbound[pod][day + (scenario.network.ground_days(pod, cargo.destination) or 0)].append(
                (column, 1.0)
            )
        if (land := days_by_land(scenario, cargo)) is not None and cargo.available_day + land <= last:
            for day in range(cargo.available_day, last - land + 1):
                inbound[None][day + land].append((self._depart(cargo, None, day), 1.0))
        for via, changes in outbound.items():
            for day in range(cargo.available_day, max(changes) + 1):
                changes[day].append((self._depart(cargo, via, day), 1.0))
            self._stock(changes, cargo.quantity)
        for via, changes in inbound.items():
            for day in range(min(changes), last + 1):
                late = 0 if cargo.required_day is None else max(0, day - cargo.required_day)
                cost = cargo.urgency * late if self.objective is Objective.LATENESS else 0.0
                flows.arrive[via, day] = column = self._column(cargo.quantity, cost)
                changes[day].append((column, -1.0))
                if cargo.destination in scenario.site_by_id:
                    self.through[cargo.destination, day].append((column, 1.0))
            self._stock(changes, cargo.quantity)
        self._limit([(column, 1.0) for column in flows.arrive.values()], cargo.quantity)
        self.delivered += flows.arrive.values()

    def _depart(self, cargo: Requirement, via: str | None, day: int) -> int:
        self.flows[cargo.id].depart[via, day] = column = self._column(cargo.quantity)
        if cargo.origin in self.scenario.site_by_id:
            self.through[cargo.origin, day].append((column, 1.0))
        return column

    def _closure(self) -> None:
        """Each day's binary says that something arrives on it or later."""
        days = [day for flows in self.flows.values() for _, day in flows.arrive]
        span = range(min(days, default=1), max(days, default=0) + 1)
        still_open = {day: self._column(1, 1.0, whole=True) for day in span}
        for day in span[1:]:
            self._limit([(still_open[day], 1.0), (still_open[day - 1], -1.0)], 0.0)
        for flows in self.flows.values():
            for (_, day), column in flows.arrive.items():
                self._limit([(column, 1.0), (still_open[day], -self.most[column])], 0.0)

    def solve(self) -> tuple[list[float] | None, bool]:
        """Deliver the most, then minimise the value. Gives the best solution, and whether it is proven."""
        highs, count = new_highs(), len(self.most)
        every = np.arange(count, dtype=np.int32)
        highs.addVars(count, np.zeros(count), np.array(self.most))
        highs.changeColsIntegrality(count, every, np.array(self.whole, np.uint8))
        for least, terms, most in self.rows:
            highs.addRow(least, most, len(terms), [at for at, _ in terms], [by for _, by in terms])
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", 1e-4)
        highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
        gains = np.zeros(count)
        gains[self.delivered] = -1.0
        stages = [gains, np.array(self.costs)] if any(self.costs) else [gains]
        best, proven = None, True
        for number, costs in enumerate(stages):
            highs.changeColsCost(count, every, costs)
            if best is not None:
                highs.addRow(
                    -gains @ best - SLACK,
                    math.inf,
                    len(self.delivered),
                    self.delivered,
                    -gains[self.delivered],
                )
                highs.setSolution(count, every, np.array(best))
            highs.setOptionValue(
                "time_limit", max(0.01, (self.deadline - time.monotonic()) / (len(stages) - number))
            )
            highs.run()
            proven &= highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
            if highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
                best = list(highs.getSolution().col_value)
        return best, proven

    def plan(self, values: list[float]) -> Plan:
        return tuple(row for cargo in self.scenario.requirements for row in self._journeys(cargo, values))

    def _journeys(self, cargo: Requirement, values: list[float]) -> Iterable[Shipment]:
        flows, left = self.flows[cargo.id], list(values)

        def queues(items: Iterable[tuple[Hashable, int, int]]) -> dict[Hashable, list[tuple[int, int]]]:
            found = defaultdict(list)
            for key, day, column in sorted(items, key=lambda item: item[1]):
                found[key].append((day, column))
            return found

        def take(queue: list[tuple[int, int]], tons: float) -> Iterable[tuple[int, float]]:
            for day, column in queue:
                if (piece := min(tons, left[column])) > DUST:
                    left[column] -= piece
                    tons -= piece
                    yield day, piece

        departures = queues((via, day, column) for (via, day), column in flows.depart.items())
        arrivals = queues((via, day, column) for (via, day), column in flows.arrive.items())
        loads = queues(((unit, poe), day, column) for (unit, poe, day), column in flows.load.items())
        for depart, tons in take(departures[None], math.inf):
            for arrive, piece in take(arrivals[None], tons):
                yield Shipment(requirement=cargo.id, quantity=piece, depart_day=depart, arrive_day=arrive)
        rides = [
            (load, unload, unit, poe, pod, arrive, piece)
            for (unit, poe, pod, unload), column in sorted(flows.unload.items(), key=lambda item: item[0][3])
            for load, tons in take(loads[unit, poe], values[column])
            for arrive, piece in take(arrivals[pod], tons)
        ]
        for load, unload, (asset, number), poe, pod, arrive, tons in sorted(rides):
            for depart, piece in take(departures[poe], tons):
                yield Shipment(
                    requirement=cargo.id,
                    quantity=piece,
                    asset=asset,
                    unit=number,
                    depart_day=depart,
                    poe=poe,
                    load_day=load,
                    pod=pod,
                    unload_day=unload,
                    arrive_day=arrive,
                )


def exact_plan(scenario: Scenario, objective: Objective | str, seconds: float) -> tuple[Plan, bool]:
    """The best plan found, which has passed the checker, and whether it is proven optimal."""
    try:
        model = ExactModel(scenario, Objective(objective), time.monotonic() + seconds)
    except OutOfTime:
        return (), False
    if not model.delivered:
        return (), True
    values, proven = model.solve()
    plan = model.plan(values) if values else ()
    if faults := check_plan(scenario, plan).faults:
        raise RuntimeError(f"The exact model's plan breaks a rule: {faults[0].message}")
    return plan, proven
