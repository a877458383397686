"""Least lateness on a larger case: first put as much as possible on time, and then place the rest.

While late cargo is simply left off, a ton costs the same however late a move would make it. So the search passes
more freely between plans, and its moves are quicker.
"""

import threading

from deploy_core.plan import Objective
from deploy_core.solve.construct.heuristic import run_heuristic
from deploy_core.solve.model.arrays import Records
from deploy_core.solve.model.bookings import tons_left, without_late
from deploy_core.solve.model.objective_weights import Weights, least_shortfall
from deploy_core.solve.search.annealer import LARGE
from deploy_core.solve.search.chain import Chain
from deploy_core.solve.search.cooling import COLD, Done, cool_once
from deploy_core.solve.search.parameters import THROUGH_HUBS

# Times the size. With fewer, neither half of the search would get far.
FEWEST_MOVES, FEWEST_THROUGH_HUBS = 140, 45
HEURISTIC_SHARE = 0.15  # of the budget, at most
FIRST_SHARE, ON_TIME_SHARE = 0.12, 0.42  # until a whole plan is offered, and in all
HEATS = 0.2, 0.13, 0.05  # at the start, and after those shares
COMPLETING_SHARE = 0.02
# The more cargo is left off, the further the voyages are from those that all of it needs.
LEAST_HEAT, HEAT_FOR_ALL_LEFT, MOST_HEAT = 0.12, 3.0, 0.5


class OnTimeFirst:
    """The chains of a search share one of these, so that its first plan is made only once."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._fresh: Records | None = None

    def suits(self, chain: Chain) -> bool:
        """A small case does as well with its restarts, and a replan would lose the voyages that it should keep."""
        fewest = FEWEST_THROUGH_HUBS if chain.annealer.tuning is THROUGH_HUBS else FEWEST_MOVES
        has_time = chain.share_for(fewest * chain.size) <= 1
        return has_time and chain.size >= LARGE and not (chain.run.replanning or chain.run.proven)

    def cool(self, chain: Chain, weights: Weights, until: float, done: Done) -> None:
        problem, on_time, plan = chain.problem, least_shortfall(chain.problem), self._start(chain)
        with chain.tuned_for(Objective.SHORTFALL):
            plan = chain.cool(plan, on_time, HEATS[:2], chain.spent + FIRST_SHARE, done)
        # A user who stops early should have a good plan that carries everything.
        chain.cool(plan, weights, (COLD, COLD), chain.spent + COMPLETING_SHARE, done)
        with chain.tuned_for(Objective.SHORTFALL):
            plan = chain.cool(plan, on_time, HEATS[1:], ON_TIME_SHARE, done)
        left = float(tons_left(problem, plan).sum() / problem.cargo["tons"].sum())
        hot = min(LEAST_HEAT + HEAT_FOR_ALL_LEFT * left, MOST_HEAT)
        cool_once(chain, plan, weights, hot, until, done, race=True)

    def _start(self, chain: Chain) -> Records:
        run, problem, end = chain.run, chain.problem, chain.spent + HEURISTIC_SHARE
        with self._lock:
            if self._fresh is None:
                deadlines = problem.deadlines(on_time_only=True)
                self._fresh = run_heuristic(problem, deadlines, None, lambda: chain.spent > end, run.pinned)
        return max(self._fresh, without_late(problem, run.best), key=lambda plan: plan["tons"].sum())
