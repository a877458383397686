"""One cell's text becomes the value that its column declares."""

import math
import re
import unicodedata
from dataclasses import dataclass
from datetime import date, timedelta

from deploy_core.intake.formats.grid import Broken, Exact, Wrapped, unwrapped
from deploy_core.intake.parse import days, numerals
from deploy_core.intake.parse.coordinates import degrees_of
from deploy_core.intake.parse.units import (
    FACTORS,
    FEET,
    HOURS,
    MTON,
    PIECES,
    PLAIN_TONS,
    any_unit,
    measure_of,
    unit_named,
)
from deploy_core.intake.parse.vocabulary import CHOICE_WORDS, MODE_QUALIFIERS, URGENCY_WORDS
from deploy_core.intake.problems import nearest, quoted
from deploy_core.intake.words import folded
from deploy_core.scenario.columns import Column, Kind

LARGEST_NUMBER = 1e12
LARGEST = {"short tons": 1e9, "knots": 2000.0, "nautical miles": 1e5, "statute miles": 1e5}
SMALLEST_POSITIVE = 1e-3  # speeds and paces are divided by
LAST_DAY = 9_999

_NOTHING = frozenset({"\\n", "null", "n/a", "na", "-", "--", "–", "—"})
_PLAIN_DIGITS = {code: code - 0xFEE0 for code in range(0xFF01, 0xFF5F)} | {ord("−"): ord("-")}  # full-width
TONS = ("tonnes", "short tons", "long tons")
# A unit that a cell may repeat, as in "40 pax".
_COUNTED_IN = dict.fromkeys(("passengers", "seats", "items", "pieces", "count"), PIECES)
_COUNTED_IN |= dict.fromkeys(("open_hours", "hours_per_day"), HOURS)
_ENDS = ("required_day", "lad", "last_day", "horizon")
_NO_LIMIT = frozenset({"none", "unlimited", "no limit", "any"})


@dataclass(frozen=True)
class Style:
    """How a column's cells are written. A blank is not yet known."""

    mark: str = ""
    order: str = ""
    unit: str = ""
    scale: float = 1.0  # how many of the unit a cell's 1 is, as where bags of 25 kg are counted
    tons: str = ""  # what a cell means by "tons"


class BadCell(Exception):
    def __init__(
        self, complaint: str, remedy: str, question: str = "", choices: tuple[str, ...] = ()
    ) -> None:
        """`question` is set where one answer for the whole file would settle it."""
        super().__init__(complaint)
        self.complaint, self.remedy, self.question, self.choices = complaint, remedy, question, choices


def is_nothing(text: str) -> bool:
    return text.casefold() in _NOTHING


def is_blank(text: str, column: Column) -> bool:
    if not text or text == "\\N":
        return True
    if column.kind in (Kind.TEXT, Kind.LIST) and not (column.refers_to and not column.required):
        return False
    word = text.casefold()
    return word in _NOTHING or (
        word in _NO_LIMIT and column.blank in ("no limit", "any") and not _means_zero(word, column)
    )


def _means_zero(text: str, column: Column) -> bool:
    """No seats and no runway are the tightest of limits, where no capacity is the lack of one."""
    return column.name in ("seats", "runway") and text.casefold() in ("none", "no", "nil")


def value_of(text: str, column: Column, style: Style) -> object:
    """The value of a cell that is not blank. A day may come back as a date. Raises BadCell."""
    if column.name == "description":  # only shown, so nothing in it need stop a plan
        return "" if isinstance(text, Broken) else _one_line(unwrapped(text))
    if isinstance(text, Broken):
        raise BadCell(
            "is a formula with no value", "Open the workbook, mend the cell if need be, and save it."
        )
    if not text.isascii() and column.kind not in (Kind.TEXT, Kind.LIST):
        text = text.translate(_PLAIN_DIGITS)
    if isinstance(text, Wrapped) and column.kind in (Kind.NUMBER, Kind.WHOLE) and re.search(r"\d \d", text):
        raise BadCell("has a number on each of several lines", "Give one number, or a row for each.")
    match column.kind:
        case Kind.TEXT:
            return _one_line(text)
        case Kind.LIST:
            return frozenset(item.strip() for item in _one_line(text).split(";")) - {""}
        case Kind.CHOICE:
            return choice_of(text, column.choices)
        case Kind.DATE:
            return _date(text, style)
        case Kind.DAY:
            return _day(text, column, style)
    return _within(_number(text, column, style), column)


def _one_line(text: str) -> str:
    if "\n" in text or "\r" in text:
        # Two stray quotation marks make one cell of all the rows between them.
        raise BadCell("runs over several lines", "Keep it to one line, and look for stray quotation marks.")
    return unicodedata.normalize("NFC", str(text).replace("\xa0", " "))


