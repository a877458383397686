"""Keeps the better plan that remedies or a stress test found for the unchanged scenario."""

from collections.abc import Callable
from dataclasses import replace
from weakref import ref

from deploy_core.plan import Plan
from deploy_core.report.summary import score_text
from deploy_core.solve.effect.sharing import adopted
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import Run


def keeper(state: BrowserState, run: Run) -> Callable[[Plan], Run | None]:
    """For the run that is open now. The state is held weakly, or a search would keep it in memory for ever."""
    saved, held = state.what_if if state.what_if and run is not state.base_run else state.base, ref(state)
    return lambda plan: _keep(now, saved.id, run, plan) if saved and (now := held()) else None


def _keep(state: BrowserState, saved_id: str, run: Run, plan: Plan) -> Run | None:
    """As a new run, if it is better by the run's own objective. It is shown, if that run still is.

    A what-if goes on showing the plan that its effect was measured with.
    """
    result = adopted(run.scenario, run.result, plan)
    if result is None or result is run.result:
        return None
    better = Run(
        run.scenario,
        replace(result, program=None, history=()),
        options=run.options,
        what_if=run.what_if,
        base_run=run.base_run,
        unfinished=run.own_pins.unfinished_by(run.scenario, plan),
    )
    with state.lock, state.guarded():
        shown = state.jobs.run_of(saved_id)
        show = shown is not None and shown.id == run.id and run.judgement is None and not state.busy
        state.store.keep_run(saved_id, better, shown=show)
        if show:
            state.jobs.show(saved_id, better)
        return better
    return None


def improvement(shown: Run, better: Run) -> str:
    """What to say beside gains and losses that are measured from the better plan."""
    found = (
        f"More search found a better plan with no change: {score_text(better.view.display, better.result)}."
    )
    where = (
        "It is now the plan shown" if better.id == shown.id else "It is kept as a new run in the Workspace"
    )
    return f"{found} {where}, and effects are measured from it."
