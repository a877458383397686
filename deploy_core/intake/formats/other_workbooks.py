"""The sheets of xls, ods and plain xlsx workbooks, as grids of text."""

import io
import zipfile
from xml.parsers import expat

import xlrd
from python_calamine import CalamineWorkbook

from deploy_core.intake.formats.grid import Broken, Grid, Texts, check_size, grid_of, text_of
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
                    texts[row, column] = (
                        text.zfill(len(form)) if set(form) == {"0"} and text.isdigit() else text
                    )
        merged = [(first + 1, last, column + 1) for first, last, column, _ in sheet.merged_cells]
        hidden = [row + 1 for row, facts in sheet.rowinfo_map.items() if facts.hidden]
        grids.append(grid_of(Spot(name, sheet.name), texts, merged, hidden))
    return grids


def ods_sheets(name: str, data: bytes) -> list[Grid]:
    _inspect_ods(Spot(name), zipfile.ZipFile(io.BytesIO(data)).read("content.xml"))
    return plain_sheets(name, data)


def plain_sheets(name: str, data: bytes) -> list[Grid]:
    """Values alone, of a workbook whose size has been checked."""
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    grids = []
    for title in book.sheet_names:
        sheet, spot = book.get_sheet_by_name(title), Spot(name, title)
        texts = {
            (row, column): text
            for row, values in enumerate(sheet.to_python(skip_empty_area=False), start=1)
            for column, value in enumerate(values, start=1)
            if (text := text_of(value))
        }
        grids.append(grid_of(spot, texts, (), ()))
    return grids


def _inspect_ods(spot: Spot, xml: bytes) -> None:
    """Calamine would expand repeated cells until memory ran out, and give a failed formula as a blank."""
    row = column = widest = 0

    def opened(tag: str, facts: dict[str, str]) -> None:
        nonlocal row, column, widest, spot
        if tag == "table:table":
            row, widest, spot = 0, 0, Spot(spot.file, facts.get("table:name", ""))
        elif tag == "table:table-row":
            row, column = row + int(facts.get("table:number-rows-repeated", 1)), 0
        elif tag in ("table:table-cell", "table:covered-table-cell"):
            column += int(facts.get("table:number-columns-repeated", 1))
            if facts.get("calcext:value-type") == "error":
                where = spot.at(row, str(column))
                raise InputError([where.error("The formula gives an error.", "Mend the cell, and save it.")])
            if "office:value-type" in facts or "table:formula" in facts:
                widest = max(widest, column)
                check_size(spot, row, row * widest)

    parser = expat.ParserCreate()
    parser.StartElementHandler = opened
    parser.Parse(xml, True)
