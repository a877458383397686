"""Numbers, with thousands separators and either decimal mark."""

import re
from functools import lru_cache

POINT, COMMA = "decimal point", "decimal comma"

CURRENCY = re.compile(r"(?i)US\$|[$€£¥]|\b(USD|EUR|GBP|AUD|CAD|NZD|CHF|JPY|NOK|SEK|DKK)\b")

_GROUPING = re.compile(r"(?<=[0-9])[ \xa0\u202f\u2009'’](?=[0-9]{3}(?![0-9]))")
_AMBIGUOUS = re.compile(r"[+-]?[1-9][0-9]{0,2}[.,][0-9]{3}")
_AMBIGUOUS_WITHIN = re.compile(r"[.,]\d{3}(?![\d.,])")
_WITH_UNIT = re.compile(r"(.*[0-9])\s*([^\W\d].*)")
# Stricter than float(), which also takes "nan", "inf" and "1_000". Groups of two are Indian.
_FORM = r"[+-]?(([0-9]+|[1-9][0-9]{0,2}(G[0-9]{2,3})*G[0-9]{3})(D[0-9]*)?|D[0-9]+)([eE][+-]?[0-9]+)?"
_FORMS = {
    POINT: re.compile(_FORM.replace("G", ",").replace("D", r"\.")),
    COMMA: re.compile(_FORM.replace("G", r"\.").replace("D", ",")),
}


def split_number(text: str) -> tuple[str, str]:
    """The digits of a cell, and the unit that follows them."""
    text = _GROUPING.sub("", text.strip("$€£ \xa0"))
    if not marks_that_fit(text) and (parts := _WITH_UNIT.fullmatch(text)):
        return parts[1], parts[2]
    return text, ""


@lru_cache(maxsize=16)  # each cell is asked several times running
def marks_that_fit(digits: str) -> list[str]:
    return [mark for mark, form in _FORMS.items() if form.fullmatch(digits)]


def is_ambiguous(digits: str) -> bool:
    """As 1.250 is, which is over a thousand where the comma marks decimals."""
    return bool(_AMBIGUOUS.fullmatch(digits))


def may_be_ambiguous(text: str) -> bool:
    """A quick test of a whole cell, which may have a unit or a sign of currency."""
    return bool(_AMBIGUOUS_WITHIN.search(text))


def number_of(digits: str, mark: str) -> float:
    return float(digits.replace(",", "") if mark == POINT else digits.replace(".", "").replace(",", "."))
