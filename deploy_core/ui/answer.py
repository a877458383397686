"""The first page's main column: the answer, or what will be planned."""

import streamlit as st

from deploy_core.intake import Problem
from deploy_core.report.charts.closure import closure_chart
from deploy_core.report.data.tables import input_tables
from deploy_core.report.display import count
from deploy_core.report.summary import headline, key_figures, standing
from deploy_core.scenario import Scenario
from deploy_core.ui import frame, show, text
from deploy_core.ui.assumptions import assumed
from deploy_core.ui.loader import problems
from deploy_core.ui.verdict import quick_verdict, verdict
from deploy_core.workspace.desk import Desk
from deploy_core.workspace.run import Run
from deploy_core.workspace.study import study_of

NEXT_STEPS = (
    (frame.WHY, "Why, and what would fix it"),
    (frame.WHAT_IF, "Try a what-if"),
    (frame.BRIEFING, "Brief it"),
    (frame.SCHEDULES, "What each ship and aircraft does"),
    (frame.PORTS, "Which ports are full"),
    (frame.CARGO, "When each requirement arrives"),
)


def answer(desk: Desk, run: Run) -> None:
    view = run.view
    # Remarks on inputs that are yet to be planned are news, so they are not folded away.
    news = desk.problems if desk.is_outdated(run) else ()
    folded = () if news else desk.problems
    if news:
        problems(news)
    text.heading(headline(view), standing(view.display, study_of(desk).result_of(run)))
    verdict(desk, run)
    assumed(desk, run)
    text.figures(key_figures(view))
    show.chart(closure_chart(view))
    with st.container(horizontal=True):
        for page, label in NEXT_STEPS:
            st.page_link(page.script, label=label, icon=":material/arrow_forward:", icon_position="right")
    if desk.scenario:
        remarks = f", with {count(len(folded), 'remark')}" if folded else ""
        drawer = st.expander(f"Input tables{remarks}", key="inputs", on_change="rerun")
        if drawer.open:
            with drawer:
                _inputs(desk.scenario, folded)


def preview(desk: Desk, scenario: Scenario) -> None:
    if desk.busy:
        text.heading("The first plan is on its way", "It will improve for as long as the search runs.")
    else:
        text.heading("Ready to plan", "Choose what matters most, then press Plan.")
        quick_verdict(desk, scenario)
    assumed(desk, None)
    _inputs(scenario, desk.problems)


def _inputs(scenario: Scenario, remarks: tuple[Problem, ...]) -> None:
    if remarks:
        problems(remarks)
    tables = input_tables(scenario)
    text.quiet("As they were read: weights are short tons, and days are numbers.")
    labels = [f"{name.capitalize()} ({len(rows):,})" for name, rows in tables.items()]
    for tab, rows in zip(st.tabs(labels) if labels else (), tables.values(), strict=True):
        with tab:
            show.table(rows)
