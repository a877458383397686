"""The stages that make patterns, and which of them a method runs."""

import time

import numpy as np

from deploy_core.solve.construct.columns import generate_columns
from deploy_core.solve.construct.enumeration import enumerate_patterns, is_small
from deploy_core.solve.construct.heuristic import Rule, run_heuristic
from deploy_core.solve.result import VARIED_RULES
from deploy_core.solve.run import Run
from deploy_core.solve.search.kernel import cache

MOST_ENUMERATED = 4000
MOST_VARIED_RUNS = 200


def by_search(run: Run, seconds: float) -> bool:
    """The compiled search. Until it is compiled, slower generators take its place. Returns whether it ran."""
    end = run.seconds + seconds
    if run.iterations is None and not cache.is_compiled():
        _while_compiling(run, seconds)
        if not cache.is_compiled() or run.stopped() or run.seconds >= end:
            return False
    run.activity = "Searching for better schedules"
    from deploy_core.solve.search.threads import search

    search(run, end - run.seconds)
    run.end_stage("search")
    return True


def by_columns(run: Run, seconds: float) -> None:
    run.activity = "Pricing new schedules"
    run.offer(generate_columns(run, seconds), pooled=True)
    run.end_stage("column generation")


def by_enumeration(run: Run, seconds: float) -> None:
    if is_small(run.problem):
        run.activity = "Listing schedules"
        for pattern in enumerate_patterns(run.problem, run.deadlines, MOST_ENUMERATED, run.until(seconds)):
            run.pool.add(pattern)


def by_varied_rules(run: Run, seconds: float, most_runs: int = MOST_VARIED_RUNS) -> None:
    run.activity = "Trying other schedules, while the faster search is set up (once only)"
    over, random = run.until(seconds), np.random.default_rng(abs(run.seed))
    for _ in range(most_runs):
        if over() or run.proven or (run.iterations is None and cache.is_compiled()):
            break
        plan = run_heuristic(
            run.problem, run.deadlines, Rule.varied(random, run.objective.on_time_only), over
        )
        run.offer(plan, pooled=True)
    run.end_stage(VARIED_RULES)


def _while_compiling(run: Run, seconds: float) -> None:
    cache.compile_in_background()
    over = run.until(seconds)
    by_varied_rules(run, 0.3 * seconds)
    if not (run.proven or cache.is_compiled() or run.stopped()):
        by_columns(run, min(0.3 * seconds, 15))
        by_enumeration(run, 0.2 * seconds)
        run.tighten_bound(0.1 * seconds)
    run.activity = "Waiting for the faster search to be set up (once only)"
    # Only a long solve can still gain from the search; a short one is better spent on selecting.
    while seconds > 20 and not (over() or run.proven or cache.is_compiled()) and cache.is_compiling():
        time.sleep(0.1)
