"""The rows of long sheets, written straight into a finished workbook.

XlsxWriter spends about ten microseconds on a cell, which is a minute for a large airlift. Most values recur, so
here each is turned into XML once. XlsxWriter still writes all else, and the last row, which sets the sheet's size.
"""

import io
import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import date
from typing import Any
from xml.sax.saxutils import escape
from zipfile import ZIP_DEFLATED, ZipFile

from xlsxwriter.utility import xl_col_to_name

LONGEST_TEXT = 32_767  # characters in a cell
DAY_BEFORE_SERIALS = date(1899, 12, 30)
# XML cannot hold the first of these. A workbook writes them as _x0001_, and so must escape text of that form.
_UNWRITABLE = re.compile(r"[\x00-\x08\x0b-\x1f\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)")


@dataclass(frozen=True)
class HeldRows:
    """The rows that a sheet lacks, between its headings and its last row."""

    first: int  # as a spreadsheet numbers them
    columns: Sequence[Sequence[object]]
    format_of: Callable[[int, object], Any]  # by column and value; None for a blank


def with_rows(workbook: bytes, held: dict[int, HeldRows]) -> bytes:
    """`held` is by the sheet's number, from 1. The workbook must already use each of their formats."""
    if not held:
        return workbook
    parts = {f"xl/worksheets/sheet{number}.xml": rows for number, rows in held.items()}
    with ZipFile(io.BytesIO(workbook)) as old, ZipFile(out := io.BytesIO(), "w", ZIP_DEFLATED) as new:
        for name in old.namelist():
            data = old.read(name)
            with new.open(name, "w") as part:
                cut = data.rindex(b"<row ") if name in parts else 0
                part.write(data[:cut])
                for xml in _rows(parts[name]) if name in parts else ():
                    part.write(xml.encode())
                part.write(data[cut:])
    return out.getvalue()


def _rows(rows: HeldRows) -> Iterator[str]:
    starts = [f'<c r="{xl_col_to_name(at)}' for at in range(len(rows.columns))]
    ends = []
    for at, values in enumerate(rows.columns):
        known = {v: _cell_end(v, form.xf_index) for v in set(values) if (form := rows.format_of(at, v))}
        ends.append(map(known.get, values))
    for number, cells in enumerate(zip(*ends, strict=True), start=rows.first):
        row = str(number)
        filled = "".join([start + row + end for start, end in zip(starts, cells, strict=True) if end])
        yield f'<row r="{row}">{filled}</row>'


def _cell_end(value: object, style: int) -> str:
    if isinstance(value, str):
        text = escape(_UNWRITABLE.sub(lambda sign: f"_x{ord(sign[0]):04X}_", value[:LONGEST_TEXT]))
        return f'" s="{style}" t="inlineStr"><is><t xml:space="preserve">{text}</t></is></c>'
    number = (value - DAY_BEFORE_SERIALS).days if isinstance(value, date) else value
    return f'" s="{style}"><v>{number:.16G}</v></c>'
