"""A file's bytes become grids of text, one for a CSV file and one for each sheet of a workbook."""

import codecs
import csv
import io
import re
import zipfile
from collections import Counter

from deploy_core.intake.formats.csv_text import unguard
from deploy_core.intake.formats.grid import Grid, check_size, unwrapped
from deploy_core.intake.formats.sources import File, check_unpacked, refusal
from deploy_core.intake.notes import Notes
from deploy_core.intake.problems import InputError, InputProblem, Spot

TEXT_SUFFIXES = (".csv", ".tsv", ".tab", ".txt")
WORKBOOK_SUFFIXES = (".xlsx", ".xlsm", ".xls", ".ods")
SAVE_AGAIN = "Save it as CSV UTF-8, or as an .xlsx workbook."
SEPARATORS = ",;\t|"
CODE_PAGES = {
    "cp1252": "Western European",
    "cp1250": "Central European",
    "cp1251": "Cyrillic",
    "cp1253": "Greek",
    "cp1254": "Turkish",
    "cp1256": "Arabic",
    "cp1257": "Baltic",
    "cp850": "DOS",
    "mac_roman": "Macintosh",
    "cp932": "Japanese",
    "gb18030": "Chinese",
    "cp949": "Korean",
}

# UTF-32 comes first, since its mark begins with that of UTF-16.
_MARKED_ENCODINGS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_ZIP, _XLS = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_EDGES = " \t\r\n\xa0\u2007\u202f\u3000\u200b\u200e\u200f\ufeff\x1a"


def grids_of(file: File, notes: Notes) -> list[Grid]:
    """A file's content says what it is, since exports named .xls are often text. Raises InputError."""
    suffix = file.path.suffix.lower()
    if suffix not in (*TEXT_SUFFIXES, *WORKBOOK_SUFFIXES, ""):
        raise refusal(file.name, f"Files of the kind {suffix} cannot be read.", SAVE_AGAIN)
    data = file.read()
    if not data.startswith((_ZIP, _XLS)):
        return [_text_grid(Spot(file.name), data, notes)]
    try:
        return _sheets(file.name, data)
    except (InputError, KeyboardInterrupt):
        raise
    except (
        BaseException
    ) as error:  # the libraries have no common error type, and a Rust panic is no Exception
        raise refusal(
            file.name, "It is not a workbook, is damaged, or has a password.", SAVE_AGAIN
        ) from error


def _sheets(name: str, data: bytes) -> list[Grid]:
    """The libraries are slow to import, so each waits until it is needed."""
    if data.startswith(_XLS):
        from deploy_core.intake.formats.other_workbooks import xls_sheets

        return xls_sheets(name, data)
    archive = zipfile.ZipFile(io.BytesIO(data))
    check_unpacked(name, archive)
    if "content.xml" in archive.namelist():
        from deploy_core.intake.formats.other_workbooks import ods_sheets

        return ods_sheets(name, data)
    from deploy_core.intake.formats.workbook import xlsx_sheets

    return xlsx_sheets(name, data)


def _text_grid(spot: Spot, data: bytes, notes: Notes) -> Grid:
    check_size(spot, max(map(data.count, b"\r\n")), max(map(data.count, SEPARATORS.encode())))
    text, problems = _decode(data, spot, notes)
    if "\0" in text:
        raise refusal(spot.file, "It is not text, or is in an encoding that it does not declare.", SAVE_AGAIN)
    declared = re.match(r'"?sep=([^\w"\r\n])"?[\r\n]', text)
    separator = declared[1] if declared else max(SEPARATORS, key=lambda each: _fit(text[:20_000], each))
    rows: list[list[str]] = []
    # Spaces after a closing quotation mark are no fault.
    text = re.sub(rf'(?<=[^{re.escape(separator)}" ]") +(?={re.escape(separator)}|[\r\n]|\Z)', "", text)
    try:
        for cells in csv.reader(
            io.StringIO(text, newline=""), delimiter=separator, skipinitialspace=True, strict=True
        ):
            rows.append([_plain(cell, separator) for cell in cells])
    except csv.Error as error:
        message = f"The row cannot be split into cells ({error})."
        remedy = "Look for a quotation mark that is never closed, or has text after it."
        raise InputError([spot.at(len(rows) + 1).error(message, remedy)]) from error
    return Grid(spot, rows, problems, separator)


def _plain(cell: str, separator: str) -> str:
    cell = cell.strip(_EDGES)
    # Two stray quotation marks make one cell of all the rows between them. That stays as it is, to be refused.
    if ("\n" in cell or "\r" in cell) and cell.count(separator) < 2:
        return unwrapped(unguard(cell))
    if cell[:1] not in "'=":
        return cell
    if cell.startswith('="') and cell.endswith('"') and cell.count('"') == 2:  # how exports protect 007
        return cell[2:-1]
    return unguard(cell)


def _fit(sample: str, separator: str) -> tuple[int, int]:
    """How well a separator gives rows of one width. Headings count most: they hold no decimal commas."""
    rows = [row for row in csv.reader(io.StringIO(sample, newline=""), delimiter=separator) if len(row) > 1]
    headings = max((sum(cell.strip()[:1].isalpha() for cell in row) for row in rows[:1]), default=0)
    return max((count for count in Counter(map(len, rows)).values()), default=0), headings


def _decode(data: bytes, spot: Spot, notes: Notes) -> tuple[str, tuple[InputProblem, ...]]:
    encoding = next((name for marks, name in _MARKED_ENCODINGS if data.startswith(marks)), "utf-8-sig")
    if re.match(rb"([^\0]\0){4}|(\0[^\0]){4}", data):
        encoding = "utf-16-le" if data[0] else "utf-16-be"
    try:
        return data.decode(encoding).lstrip("\ufeff"), ()
    except UnicodeDecodeError as error:
        where = spot.at(data.count(b"\n", 0, error.start) + 1).asking(
            f"encoding:{spot.table_name}", CODE_PAGES
        )
    if chosen := notes.choice(where):
        return data.decode(chosen, errors="replace"), ()
    mended = data.decode(encoding, errors="replace").lstrip("\ufeff")
    if 2 * mended.count("\ufffd") < len(re.findall(r"[^\0-\x7f]", mended)) and mended.count("\ufffd") < 4:
        message = "A damaged character was replaced."
        return mended, (where.warning(message, "Check the row, or choose another encoding."),)
    guess = _code_page(data)
    message = f"The text is not UTF-8, so it was read as {CODE_PAGES[guess]} ({guess})."
    warning = where.warning(message, "If accented letters are wrong, choose another encoding.")
    return data.decode(guess, errors="replace"), (warning,)


def _code_page(data: bytes) -> str:
    """Accents come singly in Latin scripts, where no guess beats the commonest code page."""
    if not re.search(rb"[\x80-\xff]{4}", data):
        return "cp1252"
    from charset_normalizer import from_bytes

    best = from_bytes(data[:100_000], cp_isolation=list(CODE_PAGES)).best()
    return best.encoding if best and best.encoding in CODE_PAGES else "cp1252"
