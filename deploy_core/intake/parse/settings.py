"""The settings table, whose rows are what the columns are in other tables; and dates as day numbers."""

from datetime import date, timedelta
from typing import Any

from deploy_core.intake.formats.grid import Grid
from deploy_core.intake.geography.passages import PASSAGES
from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse.cells import LAST_DAY, Style
from deploy_core.intake.parse.headings import MISSPELLING
from deploy_core.intake.parse.record import Record, Records, read_cell
from deploy_core.intake.parse.rows import records_of
from deploy_core.intake.parse.styles import marks_of, order_of
from deploy_core.intake.parse.units import WEIGHT
from deploy_core.intake.parse.vocabulary import TABLES
from deploy_core.intake.problems import Spot, nearest, quoted
from deploy_core.intake.words import folded
from deploy_core.scenario import Settings
from deploy_core.scenario.columns import columns_of

DECLARED = {column.name: column for column in columns_of(Settings)}
_DAYS = ("available_day", "ald", "required_day", "lad", "first_day", "last_day")
_ASK_DAY_ZERO = "setting:day_zero"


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
    if "day_zero" not in record.unreadable:
        _number_the_days(record, [row for rows in records.values() for row in rows], notes)
    return Settings(**values)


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


def _number_the_days(settings: Record, rows: list[Record], notes: Notes) -> None:
    cells: list[tuple[Record, str, Any]] = [
        (r, name, r.values[name]) for r in rows for name in _DAYS if name in r.values
    ]
    if "horizon" in settings.values:
        cells.append((settings, "horizon", settings.values["horizon"]))
    if not (dated := [cell for cell in cells if isinstance(cell[2], date)]):
        return
    if (zero := settings.values.get("day_zero")) is None:
        record, name, day = dated[0]
        where = record.cell(name, day).asking(_ASK_DAY_ZERO)
        if len(dated) < len(cells):
            message = "There are both calendar dates and day numbers, and nothing ties them together."
        elif not any(name in ("available_day", "ald") for _, name, _ in dated):
            message = "There are calendar dates, but none says when anything is ready."
        else:
            zero = settings.values["day_zero"] = min(
                day for _, name, day in dated if name in _DAYS[:2]
            ) - timedelta(1)
            text = (
                f"Day 0 is {zero}, the day before anything is ready. A blank ready date means the day after."
            )
            notes.assume(Topic.FILES, text, _ASK_DAY_ZERO)
        if zero is None:
            if not any(row.unreadable & set(_DAYS) for row in rows):
                notes.problems.append(where.error(message, "Give the setting day_zero: the date of day 0."))
            return
    for record, name, day in dated:
        record.values[name] = (day - zero).days
        if abs(record.values[name]) > LAST_DAY:
            notes.problems.append(
                record.cell(name, day).error(f"{day} is too far from day 0, {zero}.", "Check the year.")
            )
