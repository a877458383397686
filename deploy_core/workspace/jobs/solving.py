"""Does a planning task in this process. Only workers import it, since it loads the solvers."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from deploy_core.solve.effect.sharing import best_of
from deploy_core.solve.mip.backends import require_solver
from deploy_core.solve.planner import make_plan
from deploy_core.solve.replan.replanning import Pins, replan
from deploy_core.solve.result import Progress, Result
from deploy_core.workspace.jobs.messages import Planning


def solve(
    task: Planning,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    lp_file: Path | None = None,
) -> Result:
    require_solver(task.options.solver)
    options, pins = task.options, Pins(task.what_if.held_units, task.what_if.freeze_day)
    planner: Callable[..., Result] = (
        partial(make_plan, task.scenario)
        if task.start is None
        else partial(replan, task.scenario, task.start, pins=pins)
    )
    result = planner(
        options.objective,
        method=options.method,
        solver=options.solver,
        time_limit=options.seconds_for(task.scenario),
        seed=options.seed,
        iterations=options.iterations,
        workers=task.cores,
        on_progress=on_progress,
        should_stop=should_stop,
        lp_file=lp_file,
    )
    earlier = task.earlier
    return best_of(result, earlier) if earlier and earlier.objective is result.objective else result
