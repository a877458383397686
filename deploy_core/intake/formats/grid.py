"""A CSV file or a sheet, as rows of text."""

import re
from dataclasses import dataclass, field
from datetime import date, datetime

from deploy_core.intake.formats.csv_text import number_text
from deploy_core.intake.limits import MOST_CELLS, MOST_LINES, MOST_ROWS
from deploy_core.intake.problems import InputError, InputProblem, Spot

Texts = dict[tuple[int, int], str]  # by row and column, from 1

_LINE_BREAK = re.compile(r"\s*(?:[\r\n]|_x000D_)+\s*")


class Exact(str):
    """A workbook's number, whose point can only be a decimal point. The unit of its format may follow."""


class Broken(str):
    """A formula that gave an error, or was never calculated."""


class Wrapped(str):
    """A cell of several lines, joined by spaces."""


@dataclass(frozen=True)
class Grid:
    spot: Spot
    rows: list[list[str]]  # from row 1, blank rows included
    problems: tuple[InputProblem, ...] = ()  # these count only if the grid is used
    separator: str = ""
    merged: tuple[tuple[int, int, int], ...] = ()  # the first row, last row and column of each area, from 1
    hidden_columns: frozenset[int] = frozenset()  # from 1
    hidden: bool = False
    above: int = 0  # how many rows at the top belong to other lists of the same sheet


@dataclass
class SheetLayout:
    """What a sheet's values do not show. Rows and columns count from 1."""

    merged: list[tuple[int, int, int]] = field(default_factory=list)  # first row, last row, first column
    hidden_rows: list[int] = field(default_factory=list)
    hidden_columns: list[int] = field(default_factory=list)
    hidden: bool = False


def check_size(spot: Spot, lines: int, cells: int) -> None:
    if lines > MOST_LINES or cells > MOST_CELLS:
        message = f"It is too large: a table may have {MOST_ROWS:,} rows, and {MOST_CELLS:,} cells."
        raise InputError([spot.error(message, "Remove what is not needed, or merge small rows.")])


def unwrapped(text: str) -> str:
    return Wrapped(_LINE_BREAK.sub(" ", text)) if "\n" in text or "\r" in text else text


def text_of(value: object) -> str:
    if type(value) is str:
        return unwrapped(value.strip())
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    if isinstance(value, float):
        return Exact(number_text(value))
    return unwrapped(str(value).strip())


def grid_of(spot: Spot, texts: Texts, layout: SheetLayout) -> Grid:
    height = max((row for row, _ in texts), default=0)
    widths = {row: column for row, column in sorted(texts)}  # noqa: C416
    check_size(spot, height, sum(widths.values()))
    rows = [[""] * widths.get(row, 0) for row in range(1, height + 1)]
    for (row, column), text in texts.items():
        rows[row - 1][column - 1] = text
    return grid_of_rows(spot, rows, layout)


def grid_of_rows(spot: Spot, rows: list[list[str]], layout: SheetLayout) -> Grid:
    for cells in rows:
        while cells and not cells[-1]:
            cells.pop()
    while rows and not rows[-1]:
        rows.pop()
    height = len(rows)
    merged = tuple(
        (first, min(last, height), column)
        for first, last, column in layout.merged
        if first < min(last, height)
    )
    for first, last, column in merged:
        # Cells merged downwards give their value to each of their rows.
        if len(rows[first - 1]) >= column and (text := rows[first - 1][column - 1]):
            for cells in filter(None, rows[first:last]):
                cells += [""] * (column - len(cells))
                cells[column - 1] = text
    problems = []
    if unseen := sorted(row for row in layout.hidden_rows if row <= height and rows[row - 1]):
        message = f"Hidden rows were read like the rest ({len(unseen):,}, of which this is the first)."
        problems.append(spot.at(unseen[0]).warning(message, "Delete them if they should not count."))
    return Grid(spot, rows, tuple(problems), "", merged, frozenset(layout.hidden_columns), layout.hidden)
