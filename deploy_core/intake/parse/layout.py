"""Where a grid's headings are, which table they look like, and which rows hold no data."""

import re
from itertools import islice, zip_longest

from deploy_core.intake.formats.grid import Grid
from deploy_core.intake.parse.headings import (
    WEIGHT_WORDS,
    Heading,
    bare_name,
    counted_in,
    match,
    names_weight,
)
from deploy_core.intake.parse.units import SPELT
from deploy_core.intake.parse.vocabulary import CHOICE_WORDS, LOADS, TABLES, Table
from deploy_core.intake.words import folded

ROWS_SEARCHED = 30
COLUMNS_SEARCHED = 300
BLANK, TITLE, HEADINGS, TOTALS = "blank", "title", "headings", "totals"

# A table is known by having a column from each of its sets.
_SIGNATURES: dict[str, tuple[set[str], ...]] = {
    "requirements": ({"origin"}, {"destination"}, set(LOADS)),
    "assets": ({"location"}, {"speed", "capacity", "type", "seats"}, {"id", "type"}),
    "ports": ({"id"}, {"mode"}),
    "sites": ({"id"}, {"latitude"}, {"longitude"}),
    "lanes": ({"from"}, {"to"}, {"miles"}),
    "ground": ({"from"}, {"to"}, {"mode"}, {"miles", "days"}),
    "outages": ({"place"}, {"first_day"}, {"last_day"}, {"capacity"}),
    "settings": ({"setting"}, {"value"}),
}
_DASHES = "-\u2013\u2014=_"  # they stand for nothing, or rule a line
TOTAL = re.compile(r"\b((sub[ -]?|grand |sous[ -])?total[es]?|sum|(zwischen|gesamt)?summe|gesamt)\b")


def heading_row(grid: Grid, table: Table) -> tuple[int, dict[str, Heading]]:
    """The early row that names most of the table's columns."""
    filled = ((number, cells) for number, cells in enumerate(grid.rows, start=1) if any(cells))
    best: tuple[int, dict[str, Heading]] = 0, {}
    for number, cells in islice(filled, ROWS_SEARCHED):
        found = match(cells[:COLUMNS_SEARCHED], table)
        if not best[0] or (len(found) > len(best[1]) and not is_hxl(cells)):
            best = number, found
        if len(found) > 2 and all(names & found.keys() for names in _SIGNATURES.get(table.name, ())):
            break
    return best


def table_like(grid: Grid) -> str | None:
    scores = {}
    for table, signature in _SIGNATURES.items():
        number, found = heading_row(grid, TABLES[table])
        is_weighed = table == "requirements" and found and any(map(_names_load, grid.rows[number - 1]))
        needed = signature[:2] if is_weighed else signature  # which column is the weight can be asked
        if all(names & found.keys() for names in needed) and _modes_fit(grid, number, table, found):
            scores[table] = len({heading.position for heading in found.values()})
            if "unload day" in map(folded, grid.rows[number - 1]):  # a plan
                return None
    return max(scores, key=lambda table: (scores[table], table == "ports"), default=None)


def _names_load(text: str) -> bool:
    return bool(names_weight(text) or counted_in(text) or WEIGHT_WORDS & set(bare_name(text).split()))


def _modes_fit(grid: Grid, number: int, table: str, found: dict[str, Heading]) -> bool:
    if table not in ("ports", "ground"):
        return True
    mode = found["mode"]
    words = {folded(cells[mode.position]) for cells in grid.rows[number:] if len(cells) > mode.position}
    return any(words & CHOICE_WORDS[choice] for choice in mode.column.choices)


def is_hxl(cells: list[str]) -> bool:
    tags = [cell for cell in cells if cell]
    return len(tags) > 1 and all(re.match("#[A-Za-z]", tag) for tag in tags)


def why_not_data(cells: list[str], heading_cells: list[str], headings: dict[str, Heading]) -> str | None:
    filled = [cell for cell in cells if cell]
    if not filled or not (filled[0].strip(_DASHES) or "".join(filled).strip(_DASHES)):
        return BLANK
    if cells == heading_cells:
        return HEADINGS
    if filled[0].startswith("#") and is_hxl(cells):
        return "HXL tags"
    if len(filled) == 1 and filled[0].startswith(("# ", "//", "```")):
        return "comment"
    # A real row may be called Total, but then it has all that a row needs.
    needed = [h.position for h in headings.values() if h.column.required]
    if any(at >= len(cells) or not cells[at] for at in needed) and TOTAL.search(" ".join(filled).casefold()):
        return TOTALS
    return TOTALS if len(needed) < 2 and TOTAL.fullmatch(filled[0].casefold()) else None


def with_units(headings: list[str], below: list[str]) -> list[str] | None:
    """The headings, if the row below gives their units."""
    below = [cell if cell.strip(_DASHES) else "" for cell in below]
    filled = [cell for cell in below if cell]
    is_unit = [folded(cell) in SPELT or bool(re.fullmatch(r"[(\[][^0-9]+[)\]]", cell)) for cell in filled]
    if not filled or not all(is_unit) or len(below) > len(headings):
        return None
    return [f"{text} ({unit.strip('()[]')})" if unit else text for text, unit in zip_longest(headings, below)]
