"""The Gantt charts with their filters, one unit's itinerary, and the lift in use."""

import streamlit as st

from deploy_core.report.charts.airlift import airlift_chart
from deploy_core.report.charts.gantt import gantt_chart
from deploy_core.report.charts.lift import lift_chart
from deploy_core.report.data.lift import lift_use
from deploy_core.report.data.schedule import Schedule, fleets, schedules
from deploy_core.report.data.tables import itinerary_table, manifest_table
from deploy_core.report.display import count, shorten
from deploy_core.report.view import PlanView
from deploy_core.ui.widgets import show, text

ROWS_A_CHART = 40


def ships(view: PlanView) -> None:
    rows = schedules(view, "sea")
    if not rows:
        text.notice("No ship sails in this plan.")
        return
    _filtered_gantt(view, rows, "Ship schedules", "ships")
    if idle := sum(asset.count for asset in view.scenario.assets if asset.mode == "sea") - len(rows):
        text.quiet(f"Not shown: {count(idle, 'ship')} that this plan does not use.")


def aircraft(view: PlanView) -> None:
    every = fleets(view)
    flying = {fleet.name: fleet for fleet in every if fleet.schedules}
    if not flying:
        if every:
            text.notice("No aircraft flies in this plan.")
        return
    show.chart(airlift_chart(view, every))
    name = st.selectbox(
        "Open a fleet",
        list(flying),
        index=None,
        placeholder="Choose one to see each aircraft",
        width=320,
        key="fleet",
        persist_state="session",
    )
    if name:
        _filtered_gantt(view, list(flying[name].schedules), f"Schedules of {name}", "aircraft")


def itinerary(view: PlanView) -> None:
    units = {row.name: row for mode in ("sea", "air") for row in schedules(view, mode)}
    if not units:
        text.notice("No ship or aircraft is used in this plan.")
        return
    unit = units[
        st.selectbox(
            "Ship or aircraft",
            sorted(units, key=lambda name: (units[name].asset.mode != "sea", name)),
            width=320,
            key="unit",
            persist_state="session",
        )
    ]
    show.chart(gantt_chart(view, [unit], f"Itinerary of {shorten(unit.name, 40)}"))
    left, right = st.columns(2)
    with left:
        text.heading("Itinerary", level=2)
        show.table(itinerary_table(view, [unit]).drop(columns="Ship or aircraft"))
    with right:
        text.heading("Manifests", level=2)
        show.table(manifest_table(view, unit))


def lift(view: PlanView) -> None:
    uses = lift_use(view)
    for use in uses:
        show.chart(lift_chart(view, use))
    if not uses:
        text.notice("This scenario has no ships or aircraft.")


def _filtered_gantt(view: PlanView, rows: list[Schedule], topic: str, key: str) -> None:
    shown = rows
    if len(rows) > 1:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            matching = _matching(view, rows, key)
            shown = _one_page(matching)
    if not shown:
        text.notice("Nothing matches. Clear a filter to see more.")
        return
    part = f", {len(shown)} of the {len(rows)} in use" if len(shown) < len(rows) else ""
    show.chart(gantt_chart(view, shown, topic + part))
    text.quiet("Point at a bar for its manifest. Drag to zoom; double-click to zoom out.")


def _matching(view: PlanView, rows: list[Schedule], key: str) -> list[Schedule]:
    def choose(label: str, options: dict[str, str]) -> set[str]:
        if len(options) < 2:
            return set()
        return set(
            st.multiselect(
                label,
                sorted(options, key=options.__getitem__),
                format_func=lambda option: options.get(option, option),
                placeholder="Any",
                key=f"{key} {label}",
                persist_state="session",
            )
        )

    names = choose("Name", {row.name: row.name for row in rows})
    types = choose("Type", {row.asset.type: row.asset.type or "(none)" for row in rows})
    ports = choose("Calls at", {port: view.place_name(port) for row in rows for port in row.ports})
    late = st.toggle("With late cargo", key=f"{key} late", persist_state="session")
    return [
        row
        for row in rows
        if (not names or row.name in names)
        and (not types or row.asset.type in types)
        and (not ports or ports & row.ports)
        and (not late or row.late_tons)
    ]


def _one_page(rows: list[Schedule]) -> list[Schedule]:
    if len(rows) <= ROWS_A_CHART:
        return rows
    first = st.selectbox(
        "Rows",
        range(0, len(rows), ROWS_A_CHART),
        format_func=lambda start: f"{start + 1} to {min(start + ROWS_A_CHART, len(rows))} of {len(rows)}",
        width=190,
    )
    return rows[first : first + ROWS_A_CHART]
