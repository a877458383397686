"""A verdict without a full solve: a quick plan, searches for one that is on time, and proofs that none is."""

import math
import time
from collections.abc import Callable, Iterable
from dataclasses import replace

import numpy as np

from deploy_core.explain.assessment import Assessment, Verdict
from deploy_core.plan import Measures, Objective, Plan, check_plan, journeys_of
from deploy_core.plan.measures import days_late, outcomes
from deploy_core.scenario import Scenario
from deploy_core.solve.bounds.bound import Bound, Score, arrival_bound, noise, relaxed_bounds
from deploy_core.solve.bounds.program import Clock
from deploy_core.solve.bounds.rivals import bound_among_rivals
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.planner import plan_from
from deploy_core.solve.result import Method, Result, Status

FIRST = Objective.SHORTFALL, Objective.CLOSURE, Objective.LATENESS  # the verdict rests on these
LAST = Objective.ASSETS, Objective.COST  # these are higher once a plan misses little
GRACE = 0.5  # seconds for the bounds after a search, which may have overrun
SECONDS_PER_REQUIREMENT = 0.005  # with less, a search cannot settle the verdict
AMPLE_SECONDS = 8.0  # with so many, each objective gets models of its own
NEARLY_ON_TIME = 0.003  # of all tons. So small a shortfall is likelier to be searched away than proven.
BACKGROUND_SECONDS = 45.0  # for a further proof, where nobody waits for it


def usual_seconds(scenario: Scenario) -> float:
    return 2.2 if len(scenario.requirements) <= 1500 else 25.0


def assess(
    scenario: Scenario,
    *,
    time_limit: float | None = None,
    iterations: int | None = None,
    result: Result | None = None,
    seconds_if_undecided: float = 0.0,
    should_stop: Callable[[], bool] = lambda: False,
    on_progress: Callable[[Assessment], None] = lambda assessment: None,
) -> Assessment:
    """Given this scenario's `result`, it does not search. With `iterations`, the clock decides nothing.

    If the verdict is still open at the time limit, the proof goes on for `seconds_if_undecided`.
    """
    seconds = usual_seconds(scenario) if time_limit is None else time_limit
    work = _Assessing(scenario, seconds, iterations, result, should_stop, on_progress)
    if result is None and seconds > SECONDS_PER_REQUIREMENT * min(len(scenario.requirements), 1000):
        work.settle()
    work.tighten_all()
    if seconds_if_undecided and work.is_open():
        work.allow(seconds_if_undecided)
        work.prove_among_rivals(0.4)
        work.prove(1.0)
    return work.assessment


