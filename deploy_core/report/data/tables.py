"""A plan's tables, with headings, days and weights as a planner reads them."""

from collections.abc import Iterable
from functools import lru_cache

import pandas as pd

from deploy_core.plan.measures import Outcome, days_late
from deploy_core.report.data.arrivals import By, arrivals
from deploy_core.report.data.cells import cargo_cells, load_cells, table_of, tons_heading
from deploy_core.report.data.hubs import hub_stocks
from deploy_core.report.data.journey import carrier, journeys_for, segments_of
from deploy_core.report.data.lift import MODE_NAMES
from deploy_core.report.data.schedule import Activity, Schedule, late_tons, manifest
from deploy_core.report.data.workload import LoadUnit, port_workloads
from deploy_core.report.display import capital, clock
from deploy_core.report.view import PlanView
from deploy_core.scenario import Scenario
from deploy_core.scenario.columns import columns_of
from deploy_core.scenario.tables import ROW_TYPES

ON_TIME = "On time"


def requirements_table(view: PlanView) -> pd.DataFrame:
    """Worst first: by tons not moved, then by lateness."""
    day, weight, tons = view.display.day_cell, view.display.weight, tons_heading(view)
    return table_of(
        {
            **cargo_cells(outcome.requirement),
            "Status": "Lost" if outcome.requirement.id in view.lost else _status(outcome),
            "From": view.place_name(outcome.requirement.origin),
            "To": view.place_name(outcome.requirement.destination),
            **load_cells(view, [(outcome.requirement, outcome.requirement.quantity)]),
            f"{tons} on time": weight(outcome.on_time),
            f"{tons} late": weight(outcome.late),
            f"{tons} not moved": weight(outcome.missed),
            "Ready": day(outcome.requirement.available_day),
            "Required": day(outcome.requirement.required_day),
            "Last arrival": day(outcome.last_arrival),
            "Days late": None
            if outcome.last_arrival is None
            else days_late(outcome.requirement, outcome.last_arrival),
        }
        for outcome in sorted(view.outcomes, key=lambda o: (-o.missed, -o.lateness, -o.late))
    )


def closure_table(view: PlanView, by: By) -> pd.DataFrame:
    """Worst first."""
    day, heading = view.display.day_cell, capital(by.noun(view))
    return table_of(
        {
            heading: row.name,
            "Status": row.state(view.display),
            **load_cells(view, [(each.requirement, each.requirement.quantity) for each in row.outcomes]),
            "First arrival": day(row.first),
            "Closes": day(row.closes),
            "Due": day(row.due),
            "Days late": None if row.last is None else row.days_late,
        }
        for row in arrivals(view, by)
    )


@lru_cache(maxsize=2)
def shipments_table(view: PlanView) -> pd.DataFrame:
    """A row for each leg. The two legs of a journey stand together."""
    day = view.display.day_cell
    return table_of(
        {
            **cargo_cells(cargo := view.requirement(leg)),
            **load_cells(view, [(cargo, leg.quantity)]),
            "Leg": f"{number} of 2" if journey.hub else None,
            "Carried by": carrier(view, leg),
            "Departs": day(leg.depart_day),
            "Port of loading": leg.poe and view.place_name(leg.poe),
            "Loaded": day(leg.load_day),
            "Loaded at": _clock(leg.load_hour),
            "Port of unloading": leg.pod and view.place_name(leg.pod),
            "Unloaded": day(leg.unload_day),
            "Unloaded at": _clock(leg.unload_hour),
            "Arrives": day(leg.arrive_day),
            "Days late": days_late(cargo, journey.arrive_day),
        }
        for journey in view.journeys
        for number, leg in enumerate(journey.legs, start=1)
    )


def input_tables(scenario: Scenario) -> dict[str, pd.DataFrame]:
    """The scenario as it was read, under its files' own headings. Empty tables and columns are left out."""
    return {
        table: pd.DataFrame(
            {
                column.name: [_cell(getattr(row, column.attribute)) for row in rows]
                for column in columns_of(kind)
            }
        ).dropna(axis="columns", how="all")
        for table, kind in ROW_TYPES.items()
        if (rows := getattr(scenario, table))
    }


def _cell(value: object) -> object:
    shown = "; ".join(sorted(value)) if isinstance(value, frozenset) else value
    return None if shown == "" else shown


