"""Runs the stages of intake in order, and gathers all that they have to tell."""

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass, replace

from deploy_core.intake.complete.cargo import requirements_of
from deploy_core.intake.complete.catalogue import catalogue_with
from deploy_core.intake.complete.completion import scenario_of
from deploy_core.intake.complete.figures import fill_figures
from deploy_core.intake.complete.fleet import typed_assets
from deploy_core.intake.complete.hubs import mark_hubs
from deploy_core.intake.formats.grid import unwrapped
from deploy_core.intake.formats.sources import Source, name_of
from deploy_core.intake.geography.places import resolve_places
from deploy_core.intake.notes import Answers, Assumption, FoundPlace, Notes, Tally, Topic
from deploy_core.intake.parse.rows import records_of
from deploy_core.intake.parse.settings import settings_of
from deploy_core.intake.parse.tables import FoundTables, find_tables, no_cargo_list
from deploy_core.intake.parse.vocabulary import NICKNAMES, TABLES
from deploy_core.intake.problems import InputError, InputProblem, Severity, Spot, has_errors, in_order
from deploy_core.intake.validate.crosschecks import conflicts, excesses
from deploy_core.intake.validate.grouping import grouped, repair, unusable_rows
from deploy_core.intake.validate.plausibility import check_figures, check_weights
from deploy_core.intake.validate.shared_questions import across_lists, spread_answers
from deploy_core.intake.validate.warnings import scenario_warnings
from deploy_core.scenario import Scenario
from deploy_core.scenario.tables import ROW_TYPES

MOST_PASSES = 6  # mending some rows can bring the faults of others to light


@dataclass(frozen=True)
class Reading:
    scenario: Scenario | None  # None if any problem is an error
    problems: tuple[InputProblem, ...]  # errors first
    assumptions: tuple[Assumption, ...] = ()
    tallies: tuple[Tally, ...] = ()
    offers: tuple[Assumption, ...] = ()  # what an answer could fill in
    places: tuple[FoundPlace, ...] = ()  # those that were looked up
    unusable_rows: int = 0  # of the cargo and fleet lists: they have errors, and can be left out in one step

    @property
    def warnings(self) -> tuple[InputProblem, ...]:
        return tuple(problem for problem in self.problems if problem.severity is Severity.WARNING)

    @property
    def dropped_sentence(self) -> str:
        """What must be said beside a verdict, if rows of data were left out."""
        return _dropped_sentence(self.tallies)


def read_scenario(*sources: Source, answers: Answers | None = None) -> Scenario:
    """Read folders, zips, workbooks and CSV files. Lists of one kind are joined; where two are named
    as the same table, the later is used.

    `answers` settles questions and overrides assumptions, by the keys that problems carry.
    Raises InputError, which lists every problem.
    """
    reading = read_files(*sources, answers=answers)
    if reading.scenario is None:
        raise InputError(reading.problems)
    return reading.scenario


def read_files(*sources: Source, answers: Answers | None = None) -> Reading:
    """As `read_scenario`, but bad input raises nothing. It depends on the files and answers alone."""
    # A heading of several lines is one line, in keys too.
    first = Notes({unwrapped(key): text for key, text in (answers or {}).items()})
    found = find_tables(sources, first)
    spread_answers(found.grids, first)
    for _ in range(MOST_PASSES):
        scenario = _read(found, notes := first.copy())
        if scenario or not repair(notes):
            break
    if scenario:
        name = name_of(sources[0])
        scenario = replace(scenario, name="Scenario" if name.casefold() in (*ROW_TYPES, *NICKNAMES) else name)
        notes.problems += notes.idle_answers()
    if dropped := _dropped_sentence(notes.tallies):
        notes.assume(Topic.FILES, dropped)
    assumptions = sorted(notes.assumptions, key=lambda assumption: list(Topic).index(assumption.topic))
    return Reading(
        scenario=scenario,
        problems=in_order(across_lists(grouped(notes.problems, notes.tallies), notes.tallies)),
        unusable_rows=sum(map(len, unusable_rows(notes.problems, notes.tallies).values())),
        assumptions=tuple(assumptions),
        tallies=tuple(notes.tallies),
        offers=tuple(notes.offers),
        places=tuple(notes.places),
    )


def _dropped_sentence(tallies: Iterable[Tally]) -> str:
    counts: Counter[str] = Counter()
    for tally in tallies:
        counts[{"requirements": "cargo", "assets": "fleet"}.get(tally.table, tally.table)] += len(
            tally.dropped
        )
    parts = [f"{rows:,} {table} row{'s' * (rows > 1)}" for table, rows in counts.items() if rows]
    return f"Left out, and not covered by the plan or the verdict: {' and '.join(parts)}." if parts else ""


def _read(found: FoundTables, notes: Notes) -> Scenario | None:
    grids = found.grids
    if found.complete and "requirements" not in grids:
        notes.problems.append(no_cargo_list(notes))
    read = {
        table: [records_of(grid, TABLES[table], notes) for grid in grids.get(table, ())]
        for table in (*ROW_TYPES, "catalogue")
    }
    lists = {table: [rows or [] for rows in each] for table, each in read.items()}
    records = {table: [record for rows in each for record in rows] for table, each in lists.items()}
    types = catalogue_with(records.pop("catalogue"), notes)
    assets = typed_assets(lists["assets"], types, notes)
    check_figures(assets, notes)
    records["requirements"] = requirements_of(lists["requirements"], records["assets"], notes)
    # A few airfields' limits beside two lists are no complete table of ports.
    has_ports = any("mode" in port.headings for port in records["ports"])
    fill_figures(assets, records["requirements"], types, notes, has_ports=has_ports)
    check_weights(lists["requirements"], records["assets"], notes)
    settings = settings_of(grids["settings"][0] if "settings" in grids else None, records, notes)
    notes.problems += conflicts(records)
    mark_hubs(records["ports"], notes)
    if not records["requirements"] and any(t.dropped for t in notes.tallies if t.table == "requirements"):
        notes.problems.append(
            Spot().error("Every row of cargo is left out.", "Take that back, and mend them.")
        )

    # Without the whole list of places, every mention of one would be an error that only hides the cause.
    listed = records["ports"] + records["sites"]
    if (
        not found.complete
        or None in (*read["ports"], *read["sites"])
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
