"""The first page's main column: the answer, or what will be planned."""

from collections.abc import Callable, Iterable

import streamlit as st

from deploy_core.report.charts.canvas import Chart
from deploy_core.report.charts.closure import closure_chart
from deploy_core.report.charts.pagination import airlift_charts, arrival_charts, port_charts, ship_charts
from deploy_core.report.charts.search_progress import search_progress_chart
from deploy_core.report.data.arrivals import By
from deploy_core.report.data.tables import input_tables
from deploy_core.report.display import count
from deploy_core.report.summary import headline, key_figures, standing
from deploy_core.scenario import Scenario
from deploy_core.ui import frame
from deploy_core.ui.pages import briefing
from deploy_core.ui.widgets import show, text
from deploy_core.ui.widgets.assumptions import assumed
from deploy_core.ui.widgets.loader import problems
from deploy_core.ui.widgets.mending import mend
from deploy_core.ui.widgets.places_map import places_map
from deploy_core.ui.widgets.verdict import quick_verdict, verdict
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import Run
from deploy_core.workspace.study import study_of

RESTS_ON = "What it rests on"
MOST_ROWS = 14
CHART_WIDTH = 800  # pixels for the plot, on a small laptop
NEXT_STEPS = (
    (frame.WHY, "Why, and what would fix it"),
    (frame.WHAT_IF, "Try a what-if"),
    (frame.BRIEFING, "Brief it"),
    (frame.SCHEDULES, "What each ship and aircraft does"),
    (frame.PORTS, "Which ports are full"),
    (frame.CARGO, "When each requirement arrives"),
)


def answer(state: BrowserState, run: Run) -> None:
    view = run.view
    # Remarks on inputs that are yet to be planned are news, so they are not folded away.
    news = state.problems if state.is_outdated(run) else ()
    folded = () if news else state.problems
    if news:
        problems(news)
    text.heading(headline(view), standing(view.display, study_of(state).result_of(run)))
    verdict(state, run)
    assumed(state, run)
    text.figures(key_figures(view))
    _chart(state, run)
    with st.container(horizontal=True):
        for page, label in NEXT_STEPS:
            st.page_link(page.script, label=label, icon=":material/arrow_forward:", icon_position="right")
    if state.scenario:
        remarks = f", with {count(len(folded), 'remark')}" if folded else ""
        drawer = st.expander(f"Input tables{remarks}", key="inputs", on_change="rerun")
        if drawer.open:
            with drawer:
                problems(folded)
                _inputs(state.scenario)


def _chart(state: BrowserState, run: Run) -> None:
    """The first chart of one kind, or the weightiest assumptions. Their own pages have the rest."""
    view = run.view
    kinds: dict[str, Callable[[], Iterable[Chart | None]]] = {
        "Deliveries": lambda: [closure_chart(view, 230)],
        f"Closure by {By.UNIT.noun(view)}": lambda: arrival_charts(view, MOST_ROWS),
        "Ship Gantt chart": lambda: ship_charts(view, MOST_ROWS, CHART_WIDTH),
        "Sorties": lambda: airlift_charts(view, MOST_ROWS),
        "Port heatmap": lambda: port_charts(view, MOST_ROWS),
        "Search": lambda: [search_progress_chart(view, run.result)],
    }
    # By the scenario, not the plan, so that the choice holds while the search runs.
    modes = {asset.mode for asset in view.scenario.assets if asset.count}
    absent = {"Ship Gantt chart": "sea" not in modes, "Sorties": "air" not in modes}
    labels = [label for label in (*kinds, RESTS_ON) if not absent.get(label)]
    if (chosen := show.one_of(labels, f"first chart {labels}")) == RESTS_ON:
        briefing.rests_on(state, run)
    elif chart := next(iter(kinds[chosen]()), None):
        show.chart(chart)
    else:
        text.notice("This plan has nothing to show here.")


def preview(state: BrowserState, scenario: Scenario) -> None:
    if state.busy:
        text.heading("The first plan is on its way", "It will improve for as long as the search runs.")
    else:
        text.heading("Ready to plan", "Choose what matters most, then press Plan.")
        quick_verdict(state, scenario)
    assumed(state, None)
    with st.container(gap="xsmall"):
        mend(state)
    places_map(state)
    _inputs(scenario)


def _inputs(scenario: Scenario) -> None:
    tables = input_tables(scenario)
    text.quiet("As they were read: weights are short tons, and days are numbers.")
    labels = [f"{name.capitalize()} ({len(rows):,})" for name, rows in tables.items()]
    for tab, rows in zip(st.tabs(labels) if labels else (), tables.values(), strict=True):
        with tab:
            show.table(rows)