def _status(outcome: Outcome) -> str:
    if outcome.missed:
        moved = "Late; part not moved" if outcome.late else "Part not moved"
        return "Not moved" if outcome.last_arrival is None else moved
    return "Late" if outcome.late else ON_TIME


def trace_table(view: PlanView, requirement: str) -> pd.DataFrame:
    """One requirement's journeys, step by step."""
    day = view.display.day_cell
    return table_of(
        {
            "Journey": number,
            **load_cells(view, [(view.requirement(journey), journey.quantity)]),
            "Step": MODE_NAMES[step.mode] if step.mode else "Waiting",
            "Where": step.where(view),
            "Ground miles": None if step.ground_miles is None else round(step.ground_miles),
            "Carried by": step.leg and carrier(view, step.leg),
            "From": day(step.first),
            "Loaded at": step.leg and _clock(step.leg.load_hour),
            "Until": day(step.last),
            "Unloaded at": step.leg and _clock(step.leg.unload_hour),
        }
        for number, journey in enumerate(journeys_for(view, requirement), start=1)
        for step in segments_of(view, journey)
    )


def itinerary_table(view: PlanView, units: Iterable[Schedule]) -> pd.DataFrame:
    day, weight, tons = view.display.day_cell, view.display.weight, tons_heading(view)
    return table_of(
        {
            "Ship or aircraft": unit.name,
            "First day": day(period.first),
            "Last day": day(period.last),
            "Activity": period.activity.label(unit.asset.mode),
            "Where": period.where(view),
            tons: weight(period.tons) or None,
            f"{tons} late": weight(late_tons(view, period.cargo)) or None,
            "Hours": " to ".join(map(clock, period.hours)) if unit.asset.timed else None,
        }
        for unit in units
        for period in unit.periods
    )


def manifest_table(view: PlanView, unit: Schedule) -> pd.DataFrame:
    """What is loaded at each call, by the port that it is bound for."""
    return table_of(
        {
            "Loaded from": view.display.day_cell(period.first),
            "Time": clock(period.cargo[0].loaded_at[1]) if unit.asset.timed else None,
            "At": view.place_name(period.port),
            "For": port and view.place_name(port),
            **cargo_cells(cargo := view.scenario.requirement_by_id[line.requirement]),
            **load_cells(view, [(cargo, line.tons)]),
            "Days late": line.days_late or None,
        }
        for period in unit.periods
        if period.activity is Activity.LOADING
        for port in dict.fromkeys(shipment.pod for shipment in period.cargo)
        for line in manifest(view, (shipment for shipment in period.cargo if shipment.pod == port))
    )


def workload_table(view: PlanView) -> pd.DataFrame:
    """Each day on which a port works, or has an outage."""
    display = view.display
    rows: list[dict[str, object]] = []
    for tons, berths in port_workloads(view):
        port = view.scenario.port_by_id[tons.places[0]]
        for load, calls in zip(tons.loads, berths.loads, strict=True):
            hourly = calls.unit is not LoadUnit.BERTHS
            if load.used or load.reduced:
                rows.append(
                    {
                        "Port": tons.name(view),
                        "Day": display.day_cell(load.day),
                        f"{tons_heading(view)} handled": display.weight(load.used),
                        "Capacity": None if load.limit is None else display.weight(load.limit),
                        "Share of capacity": load.share,
                        "Berths in use": round(calls.used / port.open_hours, 2) if hourly else calls.used,
                        "Berths": 0 if calls.closed else port.berths,
                        "Calls": calls.calls,
                        "Berth or parking hours": calls.used if hourly else None,
                    }
                )
    return table_of(rows)


def hubs_table(view: PlanView) -> pd.DataFrame:
    """What waits at each hub, and for how long."""
    day = view.display.day_cell
    return table_of(
        {
            "Hub": view.place_name(stock.port),
            **cargo_cells(cargo := view.scenario.requirement_by_id[stay.requirement]),
            **load_cells(view, [(cargo, tons)]),
            "Unloaded": day(stay.unloaded),
            "Loaded again": day(stay.reloaded),
            "Days": stay.reloaded - stay.unloaded,
            "Goes on from": view.place_name(stay.onward_from),
            "Bound for": view.place_name(cargo.destination),
        }
        for stock in hub_stocks(view)
        for stay, tons in stock.stays.items()
    )


def _clock(hour: float | None) -> str | None:
    return None if hour is None else clock(hour)
