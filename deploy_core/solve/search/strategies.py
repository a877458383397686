"""How a chain spends its budget, for each objective."""

from dataclasses import replace

import numpy as np

from deploy_core.plan import Objective
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.model import objective_weights
from deploy_core.solve.model.arrays import NONE, Records
from deploy_core.solve.model.bookings import without_units
from deploy_core.solve.model.objective_weights import Weights
from deploy_core.solve.model.rank import rank
from deploy_core.solve.search.chain import Chain
from deploy_core.solve.search.cooling import COLD, HOT, WARM, cool_once, cool_repeatedly, coolings, first_heat
from deploy_core.solve.search.on_time_first import OnTimeFirst

COST_HEATS = (1.0, 0.05)  # heats, in days of a unit's cost
TIDY_SHARE = 0.05
DELIVERY_SHARE = 0.75  # at most, before units or cost are saved: a ton missed outweighs any saving
LP_TON_MILE = 1e-5  # in ton-days late; too little to buy any lateness
WORTH_POLISHING = 0.01  # of the cost; after a round that saves less, the search ends
POLISH_MOVES = 100  # times the size: for lowering the cost of a plan whose objective cannot improve


def search_for_objective(chain: Chain, on_time_first: OnTimeFirst) -> None:
    run, problem = chain.run, chain.problem
    last = 1 - TIDY_SHARE
    if run.objective is Objective.LATENESS:
        weights = objective_weights.least_lateness(problem, problem.days - 1)
        chain.measure_pace(weights)
        cool = on_time_first.cool if on_time_first.suits(chain) else cool_repeatedly
        cool(chain, weights, last, lambda _: run.proven)
    elif run.objective is Objective.CLOSURE:
        _close_early(chain, last - 0.15)
        if run.rank.missed > run.bound.missed:  # from here on, nothing may arrive after the closure
            chain.tidy(run.best, objective_weights.least_lateness(problem, problem.days - 1))
        weights = objective_weights.least_lateness(problem, int(run.best["arrive"].max(initial=0)))
        until = min(last, chain.spent + chain.share_for(POLISH_MOVES * chain.size) + chain.lp_share)
        cool_once(chain, run.best, weights, WARM / 2, until, lambda _: run.rank.lateness == 0)
    elif run.objective is Objective.SHORTFALL:
        weights = objective_weights.least_shortfall(problem)
        chain.measure_pace(weights)
        cool_repeatedly(chain, weights, last, lambda _: run.proven)
    else:
        weights = objective_weights.least_shortfall(problem)
        chain.measure_pace(weights)
        cool_repeatedly(chain, weights, DELIVERY_SHARE, lambda _: run.rank.missed <= run.bound.missed)
        if run.objective is Objective.ASSETS:
            _withdraw_units(chain, weights, last)
        else:
            _save_cost(chain, weights, last)
    _polish(chain, weights)


def _close_early(chain: Chain, until: float) -> None:
    """First bring the last tons forward; then try for the day before the best closure, again and again."""
    run, problem = chain.run, chain.problem
    floor = int(run.bound.value) - problem.first_day - 1

    def day_before_best(_: Records) -> Weights:
        return objective_weights.close_by(problem, int(run.best["arrive"].max(initial=0)) - 1)

    def behind_the_last_tons(plan: Records) -> Weights:
        order = np.argsort(plan["arrive"])
        moved = np.cumsum(plan["tons"][order])
        day = plan["arrive"][order][np.searchsorted(moved, 0.95 * moved[-1])] if len(plan) else 0
        return objective_weights.close_by(
            problem, max(floor, min(int(day), int(run.best["arrive"].max(initial=0))) - 1)
        )

    def done(_: Records) -> bool:
        return run.proven

    chain.measure_pace(day_before_best(run.best))
    plan, hot = run.best, first_heat(chain) if run.replanning else HOT
    for end in coolings(chain, until):
        since = chain.spent
        plan = chain.cool(plan, behind_the_last_tons, (hot, WARM / 3), (since + end) / 2, done)
        for fraction in 0.7, 0.85, 1.0:
            stop = max(since + fraction * (end - since) - chain.lp_share, chain.spent + 0.05 * (end - since))
            plan = chain.cool(plan, day_before_best, (WARM / 2, COLD), stop, done)
            if not run.proven and chain.spent < until:
                plan = chain.assign_cargo(plan, day_before_best(plan))


def _withdraw_units(chain: Chain, weights: Weights, until: float) -> None:
    """Take out lightly used units, and search until the rest carry all that was carried."""
    run, problem, random = chain.run, chain.problem, chain.random
    batch, patience = max(1, len(problem.units) // 25), 3.0

    def recovered(plan: Records) -> bool:
        return rank(problem, run.objective, plan).missed <= missed + TOLERANCE

    while chain.spent < until and not run.proven and run.rank.value > 0:
        plan, missed, before = run.best, run.rank.missed, chain.moves
        journey, leg = np.nonzero(plan["unit"] != NONE)
        tons = np.bincount(plan["unit"][journey, leg], plan["tons"][journey])
        used = np.setdiff1d(np.flatnonzero(tons), plan["unit"][plan["pinned"] > 0])
        if not len(used):
            return
        # Shares of a load, mostly, since a small unit may be as hard to do without as a large one.
        burden = tons[used] / weights.scale[used] ** random.random() * random.lognormal(0, 0.3, len(used))
        out = used[np.argsort(burden)[:batch]]
        fewer = replace(weights, count_units=True, most_units=int(run.rank.value) - len(out))
        plan = without_units(problem, plan, out)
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


def _save_cost(chain: Chain, weights: Weights, until: float) -> None:
    # Ground haul is left to the polish, since placing cargo by it slows the moves.
    run, cheapest = chain.run, replace(objective_weights.least_cost(chain.problem, weights), ton_mile=0.0)
    for end in coolings(chain, until):
        chain.cool(run.best, cheapest, COST_HEATS, end, lambda _: run.proven)


def _polish(chain: Chain, weights: Weights) -> None:
    """At no loss to the objective: lower the cost and the ground haul, and drop what is not needed."""
    run, last = chain.run, 1 - TIDY_SHARE / 3
    cheapest = objective_weights.least_cost(chain.problem, weights)
    if run.objective is Objective.ASSETS:
        cheapest = replace(cheapest, count_units=True, most_units=int(run.rank.value))
    while chain.spent < last:
        before, since, share = run.rank, chain.spent, chain.share_for(POLISH_MOVES * chain.size)
        until = min(last, since + share)
        heats = max(COST_HEATS[1], COST_HEATS[0] * (until - since) / share / 2), COST_HEATS[1]
        chain.cool(run.best, cheapest, heats, since + 0.8 * (until - since), lambda _: False)
        # Against the user's costs ground haul only breaks ties, so it shows only when there is no heat.
        chain.cool(run.best, cheapest, (0.0, 0.0), until, lambda _: False)
        if run.rank.cost + run.rank.haul >= (1 - WORTH_POLISHING) * (before.cost + before.haul):
            break
    if run.rank.haul and chain.spent + 2 * chain.lp_share < 1 - TIDY_SHARE:
        chain.tidy(chain.assign_cargo(run.best, replace(weights, ton_mile=LP_TON_MILE)), cheapest)
    while chain.spent < np.inf:
        before = run.rank
        chain.tidy(run.best, cheapest)
        unchanged = run.rank._replace(shipments=0) == before._replace(shipments=0)
        if unchanged or (run.iterations is None and chain.spent > 1):
            return
