"""The sheets of xls and ods workbooks, as grids of text."""

import io
import zipfile

import xlrd
from python_calamine import CalamineWorkbook

from deploy_core.intake.grid import Broken, Grid, Texts, check_size, grid_of, text_of
from deploy_core.intake.problems import Spot
from deploy_core.intake.sources import refusal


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
    # Calamine gives a failed formula as a blank, which would mean "no limit".
    if b'value-type="error"' in zipfile.ZipFile(io.BytesIO(data)).read("content.xml"):
        raise refusal(
            name, "A formula in it gives an error.", "Mend the cell, or save it as .xlsx to be told which."
        )
    book = CalamineWorkbook.from_filelike(io.BytesIO(data))
    grids = []
    for title in book.sheet_names:
        sheet, spot = book.get_sheet_by_name(title), Spot(name, title)
        height, width = sheet.end or (0, 0)
        check_size(spot, height, height * width)
        texts = {
            (row, column): text
            for row, values in enumerate(sheet.to_python(skip_empty_area=False), start=1)
            for column, value in enumerate(values, start=1)
            if (text := text_of(value))
        }
        grids.append(grid_of(spot, texts, (), ()))
    return grids
