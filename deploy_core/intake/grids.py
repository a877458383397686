"""Stage 2: a file's bytes become grids of text, one for a CSV file and one for each sheet of a workbook."""

import codecs
import csv
import io
import re
from collections.abc import Iterable
from dataclasses import dataclass
from itertools import chain

from deploy_core.intake.csv_text import unguard
from deploy_core.intake.problems import InputError, Problem, Spot
from deploy_core.intake.sources import File, refusal

TEXT_SUFFIXES = (".csv", ".tsv", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm")
SAVE_AGAIN = "Save it as CSV UTF-8, or as an .xlsx workbook."

_THOUSANDS_OR_DECIMAL = re.compile(r"[+-]?[1-9][0-9]{0,2}\.[0-9]{3}")

# UTF-32 comes first, since its mark begins with that of UTF-16.
_MARKED_ENCODINGS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)


@dataclass(frozen=True)
class Grid:
    spot: Spot
    rows: list[list[str]]  # from row 1, blank rows included
    problems: tuple[Problem, ...] = ()  # these count only if the grid is used
    ambiguous: frozenset[str] = frozenset()  # texts that cannot safely be read as numbers


def ambiguous_among(texts: Iterable[str]) -> frozenset[str]:
    """Texts such as 1.250, which is over a thousand where the comma marks decimals."""
    return frozenset(filter(_THOUSANDS_OR_DECIMAL.fullmatch, texts))


def grids_of(file: File) -> list[Grid]:
    """Raises InputError."""
    suffix = file.path.suffix.lower()
    if suffix in WORKBOOK_SUFFIXES:
        from deploy_core.intake.workbook import sheets_of  # openpyxl is slow to import

        return sheets_of(file)
    if suffix in (*TEXT_SUFFIXES, ""):
        return [_text_grid(file)]
    raise refusal(file.name, f"Files of the kind {suffix} cannot be read.", SAVE_AGAIN)


def _text_grid(file: File) -> Grid:
    spot = Spot(file.name)
    text, problems = _decode(file.read(), spot)
    if "\0" in text:
        raise refusal(file.name, "It is not text, or is in an encoding that it does not declare.", SAVE_AGAIN)
    first_line = re.search(r"\S[^\r\n]*", text)
    separator = max(",;\t|", key=(first_line[0] if first_line else "").count)
    rows: list[list[str]] = []
    lines = io.StringIO(text, newline="")
    try:
        for cells in csv.reader(lines, delimiter=separator, skipinitialspace=True, strict=True):
            rows.append([unguard(cell.strip()) for cell in cells])
    except csv.Error as error:
        message = f"The row cannot be split into cells ({error})."
        remedy = "Look for a quotation mark that is never closed, or has text after it."
        raise InputError([spot.at(len(rows) + 1).error(message, remedy)]) from error
    # Spreadsheets separate with commas only where the point marks decimals.
    return Grid(spot, rows, problems, ambiguous_among(() if separator == "," else chain(*rows)))


def _decode(data: bytes, spot: Spot) -> tuple[str, tuple[Problem, ...]]:
    encoding = next((name for marks, name in _MARKED_ENCODINGS if data.startswith(marks)), "utf-8-sig")
    try:
        return data.decode(encoding).lstrip("\ufeff"), ()
    except UnicodeDecodeError as error:
        where = spot.at(data.count(b"\n", 0, error.start) + 1)
        message = "The text is not UTF-8, so it was read as Western European (Windows-1252)."
        warning = where.warning(message, f"Are accented letters wrong? {SAVE_AGAIN}")
        return data.decode("cp1252", errors="replace"), (warning,)
