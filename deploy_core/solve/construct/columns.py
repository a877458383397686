"""Column generation, the report's section 3: the master LP's dual prices say which pattern to make next.

Patterns made one at a time overlap, so a dive turns them into a plan: fix those that the LP likes best,
and price again on what they leave.
"""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from deploy_core.plan import Objective
from deploy_core.solve.construct.heuristic import run_heuristic
from deploy_core.solve.construct.pricing import Pricer, Prices, Trip
from deploy_core.solve.construct.voyage import Ledger
from deploy_core.solve.mip.backends import new_highs
from deploy_core.solve.model import objective_weights as aims
from deploy_core.solve.model.bookings import BY_LAND, as_bookings, as_records, calls_in
from deploy_core.solve.model.objective_weights import Aim
from deploy_core.solve.model.problem import DUST, UNLIMITED, Floats, Problem, Records
from deploy_core.solve.run import Run
from deploy_core.solve.search.partition import berths_taken, tons_handled

DIVE_STEPS = 10
ROOT_ROUNDS, STEP_ROUNDS = 40, 4
SMOOTHING = 0.5  # of the last prices is kept, since a degenerate master's jump about


def generate_columns(run: Run, seconds: float) -> Records:
    """Adds its patterns to the pool, and returns the plan from its dive."""
    problem, aim = run.problem, _aim_of(run)
    ledger, root_over, over = (
        Ledger(problem, aim.deadline.tolist()),
        run.until(0.35 * seconds),
        run.until(seconds),
    )
    fixed = [
        x
        for row in range(len(problem.cargo))
        for x in ledger.send_by_land(row, min(aim.due[row], aim.deadline[row]))
    ]
    master = _Master(problem, aim)
    free = {
        asset: np.flatnonzero(problem.units["asset"] == asset).tolist()
        for asset in range(len(problem.asset_ids))
    }
    if not fixed:
        for unit in np.unique(run.best["unit"][run.best["unit"] != BY_LAND]).tolist():
            master.add(unit, run.best[run.best["unit"] == unit], None)
    rounds, stage_over = ROOT_ROUNDS, root_over
    while any(free.values()) and not over():
        master.limit_to(ledger, [len(units) for units in free.values()])
        pricer = _price(run, master, ledger, free, rounds, stage_over)
        favourites = master.favourites()
        if not favourites:
            break
        for asset, trips in favourites[: math.ceil(len(problem.units) / DIVE_STEPS)]:
            if free[asset]:
                fixed += pricer.sail(free[asset].pop(0), trips, fill=True)
        rounds, stage_over = STEP_ROUNDS, run.until(0.05 * seconds)
    return run_heuristic(problem, run.deadlines, should_stop=run.until(0.2 * seconds), after=fixed)


def _aim_of(run: Run) -> Aim:
    problem = run.problem
    if run.objective is Objective.LATENESS:
        return aims.least_lateness(problem, problem.days - 1)
    if run.objective is Objective.CLOSURE:
        return aims.close_by(problem, int(run.bound.value) - problem.first_day)
    aim = aims.least_shortfall(problem)
    if run.objective is Objective.SHORTFALL:
        return aim
    aim = replace(aims.thrifty(problem, aim), miss=aim.miss)
    each = np.ones(len(problem.units))
    return (
        aim if run.objective is Objective.COST else replace(aim, activation_cost=each, daily_cost=each / 1000)
    )


def _price(
    run: Run,
    master: "_Master",
    ledger: Ledger,
    free: dict[int, list[int]],
    rounds: int,
    over: Callable[[], bool],
) -> Pricer:
    """Solve and price in turn, until no pattern has a negative reduced cost."""
    duals = steady = master.solve()
    for _ in range(rounds):
        pricer, added = Pricer(run.problem, master.aim, ledger, master.prices(steady)), False
        for units in filter(None, free.values()):
            trips = pricer.best_trips(units[0])
            if sailed := pricer.sail(units[0], trips, fill=False):
                ledger.enter(sailed, sign=-1)
                pattern = as_records(sailed)
                if master.add(units[0], pattern, trips, duals):
                    run.pool.add(pattern)
                    added = True
            if run.stopped():
                break
        duals = master.solve()
        if over() or (not added and np.allclose(steady, duals)):
            break
        steady = SMOOTHING * steady + (1 - SMOOTHING) * duals if added else duals
    return Pricer(run.problem, master.aim, ledger, master.prices(steady))


