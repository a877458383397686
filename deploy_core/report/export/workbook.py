"""The brief as a workbook. Numbers are numbers, dates are dates, and text is never run as a formula."""

import io
import math
import re
from datetime import date
from itertools import chain, count
from typing import Any

import pandas as pd
from xlsxwriter import Workbook

from deploy_core.plan.files import plan_columns
from deploy_core.report import palette
from deploy_core.report.brief import Brief
from deploy_core.report.data.arrivals import By
from deploy_core.report.data.findings import findings
from deploy_core.report.data.hand_on import asset_tables, port_calls_table, unit_movements_table
from deploy_core.report.data.schedule import all_schedules
from deploy_core.report.data.tables import (
    closure_table,
    hubs_table,
    itinerary_table,
    requirements_table,
    workload_table,
)
from deploy_core.report.data.unfinished import unfinished_table
from deploy_core.report.display import capital
from deploy_core.report.export.long_sheets import HeldRows, with_rows
from deploy_core.report.summary import NOT_KNOWN, headline, piece_counts
from deploy_core.report.view import PlanView, marking, scenario_title

WIDEST = 100  # characters in a column
MEASURED = 200  # rows whose text sets a column's width
PRINTED_APART = ("Unit movements", "Port calls")  # each unit or port starts a new page
LONG_SHEET = 1_000  # rows
HEADER_ROOM = 240  # characters; Excel refuses a longer page header


def write(brief: Brief) -> bytes:
    view = brief.view
    requirements = requirements_table(view)
    if reasons := {reason.requirement: reason.sentence for reason in findings(view).reasons}:
        requirements["Reason"] = requirements["Requirement"].map(reasons)
    assumed = [(topic, text, "Yes" if used else "No") for topic, text, used in brief.every_assumption]
    tables = {
        "Summary": pd.DataFrame(
            _summary(brief), dtype=object, columns=["Summary", scenario_title(view.scenario)]
        ),
        "Requirements": requirements,
        "Shipments": _shipments(view),
        "Schedules": itinerary_table(view, all_schedules(view)),
        "Port workload": workload_table(view),
        "Assumptions": pd.DataFrame(assumed, columns=["Topic", "Assumption", "The plan rests on it"]),
        "Closure by unit": closure_table(view, By.UNIT),
        "Unit movements": unit_movements_table(view),
        "Port calls": port_calls_table(view),
    }
    if len(hubs := hubs_table(view)):
        tables["Hubs"] = hubs
    if len(unfinished := unfinished_table(view)):
        tables["Lost or left behind"] = unfinished
    taken = {name.casefold() for name in (*tables, "Hubs", "History")}  # Excel keeps the last for itself
    sheets = chain(tables.items(), ((_sheet_name(name, taken), table) for name, table in asset_tables(view)))
    with Workbook(buffer := io.BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"title": scenario_title(view.scenario)})
        formats = {prose: _formats(book, prose) for prose in (False, True)}
        written = (_sheet(book, formats, view, *sheet) for sheet in sheets)
        held = {number: rows for number, rows in enumerate(written, start=1) if rows}
    return with_rows(buffer.getvalue(), held)


def _sheet_name(wanted: str, taken: set[str]) -> str:
    """One that Excel allows: short, unlike the others, and free of some signs."""
    stem = re.sub(r"[\[\]:*?/\\'\x00-\x1f\U00010000-\U0010ffff]", " ", wanted)[:26].strip() or "Asset"
    names = chain([stem], (f"{stem} ({number})" for number in count(2)))
    name = next(name for name in names if name.casefold() not in taken)
    taken.add(name.casefold())
    return name


