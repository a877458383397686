"""What came of a what-if: its effect, how far that can be believed, and the orders that follow from it."""

from functools import partial

import pandas as pd
import streamlit as st

from deploy_core.intake import Severity
from deploy_core.report.charts.curves import curves_chart
from deploy_core.report.data.comparison import Comparison, Side
from deploy_core.report.data.effect import base_improvement
from deploy_core.report.data.orders import (
    MOVE_HEADINGS,
    ORDER_HEADINGS,
    move_rows,
    moves_csv,
    order_rows,
    orders_csv,
)
from deploy_core.report.display import count
from deploy_core.report.summary import LACKED_SEARCH, headline
from deploy_core.report.view import file_stem
from deploy_core.solve.effect.judgement import Certainty
from deploy_core.ui import frame
from deploy_core.ui.pages.compare import caveats, figures, voyages_sentence
from deploy_core.ui.widgets import show, text
from deploy_core.workspace import library, what_ifs
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import PINS_NAMED, Run

ORDERS, CARGO, CURVES = "Orders", "Cargo that moves", "Deliveries"
ROWS_IN_FULL = 12


def outcome(state: BrowserState, base: Run, run: Run) -> None:
    job = state.job if state.busy and state.what_if and state.jobs.saved_id == state.what_if.id else None
    if job:
        why = "The base gets the same search, so that its luck is not taken for the effect of the change."
        text.heading("Measuring the effect", why)
        if job.run_id == run.id:
            text.quiet(f"The what-if's best plan so far: {headline(run.view)}")
        return
    # The effect of other changes must not stand beside these.
    if run.id == base.id or state.is_outdated(run):
        step = (
            "Press Replan to see what the changes do." if state.what_if else "Add a change to try against it."
        )
        text.heading(f"The base: {headline(base.view)}", "" if state.busy else step, level=2)
        return
    paired = what_ifs.measured_from(state, run) or base
    side = run.as_side("What-if", paired, state.earlier_run(run.orders_from))
    comparison = Comparison((paired.as_side("Base"), side))
    text.heading(f"{comparison.finding(side)}.", comparison.assurance(side))
    _cautions(state, comparison, base, paired, run)
    figures(comparison)
    with st.container(horizontal=True, vertical_alignment="center"):
        view = show.one_of([ORDERS, CARGO, CURVES], "what-if view")
        if st.button(
            "Compare in full", icon=":material/arrow_forward:", icon_position="right", disabled=state.busy
        ):
            state.compare([paired.id, run.id])
            st.switch_page(frame.COMPARE.script)
        if st.button(
            "Make this the new base",
            help="A new scenario with these changes, this plan and these pins. The old base stays in the Workspace.",
            disabled=state.busy,
        ):
            with state.guarded():
                library.make_base(state, run)
            st.rerun()
    if view == CURVES:
        show.chart(curves_chart(comparison))
    else:
        _orders(comparison, side, view)


def _cautions(state: BrowserState, comparison: Comparison, base: Run, paired: Run, run: Run) -> None:
    judgement = run.judgement
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap="xsmall"):
            caveats(comparison)
            if judgement and (
                improved := base_improvement(comparison.display, run.result.objective, judgement)
            ):
                text.quiet(f"{improved} It is kept as a new run.")
        if judgement and judgement.certainty in (Certainty.MOVING, Certainty.UNCLEAR):
            st.button(
                f"Search {what_ifs.longer_seconds(run):g} s more",
                on_click=what_ifs.search_longer,
                args=(state, run),
                disabled=state.busy,
            )
    if paired is not base and paired.result.objective is base.result.objective:
        text.notice("The base has another plan since this was measured. Replan to measure from that one.")
    if paired.result.lacked_search:
        text.notice(f"The base's plan {LACKED_SEARCH} Replan, for a fair comparison.", Severity.WARNING)
    if len(run.broken_pins) > PINS_NAMED:
        with st.expander(f"All {len(run.broken_pins):,} broken schedules and pins"):
            show.table(pd.DataFrame({"What cannot be kept": run.broken_pins}))


def _orders(comparison: Comparison, side: Side, view: str) -> None:
    plans = comparison.before_orders(side), side.view
    if view == ORDERS:
        headings, rows, write = ORDER_HEADINGS, order_rows(*plans), orders_csv
        said = f"{count(len(rows), 'order')}. {voyages_sentence(comparison, side)}"
    else:
        headings, rows, write = MOVE_HEADINGS, move_rows(*plans), moves_csv
        said = (
            f"{count(len(rows), 'requirement')} with cargo on another unit, day or route, the heaviest first."
        )
    with st.container(horizontal=True, vertical_alignment="center"):
        text.quiet(
            (said if rows else "Nothing changes.")
            + " This is against the plan that you had." * bool(side.had)
        )
        if rows:
            name = f"{file_stem(side.view.scenario, view)}.csv"
            st.download_button(
                "Download as CSV", partial(write, *plans), name, icon=":material/download:", on_click="ignore"
            )
    if rows:
        with st.container(key="orders"):
            text.rows(headings, rows[:ROWS_IN_FULL])
    if len(rows) > ROWS_IN_FULL:
        with st.expander(f"The other {len(rows) - ROWS_IN_FULL:,}"):
            show.table(pd.DataFrame(rows[ROWS_IN_FULL:], columns=list(headings)))
