"""Steers an earlier plan's units away from ports that have shut or shrunk.

Dropping their voyages would leave the search to invent them again. So it starts from the whole plan, as if the
ports were as before, and pays a rising toll for each call that they can no longer take.
"""

from dataclasses import dataclass, replace

import numpy as np

from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.construct.heuristic import run_heuristic
from deploy_core.solve.construct.warm_start import possible_bookings, warm_start
from deploy_core.solve.model import objective_weights
from deploy_core.solve.model.arrays import Floats
from deploy_core.solve.model.bookings import as_bookings, itineraries_of
from deploy_core.solve.model.ledger import Ledger
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.run import SolverRun
from deploy_core.solve.search.annealer import Annealer, tuning_for

FIRST_TOLL, LAST_TOLL = 1.0, 40.0  # days of a whole load
HEAT = 0.1
EPOCH = 600  # moves on each share


@dataclass(frozen=True)
class Overload:
    eased: Problem  # with the room at ports that the earlier plan used
    share: Floats  # [port, day]: of that use, what no longer fits


def overload_of(run: SolverRun) -> Overload | None:
    if not run.earlier:
        return None
    problem, ledger = run.problem, Ledger(run.problem)
    for booking in [*run.pinned, *possible_bookings(problem, run.earlier)]:
        ledger.enter(booking)
    excess = -np.reshape(ledger.spare[: problem.limits.size], problem.limits.shape)
    excess[excess < TOLERANCE] = 0
    berths = problem.resources.first_berth_row
    excess[problem.ports : berths] = 0  # no call can be turned away from a site or a road
    limits = problem.limits + excess
    share = excess / np.maximum(limits, TOLERANCE)
    eased = replace(problem, resources=problem.resources._replace(limits=limits.ravel()))
    return Overload(eased, np.maximum(share[: problem.ports], share[berths:])) if share.any() else None


def divert(
    run: SolverRun, overload: Overload, shares: int, threads: int, seconds: float, moves: int | None
) -> None:
    """For so many seconds or, under an iteration budget, so many moves."""
    eased, began, made = overload.eased, run.seconds, 0
    annealer = Annealer(
        eased,
        shares,
        threads,
        np.random.default_rng(abs(run.seed)),
        tuning_for(eased, run.objective, run.best),
    )
    weights = objective_weights.least_lateness(eased, eased.days - 1)
    if run.objective.on_time_only:
        weights = objective_weights.least_shortfall(eased)
    plan = warm_start(eased, run.earlier, run.pinned)
    while (spent := (run.seconds - began) / seconds if moves is None else made / max(1, moves)) < 1:
        tolls = overload.share * FIRST_TOLL * (LAST_TOLL / FIRST_TOLL) ** spent
        epoch = annealer.epoch(
            plan, replace(weights, tolls=tolls), (HEAT, HEAT), EPOCH, in_step=moves is None
        )
        plan, made, calls = epoch.plan, made + epoch.moves, itineraries_of(eased, epoch.plan)
        if run.stopped() or not epoch.moves or not tolls[calls.port, calls.day].any():
            break
    kept = as_bookings(warm_start(run.problem, as_bookings(plan[plan["pinned"] == 0]), run.pinned))
    run.offer(run_heuristic(run.problem, run.deadlines, should_stop=run.until(seconds), after=kept))
