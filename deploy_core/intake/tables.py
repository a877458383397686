"""Stage 3: each grid is known as one of the scenario's tables, or passed over with a word of why."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from deploy_core.intake.grids import Grid, grids_of
from deploy_core.intake.problems import InputError, Problem, Spot, nearest
from deploy_core.intake.sources import File, Source, files_of
from deploy_core.scenario.tables import ROW_TYPES

TABLE_NAMES = (*ROW_TYPES, "settings")
GUIDE_SHEET = "guide"  # the template's own notes


@dataclass
class Found:
    grids: dict[str, Grid] = field(default_factory=dict)
    problems: list[Problem] = field(default_factory=list)
    complete: bool = True  # False if a file could not be opened, so that any table may have been in it

    def refuse(self, error: InputError) -> None:
        self.problems += error.problems
        self.complete = False


def find_tables(sources: Iterable[Source]) -> Found:
    found = Found()
    for source in sources:
        for table, grid in _tables_in(source, found).items():
            if earlier := found.grids.get(table):
                found.problems.append(
                    grid.spot.note(f"This {table} table is used in place of {earlier.spot}.")
                )
            found.grids[table] = grid
    return found


def _tables_in(source: Source, found: Found) -> dict[str, Grid]:
    tables: dict[str, Grid] = {}
    try:
        files = files_of(source)
    except InputError as error:
        found.refuse(error)
        return tables
    for file in files:
        try:
            for table, grid in _tables_of_file(file, found.problems):
                if (first := tables.setdefault(table, grid)) is not grid:
                    message = f"The {table} table is also in {first.spot}, and neither comes later."
                    found.problems.append(grid.spot.error(message, "Remove or rename one of the two."))
        except InputError as error:
            found.refuse(error)
    return tables


def _tables_of_file(file: File, problems: list[Problem]) -> list[tuple[str, Grid]]:
    stem = file.path.stem
    # A folder may keep assets_old.csv beside assets.csv, but a file chosen by hand is meant.
    by_file = _table_named(stem) if file.bundled else _table_mentioned(stem)
    if file.bundled and not by_file:
        problems.append(_passed_over(Spot(file.name), stem, chosen=False))
        return []
    grids = grids_of(file)
    filled = [grid for grid in grids if any(map(any, grid.rows))]
    if not filled:
        problems.append(Spot(file.name).warning("It is empty, so it was passed over.", "Give it headings."))
    tables = []
    for grid in filled:
        sheet = grid.spot.sheet
        if table := _table_named(sheet) or (by_file if len(filled) == 1 else None):
            tables.append((table, grid))
        elif sheet.casefold() != GUIDE_SHEET:
            problems.append(_passed_over(grid.spot, sheet or stem, chosen=not sheet))
    return tables


def _table_named(name: str) -> str | None:
    name = name.strip().casefold()
    return name if name in TABLE_NAMES else None


def _table_mentioned(name: str) -> str | None:
    mentioned = set(re.findall("[a-z]+", name.casefold())) & set(TABLE_NAMES)
    return mentioned.pop() if len(mentioned) == 1 else None


def _passed_over(spot: Spot, name: str, *, chosen: bool) -> Problem:
    message = "Its name is not that of a table, so it was passed over."
    if table := _table_mentioned(name) or nearest(name, frozenset(TABLE_NAMES), 0.8):
        return spot.warning(message, f"If it is the {table} table, name it {table}.")
    if chosen:
        return spot.warning(message, f"To use it, name it one of: {', '.join(TABLE_NAMES)}.")
    return spot.note(message)
