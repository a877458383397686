"""Each grid is known as one of the scenario's tables, by its name or its columns, or is passed over."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field

from deploy_core.intake.formats.grid import Grid
from deploy_core.intake.formats.grids import TEXT_SUFFIXES, WORKBOOK_SUFFIXES, grids_of
from deploy_core.intake.formats.sources import File, Source, files_of, refusal
from deploy_core.intake.notes import Notes, Tally, Topic
from deploy_core.intake.parse.joining import ASK, JOIN, PASS_OVER, REPLACE, Claim, join_question, treatment
from deploy_core.intake.parse.layout import heading_rows, table_like, table_nearly_like
from deploy_core.intake.parse.sections import sections_of
from deploy_core.intake.parse.vocabulary import NICKNAMES, TABLES
from deploy_core.intake.problems import InputError, InputProblem, Spot, nearest
from deploy_core.scenario.tables import ROW_TYPES

TABLE_NAMES = (*ROW_TYPES, "settings", "catalogue")
GUIDE_SHEET = "guide"  # the template's own notes
NO_TABLE = "none"
# What the columns suggest, and what the name says instead; the name is believed.
_LOOK_ALIKES = (("sites", "ports"), ("lanes", "ground"), ("ports", "assets"))


@dataclass
class FoundTables:
    grids: dict[str, list[Grid]] = field(default_factory=dict)  # several are joined
    complete: bool = True  # False if a file could not be opened, so that any table may have been in it
    near: list[Claim] = field(default_factory=list)  # these count only if there is no other of their kind


def find_tables(sources: Iterable[Source], notes: Notes) -> FoundTables:
    found = FoundTables()
    taken: dict[str, list[Claim]] = {}
    for number, source in enumerate(sources):
        claims = _claims_in(source, number, found, notes)
        for claim in sorted(claims, key=lambda claim: (not claim.by_name, claim.grid.hidden)):
            taken[claim.table] = _with(taken.get(claim.table, []), claim, notes)
    for claim in found.near:
        if claim.table not in taken and found.complete:
            taken[claim.table], where = [claim], table_question(claim.grid.spot)
            text = f"{where.table_name} is taken for the {claim.table} table, going by some of its columns."
            notes.assume(Topic.FILES, text, where.key, where.choices)
        elif notes.choice(where := join_question(claim)):
            taken[claim.table] = _with(taken.get(claim.table, []), claim, notes)
        else:
            _leave(claim.grid, "", "not a table", notes)
            message = f"It has only some of the columns of the {claim.table} table, so it was passed over."
            notes.problems.append(where.warning(message, "If it counts too, join it."))
    found.grids = {table: [claim.grid for claim in claims] for table, claims in taken.items()}
    return found


def _with(earlier: list[Claim], claim: Claim, notes: Notes) -> list[Claim]:
    """The lists of a table that count, once there is one more."""
    if not earlier:
        return [claim]
    table, where = claim.table, join_question(claim)
    usual, rivals, is_sure = treatment(earlier, claim)
    answer = notes.choice(where)
    step, also = answer or usual, f"The {table} table is also in {rivals[0].grid.spot}"
    if step == JOIN:
        text = f"{claim.grid.spot.table_name} is joined to {earlier[0].grid.spot.table_name} as {table}."
        notes.assume(Topic.FILES, text, where.key, where.choices)
        return [*earlier, claim]
    if step == REPLACE:
        message = f"This {table} table is used in place of {rivals[0].grid.spot}."
        remedy = "If both count, join them."
        notes.problems.append(where.note(message) if is_sure or answer else where.warning(message, remedy))
        for rival in rivals:
            _leave(rival.grid, table, "replaced by a later table", notes)
        return [*(each for each in earlier if all(each is not rival for rival in rivals)), claim]
    if step == ASK:
        remedy = "Say whether this one joins it, replaces it or is passed over."
        notes.problems.append(where.error(f"{also}, and it is not clear that both count.", remedy))
    elif step == PASS_OVER and not answer:
        notes.problems.append(where.warning(f"{also}, so this was passed over.", "Join them if both count."))
    _leave(claim.grid, table, "another table is used", notes)
    return earlier


def _claims_in(source: Source, number: int, found: FoundTables, notes: Notes) -> list[Claim]:
    claims: list[Claim] = []
    try:
        files = files_of(source)
    except InputError as error:
        files, found.complete = [], False
        notes.problems += error.problems
    for file in files:
        try:
            claims += _claims(file, number, found, notes)
        except InputError as error:
            if file.bundled and file.path.stem.casefold() not in (*TABLE_NAMES, *NICKNAMES):
                notes.problems.append(
                    Spot(file.name).warning(f"Passed over. {error.problems[0].message}", "")
                )
            else:
                found.complete = False
                notes.problems += error.problems
    return claims


def _claims(file: File, source: int, found: FoundTables, notes: Notes) -> list[Claim]:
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
    for grid in (section for whole in filled for section in sections_of(whole)):
        stem = file.path.stem.casefold() if len(filled) == 1 and not grid.above else ""
        names = [grid.spot.sheet.strip().casefold(), stem]
        named = notes.choice(table_question(grid.spot)) or next(
            (name for name in names if name in TABLE_NAMES), None
        )
        if named == "catalogue" and "type" not in heading_rows(grid, TABLES[named]).found:
            named = None  # a catalogue of something else
        hinted = _table_mentioned(" ".join(names))
        table = named or table_like(grid) or (None if file.bundled else hinted)
        if not named and (table, hinted) in _LOOK_ALIKES:
            table = hinted
        if table and table != NO_TABLE:
            claims.append(Claim(table, grid, bool(named), source))
        elif names[0] != GUIDE_SHEET:
            if not named and not grid.hidden and (near := table_nearly_like(grid)):
                found.near.append(Claim(near, grid, False, source))
                continue
            _leave(grid, "", "not a table", notes)
            if not named:
                notes.problems.append(
                    _passed_over(grid.spot, hinted or "".join(names), chosen=not file.bundled)
                )
    return claims


def no_cargo_list(notes: Notes) -> InputProblem:
    message, remedy = (
        "There is no requirements table.",
        "Give a cargo list, with columns for origin, destination and weight.",
    )
    if passed_over := [tally for tally in notes.tallies if not tally.table]:
        spot = max(passed_over, key=lambda tally: len(tally.left_out)).spot
        if (where := table_question(spot)).key not in notes.answers:
            return where.error(message, f"{remedy} If this is it, say so, and map its columns.")
    return Spot().error(message, remedy)


def table_question(spot: Spot) -> Spot:
    return spot.asking(f"table:{spot.table_name}", (*TABLE_NAMES, NO_TABLE))


def _leave(grid: Grid, table: str, reason: str, notes: Notes) -> None:
    notes.tallies.append(
        Tally(grid.spot, table, dict.fromkeys(range(grid.above + 1, len(grid.rows) + 1), reason))
    )


def _table_mentioned(name: str) -> str | None:
    words = re.findall("[a-z]+", name)
    mentioned = set(words) & set(TABLE_NAMES[:-1]) or {NICKNAMES[word] for word in words if word in NICKNAMES}
    return mentioned.pop() if len(mentioned) == 1 else None


def _passed_over(spot: Spot, name: str, *, chosen: bool) -> InputProblem:
    message = "Neither its name nor its columns are those of a table, so it was passed over."
    if table := nearest(name, frozenset(TABLE_NAMES[:-1]), 0.8):
        return table_question(spot).warning(message, f"If it is the {table} table, say so.")
    if chosen and not spot.sheet:
        return table_question(spot).warning(message, "To use it, say which table it is.")
    return table_question(spot).note(message)