class _Assessing:
    """Each step is given a share of the time that is left."""

    def __init__(
        self,
        scenario: Scenario,
        seconds: float,
        iterations: int | None,
        result: Result | None,
        should_stop: Callable[[], bool],
        on_progress: Callable[[Assessment], None],
    ) -> None:
        self.scenario, self.iterations = scenario, iterations
        self.should_stop, self.on_progress = should_stop, on_progress
        self.ample = seconds >= AMPLE_SECONDS
        self.allow(seconds)
        self.problem = problem = problem_of(scenario)
        result = result or self._plan(Method.HEURISTIC, Objective.LATENESS, 0.5)
        self.scores = _scores(scenario, result)
        # A plan that leaves late cargo behind says little of lateness and closure.
        if result.objective.on_time_only:
            self._take_scores(self._plan(Method.HEURISTIC, Objective.LATENESS, 0.5))
        bounds = {name: arrival_bound(problem, name, score.missed) for name, score in self.scores.items()}
        doubt = noise(problem) * problem.days * float(problem.cargo["urgency"].max(initial=0))
        self.assessment = _with_proofs_of(
            Assessment(bounds, result.shipments, result.measures, doubt), result
        )
        self._shortfall_effort = 0.0  # the most that its models have been sized for
        self._take({})

    def allow(self, seconds: float) -> None:
        self._seconds = seconds
        self.clock = Clock(
            time.monotonic() + seconds if self.iterations is None else math.inf, self.should_stop
        )

    def is_open(self) -> bool:
        return self.assessment.verdict is Verdict.UNDECIDED

    def settle(self) -> None:
        """Proof and search take turns, the cheapest first."""
        self.prove(0.08)
        if self.is_open():
            self._search(Objective.SHORTFALL, 0.35)
        elif self.ample and self.assessment.verdict is Verdict.NOT_SUPPORTABLE:
            self._search(Objective.SHORTFALL, 0.2)  # the quick plan would overstate how much is late
        if self.is_open() and self.assessment.measures.shortfall < NEARLY_ON_TIME * self.scenario.tons:
            self._search(Objective.LATENESS, 0.7, start=self.assessment.plan)
        self.prove_among_rivals(0.5)
        self.prove(0.7)
        if self.is_open():
            self._search(Objective.SHORTFALL, 0.85)
        self.clock = replace(self.clock, deadline=max(self.clock.deadline, time.monotonic() + GRACE))

    def prove(self, share: float) -> None:
        if self.is_open():
            self._tighten([Objective.SHORTFALL], share, until_decided=True)

    def prove_among_rivals(self, share: float) -> None:
        if self.is_open() and not self.clock.over():
            late = {x.requirement.id: x.shortfall for x in outcomes(self.scenario, self.assessment.plan)}
            tons = np.array([late[name] for name in self.problem.requirement_ids])
            found = bound_among_rivals(self.problem, tons, self.clock.share(share), self._time_for(share))
            self._take({Objective.SHORTFALL: found})

    def tighten_all(self) -> None:
        supportable = self.assessment.verdict is Verdict.SUPPORTABLE
        if not self.ample:
            # When all is on time, the lift that this takes is the news.
            for objectives in (LAST, FIRST) if supportable else (FIRST, LAST):
                self._tighten(objectives, 1.0, effort=self._seconds)
        elif supportable:
            self._tighten(LAST, 0.5)
            self._tighten([Objective.CLOSURE], 1.0)
        else:
            self._tighten([Objective.SHORTFALL], 0.7 if self.is_open() else 0.35)
            self._tighten([Objective.CLOSURE], 0.7)
            self._tighten([Objective.LATENESS], 0.6)
            self._tighten(LAST, 1.0)

    def _take_scores(self, found: Result) -> None:
        self.scores = _best_of(self.scores, _scores(self.scenario, found))

    def _time_for(self, share: float) -> float:
        return share * max(0.0, self._seconds if self.iterations is not None else self.clock.left)

    def _tighten(
        self, objectives: Iterable[Objective], share: float, effort: float = 0.0, until_decided: bool = False
    ) -> None:
        scores = {objective: self.scores[objective] for objective in objectives}
        effort = effort or self._time_for(share)
        if list(scores) == [Objective.SHORTFALL]:
            if effort < 1.5 * self._shortfall_effort:
                return  # the same models would give the same bound
            self._shortfall_effort = effort
        clock = self.clock.share(share)
        if until_decided:
            clock = Clock(clock.deadline, lambda: self.should_stop() or not self.is_open())
        self._take(relaxed_bounds(self.problem, scores, clock, effort, self._take))
        if until_decided and not self.is_open():
            self._shortfall_effort = 0.0  # it was cut short

    def _take(self, found: dict[Objective, Bound]) -> None:
        self.assessment = self.assessment.with_bounds(found)
        self.on_progress(self.assessment)

    def _plan(
        self, method: Method, objective: Objective, share: float, start: Plan = (), seed: int = 0
    ) -> Result:
        return plan_from(
            self.scenario,
            start,
            objective,
            keep_voyages=False,
            method=method,
            time_limit=self._time_for(share),
            iterations=self.iterations,
            seed=seed,
            should_stop=self.should_stop,
        )

    def _search(self, objective: Objective, share: float, start: Plan = ()) -> None:
        if self.clock.over():
            return
        earlier = self.assessment.searches
        found = self._plan(Method.OPTIMIZE, objective, share, start, seed=len(earlier))
        self._take_scores(found)
        # One that goes on from another's plan is the same search, and no second opinion.
        tons = found.measures.shortfall
        searches = (*earlier[:-1], min(tons, earlier[-1])) if start and earlier else (*earlier, tons)
        assessment = _with_proofs_of(self.assessment.with_plan(found.shipments, found.measures), found)
        self.assessment = replace(assessment, searches=searches)
        self._take({})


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
