"""A table's rows become values, or are left out with a reason."""

from collections.abc import Iterator
from dataclasses import replace

from deploy_core.intake.formats.grid import Grid
from deploy_core.intake.notes import LEAVE_BLANK, LEAVE_OUT, LEFT_BY_YOU, Notes, Tally, Topic, value_key
from deploy_core.intake.parse import layout
from deploy_core.intake.parse.cells import Style
from deploy_core.intake.parse.column_units import ColumnUnits
from deploy_core.intake.parse.double_counts import KEEP, share_merged_amounts, subtotals
from deploy_core.intake.parse.headings import Heading, column_question
from deploy_core.intake.parse.mapping import heading_key
from deploy_core.intake.parse.record import Record, read_cell
from deploy_core.intake.parse.styles import styles_of
from deploy_core.intake.parse.table_columns import headings_of
from deploy_core.intake.parse.tpfdd import not_to_move
from deploy_core.intake.parse.units import FACTORS, PLAIN_TONS, WEIGHT, unit_named, weight_of_one
from deploy_core.intake.parse.vocabulary import Table
from deploy_core.intake.problems import InputProblem, Spot, quoted

Body = dict[int, dict[str, str]]  # the cells, by row and column


def records_of(grid: Grid, table: Table, notes: Notes) -> list[Record] | None:
    """None if the headings are so wrong that the rows cannot be read."""
    notes.problems += grid.problems
    rows = layout.heading_rows(grid, table)
    top, texts, first = grid.spot.at(rows.first or 1), rows.texts, rows.last or 1
    above = range(grid.above + 1, rows.first)
    left_out = {n: layout.TITLE if any(grid.rows[n - 1]) else layout.BLANK for n in above}
    left_out |= dict.fromkeys(range(rows.first or 1, first + 1), layout.HEADINGS)
    below = grid.rows[first:]
    headings = headings_of(top, texts, table, below, notes)
    notes.problems += _hidden(grid, top, table, headings)
    if len(below) > table.most_rows and sum(map(any, below)) > table.most_rows:
        notes.problems.append(grid.spot.error(f"It has over {table.most_rows:,} rows.", "Merge small rows."))
        headings = {}
    body: Body = {}
    for number, cells in enumerate(below, start=first + 1):
        if reason := layout.why_not_data(cells, texts, headings) if headings else "table not read":
            left_out[number] = reason
        else:
            body[number] = {n: cells[h.position] for n, h in headings.items() if h.position < len(cells)}
    edited = _fill_missing(top, table, headings, body, notes) if headings else set()
    left_out |= _edit(grid.spot, body, edited, notes)
    if table.name == "requirements":
        left_out = not_to_move(body, headings) | left_out
    for number in body.keys() - left_out.keys() if len(headings) > 2 else ():
        if " " in (remark := _only_cell(grid.rows[number - 1])) and not _is_edited(body[number], remark):
            left_out[number] = "a remark"
            message = f"{quoted(remark)} stands alone, so it was taken for a remark and left out."
            notes.problems.append(grid.spot.at(number).warning(message, "If it is data, fill in its row."))
    body = {number: row for number, row in body.items() if number not in left_out}
    records = _records(grid, ColumnUnits(top, texts, below, notes), table, headings, body, edited)
    share_merged_amounts(grid, top, table, records, notes)
    if table.name == "requirements" and (totals := subtotals(grid, records, notes)):
        left_out |= dict.fromkeys(totals, layout.TOTALS)
        body = {number: row for number, row in body.items() if number not in totals}
        records = [record for record in records if record.spot.row not in totals]
    mapping = dict.fromkeys(filter(None, texts), "") | {
        h.text: name for name, h in reversed(headings.items())
    }
    notes.tallies.append(Tally(grid.spot, table.name, dict(sorted(left_out.items())), body, mapping))
    return records if headings else None


def _records(
    grid: Grid, units: ColumnUnits, table: Table, headings: dict[str, Heading], body: Body, edited: set[str]
) -> list[Record]:
    notes = units.notes
    columns = {name: {row.get(name, "") for row in body.values()} for name in headings}
    styles, blank = styles_of(grid, units, headings, columns), Style()
    present = [
        (c, styles.get(c.name, blank)) for c in table.columns if c.name in headings or c.name in edited
    ]
    known: dict[tuple[str, str, type], object] = {}  # most texts recur, and are read once
    full_width = len(units.texts) if all(units.texts) else None
    records = []
    for number, row in body.items():
        records.append(record := Record(grid.spot.at(number), headings=headings))
        if len(cells := grid.rows[number - 1]) != full_width:
            notes.problems += _ragged(record.spot, cells, units.texts, bool(grid.separator))
        for column, style in present:
            text = row.get(column.name, "")
            if text and column.unit == WEIGHT and "weight_unit" in headings:
                read_cell(record, column, text, _in_row_unit(record, row, text, style, notes), notes)
            elif (seen := (column.name, text, type(text))) in known:
                record.values[column.attribute] = known[seen]
            elif text or (column.required and column.name in headings):
                read_cell(record, column, text, style, notes)
                if column.attribute in record.values:
                    known[seen] = record.values[column.attribute]
    return records


