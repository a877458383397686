"""The blank workbook that planners fill in, made from the column declarations."""

import io
from collections.abc import Sequence
from typing import Any

from deploy_core.intake.formats.csv_text import cell_text
from deploy_core.intake.parse.tables import GUIDE_SHEET
from deploy_core.intake.parse.vocabulary import SETTINGS_COLUMNS
from deploy_core.scenario import Settings
from deploy_core.scenario.columns import Column, Kind, columns_of
from deploy_core.scenario.tables import ROW_TYPES

DECLARED = {table: columns_of(row_type) for table, row_type in {**ROW_TYPES, "settings": Settings}.items()}

_FORMS = {
    Kind.TEXT: "text",
    Kind.LIST: "list, separated by ;",
    Kind.NUMBER: "number",
    Kind.WHOLE: "whole number",
    Kind.DAY: "day number",
    Kind.DATE: "date, like 2027-03-01",
}
_GUIDE_WIDTHS = {"Sheet": 15, "Column": 21, "Holds": 26, "If blank": 32, "Meaning": 84}
_REQUIRED = {"bold": True, "font_color": "white", "bg_color": "#1F3A5F"}
_OPTIONAL = {"bold": True, "bg_color": "#DCE6F1"}
_LAST_ROW = 50_000


def describe(column: Column) -> tuple[str, str, str]:
    """What a column holds, what a blank means, and what the column is for."""
    holds = ", ".join(column.choices) or column.unit or _FORMS[column.kind]
    return holds, "required" if column.required else column.blank or cell_text(column.default), column.meaning


def template_workbook() -> bytes:
    """A guide to every column, then an empty sheet for each table."""
    from xlsxwriter import Workbook  # reading does not need it, and must start quickly

    buffer = io.BytesIO()
    with Workbook(buffer, {"in_memory": True}) as book:
        _add_guide(book)
        for table in ROW_TYPES:
            _add_table(book, table, DECLARED[table])
        settings = _add_table(book, "settings", SETTINGS_COLUMNS)
        settings.set_column(0, 1, 22)
        settings.write_column(1, 0, [column.name for column in DECLARED["settings"]])
    return buffer.getvalue()


def _add_guide(book: Any) -> None:
    sheet = book.add_worksheet(GUIDE_SHEET)
    sheet.write(0, 0, "Fill in a sheet for each table. Dark headings are required; the rest may stay blank.")
    sheet.write_row(2, 0, list(_GUIDE_WIDTHS), book.add_format(_REQUIRED))
    sheet.freeze_panes(3, 0)
    for position, width in enumerate(_GUIDE_WIDTHS.values()):
        sheet.set_column(position, position, width)
    lines = [(table, column.name, *describe(column)) for table in DECLARED for column in DECLARED[table]]
    for row, line in enumerate(lines, start=3):
        sheet.write_row(row, 0, line)


def _add_table(book: Any, table: str, columns: Sequence[Column]) -> Any:
    sheet = book.add_worksheet(table)
    sheet.freeze_panes(1, 0)
    as_text = book.add_format({"num_format": "@"})  # or Excel turns the id 007 into 7
    for position, column in enumerate(columns):
        sheet.set_column(position, position, 17, as_text if column.kind in (Kind.TEXT, Kind.LIST) else None)
        sheet.write(0, position, column.name, book.add_format(_REQUIRED if column.required else _OPTIONAL))
        holds, blank, meaning = describe(column)
        hint = f"{meaning}\nHolds: {holds}" + (
            f"\nIf blank: {blank}" if blank and not column.required else ""
        )
        sheet.write_comment(0, position, hint, {"x_scale": 2, "y_scale": 1.3})
        if column.choices:
            choices = {"validate": "list", "source": list(column.choices)}
            sheet.data_validation(1, position, _LAST_ROW, position, choices)
    return sheet
