"""The best cargo for fixed itineraries: a linear program over journeys, priced on demand.

A *leg* is two calls of one unit; a *journey* is a requirement on a leg, with its days at the two sites.
"""

import math
import time
from collections.abc import Callable
from typing import Any

import numpy as np

from deploy_core.solve.mip.backends import new_highs
from deploy_core.solve.mip.legs import Legs
from deploy_core.solve.model.bookings import BOOKING, BY_LAND, merged, sailable
from deploy_core.solve.model.objective_weights import Aim
from deploy_core.solve.model.problem import DUST, UNLIMITED, Flags, Floats, Ints, Problem, Records
from deploy_core.solve.search.partition import tons_handled

MOST_ROUNDS = 40
NEW_PER_REQUIREMENT = 3
NEW_JOURNEY = 1e-4  # energy for each ton; keeps the plan as it is where a change gains nothing


def best_cargo(
    problem: Problem,
    aim: Aim,
    bookings: Records,
    days: range,
    should_stop: Callable[[], bool],
    seconds: float = math.inf,
) -> Records:
    """Cargo loaded on these days is assigned afresh. Passengers, who must stay whole, keep their places.

    `should_stop` ends the pricing, and keeps what it has gained. After `seconds` the plan is left as it was.
    """
    cargo = problem.cargo
    starts = np.where(bookings["unit"] == BY_LAND, bookings["depart"], bookings["load"])
    free = (starts >= days.start) & (starts < days.stop) & (cargo["person"][bookings["cargo"]] == 0)
    if not free.any():
        return bookings
    program = _Program(problem, aim, bookings, free, days, time.monotonic() + seconds)
    if not program.solve():
        return bookings
    for _ in range(MOST_ROUNDS):
        if should_stop() or not program.add_better_journeys():
            break
        if not program.solve():
            return bookings
    if (chosen := program.without_slivers()) is None:
        return bookings
    return sailable(problem, merged(np.concatenate([bookings[~free], chosen])))


