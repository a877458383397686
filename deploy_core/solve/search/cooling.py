"""Coolings: a large case gets one, as slow as the budget allows, and a small case gets many."""

from collections.abc import Callable, Iterator

import numpy as np

from deploy_core.plan import Objective
from deploy_core.solve.model.arrays import Records
from deploy_core.solve.model.bookings import without_late
from deploy_core.solve.model.objective_weights import Weights
from deploy_core.solve.model.rank import is_worse
from deploy_core.solve.search.annealer import LARGE
from deploy_core.solve.search.chain import Chain
from deploy_core.solve.search.restarts import Restarts

# Heat is in days: at 1, a move that makes a whole load a day later is often accepted.
HOT, WARM, COLD = 0.5, 0.1, 0.005
LARGE_HOT = 0.3  # a large case has too few moves to recover from more
REPLAN = 0.15  # enough to make room for a change, and too little to disturb the rest
REPLAN_MOVES = (
    300  # times the size. With fewer, a replan could not regain what that heat loses, so it gets less.
)
FEWEST_MOVES = 1600  # in one cooling; with fewer, the threads would mostly wait for Python
MOVES_PER_SIZE_CUBED = 0.05  # in one cooling; beyond that, another try gains more
MOST_FRUITLESS = 500  # coolings in a row
LP_SHARE = 0.16  # of a cooling
MOST_ROUNDS = 3  # of the cargo LP, in a cooling
MOST_LP_GAIN = 0.15  # on a small case; a plan that is further behind the best is not given to the LP
SMALL_HOT, SMALL_HOT_WHEN_LATE = 0.8, 1.6
LATE_AS_A_RULE = 3.0  # days, for the average ton
MILD = 0.25  # of the usual heat and length
DISTURBED_SHARE = 0.4  # of a cooling
Done = Callable[[Records], bool]


def _usual_share(chain: Chain) -> float:
    return chain.share_for(max(FEWEST_MOVES, MOVES_PER_SIZE_CUBED * chain.size**3))


def coolings(chain: Chain, until: float) -> Iterator[float]:
    """Where in the budget each cooling should end. They stop when they have long stopped helping."""
    best, fruitless = chain.run.rank[:3], 0
    while chain.spent < until and fruitless < MOST_FRUITLESS:
        share, before = _usual_share(chain), chain.moves
        yield chain.spent + share if chain.spent + 1.5 * share < until else until
        if chain.moves == before:
            return
        best, fruitless = chain.run.rank[:3], (fruitless + 1) * (chain.run.rank[:3] == best)


def first_heat(chain: Chain) -> float:
    run = chain.run
    if run.replanning:
        return float(np.clip(REPLAN / chain.share_for(REPLAN_MOVES * chain.size), 2 * COLD, REPLAN))
    if chain.size < LARGE:
        # Where lateness is the rule, a day lost by a unit is lost on its later voyages too, so more heat is needed.
        late = run.rank.lateness > LATE_AS_A_RULE * chain.problem.cargo["tons"].sum()
        return SMALL_HOT_WHEN_LATE if late else SMALL_HOT
    # Nothing leads a missed ton back, so what heat drops is slow to return.
    return LARGE_HOT / 2 if run.objective is Objective.SHORTFALL else LARGE_HOT


def cool_repeatedly(chain: Chain, weights: Weights, until: float, done: Done) -> None:
    run, restarts = chain.run, Restarts(chain)
    usual = hot = first_heat(chain)
    if run.replanning and not done(run.best):
        chain.assign_cargo(run.best, weights)  # it finds room for displaced cargo much sooner than moves do
    elif chain.size < LARGE:  # an easy case is settled much sooner by a short, mild cooling
        stop = chain.spent + MILD * min(_usual_share(chain), until / 3)
        chain.cool(run.best, weights, (MILD * SMALL_HOT, COLD), stop, done)
    start, disturbed, longest = run.best, None, 0.0
    for end in coolings(chain, until):
        longest = max(longest, end - chain.spent)
        if end == until and end - chain.spent < longest / 3:  # too little is left to recover from much heat
            start, hot = run.best, 2 * COLD
        elif disturbed:
            stop = chain.spent + DISTURBED_SHARE * (end - chain.spent)
            start = chain.cool(start, disturbed, (hot, hot / 3), stop, done)
            start = without_late(chain.problem, start) if run.objective.on_time_only else start
        plan = cool_once(chain, start, weights, hot, end, done, race=end == until)
        if done(plan):
            return
        start, hot = restarts.start_after(plan), restarts.reheat(usual)
        disturbed = restarts.disturbed(weights)


def cool_once(
    chain: Chain, plan: Records, weights: Weights, hot: float, until: float, done: Done, race: bool = False
) -> Records:
    """With the cargo LP at the end and, where there is time, on the way. In a `race`, chains then adopt the best."""
    run, since = chain.run, chain.spent
    rounds = int(np.clip((until - since) * LP_SHARE / max(chain.lp_share, 0.01), 1, MOST_ROUNDS))
    # The LP does the fine work on a small case, which need not be cooled so far.
    heats = np.geomspace(hot, min(hot, max(4 * COLD, hot / 30) if chain.size < LARGE else COLD), rounds + 1)
    for turn in range(rounds):
        end = since + (until - since) * (turn + 1) / rounds
        stop = max(end - chain.lp_share, (chain.spent + end) / 2)
        plan = chain.cool(plan, weights, (heats[turn], heats[turn + 1]), stop, done)
        if done(plan):
            break
        if chain.size >= LARGE or not is_worse(run.problem, run.objective, plan, run.rank, MOST_LP_GAIN):
            plan = chain.assign_cargo(plan, weights)
        if race and turn > 0:
            plan = run.best
    return plan
