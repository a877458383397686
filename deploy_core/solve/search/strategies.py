"""How a chain spends its budget, for each objective."""

from dataclasses import replace

import numpy as np

from deploy_core.plan import Objective
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.model import objective_weights as aims
from deploy_core.solve.model.bookings import BY_LAND, rank, sailable
from deploy_core.solve.model.objective_weights import Aim
from deploy_core.solve.model.problem import Records
from deploy_core.solve.search.chain import Chain
from deploy_core.solve.search.cooling import COLD, HOT, REPLAN, WARM, cool_once, coolings, wander

THRIFT = (1.0, 0.05)  # heats, in days of a unit's cost
TIDY_SHARE = 0.05
POLISH_MOVES = 100  # times the size: for lowering the cost of a plan whose objective cannot improve


def pursue(chain: Chain) -> None:
    run, problem = chain.run, chain.problem
    last = 1 - TIDY_SHARE
    if run.objective is Objective.LATENESS:
        aim = aims.least_lateness(problem, problem.days - 1)
        wander(chain, aim, last, lambda _: run.proven)
    elif run.objective is Objective.CLOSURE:
        _close_early(chain, last - 0.15)
        aim = aims.least_lateness(problem, int(run.best["arrive"].max(initial=0)))
        until = min(last, chain.spent + chain.share_for(POLISH_MOVES * chain.size) + chain.lp_share)
        cool_once(chain, run.best, aim, WARM / 2, until, lambda _: run.rank.lateness == 0)
    elif run.objective is Objective.SHORTFALL:
        aim = aims.least_shortfall(problem)
        wander(chain, aim, last, lambda _: run.proven)
    else:
        aim = aims.least_shortfall(problem)
        wander(chain, aim, 0.5, lambda _: run.rank.missed <= run.bound.missed)
        if run.objective is Objective.ASSETS:
            _withdraw_units(chain, aim, last)
        else:
            _save_cost(chain, aim, last)
    _polish(chain, aim)


def _close_early(chain: Chain, until: float) -> None:
    """First press the last tons forward; then aim for the day before the best closure, again and again."""
    run, problem = chain.run, chain.problem
    floor = int(run.bound.value) - problem.first_day - 1

    def day_before_best(_: Records) -> Aim:
        return aims.close_by(problem, int(run.best["arrive"].max(initial=0)) - 1)

    def behind_the_last_tons(plan: Records) -> Aim:
        order = np.argsort(plan["arrive"])
        moved = np.cumsum(plan["tons"][order])
        day = plan["arrive"][order][np.searchsorted(moved, 0.95 * moved[-1])] if len(plan) else 0
        return aims.close_by(problem, max(floor, min(int(day), int(run.best["arrive"].max(initial=0))) - 1))

    def done(_: Records) -> bool:
        return run.proven

    plan, hot = run.best, REPLAN if run.replanning else HOT
    for end in coolings(chain, until):
        since = chain.spent
        plan = chain.cool(plan, behind_the_last_tons, (hot, WARM / 3), (since + end) / 2, done)
        for rung in 0.7, 0.85, 1.0:
            stop = max(since + rung * (end - since) - chain.lp_share, chain.spent + 0.05 * (end - since))
            plan = chain.cool(plan, day_before_best, (WARM / 2, COLD), stop, done)
            if not run.proven and chain.spent < until:
                plan = chain.assign_cargo(plan, day_before_best(plan))


def _withdraw_units(chain: Chain, aim: Aim, until: float) -> None:
    """A ladder: take out lightly used units, and search until the rest carry all that was carried."""
    run, problem, random = chain.run, chain.problem, chain.random
    batch, patience = max(1, len(problem.units) // 25), 3.0

    def recovered(plan: Records) -> bool:
        return rank(problem, run.objective, plan).missed <= missed + TOLERANCE

    while chain.spent < until and not run.proven and run.rank.value > 0:
        plan, missed, before = run.best, run.rank.missed, chain.moves
        lifted = plan[plan["unit"] != BY_LAND]
        tons = np.bincount(lifted["unit"], lifted["tons"])
        used = np.flatnonzero(tons)
        # Shares of a load, mostly, since a small unit may be as hard to do without as a large one.
        burden = tons[used] / aim.scale[used] ** random.random() * random.lognormal(0, 0.3, len(used))
        out = used[np.argsort(burden)[:batch]]
        fewer = replace(aim, count_units=True, most_units=len(used) - len(out))
        plan = sailable(problem, plan[~np.isin(plan["unit"], out)])
        end = min(until, chain.spent + chain.share_for(patience * max(chain.size, 300)))
        plan = chain.cool(plan, fewer, (min(HOT, COLD * patience / 2), COLD / 2), end, recovered)
        if (
            not recovered(plan)
            and end - chain.spent + chain.share_for(patience * chain.size) > 2 * chain.lp_share
        ):
            plan = chain.assign_cargo(plan, fewer)
        if not recovered(plan):
            batch, patience = max(1, batch // 2), patience * 1.3
        if chain.moves == before:
            return


def _save_cost(chain: Chain, aim: Aim, until: float) -> None:
    run = chain.run
    for end in coolings(chain, until):
        chain.cool(run.best, aims.thrifty(chain.problem, aim), THRIFT, end, lambda _: run.proven)


def _polish(chain: Chain, aim: Aim) -> None:
    """At no loss to the objective: lower the cost, and drop what is not needed."""
    run = chain.run
    thrifty = aims.thrifty(chain.problem, aim)
    if run.objective is Objective.ASSETS:
        thrifty = replace(thrifty, count_units=True, most_units=int(run.rank.value))
    until = min(1 - TIDY_SHARE / 3, chain.spent + chain.share_for(POLISH_MOVES * chain.size))
    ample = min(1.0, (until - chain.spent) / chain.share_for(POLISH_MOVES * chain.size))
    chain.cool(run.best, thrifty, (max(THRIFT[1], THRIFT[0] * ample / 2), THRIFT[1]), until, lambda _: False)
    while chain.spent < np.inf:
        before = run.rank
        chain.tidy(run.best, thrifty)
        if run.rank._replace(pieces=0) == before._replace(pieces=0) or (
            run.iterations is None and chain.spent > 1
        ):
            return
