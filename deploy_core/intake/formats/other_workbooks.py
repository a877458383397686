"""The sheets of xls, ods and plain xlsx workbooks, as grids of text."""

import io
import zipfile
from xml.parsers import expat

import xlrd
from python_calamine import CalamineWorkbook, SheetVisibleEnum

from deploy_core.intake.formats.grid import (
    Broken,
    Grid,
    SheetLayout,
    Texts,
    check_size,
    grid_of,
    grid_of_rows,
    text_of,
)
from deploy_core.intake.formats.number_formats import as_shown
from deploy_core.intake.limits import MOST_LINES
from deploy_core.intake.problems import InputError, Spot


def xls_sheets(name: str, data: bytes) -> list[Grid]:
    book = xlrd.open_workbook(
        file_contents=data, formatting_info=True, ragged_rows=True, logfile=io.StringIO()
    )
    grids = []
    for sheet in book.sheets():
        texts: Texts = {}
        for row, cells in enumerate(sheet.get_rows(), start=1):
            for column, cell in enumerate(cells, start=1):
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    texts[row, column] = Broken(xlrd.error_text_from_code[cell.value])
                elif cell.ctype == xlrd.XL_CELL_DATE:
                    texts[row, column] = text_of(xlrd.xldate_as_datetime(cell.value, book.datemode))
                elif text := text_of(cell.value):
                    form = book.format_map[book.xf_list[cell.xf_index].format_key].format_str
                    is_number = cell.ctype == xlrd.XL_CELL_NUMBER
                    texts[row, column] = (is_number and as_shown(cell.value, form)) or text
        merged = [(first + 1, last, column + 1) for first, last, column, _ in sheet.merged_cells]
        rows, columns = (
            [at + 1 for at, facts in facts_by_position.items() if facts.hidden]
            for facts_by_position in (sheet.rowinfo_map, sheet.colinfo_map)
        )
        layout = SheetLayout(merged, rows, columns, bool(sheet.visibility))
        grids.append(grid_of(Spot(name, sheet.name), texts, layout))
    return grids


def ods_sheets(name: str, data: bytes) -> list[Grid]:
    layouts = _inspect_ods(Spot(name), zipfile.ZipFile(io.BytesIO(data)).read("content.xml"))
    return plain_sheets(name, data, layouts)


def plain_sheets(name: str, data: bytes, layouts: dict[str, SheetLayout]) -> list[Grid]:
    """Values alone, of a workbook whose size has been checked."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    grids = []
    for facts in book.sheets_metadata:
        title, layout = facts.name, layouts.get(facts.name, SheetLayout())
        layout.hidden = facts.visible != SheetVisibleEnum.Visible
        sheet, spot = book.get_sheet_by_name(title), Spot(name, title)
        rows = [list(map(text_of, values)) for values in sheet.to_python(skip_empty_area=False)]
        check_size(spot, len(rows), sum(len(cells) - cells.count("") for cells in rows))
        grids.append(grid_of_rows(spot, rows, layout))
    return grids


def _inspect_ods(spot: Spot, xml: bytes) -> dict[str, SheetLayout]:
    """Calamine would expand repeated cells until memory ran out, and give a failed formula as a blank."""
    row = column = widest = 0
    layouts: dict[str, SheetLayout] = {}
    layout = SheetLayout()

    def opened(tag: str, facts: dict[str, str]) -> None:
        nonlocal row, column, widest, spot, layout
        hidden = facts.get("table:visibility", "visible") != "visible"
        if tag == "table:table":
            row, column, widest, spot = 0, 0, 0, Spot(spot.file, facts.get("table:name", ""))
            layout = layouts[spot.sheet] = SheetLayout()
        elif tag == "table:table-column":
            first, column = column + 1, column + int(facts.get("table:number-columns-repeated", 1))
            if hidden:
                layout.hidden_columns += range(first, min(column, 16_384) + 1)
        elif tag == "table:table-row":
            first, row, column = row + 1, row + int(facts.get("table:number-rows-repeated", 1)), 0
            if hidden:
                layout.hidden_rows += range(first, min(row, MOST_LINES) + 1)
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            column += int(facts.get("table:number-columns-repeated", 1))
            if spanned := facts.get("table:number-rows-spanned"):
                layout.merged.append((row, row + int(spanned) - 1, column))
            if facts.get("calcext:value-type") == "error":
                where = spot.at(row, str(column))
                raise InputError([where.error("The formula gives an error.", "Mend the cell, and save it.")])
            if "office:value-type" in facts or "table:formula" in facts:
                widest = max(widest, column)
                check_size(spot, row, row * widest)

    parser = expat.ParserCreate()
    parser.StartElementHandler = opened
    parser.Parse(xml, True)
    return layouts
