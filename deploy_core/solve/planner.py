"""Makes a plan: generate patterns, let the integer program select, and check."""

import time
from collections.abc import Callable, Iterable
from pathlib import Path

from deploy_core.plan import Objective, Shipment
from deploy_core.scenario import Scenario
from deploy_core.solve import generators
from deploy_core.solve.bookings import as_bookings
from deploy_core.solve.bound import bound_alone
from deploy_core.solve.heuristic import run_heuristic
from deploy_core.solve.problem import problem_of
from deploy_core.solve.result import DEFAULT_SOLVER, Method, Progress, Result, Solver
from deploy_core.solve.run import Run
from deploy_core.solve.salvage import accustomed_to, salvage
from deploy_core.solve.selection import select

SECONDS_PER_SHIPMENT = 3e-4
POOL_AFTER_SEARCH, LARGEST_POOL = 1500, 20_000  # shipments, over all the patterns offered


def make_plan(
    scenario: Scenario,
    objective: Objective | str = Objective.LATENESS,
    *,
    method: Method | str = Method.OPTIMIZE,
    solver: Solver | str = DEFAULT_SOLVER,
    time_limit: float = 30.0,
    seed: int = 0,
    iterations: int | None = None,
    start: Iterable[Shipment] = (),
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    lp_file: Path | None = None,
) -> Result:
    """Plan a scenario. The result has passed the checker.

    With `iterations`, that budget replaces the time limit, and the same seed gives the same plan.
    `start` is an earlier plan: what still works of it is kept, and changed only for some gain.
    `should_stop` is polled; once it is true, the best plan so far is returned.
    `lp_file` receives the integer program that selected the plan.
    """
    began = time.monotonic()
    problem, objective = problem_of(scenario), Objective(objective)
    kept = salvage(problem, start)
    problem = accustomed_to(problem, kept)
    run = Run(
        problem=problem,
        objective=objective,
        method=Method(method),
        solver=Solver(solver),
        seed=seed,
        time_limit=time_limit,
        iterations=iterations,
        began=began,
        bound=bound_alone(problem, objective),
        on_progress=on_progress,
        should_stop=should_stop,
        lp_file=lp_file,
    )
    run.offer(kept)
    overdue = run.until(max(time_limit - run.seconds, 1.0))
    run.offer(run_heuristic(problem, run.deadlines, should_stop=overdue, after=as_bookings(run.best)))
    run.end_stage("heuristic")
    if run.method is not Method.HEURISTIC and len(problem.cargo):
        _improve(run)
    return run.result()


def _improve(run: Run) -> None:
    # Selecting and checking take time in proportion to the plan.
    seconds = run.seconds_left - 0.1 - SECONDS_PER_SHIPMENT * len(run.best)
    searched = False
    if seconds > 0.2 and not run.stopped():
        if run.method is Method.COLUMNS:
            generators.by_columns(run, 0.6 * seconds)
            generators.by_enumeration(run, 0.1 * seconds)
            if run.iterations is None:
                run.tighten_bound(0.1 * seconds)
        else:
            searched = generators.by_search(run, seconds)
    if not run.stopped() and run.seconds_left > SECONDS_PER_SHIPMENT * len(run.best) / 2 - 0.5:
        run.activity = "Selecting the schedules"
        # After the search, further patterns seldom help, and only lengthen the solve.
        select(run, POOL_AFTER_SEARCH if searched else LARGEST_POOL, max(run.seconds_left - 0.1, 0.2))
        run.end_stage("pattern program")
    if run.iterations is not None:
        # Last, so that how far the bound gets in its time cannot change the plan.
        run.tighten_bound(0.1 * run.time_limit)
