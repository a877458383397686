"""Amounts that would count twice: subtotals that look like cargo, and cells merged over several rows."""

import math
import re
from itertools import accumulate

from deploy_core.intake.formats.grid import Grid
from deploy_core.intake.notes import LEAVE_OUT, Notes, row_key
from deploy_core.intake.parse.layout import TOTAL
from deploy_core.intake.parse.record import Record
from deploy_core.intake.parse.vocabulary import WEIGHT_PARTS, Table
from deploy_core.intake.problems import InputProblem, Spot, quoted
from deploy_core.scenario.columns import Kind

KEEP = "keep"
SHARED, EACH = "shared by the rows", "for each row"

_AMOUNTS = {
    "requirements": ("quantity", "passengers", "area", "items", "pieces", *WEIGHT_PARTS),
    "assets": ("count",),
}
_LEAVE_OR_KEEP = "Leave it out, or keep it as cargo."
_ONLY_A_TOTAL = re.compile(r"\b(sub[ -]?|grand |sous[ -])total|zwischensumme")  # no firm is called these


def share_merged_amounts(grid: Grid, top: Spot, table: Table, records: list[Record], notes: Notes) -> None:
    if not grid.merged or not records:
        return
    by_row = {record.spot.row: record for record in records}
    for heading in (h for name, h in records[0].headings.items() if name in _AMOUNTS.get(table.name, ())):
        name = heading.column.attribute
        where = top.at(top.row, heading.text).asking(
            f"merged:{top.table_name}:{heading.text}", (SHARED, EACH)
        )
        for first, last, column in sorted(grid.merged):
            rows = range(first, last + 1) if column == heading.position + 1 else ()
            sharing = [by_row[row] for row in rows if row in by_row]
            amounts = {record.values.get(name) for record in sharing}
            if len(sharing) < 2 or len(amounts) > 1 or not (amount := amounts.pop()):
                continue  # an edit has given the rows their own amounts
            if (answer := notes.choice(where)) is None:
                message = (
                    f"One amount is merged over rows {first} to {last}, so it may count once or in each."
                )
                remedy = "Say which, for the whole column. A shared amount is split evenly."
                notes.ask_once(
                    where.at(first, heading.text).asking(where.key, where.choices).error(message, remedy)
                )
            elif answer == SHARED:
                for at, record in enumerate(sharing):
                    is_whole = heading.column.kind is Kind.WHOLE
                    record.values[name] = (amount + at) // len(sharing) if is_whole else amount / len(sharing)


def subtotals(grid: Grid, records: list[Record], notes: Notes) -> set[int]:
    """The rows that are marked as totals, or have no id, and equal the sum of their neighbours."""
    parents = _parents(records, notes)
    records = [record for record in records if record.spot.row not in parents]
    headings = records[0].headings if records else {}
    naming = next((name for name in ("id", "description", "cargo_type") if name in headings), "")
    labels = [_label(grid, record, naming) for record in records]
    if not any(label is not None for label in labels):
        return parents
    loads = [0.0 if label else _load(record) for record, label in zip(records, labels, strict=True)]
    sums = [0.0, *accumulate(loads)]
    marks = [-1, *(at for at, label in enumerate(labels) if label), len(records)]
    places = {at: place for place, at in enumerate(marks)}
    found, unmatched = set(), []
    for at, (record, label) in enumerate(zip(records, labels, strict=True)):
        if label is None or not (row := record.spot.row) or notes.answer(row_key(record.spot)) == KEEP:
            continue
        is_plain = bool(_ONLY_A_TOTAL.search(label.casefold())) or label == record.values.get("id")
        spans = [(0, at)]
        if label:  # since the last total, until the next, or of everything
            spans += [(marks[places[at] - 1] + 1, at), (at + 1, marks[places[at] + 1]), (0, len(records))]
        least = 1 if is_plain else 2
        adds_up = any(
            end - start >= least and _same(sums[end] - sums[start], _load(record)) for start, end in spans
        )
        if adds_up and not label and "id" not in record.headings:  # a blank description proves little
            where = record.spot.asking(row_key(record.spot), (LEAVE_OUT, KEEP))
            notes.problems.append(where.error("The row is the sum of those above it.", _LEAVE_OR_KEEP))
        elif adds_up:
            found.add(row)
        elif label and len(records) > 1 and _load(record):
            unmatched.append((record.spot.at(row, value=label), is_plain))
    for spot, is_plain in unmatched:
        where = spot.asking(row_key(spot), (LEAVE_OUT, KEEP))
        message = f"{quoted(spot.value)} may be a total, though it is not the sum of the rows beside it."
        if is_plain or found:
            notes.problems.append(where.error(message, _LEAVE_OR_KEEP))
        elif " " in spot.value:  # alone, it is more often a firm
            notes.problems.append(
                where.warning(message, "It is planned as cargo. If it is a total, leave it out.")
            )
    notes.problems = [p for p in notes.problems if not (p.row in found and _is_about_row(p, grid.spot))]
    return found | parents


def _parents(records: list[Record], notes: Notes) -> set[int]:
    """Rows such as A1 or 3, which only sum the rows A1A and A1B, or 3.1 and 3.2, that follow them."""
    ids = [record.values.get("id", "") for record in records]
    parents = set()
    for at, name in enumerate(ids):
        end = at + 1
        while name and end < len(ids) and _is_part(ids[end], name):
            end += 1
        if end - at < 3:
            continue
        leaves = [n for n in range(at + 1, end) if n + 1 == end or not _is_part(ids[n + 1], ids[n])]
        is_sum = len(leaves) > 1 and _same(sum(_load(records[n]) for n in leaves), _load(records[at]))
        if is_sum and notes.answer(row_key(records[at].spot)) != KEEP:
            parents.add(records[at].spot.row or 0)
    return parents


def _is_part(name: str, whole: str) -> bool:
    if len(name) <= len(whole) or not name.startswith(whole):
        return False
    return not (whole[-1].isdigit() and name[len(whole)].isdigit())  # K12 is no part of K1


def _is_about_row(problem: InputProblem, spot: Spot) -> bool:
    return (problem.file, problem.sheet) == (spot.file, spot.sheet) and problem.key.startswith("cell:")


def _label(grid: Grid, record: Record, name: str) -> str | None:
    """The cell that calls a row a total; "" for a row with no name of its own; None for any other row."""
    cells = grid.rows[(record.spot.row or 0) - 1]
    line = "\t".join(cells).casefold()
    if ("total" in line or "sum" in line or "gesamt" in line) and TOTAL.search(line):
        return next((cell for cell in cells if TOTAL.search(cell.casefold())), None)
    text = record.values.get(name, "") if name else None
    return "" if text is not None and (not text or text.casefold().startswith(("all ", "overall"))) else None


def _load(record: Record) -> float:
    values = record.values
    weight = values.get("quantity") or sum(values.get(part, 0) for part in WEIGHT_PARTS)
    return float(weight + values.get("passengers", 0) + values.get("pieces", 0))


def _same(total: float, load: float) -> bool:
    return load > 0 and math.isclose(total, load, rel_tol=0.005)  # a total may be rounded
