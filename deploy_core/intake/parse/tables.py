"""Each grid is known as one of the scenario's tables, by its name or its columns, or is passed over."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from deploy_core.intake.formats.grid import Grid
from deploy_core.intake.formats.grids import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, grids_of
from deploy_core.intake.formats.sources import File, Source, files_of, refusal
from deploy_core.intake.notes import Notes, Tally
from deploy_core.intake.parse.layout import table_like
from deploy_core.intake.problems import InputError, Problem, Spot, nearest
from deploy_core.scenario.tables import ROW_TYPES

TABLE_NAMES = (*ROW_TYPES, "settings")
GUIDE_SHEET = "guide"  # the template's own notes
NO_TABLE = "none"
NICKNAMES = {"cargo": "requirements", "tpfdd": "requirements", "fleet": "assets"}
# What the columns suggest, and what the name says instead; the name is believed.
_LOOK_ALIKES = (("sites", "ports"), ("lanes", "ground"), ("ports", "assets"))


@dataclass
class Found:
    grids: dict[str, Grid] = field(default_factory=dict)
    complete: bool = True  # False if a file could not be opened, so that any table may have been in it


@dataclass(frozen=True)
class _Claim:
    table: str
    grid: Grid
    by_name: bool


def find_tables(sources: Iterable[Source], notes: Notes) -> Found:
    found = Found()
    for source in sources:
        for table, grid in _tables_in(source, found, notes).items():
            if earlier := found.grids.get(table):
                message = f"This {table} table is used in place of {earlier.spot}."
                notes.problems.append(table_question(grid.spot).note(message))
                _leave(earlier, table, "replaced by a later table", notes)
            found.grids[table] = grid
    return found


def _tables_in(source: Source, found: Found, notes: Notes) -> dict[str, Grid]:
    claims: list[_Claim] = []
    try:
        files = files_of(source)
    except InputError as error:
        files, found.complete = [], False
        notes.problems += error.problems
    for file in files:
        try:
            claims += _claims(file, notes)
        except InputError as error:
            if file.bundled and file.path.stem.casefold() not in (*TABLE_NAMES, *NICKNAMES):
                notes.problems.append(
                    Spot(file.name).warning(f"Passed over. {error.problems[0].message}", "")
                )
            else:
                found.complete = False
                notes.problems += error.problems
    taken: dict[str, _Claim] = {}
    for claim in sorted(claims, key=lambda claim: not claim.by_name):
        if (first := taken.setdefault(claim.table, claim)) is claim:
            continue
        where, message = (
            table_question(claim.grid.spot),
            f"The {claim.table} table is also in {first.grid.spot}",
        )
        if first.by_name and not claim.by_name:  # a folder may keep assets_old.csv beside assets.csv
            notes.problems.append(
                where.warning(f"{message}, so this was passed over.", "Merge them if both count.")
            )
        else:
            notes.problems.append(
                where.error(f"{message}, and neither comes later.", "Merge them, or remove one.")
            )
        _leave(claim.grid, claim.table, "another table is used", notes)
    return {table: claim.grid for table, claim in taken.items()}


def _claims(file: File, notes: Notes) -> list[_Claim]:
    is_readable = file.path.suffix.lower() in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES)
    if file.bundled and not is_readable and file.path.stem.casefold() not in TABLE_NAMES:
        notes.problems.append(Spot(file.name).note("It is not a table, so it was passed over."))
        return []
    filled = [grid for grid in grids_of(file, notes) if any(map(any, grid.rows))]
    if not filled:
        # Planning on an earlier cargo list, in place of a failed export, would answer the wrong question.
        if not file.bundled and file.path.stem.casefold() not in TABLE_NAMES[1:]:
            raise refusal(file.name, "It is empty.", "Save it again, or leave it out.")
        notes.problems.append(
            Spot(file.name).warning("It is empty, so it was passed over.", "Give it headings.")
        )
    claims = []
    for grid in filled:
        names = [grid.spot.sheet.strip().casefold(), file.path.stem.casefold() if len(filled) == 1 else ""]
        named = notes.choice(table_question(grid.spot)) or next(
            (name for name in names if name in TABLE_NAMES), None
        )
        hinted = _table_mentioned(" ".join(names))
        table = named or table_like(grid) or (None if file.bundled else hinted)
        if not named and (table, hinted) in _LOOK_ALIKES:
            table = hinted
        if table and table != NO_TABLE:
            claims.append(_Claim(table, grid, by_name=bool(named)))
        elif names[0] != GUIDE_SHEET:
            _leave(grid, "", "not a table", notes)
            if not named:
                notes.problems.append(
                    _passed_over(grid.spot, hinted or "".join(names), chosen=not file.bundled)
                )
    return claims


def table_question(spot: Spot) -> Spot:
    return spot.asking(f"table:{spot.table_name}", (*TABLE_NAMES, NO_TABLE))


def _leave(grid: Grid, table: str, reason: str, notes: Notes) -> None:
    notes.tallies.append(Tally(grid.spot, table, dict.fromkeys(range(1, len(grid.rows) + 1), reason)))


def _table_mentioned(name: str) -> str | None:
    words = re.findall("[a-z]+", name)
    mentioned = set(words) & set(TABLE_NAMES) or {NICKNAMES[word] for word in words if word in NICKNAMES}
    return mentioned.pop() if len(mentioned) == 1 else None


def _passed_over(spot: Spot, name: str, *, chosen: bool) -> Problem:
    message = "Neither its name nor its columns are those of a table, so it was passed over."
    if table := nearest(name, frozenset(TABLE_NAMES), 0.8):
        return table_question(spot).warning(message, f"If it is the {table} table, say so.")
    if chosen and not spot.sheet:
        return table_question(spot).warning(message, "To use it, say which table it is.")
    return table_question(spot).note(message)
