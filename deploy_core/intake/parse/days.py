"""Calendar dates in their usual spellings, and C-days."""

import re
from datetime import date
from functools import lru_cache

from deploy_core.intake.words import folded

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = ORDERS = "day first", "month first", "year first"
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
_TIME = re.compile(r"(?i)(T|,? +)[0-9]{1,2}:[0-9]{2}(:[0-9.]+)? ?([ap]m)? ?(z|utc|gmt|[+-][0-9:]{2,5})?$")
_DATE_TIME_GROUP = re.compile(r"(?i)^([0-9]{2})[0-9]{4}Z ?(?=[a-z]{3})")  # 031200ZMAR27
_FILLER = re.compile(r"st|nd|rd|th|of|de|(mon|tue|wed|thu|fri|sat|sun)[a-z]*")


def c_day(text: str) -> int | None:
    """C005 and C+5 are day 5; N003 and C-3 are day -3."""
    if not (parts := _C_DAY.fullmatch(text)):
        return None
    if not parts[1]:
        return int(parts[5] or 0)
    return -int(parts[3]) if parts[1] in "nN" or parts[2] == "-" else int(parts[3])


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
