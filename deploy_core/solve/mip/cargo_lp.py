"""The best cargo for fixed itineraries: a linear program whose columns are journeys, priced on demand."""

import math
import time
from collections.abc import Callable

import numpy as np

from deploy_core.solve.mip.backends import new_highs
from deploy_core.solve.mip.journey_pricing import JourneyPricer
from deploy_core.solve.model.arrays import DUST, NONE, UNLIMITED, Floats, Ints, Records
from deploy_core.solve.model.bookings import BOOKING, itineraries_of, merged, ports_in, reachable, stops_in
from deploy_core.solve.model.ledger import Ledger
from deploy_core.solve.model.objective_weights import Weights
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.resources import SPACES
from deploy_core.solve.model.timing import DAY
from deploy_core.solve.model.uses import ground_miles, journey_uses

MOST_ROUNDS = 40
NEW_JOURNEY = 1e-4  # energy for each ton; keeps the plan as it is where a change gains nothing


def starting_days(bookings: Records) -> Ints:
    """When each journey's last leg is loaded, or it sets off by land."""
    days: Ints = np.maximum(bookings["load"].max(axis=1) // DAY, bookings["depart"])
    return days


class CargoAssignment:
    """A plan whose calls stay as they are, while its cargo is assigned afresh, some days at a time."""

    def __init__(self, problem: Problem, weights: Weights, bookings: Records) -> None:
        self.problem, self.weights, self.bookings = problem, weights, bookings
        self.ledger, self.calls = Ledger(problem), itineraries_of(problem, bookings)
        for call in np.stack([self.calls.unit, self.calls.port, self.calls.time], axis=1).tolist():
            self.ledger.open_call(*call)
        stops = stops_in(problem, bookings, self.calls)
        self.loads, self.unloads = (np.isin(np.arange(len(self.calls.day)), stops[:, x::2]) for x in (0, 1))
        self.spare = np.array(self.ledger.spare)
        self.spare -= self._use_of(self.uses_of(bookings), bookings["tons"])

    def plan(self) -> Records:
        return reachable(self.problem, merged(self.problem, self.bookings))

    def improve(self, days: range, should_stop: Callable[[], bool], seconds: float = math.inf) -> None:
        """For cargo loaded on these days. Items and people, which must stay whole, keep their places.

        `should_stop` ends the pricing, and keeps what it has gained. After `seconds` the plan is left as it was.
        """
        deadline, bookings, starts = time.monotonic() + seconds, self.bookings, starting_days(self.bookings)
        free = (starts >= days.start) & (starts < days.stop) & (bookings["pinned"] == 0)
        free &= self.problem.cargo["item"][bookings["cargo"]] == 0
        if not free.any():
            return
        uses = self.uses_of(bookings[free])
        spare = self.spare + self._use_of(uses, bookings["tons"][free])
        program = _Program(self, bookings[~free], spare, days, deadline)
        program.add(bookings[free], uses, 0.0)
        if not program.solve():
            return
        for _ in range(MOST_ROUNDS):
            if should_stop() or not program.add_better_journeys():
                break
            if not program.solve():
                return
        if (chosen := program.without_slivers()) is not None:
            self.bookings = np.concatenate([bookings[~free], chosen])
            self.spare = spare - self._use_of(self.uses_of(chosen), chosen["tons"])

    def uses_of(self, bookings: Records) -> tuple[Ints, Ints, Floats]:
        """For each ton of these bookings, as (booking, resource, amount), in order of booking."""
        ledger, counts = self.ledger, []
        resources: list[int] = []
        amounts: list[float] = []
        days, stops = (
            bookings[["cargo", "depart", "arrive"]].tolist(),
            stops_in(self.problem, bookings, self.calls),
        )
        for (cargo, depart, arrive), calls in zip(days, stops.tolist(), strict=True):
            counts.append(
                journey_uses(ledger.resources, ledger.uses, ledger.calls, cargo, depart, arrive, calls)
            )
            resources += ledger.uses.resource[: counts[-1]]
            amounts += ledger.uses.amount[: counts[-1]]
        return np.repeat(np.arange(len(counts)), counts), np.array(resources, np.int64), np.array(amounts)

    def _use_of(self, uses: tuple[Ints, Ints, Floats], tons: Floats) -> Floats:
        booking, resource, amount = uses
        return np.bincount(resource, amount * tons[booking], len(self.ledger.spare)).astype(float)

    def bookings_at(self, journeys: Ints) -> Records:
        """From rows of requirement, departure, arrival and four stops."""
        bookings = np.zeros(len(journeys), BOOKING)
        bookings["cargo"], bookings["depart"], bookings["arrive"] = journeys[:, :3].T
        unit, port, when = (np.append(x, NONE) for x in (self.calls.unit, self.calls.port, self.calls.time))
        loads, unloads = journeys[:, 3::2], journeys[:, 4::2]
        bookings["unit"], bookings["poe"], bookings["load"] = unit[loads], port[loads], when[loads]
        bookings["pod"], bookings["unload"] = port[unloads], when[unloads]
        return bookings


class _Program:
    """Rows: requirements, then resources as journeys come to use them. Columns: tons missed, then journeys."""

    def __init__(
        self, assignment: CargoAssignment, fixed: Records, spare: Floats, days: range, deadline: float
    ) -> None:
        self.assignment, self.problem, self.weights = assignment, assignment.problem, assignment.weights
        self.deadline, cargo = deadline, self.problem.cargo
        tons = np.maximum(0, cargo["tons"] - np.bincount(fixed["cargo"], fixed["tons"], len(cargo)))
        self.rows = np.flatnonzero((tons > 0) & (cargo["item"] == 0) & (cargo["ready"] < days.stop))
        self.pricer = JourneyPricer(assignment.ledger, assignment.calls, self.weights, self.rows, days)
        self.limits = np.maximum(0, spare)
        # A hold is fullest where loading is followed by unloading, so only those calls need limits aboard.
        loads, unloads = self.pricer.ends_of_legs()
        peaks = (loads | assignment.loads) & np.roll(unloads | assignment.unloads, -1)
        spaces = np.array([call.spaces for call in assignment.ledger.calls], np.int64)
        self.limits[spaces[~peaks, None] + np.arange(SPACES)] = UNLIMITED
        self.row_of = np.full(len(self.limits), NONE)
        self.highs = new_highs()
        self.highs.setOptionValue("presolve", "off")
        count, none = len(self.rows), np.empty(0, np.int32)
        self.highs.addRows(count, tons[self.rows], tons[self.rows], 0, none, none, np.empty(0))
        index, costs = np.arange(count, dtype=np.int32), np.full(count, self.weights.miss)
        self.highs.addCols(
            count, costs, np.zeros(count), np.full(count, np.inf), count, index, index, np.ones(count)
        )
        self.journeys = np.empty(0, BOOKING)

    def solve(self) -> bool:
        import highspy

        # HiGHS counts its time limit over all runs.
        self.highs.setOptionValue(
            "time_limit", self.highs.getRunTime() + max(0.0, self.deadline - time.monotonic())
        )
        self.highs.run()
        self.highs.setOptionValue("simplex_strategy", 4)  # primal, since new columns leave the basis feasible
        return bool(self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def add(self, journeys: Records, uses: tuple[Ints, Ints, Floats], extra_cost: float) -> None:
        weights, cargo, count = self.weights, journeys["cargo"], len(journeys)
        limited = self.limits[uses[1]] < UNLIMITED / 2
        columns, resources, amounts = uses[0][limited], uses[1][limited], uses[2][limited]
        new, none = np.unique(resources[self.row_of[resources] == NONE]), np.empty(0, np.int32)
        self.row_of[new] = self.highs.getNumRow() + np.arange(len(new))
        self.highs.addRows(len(new), np.full(len(new), -np.inf), self.limits[new], 0, none, none, np.empty(0))
        columns = np.concatenate([np.arange(count), columns])
        order = np.argsort(columns, kind="stable")
        rows = np.concatenate([np.searchsorted(self.rows, cargo), self.row_of[resources]])[order].astype(
            np.int32
        )
        starts = np.searchsorted(columns[order], np.arange(count)).astype(np.int32)
        costs = weights.weight[cargo] * np.maximum(0, journeys["arrive"] - weights.due[cargo]) + extra_cost
        costs += weights.ton_mile * ground_miles(self.problem.resources, cargo, *ports_in(journeys))
        matrix = len(rows), starts, rows, np.concatenate([np.ones(count), amounts])[order]
        self.highs.addCols(count, costs, np.zeros(count), np.full(count, np.inf), *matrix)
        self.journeys = np.concatenate([self.journeys, journeys])

    def add_better_journeys(self) -> bool:
        duals, worth = np.append(self.highs.getSolution().row_dual, 0.0), np.zeros(len(self.problem.cargo))
        worth[self.rows] = duals[: len(self.rows)]
        found = self.pricer.better_journeys(-duals[self.row_of], worth, 2 * NEW_JOURNEY)
        if len(found):
            journeys = self.assignment.bookings_at(found)
            self.add(journeys, self.assignment.uses_of(journeys), NEW_JOURNEY)
        return bool(len(found))

    def without_slivers(self) -> Records | None:
        """Forbid journeys of under a ton or, where that leaves cargo behind, make them a ton; and solve again."""
        first, least = len(self.rows), self.problem.cargo["least"][self.journeys["cargo"]]
        self.highs.setOptionValue("simplex_strategy", 1)
        values = np.array(self.highs.getSolution().col_value)
        for _ in range(MOST_ROUNDS):
            self.journeys["tons"] = tons = values[first:]
            slivers = np.flatnonzero((tons > DUST) & (tons < least - DUST))
            if not len(slivers):
                return self.journeys[tons > DUST]
            missed, zeros = values[:first].sum(), np.zeros(len(slivers))
            for lower, upper in (zeros, zeros), (least[slivers], zeros + np.inf):
                self.highs.changeColsBounds(len(slivers), (first + slivers).astype(np.int32), lower, upper)
                solved = self.solve()
                values = np.array(self.highs.getSolution().col_value)
                if solved and values[:first].sum() <= missed + DUST:
                    break
            if not solved:
                break
        return None
