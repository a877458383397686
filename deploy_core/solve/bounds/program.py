"""The flow model as a linear program, and the bound that any prices on its rows give."""

import math
import time
from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from deploy_core.solve.bounds.matrix import MISSED_ROW, FlowRow, Matrix
from deploy_core.solve.model.arrays import Flags, Floats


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


class FlowProgram(ABC):
    """Cargo is counted in `load`s, and each row's largest entry is 1. In tons, the solvers stall."""

    def __init__(self, matrix: Matrix, load: float) -> None:
        self.variables = variables = matrix.records()
        self.whole = bool(variables["whole"].any())
        self._unit = np.where(variables["in_tons"], load, 1.0)
        self._kinds = np.array([row[0] for row in matrix.rows])
        self._entry_rows = np.array(matrix.entry_rows, np.int64)
        self._entry_columns = np.repeat(np.arange(len(variables)), np.diff(matrix.starts))
        entries = np.array(matrix.entries, float) * self._unit[self._entry_columns]
        self._row_unit = np.full(len(matrix.rows), 1e-6)
        np.maximum.at(self._row_unit, self._entry_rows, np.abs(entries))
        self._entries = entries / self._row_unit[self._entry_rows]
        self._row_most = np.array([matrix.sides.get(row, 0.0) for row in matrix.rows]) / self._row_unit
        self._row_least = np.where(
            self._are(FlowRow.CARGO_BALANCE, FlowRow.UNIT_BALANCE), self._row_most, -np.inf
        )
        self._missed_row = matrix.rows[MISSED_ROW]

    def _are(self, *kinds: FlowRow) -> Flags:
        return np.isin(self._kinds, kinds)

    def least(
        self, costs: Floats, least: Floats, most: Floats, missed: float, clock: Clock, enough: float
    ) -> float:
        """A lower bound on the costs, with the variables between these limits; -inf if there is none.

        It need not prove more than `enough`.
        """
        if clock.over():
            return -math.inf
        costs = costs * self._unit
        # Branch and bound prunes by an absolute tolerance, so its costs stay in the objective's own unit.
        cost_unit = 1.0 if self.whole else max(1.0, float(np.abs(costs).max()))
        self._row_most[self._missed_row] = missed / self._row_unit[self._missed_row]
        limits = least / self._unit, most / self._unit
        return cost_unit * self._solve(costs / cost_unit, *limits, clock, enough / cost_unit)

    @abstractmethod
    def _solve(self, costs: Floats, least: Floats, most: Floats, clock: Clock, enough: float) -> float: ...

    def _priced(self, prices: Floats, costs: Floats, least: Floats, most: Floats) -> float:
        """The Lagrangian bound. It holds for any prices, whether or not the solver has finished."""
        if len(prices) != len(self._row_most) or not np.isfinite(prices).all():
            return -math.inf
        sides = np.where(prices > 0, self._row_least, self._row_most)
        prices, sides = np.where(np.isfinite(sides), prices, 0.0), np.where(np.isfinite(sides), sides, 0.0)
        paid = np.bincount(self._entry_columns, self._entries * prices[self._entry_rows], len(costs))
        reduced = costs - paid
        return float(prices @ sides + reduced @ np.where(reduced > 0, least, most))
