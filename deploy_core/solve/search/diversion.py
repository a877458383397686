"""Steers an earlier plan's units away from ports that have shut or shrunk.

Dropping their voyages would leave the search to invent them again. So it starts from the whole plan, as if the
ports were as before, and pays a rising toll for each call that they can no longer take.
"""

from dataclasses import dataclass, replace

import numpy as np

from deploy_core.plan import Plan
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.construct.heuristic import run_heuristic
from deploy_core.solve.construct.warm_start import possible_bookings, salvage
from deploy_core.solve.model import objective_weights as aims
from deploy_core.solve.model.bookings import as_bookings, as_records, shipments_of
from deploy_core.solve.model.problem import Floats, Problem
from deploy_core.solve.run import Run
from deploy_core.solve.search.annealer import Annealer
from deploy_core.solve.search.partition import berths_taken, tons_handled

FIRST_TOLL, LAST_TOLL = 1.0, 40.0  # days of a whole load
HEAT = 0.1
EPOCH = 600  # moves on each thread


@dataclass(frozen=True)
class Overload:
    eased: Problem  # with the room that the earlier plan used
    share: Floats  # [port, day]: of that use, what no longer fits


def overload_of(problem: Problem, earlier: Plan) -> Overload | None:
    bookings = as_records(possible_bookings(problem, earlier))
    ports, capacity = slice(problem.ports), problem.capacity.copy()
    tons, calls = tons_handled(problem, bookings)[ports], berths_taken(problem, bookings)
    excess = np.where(tons > capacity[ports] + TOLERANCE, tons - capacity[ports], 0.0)
    share = np.maximum(excess / np.maximum(tons, TOLERANCE), (calls - problem.berths) / np.maximum(calls, 1))
    capacity[ports] += excess
    eased = replace(problem, capacity=capacity, berths=np.maximum(problem.berths, calls))
    return Overload(eased, share) if share.any() else None


def divert(run: Run, overload: Overload, threads: int, seconds: float, moves: int | None) -> None:
    """For so many seconds or, under an iteration budget, so many moves."""
    eased, began, made = overload.eased, run.seconds, 0
    annealer = Annealer(eased, threads, np.random.default_rng(abs(run.seed)))
    aim = (
        aims.least_shortfall(eased)
        if run.objective.on_time_only
        else aims.least_lateness(eased, eased.days - 1)
    )
    plan = salvage(eased, run.earlier)
    while (spent := (run.seconds - began) / seconds if moves is None else made / max(1, moves)) < 1:
        tolls = overload.share * FIRST_TOLL * (LAST_TOLL / FIRST_TOLL) ** spent
        epoch = annealer.epoch(plan, replace(aim, tolls=tolls), HEAT, HEAT, EPOCH, in_step=moves is None)
        plan, made = epoch.plan, made + epoch.moves
        if run.stopped() or not epoch.moves or not berths_taken(eased, plan)[tolls > 0].any():
            break
    kept = salvage(run.problem, shipments_of(eased, plan))
    run.offer(
        run_heuristic(run.problem, run.deadlines, should_stop=run.until(seconds), after=as_bookings(kept))
    )
