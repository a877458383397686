"""Where a grid's headings are, which table they look like, and which rows hold no data."""

import re
from dataclasses import dataclass
from itertools import islice, zip_longest

from deploy_core.intake.formats.grid import Grid
from deploy_core.intake.parse.headings import (
    WEIGHT_WORDS,
    Heading,
    bare_name,
    counted_in,
    match,
    meanings,
    names_weight,
)
from deploy_core.intake.parse.units import SPELT
from deploy_core.intake.parse.vocabulary import CHOICE_WORDS, LOADS, PORT_HEADINGS, TABLES, Table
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
# With no better list of the kind, these will do, and what is missing is asked.
_NEAR_SIGNATURES: dict[str, tuple[set[str], ...]] = {
    "requirements": ({"origin", "destination"}, set(LOADS), {"required_day", "available_day"}),
    "assets": ({"type"}, {"speed", "capacity", "seats", "count"}, {"id", "count", "available_day"}),
    "ports": ({"id"}, {"capacity", "berths", "runway", "depth"}),
}
_DASHES = "-\u2013\u2014=_"  # they stand for nothing, or rule a line
TOTAL = re.compile(r"\b((sub[ -]?|grand |sous[ -])?total[es]?|sum|(zwischen|gesamt)?summe|gesamt)\b")


@dataclass(frozen=True)
class HeadingRows:
    first: int  # as a spreadsheet numbers them; 0 in an empty grid
    last: int
    texts: list[str]
    found: dict[str, Heading]  # by their words alone


def heading_rows(grid: Grid, table: Table, rows_searched: int = ROWS_SEARCHED) -> HeadingRows:
    """The early row that names most of the table's columns, with any row beside it that says more."""
    filled = ((number, cells) for number, cells in enumerate(grid.rows, start=1) if any(cells))
    best = HeadingRows(0, 0, [], {})
    for number, cells in islice(filled, rows_searched):
        found = match(texts := cells[:COLUMNS_SEARCHED], table)
        if not best.first or (len(found) > len(best.found) and not is_hxl(cells)):
            best = HeadingRows(number, number, texts, found)
        if len(found) > 2 and all(names & found.keys() for names in _SIGNATURES.get(table.name, ())):
            break
    row, rows = best.first, grid.rows
    if 0 < row < len(rows) and len(best.texts) > 2 and (united := with_units(best.texts, rows[row])):
        return HeadingRows(row, row + 1, united, match(united, table))
    for first in row - 1, row:
        if 0 < first < len(rows) and (joined := _two_rows(rows[first - 1], rows[first], best, table)):
            return HeadingRows(first, first + 1, joined, match(joined, table))
    return best


def _two_rows(upper: list[str], lower: list[str], alone: HeadingRows, table: Table) -> list[str] | None:
    """As "Origin" over "Country" and "Port". None unless the two rows say more than one."""
    if any(sum(map(bool, cells)) < 2 or is_hxl(cells) for cells in (upper, lower)):
        return None
    has_span = any(bottom and top in ("", bottom) for top, bottom in zip_longest(upper, lower, fillvalue=""))
    if not has_span or any(cell[:1].isdigit() for cell in (*upper, *lower)):
        return None
    texts, group = [], ""
    for top, bottom in islice(zip_longest(upper, lower, fillvalue=""), COLUMNS_SEARCHED):
        group = top or group  # a heading merged across columns is held in the first of them
        both = f"{group} {bottom}" if bottom and bottom != top else ""
        texts.append(both if both and meanings(both, table) else bottom or top)
    found = match(texts, table)
    scores = [(len(each), sum(bool(h.unit) for h in each.values())) for each in (found, alone.found)]
    return texts if scores[0] > scores[1] else None


def table_like(grid: Grid, rows_searched: int = ROWS_SEARCHED) -> str | None:
    scores = {}
    for table, signature in _SIGNATURES.items():
        rows = heading_rows(grid, TABLES[table], rows_searched)
        found, is_weighed = rows.found, table == "requirements" and any(map(_names_load, rows.texts))
        needed = signature[:2] if is_weighed else signature  # which column is the weight can be asked
        if all(names & found.keys() for names in needed) and _modes_fit(grid, rows.last, table, found):
            scores[table] = len({heading.position for heading in found.values()})
            if "unload day" in map(folded, rows.texts):  # a plan
                return None
    return max(scores, key=lambda table: (scores[table], table == "ports"), default=None)


def table_nearly_like(grid: Grid) -> str | None:
    for table, signature in _NEAR_SIGNATURES.items():
        found = heading_rows(grid, TABLES[table]).found
        if all(names & found.keys() for names in signature) and (table != "ports" or port_mode(found)):
            return table
    return None


def port_mode(headings: dict[str, Heading]) -> str | None:
    """As a list under the heading "Airfield" is of airfields."""
    return PORT_HEADINGS.get(headings["id"].name) if "id" in headings else None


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
    filled = list(filter(None, cells))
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
