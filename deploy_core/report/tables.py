"""A plan's tables, with headings, days and weights as a planner reads them."""

import pandas as pd

from deploy_core.plan.measures import Outcome, days_late
from deploy_core.report.view import PlanView
from deploy_core.scenario import Scenario
from deploy_core.scenario.columns import columns_of
from deploy_core.scenario.tables import ROW_TYPES

ON_TIME = "On time"


def requirements_table(view: PlanView) -> pd.DataFrame:
    """Worst first: by tons not moved, then by lateness."""
    day, weight = view.display.day_cell, view.display.weight
    return pd.DataFrame(
        {
            "Requirement": outcome.requirement.id,
            "Status": _status(outcome),
            "From": view.place_name(outcome.requirement.origin),
            "To": view.place_name(outcome.requirement.destination),
            "Tons": weight(outcome.requirement.quantity),
            "Tons on time": weight(outcome.on_time),
            "Tons late": weight(outcome.late),
            "Tons not moved": weight(outcome.missed),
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
    return pd.DataFrame(
        {
            "Requirement": shipment.requirement,
            "Tons": view.display.weight(shipment.quantity),
            "Carried by": shipment.asset or "Road or rail",
            "Unit": shipment.unit,
            "Departs": day(shipment.depart_day),
            "Port of loading": shipment.poe and view.place_name(shipment.poe),
            "Loaded": day(shipment.load_day),
            "Port of unloading": shipment.pod and view.place_name(shipment.pod),
            "Unloaded": day(shipment.unload_day),
            "Arrives": day(shipment.arrive_day),
            "Days late": days_late(
                view.scenario.requirement_by_id[shipment.requirement], shipment.arrive_day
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
