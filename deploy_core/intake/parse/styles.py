"""A file's own cells show which decimal mark and which order of dates it uses."""

import re
from collections.abc import Iterable

from deploy_core.intake.formats.grid import Exact, Grid
from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse import days, numerals
from deploy_core.intake.parse.cells import TONS, Style
from deploy_core.intake.parse.column_units import ColumnUnits
from deploy_core.intake.parse.headings import Heading
from deploy_core.intake.parse.units import FACTORS, WEIGHT, measure_of, unit_named
from deploy_core.intake.problems import Spot
from deploy_core.scenario.columns import Kind

Cells = dict[str, set[str]]  # the different texts in each column


def styles_of(grid: Grid, units: ColumnUnits, headings: dict[str, Heading], cells: Cells) -> dict[str, Style]:
    def of_kind(*kinds: Kind) -> list[str]:
        return [n for n, h in headings.items() if h.column.kind in kinds and h.column.unit != "degrees"]

    notes = units.notes
    numbers = {name: cells[name] for name in of_kind(Kind.NUMBER, Kind.WHOLE)}
    marks = marks_of(grid, numbers, notes)
    dated = of_kind(Kind.DAY)
    hints = " ".join(headings[name].text for name in dated)
    order = order_of(grid.spot, (text for name in dated for text in cells[name]), notes, hints)
    tons = notes.choice(grid.spot.asking(f"tons:{grid.spot.table_name}", TONS)) or ""
    styles = {}
    for name, heading in headings.items():
        by_row = heading.column.unit == WEIGHT and "weight_unit" in headings
        unit, scale = units.of(heading) if measure_of(heading.column) and not by_row else ("", 1.0)
        if heading.column.unit == WEIGHT:
            notes.weight_unit = notes.weight_unit or _usual_unit(cells[name]) or unit
        styles[name] = Style(marks.get(name, ""), order, unit, scale, tons)
    return styles


def _usual_unit(texts: set[str]) -> str:
    """The unit of weight that every cell names, if there is one."""
    units = set()
    for text in filter(None, texts):
        units.add(unit_named(numerals.split_number(text)[1], WEIGHT) or "")
        if len(units) > 1 or not units <= FACTORS[WEIGHT].keys():
            return ""
    return min(units, default="")


def marks_of(grid: Grid, numbers: Cells, notes: Notes) -> dict[str, str]:
    """For each column: the mark that it shows, or else the one that the file shows."""
    question = grid.spot.asking(f"numbers:{grid.spot.table_name}", (numerals.POINT, numerals.COMMA))
    if chosen := notes.choice(question):
        return dict.fromkeys(numbers, chosen)
    if not any(numerals.may_be_ambiguous(text) for texts in numbers.values() for text in texts):
        return {}
    shown: Cells = {name: set() for name in numbers}
    doubtful = []
    for name, texts in numbers.items():
        for text in texts:
            if not text.isdigit() and not isinstance(text, Exact):
                digits = numerals.split_number(text)[0]
                if len(fitting := numerals.marks_that_fit(digits)) == 1:
                    shown[name].add(fitting[0])
                elif "," in digits and numerals.is_ambiguous(digits):
                    doubtful.append(digits)
    overall = set().union(*shown.values())
    # Spreadsheets separate with commas only where the point marks decimals.
    if not overall and grid.separator == ",":
        overall = {numerals.POINT}
        if doubtful:
            text = f"The comma in {min(doubtful)} read as marking thousands ({grid.spot.table_name})."
            notes.assume(Topic.FILES, text, question.key, question.choices)
    return {name: min(marks) for name in numbers if len(marks := shown[name] or overall) == 1}


def order_of(spot: Spot, texts: Iterable[str], notes: Notes, hints: str = "") -> str:
    question = spot.asking(f"dates:{spot.table_name}", days.ORDERS)
    if chosen := notes.choice(question):
        return chosen
    if hint := re.search(r"(?i)(dd\W?mm)|mm\W?dd", hints):
        return days.DAY_FIRST if hint[1] else days.MONTH_FIRST
    usual = {days.DAY_FIRST, days.MONTH_FIRST}
    fitting = [days.readings(text).keys() & usual for text in texts if not text.isdigit()]
    shown = {min(orders) for orders in fitting if len(orders) == 1}
    if len(shown) != 1:
        return ""
    order = shown.pop()
    if usual in fitting:
        text = f"Dates read with the {order}, as some of them must be ({spot.table_name})."
        notes.assume(Topic.FILES, text, question.key, question.choices)
    return order
