"""Making and changing a desk's what-ifs."""

from dataclasses import replace

from deploy_core.explain.remedy import Remedy
from deploy_core.plan import Plan
from deploy_core.report.display import Display, count, shorten
from deploy_core.scenario.changes import Change
from deploy_core.workspace.changes import WhatIf
from deploy_core.workspace.desk import Desk
from deploy_core.workspace.saved import Saved

LONGEST_NAME, CHANGES_NAMED = 60, 2


def add_change(desk: Desk, change: Change) -> None:
    """On a base, this begins a what-if. Raises ChangeError if the change does not fit."""
    if desk.scenario:
        change.apply(desk.scenario)
        _set(desk, desk.terms.with_changes(change), desk.what_if)


def undo(desk: Desk, position: int) -> None:
    _set(desk, desk.terms.without(position), desk.what_if)


def pin(desk: Desk, units: frozenset[tuple[str, int]], freeze_day: int | None) -> None:
    _set(desk, replace(desk.terms, held_units=units, freeze_day=freeze_day), desk.what_if)


def replan(desk: Desk, start: Plan | None = None) -> None:
    """For the base plan's objective, so that the two can be compared."""
    if base := desk.base_run:
        desk.options = replace(desk.options, objective=base.result.objective)
    desk.plan(start)


def try_remedy(desk: Desk, remedy: Remedy) -> None:
    """A new what-if. It starts from the plan that showed the remedy's gain, unless pins tie it to the base."""
    _set(desk, desk.terms.with_changes(*remedy.changes), None)
    replan(desk, None if desk.terms.is_pinned else remedy.plan)


def _set(desk: Desk, terms: WhatIf, saved: Saved | None) -> None:
    if desk.base is None or desk.scenario is None:
        return
    saved = replace(saved or Saved(base=desk.base.id), what_if=terms)
    if not saved.named:
        sentences = [change.sentence(Display.of(desk.scenario)) for change in terms.changes]
        named = [shorten(sentence, LONGEST_NAME) for sentence in sentences[:CHANGES_NAMED]]
        more = [f"and {count(len(sentences) - len(named), 'more change')}"] * (len(sentences) > len(named))
        saved = replace(saved, name="; ".join(named + more) or "No change")
    desk.take_up(desk.base, saved)
    desk.save(saved)
