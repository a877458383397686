"""The tables of requirements and shipments."""

import pandas as pd
import streamlit as st

from deploy_core.plan.files import shipments_csv
from deploy_core.report.tables import ON_TIME, requirements_table, shipments_table
from deploy_core.report.view import PlanView, file_stem
from deploy_core.ui import show, text


def cargo_tables(view: PlanView) -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        sought = st.text_input(
            "Find", placeholder="A requirement, place or ship", width=320, key="find", persist_state="session"
        )
        troubled = st.toggle("Only what is late or not moved", key="troubled", persist_state="session")
        st.space("stretch")
        st.download_button(
            "Download all shipments",
            lambda: shipments_csv(view.plan),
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


def _containing(rows: pd.DataFrame, sought: str) -> pd.DataFrame:
    if not sought or rows.empty:
        return rows
    cells = rows.itertuples(index=False)
    folded = sought.casefold()
    return rows.loc[[any(isinstance(c, str) and folded in c.casefold() for c in row) for row in cells]]
