"""What a cell's number format says about its value: leading zeros, a unit, or a kind of day."""

import re
from functools import lru_cache

from deploy_core.intake.formats.csv_text import number_text
from deploy_core.intake.formats.grid import Exact
from deploy_core.intake.parse.units import any_unit

_LITERAL = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|\[[^\]]*\]|[_*].')
_DAY_PREFIX = re.compile(r"(?i)[cdh] ?\+|w(ee)?k")


@lru_cache(maxsize=256)
def _parts(form: str) -> tuple[str, int, str]:
    """The day prefix, the number of times it is shown in thousands, and the unit."""
    section = form.partition(";")[0]
    masked = _LITERAL.sub(lambda literal: " " * len(literal[0]), section)
    if not (digits := re.search(r"(?i)(?:[#0?][#0?,.]*|general)", masked)):
        return "", 0, ""
    before, after = (
        _LITERAL.sub(lambda literal: "".join(filter(None, literal.groups())), part).strip()
        for part in (section[: digits.start()], section[digits.end() :])
    )
    unit = next((text for text in (after, before) if any_unit(text)), "")
    if _DAY_PREFIX.fullmatch(before):
        return before, 0, ""
    return "", len(digits[0]) - len(digits[0].rstrip(",")), unit


def bears_on_value(form: str) -> bool:
    prefix, _, unit = _parts(form)
    return form.startswith("00") or bool(prefix or unit)


def as_shown(number: float, form: str) -> str | None:
    """None if the format is only for looks."""
    if set(form) == {"0"} and number >= 0 and number == int(number):
        return Exact(str(int(number)).zfill(len(form)))  # the id 007 is often held as 7
    prefix, thousands, unit = _parts(form)
    if prefix and number >= 0:
        return f"{prefix}{number_text(number)}"
    return Exact(f"{number_text(number / 1000**thousands)} {unit}") if unit else None