def _hidden(grid: Grid, top: Spot, table: Table, headings: dict[str, Heading]) -> Iterator[InputProblem]:
    if grid.hidden:
        where = grid.spot.asking(f"table:{grid.spot.table_name}", ("none", table.name))
        message = f"This sheet is hidden, but was read as the {table.name} table."
        yield where.warning(message, "If it should not count, delete it or answer none.")
    for heading in headings.values():
        if heading.position + 1 in grid.hidden_columns:
            where = column_question(top, heading.text, table)
            yield where.warning("This column is hidden, but was read.", "If it should not count, ignore it.")


def _fill_missing(
    top: Spot, table: Table, headings: dict[str, Heading], body: Body, notes: Notes
) -> set[str]:
    """One answer stands for a required column that the file lacks. Returns the columns so filled."""
    filled = set()
    for column in (column for column in table.columns if column.required and column.name not in headings):
        text = notes.answer(key := value_key(top, column.name, ""))
        if (
            not text
            and (table.name, column.name) == ("ports", "mode")
            and (text := layout.port_mode(headings))
        ):
            said = f"{top.table_name} lists ports of mode {text}, going by {quoted(headings['id'].text)}."
            notes.assume(Topic.PORTS, said, key, column.choices)
        if text:
            filled.add(column.name)
            for row in body.values():
                row[column.name] = text
        elif all(problem.key != heading_key(top, column.name) for problem in notes.problems):
            remedy = f"Add or map it, or give one value for every row. {column.meaning}"
            where = top.at(top.row, column.name).asking(key)
            notes.problems.append(where.error("This required column is missing.", remedy))
    return filled


def _edit(spot: Spot, body: Body, edited: set[str], notes: Notes) -> dict[int, str]:
    """Puts answers in place of cells, and adds to the `edited` columns. Returns the rows to leave out."""
    left_out = {row: why for row, why in notes.repairs.left_out.get(spot, {}).items() if row in body}
    by_value: dict[str, dict[str, str]] = {}
    cells: Body = {}
    for key in notes.answers:
        kind, _, rest = key.partition(f":{spot.table_name}:")
        first, _, second = rest.partition(":")
        if kind == "value" and second:
            by_value.setdefault(first, {})[second] = key
        elif not (first.isdecimal() and len(first) < 10 and (number := int(first)) in body):
            continue
        elif kind == "cell":
            cells.setdefault(number, {})[second] = notes.answer(key) or ""
        elif kind == "row" and notes.choice(spot.at(number).asking(key, (LEAVE_OUT, KEEP))) == LEAVE_OUT:
            left_out[number] = LEFT_BY_YOU
    for name, keys in by_value.items():
        for number, row in body.items():
            if (text := row.get(name, "")) in keys and name not in cells.get(number, ()):
                cells.setdefault(number, {})[name] = notes.answer(keys[text]) or ""
    for number, row in (*cells.items(), *notes.repairs.cells.get(spot, {}).items()):
        edited.update(row)
        if LEAVE_OUT in row.values():
            left_out[number] = LEFT_BY_YOU
        elif number in body:
            body[number] |= {name: "" if text == LEAVE_BLANK else text for name, text in row.items()}
    return left_out


def _is_edited(row: dict[str, str], remark: str) -> bool:
    return any(text not in ("", remark) for text in row.values())


def _only_cell(cells: list[str]) -> str:
    return "".join(cells) if len(cells) - cells.count("") == 1 else ""


def _in_row_unit(record: Record, row: dict[str, str], weight: str, style: Style, notes: Notes) -> Style:
    text = row.get("weight_unit", "")
    unit = unit_named(text, WEIGHT)
    if each := weight_of_one(text):
        return replace(style, unit=each[1], scale=each[0])
    if (unit := style.tons if unit == PLAIN_TONS else unit) and unit in FACTORS[WEIGHT]:
        notes.weight_unit = notes.weight_unit or unit
        return replace(style, unit=unit)
    if text or not weight[-1].isalpha():  # the cell may have its own unit
        where = record.cell("weight_unit", text)
        message = f"{quoted(text)} is not a clear unit of weight."
        remedy = f"Give what one weighs, as in 25 kg, or one of: {', '.join(FACTORS[WEIGHT])}."
        notes.problems.append(where.asking(where.key, FACTORS[WEIGHT]).error(message, remedy))
    return style


def _ragged(spot: Spot, cells: list[str], headings: list[str], is_text: bool) -> Iterator[InputProblem]:
    """In a CSV file, a row of the wrong length may have all its cells under the wrong headings."""
    stray = next((c for at, c in enumerate(cells) if c and (at >= len(headings) or not headings[at])), "")
    sizes = f"The row has {len(cells)} cells, but there are {len(headings)} headings."
    if is_text and any(cells[len(headings) :]):
        yield spot.error(
            sizes, "Look for a stray separator, as in 1,000, and put such text in quotation marks."
        )
    elif stray:
        message = f"{quoted(stray)} has no heading, so it was not used."
        yield spot.at(spot.row, value=stray).warning(message, "Give its column a heading, or remove it.")
    elif is_text and (len(cells) > len(headings) or any(headings[len(cells) :])):
        yield spot.warning(sizes, "Check that each cell is under its heading. Missing cells count as blank.")
