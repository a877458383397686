"""One cell's text becomes the value that its column declares."""

import re
from datetime import date

from deploy_core.scenario.columns import Column, Kind

LARGEST_NUMBER = 1e12
SMALLEST_POSITIVE = 1e-3  # speeds and paces are divided by
LAST_DAY = 9_999  # beyond it, a day is surely a spreadsheet's serial number for a date

# Stricter than float(), which also takes "nan", "inf" and "1_000".
_NUMBER = re.compile(r"[+-]?([0-9]+\.?[0-9]*|\.[0-9]+)([eE][+-]?[0-9]+)?")


class BadCell(Exception):
    def __init__(self, complaint: str, remedy: str) -> None:
        super().__init__(complaint)
        self.complaint, self.remedy = complaint, remedy


def value_of(text: str, column: Column, *, ambiguous: bool = False) -> object:
    """The value of a cell that is not blank. Raises BadCell."""
    match column.kind:
        case Kind.TEXT:
            return _one_line(text)
        case Kind.LIST:
            return frozenset(item.strip() for item in _one_line(text).split(";")) - {""}
        case Kind.CHOICE:
            if text.casefold() not in column.choices:
                raise BadCell("is not one of the choices", f"Write one of: {', '.join(column.choices)}.")
            return text.casefold()
        case Kind.DATE:
            return _date(text)
    if ambiguous and column.unit != "degrees":
        remedy = f"Write {text.replace('.', '')} or {text}0, whichever is meant."
        raise BadCell("has a point that may mark thousands or decimals", remedy)
    return _number(text, column)


def _one_line(text: str) -> str:
    if "\n" in text or "\r" in text:
        # Two stray quotation marks make one cell of all the rows between them.
        raise BadCell("runs over several lines", "Keep it to one line, and look for stray quotation marks.")
    return text


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise BadCell("is not a date in the form year-month-day", "Write it like 2027-03-01.") from None


def _number(text: str, column: Column) -> float:
    is_day = column.kind is Kind.DAY
    if not _NUMBER.fullmatch(text):
        if is_day:
            raise BadCell("is not a day number", "Write a whole number of days from day 0, such as 12.")
        blank = f" A blank means {column.blank}." if column.blank else ""
        raise BadCell("is not a number", f"Write it like 1250.5, with no unit or thousands separator.{blank}")
    number = float(text)
    limit = LAST_DAY if is_day else LARGEST_NUMBER
    least = SMALLEST_POSITIVE if column.positive else -limit if column.least is None else column.least
    most = limit if column.most is None else column.most
    if number < least:
        raise BadCell("is too small", f"Write {least:g} or more.")
    if number > most:
        raise BadCell("is too large", f"Write {most:.0f} or less.")
    if column.kind is Kind.NUMBER:
        return number
    if not number.is_integer():
        raise BadCell("is not a whole number", "Round it.")
    return int(number)
