"""What no plan can beat.

Bounds take each limit exactly. A plan that leans on the checker's tolerance could come in below one by what
those hundredths of a ton are worth, so nothing is called impossible on so little.
"""

import math
import time
from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from deploy_core.plan import Objective
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.bounds.detail import details
from deploy_core.solve.bounds.earliest_arrival import lots_of, reach_of
from deploy_core.solve.bounds.fleet_size import cheapest_unit, least_lift
from deploy_core.solve.bounds.model import FlowModel
from deploy_core.solve.bounds.program import Clock
from deploy_core.solve.model.arrays import Flags, Floats
from deploy_core.solve.model.problem import Problem

SOLVER_PRECISION = 1e-7  # as a share of the value
FEW_REQUIREMENTS, MANY_REQUIREMENTS = 25, 150
QUESTIONS = {Objective.CLOSURE: 3}  # solves, where it takes more than one


@dataclass(frozen=True)
class Bound:
    """Every plan misses at least `missed` tons. One that misses at most `if_missed` has at least `value`."""

    missed: float
    value: float
    if_missed: float

    def beside(self, missed: float, value: float) -> float | None:
        """The bound to show with a plan: no plan that misses as few tons has a lower value."""
        if missed > self.if_missed + TOLERANCE:
            return None
        return value if self._reaches(value) else self.value

    def is_met(self, missed: float, value: float) -> bool:
        return missed <= min(self.missed, self.if_missed) + TOLERANCE and self._reaches(value)

    def _reaches(self, value: float) -> bool:
        return value <= self.value + TOLERANCE + SOLVER_PRECISION * abs(self.value)


class Score(NamedTuple):
    """Of a valid plan."""

    missed: float
    value: float


def arrival_bound(problem: Problem, objective: Objective, missed: float = 0.0) -> Bound:
    """The bound from each requirement's earliest arrivals, as if it had all the lift and ports to itself.

    Its value holds for plans that miss at most `missed` tons, or only those that no plan can deliver.
    """
    lots = lots_of(problem)
    deadlines = problem.deadlines(objective.on_time_only)[lots["cargo"]]
    possible = lots["earliest"] <= deadlines
    least = float(lots["tons"][~possible].sum())
    if objective is Objective.SHORTFALL:
        return Bound(round(least, 2), round(least, 2), math.inf)
    lots, spare = lots[possible], missed - least if missed > least + TOLERANCE / 2 else 0.0
    cargo, value = problem.cargo[lots["cargo"]], 0.0
    if objective is Objective.LATENESS:
        delay = cargo["urgency"] * np.maximum(0, lots["earliest"] - cargo["due"])
        worst_first = np.argsort(-delay)
        value = delay[worst_first] @ _after_dropping(lots["tons"][worst_first], spare)
    elif objective is Objective.CLOSURE:
        lots = lots[np.argsort(-lots["earliest"])]
        needed = lots["earliest"][_is_needed(lots["tons"], spare)]
        # With nothing that must move, the empty plan closes on day 0. Only days below that can beat it.
        soonest = problem.earliest[problem.earliest < problem.days] + problem.first_day
        value = needed[0] + problem.first_day if len(needed) else soonest.min(initial=0)
    else:
        lots = lots[reach_of(problem).by_land[lots["cargo"]] > deadlines[possible]]
        if _is_needed(lots["tons"], spare).any():
            needed = np.bincount(lots["cargo"], lots["tons"], len(problem.cargo)).astype(float)
            fewest, cheapest = least_lift(problem, needed, spare + noise(problem))
            value = max(cheapest_unit(problem), cheapest) if objective is Objective.COST else max(1, fewest)
    return Bound(round(least, 2), round(float(value), 2), if_missed=least + spare)


def noise(problem: Problem) -> float:
    """Tons that the checker's tolerance might explain."""
    return TOLERANCE * (1 + 2 * len(problem.cargo))


def _after_dropping(tons: Floats, spare: float) -> Floats:
    kept: Floats = np.clip(tons.cumsum() - spare, 0.0, tons)
    return kept


def _is_needed(tons: Floats, spare: float) -> Flags:
    """Whether each lot, with those before it, is more than may be missed or forgiven."""
    return tons.cumsum() > spare + TOLERANCE * np.arange(1, len(tons) + 1) + (TOLERANCE if spare else 0.0)


def effort_for(problem: Problem) -> float:
    """The most seconds that one objective's linear models are sized for."""
    return 3.0 if len(problem.cargo) <= 1500 else 12.0


def relaxed_bound(
    problem: Problem,
    objective: Objective,
    *,
    missed: float,
    value: float,
    seconds: float = math.inf,
    should_stop: Callable[[], bool] = lambda: False,
) -> Bound:
    """The bound for plans that miss no more than one that scores `missed` and `value`.

    It may be cut short at any time, and is then weaker. With no limit, the same inputs give the same bound.
    """
    effort = min(seconds, effort_for(problem))
    scores = {objective: Score(missed, value)}
    return relaxed_bounds(problem, scores, Clock(time.monotonic() + seconds, should_stop), effort)[objective]


