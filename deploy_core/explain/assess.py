"""Reaches a verdict in seconds: a quick plan, the bounds, and a short search if that leaves it open."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

from deploy_core.explain.assessment import Assessment, Verdict
from deploy_core.plan import Measures, Objective, check_plan
from deploy_core.plan.measures import days_late
from deploy_core.scenario import Scenario
from deploy_core.solve.bound import Bound, Score, bound_alone, noise, relaxed_bounds
from deploy_core.solve.planner import make_plan
from deploy_core.solve.problem import Problem, problem_of
from deploy_core.solve.relaxation.program import Clock
from deploy_core.solve.result import Method, Result, Status

# The order in which they are tightened while time lasts.
ORDER = Objective.SHORTFALL, Objective.CLOSURE, Objective.LATENESS, Objective.ASSETS, Objective.COST
SHARE_FOR_BOUNDS = 0.6  # of the time, when a search may be needed after them
LEAST_SEARCH = 0.2  # seconds


def usual_seconds(scenario: Scenario) -> float:
    return 2.3 if len(scenario.requirements) <= 1500 else 25.0


def assess(
    scenario: Scenario,
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    result: Result | None = None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Assessment:
    """With `result`, a solve of this scenario, no plan is made. With `iterations`, the clock decides nothing."""
    seconds = usual_seconds(scenario) if time_limit is None else time_limit
    clock = Clock(time.monotonic() + seconds if iterations is None else math.inf, should_stop)
    problem, searching = problem_of(scenario), result is None
    result = result or make_plan(
        scenario,
        method=Method.HEURISTIC,
        time_limit=seconds / 2,
        iterations=iterations,
        should_stop=should_stop,
    )
    scores = _scores(scenario, result)
    is_open = searching and result.measures.shortfall and not bound_alone(problem, Objective.SHORTFALL).missed
    time_for_bounds = clock.share(SHARE_FOR_BOUNDS if is_open else 1.0)
    bounds = relaxed_bounds(problem, scores, time_for_bounds, effort=seconds)
    assessment = _with_proofs_of(Assessment(bounds, result.shipments, result.measures), result, problem)
    if (
        searching
        and assessment.verdict is Verdict.UNDECIDED
        and clock.left > LEAST_SEARCH
        and not should_stop()
    ):
        better = make_plan(
            scenario,
            time_limit=min(seconds, clock.left),
            iterations=iterations,
            should_stop=should_stop,
            start=result.shipments,
        )
        # Fewer tons missed raises the bounds.
        closer = {
            name: score
            for name, score in _scores(scenario, better).items()
            if score.missed < scores[name].missed
        }
        again = relaxed_bounds(problem, closer, clock, effort=min(seconds, clock.left))
        bounds = {
            name: max(again.get(name, bound), bound, key=lambda of: of.value)
            for name, bound in assessment.bounds.items()
        }
        assessment = replace(assessment.with_plan(better.shipments, better.measures), bounds=bounds)
        assessment = _with_proofs_of(assessment, better, problem)
    return assessment


def _scores(scenario: Scenario, result: Result) -> dict[Objective, Score]:
    punctual = _without_late_cargo(scenario, result)
    measures = {objective: punctual if objective.on_time_only else result.measures for objective in ORDER}
    return {name: Score(name.missed_tons(of), name.value_of(of)) for name, of in measures.items()}


def _without_late_cargo(scenario: Scenario, result: Result) -> Measures:
    """The measures of a valid plan that carries nothing late."""
    if result.measures.shortfall == result.measures.undelivered:
        return result.measures
    by_id = scenario.requirement_by_id
    check = check_plan(
        scenario, (row for row in result.shipments if not days_late(by_id[row.requirement], row.arrive_day))
    )
    # Taking cargo off can lose a call that was a short cut.
    return check.measures if check.valid else check_plan(scenario, ()).measures


def _with_proofs_of(assessment: Assessment, result: Result, problem: Problem) -> Assessment:
    """A solve may have proven more, since it had longer for one objective."""
    bounds, objective, proven = dict(assessment.bounds), result.objective, result.bound or 0.0
    own = bounds[objective]
    if result.bound is not None and proven > own.value and result.missed >= round(own.if_missed, 2):
        bounds[objective] = replace(own, value=proven)
    least = proven if objective is Objective.SHORTFALL else result.missed * (result.status is Status.OPTIMAL)
    least = max(least, *(bound.missed for bound in bounds.values()))
    bounds[Objective.SHORTFALL] = Bound(least, least, math.inf)
    doubt = noise(problem) * problem.days * problem.cargo["urgency"].max(initial=0)
    late = max(bounds[Objective.LATENESS].value, proven * (objective is Objective.LATENESS))
    return replace(assessment, bounds=bounds, surely_late=assessment.surely_late or bool(late > doubt))
