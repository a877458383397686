"""The flow model, loaded into HiGHS once and then asked several questions."""

import math
from typing import Any

import numpy as np

from deploy_core.solve.bounds.matrix import FlowRow, Matrix
from deploy_core.solve.bounds.program import Clock, FlowProgram
from deploy_core.solve.mip.backends import new_highs
from deploy_core.solve.model.arrays import Floats

# The simplex method is not polled, as that would take Python's lock at every step, so it gets only quick work.
MOST_FOR_SIMPLEX, MOST_FOR_SIMPLEX_BY_CALL = 20_000, 1500  # variables


class HighsProgram(FlowProgram):
    def __init__(self, matrix: Matrix, load: float, most_nodes: int) -> None:
        import highspy

        super().__init__(matrix, load)
        self._highs = highs = new_highs()
        self._all = np.arange(count := len(self.variables), dtype=np.int32)
        nothing, zeros = np.zeros(0, np.int32), np.zeros(count)
        highs.addRows(len(matrix.rows), self._row_least, self._row_most, 0, nothing, nothing, np.zeros(0))
        starts, rows = np.array(matrix.starts[:-1], np.int32), self._entry_rows.astype(np.int32)
        status = highs.addCols(count, zeros, zeros, zeros, len(rows), starts, rows, self._entries)
        if status == highspy.HighsStatus.kError:
            raise RuntimeError("HiGHS refused the relaxation.")
        if self.whole:
            highs.changeColsIntegrality(count, self._all, self.variables["whole"].astype(np.uint8))
            highs.setOptionValue("mip_rel_gap", 0.0)
            highs.setOptionValue("mip_max_nodes", most_nodes)
            # Only the bound is wanted, and these searches for solutions do not heed a request to stop.
            highs.setOptionValue("mip_heuristic_effort", 0.0)
            for heuristic in "feasibility_jump", "rens", "rins", "root_reduced_cost":
                highs.setOptionValue(f"mip_heuristic_run_{heuristic}", False)
        elif count > (MOST_FOR_SIMPLEX_BY_CALL if self._are(FlowRow.HANDLING).any() else MOST_FOR_SIMPLEX):
            # The simplex method takes several times as long on these, and no vertex is needed.
            highs.setOptionValue("solver", "ipx")
            highs.setOptionValue("run_crossover", "off")
        self._clock = Clock(0.0, lambda: True)
        highs.cbIpmInterrupt += self._poll
        highs.cbMipInterrupt += self._poll

    def _solve(self, costs: Floats, least: Floats, most: Floats, clock: Clock, enough: float) -> float:
        import highspy

        highs, self._clock = self._highs, clock
        highs.changeColsCost(len(self._all), self._all, costs)
        highs.changeColsBounds(len(self._all), self._all, least, most)
        highs.changeRowBounds(self._missed_row, -math.inf, self._row_most[self._missed_row])
        highs.setOptionValue("time_limit", max(0.001, clock.left) + (0 if self.whole else highs.getRunTime()))
        if self.whole:
            highs.setOptionValue("objective_bound", enough)
        highs.run()
        statuses = highspy.HighsModelStatus
        if self.whole and highs.getModelStatus() == statuses.kInfeasible and enough < math.inf:
            return enough  # every branch costs more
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
            return min(bound, enough) if math.isfinite(bound) else -math.inf
        return self._priced(np.array(highs.getSolution().row_dual), costs, least, most)

    def _poll(self, event: Any) -> None:
        event.interrupt(self._clock.over())
