"""The tables of requirements and shipments, closure by unit, and one requirement's trace."""

import pandas as pd
import streamlit as st

from deploy_core.intake import Severity
from deploy_core.plan.files import shipments_csv
from deploy_core.report.charts.arrivals import arrivals_chart
from deploy_core.report.charts.lift import modes_chart
from deploy_core.report.charts.trace import trace_chart, trace_finding
from deploy_core.report.data.arrivals import By, arrivals
from deploy_core.report.data.findings import findings
from deploy_core.report.data.tables import (
    ON_TIME,
    closure_table,
    requirements_table,
    shipments_table,
    trace_table,
)
from deploy_core.report.data.unfinished import unfinished_table
from deploy_core.report.summary import headline
from deploy_core.report.view import PlanView, file_stem
from deploy_core.ui.widgets import fields, show, text

MOST_GROUPS = 24


def download(view: PlanView) -> None:
    st.download_button(
        "Download all shipments",
        lambda: shipments_csv(view.plan, view.scenario),
        f"{file_stem(view.scenario, 'shipments')}.csv",
        "text/csv",
        icon=":material/download:",
        on_click="ignore",
    )


def cargo_tables(view: PlanView) -> None:
    text.heading(headline(view), f"Worst first. Weights are {view.display.weight_unit}.")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        sought = st.text_input(
            "Find", placeholder="A requirement, place or ship", width=320, key="find", persist_state="session"
        )
        troubled = st.toggle("Only what is late or not moved", key="troubled", persist_state="session")
    requirements, shipments = requirements_table(view), shipments_table(view)
    if troubled and len(requirements):
        requirements = requirements[requirements["Status"] != ON_TIME]
    if troubled and len(shipments):
        shipments = shipments[shipments["Days late"] > 0]
    tables = {"Requirements": requirements, "Shipments": shipments}
    if len(unfinished := unfinished_table(view)):
        tables["Lost or left behind"] = unfinished
    for tab, rows in zip(st.tabs(list(tables)), tables.values(), strict=True):
        with tab:
            found = _containing(rows, sought.strip())
            if len(found):
                show.table(found)
            else:
                text.notice("Nothing matches. Clear a filter to see more." if sought or troubled else "None.")


def closure(view: PlanView) -> None:
    """A unit has arrived when its last piece has."""
    nouns = {f"By {by.noun(view)}": by for by in By}
    by = nouns[show.one_of(list(nouns), f"closure {list(nouns)}")]
    if not (rows := arrivals(view, by)):
        text.notice("There is no cargo to move.")
        return
    show.chart(arrivals_chart(view, by, rows, MOST_GROUPS))
    show.table(closure_table(view, by))


def modes(view: PlanView) -> None:
    show.chart(modes_chart(view))


def trace(view: PlanView) -> None:
    outcomes = {o.requirement.id: o for o in sorted(view.outcomes, key=lambda o: (-o.missed, -o.lateness))}
    labels = {name: view.display.cargo(name, 80) for name in outcomes}
    if (name := fields.choose("Requirement, worst first", labels, width=480)) is None:
        text.notice("There is no cargo to trace.")
        return
    moved = outcomes[name].last_arrival is not None
    if moved:
        show.chart(trace_chart(view, outcomes[name]))
    else:
        text.heading(trace_finding(view, outcomes[name]), level=2)
    for reason in findings(view).reasons:
        if reason.requirement == name:
            text.notice(reason.sentence, Severity.WARNING)
    if moved:
        show.table(trace_table(view, name))


def _containing(rows: pd.DataFrame, sought: str) -> pd.DataFrame:
    if not sought or rows.empty:
        return rows
    folded = sought.casefold()
    cells = {cell for name in rows for cell in rows[name].unique() if isinstance(cell, str)}
    return rows.loc[rows.isin([cell for cell in cells if folded in cell.casefold()]).any(axis="columns")]
