"""A CSV file or a sheet, as rows of text."""

from collections.abc import Iterable
from dataclasses import dataclass
from datetime import date, datetime

from deploy_core.intake.formats.csv_text import number_text
from deploy_core.intake.limits import MOST_CELLS, MOST_LINES, MOST_ROWS
from deploy_core.intake.problems import InputError, Problem, Spot

Texts = dict[tuple[int, int], str]  # by row and column, from 1


class Exact(str):
    """A workbook's number, whose point can only be a decimal point."""


class Broken(str):
    """A formula that gave an error, or was never calculated."""


@dataclass(frozen=True)
class Grid:
    spot: Spot
    rows: list[list[str]]  # from row 1, blank rows included
    problems: tuple[Problem, ...] = ()  # these count only if the grid is used
    separator: str = ""


def check_size(spot: Spot, lines: int, cells: int) -> None:
    if lines > MOST_LINES or cells > MOST_CELLS:
        message = f"It is too large: a table may have {MOST_ROWS:,} rows, and {MOST_CELLS:,} cells."
        raise InputError([spot.error(message, "Remove what is not needed, or merge small rows.")])


def text_of(value: object) -> str:
    if isinstance(value, date):
        return (value.date() if isinstance(value, datetime) else value).isoformat()
    if isinstance(value, float):
        return Exact(number_text(value))
    return str(value).strip()


def grid_of(spot: Spot, texts: Texts, merged: Iterable[tuple[int, int, int]], hidden: Iterable[int]) -> Grid:
    """`merged` has the first row, last row and first column of each merged area."""
    height = max((row for row, _ in texts), default=0)
    widths = {row: column for row, column in sorted(texts)}  # noqa: C416
    check_size(spot, height, sum(widths.values()))
    for first, last, column in merged:
        # Cells merged downwards give their value to each of their rows.
        if text := texts.get((first, column), ""):
            texts |= {(row, column): text for row in range(first, min(last, height) + 1) if row in widths}
    rows: list[list[str]] = [[] for _ in range(height)]
    for (row, column), text in sorted(texts.items()):
        cells = rows[row - 1]
        cells += [""] * (column - 1 - len(cells)) + [text]
    if not (unseen := sorted(widths.keys() & set(hidden))):
        return Grid(spot, rows)
    message = f"Hidden rows were read like the rest ({len(unseen):,}, of which this is the first)."
    return Grid(spot, rows, (spot.at(unseen[0]).warning(message, "Delete them if they should not count."),))
