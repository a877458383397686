"""What pressing Plan or Replan asks for: which plan a search goes on from, and what it is measured against."""

from dataclasses import replace

from deploy_core.scenario import Scenario
from deploy_core.solve.effect.judgement import Certainty, Judgement
from deploy_core.solve.effect.relevance import same_to_any_plan
from deploy_core.solve.result import Method
from deploy_core.workspace.jobs.messages import Baseline, Planning
from deploy_core.workspace.run import Run, what_if_seconds
from deploy_core.workspace.saved import Saved, new_id
from deploy_core.workspace.storage.store import Store


def best_run(store: Store, saved_id: str, task: Planning, shown: Run | None) -> Run | None:
    """Of a scenario's runs on the task's inputs, the best by its objective. Raises StoreError.

    The report's own methods go on only from their own plans, or they would be credited with the search's.
    """
    objective, method = task.options.objective, task.options.method
    measures = {shown.id: shown.result.measures} if shown else {}  # it may not have been saved
    measures |= {
        entry.id: entry.measures for entry in store.run_entries(saved_id) if entry.id not in measures
    }
    for run_id in sorted(measures, key=lambda run_id: objective.score(measures[run_id])):
        run = shown if shown and shown.id == run_id else store.run(run_id)
        if (
            run
            and run.answers(task.scenario, task.what_if)
            and method in (Method.OPTIMIZE, run.result.method)
        ):
            return run
    return None


def going_on(task: Planning, best: Run | None, base: Run | None) -> Planning:
    """`base` is the plan that pins refer to. A plan that was pinned to another one is no place to start."""
    if best is None or (task.what_if.is_pinned and base and base.id not in (best.id, best.base_run)):
        return task
    orders_from = best.orders_from if base and best.base_run == base.id else None
    return replace(task, start=best.result.shipments, earlier=best.sound_result, orders_from=orders_from)


def as_replan(task: Planning, base: Run) -> Planning:
    """A what-if's plan alone, with no measure of its effect."""
    return replace(task, pinned_to=base.result.shipments, base_run=base.id, unfinished=base.unfinished)


def as_what_if(task: Planning, saved: Saved, scenario: Scenario, base: Run) -> Planning:
    """If the base's inputs have changed since its plan, the search brings that up to date too."""
    result = base.sound_result if base.scenario == scenario else None
    options = replace(task.options, time_limit=task.options.time_limit or what_if_seconds(task.scenario))
    baseline = Baseline(saved.id, scenario, result or base.result.shipments, saved.what_if)
    return replace(task, options=options, baseline=baseline, base_run=base.id, unfinished=base.unfinished)


def without_effect(task: Planning, base: Run) -> Run | None:
    """The base's plan as the what-if's, if the changes alter nothing that a plan could use."""
    if (
        task.baseline
        and task.baseline.plan is base.result
        and base.result.objective is task.options.objective
        and task.what_if.pins == task.baseline.terms.pins
        and same_to_any_plan(task.baseline.scenario, task.scenario)
    ):
        run = task.run_of(base.result, new_id(), base.packed_lp)
        return replace(run, options=base.options, judgement=Judgement(Certainty.NO_EFFECT))
    return None
