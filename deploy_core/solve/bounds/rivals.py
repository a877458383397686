"""A bound on shortfall from the cargo that a plan leaves late, and its rivals for the same lift.

Leaving requirements out only makes a scenario easier. So few of them fit the finest model, where all would not.
"""

import math
from collections.abc import Iterator

import numpy as np

from deploy_core.solve.bounds.bound import Bound, noise
from deploy_core.solve.bounds.commodities import leg_choices
from deploy_core.solve.bounds.detail import LEVELS, Detail, detail_at
from deploy_core.solve.bounds.model import FlowModel
from deploy_core.solve.bounds.program import Clock
from deploy_core.solve.model.arrays import Flags, Floats
from deploy_core.solve.model.problem import Problem

MOST_GROUPS = 3
MOST_RIVALS = 80
FEWER = 0.7  # times as many rivals, until their model fits the time


def bound_among_rivals(problem: Problem, late_tons: Floats, clock: Clock, seconds: float) -> Bound:
    """`late_tons` is by requirement. It stops at the first proof; `seconds` is what the models are sized for."""
    groups = list(_late_by_classes(problem, late_tons))[:MOST_GROUPS]
    for number, (late, captive) in enumerate(groups):
        if clock.over():
            break
        share = min(seconds, clock.left) / min(2, len(groups) - number)
        if detail := _largest_model(problem, late, captive, share):
            missed = FlowModel(problem, detail).least_missed(True, problem.days - 1, clock)
            if missed > noise(problem):
                return Bound(round(missed, 2), round(missed, 2), math.inf)
    return Bound(0.0, 0.0, math.inf)


def _late_by_classes(problem: Problem, late_tons: Floats) -> Iterator[tuple[Flags, Flags]]:
    """Late cargo that can ride the same classes, with all cargo that can ride no others. The least lift is first."""
    choices = leg_choices(problem)
    classes = choices.first | choices.second
    units = np.bincount(problem.units["asset_class"], minlength=classes.shape[1])
    for ridden in sorted(np.unique(classes[late_tons > 0], axis=0), key=lambda ridden: int(ridden @ units)):
        yield (late_tons > 0) & (classes == ridden).all(axis=1), ~(classes & ~ridden).any(axis=1)


def _largest_model(problem: Problem, late: Flags, captive: Flags, seconds: float) -> Detail | None:
    """Rivals that are due nearest to the late cargo come first."""
    due = np.minimum(problem.cargo["due"], problem.days - 1)
    rows = np.flatnonzero(captive)
    apart = np.abs(due[rows, None] - np.unique(due[late])).min(axis=1) - late[rows]
    rows, count = rows[np.argsort(apart, kind="stable")], min(len(rows), MOST_RIVALS)
    while count:
        wanted = np.isin(np.arange(len(due)), rows[:count])
        detail = detail_at(problem, LEVELS[-1], max(0, int(due[wanted].max())), late=False, among=wanted)
        if detail.seconds(questions=1) <= seconds:
            return detail
        count = int(FEWER * count)
    return None
