"""The tables of requirements and shipments, closure by group, and one requirement's trace."""

import pandas as pd
import streamlit as st

from deploy_core.intake import Severity
from deploy_core.plan.files import shipments_csv
from deploy_core.report.charts.lift import modes_chart
from deploy_core.report.charts.pagination import arrival_charts
from deploy_core.report.charts.trace import trace_chart, trace_finding
from deploy_core.report.data.findings import findings
from deploy_core.report.data.tables import ON_TIME, legs_table, requirements_table, shipments_table
from deploy_core.report.summary import headline
from deploy_core.report.view import PlanView, file_stem
from deploy_core.ui.widgets import show, text

MOST_GROUPS = 30


def cargo_tables(view: PlanView) -> None:
    text.heading(headline(view), f"Worst first. Weights are {view.display.weight_unit}.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        sought = st.text_input(
            "Find", placeholder="A requirement, place or ship", width=320, key="find", persist_state="session"
        )
        troubled = st.toggle("Only what is late or not moved", key="troubled", persist_state="session")
        st.space("stretch")
        st.download_button(
            "Download all shipments",
            lambda: shipments_csv(view.plan, view.scenario),
            f"{file_stem(view.scenario, 'shipments')}.csv",
            "text/csv",
            icon=":material/download:",
            on_click="ignore",
        )
    requirements, shipments = requirements_table(view), shipments_table(view)
    if troubled and len(requirements):
        requirements = requirements[requirements["Status"] != ON_TIME]
    if troubled and len(shipments):
        shipments = shipments[shipments["Days late"] > 0]
    tables = {"Requirements": requirements, "Shipments": shipments}
    for tab, rows in zip(st.tabs(list(tables)), tables.values(), strict=True):
        with tab:
            found = _containing(rows, sought.strip())
            if len(found):
                show.table(found)
            else:
                text.notice("Nothing matches. Clear a filter to see more." if sought or troubled else "None.")


def closure(view: PlanView) -> None:
    for chart in arrival_charts(view, MOST_GROUPS):
        show.chart(chart)
    show.chart(modes_chart(view))


def trace(view: PlanView) -> None:
    outcomes = {o.requirement.id: o for o in sorted(view.outcomes, key=lambda o: (-o.lateness, -o.missed))}
    if not outcomes:
        text.notice("There is no cargo to trace.")
        return
    name = st.selectbox("Requirement, worst first", list(outcomes), width=320)
    moved = outcomes[name].last_arrival is not None
    if moved:
        show.chart(trace_chart(view, outcomes[name]))
    else:
        text.heading(trace_finding(view, outcomes[name]), level=2)
    for reason in findings(view).reasons:
        if reason.requirement == name:
            text.notice(reason.sentence, Severity.WARNING)
    if moved:
        show.table(legs_table(view, name))


def _containing(rows: pd.DataFrame, sought: str) -> pd.DataFrame:
    if not sought or rows.empty:
        return rows
    cells = rows.itertuples(index=False)
    folded = sought.casefold()
    return rows.loc[[any(isinstance(c, str) and folded in c.casefold() for c in row) for row in cells]]
