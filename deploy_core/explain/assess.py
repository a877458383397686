"""Reaches a verdict in seconds: a quick plan, the bounds, and a short search if that leaves it open."""

import math
import time
from collections.abc import Callable

from deploy_core.explain.assessment import Assessment, Verdict
from deploy_core.plan import Measures, Objective, check_plan, journeys_of
from deploy_core.plan.measures import days_late
from deploy_core.scenario import Scenario
from deploy_core.solve.bounds.bound import Bound, Score, arrival_bound, noise, relaxed_bounds
from deploy_core.solve.bounds.program import Clock
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.planner import make_plan
from deploy_core.solve.result import Method, Result, Status

FIRST = Objective.SHORTFALL, Objective.CLOSURE, Objective.LATENESS  # the verdict rests on these
LAST = Objective.ASSETS, Objective.COST  # these are higher once a plan misses little
SHARE_FOR_PROOF = 0.7  # of the time, at most
GRACE = 0.5  # seconds for the bounds after a search, which may have overrun
SECONDS_PER_REQUIREMENT = 0.01  # with less, a search cannot settle the verdict


def usual_seconds(scenario: Scenario) -> float:
    return 2.2 if len(scenario.requirements) <= 1500 else 25.0


def assess(
    scenario: Scenario,
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    result: Result | None = None,
    should_stop: Callable[[], bool] = lambda: False,
    on_progress: Callable[[Assessment], None] = lambda assessment: None,
) -> Assessment:
    """Given this scenario's `result`, it does not search. With `iterations`, the clock decides nothing."""
    seconds = usual_seconds(scenario) if time_limit is None else time_limit
    clock = Clock(time.monotonic() + seconds if iterations is None else math.inf, should_stop)
    problem, searching = problem_of(scenario), result is None
    searching &= clock.left > SECONDS_PER_REQUIREMENT * min(len(problem.cargo), 1000)

    def quick_plan() -> Result:
        return make_plan(
            scenario,
            method=Method.HEURISTIC,
            time_limit=seconds / 2,
            iterations=iterations,
            should_stop=should_stop,
        )

    result = result or quick_plan()
    scores = _scores(scenario, result)
    if result.objective.on_time_only:  # it leaves late cargo behind, so says little of lateness and closure
        scores = _best_of(scores, _scores(scenario, quick_plan()))
    bounds = {name: arrival_bound(problem, name, score.missed) for name, score in scores.items()}
    doubt = noise(problem) * problem.days * float(problem.cargo["urgency"].max(initial=0))
    assessment = _with_proofs_of(Assessment(bounds, result.shipments, result.measures, doubt), result)

    def take(found: dict[Objective, Bound]) -> None:
        nonlocal assessment
        assessment = assessment.with_bounds(found)
        on_progress(assessment)

    def may_search() -> bool:
        return searching and assessment.verdict is Verdict.UNDECIDED

    take({})
    if may_search():  # a proof is cheaper than a search, so it is tried first
        proving = Clock(clock.share(SHARE_FOR_PROOF).deadline, lambda: should_stop() or not may_search())
        relaxed_bounds(
            problem, {Objective.SHORTFALL: scores[Objective.SHORTFALL]}, proving, seconds / 2, take
        )
    if may_search() and not clock.over():
        better = make_plan(
            scenario,
            time_limit=min(seconds, clock.left),
            iterations=iterations,
            should_stop=should_stop,
        )
        assessment = _with_proofs_of(assessment.with_plan(better.shipments, better.measures), better)
        scores = _best_of(scores, _scores(scenario, better))
        clock = Clock(max(clock.deadline, time.monotonic() + GRACE), should_stop)
    # When all is on time, the lift that this takes is the news.
    for objectives in (LAST, FIRST) if assessment.verdict is Verdict.SUPPORTABLE else (FIRST, LAST):
        take(relaxed_bounds(problem, {name: scores[name] for name in objectives}, clock, seconds, take))
    return assessment


def _scores(scenario: Scenario, result: Result) -> dict[Objective, Score]:
    punctual = _without_late_cargo(scenario, result)
    measures = {objective: punctual if objective.on_time_only else result.measures for objective in Objective}
    return {name: Score(name.missed_tons(of), name.value_of(of)) for name, of in measures.items()}


def _best_of(one: dict[Objective, Score], other: dict[Objective, Score]) -> dict[Objective, Score]:
    return {objective: min(one[objective], other[objective]) for objective in Objective}


def _without_late_cargo(scenario: Scenario, result: Result) -> Measures:
    """The measures of a valid plan that carries nothing late."""
    if result.measures.shortfall == result.measures.undelivered:
        return result.measures
    by_id = scenario.requirement_by_id
    journeys = journeys_of(result.shipments)
    on_time = (each for each in journeys if not days_late(by_id[each.requirement], each.arrive_day))
    check = check_plan(scenario, (leg for journey in on_time for leg in journey.legs))
    # Taking cargo off can lose a call that was a short cut.
    return check.measures if check.valid else check_plan(scenario, ()).measures


def _with_proofs_of(assessment: Assessment, result: Result) -> Assessment:
    """A solve may have proven more, since it had longer for one objective."""
    if result.bound is None:
        return assessment
    if result.objective is Objective.SHORTFALL:
        proven = Bound(result.bound, result.bound, math.inf)
    else:
        proven = Bound(result.missed if result.status is Status.OPTIMAL else 0.0, result.bound, result.missed)
    return assessment.with_bounds({result.objective: proven})