def relaxed_bounds(
    problem: Problem,
    scores: Mapping[Objective, Score],
    clock: Clock,
    effort: float,
    on_better: Callable[[dict[Objective, Bound]], None] = lambda bounds: None,
) -> dict[Objective, Bound]:
    """Several bounds from shared models, in the order given. `effort` is the seconds to size them for."""
    bounds = {
        objective: arrival_bound(problem, objective, score.missed) for objective, score in scores.items()
    }

    def unsettled() -> list[Objective]:
        return [objective for objective, score in scores.items() if not bounds[objective].is_met(*score)]

    if not (wanted := unsettled()) or not len(lots_of(problem)) or clock.over():
        return bounds
    late = not all(objective.on_time_only for objective in wanted)
    questions = sum(QUESTIONS.get(objective, 1) for objective in wanted)
    for detail in details(problem, _last_day(problem, scores, late), late, effort, questions):
        # Building cannot be interrupted, so it is not begun without time to ask a question too.
        if clock.over() or clock.left < detail.seconds(questions=1) / 2:
            break
        inquiry, before = _Inquiry(FlowModel(problem, detail), clock), dict(bounds)
        for objective in unsettled():
            bounds[objective] = inquiry.tighten(objective, scores[objective], bounds[objective])
            on_better(bounds)
        # In a big scenario, where one model adds nothing, a slightly finer one has seldom repaid its time.
        stuck = bounds == before and len(problem.cargo) > MANY_REQUIREMENTS and effort <= effort_for(problem)
        if stuck or not unsettled():
            break
    return bounds


def _last_day(problem: Problem, scores: Mapping[Objective, Score], late: bool) -> int:
    """Any day gives a valid model. This one is late enough to hold most of the queueing."""
    horizon, due, earliest = problem.days - 1, problem.cargo["due"], lots_of(problem)["earliest"]
    alone = int(earliest[earliest <= horizon].max(initial=0))
    last = max(alone, int(due[due <= horizon].max(initial=0)))
    if closure := scores.get(Objective.CLOSURE):
        closes = int(min(horizon, closure.value - problem.first_day))
        if len(problem.cargo) > FEW_REQUIREMENTS and len(scores) > 1:
            closes = (alone + 2 * closes) // 3  # a quick plan closes well after any bound
        last = max(alone if len(scores) == 1 else last, closes)
    elif late or (due > horizon).any():
        last += max(10, last // 5)
    return min(horizon, last)


class _Inquiry:
    def __init__(self, model: FlowModel, clock: Clock) -> None:
        self.model, self.clock, self.problem = model, clock, model.problem
        self._missed: dict[bool, float] = {}

    def tighten(self, objective: Objective, score: Score, bound: Bound) -> Bound:
        if score.missed > bound.missed + TOLERANCE:
            missed = self._least_missed(objective.on_time_only, score.missed)
            if missed > (bound.missed or noise(self.problem)):
                bound = replace(bound, missed=round(missed, 2))
        if objective is Objective.SHORTFALL:
            return replace(bound, value=bound.missed)
        if score.value <= bound.value + TOLERANCE:
            return bound
        if objective is Objective.CLOSURE:
            return replace(bound, value=self._closure(bound, score))
        value = max(0.0, self.model.least_value(objective, bound.if_missed, self.clock))
        value = math.ceil(value - 1e-3) if objective is Objective.ASSETS else round(value, 2)
        return replace(bound, value=max(bound.value, float(value)))

    def _least_missed(self, on_time_only: bool, known: float) -> float:
        if on_time_only not in self._missed:
            self._missed[on_time_only] = self.model.least_missed(
                on_time_only, self.problem.days - 1, self.clock, known
            )
        return self._missed[on_time_only]

    def _closure(self, bound: Bound, score: Score) -> float:
        """The day after the last by which too much is proven to be left."""
        first_day, lots = self.problem.first_day, lots_of(self.problem)
        low = int(bound.value) - first_day
        high = int(min(score.value - first_day, self.model.detail.last_day + 1))
        pace = lots["tons"].sum() / max(1, low - lots["earliest"].min())  # tons a day; only a guide
        # Branch and bound is far quicker at yes or no. Other models say by how much, which guides the next day.
        enough = bound.if_missed + 2 * noise(self.problem) if self.model.detail.most_nodes else math.inf
        day, before = low, None
        while 0 <= low < high and not self.clock.over():
            left = self.model.least_missed(False, day, self.clock, enough) - bound.if_missed
            if left <= noise(self.problem):
                high = day
                day = (low + high) // 2
                continue
            if before and before[1] > left + TOLERANCE:
                pace = (before[1] - left) / (day - before[0])
            low, before = day + 1, (day, left)
            day = min(max(low, day + int(left / pace)), high - 1)
        return float(low + first_day)
