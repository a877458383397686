"""An integer program that first delivers the most, and then costs the least."""

import math
import time

import highspy
import numpy as np

from deploy_core.solve.mip.backends import new_highs

SLACK = 1e-5  # tons by which the second stage may miss more than the first

Terms = list[tuple[int, float]]


class OutOfTime(Exception):
    """Before the model was built."""


class IntegerProgram:
    def __init__(self, deadline: float) -> None:
        self.deadline = deadline
        self.most: list[float] = []
        self.whole: list[bool] = []
        self.costs: list[float] = []
        self.rows: list[tuple[float, Terms, float]] = []
        self.delivered: Terms = []

    def check_time(self) -> None:
        if time.monotonic() > self.deadline:
            raise OutOfTime

    def column(self, most: float, cost: float = 0.0, whole: bool = False) -> int:
        if len(self.most) % 1000 == 999:
            self.check_time()
        self.most.append(most)
        self.costs.append(cost)
        self.whole.append(whole)
        return len(self.most) - 1

    def limit(self, terms: Terms, most: float | None) -> None:
        if most is not None:
            self.rows.append((-math.inf, terms, most))

    def balance(self, terms: Terms) -> None:
        self.rows.append((0.0, terms, 0.0))

    def solve(self) -> tuple[list[float] | None, bool]:
        """The best solution found, and whether it is proven optimal."""
        highs, count = new_highs(), len(self.most)
        every = np.arange(count, dtype=np.int32)
        highs.addVars(count, np.zeros(count), np.array(self.most, float))
        highs.changeColsIntegrality(count, every, np.array(self.whole, np.uint8))

        def add_row(least: float, terms: Terms, most: float) -> None:
            highs.addRow(least, most, len(terms), [at for at, _ in terms], [by for _, by in terms])

        for row in self.rows:
            add_row(*row)
        highs.setOptionValue("mip_rel_gap", 0.0)
        highs.setOptionValue("mip_abs_gap", 1e-4)
        highs.setOptionValue("mip_feasibility_tolerance", 1e-8)
        gains = np.zeros(count)
        for column, tons in self.delivered:
            gains[column] = -tons
        stages = [gains, np.array(self.costs, float)] if any(self.costs) else [gains]
        best, proven = None, True
        for number, costs in enumerate(stages):
            highs.changeColsCost(count, every, costs)
            if best is not None:
                add_row(-gains @ best - SLACK, self.delivered, math.inf)
                highs.setSolution(count, every, np.array(best))
            seconds = (self.deadline - time.monotonic()) / (len(stages) - number)
            highs.setOptionValue("time_limit", max(0.01, seconds))
            highs.run()
            proven &= highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
            if highs.getInfo().primal_solution_status == highspy.SolutionStatus.kSolutionStatusFeasible:
                best = list(highs.getSolution().col_value)
        if best is not None:
            best = [round(value) if whole else value for value, whole in zip(best, self.whole, strict=True)]
        return best, proven
