"""What no plan can beat."""

from dataclasses import dataclass

import numpy as np

from deploy_core.plan import Objective
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.problem import Problem


@dataclass(frozen=True)
class Bound:
    """Every plan misses at least `missed` tons, and one that misses at most `if_missed` has at least `value`."""

    missed: float
    value: float
    if_missed: float

    def beside(self, missed: float, value: float) -> float | None:
        """The bound to show with a plan: no plan that misses as few tons has a lower value."""
        return min(self.value, value) if missed <= self.if_missed + TOLERANCE else None

    def is_met(self, missed: float, value: float) -> bool:
        least_missed = missed <= min(self.missed, self.if_missed) + TOLERANCE
        return least_missed and value <= self.value + TOLERANCE


def bound_alone(problem: Problem, objective: Objective) -> Bound:
    """The bound from each requirement's earliest arrival, as if it had all the lift and ports to itself."""
    cargo = problem.cargo
    counted = cargo["tons"] > TOLERANCE
    possible = problem.earliest <= problem.deadlines(objective.on_time_only)
    missed = float(cargo["tons"][counted & ~possible].sum())
    moved, arrivals = cargo[counted & possible], problem.earliest[counted & possible]
    lifted = moved["ready"] + moved["land_days"] > np.minimum(moved["due"], problem.days - 1)
    value = {
        Objective.LATENESS: (moved["urgency"] * moved["tons"] * np.maximum(0, arrivals - moved["due"])).sum(),
        Objective.CLOSURE: arrivals.max() + problem.first_day if len(moved) else min(0, problem.first_day),
        Objective.SHORTFALL: missed,
        Objective.ASSETS: lifted.any(),
        Objective.COST: problem.units["activation_cost"].min() if lifted.any() else 0,
    }[objective]
    return Bound(
        round(missed, 2), round(float(value), 2), if_missed=missed if objective != "shortfall" else np.inf
    )
