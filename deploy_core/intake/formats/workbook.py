"""The sheets of an xlsx workbook, as grids of text."""

import io
import re
import warnings
import zipfile
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from deploy_core.intake.formats.grid import Broken, Grid, Texts, check_size, grid_of, text_of
from deploy_core.intake.formats.other_workbooks import plain_sheets
from deploy_core.intake.problems import Spot

# Formulas, errors, merged or hidden cells, and any cell past column BZ or row 99,999.
_NOT_PLAIN = re.compile(rb'<(f[ >/]|mergeCell |c (?!r="[AB]?[A-Z][0-9]{1,5}"))|t="e"|hidden=')

Cells = dict[tuple[int, int], Any]  # by row and column, from 1


def xlsx_sheets(name: str, data: bytes) -> list[Grid]:
    if _is_plain(name, data):
        return plain_sheets(name, data)  # several times quicker
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
        typed = load_workbook(io.BytesIO(data)).worksheets
        has_formulas = any(cell.data_type == "f" for sheet in typed for cell in _cells(sheet).values())
        shown = load_workbook(io.BytesIO(data), data_only=True).worksheets if has_formulas else typed
    return [_grid(Spot(name, a.title), a, b) for a, b in zip(typed, shown, strict=True)]


def _is_plain(name: str, data: bytes) -> bool:
    """Whether values alone say it all. Also checks sizes, before an object is made of every cell."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.namelist()
    plain = "xl/styles.xml" in members and b'formatCode="00' not in archive.read("xl/styles.xml")
    for xml in (archive.read(member) for member in members if re.fullmatch("xl/worksheets/[^/]+", member)):
        areas = (range_boundaries(ref.decode()) for ref in re.findall(rb'<mergeCell ref="([^"]+)"', xml))
        merged = sum((c - a + 1) * (d - b + 1) for a, b, c, d in areas if a and b and c and d)
        check_size(Spot(name), xml.count(b"</row>"), xml.count(b"<c ") + merged)
        plain = plain and b"<sheetData" in xml and not _NOT_PLAIN.search(xml)
    return plain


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
