"""The parts of the What-if page: making changes, their list, the pins, and what came of them."""

import csv
import io
from collections.abc import Callable
from datetime import timedelta
from typing import Any

import pandas as pd
import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from deploy_core.intake import InputError, Severity, Upload, scenario_files
from deploy_core.plan.shipment import by_unit
from deploy_core.report.display import Display, capital
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes import Change, ChangeError
from deploy_core.scenario.columns import columns_of
from deploy_core.scenario.tables import ROW_TYPES
from deploy_core.ui.pages.change_forms import day_field, first_day
from deploy_core.ui.pages.operation_forms import forms
from deploy_core.ui.widgets import fields, show, text
from deploy_core.ui.widgets.loader import problems
from deploy_core.workspace import what_ifs
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.changes import edit_of
from deploy_core.workspace.run import Run
from deploy_core.workspace.saved import Saved

EDIT = "Edit a table"


def chooser(state: BrowserState, base: Saved) -> None:
    names = {base.id: "New, from the base"}
    with state.guarded():
        names |= {entry.id: entry.name for entry in state.entries() if entry.base == base.id}
    saved = state.saved or base
    names.setdefault(saved.id, saved.name)

    def take_up(saved_id: str) -> None:
        with state.guarded():
            state.open(saved_id)

    key = fields.tie(state, "what-if", saved.id, take_up, list(names.items()))
    fields.choose("**What-if**", names, index=list(names).index(saved.id), key=key)


def changes(state: BrowserState, scenario: Scenario) -> None:
    if not state.terms.changes:
        text.quiet("No changes yet. The base and its plan stay as they are, whatever you try here.")
    for position, change in enumerate(state.terms.changes):
        with st.container(horizontal=True, vertical_alignment="center", wrap=False):
            misfit = state.misfits.get(position)
            tone = Severity.WARNING if misfit else Severity.NOTE
            text.notice(misfit or change.sentence(Display.of(scenario)), tone)
            key = f"undo-{state.revision}-{position}"
            st.button("Undo", key=key, on_click=what_ifs.undo, args=(state, position, state.terms))


def pins(state: BrowserState, scenario: Scenario, base: Run) -> None:
    terms, fleets = state.terms, base.scenario.asset_by_id
    units = fields.distinct(
        ((asset, unit), asset if asset in fleets and fleets[asset].count == 1 else f"{asset} #{unit}")
        for asset, unit in sorted({*by_unit(base.result.shipments), *terms.held_units})
    )
    frozen, usual = terms.freeze_day is not None, first_day(scenario) + 8

    def tie(name: str, value: object, keep: Callable[[Any], None]) -> str:
        return fields.tie(state, name, value, keep, (state.saved and state.saved.id, base.id))

    def hold(held: list[tuple[str, int]]) -> None:
        what_ifs.pin(state, frozenset(held), state.terms.freeze_day)

    def freeze(day: int | None) -> None:
        what_ifs.pin(state, state.terms.held_units, day)

    # Reports say where units were on their day, so that day must stay as it is.
    reported = bool(terms.reports)
    since = state.base.what_if.today if state.base else None
    st.toggle(
        "The operation has begun",
        frozen,
        help="All before today stands as in the base plan. You can then report what has happened.",
        key=tie("frozen", frozen, lambda on: freeze(usual if on else None)),
        disabled=reported or since is not None,
    )
    if (today := terms.today) is not None:
        zero = scenario.settings.day_zero

        def set_today(new: Any) -> None:
            day = (new - zero).days if zero else new
            freeze((day if since is None else max(day, since)) - 1)

        key = tie("today", zero + timedelta(today) if zero else today, set_today)
        day_field("Today", scenario, today, key, disabled=reported)
        if reported:
            text.quiet("To move on to another day, replan and make the result the new base.")
    with st.expander("Pins (in force)" if terms.held_units else "Pins", expanded=bool(terms.held_units)):
        st.multiselect(
            "Hold these to their schedules",
            units,
            sorted(terms.held_units),
            format_func=units.__getitem__,
            placeholder="None",
            help="Each does what the base plan gives it, and nothing more.",
            key=tie("held", terms.held_units, hold),
        )


def new_change(state: BrowserState, scenario: Scenario, base: Run) -> None:
    offered = forms(base.result.shipments, state.all_terms.pins, state.terms.today)
    box, messages = st.container(border=True, gap="xsmall"), st.container()
    with box:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            kind = st.selectbox(
                "**What if we…**", [*offered, EDIT], width=260, key=f"kind of change {len(offered)}"
            )
            if kind == EDIT:
                files = scenario_files(scenario)
                name = st.selectbox(
                    "Table", files, format_func=lambda n: capital(n.removesuffix(".csv")), width=210
                )
            else:
                with st.form(kind, border=False), st.container(horizontal=True, vertical_alignment="bottom"):
                    make = offered[kind](scenario)
                    _submit(state, make, messages)
        if kind == EDIT:
            with st.form(f"{name}-{state.revision}", border=False):
                make = _editor(scenario, name, files[name])
                with st.container(horizontal=True):
                    _submit(state, make, messages)


def _editor(scenario: Scenario, name: str, data: bytes) -> Callable[[], Change]:
    headings, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig")))
    text.quiet("Edit, add or delete rows. Weights are in short tons, and days are numbers.")
    table = pd.DataFrame(rows, columns=headings, dtype="string")
    if row_type := ROW_TYPES.get(name.removesuffix(".csv")):  # files leave out the columns that are unused
        table = table.assign(**{each.name: "" for each in columns_of(row_type) if each.name not in headings})
    edited = st.data_editor(
        table,
        num_rows="dynamic",
        hide_index=True,
        placeholder="",
        row_height=show.ROW_PIXELS,
    )
    return lambda: edit_of(scenario, Upload(name, edited.to_csv(index=False).encode("utf-8-sig")))


def _submit(state: BrowserState, make: Callable[[], Change], messages: DeltaGenerator) -> None:
    at_once = st.form_submit_button("Add and replan", type="primary", disabled=state.busy)
    if not (st.form_submit_button("Add change", help="To add others before replanning.") or at_once):
        return
    with messages:
        try:
            what_ifs.add_change(state, make())
        except ChangeError as error:
            text.notice(str(error), Severity.ERROR)
        except InputError as error:
            problems(tuple(problem for problem in error.problems if problem.severity is Severity.ERROR))
        else:
            if at_once:
                what_ifs.replan(state)
            st.rerun()
