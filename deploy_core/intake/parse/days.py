"""Calendar dates in their usual spellings, and C-days."""

import math
import re
from datetime import date
from functools import lru_cache

from deploy_core.intake.parse.units import DAYS, HOURS, WEEKS, any_unit
from deploy_core.intake.words import folded

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = ORDERS = "day first", "month first", "year first"
WEEK_NUMBERS, WEEKS_ELAPSED = "week numbers", "weeks from the start"
DAY_UNITS = (DAYS, HOURS, WEEK_NUMBERS, WEEKS_ELAPSED)
YEARS = range(1950, 2150)
SERIAL_ZERO = date(1899, 12, 30)
SERIALS = 43_831, 54_789  # how spreadsheets hold the dates from 2020 to 2050

_MONTH_NAMES = (
    "january januar janvier enero ene",
    "february februar fevrier febrero",
    "march marz mrz mars marzo",
    "april avril abril",
    "may mai mayo",
    "june juni juin junio",
    "july juli juillet julio",
    "august aout agosto",
    "september septembre septiembre",
    "october oktober octobre octubre",
    "november novembre noviembre",
    "december dezember decembre diciembre",
)
_C_DAY = re.compile(r"(?i)([cdn]) ?([+-]?) ?([0-9]{1,4})|([cd])[ -]day|day ([+-]?[0-9]{1,4})")
_SPAN = re.compile(r"(?:([a-z]+) ?\+? ?)?([0-9]{1,5}(?:\.[0-9]+)?) ?([a-z]+)?")
_TIME = re.compile(r"(?i)(T|,? +)[0-9]{1,2}:[0-9]{2}(:[0-9.]+)? ?([ap]m)? ?(z|utc|gmt|[+-][0-9:]{2,5})?$")
_DATE_TIME_GROUP = re.compile(r"(?i)^([0-9]{2})[0-9]{4}Z ?(?=[a-z]{3})")  # 031200ZMAR27
_FILLER = re.compile(r"st|nd|rd|th|of|de|(mon|tue|wed|thu|fri|sat|sun)[a-z]*")


class DDay(int):
    """A day counted from D-day, when operations begin. That need not be C-day, when movement does."""


def c_day(text: str) -> int | None:
    """C005 and C+5 are day 5; N003 and C-3 are day -3. D+5 is a DDay."""
    if not (parts := _C_DAY.fullmatch(text)):
        return None
    day = int(parts[3] or parts[5] or 0) * (-1 if parts[1] in ("n", "N") or parts[2] == "-" else 1)
    return DDay(day) if (parts[1] or parts[4]) in ("d", "D") else day


def span_in(text: str) -> tuple[float, str] | None:
    """The amount and unit of "72 h", "H+72", "2 weeks" or "week 2"."""
    if not (parts := _SPAN.fullmatch(text.casefold())) or bool(parts[1]) == bool(parts[3]):
        return None
    unit = any_unit(parts[1] or parts[3])
    if unit == WEEKS:
        return float(parts[2]), WEEK_NUMBERS if parts[1] else WEEKS_ELAPSED
    is_span = unit == DAYS or (unit == HOURS and (parts[3] or "+" in text))
    return (float(parts[2]), unit) if unit and is_span else None


def day_after(amount: float, unit: str, *, is_end: bool) -> float:
    """Time runs from the start of day 1. A deadline is the day on which it runs out; a start, the next moment's."""
    if unit == WEEK_NUMBERS:
        return 7 * amount if is_end else 7 * amount - 6
    if not (length := {HOURS: 1 / 24, WEEKS_ELAPSED: 7}.get(unit)):
        return amount
    elapsed = round(amount * length, 6)
    return float(math.ceil(elapsed) if is_end else math.floor(elapsed) + 1)


@lru_cache(maxsize=4096)
def readings(text: str) -> dict[str, date]:
    """The dates that a text may be, by the order of its parts. One that needs no order is under ""."""
    text = _DATE_TIME_GROUP.sub(r"\1 ", _TIME.sub("", text))
    if re.fullmatch("(19|20)[0-9]{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = [part for part in re.findall("[0-9]+|[a-z]+", folded(text)) if not _FILLER.fullmatch(part)]
    if len(parts) != 3 or max(map(len, parts)) > 10:
        return {}
    a, b, c = parts
    if len(a) == 4 and a.isdigit():
        orders = {"": (a, b, c)}
    elif a.isalpha():
        orders = {"": (c, a, b)}
    elif b.isalpha() or "." in text:  # no country writes the month first with points
        orders = {"": (c, b, a)}
    else:
        orders = {DAY_FIRST: (c, b, a), MONTH_FIRST: (c, a, b), YEAR_FIRST: (a, b, c)}
    return {order: day for order, each in orders.items() if (day := _date(*each))}


def _date(year: str, month: str, day: str) -> date | None:
    if month.isalpha():
        named = [
            n for n, names in enumerate(_MONTH_NAMES, 1) if len(month) > 2 and f" {month}" in f" {names}"
        ]
        month = str(named[0]) if len(named) == 1 else ""
    try:
        found = date(int(year) + (2000 if len(year) == 2 else 0), int(month), int(day))
    except (ValueError, OverflowError):
        return None
    return found if found.year in YEARS and len(day) < 3 else None
