"""Runs the stages of intake in order, and gathers all their problems in one report."""

from dataclasses import dataclass
from typing import Any

from deploy_core.intake.crosschecks import Records, conflicts, unknown_places
from deploy_core.intake.doubts import doubts
from deploy_core.intake.problems import InputError, Problem, Spot, has_errors, in_order
from deploy_core.intake.rows import records_of
from deploy_core.intake.settings import settings_of
from deploy_core.intake.sources import Source, name_of
from deploy_core.intake.tables import find_tables
from deploy_core.scenario import Scenario, Settings
from deploy_core.scenario.columns import columns_of
from deploy_core.scenario.tables import ROW_TYPES


@dataclass(frozen=True)
class Reading:
    scenario: Scenario | None  # None if any problem is an error
    problems: tuple[Problem, ...]  # errors first


def read_scenario(*sources: Source) -> Scenario:
    """Read folders, zips, workbooks and CSV files. Where two give the same table, the later is used.

    Raises InputError, which lists every problem.
    """
    reading = read_files(*sources)
    if reading.scenario is None:
        raise InputError(reading.problems)
    return reading.scenario


def read_files(*sources: Source) -> Reading:
    """As `read_scenario`, but bad input raises nothing, and warnings and notes are kept."""
    found = find_tables(sources)
    grids, problems = found.grids, found.problems
    if found.complete and "requirements" not in grids:
        remedy = "Give a file named requirements.csv, or a workbook with a sheet named requirements."
        problems.append(Spot().error("There is no requirements table.", remedy))
    read = {
        table: records_of(grids[table], columns_of(row_type), problems) if table in grids else []
        for table, row_type in ROW_TYPES.items()
    }
    records = {table: rows or [] for table, rows in read.items()}
    settings = settings_of(grids["settings"], problems) if "settings" in grids else Settings()
    problems += conflicts(records)

    # Without the list of places, every mention of one would be an error that only hides the cause.
    places = records["ports"] + records["sites"]
    if found.complete and "ports" not in grids and "sites" not in grids and records["requirements"]:
        remedy = "Add ports.csv and sites.csv, or sheets of those names, with a row for each place."
        problems.append(Spot().error("There is no ports table and no sites table.", remedy))
    elif (
        found.complete
        and None not in (read["ports"], read["sites"])
        and all("id" in p.values for p in places)
    ):
        problems += unknown_places(records)

    if has_errors(problems):
        return Reading(None, in_order(problems))
    scenario = _scenario(records, settings, name_of(sources[0]))
    return Reading(scenario, in_order([*problems, *doubts(scenario, records)]))


def _scenario(records: Records, settings: Settings, name: str) -> Scenario:
    tables: dict[str, Any] = {
        table: tuple(row_type(**record.values) for record in records[table])
        for table, row_type in ROW_TYPES.items()
    }
    return Scenario(**tables, settings=settings, name="Scenario" if name.casefold() in ROW_TYPES else name)
