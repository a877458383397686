"""One line of search: it cools plans epoch by epoch, within a budget, and keeps its best."""

import math
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from itertools import pairwise

import numpy as np

from deploy_core.plan import Objective
from deploy_core.solve.mip.cargo_lp import CargoAssignment, starting_days
from deploy_core.solve.model.arrays import Records
from deploy_core.solve.model.objective_weights import Weights
from deploy_core.solve.run import SolverRun
from deploy_core.solve.search.annealer import Annealer, size_of, tuning_for
from deploy_core.solve.search.parameters import THROUGH_HUBS

LARGEST_WHOLE_LP, WINDOW = 8000, 1200  # journeys; an LP's time grows much faster than its size
# Moves, shared among the threads. Fewer would spend too much of the time in Python, but a target that moves needs some.
EPOCH, EPOCH_WITH_MOVING_TARGET = 4000, 1500
PACING_MOVES, MOST_PACING_SHARE = 2000, 0.01
LAST_LP = 0.98  # of the time; the rest is for tidying
MOST_LP_SHARE = 0.15  # of the time, for one pass


class Chain:
    """`spent` runs from 0 to 1, by the clock or, under an iteration budget, by moves alone."""

    def __init__(
        self, run: SolverRun, shares: int, threads: int, seconds: float, random: np.random.Generator
    ) -> None:
        self.run, self.problem, self.random = run, run.problem, random
        self.annealer = Annealer(
            run.problem, shares, threads, random, tuning_for(run.problem, run.objective, run.best)
        )
        self.size = size_of(run.problem)
        self.moves = 0
        self._began, self._seconds = time.monotonic(), seconds
        self._moves_per_second = 5000.0 * threads
        self._lp_seconds = self.size * 2e-3
        # With many journeys of two legs, the LP gains less than moves do in the same time.
        self.uses_lp = self.annealer.tuning is not THROUGH_HUBS
        self._halted = False

    def halt(self) -> None:
        self._halted = True
        self.annealer.halt()

    @property
    def spent(self) -> float:
        if self._halted:
            return math.inf
        if self.run.iterations is not None:
            return self.moves / max(1, self.run.iterations)
        return (time.monotonic() - self._began) / self._seconds

    def share_for(self, moves: float) -> float:
        """The share of the budget that so many moves would take."""
        return moves / (self.run.iterations or self._moves_per_second * self._seconds or 1)

    @property
    def lp_share(self) -> float:
        """The share of the budget that assigning all cargo by LP would take."""
        return (
            0.0
            if self.run.iterations is not None or not self.uses_lp
            else min(MOST_LP_SHARE, self._lp_seconds / self._seconds)
        )

    @contextmanager
    def tuned_for(self, objective: Objective) -> Iterator[None]:
        """For a while, use the mix of moves that suits another objective."""
        own = self.annealer
        tuning = tuning_for(self.problem, objective, self.run.best)
        self.annealer = Annealer(self.problem, own.shares, own.threads, self.random, tuning)
        try:
            yield
        finally:
            self.annealer = own

    def cool(
        self,
        plan: Records,
        weights: Weights | Callable[[Records], Weights],
        heats: tuple[float, float],
        until: float,
        done: Callable[[Records], bool],
    ) -> Records:
        """Anneal from the first heat to the second as `spent` goes to `until`. Returns the last epoch's best plan."""
        (hot, cold), since, best, shares = heats, self.spent, plan, self.annealer.shares
        timed = self.run.iterations is None
        epoch_moves = EPOCH if isinstance(weights, Weights) else EPOCH_WITH_MOVING_TARGET
        while (now := self.spent) < until and not done(best):
            step = min(self.share_for(max(epoch_moves, shares * self.size, len(plan))), until - now)
            moves = max(1, math.ceil(step / self.share_for(shares)))
            first, last = (
                hot and hot * (cold / hot) ** ((at - since) / (until - since)) for at in (now, now + step)
            )
            began, current = time.monotonic(), weights if isinstance(weights, Weights) else weights(plan)
            epoch = self.annealer.epoch(plan, current, (first, last), moves, in_step=timed)
            if not epoch.moves:
                break
            if epoch.moves > 200:
                pace = epoch.moves / (time.monotonic() - began + 1e-4)
                self._moves_per_second = (self._moves_per_second + pace) / 2
            plan, best, self.moves = epoch.plan, epoch.best, self.moves + epoch.moves
            self.run.offer(best)
            if timed and step == until - now and until - self.spent < step / 2:
                break  # what is left is not worth laying the plan out again
        return best

    def measure_pace(self, weights: Weights) -> None:
        """A few moves without heat, since the length and heat of a cooling depend on how many there will be."""
        if self.run.iterations is None:
            until, enough = self.spent + MOST_PACING_SHARE, self.moves + PACING_MOVES
            self.cool(
                self.run.best, weights, (0.0, 0.0), until, lambda _: self.moves >= enough or self.run.proven
            )

    def tidy(self, plan: Records, weights: Weights) -> Records:
        tidied = self.annealer.epoch(plan, weights, (0.0, 0.0), 0, in_step=False, tidy=True).plan
        self.run.offer(tidied)
        return tidied

    def assign_cargo(self, plan: Records, weights: Weights) -> Records:
        """The cargo LP: on all days at once, or in overlapping windows where the plan is large."""
        if not self.uses_lp:
            return plan
        began, windows = time.monotonic(), self._windows(plan)
        assignment = CargoAssignment(self.problem, weights, plan)
        until = min(LAST_LP, self.spent + 1.3 * MOST_LP_SHARE)
        for done, window in enumerate(windows):
            left, timed = (until - self.spent) * self._seconds, self.run.iterations is None
            if self._halted or (timed and left <= 0):
                break
            # Pricing stops early enough for the last solve, and the removal of slivers, to finish.
            enough = time.monotonic() + 0.6 * left / (len(windows) - done) if timed else math.inf

            def should_stop(enough: float = enough) -> bool:
                return self._halted or time.monotonic() > enough

            assignment.improve(window, should_stop, left if timed else math.inf)
        plan = assignment.plan()
        self._lp_seconds = time.monotonic() - began
        self.run.offer(plan, pooled=True)
        return plan

    def _windows(self, plan: Records) -> list[range]:
        count = 1 if len(plan) <= LARGEST_WHOLE_LP else math.ceil(len(plan) / WINDOW)
        positions = (np.arange(1, count) + self.random.uniform(-0.4, 0.4)) * len(plan) / count
        cuts = np.sort(starting_days(plan))[positions.astype(int)].tolist()
        ends = sorted({0, *cuts, self.problem.days})
        return [range(max(0, first - 1), stop) for first, stop in pairwise(ends)]
