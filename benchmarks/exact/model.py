"""Each unit takes one path through its possible calls. Cargo flows over its possible journeys, within the limits."""

from collections import defaultdict
from collections.abc import Hashable, Iterator

from benchmarks.exact.itineraries import Trip, Visit, possible_trips
from benchmarks.exact.journeys import SINK, SOURCE, Arc, Step, Unit, possible_arcs, shipments_along
from benchmarks.exact.program import IntegerProgram, Terms
from deploy_core.plan import Objective, Plan, Shipment
from deploy_core.scenario import Requirement, Scenario

LEAST_CALL = 1e-3  # tons: a call counts, as a short cut too, only if cargo is worked there
DUST = 1e-7


class ExactModel:
    def __init__(self, scenario: Scenario, objective: Objective, deadline: float) -> None:
        self.scenario, self.objective, self.program = scenario, objective, IntegerProgram(deadline)
        self.limits: dict[Hashable, tuple[Terms, float]] = {}
        self.calls: dict[Unit, dict[Visit, int]] = {}  # whether the unit makes the call
        self.handled: dict[tuple[Unit, Visit], Terms] = defaultdict(list)
        self.flows: dict[Requirement, list[tuple[Arc, int]]] = {}
        for asset in scenario.assets:
            trips = []
            for trip in possible_trips(scenario, asset):
                self.program.check_time()
                trips.append(trip)
            for number in range(1, asset.count + 1):
                self._itinerary((asset, number), trips)
        for cargo in scenario.requirements:
            if cargo.quantity > 0:
                self._cargo(cargo)
        for unit in self.calls:
            self._work(unit)
        for terms, most in self.limits.values():
            self.program.limit(terms, most)
        if objective is Objective.CLOSURE:
            self._closure()

    def _use(self, limit: Hashable, most: float | None, column: int, amount: float) -> None:
        if most is not None and amount:
            self.limits.setdefault(limit, ([], most))[0].append((column, amount))

    def _itinerary(self, unit: Unit, trips: list[Trip]) -> None:
        """Only the calls need be whole: a unit that makes them all can take them in only one order."""
        asset, program = unit[0], self.program
        daily = asset.daily_cost if self.objective is Objective.COST else 0.0
        once = {Objective.ASSETS: 1.0, Objective.COST: asset.activation_cost}.get(self.objective, 0.0)
        leaving: dict[Visit | None, Terms] = defaultdict(list)
        waiting: dict[Visit, Terms] = defaultdict(list)
        calling: dict[Visit, Terms] = defaultdict(list)
        for trip in trips:
            column = program.column(1, daily * trip.busy_days + (once if trip.start is None else 0.0))
            leaving[trip.start].append((column, 1.0))
            (waiting if trip.may_wait else calling)[trip.end].append((column, 1.0))
        for day in range(asset.available_day, self.scenario.horizon + 1):
            for visit in [visit for visit in waiting if visit.day == day]:
                calling[visit].append((stops := program.column(1), 1.0))
                onward = [(stops, -1.0)]
                if day < self.scenario.horizon:
                    waiting[Visit(24.0 * (day + 1), visit.port)].append((waits := program.column(1), 1.0))
                    onward.append((waits, -1.0))
                program.balance(waiting[visit] + onward)
        program.limit(leaving[None], 1.0)
        self.calls[unit] = {visit: program.column(1, whole=True) for visit in sorted(calling)}
        for visit, works in self.calls[unit].items():
            program.balance([*calling[visit], (works, -1.0)])
            program.limit([*leaving[visit], (works, -1.0)], 0.0)

    def _cargo(self, cargo: Requirement) -> None:
        """Its columns count whole pieces, if it has them, and otherwise tons."""
        program, horizon = self.program, self.scenario.horizon
        due = (
            cargo.required_day if self.objective.on_time_only and cargo.required_day is not None else horizon
        )
        visits = {unit: list(calls) for unit, calls in self.calls.items()}
        tons, most = cargo.piece_tons or 1.0, cargo.pieces or cargo.quantity
        nodes: dict[Hashable, Terms] = defaultdict(list)
        at_calls: dict[tuple[Unit, Visit, Step], Terms] = defaultdict(list)
        self.flows[cargo] = []
        for arc in possible_arcs(self.scenario, cargo, min(due, horizon), visits):
            cost = 0.0
            if (
                arc.step is Step.ARRIVE
                and self.objective is Objective.LATENESS
                and cargo.required_day is not None
            ):
                cost = cargo.urgency * tons * max(0, arc.day - cargo.required_day)
            column = program.column(most, cost, bool(cargo.pieces) and arc.step not in (Step.WAIT, Step.RIDE))
            self.flows[cargo].append((arc, column))
            nodes[arc.tail].append((column, 1.0))
            nodes[arc.head].append((column, -1.0))
            self._take_room(cargo, arc, column, tons)
            if arc.unit and arc.visit:
                self.handled[arc.unit, arc.visit].append((column, tons))
                at_calls[arc.unit, arc.visit, arc.step].append((column, tons))
        program.limit(nodes.pop(SOURCE, []), most)
        program.delivered += [(column, tons) for column, _ in nodes.pop(SINK, [])]
        for terms in nodes.values():
            program.balance(terms)
        for (unit, visit, _), terms in at_calls.items():
            program.limit([*terms, (self.calls[unit][visit], -min(cargo.quantity, unit[0].capacity))], 0.0)

    def _take_room(self, cargo: Requirement, arc: Arc, column: int, tons: float) -> None:
        scenario = self.scenario
        site = {Step.DEPART: cargo.origin, Step.ARRIVE: cargo.destination}.get(arc.step)
        if site is not None and site in scenario.site_by_id:
            self._use(("place", site, arc.day), scenario.capacity(site, arc.day), column, tons)
        if arc.road:
            start, end, day = arc.road
            for link in scenario.network.ground_links(start, end):
                self._use(("link", link, day), scenario.network.link_capacity(*link), column, tons)
        if arc.unit and arc.visit:
            port, day = arc.visit.port, arc.visit.day
            self._use(("place", port, day), scenario.capacity(port, day), column, tons)
            self._use(("handling", arc.unit, day), arc.unit[0].handling_rate, column, tons)
        if arc.unit and arc.aboard_after is not None:
            asset, share = arc.unit[0], tons / cargo.quantity
            for name, most, amount in (
                ("hold", asset.capacity, tons),
                ("deck", asset.area, share * cargo.area),
                ("seats", asset.seats, share * cargo.passengers),
            ):
                self._use((name, arc.unit, arc.aboard_after), most, column, amount)

    def _work(self, unit: Unit) -> None:
        asset = unit[0]
        for visit, works in self.calls[unit].items():
            handled, port = self.handled[unit, visit], self.scenario.port_by_id[visit.port]
            self.program.limit([*handled, (works, -2 * asset.capacity)], 0.0)
            self.program.limit([*((column, -tons) for column, tons in handled), (works, LEAST_CALL)], 0.0)
            hours = asset.turnaround_hours or port.open_hours
            self._use(("berths", port.id, visit.day), port.berth_hours, works, hours)

    def _closure(self) -> None:
        """Each day's binary says that something arrives on it or later."""
        program = self.program
        arrivals = [
            (a.day, column) for flow in self.flows.values() for a, column in flow if a.step is Step.ARRIVE
        ]
        days = [day for day, _ in arrivals]
        span = range(min(days, default=1), max(days, default=0) + 1)
        still_open = {day: program.column(1, 1.0, whole=True) for day in span}
        for day in span[1:]:
            program.limit([(still_open[day], 1.0), (still_open[day - 1], -1.0)], 0.0)
        for day, column in arrivals:
            program.limit([(column, 1.0), (still_open[day], -program.most[column])], 0.0)

    def solve(self) -> tuple[Plan, bool]:
        """The best plan found, and whether it is proven optimal."""
        if not self.program.delivered:
            return (), True
        values, proven = self.program.solve()
        return tuple(
            row for cargo in self.flows for row in self._rows(cargo, values)
        ) if values else (), proven

    def _rows(self, cargo: Requirement, values: list[float]) -> Iterator[Shipment]:
        """The flow, taken apart path by path."""
        left = {
            column: round(values[column]) if cargo.pieces else values[column]
            for _, column in self.flows[cargo]
        }
        onward = defaultdict(list)
        for arc, column in self.flows[cargo]:
            onward[arc.tail].append((arc, column))
        for number in range(len(left)):  # each path empties an arc
            path: list[tuple[Arc, int]] = []
            node: Hashable = SOURCE
            while node != SINK:
                path.append(max(onward[node], key=lambda step: left[step[1]]))
                node = path[-1][0].head
            if (amount := min(left[column] for _, column in path)) <= DUST:
                return
            for _, column in path:
                left[column] -= amount
            tons = amount * (cargo.piece_tons or 1.0)
            yield from shipments_along([arc for arc, _ in path], cargo, tons, f"{cargo.id}/{number}")