class _Program:
    """Rows: requirements, place-days, then the legs' handling, hold and deck limits. Only those in use are made."""

    def __init__(
        self, problem: Problem, aim: Aim, bookings: Records, free: Flags, days: range, deadline: float
    ) -> None:
        self.problem, self.aim, self.deadline = problem, aim, deadline
        cargo, fixed = problem.cargo, bookings[~free]
        tons = np.maximum(0, cargo["tons"] - np.bincount(fixed["cargo"], fixed["tons"], len(cargo)))
        self.rows = np.flatnonzero((tons > DUST) & (cargo["person"] == 0) & (cargo["ready"] < days.stop))
        self.legs = Legs(problem, bookings, self.rows, aim.deadline, days)
        spare = (problem.capacity - tons_handled(problem, fixed)).ravel()
        self.limits = np.maximum(0, np.concatenate([tons, spare, self.legs.spare(fixed)]))
        self.first_place, self.first_call = len(tons), len(tons) + len(spare)
        self.row_of = np.full(len(self.limits), -1)
        self.row_of[self.rows] = np.arange(len(self.rows))
        self.highs = new_highs()
        self.highs.setOptionValue("presolve", "off")
        count, none = len(self.rows), np.empty(0, np.int32)
        self.highs.addRows(count, tons[self.rows], tons[self.rows], 0, none, none, np.empty(0))
        index = np.arange(count, dtype=np.int32)
        costs = np.full(count, aim.miss)
        self.highs.addCols(
            count, costs, np.zeros(count), np.full(count, np.inf), count, index, index, np.ones(count)
        )
        self.journeys = np.empty(0, BOOKING)
        self._add(bookings[free], 0.0)

    def solve(self) -> bool:
        import highspy

        # HiGHS counts its time limit over all runs.
        self.highs.setOptionValue(
            "time_limit", self.highs.getRunTime() + max(0.0, self.deadline - time.monotonic())
        )
        self.highs.run()
        self.highs.setOptionValue("simplex_strategy", 4)  # primal, since new columns leave the basis feasible
        return bool(self.highs.getModelStatus() == highspy.HighsModelStatus.kOptimal)

    def _add(self, journeys: Records, extra: float) -> None:
        cargo, days, column = (
            self.problem.cargo[journeys["cargo"]],
            self.problem.days,
            np.arange(len(journeys)),
        )
        lifted = column[journeys["unit"] != BY_LAND]
        entries: list[tuple[Ints, Ints, Any]] = [(column, journeys["cargo"], 1.0)]
        for columns, place, day in (
            (column, cargo["origin"], journeys["depart"]),
            (column, cargo["destination"], journeys["arrive"]),
            (lifted, journeys["poe"][lifted], journeys["load"][lifted]),
            (lifted, journeys["pod"][lifted], journeys["unload"][lifted]),
        ):
            entries.append((columns, self.first_place + place * days + day, 1.0))
        entries += [(lifted[j], self.first_call + i, x) for j, i, x in self.legs.usage(journeys[lifted])]
        columns, limits = (np.concatenate([entry[k] for entry in entries]) for k in (0, 1))
        values = np.concatenate([np.broadcast_to(entry[2], len(entry[0])) for entry in entries])
        binding = (self.limits[limits] < UNLIMITED / 2) & (values > 0)
        columns, limits, values = columns[binding], limits[binding], values[binding]
        new = np.unique(limits[self.row_of[limits] < 0])
        self.row_of[new] = self.highs.getNumRow() + np.arange(len(new))
        none = np.empty(0, np.int32)
        self.highs.addRows(len(new), np.full(len(new), -np.inf), self.limits[new], 0, none, none, np.empty(0))
        count, height = len(journeys), self.highs.getNumRow()
        # Cargo that stays at one site meets that site's limit twice.
        cells, cell = np.unique(columns * height + self.row_of[limits], return_inverse=True)
        starts = np.searchsorted(cells, column * height).astype(np.int32)
        late = np.maximum(0, journeys["arrive"] - self.aim.due[journeys["cargo"]])
        costs = self.aim.weight[journeys["cargo"]] * late + extra
        matrix = (len(cells), starts, (cells % height).astype(np.int32), np.bincount(cell, values))
        self.highs.addCols(count, costs, np.zeros(count), np.full(count, np.inf), *matrix)
        self.journeys = np.concatenate([self.journeys, journeys])

    def add_better_journeys(self) -> bool:
        problem, aim, legs, rows = self.problem, self.aim, self.legs, self.rows
        duals = np.append(self.highs.getSolution().row_dual, 0.0)[self.row_of]
        place_price = -duals[self.first_place : self.first_call].reshape(problem.capacity.shape)
        cargo, day = problem.cargo[rows], np.arange(problem.days)
        leaving = np.where(day >= cargo["ready"][:, None], place_price[cargo["origin"]], np.inf)
        penalty = aim.weight[rows, None] * np.maximum(0, day - aim.due[rows, None])
        arriving = np.where(
            day <= aim.deadline[rows, None], place_price[cargo["destination"]] + penalty, np.inf
        )
        leave_cost, depart = _best_so_far(leaving)
        arrive_cost, arrive = (table[:, ::-1] for table in _best_so_far(arriving[:, ::-1]))
        options = legs.options
        gain = duals[rows][options.row] - legs.prices(place_price, -duals[self.first_call :])
        gain -= leave_cost[options.row, options.leave_by] + arrive_cost[options.row, options.arrive_from]
        better = np.flatnonzero(gain > 2 * NEW_JOURNEY)
        # Ties are broken by a hash, or every requirement would ask for the same leg.
        better = better[np.lexsort((better * 2654435761 % 4093, -gain[better].round(3), options.row[better]))]
        place = np.arange(len(better)) - np.searchsorted(options.row[better], options.row[better])
        chosen = better[place < NEW_PER_REQUIREMENT]
        journeys = legs.journeys(chosen)
        journeys["depart"] = depart[options.row[chosen], options.leave_by[chosen]]
        journeys["arrive"] = problem.days - 1 - arrive[options.row[chosen], options.arrive_from[chosen]]
        if len(journeys):
            self._add(journeys, NEW_JOURNEY)
        return bool(len(journeys))

    def without_slivers(self) -> Records | None:
        """Forbid journeys of under a ton or, where that leaves cargo behind, make them a ton; and solve again."""
        first = len(self.rows)
        least = np.minimum(self.problem.cargo["tons"][self.journeys["cargo"]], 1.0) * (
            not self.problem.has_tiny_limits
        )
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


def _best_so_far(costs: Floats) -> tuple[Floats, Ints]:
    """Along each row: the least cost up to each column, and the last column that has it."""
    least = np.minimum.accumulate(costs, axis=1)
    return least, np.maximum.accumulate(np.where(costs <= least, np.arange(costs.shape[1]), 0), axis=1)
