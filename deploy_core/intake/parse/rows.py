"""A table's rows become values, or are left out with a reason."""

from collections.abc import Iterator
from dataclasses import replace

from deploy_core.intake.formats.grid import Grid
from deploy_core.intake.limits import MOST_ROWS
from deploy_core.intake.notes import LEAVE_OUT, Notes, Tally, row_key
from deploy_core.intake.parse import layout
from deploy_core.intake.parse.cells import Style
from deploy_core.intake.parse.headings import Heading, column_question, match, unmatched
from deploy_core.intake.parse.record import Record, read_cell
from deploy_core.intake.parse.styles import styles_of
from deploy_core.intake.parse.tpfdd import not_to_move
from deploy_core.intake.parse.units import FACTORS, WEIGHT, unit_named
from deploy_core.intake.parse.vocabulary import URGENCY_WORDS, Table
from deploy_core.intake.problems import Problem, Spot, quoted
from deploy_core.intake.words import folded


def records_of(grid: Grid, table: Table, notes: Notes) -> list[Record] | None:
    """None if the headings are so wrong that the rows cannot be read."""
    notes.problems += grid.problems
    first = layout.heading_row(grid, table)[0] or 1
    top, texts = grid.spot.at(first), grid.rows[first - 1][: layout.COLUMNS_SEARCHED] if grid.rows else []
    left_out = {n: layout.TITLE if any(grid.rows[n - 1]) else layout.BLANK for n in range(1, first)}
    left_out[first] = layout.HEADINGS
    if first < len(grid.rows) and len(texts) > 2 and (merged := layout.with_units(texts, grid.rows[first])):
        first, texts = first + 1, merged
        left_out[first] = layout.HEADINGS
    headings = _headings(top, texts, table, grid.rows[first:], notes)
    if len(grid.rows) - first > MOST_ROWS and sum(map(any, grid.rows[first:])) > MOST_ROWS:
        notes.problems.append(grid.spot.error(f"It has over {MOST_ROWS:,} rows.", "Merge small rows."))
        headings = {}
    body = {}
    edits = _edits(grid.spot, notes)
    for number, cells in enumerate(grid.rows[first:], start=first + 1):
        if reason := layout.why_not_data(cells, texts, headings) if headings else "table not read":
            left_out[number] = reason
        elif notes.answers and notes.choice(top.asking(row_key(grid.spot.at(number)), [LEAVE_OUT])):
            left_out[number] = "left out by you"
        else:
            row = {n: cells[h.position] for n, h in headings.items() if h.position < len(cells)}
            body[number] = row | {
                name: notes.answer(key) or "" for name, key in edits.get(str(number), {}).items()
            }
    if table.name == "requirements":
        left_out |= not_to_move(body, headings)
    for number in body.keys() - left_out.keys():
        if (
            len(headings) > 2
            and " " in (remark := _only_cell(grid.rows[number - 1]))
            and str(number) not in edits
        ):
            left_out[number] = "a remark"
            message = f"{quoted(remark)} stands alone, so it was taken for a remark and left out."
            notes.problems.append(grid.spot.at(number).warning(message, "If it is data, fill in its row."))
    body = {number: row for number, row in body.items() if number not in left_out}
    mapping = dict.fromkeys(filter(None, texts), "") | {
        h.text: name for name, h in reversed(headings.items())
    }
    notes.tallies.append(Tally(grid.spot, table.name, dict(sorted(left_out.items())), body, mapping))
    if not headings:
        return None
    columns = {name: {row.get(name, "") for row in body.values()} for name in headings}
    styles = styles_of(grid, top, headings, columns, notes)
    blank = Style()
    present = [(c, styles.get(c.name, blank)) for c in table.columns if c.name in headings or edits]
    known: dict[tuple[str, str, type], object] = {}  # most texts recur, and are read once
    records = []
    for number, row in body.items():
        records.append(record := Record(grid.spot.at(number), headings=headings))
        notes.problems += _ragged(record.spot, grid.rows[number - 1], texts)
        unit = _row_unit(record, row.get("weight_unit", ""), notes) if "weight_unit" in headings else ""
        for column, style in present:
            text = row.get(column.name, "")
            if unit and column.unit == WEIGHT:
                read_cell(record, column, text, replace(style, unit=unit), notes)
            elif (seen := (column.name, text, type(text))) in known:
                record.values[column.attribute] = known[seen]
            elif text or (column.required and column.name in headings):
                read_cell(record, column, text, style, notes)
                if column.attribute in record.values:
                    known[seen] = record.values[column.attribute]
    return records


