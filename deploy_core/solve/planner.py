"""Makes a plan: generate patterns, let the integer program select, and check."""

import time
from collections.abc import Callable
from pathlib import Path

import numpy as np

from deploy_core.plan import Objective
from deploy_core.scenario import Scenario
from deploy_core.solve.bound import bound_alone
from deploy_core.solve.enumeration import enumerate_patterns, is_small
from deploy_core.solve.heuristic import Rule, run_heuristic
from deploy_core.solve.problem import problem_of
from deploy_core.solve.result import DEFAULT_SOLVER, Method, Progress, Result, Solver
from deploy_core.solve.run import Run
from deploy_core.solve.selection import select


def make_plan(
    scenario: Scenario,
    objective: Objective | str = Objective.LATENESS,
    *,
    method: Method | str = Method.OPTIMIZE,
    solver: Solver | str = DEFAULT_SOLVER,
    time_limit: float = 30.0,
    seed: int = 0,
    iterations: int | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    lp_file: Path | None = None,
) -> Result:
    """Plan a scenario. The result has passed the checker.

    With `iterations`, that budget replaces the time limit, and the same seed gives the same plan.
    `should_stop` is polled; once it is true, the best plan so far is returned.
    `lp_file` receives the integer program that selected the plan.
    """
    began = time.monotonic()
    problem, objective = problem_of(scenario), Objective(objective)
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
    run.offer(run_heuristic(problem, run.deadlines))
    run.end_stage("heuristic")
    if run.method is Method.OPTIMIZE:
        run.activity = "Trying other schedules"
        done, random = run.until(0.4 * run.seconds_left), np.random.default_rng(abs(seed))
        for _ in range(40 if iterations is None else 3):
            if done() or run.proven:
                break
            plan = run_heuristic(problem, run.deadlines, Rule.varied(random, objective.on_time_only), done)
            run.pool.add(plan)
            run.offer(plan)
        if is_small(problem):
            for pattern in enumerate_patterns(
                problem, run.deadlines, 4000, run.until(0.4 * run.seconds_left)
            ):
                run.pool.add(pattern)
        run.activity = "Selecting schedules"
        if not run.stopped():
            select(run, 20000, 0.8 * run.seconds_left)
    return run.result(out_of_time=False)
