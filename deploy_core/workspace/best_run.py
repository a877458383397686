"""The saved plan that a search goes on from."""

from deploy_core.solve.result import Method
from deploy_core.workspace.jobs.messages import Planning
from deploy_core.workspace.run import Run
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
