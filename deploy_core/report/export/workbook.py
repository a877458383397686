"""The brief as a workbook. Numbers are numbers, dates are dates, and text is never run as a formula."""

import io
import math
from collections.abc import Iterable, Sequence
from datetime import date
from typing import Any

import pandas as pd
from xlsxwriter import Workbook

from deploy_core.plan.files import plan_columns
from deploy_core.report import palette
from deploy_core.report.brief import Brief
from deploy_core.report.data.findings import findings
from deploy_core.report.data.schedule import schedules
from deploy_core.report.data.tables import itinerary_table, requirements_table, workload_table
from deploy_core.report.display import capital
from deploy_core.report.summary import NOT_KNOWN, headline
from deploy_core.report.view import PlanView, marking, scenario_title

WIDEST = 100  # characters in a column
MEASURED = 200  # rows whose text sets a column's width
HEADER_ROOM = 240  # characters; Excel refuses a longer page header


def write(brief: Brief) -> bytes:
    view = brief.view
    requirements = requirements_table(view)
    if reasons := {reason.requirement: reason.sentence for reason in findings(view).reasons}:
        requirements["Reason"] = requirements["Requirement"].map(reasons)
    tables = {
        "Requirements": requirements,
        "Shipments": _shipments(view),
        "Schedules": itinerary_table(view, schedules(view, "sea") + schedules(view, "air")),
        "Port workload": workload_table(view),
        "Assumptions": pd.DataFrame(brief.assumed(), columns=["Topic", "Assumption"]),
    }
    with Workbook(buffer := io.BytesIO(), {"in_memory": True}) as book:
        book.set_properties({"title": scenario_title(view.scenario)})
        _sheet(book, view, "Summary", ["Summary", scenario_title(view.scenario)], _summary(brief))
        for name, table in tables.items():
            _sheet(book, view, name, list(table.columns) or ["None"], list(table.itertuples(index=False)))
    return buffer.getvalue()


def _summary(brief: Brief) -> list[tuple[str, object]]:
    view, (verdict, sentence) = brief.view, brief.verdict
    display, measures, unit = view.display, view.measures, view.display.weight_unit
    return [
        ("Bottom line", headline(view)),
        ("Verdict", f"{capital(verdict)}. {sentence}"),
        ("This plan", brief.small_print),
        *[("Warning", brief.alert)] * bool(brief.alert),
        ("Last arrival", display.day_cell(measures.closure) if view.plan else None),
        (f"Required, {unit}", display.weight(view.scenario.tons)),
        (f"Not on time, {unit}", display.weight(measures.shortfall)),
        (f"Of which not moved, {unit}", display.weight(measures.undelivered)),
        (f"Lateness, {display.weight_noun}-days", display.weight(measures.lateness)),
        ("Ships and aircraft used", measures.assets),
        ("Cost", measures.cost if view.scenario.has_costs else NOT_KNOWN),
        *((f"Bottleneck {n}", f"{title}. {text}") for n, (title, text) in enumerate(brief.bottlenecks, 1)),
        *((f"Remedy {n}", f"{title}. {text}") for n, (title, text) in enumerate(brief.fixes, 1)),
    ]


def _shipments(view: PlanView) -> pd.DataFrame:
    """Under the headings of `shipments.csv`, in short tons, so that the workbook reads back as the plan."""
    table = pd.DataFrame(plan_columns(view.plan, view.display.day_zero))
    if view.display.weight_unit != "short tons":
        return table.rename(columns={"quantity": "quantity (short tons)"})
    return table


def _sheet(book: Any, view: PlanView, name: str, headings: list[str], rows: Sequence[Iterable[Any]]) -> None:
    sheet, marked, prose = (
        book.add_worksheet(name),
        marking(view.scenario),
        name in ("Summary", "Assumptions"),
    )
    base = {"valign": "top", "align": "left", "text_wrap": True} if prose else {}
    text, whole, fraction, share, day = (
        book.add_format(base | {"num_format": form})
        for form in ("@", "#,##0", "#,##0.00", "0%", "d mmm yyyy")
    )
    top = int(bool(marked))
    if marked:
        sheet.write_string(0, 0, marked, book.add_format({"bold": True}))
        if len(header := marked.replace("&", "&&")) <= HEADER_ROOM:
            sheet.set_header(f"&C{header}")
    heading = book.add_format({"bold": True, "font_color": palette.PAPER, "bg_color": palette.LOADING})
    cells = [list(row) for row in rows]
    for column, title in enumerate(headings):
        values = [row[column] for row in cells]
        sheet.write_string(top, column, title, heading)
        longest = max([len(title) + 2, *(len(v) if isinstance(v, str) else 10 for v in values[:MEASURED])])
        sheet.set_column(column, column, min(WIDEST, longest + 3))
        exact = any(isinstance(value, float) and value % 1 > 0 for value in values)
        number = share if title.startswith("Share") else fraction if exact and not prose else whole
        for row, value in enumerate(values, start=top + 1):
            if isinstance(value, str):
                sheet.write_string(row, column, value, text)
            elif isinstance(value, date):
                sheet.write_datetime(row, column, value, day)
            elif value is not None and not math.isnan(value):
                sheet.write_number(row, column, value, number)
    sheet.freeze_panes(top + 1, 0)
    sheet.repeat_rows(0, top)
    sheet.set_landscape()
    sheet.fit_to_pages(1, 0)
    if not prose:
        sheet.autofilter(top, 0, top + len(cells), len(headings) - 1)
