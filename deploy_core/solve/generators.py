"""The stages that make patterns, and which of them a method runs."""

import math
import time

import numpy as np

from deploy_core.solve.construct.columns import generate_columns
from deploy_core.solve.construct.enumeration import enumerate_patterns, is_small
from deploy_core.solve.construct.heuristic import DispatchRule, run_heuristic
from deploy_core.solve.result import SEARCH, VARIED_RULES
from deploy_core.solve.run import SolverRun
from deploy_core.solve.search.kernel import cache

MOST_ENUMERATED = 4000
MOST_VARIED_RUNS = 200


def by_search(run: SolverRun, seconds: float) -> bool:
    """The compiled search. Until it is compiled, slower generators take its place. Returns whether it ran."""
    began = run.seconds
    if run.iterations is None and not cache.is_compiled():
        cache.compile_in_background()
        _without_search(run, seconds)
        _wait_for_search(run, seconds, began)
        if run.wait_for_search and cache.is_compiled():
            run.time_limit += run.seconds - began  # the search gets all the time that was asked for
            began = run.seconds
        if not cache.is_compiled() or run.stopped() or run.seconds >= began + seconds:
            return False
    if not cache.load():
        if all(stage.name != VARIED_RULES for stage in run.stages):
            _without_search(run, seconds - (run.seconds - began))
        return False
    run.activity = "Searching for better schedules"
    from deploy_core.solve.search.threads import search

    search(run, max(0.01, began + seconds - run.seconds))
    run.end_stage(SEARCH)
    return True


def by_columns(run: SolverRun, seconds: float) -> None:
    run.activity = "Pricing new schedules"
    run.offer(generate_columns(run, seconds), pooled=True)
    run.end_stage("column generation")


def by_enumeration(run: SolverRun, seconds: float) -> None:
    if is_small(run.problem):
        run.activity = "Listing schedules"
        for pattern in enumerate_patterns(run.problem, run.deadlines, MOST_ENUMERATED, run.until(seconds)):
            run.pool.add(pattern)


def by_varied_rules(run: SolverRun, seconds: float, most_runs: int = MOST_VARIED_RUNS) -> None:
    run.activity = "Trying other schedules, while the faster search is set up (once only)"
    over, random = run.until(seconds), np.random.default_rng(abs(run.seed))
    for _ in range(most_runs):
        if over() or run.proven or (run.iterations is None and cache.is_compiled()):
            break
        plan = run_heuristic(
            run.problem,
            run.deadlines,
            DispatchRule.varied(random, run.objective.on_time_only),
            over,
            run.pinned,
        )
        run.offer(plan, pooled=True)
    run.end_stage(VARIED_RULES)


def _without_search(run: SolverRun, seconds: float) -> None:
    by_varied_rules(run, 0.3 * seconds)
    if not (run.proven or cache.is_compiled() or run.stopped()):
        by_columns(run, min(0.3 * seconds, 15))
        by_enumeration(run, 0.2 * seconds)
        run.tighten_bound(0.1 * seconds)


def _wait_for_search(run: SolverRun, seconds: float, began: float) -> None:
    """Only a long solve can still gain from the search in its time; a short one is better spent on selecting."""
    end = math.inf if run.wait_for_search else began + seconds if seconds > 20 else 0.0
    run.activity = "Waiting for the faster search to be set up (once only)"
    while (
        run.seconds < end
        and not (run.stopped() or run.proven or cache.is_compiled())
        and cache.is_compiling()
    ):
        time.sleep(0.1)
