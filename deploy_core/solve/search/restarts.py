"""Where a small case's next cooling starts. Heat alone seldom leads to another kind of plan, so one is disturbed."""

from dataclasses import replace

from deploy_core.solve.model.arrays import Records
from deploy_core.solve.model.bookings import without_units
from deploy_core.solve.model.objective_weights import Weights, with_grace
from deploy_core.solve.model.rank import missed_and_late
from deploy_core.solve.search.chain import Chain

MOST_KEPT = 20  # plans
MEAN_PLACE = 1.5  # in the order of merit, of the plan to go on from. It falls to 0 as the time runs out.
LEAST_REHEAT, MOST_REHEAT = 0.2, 1.2  # times the first heat
CLEAR, MOST_CLEARED = 0.7, 3  # the chance of clearing some units, and how many
DISTURB = 0.8  # the chance of another objective for a while
URGENCY_SPREAD = 1.3  # log-normal
MOST_GRACE = 5  # days


class Restarts:
    def __init__(self, chain: Chain) -> None:
        self._chain, self._random = chain, chain.random
        self._plans: dict[tuple[float, float], Records] = {}

    def start_after(self, plan: Records) -> Records:
        """One of the best plans that coolings have ended with, perhaps with some units cleared."""
        run, problem, random = self._chain.run, self._chain.problem, self._random
        self._plans[missed_and_late(problem, run.objective, plan)] = plan
        self._plans[run.rank.missed, run.rank.lateness] = run.best
        self._plans = {score: self._plans[score] for score in sorted(self._plans)[:MOST_KEPT]}
        place = int(random.exponential(MEAN_PLACE * max(0.0, 1 - self._chain.spent)))
        start = list(self._plans.values())[min(place, len(self._plans) - 1)]
        if run.replanning or random.random() >= CLEAR:
            return start
        return without_units(
            problem, start, random.choice(len(problem.units) + 1, 1 + random.integers(MOST_CLEARED))
        )

    def reheat(self, first_heat: float) -> float:
        return float(first_heat * LEAST_REHEAT * (MOST_REHEAT / LEAST_REHEAT) ** self._random.random())

    def disturbed(self, weights: Weights) -> Weights | None:
        """An objective to follow for a while: other urgencies or, where no cargo may be late, some days of grace."""
        random = self._random
        if self._chain.run.replanning or random.random() >= DISTURB:
            return None
        if self._chain.run.objective.on_time_only:
            return with_grace(self._chain.problem, weights, 1 + int(random.integers(MOST_GRACE)))
        return replace(
            weights, weight=weights.weight * random.lognormal(0, URGENCY_SPREAD, len(weights.weight))
        )
