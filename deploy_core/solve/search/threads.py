"""Runs the compiled search on every core, while the calling thread reports progress."""

import math
from concurrent.futures import ThreadPoolExecutor, wait

import numpy as np

from deploy_core.solve.run import SolverRun
from deploy_core.solve.search.annealer import LARGE
from deploy_core.solve.search.chain import Chain
from deploy_core.solve.search.diversion import divert, overload_of
from deploy_core.solve.search.on_time_first import OnTimeFirst
from deploy_core.solve.search.partition import linked_units
from deploy_core.solve.search.strategies import search_for_objective
from deploy_core.system.cores import usable_cores

UNITS_PER_THREAD = 1000  # with fewer, a whole search on each core finds better plans than a split one
DIVERSION_SHARE = 0.3  # of the time, at most
BOUND_AFTER, BOUND_SHARE = 0.2, 0.2  # of the time
STALLED_SECONDS = 1.0


def search(run: SolverRun, seconds: float) -> None:
    """A very large case is split among threads; any other gets a chain on each.

    Under an iteration budget there is one chain of at most two shares, so the plan does not depend on the machine.
    """
    # Hubs link most units to each other, which leaves little to split.
    most = max(1, len(np.unique(linked_units(run.problem, run.best))) // UNITS_PER_THREAD)
    available = run.workers or usable_cores()
    shares = min(most, available if run.iterations is None else 2)
    threads = min(shares, available)
    count = available // threads if run.iterations is None else 1
    if not run.proven and (overload := overload_of(run)):
        began, moves = run.seconds, None if run.iterations is None else int(DIVERSION_SHARE * run.iterations)
        divert(run, overload, shares, threads, DIVERSION_SHARE * seconds, moves)
        run.end_stage("diversion")
        seconds = max(seconds - (run.seconds - began), 0.01)
    chains = [
        Chain(run, shares, threads, seconds, random)
        for random in np.random.default_rng(abs(run.seed)).spawn(count)
    ]
    with ThreadPoolExecutor(count) as pool:
        on_time_first = OnTimeFirst()
        futures = [pool.submit(search_for_objective, chain, on_time_first) for chain in chains]
        try:
            end = run.seconds + seconds
            # By then the search has shown whether a bound is needed, and how many tons are missed.
            # A large replan is short, and needs its time for searching.
            wanted = run.iterations is None and not (run.replanning and chains[0].size >= LARGE)
            bound_due = run.seconds + BOUND_AFTER * seconds if wanted else math.inf
            while wait(futures, timeout=0.05).not_done and not run.stopped():
                if run.seconds >= end:
                    break
                if run.seconds >= bound_due or (bound_due < math.inf and _may_be_optimal(run, chains[0])):
                    bound_due = math.inf
                    run.tighten_bound(BOUND_SHARE * seconds)
        finally:
            for chain in chains:
                chain.halt()
        for future in futures:
            future.result()
    run.moves += sum(chain.moves for chain in chains)


def _may_be_optimal(run: SolverRun, chain: Chain) -> bool:
    """An easy case is soon solved, and should not wait long for its proof."""
    stalled = run.seconds_without_gain > STALLED_SECONDS
    return stalled and chain.size < LARGE and run.rank.missed <= run.bound.missed
