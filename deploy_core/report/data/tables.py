"""A plan's tables, with headings, days and weights as a planner reads them."""

from collections.abc import Iterable

import pandas as pd

from deploy_core.plan.measures import Outcome, days_late
from deploy_core.report.data.journey import carrier, segments_of, shipments_of
from deploy_core.report.data.lift import MODE_NAMES
from deploy_core.report.data.schedule import Activity, Schedule, late_tons, manifest
from deploy_core.report.data.workload import WorkloadKind, workloads
from deploy_core.report.display import capital
from deploy_core.report.view import PlanView
from deploy_core.scenario import Scenario
from deploy_core.scenario.columns import columns_of
from deploy_core.scenario.tables import ROW_TYPES

ON_TIME = "On time"


def requirements_table(view: PlanView) -> pd.DataFrame:
    """Worst first: by tons not moved, then by lateness."""
    day, weight = view.display.day_cell, view.display.weight
    return _without_blank_extras(
        {
            "Requirement": outcome.requirement.id,
            "Group": outcome.requirement.group or None,
            "Status": _status(outcome),
            "From": view.place_name(outcome.requirement.origin),
            "To": view.place_name(outcome.requirement.destination),
            "People": outcome.requirement.passengers or None,
            _tons(view): weight(outcome.requirement.quantity),
            f"{_tons(view)} on time": weight(outcome.on_time),
            f"{_tons(view)} late": weight(outcome.late),
            f"{_tons(view)} not moved": weight(outcome.missed),
            "Ready": day(outcome.requirement.available_day),
            "Required": day(outcome.requirement.required_day),
            "Last arrival": day(outcome.last_arrival),
            "Days late": None
            if outcome.last_arrival is None
            else days_late(outcome.requirement, outcome.last_arrival),
        }
        for outcome in sorted(view.outcomes, key=lambda o: (-o.missed, -o.lateness, -o.late))
    )


def shipments_table(view: PlanView) -> pd.DataFrame:
    day = view.display.day_cell
    return _without_blank_extras(
        {
            "Requirement": shipment.requirement,
            "People": _people(view, shipment.requirement, shipment.quantity),
            _tons(view): view.display.weight(shipment.quantity),
            "Carried by": shipment.asset or "Road or rail",
            "Unit": shipment.unit,
            "Departs": day(shipment.depart_day),
            "Port of loading": shipment.poe and view.place_name(shipment.poe),
            "Loaded": day(shipment.load_day),
            "Port of unloading": shipment.pod and view.place_name(shipment.pod),
            "Unloaded": day(shipment.unload_day),
            "Arrives": day(shipment.arrive_day or 0),
            "Days late": days_late(
                view.scenario.requirement_by_id[shipment.requirement], shipment.arrive_day or 0
            ),
        }
        for shipment in view.plan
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


def legs_table(view: PlanView, requirement: str) -> pd.DataFrame:
    """One requirement's shipments, leg by leg."""
    day = view.display.day_cell
    return _without_blank_extras(
        {
            "Shipment": number,
            "People": _people(view, requirement, shipment.quantity),
            _tons(view): view.display.weight(shipment.quantity),
            "Leg": MODE_NAMES[leg.mode] if leg.mode else "Waiting",
            "Where": leg.where(view),
            "Carried by": carrier(view, shipment) if leg.mode in ("sea", "air") else None,
            "From": day(leg.first),
            "Until": day(leg.last),
        }
        for number, shipment in enumerate(shipments_of(view, requirement), start=1)
        for leg in segments_of(view, shipment)
    )


def itinerary_table(view: PlanView, units: Iterable[Schedule]) -> pd.DataFrame:
    day = view.display.day_cell
    return pd.DataFrame(
        {
            "Ship or aircraft": unit.name,
            "First day": day(period.first),
            "Last day": day(period.last),
            "Activity": period.activity.label(unit.asset.mode),
            "Where": period.where(view),
            _tons(view): view.display.weight(period.tons) or None,
            f"{_tons(view)} late": view.display.weight(late_tons(view.scenario, period.cargo)) or None,
        }
        for unit in units
        for period in unit.periods
    )


def manifest_table(view: PlanView, unit: Schedule) -> pd.DataFrame:
    """What is loaded at each call, by the port that it is bound for."""
    return _without_blank_extras(
        {
            "Loaded from": view.display.day_cell(period.first),
            "At": view.place_name(period.port),
            "For": view.place_name(port),
            "Requirement": line.requirement,
            "People": _people(view, line.requirement, line.tons),
            _tons(view): view.display.weight(line.tons),
            "Days late": line.days_late or None,
        }
        for period in unit.periods
        if period.activity is Activity.LOADING
        for port in dict.fromkeys(shipment.pod for shipment in period.cargo if shipment.pod)
        for line in manifest(view.scenario, (shipment for shipment in period.cargo if shipment.pod == port))
    )


def workload_table(view: PlanView) -> pd.DataFrame:
    """Each day on which a port works, or has an outage."""
    display = view.display
    return pd.DataFrame(
        {
            "Port": view.place_name(port.place),
            "Day": display.day_cell(load.day),
            f"{_tons(view)} handled": display.weight(load.used),
            "Capacity": None if load.limit is None else display.weight(load.limit),
            "Share of capacity": load.share,
            "Berths in use": units.used,
            "Berths": units.limit,
        }
        for port, berths in zip(
            workloads(view, WorkloadKind.PORTS), workloads(view, WorkloadKind.BERTHS), strict=True
        )
        for load, units in zip(port.loads, berths.loads, strict=True)
        if load.used or load.reduced
    )


def _people(view: PlanView, requirement: str, tons: float) -> int | None:
    return view.scenario.requirement_by_id[requirement].people(tons) or None


def _without_blank_extras(rows: Iterable[dict[str, object]]) -> pd.DataFrame:
    table = pd.DataFrame(rows)
    return table.drop(
        columns=[name for name in ("Group", "People") if name in table and table[name].isna().all()]
    )


def _tons(view: PlanView) -> str:
    return f"{capital(view.display.weight_noun)}s"
