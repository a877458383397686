"""The sheets of an Excel workbook, as grids of text."""

import io
import warnings
import zipfile
from datetime import datetime, time
from typing import Any

from openpyxl import load_workbook

from deploy_core.intake.csv_text import number_text
from deploy_core.intake.grids import SAVE_AGAIN, Grid, ambiguous_among
from deploy_core.intake.problems import InputError, Spot, quoted
from deploy_core.intake.sources import MOST_BYTES, File, refusal

Cells = dict[tuple[int, int], Any]  # by row and column, from 1


def sheets_of(file: File) -> list[Grid]:
    data = file.read()
    try:
        if sum(member.file_size for member in zipfile.ZipFile(io.BytesIO(data)).infolist()) > MOST_BYTES:
            raise refusal(file.name, "The workbook is too large once unpacked.", "Remove what is not needed.")
        with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
            typed = load_workbook(io.BytesIO(data)).worksheets
            has_formulas = any(cell.data_type == "f" for sheet in typed for cell in _cells(sheet).values())
            shown = load_workbook(io.BytesIO(data), data_only=True).worksheets if has_formulas else typed
    except InputError:
        raise
    except Exception as error:  # openpyxl has no error type of its own for a damaged file
        raise refusal(
            file.name, "It is not a workbook, is damaged, or has a password.", SAVE_AGAIN
        ) from error
    return [_grid(Spot(file.name, a.title), a, b) for a, b in zip(typed, shown, strict=True)]


def _cells(sheet: Any) -> Cells:
    # The public iterators fill in every blank, and one formatted cell far away makes that millions.
    cells: Cells = sheet._cells
    return cells


def _grid(spot: Spot, typed: Any, shown: Any) -> Grid:
    texts, problems = {}, []
    for (row, column), cell in _cells(shown).items():
        uncalculated = cell.value is None and cell.data_type == "n" and typed.cell(row, column).value
        if uncalculated or cell.data_type == "e":
            where = spot.at(row, cell.column_letter, _text(cell))
            state = "has never been calculated" if uncalculated else f"gives {quoted(where.value)}"
            remedy = "Open the workbook, mend the cell if need be, and save it."
            problems.append(where.error(f"The formula {state}.", remedy))
        elif text := _text(cell):
            texts[row, column] = text
    for merged in shown.merged_cells.ranges:
        # Cells merged downwards give their value to each of their rows.
        if text := texts.get((merged.min_row, merged.min_col), ""):
            texts |= dict.fromkeys(merged.left, text)
    if hidden := sorted(row for row in {row for row, _ in texts} if shown.row_dimensions[row].hidden):
        message = f"Hidden rows were read like the rest ({len(hidden):,}, of which this is the first)."
        problems.append(spot.at(hidden[0]).warning(message, "Delete them if they should not count."))
    as_text = (_text(cell) for cell in _cells(shown).values() if isinstance(cell.value, str))
    return Grid(spot, _rows(texts), tuple(problems), ambiguous_among(as_text))


def _rows(texts: dict[tuple[int, int], str]) -> list[list[str]]:
    rows: list[list[str]] = [[] for _ in range(max((row for row, _ in texts), default=0))]
    for (row, column), text in sorted(texts.items()):
        cells = rows[row - 1]
        cells += [""] * (column - 1 - len(cells)) + [text]
    return rows


def _text(cell: Any) -> str:
    value = cell.value
    if value is None:
        return ""
    if isinstance(value, datetime) and value.time() == time():
        return value.date().isoformat()
    if isinstance(value, bool) or not isinstance(value, int | float):
        return str(value).strip()
    text = number_text(value) if isinstance(value, float) else str(value)
    # The id 007 is often the number 7 with the format 000.
    return text.zfill(len(cell.number_format)) if set(cell.number_format) == {"0"} else text
