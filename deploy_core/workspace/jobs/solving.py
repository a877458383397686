"""Does a planning task in this process. Only workers import it, since it loads the solvers."""

from collections.abc import Callable
from dataclasses import replace
from pathlib import Path
from typing import Any

from deploy_core.solve.effect.judgement import within_pins
from deploy_core.solve.effect.paired_search import what_if
from deploy_core.solve.effect.sharing import best_of
from deploy_core.solve.mip.backends import require_solver
from deploy_core.solve.replan.replanning import replan
from deploy_core.solve.result import Method, Progress, Result
from deploy_core.solve.search.kernel import cache
from deploy_core.workspace.jobs.messages import Finished, Planning


def solve(
    task: Planning,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    lp_file: Path | None = None,
) -> Finished:
    """Without the LP file, which is the caller's to pack."""
    require_solver(task.options.solver)
    options, pins = task.options, task.pins
    if options.method is Method.OPTIMIZE and cache.is_compiled():
        cache.load()  # before the clock starts: on a slow computer it could take all of a short time limit
    settings: dict[str, Any] = {
        "method": options.method,
        "solver": options.solver,
        "time_limit": options.seconds_for(task.scenario),
        "seed": options.seed,
        "iterations": options.iterations,
        "workers": task.cores,
        "on_progress": on_progress,
        "should_stop": should_stop,
        "lp_file": lp_file,
    }
    if base := task.baseline:
        effect = what_if(
            base.scenario,
            task.scenario,
            base.plan,
            options.objective,
            start=task.start,
            pins=pins,
            base_pins=replace(pins, others=base.terms.pins),
            **settings,
        )
        judgement = effect.judgement
        if pins:
            same_pins = pins.others == base.terms.pins
            judgement = within_pins(
                judgement, (base.scenario, effect.base), (task.scenario, effect.changed), same_pins
            )
        given = base.plan if isinstance(base.plan, Result) else None
        same = given and (given.objective, given.shipments) == (options.objective, effect.base.shipments)
        works = pins.others == base.terms.pins and effect.given_works
        return Finished(effect.changed, None, judgement, None if same else effect.base, works)
    result = replan(
        task.scenario,
        task.start or task.pinned_to or (),
        options.objective,
        pins=pins,
        # Going on from a plan for the same inputs, there is no reason to favour its voyages.
        keep_voyages=task.earlier is None or bool(task.what_if.changes or pins),
        wait_for_search=True,
        **settings,
    )
    if task.earlier and task.earlier.objective is result.objective:
        result = best_of(result, task.earlier)
    return Finished(result, None)
