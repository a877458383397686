"""The sheets of an xlsx workbook, as grids of text."""

import io
import re
import warnings
import zipfile
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from deploy_core.intake.grid import Broken, Grid, Texts, check_size, grid_of, text_of
from deploy_core.intake.problems import Spot

Cells = dict[tuple[int, int], Any]  # by row and column, from 1


def xlsx_sheets(name: str, data: bytes) -> list[Grid]:
    _check_sizes(name, data)
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
        typed = load_workbook(io.BytesIO(data)).worksheets
        has_formulas = any(cell.data_type == "f" for sheet in typed for cell in _cells(sheet).values())
        shown = load_workbook(io.BytesIO(data), data_only=True).worksheets if has_formulas else typed
    return [_grid(Spot(name, a.title), a, b) for a, b in zip(typed, shown, strict=True)]


def _check_sizes(name: str, data: bytes) -> None:
    """Counted in the XML, since openpyxl makes an object of every cell, and of every cell that is merged."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    for member in archive.namelist():
        if member.startswith("xl/worksheets/"):
            xml = archive.read(member)
            areas = (range_boundaries(ref.decode()) for ref in re.findall(rb'<mergeCell ref="([^"]+)"', xml))
            merged = sum((c - a + 1) * (d - b + 1) for a, b, c, d in areas if a and b and c and d)
            check_size(Spot(name), xml.count(b"</row>"), xml.count(b"<c ") + merged)


def _cells(sheet: Any) -> Cells:
    # The public iterators fill in every blank, and one formatted cell far away makes that millions.
    cells: Cells = sheet._cells
    return cells


def _grid(spot: Spot, typed: Any, shown: Any) -> Grid:
    texts: Texts = {}
    for (row, column), cell in _cells(shown).items():
        if cell.value is None:
            if cell.data_type == "n" and (formula := typed.cell(row, column).value):
                texts[row, column] = Broken(formula)
        elif cell.data_type == "e":
            texts[row, column] = Broken(cell.value)
        elif type(cell.value) is int and set(cell.number_format) == {"0"}:
            texts[row, column] = str(cell.value).zfill(len(cell.number_format))  # the id 007 is often 7
        elif text := text_of(cell.value):
            texts[row, column] = text
    merged = [(area.min_row, area.max_row, area.min_col) for area in shown.merged_cells.ranges]
    hidden = [row for row, facts in shown.row_dimensions.items() if facts.hidden]
    return grid_of(spot, texts, merged, hidden)
