"""The settings table, whose rows are what the columns are in other tables; and dates as day numbers."""

from datetime import date, timedelta
from typing import Any

from deploy_core.intake.formats.grid import Grid
from deploy_core.intake.geography.passages import PASSAGES
from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse.cells import LAST_DAY, Style
from deploy_core.intake.parse.days import DDay
from deploy_core.intake.parse.headings import MISSPELLING
from deploy_core.intake.parse.numerals import CURRENCY
from deploy_core.intake.parse.record import Record, Records, read_cell
from deploy_core.intake.parse.rows import records_of
from deploy_core.intake.parse.styles import marks_of, order_of
from deploy_core.intake.parse.units import WEIGHT
from deploy_core.intake.parse.vocabulary import TABLES
from deploy_core.intake.problems import Spot, nearest, quoted
from deploy_core.intake.words import folded
from deploy_core.scenario import Settings
from deploy_core.scenario.columns import Column, Kind, columns_of

_READY_DAYS = ("available_day", "ald")
_DAYS = {c.attribute for table in TABLES.values() for c in table.columns if c.kind is Kind.DAY}
# It is used up in reading, so it is no part of the scenario.
_D_DAY = Column("d_day", "d_day", Kind.DAY, "The day on which D-day falls.", required=False, default=None)
DECLARED = {column.name: column for column in (*columns_of(Settings), _D_DAY)}
_ALL_DAYS = {*_DAYS, "horizon", _D_DAY.name}
_ASK_DAY_ZERO = "setting:day_zero"

DayCells = list[tuple[Record, str, Any]]  # each with its attribute and value


def settings_of(grid: Grid | None, records: Records, notes: Notes) -> Settings:
    """Also turns the dates in the records into days."""
    given = _given(grid, notes) if grid else {}
    style = Style()
    if grid:
        texts = {spot.value for spot in given.values()}
        paces = {spot.value for name, spot in given.items() if name.endswith("per_day")}
        style = Style(marks_of(grid, {"": paces}, notes).get("", ""), order_of(grid.spot, texts, notes))
    record = Record(grid.spot if grid else Spot())
    for name, column in DECLARED.items():
        if (answer := notes.answer(key := f"setting:{name}")) is not None:
            given[name] = Spot(column=key, value=answer, key=key)
        if name in given:
            read_cell(record, column, given[name].value, style, notes, given[name])
    values = record.values
    if "closed_passages" in values:
        values["closed_passages"] = _passages(values["closed_passages"], given["closed_passages"], notes)
    if notes.weight_unit not in ("", WEIGHT):
        values.setdefault("show_weights_in", notes.weight_unit)
    if currency := _currency(notes):
        values.setdefault("currency", currency)
    if "day_zero" not in record.unreadable:
        rows = [row for rows in records.values() for row in rows]
        cells = [
            (r, name, day) for r in (*rows, record) for name, day in r.values.items() if name in _ALL_DAYS
        ]
        _number_the_days(record, rows, cells, notes)
        _shift_d_days(record, cells, notes)
    values.pop(_D_DAY.name, None)
    return Settings(**values)


def _currency(notes: Notes) -> str:
    """The one that the fleet's costs name, in headings or cells."""
    named = set()
    for tally in (tally for tally in notes.tallies if tally.table == "assets"):
        for heading, name in tally.mapping.items():
            if name.endswith("_cost"):
                texts = heading, *(row.get(name, "") for row in tally.read.values())
                named |= {found[0].upper() for text in texts if (found := CURRENCY.search(text))}
    if len(named := {{"US$": "$", "USD": "$", "EUR": "€", "GBP": "£"}.get(each, each) for each in named}) > 1:
        message = f"Costs are in {' and '.join(sorted(named))}, and are added up as if they were in one."
        notes.problems.append(Spot().warning(message, "Give them all in one currency."))
    return named.pop() if len(named) == 1 else ""


def _given(grid: Grid, notes: Notes) -> dict[str, Spot]:
    given: dict[str, Spot] = {}
    for record in records_of(grid, TABLES["settings"], notes) or ():
        if not (text := record.values.get("setting")):
            continue
        name, where = folded(text).replace(" ", "_"), record.cell("setting", text)
        if name in given:
            notes.problems.append(
                where.error(f"The setting {name} is given twice.", "Remove one of its rows.")
            )
        elif name in DECLARED:
            given[name] = record.cell("value", record.values.get("value", ""))
        elif meant := nearest(name, frozenset(DECLARED), MISSPELLING):
            message = f"The setting {quoted(text)} is not known."
            notes.problems.append(where.asking(where.key, [meant]).error(message, f"Did you mean {meant}?"))
        else:
            message = f"The setting {quoted(text)} is not known, so it was not used."
            notes.problems.append(where.warning(message, f"The settings are: {', '.join(DECLARED)}."))
    return given


def _passages(texts: frozenset[str], where: Spot, notes: Notes) -> frozenset[str]:
    known = {folded(word): key for key, name in PASSAGES.items() for word in (key, name)}
    names = sorted({name.strip() for text in texts for name in text.split(",")} - {""})
    for name in names:
        if folded(name) not in known:
            meant = nearest(folded(name), frozenset(known))
            remedy = f"Did you mean {known[meant]}?" if meant else f"Choose from: {', '.join(PASSAGES)}."
            notes.problems.append(where.error(f"{quoted(name)} is not a passage that can be closed.", remedy))
    return frozenset(known[folded(name)] for name in names if folded(name) in known)


def _shift_d_days(settings: Record, cells: DayCells, notes: Notes) -> None:
    """Where nothing counts from C-day, D-day is day 0."""
    if not (relative := [cell for cell in cells if isinstance(cell[2], DDay)]):
        return
    d_day = settings.values.get(_D_DAY.name)
    if d_day is None and notes.has_c_days and _D_DAY.name not in settings.unreadable:
        record, name, day = relative[0]
        where = record.cell(name, f"D{day:+}").asking(f"setting:{_D_DAY.name}")
        message = "Some days count from D-day and others from C-day, and nothing ties them together."
        notes.problems.append(where.error(message, "Give the setting d_day: when D-day is, as in C+10."))
    for record, name, day in relative:
        record.values[name] = day + (d_day if isinstance(d_day, int) else 0)


def _number_the_days(settings: Record, rows: list[Record], cells: DayCells, notes: Notes) -> None:
    if not (dated := [cell for cell in cells if isinstance(cell[2], date)]):
        return
    if (zero := settings.values.get("day_zero")) is None:
        record, name, day = dated[0]
        where = record.cell(name, day).asking(_ASK_DAY_ZERO)
        if len(dated) < len(cells):
            message = "There are both calendar dates and day numbers, and nothing ties them together."
        elif not any(name in _READY_DAYS for _, name, _ in dated):
            message = "There are calendar dates, but none says when anything is ready."
        else:
            zero = settings.values["day_zero"] = min(
                day for _, name, day in dated if name in _READY_DAYS
            ) - timedelta(1)
            text = (
                f"Day 0 is {zero}, the day before anything is ready. A blank ready date means the day after."
            )
            notes.assume(Topic.FILES, text, _ASK_DAY_ZERO)
        if zero is None:
            if not any(row.unreadable & _DAYS for row in rows):
                notes.problems.append(where.error(message, "Give the setting day_zero: the date of day 0."))
            return
    for record, name, day in dated:
        record.values[name] = (day - zero).days
        if abs(record.values[name]) > LAST_DAY:
            notes.problems.append(
                record.cell(name, day).error(f"{day} is too far from day 0, {zero}.", "Check the year.")
            )
