"""Makes a plan: generate patterns, let the integer program select, and check."""

import time
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from deploy_core.plan import Objective, Shipment
from deploy_core.scenario import Scenario
from deploy_core.solve import generators
from deploy_core.solve.construct.heuristic import run_heuristic
from deploy_core.solve.construct.warm_start import calls_within, favouring, warm_start
from deploy_core.solve.mip.backends import require_solver
from deploy_core.solve.mip.selection import select
from deploy_core.solve.model.bookings import as_bookings
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.model.shipments import bookings_of
from deploy_core.solve.replan.hours import with_earlier_hours
from deploy_core.solve.replan.pins import Pins, commit
from deploy_core.solve.result import DEFAULT_SOLVER, PATTERN_PROGRAM, Method, Progress, Result, Solver
from deploy_core.solve.run import DEFAULT_TIME_LIMIT, SolverRun

SECONDS_PER_SHIPMENT = 4e-4  # for selecting and checking
POOL_AFTER_SEARCH, LARGEST_POOL = 2000, 20_000  # shipments, in the patterns offered besides the best plan's


def make_plan(
    scenario: Scenario,
    objective: Objective | str = Objective.LATENESS,
    *,
    method: Method | str = Method.OPTIMIZE,
    solver: Solver | str = DEFAULT_SOLVER,
    time_limit: float = DEFAULT_TIME_LIMIT,
    seed: int = 0,
    iterations: int | None = None,
    workers: int | None = None,
    start: Iterable[Shipment] = (),
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    lp_file: Path | None = None,
) -> Result:
    """Plan a scenario. The result has passed the checker.

    With `iterations`, that many moves replace the time limit, and the same seed gives the same plan.
    `workers` limits the cores used.
    `start` is an earlier plan: what still works of it is kept, and changed only for some gain.
    `should_stop` is polled; once it is true, the best plan so far is returned.
    `lp_file` receives the integer program that selected the plan.
    """
    return plan_from(
        scenario,
        start,
        objective,
        method=method,
        solver=solver,
        time_limit=time_limit,
        seed=seed,
        iterations=iterations,
        workers=workers,
        on_progress=on_progress,
        should_stop=should_stop,
        lp_file=lp_file,
    )


def plan_from(
    scenario: Scenario,
    base: Iterable[Shipment],
    objective: Objective | str = Objective.LATENESS,
    *,
    pins: Pins | None = None,
    keep_voyages: bool = True,
    favoured: Iterable[Shipment] | None = None,
    **options: Any,
) -> Result:
    """Never worse than what still works of a base plan, which may be empty. The options are `SolverRun`'s.

    With `keep_voyages`, the base plan's calls change only for some gain; without, it is just a start.
    `favoured` is a plan whose calls are kept in their place.
    With pins, the bound and status still speak of the whole scenario, as if nothing were pinned.
    """
    began = time.monotonic()
    require_solver(Solver(options.get("solver", DEFAULT_SOLVER)))
    whole = problem_of(scenario)
    problem, pinned, earlier, broken = commit(whole, tuple(base), pins or Pins())
    kept = warm_start(problem, earlier, pinned)
    to_keep = earlier if favoured is None else bookings_of(problem, favoured)
    run = SolverRun(
        problem=favouring(problem, [*pinned, *to_keep]) if keep_voyages and len(kept) else problem,
        whole=whole,
        objective=Objective(objective),
        began=began,
        earlier=earlier,
        pinned=pinned,
        broken_pins=broken,
        **options,
    )
    run.offer(kept)
    overdue = run.until(max(run.seconds_left, 1.0), heed_stop=False)
    run.offer(run_heuristic(run.problem, run.deadlines, should_stop=overdue, after=as_bookings(run.best)))
    run.end_stage("heuristic")
    if run.method is not Method.HEURISTIC and len(problem.cargo):
        _improve(run)
    if run.replanning:
        run.best = with_earlier_hours(problem, run.best, calls_within(problem, to_keep))
    return run.result()


def _improve(run: SolverRun) -> None:
    seconds, searched = run.seconds_left - 0.1 - SECONDS_PER_SHIPMENT * run.rank.shipments, False
    if seconds > 0.2 and not run.stopped():
        if run.method is Method.COLUMNS:
            generators.by_columns(run, 0.7 * seconds)
            generators.by_enumeration(run, 0.1 * seconds)
            if run.iterations is None:
                run.tighten_bound(0.1 * seconds)
        else:
            searched = generators.by_search(run, seconds)
    if not run.stopped() and run.seconds_left > SECONDS_PER_SHIPMENT * run.rank.shipments / 3 - 0.5:
        run.activity = "Selecting the schedules"
        # After the search, further patterns seldom help, and only lengthen the solve.
        most_seconds = 0.1 * run.time_limit if searched and run.iterations is None else run.seconds_left
        select(
            run,
            POOL_AFTER_SEARCH if searched else LARGEST_POOL,
            max(min(most_seconds, run.seconds_left - 0.1), 0.2),
        )
        run.end_stage(PATTERN_PROGRAM)
    if run.iterations is not None:
        # Last, so that how far the bound gets in its time cannot change the plan.
        run.tighten_bound(0.1 * run.time_limit)
