"""A plan as `shipments.csv`."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

from deploy_core.intake.formats.csv_text import csv_bytes
from deploy_core.intake.formats.grids import grids_of
from deploy_core.intake.formats.sources import Source, files_of, name_of, refusal
from deploy_core.intake.limits import MOST_LINES
from deploy_core.intake.notes import Notes
from deploy_core.intake.parse.rows import records_of
from deploy_core.intake.parse.vocabulary import Table
from deploy_core.intake.problems import InputError, has_errors, in_order
from deploy_core.plan.shipment import Plan, Shipment
from deploy_core.scenario import Scenario
from deploy_core.scenario.columns import Column, Kind

PLAN_FILE = "shipments.csv"


def _column(name: str, kind: Kind, meaning: str, *, required: bool = False) -> Column:
    return Column(name, name, kind, meaning, required, default=None)


# No limits are declared: a negative quantity or a unit 0 is readable, and is the checker's to refuse.
PLAN_COLUMNS = (
    _column("requirement", Kind.TEXT, "The id of the requirement.", required=True),
    _column("quantity", Kind.NUMBER, "The short tons in this shipment.", required=True),
    _column("asset", Kind.TEXT, "The id of the ship, aircraft or fleet."),
    _column("unit", Kind.WHOLE, "Which of the asset's units, from 1."),
    _column("depart_day", Kind.DAY, "The day it leaves its origin.", required=True),
    _column("poe", Kind.TEXT, "The port where it is loaded."),
    _column("load_day", Kind.DAY, "The day it is loaded."),
    _column("pod", Kind.TEXT, "The port where it is unloaded."),
    _column("unload_day", Kind.DAY, "The day it is unloaded."),
    _column("arrive_day", Kind.DAY, "The day it reaches its destination.", required=True),
)
# Written only for plans with timed assets or hubs.
FURTHER_COLUMNS = (
    _column("load_hour", Kind.NUMBER, "For a timed asset, the hour when the call that loads it starts."),
    _column("unload_hour", Kind.NUMBER, "For a timed asset, the hour when the call that unloads it starts."),
    _column("journey", Kind.TEXT, "The same on both legs of cargo that changes asset at a hub."),
)
HEADING_ROWS = 50  # a plan's headings are looked for in so many rows


def plan_columns(plan: Sequence[Shipment], zero: date | None) -> dict[str, list[Any]]:
    """By heading. With the date of day 0, the dates follow."""
    cells = {column.name: [getattr(s, column.name) for s in plan] for column in PLAN_COLUMNS}
    further = {column.name: [getattr(s, column.name) for s in plan] for column in FURTHER_COLUMNS}
    if any(cell is not None for column in further.values() for cell in column):
        cells |= further
    if zero:
        for step in "depart", "load", "unload", "arrive":
            cells[f"{step}_date"] = [None if d is None else zero + timedelta(d) for d in cells[f"{step}_day"]]
    return cells


def shipments_csv(plan: Iterable[Shipment], scenario: Scenario | None = None) -> bytes:
    """Quantities keep all their digits, so that the file passes exactly the checks that the plan did.

    With its scenario, the plan's dates, passengers and items follow in further columns, where there are any.
    """
    shipments = list(plan)
    cells = plan_columns(shipments, scenario.settings.day_zero if scenario else None)
    if scenario and any(cargo.passengers for cargo in scenario.requirements):
        cells["passengers"] = [
            scenario.requirement_by_id[s.requirement].people(s.quantity) or None for s in shipments
        ]
    if scenario and any(cargo.items for cargo in scenario.requirements):
        cells["items"] = [
            scenario.requirement_by_id[s.requirement].items_in(s.quantity) or None for s in shipments
        ]
    return csv_bytes(cells, zip(*cells.values(), strict=True))


def _table_for(rows: list[list[str]]) -> Table:
    """Where there are journeys, a leg lacks its departure or its arrival. The checker knows which it may lack."""
    has_journeys = any(cell.strip().casefold() == "journey" for row in rows for cell in row)
    columns = (replace(c, required=False) if has_journeys and c.kind is Kind.DAY else c for c in PLAN_COLUMNS)
    return Table("shipments", (*columns, *FURTHER_COLUMNS), most_rows=MOST_LINES)


def read_plan(source: Source) -> Plan:
    """Read a plan's file, or a folder or zip that holds `shipments.csv`. Raises InputError."""
    files = [file for file in files_of(source) if not file.bundled or file.path.name == PLAN_FILE]
    notes = Notes()
    grids = [grid for file in files for grid in grids_of(file, notes)]
    if len(grids) > 1:
        grids = [grid for grid in grids if grid.spot.sheet.casefold() == "shipments"]
    if len(grids) != 1:
        raise refusal(name_of(source), "It does not hold exactly one plan.", f"Give the {PLAN_FILE} itself.")
    records = records_of(grids[0], _table_for(grids[0].rows[:HEADING_ROWS]), notes)
    notes.problems += [
        record.cell(name, value).error("A plan's days must be numbers.", "Count them from day 0.")
        for record in records or ()
        for name, value in record.values.items()
        if isinstance(value, date)
    ]
    if records is None or has_errors(notes.problems):
        raise InputError(in_order(notes.problems))
    return tuple(Shipment(**record.values) for record in records)
