"""The Gantt charts with their filters, a day by the hour, one unit's itinerary, and the lift in use."""

from collections import Counter, defaultdict

import streamlit as st

from deploy_core.report.charts.airlift import airlift_chart
from deploy_core.report.charts.gantt import gantt_chart, hours_chart
from deploy_core.report.charts.lift import lift_chart
from deploy_core.report.data.lift import lift_use
from deploy_core.report.data.schedule import Schedule, all_schedules, schedules, working_on
from deploy_core.report.data.sorties import fleets
from deploy_core.report.data.tables import itinerary_table, manifest_table
from deploy_core.report.display import capital, count, shorten
from deploy_core.report.view import PlanView
from deploy_core.ui.widgets import fields, show, text

ROWS_A_CHART = 40


def ships(view: PlanView) -> None:
    rows = schedules(view, "sea")
    if not rows:
        if any(asset.mode == "sea" for asset in view.scenario.assets) or not view.scenario.assets:
            text.notice("No ship sails in this plan.")
        return
    _filtered_gantt(view, rows, "Ship schedules", "ships")
    if idle := sum(asset.count for asset in view.scenario.assets if asset.mode == "sea") - len(rows):
        text.quiet(f"Not shown: {count(idle, 'ship')} that this plan does not use.")


def aircraft(view: PlanView) -> None:
    every = fleets(view)
    if not (flying := [fleet for fleet in every if fleet.sorties]):
        if every:
            text.notice("No aircraft flies in this plan.")
        return
    show.chart(airlift_chart(view, flying))
    by_id = {fleet.schedules[0].asset.id: fleet for fleet in flying}
    chosen = fields.choose(
        "Open a fleet",
        {key: fleet.name for key, fleet in by_id.items()},
        index=None,
        placeholder="Choose one to see each aircraft",
        width=320,
        key="fleet",
        persist_state="session",
    )
    if chosen:
        _filtered_gantt(view, by_id[chosen].schedules, f"Schedules of {by_id[chosen].name}", "aircraft")


def by_the_hour(view: PlanView) -> None:
    """One day of one fleet that goes by the clock."""
    timed = defaultdict(list)
    for schedule in all_schedules(view):
        if schedule.asset.timed:
            timed[schedule.asset.id].append(schedule)
    order = sorted(timed, key=lambda asset: -sum(len(unit.carried) for unit in timed[asset]))
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if (asset := fields.choose("Fleet", {name: name for name in order}, width=320)) is None:
            text.notice(
                "Nothing in this plan goes by the hour. That needs turnaround hours in the fleet list."
            )
            return
        units = sorted(timed[asset], key=lambda unit: unit.unit)
        calls = Counter(trip.approach.call.day for unit in units for trip in unit.trips)
        days = sorted(calls)
        day = st.selectbox(
            "Day",
            days,
            days.index(max(days, key=calls.__getitem__)),
            format_func=lambda day: f"{capital(view.display.day(day))}: {count(calls[day], 'call')}",
            width=260,
        )
        shown = _one_page(working_on(units, day))
    show.chart(hours_chart(view, shown, day, f"A day of {shorten(asset, 40)}, by the hour"))
    text.quiet("Point at a bar for its manifest and fuel stops. Waiting includes crew rest and maintenance.")


def itinerary(view: PlanView) -> None:
    order = sorted(all_schedules(view), key=lambda row: (row.asset.mode != "sea", row.asset.id, row.unit))
    units = {(row.asset.id, row.unit): row for row in order}
    labels = {key: row.name for key, row in units.items()}
    if (
        key := fields.choose("Ship or aircraft", labels, width=320, key="unit", persist_state="session")
    ) is None:
        text.notice("No ship or aircraft is used in this plan.")
        return
    unit = units[key]
    show.chart(gantt_chart(view, [unit], f"Itinerary of {shorten(unit.name, 40)}"))
    text.heading("Itinerary", level=2)
    show.table(itinerary_table(view, [unit]).drop(columns="Ship or aircraft"))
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
