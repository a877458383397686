"""Column generation, the report's section 3: the master LP's dual prices say which pattern to make next.

Patterns made one at a time overlap, so a dive turns them into a plan: fix those that the LP likes best,
and price again on what they leave. The heuristic then moves what is left, through hubs if need be.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from deploy_core.plan import Objective
from deploy_core.solve.construct.heuristic import run_heuristic
from deploy_core.solve.construct.pricing import PricedTrip, Pricer, Prices
from deploy_core.solve.construct.voyage import Builder
from deploy_core.solve.mip.backends import new_highs
from deploy_core.solve.mip.patterns import PatternMaker
from deploy_core.solve.model import objective_weights
from deploy_core.solve.model.arrays import DUST, NONE, UNLIMITED, Floats, Records
from deploy_core.solve.model.bookings import as_bookings
from deploy_core.solve.model.ledger import Ledger
from deploy_core.solve.model.objective_weights import Weights
from deploy_core.solve.model.parts import Part, by_unit, joined, parts_of
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import DAY
from deploy_core.solve.run import SolverRun

DIVE_STEPS = 10
ROOT_ROUNDS, STEP_ROUNDS = 40, 4
SMOOTHING = 0.5  # of the last prices is kept, since a degenerate master's jump about


def generate_columns(run: SolverRun, seconds: float) -> Records:
    """Adds its patterns to the pool, and returns the plan from its dive."""
    problem, weights = run.problem, _weights_of(run)
    builder = Builder(problem, weights.deadline, run.pinned)
    root_over, over = run.until(0.35 * seconds), run.until(seconds)
    on_time = np.minimum(weights.due, weights.deadline).tolist()
    fixed = [part for row, day in enumerate(on_time) for part in builder.send_by_land(row, day)]
    master = _Master(problem, weights)
    idle = np.array([not builder.ledger.position(unit).worked for unit in range(len(problem.units))], bool)
    idle &= ~problem.units["held"]
    free = {
        x: np.flatnonzero(idle & (problem.units["asset"] == x)).tolist()
        for x in range(len(problem.asset_ids))
    }
    if not fixed and not run.pinned:
        direct = (booking for booking in as_bookings(run.best) if len(booking.legs) == 1)
        for pattern in by_unit(parts_of(direct)).values():
            master.add(pattern, _trips_of(pattern))
    rounds, stage_over = ROOT_ROUNDS, root_over
    while any(free.values()) and not over():
        master.limit_to(builder.ledger, [len(units) for units in free.values()])
        pricer = _price(run, master, builder, free, rounds, stage_over)
        favourites = [(asset, trips) for asset, trips in master.favourites() if free[asset]]
        if not favourites:
            break
        for asset, trips in favourites[: math.ceil(len(problem.units) / DIVE_STEPS)]:
            if free[asset]:
                fixed += pricer.sail(free[asset].pop(0), trips, fill=True)
        rounds, stage_over = STEP_ROUNDS, run.until(0.05 * seconds)
    after = [*run.pinned, *joined(problem, fixed)]
    return run_heuristic(problem, run.deadlines, should_stop=run.until(0.2 * seconds), after=after)


def _weights_of(run: SolverRun) -> Weights:
    problem = run.problem
    if run.objective is Objective.LATENESS:
        return objective_weights.least_lateness(problem, problem.days - 1)
    if run.objective is Objective.CLOSURE:
        return objective_weights.close_by(problem, int(run.bound.value) - problem.first_day)
    weights = objective_weights.least_shortfall(problem)
    if run.objective is Objective.SHORTFALL:
        return weights
    weights = replace(objective_weights.least_cost(problem, weights), miss=weights.miss)
    if run.objective is Objective.COST:
        return weights
    each = np.ones(len(problem.units))
    return replace(weights, activation_cost=each, daily_cost=each / 1000)


def _price(
    run: SolverRun,
    master: "_Master",
    builder: Builder,
    free: dict[int, list[int]],
    rounds: int,
    over: Callable[[], bool],
) -> Pricer:
    """Solve and price in turn, until no pattern has a negative reduced cost."""
    duals = steady = master.solve()
    before = builder.ledger.checkpoint()
    for _ in range(rounds):
        pricer, added = Pricer(builder, master.weights, master.prices(steady)), False
        for units in filter(None, free.values()):
            trips = pricer.best_trips(units[0])
            pattern = pricer.sail(units[0], trips, fill=False)
            builder.ledger.roll_back(before)
            if pattern and master.add(pattern, trips, duals):
                run.pool.add(pattern)
                added = True
            if run.stopped():
                break
        duals = master.solve()
        if over() or (not added and np.allclose(steady, duals)):
            break
        steady = SMOOTHING * steady + (1 - SMOOTHING) * duals if added else duals
    return Pricer(builder, master.weights, master.prices(steady))


class _Master:
    """The LP relaxation of the pattern program. Rows: requirements, daily resources, assets."""

    def __init__(self, problem: Problem, weights: Weights) -> None:
        self.problem, self.weights, self._maker = problem, weights, PatternMaker(problem)
        self._ends = np.cumsum([len(problem.cargo), problem.limits.size, len(problem.asset_ids)])
        self._columns: list[tuple[int, list[PricedTrip]]] = []
        self._highs = new_highs()
        rows, count, none = int(self._ends[-1]), len(problem.cargo), np.empty(0, np.int32)
        self._highs.addRows(rows, np.full(rows, -np.inf), np.full(rows, np.inf), 0, none, none, np.empty(0))
        index = np.arange(count, dtype=np.int32)
        missed = (np.full(count, weights.miss), np.zeros(count), np.full(count, np.inf))
        self._highs.addCols(count, *missed, count, index, index, np.ones(count))

    def limit_to(self, ledger: Ledger, units: list[int]) -> None:
        count, left = int(self._ends[-1]), np.maximum(0, ledger.left)
        upper = np.concatenate(
            [left + np.inf, np.maximum(0, ledger.spare[: self.problem.limits.size]), units]
        )
        lower = np.concatenate([left, np.full(count - len(left), -np.inf)])
        self._highs.changeRowsBounds(
            count, np.arange(count, dtype=np.int32), lower, np.where(upper > UNLIMITED / 2, np.inf, upper)
        )

    def add(self, parts: list[Part], trips: list[PricedTrip], duals: Floats | None = None) -> bool:
        """Add a pattern, unless its reduced cost at these duals shows that it cannot help."""
        weights, pattern = self.weights, self._maker.pattern_of(parts)
        first_resource, first_asset, _ = self._ends.tolist()
        entries = pattern.A | {first_resource + resource: amount for resource, amount in pattern.uses.items()}
        entries[first_asset + pattern.asset] = 1.0
        rows, column = np.array(list(entries), np.int32), np.array(list(entries.values()))
        cost = sum(weights.weight[x.cargo] * x.tons * max(0, x.arrive - weights.due[x.cargo]) for x in parts)
        cost += weights.activation_cost[pattern.unit] + weights.daily_cost[pattern.unit] * pattern.busy_days
        if duals is not None and cost - column @ duals[rows] > -1e-6:
            return False
        self._highs.addCol(cost, 0.0, np.inf, len(rows), rows, column)
        self._columns.append((pattern.asset, trips))
        return True

    def solve(self) -> Floats:
        self._highs.run()
        return np.array(self._highs.getSolution().row_dual)

    def prices(self, duals: Floats) -> Prices:
        cargo, daily, _ = np.split(duals, self._ends[:-1])
        daily, places = -daily.reshape(self.problem.limits.shape), len(self.problem.place_ids)
        place = np.vstack([daily[:places], np.zeros(self.problem.days)])
        return Prices(cargo, place, daily[self.problem.resources.first_berth_row :])

    def favourites(self) -> list[tuple[int, list[PricedTrip]]]:
        """The assets and trips of the patterns in use, the most used first; once for each unit that follows one."""
        shares = np.array(self._highs.getSolution().col_value)[len(self.problem.cargo) :]
        used = [j for j in np.argsort(-shares, kind="stable").tolist() if shares[j] > DUST]
        return [self._columns[j] for j in used for _ in range(max(1, int(shares[j] + DUST)))]


def _trips_of(pattern: list[Part]) -> list[PricedTrip]:
    """The nearest that trips come to a pattern made elsewhere: its first lane after each unloading."""
    trips: list[PricedTrip] = []
    busy_until = NONE
    for leg in sorted((part.leg for part in pattern if part.leg), key=lambda leg: leg.load):
        if leg.load >= busy_until:
            trips.append(PricedTrip(leg.poe, leg.load // DAY, 1, leg.pod))
        elif leg.poe == trips[-1].poe:
            trips[-1] = trips[-1]._replace(stay=leg.load // DAY - trips[-1].day + 1)
        busy_until = max(busy_until, leg.unload)
    return trips
