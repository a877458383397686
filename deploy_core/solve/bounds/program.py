"""The flow model in Pyomo, loaded into HiGHS once and then asked several questions."""

import math
import tempfile
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from deploy_core.solve.bounds.matrix import MISSED_ROW, Family, Matrix, Row
from deploy_core.solve.mip.backends import new_highs
from deploy_core.solve.model.arrays import Floats

BALANCES = Family.CARGO_BALANCE, Family.LIFT_BALANCE
MOST_FOR_SIMPLEX = 30_000  # columns; it is not polled, as that would take Python's lock at every step
MOST_NODES = 300  # of branch and bound, so that it ends even with no clock


@dataclass(frozen=True)
class Clock:
    deadline: float  # on `time.monotonic`
    should_stop: Callable[[], bool]

    @property
    def left(self) -> float:
        return self.deadline - time.monotonic()

    def over(self) -> bool:
        return self.left <= 0 or self.should_stop()

    def share(self, share: float) -> "Clock":
        return Clock(time.monotonic() + share * self.left, self.should_stop)


def pyomo_model(matrix: Matrix) -> Any:
    """One block of constraints for each family. The objective is a blank that each question fills in."""
    from pyomo.core import ConcreteModel, Constraint, Objective, Var
    from pyomo.core.expr import LinearExpression, MonomialTermExpression

    model = ConcreteModel("relaxation")
    model.flow = Var(range(len(matrix.columns)), bounds=(0, None))
    flow = list(model.flow.values())
    families: dict[Any, list[Row]] = defaultdict(list)
    for row in matrix.rows:
        families[row[0]].append(row)

    def rule(rows: list[Row]) -> Callable[[Any, int], Any]:
        def constraint(_: Any, number: int) -> Any:
            row = rows[number]
            terms = [
                flow[at] if by == 1 else MonomialTermExpression((by, flow[at])) for at, by in matrix.rows[row]
            ]
            side = float(matrix.sides.get(row, 0.0))
            return side if row[0] in BALANCES else None, LinearExpression(terms), side

        return constraint

    for family, rows in families.items():
        model.add_component(str(family), Constraint(range(len(rows)), rule=rule(rows)))
    model.objective = Objective(expr=LinearExpression(flow))  # naming every column keeps them in order
    return model


class FlowProgram:
    def __init__(self, matrix: Matrix) -> None:
        import highspy
        from pyomo.common.gc_manager import PauseGC
        from pyomo.repn.plugins.lp_writer import LPWriter

        self.columns = matrix.records()
        self.whole = bool(self.columns["whole"].any())
        self._highs = highs = new_highs()
        with PauseGC(), tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
            model = pyomo_model(matrix)
            path = Path(folder) / "relaxation.lp"
            with path.open("w", encoding="ascii", newline="\n") as file:
                names = LPWriter().write(model, file).symbol_map.byObject
            if highs.readModel(str(path)) == highspy.HighsStatus.kError:
                raise RuntimeError("HiGHS could not read the relaxation.")
        lp = highs.getLp()
        if list(lp.col_names_) != [names[id(flow)] for flow in model.flow.values()]:
            raise RuntimeError("HiGHS read the relaxation's columns out of order.")
        self._missed_row = list(lp.row_names_).index(names[id(model.component(str(MISSED_ROW[0]))[0])])
        self._row_least, self._row_most = np.array(lp.row_lower_), np.array(lp.row_upper_)
        entries = lp.a_matrix_
        self._entry_rows, self._entries = np.array(entries.index_), np.array(entries.value_)
        self._entry_columns = np.repeat(np.arange(len(self.columns)), np.diff(entries.start_))
        self._all = np.arange(len(self.columns), dtype=np.int32)
        if self.whole:
            highs.changeColsIntegrality(len(self._all), self._all, self.columns["whole"].astype(np.uint8))
            highs.setOptionValue("mip_rel_gap", 0.0)
            highs.setOptionValue("mip_max_nodes", MOST_NODES)
        elif len(self.columns) > MOST_FOR_SIMPLEX or any(row[0] is Family.HANDLING for row in matrix.rows):
            # The simplex method takes several times as long on these, and no vertex is needed.
            highs.setOptionValue("solver", "ipx")
            highs.setOptionValue("run_crossover", "off")
        self._clock = Clock(0.0, lambda: True)
        highs.cbIpmInterrupt += self._poll
        highs.cbMipInterrupt += self._poll

    def least(self, costs: Floats, least: Floats, most: Floats, missed: float, clock: Clock) -> float:
        """A lower bound on the costs, with the columns between these limits; -inf if there is none."""
        import highspy

        highs, self._clock = self._highs, clock
        if clock.over():
            return -math.inf
        highs.changeColsCost(len(self._all), self._all, costs)
        highs.changeColsBounds(len(self._all), self._all, least, most)
        highs.changeRowBounds(self._missed_row, -math.inf, missed)
        self._row_most[self._missed_row] = missed
        highs.setOptionValue("time_limit", max(0.001, clock.left) + (0 if self.whole else highs.getRunTime()))
        highs.run()
        statuses = highspy.HighsModelStatus
        ended = (
            statuses.kOptimal,
            statuses.kTimeLimit,
            statuses.kInterrupt,
            statuses.kSolutionLimit,
            statuses.kUnknown,
        )
        if highs.getModelStatus() not in ended:
            return -math.inf
        if self.whole:
            bound = float(highs.getInfo().mip_dual_bound)
            return bound if math.isfinite(bound) else -math.inf
        return self._priced(np.array(highs.getSolution().row_dual), costs, least, most)

    def _poll(self, event: Any) -> None:
        event.interrupt(self._clock.over())

    def _priced(self, prices: Floats, costs: Floats, least: Floats, most: Floats) -> float:
        """The Lagrangian bound. It holds for any prices, whether or not the solver has finished."""
        if len(prices) != len(self._row_most) or not np.isfinite(prices).all():
            return -math.inf
        sides = np.where(prices > 0, self._row_least, self._row_most)
        prices, sides = np.where(np.isfinite(sides), prices, 0.0), np.where(np.isfinite(sides), sides, 0.0)
        paid = np.bincount(self._entry_columns, self._entries * prices[self._entry_rows], len(costs))
        reduced = costs - paid
        return float(prices @ sides + reduced @ np.where(reduced > 0, least, most))
