"""Plans again after a change, from an earlier plan and within its pins."""

import time
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache
from typing import Any

from deploy_core.plan import Objective, Plan, check_plan
from deploy_core.scenario import Scenario
from deploy_core.solve.bounds.bound import arrival_bound
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.planner import make_plan, plan_problem
from deploy_core.solve.replan.pins import Pins, commit
from deploy_core.solve.replan.remainder import Remainder
from deploy_core.solve.result import Progress, Result, Status, StopReason

__all__ = ["Pins", "replan"]


def replan(
    scenario: Scenario,
    base: Plan,
    objective: Objective | str = Objective.LATENESS,
    *,
    pins: Pins | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    **options: Any,
) -> Result:
    """Never worse than what still works of the base plan. The options are `make_plan`'s.

    With pins, the bound and status still speak of the whole scenario, as if nothing were pinned.
    """
    if not pins:
        return make_plan(scenario, objective, start=base, on_progress=on_progress, **options)
    began, goal = time.monotonic(), Objective(objective)
    commitment = commit(scenario, base, pins)
    remainder, whole = Remainder(scenario, commitment.shipments, pins), problem_of(scenario)

    @lru_cache(maxsize=1)
    def completed(shipments: Plan) -> dict[str, Any]:
        plan = remainder.whole_of(shipments)
        if not (check := check_plan(scenario, plan)).valid:
            raise RuntimeError(f"The pinned and replanned parts do not fit: {check.faults[0].message}")
        missed, value = goal.missed_tons(check.measures), goal.value_of(check.measures)
        bound = arrival_bound(whole, goal, missed)
        return {
            "shipments": plan,
            "measures": check.measures,
            "status": Status.OPTIMAL if bound.is_met(missed, value) else Status.FEASIBLE,
            "bound": bound.beside(missed, value),
            "broken_pins": commitment.broken,
            "stages": (),
        }

    latest: list[Result] = []

    def report(progress: Progress) -> None:
        if not latest or latest[0] is not progress.best:
            latest[:] = progress.best, replace(progress.best, **completed(progress.best.shipments))
        if on_progress is not None:
            on_progress(replace(progress, best=latest[1]))

    problem = problem_of(remainder.scenario, remainder.berths_taken)
    part = plan_problem(
        problem, goal, began, remainder.part_of(base), report if on_progress else None, **options
    )
    result = replace(part, **completed(part.shipments))
    unproven = result.stop_reason is StopReason.PROVEN and result.status is not Status.OPTIMAL
    return replace(result, stop_reason=StopReason.FINISHED) if unproven else result