def choice_of(text: str, choices: tuple[str, ...]) -> str:
    word = folded(text)
    for choice in choices:
        if word == choice or word in CHOICE_WORDS.get(choice, ()):
            return choice
    if (core := " ".join(each for each in word.split() if each not in MODE_QUALIFIERS)) and core != word:
        for choice in choices:
            if len(core) > 1 and core in CHOICE_WORDS.get(choice, ()):
                return choice
    meant = nearest(word, frozenset(choices))
    hint = f"Did you mean {meant}? " if meant else ""
    raise BadCell("is not one of the choices", f"{hint}Write one of: {', '.join(choices)}.", choices=choices)


def _day(text: str, column: Column, style: Style) -> float | date:
    if re.fullmatch(r"[+-]?[0-9]{1,7}([.,][0-9]{1,2})?|[0-9](\.[0-9]+)?E\+0[0-9]", text):
        if days.SERIALS[0] <= (number := float(text.replace(",", "."))) <= days.SERIALS[1]:
            return days.SERIAL_ZERO + timedelta(number)
        number = days.day_after(number, style.unit, is_end=column.name in _ENDS)
        if abs(number) > LAST_DAY:
            raise BadCell("is too large for a day number", "If it is a date, write it like 2027-03-01.")
        return _within(number, column)
    if (day := days.c_day(text)) is not None:
        return day
    if span := days.span_in(text):
        return _day(f"{days.day_after(*span, is_end=column.name in _ENDS):.2f}", column, Style())
    if not days.readings(text):
        raise BadCell("is not a day or a date", "Write it like 12, C+12 or 2027-03-01, with the year.")
    return _date(text, style)


def _date(text: str, style: Style) -> date:
    possible = days.readings(text)
    if found := possible.get("") or possible.get(style.order):
        return found
    if not possible:
        raise BadCell("is not a date", "Write it like 2027-03-01.")
    if style.order:
        raise BadCell(f"is not a date with the {style.order}, as the others are", "Write it like 2027-03-01.")
    usual = {day for order, day in possible.items() if order != days.YEAR_FIRST} or set(possible.values())
    if len(usual) == 1:
        return usual.pop()
    either = " or ".join(f"{day.day} {day:%B %Y}" for day in sorted(usual))
    remedy = "Say whether the day or the month comes first in this file."
    raise BadCell(f"is ambiguous: it may be {either}", remedy, "dates", tuple(possible))


def _number(text: str, column: Column, style: Style) -> float:
    if column.unit == "degrees":
        if (degrees := degrees_of(text)) is None:
            raise BadCell("is not a number of degrees", "Write it like -33.92 or 33°55'S.")
        return degrees
    if column.name == "urgency" and folded(text) in URGENCY_WORDS:
        return URGENCY_WORDS[folded(text)]
    if _means_zero(text, column):
        return 0.0
    if column.name.endswith("_cost") and not isinstance(text, Exact):
        text = numerals.CURRENCY.sub("", text).strip()
    own = measure_of(column)
    factors = FACTORS.get(own, {})
    if text.isascii() and text.isdigit():
        return _converted(float(text) * style.scale, factors.get(style.unit, 1.0), column)
    digits, written = text.partition(" ")[::2] if isinstance(text, Exact) else numerals.split_number(text)
    if written and any_unit(written) == _COUNTED_IN.get(column.name, ""):
        written = ""
    unit = unit_named(written, own) if written else style.unit
    if (
        written
        and unit in (MTON, PLAIN_TONS)
        and numerals.marks_that_fit(digits)
        and not (unit := style.tons)
    ):
        complaint = f"has the unit {quoted(written)}, which is ambiguous"
        raise BadCell(complaint, "Say which tons this file means.", "tons", TONS)
    if not (marks := numerals.marks_that_fit(digits)) or (written and unit not in factors):
        blank = f" A blank means {column.blank}." if column.blank else ""
        raise BadCell("is not a number", f"Write it like 1250.5.{blank}")
    if isinstance(text, Exact):
        marks = [numerals.POINT]
    elif numerals.is_ambiguous(digits) and not style.mark:
        remedy = "Say which mark this file uses for decimals."
        raise BadCell("has a mark that may be for thousands or decimals", remedy, "numbers", tuple(marks))
    number = numerals.number_of(digits, style.mark if style.mark in marks else marks[0])
    return _converted(number * (1.0 if written else style.scale), factors.get(unit or "", 1.0), column)


def _converted(number: float, factor: float, column: Column) -> float:
    if factor == 1 or not math.isfinite(number := number * factor):
        return number
    if column.kind is Kind.WHOLE:
        return float(math.ceil(round(number, 6)))  # 36 hours take up two days
    return round(number, 6) if column.unit == FEET else number  # so that equal depths stay equal


def _within(number: float, column: Column) -> float:
    limit = LARGEST.get(column.unit, LARGEST_NUMBER)
    least = SMALLEST_POSITIVE if column.positive else -limit if column.least is None else column.least
    most = limit if column.most is None else column.most
    if not number <= most:
        raise BadCell("is too large", f"Write {most:,.0f} or less.")
    if number < least:
        raise BadCell("is too small", f"Write {least:g} or more.")
    if column.kind is Kind.NUMBER:
        return number
    if not number.is_integer():
        raise BadCell("is not a whole number", "Round it.")
    return int(number)