class _Master:
    """The LP relaxation of the pattern program. Rows: requirements, place-days, berth-days, assets."""

    def __init__(self, problem: Problem, aim: Aim) -> None:
        self.problem, self.aim = problem, aim
        sizes = [len(problem.cargo), problem.capacity.size, problem.berths.size, len(problem.asset_ids)]
        self._ends = np.cumsum(sizes)
        self._columns: list[tuple[int, list[Trip]]] = []
        self._highs = new_highs()
        rows, count, none = int(self._ends[-1]), len(problem.cargo), np.empty(0, np.int32)
        self._highs.addRows(rows, np.full(rows, -np.inf), np.full(rows, np.inf), 0, none, none, np.empty(0))
        index = np.arange(count, dtype=np.int32)
        missed = (np.full(count, aim.miss), np.zeros(count), np.full(count, np.inf))
        self._highs.addCols(count, *missed, count, index, index, np.ones(count))

    def limit_to(self, ledger: Ledger, units: list[int]) -> None:
        count, left = int(self._ends[-1]), np.maximum(0, ledger.left)
        upper = np.concatenate(
            [left + np.inf, np.maximum(0, np.ravel(ledger.spare)), np.ravel(ledger.berths), units]
        )
        lower = np.concatenate([left, np.full(count - len(left), -np.inf)])
        self._highs.changeRowsBounds(
            count, np.arange(count, dtype=np.int32), lower, np.where(upper > UNLIMITED / 2, np.inf, upper)
        )

    def add(self, unit: int, pattern: Records, trips: list[Trip] | None, duals: Floats | None = None) -> bool:
        """Add a pattern, unless its reduced cost at these duals shows that it cannot help."""
        problem, aim, asset = self.problem, self.aim, int(self.problem.units["asset"][unit])
        column = np.concatenate(
            [
                np.bincount(pattern["cargo"], pattern["tons"], len(problem.cargo)),
                tons_handled(problem, pattern).ravel(),
                berths_taken(problem, pattern).ravel(),
                np.arange(len(problem.asset_ids)) == asset,
            ]
        )
        late = np.maximum(0, pattern["arrive"] - aim.due[pattern["cargo"]])
        cost = (
            float((aim.weight[pattern["cargo"]] * pattern["tons"] * late).sum()) + aim.activation_cost[unit]
        )
        cost += aim.daily_cost[unit] * (calls_in(problem, pattern).leg_days + 1).sum()
        if duals is not None and cost - column @ duals > -1e-6:
            return False
        rows = np.flatnonzero(column)
        self._highs.addCol(cost, 0.0, np.inf, len(rows), rows.astype(np.int32), column[rows])
        self._columns.append((asset, trips or _trips_of(pattern)))
        return True

    def solve(self) -> Floats:
        self._highs.run()
        return np.array(self._highs.getSolution().row_dual)

    def prices(self, duals: Floats) -> Prices:
        cargo, place, berth, _ = np.split(duals, self._ends[:-1])
        return Prices(
            cargo, -place.reshape(self.problem.capacity.shape), -berth.reshape(self.problem.berths.shape)
        )

    def favourites(self) -> list[tuple[int, list[Trip]]]:
        """The assets and trips of the patterns in use, the most used first; once for each unit that follows one."""
        shares = np.array(self._highs.getSolution().col_value)[len(self.problem.cargo) :]
        used = [j for j in np.argsort(-shares, kind="stable").tolist() if shares[j] > DUST]
        return [self._columns[j] for j in used for _ in range(max(1, int(shares[j] + DUST)))]


def _trips_of(pattern: Records) -> list[Trip]:
    """The nearest that trips come to a pattern made elsewhere: its first lane after each unloading."""
    trips: list[Trip] = []
    busy_until = -1
    for x in sorted(as_bookings(pattern), key=lambda booking: booking.load):
        if x.load >= busy_until:
            trips.append(Trip(x.poe, x.load, 1, x.pod))
        elif x.poe == trips[-1].poe:
            trips[-1] = trips[-1]._replace(stay=x.load - trips[-1].day + 1)
        busy_until = max(busy_until, x.unload)
    return trips
