"""Stage 4: a grid's headings are matched to declared columns, and its rows become values."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from deploy_core.intake.cells import BadCell, value_of
from deploy_core.intake.grids import Grid
from deploy_core.intake.problems import Problem, Spot, nearest, quoted
from deploy_core.scenario.columns import Column

MISSPELLING = 0.8  # this like a declared name, an unknown one is an error: ignoring it would change the plan


@dataclass(frozen=True)
class Record:
    """A row's readable cells, by attribute. Rows with errors are kept, so that their ids are still known."""

    spot: Spot
    values: dict[str, Any]
    unreadable: frozenset[str] = frozenset()

    def cell(self, column: str, value: object = "") -> Spot:
        return self.spot.at(self.spot.row, column, str(value))


def plain_name(heading: str) -> str:
    return re.sub(r"[\s_-]+", "_", heading.casefold())


def records_of(grid: Grid, columns: Sequence[Column], problems: list[Problem]) -> list[Record] | None:
    """None if the headings are so wrong that the rows cannot be read."""
    problems += grid.problems
    filled = [(number, cells) for number, cells in enumerate(grid.rows, start=1) if any(cells)]
    (heading_row, headings), *body = filled or [(1, [])]
    positions = _match_headings(grid.spot.at(heading_row), headings, columns, problems)
    if not positions:
        return None
    records = []
    for number, cells in body:
        spot = grid.spot.at(number)
        problems += _ragged(spot, cells, headings)
        texts = [(column, cells[at] if at < len(cells) else "") for column, at in positions]
        records.append(record_of(grid, spot, texts, problems))
    return records


def record_of(grid: Grid, spot: Spot, texts: list[tuple[Column, str]], problems: list[Problem]) -> Record:
    values, unreadable = {}, set()
    for column, text in texts:
        try:
            if text:
                values[column.attribute] = value_of(text, column, ambiguous=text in grid.ambiguous)
            elif column.required:
                raise BadCell("is blank", f"Fill it in. {column.meaning}")
        except BadCell as bad:
            message = f"{quoted(text) if text else 'The cell'} {bad.complaint}."
            problems.append(spot.at(spot.row, column.name, text).error(message, bad.remedy))
            unreadable.add(column.attribute)
    return Record(spot, values, frozenset(unreadable))


def unknown_name(spot: Spot, kind: str, name: str, unused: frozenset[str]) -> Problem:
    """The problem of a column or setting that is not declared."""
    message = f"The {kind} {quoted(name)} is not known"
    if meant := nearest(plain_name(name), unused, MISSPELLING):
        return spot.error(f"{message}.", f"Did you mean {meant}? Rename it, or remove it.")
    remedy = f"If it matters, rename it to one of: {', '.join(sorted(unused))}." if unused else ""
    return spot.warning(f"{message}, so it was not used.", remedy)


def _match_headings(
    spot: Spot, headings: list[str], columns: Sequence[Column], problems: list[Problem]
) -> list[tuple[Column, int]]:
    by_name = {column.name: column for column in columns}
    names = [plain_name(heading) for heading in headings]
    unused = frozenset(by_name) - set(names)
    if len(unused) == len(by_name):
        required = ", ".join(column.name for column in columns if column.required)
        first_row = ", ".join(filter(None, headings))
        message = f"The first row has none of this table's headings: it reads {quoted(first_row)}."
        problems.append(spot.error(message, f"Start with a row of headings that includes {required}."))
        return []
    for position, (heading, name) in enumerate(zip(headings, names, strict=True)):
        where = spot.at(spot.row, heading)
        if name and name not in by_name:
            problems.append(unknown_name(where, "column", heading, unused))
        elif name and names.index(name) < position:
            problems.append(where.error("Two columns have this heading.", "Remove or rename one of them."))
    problems += [
        spot.at(spot.row, column.name).error("This required column is missing.", f"Add it. {column.meaning}")
        for column in columns
        if column.required and column.name in unused
    ]
    return [(column, names.index(column.name)) for column in columns if column.name not in unused]


def _ragged(spot: Spot, cells: list[str], headings: list[str]) -> Iterator[Problem]:
    """In a CSV file, a row of the wrong length may have all its cells under the wrong headings."""
    stray = next((c for at, c in enumerate(cells) if c and (at >= len(headings) or not headings[at])), "")
    sizes = f"The row has {len(cells)} cells, but there are {len(headings)} headings."
    if not spot.sheet and any(cells[len(headings) :]):
        yield spot.error(
            sizes, "Look for a stray separator, as in 1,000, and put such text in quotation marks."
        )
    elif stray:
        message = f"{quoted(stray)} has no heading, so it was not used."
        yield spot.at(spot.row, value=stray).warning(message, "Give its column a heading, or remove it.")
    elif not spot.sheet and (len(cells) > len(headings) or any(headings[len(cells) :])):
        yield spot.warning(sizes, "Check that each cell is under its heading. Missing cells count as blank.")
