"""Making and changing a browser's what-ifs."""

from dataclasses import replace

from deploy_core.explain.remedy import Remedy
from deploy_core.plan import Plan
from deploy_core.plan.hindsight import require_in_the_future
from deploy_core.report.data.comparison import Comparison
from deploy_core.report.display import Display, count, shorten
from deploy_core.scenario.changes import Change
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.changes import WhatIf
from deploy_core.workspace.run import Run, what_if_seconds
from deploy_core.workspace.saved import Saved

LONGEST_NAME, CHANGES_NAMED = 60, 2


def add_change(state: BrowserState, change: Change) -> None:
    """On a base, this begins a what-if. Raises ChangeError if the change does not fit."""
    with state.editing():
        if state.scenario:
            change.apply(state.scenario)
            if (base := state.base_run) and (
                past := state.all_terms.pins_on(base.result.shipments, base.unfinished).past
            ):
                require_in_the_future(change, state.scenario, base.result.shipments, past)
            _set(state, state.terms.with_changes(change), state.what_if)


def undo(state: BrowserState, position: int, seen: WhatIf | None = None) -> None:
    """Nothing is undone if the list is no longer as it was `seen`, as after a double click."""
    with state.editing():
        if seen is None or seen.stored_changes == state.terms.stored_changes:
            _set(state, state.terms.without(position), state.what_if)


def pin(state: BrowserState, units: frozenset[tuple[str, int]], freeze_day: int | None) -> None:
    with state.editing():
        _set(state, replace(state.terms, held_units=units, freeze_day=freeze_day), state.what_if)


def replan(state: BrowserState, start: Plan | None = None) -> None:
    """For the base plan's objective, so that the two can be compared."""
    if base := state.base_run:
        state.options = replace(state.options, objective=base.result.objective)
    state.plan(start)


def measured_from(state: BrowserState, run: Run) -> Run | None:
    """The base's run that a what-if's was searched with, if it is still saved."""
    base = state.base_run
    return base if base and base.id == run.base_run else state.earlier_run(run.base_run)


def comparison_for(state: BrowserState, run: Run) -> Comparison | None:
    """The chosen comparison, if it has this plan. Or else a what-if's own, with its base."""
    chosen = state.comparison
    has_plan = chosen and chosen.others and any(side.view.plan == run.view.plan for side in chosen.sides)
    if has_plan and (run.id in state.compared or not run.judgement):
        return chosen
    if state.base and state.what_if and not state.is_outdated(run) and (paired := measured_from(state, run)):
        name = state.what_if.name + " (what-if)" * (state.what_if.name == state.base.name)
        return Comparison(
            (paired.as_side(state.base.name), run.as_side(name, paired, state.earlier_run(run.orders_from)))
        )
    return None


def longer_seconds(run: Run) -> float:
    return 2 * (run.options.time_limit or what_if_seconds(run.scenario))


def search_longer(state: BrowserState, run: Run) -> None:
    """Both plans go on from where they are."""
    state.options = replace(state.options, objective=run.result.objective)
    state.plan(seconds=longer_seconds(run))


def try_remedy(state: BrowserState, remedy: Remedy) -> None:
    """A new what-if. It starts from the plan that showed the remedy's gain."""
    _set(state, state.terms.with_changes(*remedy.changes), None)
    replan(state, remedy.plan)


def _set(state: BrowserState, terms: WhatIf, saved: Saved | None) -> None:
    if state.base is None or state.scenario is None:
        return
    saved = replace(saved or Saved(base=state.base.id), what_if=terms)
    if not saved.named:
        sentences = [change.sentence(Display.of(state.scenario)) for change in terms.changes]
        named = [shorten(sentence, LONGEST_NAME) for sentence in sentences[:CHANGES_NAMED]]
        named = named if sum(map(len, named)) <= LONGEST_NAME else named[:1]
        more = [f"and {count(len(sentences) - len(named), 'more change')}"] * (len(sentences) > len(named))
        unchanged = (
            "No change" if terms.today is None else f"From {Display.of(state.scenario).day(terms.today)}"
        )
        saved = replace(saved, name=state.unused_name("; ".join(named + more) or unchanged, saved))
    state.take_up(state.base, saved)
    state.save(saved)
