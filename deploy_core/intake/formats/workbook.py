"""The sheets of an xlsx workbook, as grids of text."""

import html
import io
import re
import warnings
import zipfile
from typing import Any

from openpyxl import load_workbook
from openpyxl.utils import range_boundaries

from deploy_core.intake.formats.grid import Broken, Grid, SheetLayout, Texts, check_size, grid_of, text_of
from deploy_core.intake.formats.number_formats import as_shown, bears_on_value
from deploy_core.intake.formats.other_workbooks import plain_sheets
from deploy_core.intake.problems import Spot

# Formulas, errors, merged or hidden cells, and any cell past column BZ or row 99,999.
_NOT_PLAIN = re.compile(rb'<(f[ >/]|mergeCell |c (?!r="[AB]?[A-Z][0-9]{1,5}"))|t="e"|hidden="(1|true)')
_UNCALCULATED = re.compile(rb'fullCalcOnLoad="(1|true)"')

Cells = dict[tuple[int, int], Any]  # by row and column, from 1


def xlsx_sheets(name: str, data: bytes) -> list[Grid]:
    if _is_plain(name, data):
        return plain_sheets(name, data, {})  # several times quicker
    with warnings.catch_warnings(action="ignore"):  # about styles and extensions, which are not read
        typed = load_workbook(io.BytesIO(data)).worksheets
        has_formulas = any(cell.data_type == "f" for sheet in typed for cell in _cells(sheet).values())
        shown = load_workbook(io.BytesIO(data), data_only=True).worksheets if has_formulas else typed
    # A program that writes formulas without working them out stores 0, and asks the spreadsheet to calculate.
    uncalculated = has_formulas and bool(_UNCALCULATED.search(_member(data, "xl/workbook.xml")))
    return [_grid(Spot(name, a.title), a, b, uncalculated) for a, b in zip(typed, shown, strict=True)]


def _member(data: bytes, name: str) -> bytes:
    archive = zipfile.ZipFile(io.BytesIO(data))
    return archive.read(name) if name in archive.namelist() else b""


def _is_plain(name: str, data: bytes) -> bool:
    """Whether values alone say it all. Also checks sizes, before an object is made of every cell."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    members = archive.namelist()
    styles = _member(data, "xl/styles.xml").decode(errors="replace")
    forms = (html.unescape(form) for form in re.findall('formatCode="([^"]*)"', styles))
    plain = bool(styles) and not any(map(bears_on_value, forms))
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


def _grid(spot: Spot, typed: Any, shown: Any, uncalculated: bool) -> Grid:
    texts: Texts = {}
    for (row, column), cell in _cells(shown).items():
        if cell.value is None:
            if cell.data_type == "n" and (formula := typed.cell(row, column).value):
                texts[row, column] = Broken(formula)
        elif cell.data_type == "e":
            texts[row, column] = Broken(cell.value)
        elif uncalculated and cell.value == 0 and typed.cell(row, column).data_type == "f":
            texts[row, column] = Broken(typed.cell(row, column).value)
        elif type(cell.value) in (int, float) and (formatted := as_shown(cell.value, cell.number_format)):
            texts[row, column] = formatted
        elif text := text_of(cell.value):
            texts[row, column] = text
    merged = [(area.min_row, area.max_row, area.min_col) for area in shown.merged_cells.ranges]
    rows = [row for row, facts in shown.row_dimensions.items() if facts.hidden]
    spans = [facts for facts in shown.column_dimensions.values() if facts.hidden and facts.min]
    columns = [column for span in spans for column in range(span.min, min(span.max or span.min, 16_384) + 1)]
    return grid_of(spot, texts, SheetLayout(merged, rows, columns, shown.sheet_state != "visible"))