def _summary(brief: Brief) -> list[tuple[str, object]]:
    view, (verdict, sentence) = brief.view, brief.verdict
    display, measures, unit = view.display, view.measures, view.display.weight_unit
    return [
        ("Bottom line", headline(view)),
        ("Verdict", f"{capital(verdict)}. {sentence} {brief.proof_rests_on}".strip()),
        ("This plan", brief.small_print),
        *[("Warning", brief.alert)] * bool(brief.alert),
        ("Last arrival", display.day_cell(measures.closure) if view.plan else None),
        (f"Required, {unit}", display.weight(view.scenario.tons)),
        (f"Not on time, {unit}", display.weight(measures.shortfall)),
        (f"Of which not moved, {unit}", display.weight(measures.undelivered)),
        (f"Lateness, {display.weight_noun}-days", display.weight(measures.lateness)),
        ("Ships and aircraft used", measures.assets),
        ("Cost", measures.cost if view.scenario.has_costs else NOT_KNOWN),
        *(
            row
            for each in piece_counts(view)
            for row in (
                (f"{capital(each.noun)} required", each.total),
                (f"{capital(each.noun)} on time", each.on_time),
            )
        ),
        (f"Ground haul, {display.weight_noun}-miles", display.weight(view.ground_ton_miles)),
        *[("Currency", view.scenario.settings.currency)] * bool(view.scenario.settings.currency),
        *((f"Bottleneck {n}", f"{title}. {text}") for n, (title, text) in enumerate(brief.bottlenecks, 1)),
        *((f"Remedy {n}", f"{title}. {text}") for n, (title, text) in enumerate(brief.fixes, 1)),
    ]


def _shipments(view: PlanView) -> pd.DataFrame:
    """Under the headings of `shipments.csv`, in short tons, so that the workbook reads back as the plan."""
    table = pd.DataFrame(plan_columns(view.plan, view.display.day_zero))
    if view.display.weight_unit != "short tons":
        return table.rename(columns={"quantity": "quantity (short tons)"})
    return table


def _formats(book: Any, prose: bool) -> list[Any]:
    base = {"valign": "top", "align": "left", "text_wrap": True} if prose else {}
    forms = "@", "#,##0", "#,##0.00", "0%", "d mmm yyyy"
    return [book.add_format(base | {"num_format": form}) for form in forms]


def _sheet(
    book: Any, formats: dict[bool, list[Any]], view: PlanView, name: str, table: pd.DataFrame
) -> HeldRows | None:
    """Of a long sheet, most rows are returned, to be written once the workbook is closed."""
    sheet, marked, prose = (
        book.add_worksheet(name),
        marking(view.scenario),
        name in ("Summary", "Assumptions"),
    )
    text, whole, fraction, share, day = formats[prose]
    top = int(bool(marked))
    if marked:
        sheet.write_string(0, 0, marked, book.add_format({"bold": True}))
        if len(header := marked.replace("&", "&&")) <= HEADER_ROOM:
            sheet.set_header(f"&C{header}")
    heading = book.add_format({"bold": True, "font_color": palette.PAPER, "bg_color": palette.LOADING})
    headings = list(table.columns) or ["None"]
    columns = [table.iloc[:, column].tolist() for column in range(len(table.columns))] or [[]]
    numbers = []
    for column, (title, values) in enumerate(zip(headings, columns, strict=True)):
        sheet.write_string(top, column, title, heading)
        longest = max([len(title) + 2, *(len(v) if isinstance(v, str) else 10 for v in values[:MEASURED])])
        sheet.set_column(column, column, min(WIDEST, longest + 3))
        exact = any(isinstance(value, float) and value % 1 > 0 for value in values)
        numbers.append(share if title.startswith("Share") else fraction if exact and not prose else whole)

    def format_of(column: int, value: Any) -> Any:
        if isinstance(value, str | date):
            return text if isinstance(value, str) else day
        return None if value is None or math.isnan(value) else numbers[column]

    held = len(table) - 1 if len(table) > LONG_SHEET else 0
    for row, cells in enumerate(zip(*(values[held:] for values in columns), strict=True), top + 1 + held):
        for column, value in enumerate(cells):
            if form := format_of(column, value):
                (sheet.write_string if form is text else sheet.write)(row, column, value, form)
    # A format gets its number in the file only if something has it, so the empty columns beyond the table do.
    for column, form in enumerate((text, whole, fraction, share, day) if held else (), len(columns)):
        sheet.set_column(column, column, None, form)
    sheet.freeze_panes(top + 1, 0)
    sheet.repeat_rows(0, top)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    if not prose:
        sheet.autofilter(top, 0, top + len(table), len(headings) - 1)
    if name in PRINTED_APART and len(table):
        firsts = table.iloc[:, 0].tolist()
        sheet.set_h_pagebreaks(
            [top + 1 + row for row in range(1, len(firsts)) if firsts[row] != firsts[row - 1]]
        )
    return HeldRows(top + 2, [values[:held] for values in columns], format_of) if held else None
