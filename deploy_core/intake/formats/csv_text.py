"""Writes CSV that a spreadsheet will not run as formulas, in a way that reading can undo."""

import csv
import io
import re
from collections.abc import Iterable

# A lone sign or a plain number is no formula. Text that already looks guarded is guarded again.
_FORMULA = re.compile(r"'*(?:[=@\t\r]|[+-](?![0-9]*\.?[0-9]*\Z))")


def guard(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguard(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def number_text(number: float) -> str:
    """The shortest digits that read back as the same number."""
    return repr(float(number)).removesuffix(".0")


def cell_text(value: object) -> str:
    match value:
        case None:
            return ""
        case str():
            return guard(value)
        case float():
            return number_text(value)
        case frozenset():
            return guard(";".join(sorted(value)))
        case _:
            return str(value)


def csv_bytes(headings: Iterable[str], rows: Iterable[Iterable[object]]) -> bytes:
    buffer = io.StringIO()
    csv.writer(buffer).writerows([cell_text(value) for value in row] for row in (headings, *rows))
    text = buffer.getvalue()
    # Without the byte-order mark, Excel takes UTF-8 for the local code page.
    return text.encode("ascii" if text.isascii() else "utf-8-sig")