def _headings(
    top: Spot, texts: list[str], table: Table, body: list[list[str]], notes: Notes
) -> dict[str, Heading]:
    asked = {at: notes.choice(column_question(top, text, table)) for at, text in enumerate(texts) if text}
    chosen = {at: name for at, name in asked.items() if name}
    found = match(texts, table, chosen)
    if table.name == "requirements" and "urgency" not in found:
        found = match(texts, table, chosen := _priority_in_words(texts, body) | chosen)
    if table.name == "requirements" and (weight := found.get("quantity")):
        if unit_named(weight.unit, WEIGHT):
            found.pop("weight_unit", None)  # it is the unit of some other column
        elif (unit := found.get("group")) and folded(unit.text) == "unit" and unit.position not in chosen:
            named = (cells[unit.position] for cells in body if len(cells) > unit.position)
            if unit.position == weight.position + 1 or any(unit_named(text, WEIGHT) for text in set(named)):
                found = match(texts, table, chosen | {unit.position: "weight_unit"})
    required = [column for column in table.columns if column.required]
    if not found:
        message = (
            f"No row has this table's headings: the first reads {quoted(', '.join(filter(None, texts)))}."
        )
        names = ", ".join(column.name for column in required)
        notes.problems.append(
            top.error(message, f"Add a row of headings that includes {names}, or map these.")
        )
    if found or len(texts) > 1:
        notes.problems += unmatched(top, texts, table, found, set(chosen))
    notes.problems += [
        top.at(top.row, column.name).error(
            "This required column is missing.", f"Add or map it. {column.meaning}"
        )
        for column in required
        if found and column.name not in found
    ]
    return found


def _priority_in_words(texts: list[str], body: list[list[str]]) -> dict[int, str]:
    """Such a column is the urgency. One of numbers is not, since priority 1 usually comes first."""
    for at, text in enumerate(texts):
        if folded(text) == "priority":
            words = {folded(cells[at]) for cells in body if len(cells) > at} - {"", "priority"}
            if words and words <= URGENCY_WORDS.keys():
                return {at: "urgency"}
    return {}


def _edits(spot: Spot, notes: Notes) -> dict[str, dict[str, str]]:
    """The keys of mended cells, by row and column."""
    edits: dict[str, dict[str, str]] = {}
    for key in notes.answers:
        if key.startswith(prefix := f"cell:{spot.table_name}:"):
            row, _, column = key.removeprefix(prefix).partition(":")
            edits.setdefault(row, {})[column] = key
    return edits


def _only_cell(cells: list[str]) -> str:
    return "".join(cells) if len(cells) - cells.count("") == 1 else ""


def _row_unit(record: Record, text: str, notes: Notes) -> str:
    if (unit := unit_named(text, WEIGHT)) in FACTORS[WEIGHT]:
        notes.weight_unit = notes.weight_unit or unit
        return unit
    where = record.cell("weight_unit", text)
    message, remedy = (
        f"{quoted(text)} is not a clear unit of weight.",
        f"Write one of: {', '.join(FACTORS[WEIGHT])}.",
    )
    notes.problems.append(where.asking(where.key, FACTORS[WEIGHT]).error(message, remedy))
    return ""


def _ragged(spot: Spot, cells: list[str], headings: list[str]) -> Iterator[Problem]:
    """In a CSV file, a row of the wrong length may have all its cells under the wrong headings."""
    if len(cells) == len(headings) and all(headings):
        return
    stray = next((c for at, c in enumerate(cells) if c and (at >= len(headings) or not headings[at])), "")
    sizes = f"The row has {len(cells)} cells, but there are {len(headings)} headings."
    if not spot.sheet and any(cells[len(headings) :]):
        yield spot.error(
            sizes, "Look for a stray separator, as in 1,000, and put such text in quotation marks."
        )
    elif stray:
        message = f"{quoted(stray)} has no heading, so it was not used."
        yield spot.at(spot.row, value=stray).warning(message, "Give its column a heading, or remove it.")
    elif not spot.sheet and (len(cells) > len(headings) or any(headings[len(cells) :])):
        yield spot.warning(sizes, "Check that each cell is under its heading. Missing cells count as blank.")
