"""The parts of the Compare page."""

from html import escape

import pandas as pd
import streamlit as st

from deploy_core.intake import Severity
from deploy_core.plan.voyages import voyages_kept
from deploy_core.report.data.comparison import Cell, Comparison, Side
from deploy_core.report.display import count, percent
from deploy_core.ui.widgets import fields, show, text
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.choices import MOST_COMPARED, choices

CHANGES_IN_FULL = 8
TONES = {True: ("dp-better", "better"), False: ("dp-worse", "worse"), None: ("", "")}


def chooser(state: BrowserState) -> None:
    labels: dict[str, str] = {}
    with state.guarded():
        labels = fields.distinct((key, each.label) for key, each in choices(state.store, state.key).items())
    base, run = state.base_run, state.run
    if base and run and run.id != base.id and st.session_state.get("offered") != run.id:
        st.session_state["offered"] = run.id  # once, so that the choice can be emptied
        sides = state.comparison.sides if state.comparison else ()
        if len(sides) < 2 or (len(sides) == 2 and sides[1].judgement):  # or it is the planner's own choice
            state.compare([run.base_run or base.id, run.id])
    chosen = [key for key in state.compared if key in labels]
    with st.container(horizontal=True, vertical_alignment="bottom"):
        st.multiselect(
            "Two to four runs. Differences are from the first.",
            labels,
            chosen,
            format_func=labels.__getitem__,
            max_selections=max(MOST_COMPARED, len(chosen)),
            placeholder="Choose runs",
            key=fields.tie(state, "compared", chosen, state.compare, labels),
        )
        st.button(
            "Plan for all five objectives",
            help="Plans the open scenario five times, and shows what each objective gives up.",
            on_click=state.plan_every_objective,
            disabled=state.busy or state.scenario is None,
        )


def heading(comparison: Comparison) -> None:
    sides = comparison.sides
    if len(sides) == 2:
        text.heading(
            f"{comparison.finding(sides[1])}.",
            f"Against {comparison.base.name}. {comparison.assurance(sides[1])}",
        )
    elif len({side.objective for side in sides}) == len(sides):
        text.heading(
            "What each objective gains, and gives up",
            f"Against {comparison.base.name}. Cargo that is left behind does not count towards lateness.",
        )
    else:
        text.heading(f"{len(sides)} runs, against {comparison.base.name}")
    caveats(comparison)


def caveats(comparison: Comparison) -> None:
    for side in comparison.others:
        if caveat := comparison.caveat(side):
            text.notice(f"{side.name}: {caveat}" if len(comparison.others) > 1 else caveat, Severity.WARNING)


def figures(comparison: Comparison) -> None:
    def cell(each: Cell) -> str:
        tone, word = TONES[each.better]
        step = f'<small class="{tone}" title="{word}">{escape(each.difference)}</small>'
        return f"<td><span>{escape(each.value)}</span>{step}</td>"

    names = "".join(f"<th>{escape(side.name)}</th>" for side in comparison.sides)
    rows = "".join(
        f"<tr><th>{row.label}</th>{''.join(map(cell, row.cells))}</tr>" for row in comparison.figures
    )
    head = f"<thead><tr><th></th>{names}</tr></thead>"
    st.html(f'<table class="dp-compare">{head}<tbody>{rows}</tbody></table>')


def voyages_sentence(comparison: Comparison, side: Side) -> str:
    """Flights are many, and would hide what becomes of the ships."""
    before, shares = comparison.before_orders(side), []
    for mode, noun in ("sea", "voyages"), ("air", "flights"):
        assets = before.scenario.asset_by_id
        if own := tuple(x for x in before.plan if x.asset and assets[x.asset].mode == mode):
            shares.append(f"{percent(voyages_kept(own, side.view.plan))} of {noun}")
    return f"{' and '.join(shares)} keep their ports and days." if shares else ""


def details(comparison: Comparison) -> None:
    names = {at: side.name for at, side in enumerate(comparison.others)}
    chosen = fields.choose("In detail, against the first", names, width=500) if len(names) > 1 else 0
    side = comparison.others[chosen or 0]
    text.heading("What changed in the inputs", level=2)
    changes = comparison.input_changes(side)
    with st.container(gap="xxsmall"):
        for sentence in changes[:CHANGES_IN_FULL]:
            text.notice(sentence)
        if len(changes) > CHANGES_IN_FULL:
            show.table(pd.DataFrame({"Also": changes[CHANGES_IN_FULL:]}))
        if not changes:
            text.quiet("Nothing.")
    left, right = st.columns([3, 2], gap="large")
    with left:
        _cargo(comparison, side)
    with right:
        _lift(comparison, side)


def _cargo(comparison: Comparison, side: Side) -> None:
    shifts, display = comparison.cargo_shifts(side), comparison.display
    lost = sum(shift.loss > (0, 0) for shift in shifts)
    text.heading(
        f"{count(lost, 'requirement')} worse off, and {len(shifts) - lost:,} better off",
        f"The worst first. Weights are {display.weight_unit}.",
        level=2,
    )
    if shifts:
        show.table(
            pd.DataFrame(
                {
                    "Requirement": display.cargo(shift.requirement),
                    "Outcome": "Worse" if shift.loss > (0, 0) else "Better",
                    "More not moved": display.weight(shift.loss[0]),
                    "More lateness": display.weight(shift.loss[1]),
                    "Arrived": display.day_cell(shift.last_arrival[0]),
                    "Now arrives": display.day_cell(shift.last_arrival[1]),
                }
                for shift in shifts
            )
        )


def _lift(comparison: Comparison, side: Side) -> None:
    shifts, weight = comparison.lift_shifts(side), comparison.display.weight
    less = sum(shift.tons[1] < shift.tons[0] for shift in shifts)
    text.heading(
        f"Ships and aircraft: {less:,} with less cargo, and {len(shifts) - less:,} with more",
        voyages_sentence(comparison, side),
        level=2,
    )
    if shifts:
        show.table(
            pd.DataFrame(
                {
                    "Name": shift.asset,
                    "Unit": shift.unit,
                    "Carried": weight(shift.tons[0]),
                    "Now carries": weight(shift.tons[1]),
                    "Change": weight(shift.tons[1] - shift.tons[0]),
                }
                for shift in shifts
            )
        )
