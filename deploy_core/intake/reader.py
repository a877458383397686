"""Runs the stages of intake in order, and gathers all that they have to tell."""

from dataclasses import dataclass, replace

from deploy_core.intake.complete.cargo import requirements_of
from deploy_core.intake.complete.completion import scenario_of
from deploy_core.intake.complete.fleet import complete_asset
from deploy_core.intake.formats.sources import Source, name_of
from deploy_core.intake.geography.places import resolve_places
from deploy_core.intake.notes import Answers, Assumption, Notes, Tally, Topic
from deploy_core.intake.parse.rows import records_of
from deploy_core.intake.parse.settings import settings_of
from deploy_core.intake.parse.tables import NICKNAMES, find_tables
from deploy_core.intake.parse.vocabulary import TABLES
from deploy_core.intake.problems import InputError, Problem, Severity, Spot, has_errors, in_order
from deploy_core.intake.validate.crosschecks import conflicts, excesses
from deploy_core.intake.validate.warnings import scenario_warnings
from deploy_core.scenario import Scenario
from deploy_core.scenario.tables import ROW_TYPES


@dataclass(frozen=True)
class Reading:
    scenario: Scenario | None  # None if any problem is an error
    problems: tuple[Problem, ...]  # errors first
    assumptions: tuple[Assumption, ...] = ()
    tallies: tuple[Tally, ...] = ()

    @property
    def warnings(self) -> tuple[Problem, ...]:
        return tuple(problem for problem in self.problems if problem.severity is Severity.WARNING)


def read_scenario(*sources: Source, answers: Answers | None = None) -> Scenario:
    """Read folders, zips, workbooks and CSV files. Where two give the same table, the later is used.

    `answers` settles questions and overrides assumptions, by the keys that problems carry.
    Raises InputError, which lists every problem.
    """
    reading = read_files(*sources, answers=answers)
    if reading.scenario is None:
        raise InputError(reading.problems)
    return reading.scenario


def read_files(*sources: Source, answers: Answers | None = None) -> Reading:
    """As `read_scenario`, but bad input raises nothing. It depends on the files and answers alone."""
    notes = Notes(answers or {})
    scenario = _read(sources, notes)
    if scenario:
        name = name_of(sources[0])
        scenario = replace(scenario, name="Scenario" if name.casefold() in (*ROW_TYPES, *NICKNAMES) else name)
        notes.problems += notes.idle_answers()
    assumptions = sorted(notes.assumptions, key=lambda assumption: list(Topic).index(assumption.topic))
    return Reading(
        scenario, in_order(dict.fromkeys(notes.problems)), tuple(assumptions), tuple(notes.tallies)
    )


def _read(sources: tuple[Source, ...], notes: Notes) -> Scenario | None:
    found = find_tables(sources, notes)
    grids = found.grids
    if found.complete and "requirements" not in grids:
        remedy = "Give a cargo list, with columns for origin, destination and weight."
        notes.problems.append(Spot().error("There is no requirements table.", remedy))
    read = {
        table: records_of(grids[table], TABLES[table], notes) if table in grids else [] for table in ROW_TYPES
    }
    records = {table: rows or [] for table, rows in read.items()}
    for asset in records["assets"]:
        complete_asset(asset, notes)
    records["requirements"] = requirements_of(records["requirements"], records["assets"], notes)
    settings = settings_of(grids.get("settings"), records, notes)
    notes.problems += conflicts(records)

    # Without the whole list of places, every mention of one would be an error that only hides the cause.
    listed = records["ports"] + records["sites"]
    if (
        not found.complete
        or None in (read["ports"], read["sites"])
        or any("id" not in r.values for r in listed)
    ):
        return None
    looked_up = resolve_places(records, notes, estimate=settings.estimate_routes != "none")
    if has_errors(notes.problems):
        return None
    scenario = scenario_of(records, settings, looked_up, notes)
    notes.problems += excesses(scenario)
    if has_errors(notes.problems):
        return None
    notes.problems += scenario_warnings(scenario, records)
    return scenario
