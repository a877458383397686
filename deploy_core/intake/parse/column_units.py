"""The unit of each measured column: stated, implied, assumed or asked."""

import re
from dataclasses import dataclass

from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse import days
from deploy_core.intake.parse.column_cells import ColumnCells
from deploy_core.intake.parse.headings import Heading
from deploy_core.intake.parse.numerals import CURRENCY, split_number
from deploy_core.intake.parse.units import (
    DAYS,
    FACTORS,
    FEET,
    HOURS,
    MONTHS,
    MTON,
    PIECES,
    PLAIN_TONS,
    VOLUME,
    WEEKS,
    WEIGHT,
    any_unit,
    measure_of,
    unit_named,
    weight_of_one,
)
from deploy_core.intake.problems import Spot, quoted
from deploy_core.intake.words import folded
from deploy_core.scenario.columns import Kind

# A column with no unit, whose figures all lie below this, may as well be in metres.
_MAY_BE_METRES = {"draught": 24, "depth": 24, "runway": 5_000}
_DEADWEIGHT = re.compile(r"\b(dwt|dwcc|deadweight)\b")
_DESCRIPTION = re.compile(r"\b(items?|description|article|product)\b")
_COUNTS = ("qty", "amount", "menge", "required qty", "qty required", "requested qty")


def unit_question(spot: Spot, heading: Heading) -> Spot:
    choices = days.DAY_UNITS if heading.column.kind is Kind.DAY else FACTORS[measure_of(heading.column)]
    return spot.at(spot.row, heading.text).asking(f"unit:{spot.table_name}:{heading.text}", choices)


@dataclass(frozen=True)
class ColumnUnits:
    top: Spot  # the row of headings
    texts: list[str]
    body: list[list[str]]
    notes: Notes

    def of(self, heading: Heading) -> tuple[str, float]:
        """The unit, and how many of it a cell's 1 is. Where it is asked, the column's own stands in."""
        where, own = unit_question(self.top, heading), measure_of(heading.column)
        if own == WEIGHT and (each := weight_of_one(self.notes.answer(where.key) or "")):
            return each[1], each[0]
        if chosen := self.notes.choice(where):
            return chosen, 1.0
        cells = ColumnCells(heading.text, heading.position, self.body)
        if heading.column.kind is Kind.DAY:
            return self._of_days(heading, where, cells), 1.0
        return self._stated(heading, where, own) or self._unstated(heading, where, own, cells), 1.0

    def _assume(self, text: str, where: Spot) -> None:
        title = f"{where.table_name}, column {where.column}"
        self.notes.assume(Topic.FILES, f"{text} ({title}).", where.key, where.choices)

    def _of_days(self, heading: Heading, where: Spot, cells: ColumnCells) -> str:
        unit = any_unit(heading.unit) if cells.numbers else None
        if unit == HOURS:
            self._assume("Hours are counted from the start of day 1", where)
            return HOURS
        if unit == WEEKS:
            message = "The column is in weeks, which may be numbered (week 1 is days 1 to 7) or elapsed."
            choices = (days.WEEK_NUMBERS, days.WEEKS_ELAPSED, DAYS)
            self.notes.problems.append(where.asking(where.key, choices).error(message, "Say which."))
        elif unit in (MONTHS, "minutes"):
            message = f"The column is in {quoted(heading.unit)}, which is not read as days."
            self.notes.problems.append(where.error(message, "Give days or dates in the file."))
        return DAYS

    def _stated(self, heading: Heading, where: Spot, own: str) -> str | None:
        unit, written = unit_named(heading.unit, own), quoted(heading.unit)
        if unit == MTON:
            message = f"{written.upper()} may be metric tonnes, a weight, or measurement tons, a volume."
            remedy = "If it is a weight, say which. If not, give weights instead."
        elif own == WEIGHT and any_unit(heading.unit) in (PIECES, VOLUME):
            message = f"{written} is not a weight."
            remedy = "Give what one of them weighs, as in 25 kg, or add a column of weights."
        elif heading.unit and not unit and (own not in (DAYS, HOURS) or any_unit(heading.unit)):
            message = f"The unit {written} is not known for {heading.column.name}."
            remedy = f"Say which it is: {', '.join(where.choices)}."
        else:
            if folded(heading.unit) in ("mt", "mts", "t"):
                short = heading.unit.upper() if len(heading.unit) > 1 else "t"
                self._assume(f"{short} read as metric tonnes", where)
            return None if unit == PLAIN_TONS else unit
        self.notes.problems.append(where.error(message, remedy))
        return own

    def _unstated(self, heading: Heading, where: Spot, own: str, cells: ColumnCells) -> str:
        name, cargo_unit = heading.column.name, self.notes.weight_unit
        is_bare = heading.name in ("quantity", "total") and not heading.unit
        if own == WEIGHT and _DEADWEIGHT.search(heading.name):
            self._assume("Deadweight read as metric tonnes", where)
            return "tonnes"
        if own == WEIGHT and heading.name in _COUNTS and not heading.unit and self._counts_things(cells):
            message = "These whole numbers have no unit, and may count the things described."
            remedy = "Say which weight they are, or what one thing weighs, as in 25 kg."
            self.notes.problems.append(where.error(message, remedy))
        elif own == WEIGHT and not heading.is_exact and (doubt := self._doubt_of_tons(heading, cells)):
            self.notes.problems.append(
                where.error(doubt, "Say which unit they are in, or map another column.")
            )
        elif name == "quantity" and is_bare and not heading.is_exact and self._counts_things(cells):
            message = "It has no unit, so it was read as short tons. It may count the things described."
            self.notes.problems.append(where.warning(message, "If so, say what one weighs, as in 25 kg."))
        elif own == WEIGHT and (folded(heading.text) != folded(name) or cargo_unit not in ("", own)):
            if cells.numbers and cargo_unit not in ("", own) and not heading.is_exact:
                message = (
                    f"It has no unit, so it was read as short tons, though the cargo is in {cargo_unit}."
                )
                self.notes.problems.append(where.warning(message, "If that is wrong, say which it is."))
            elif cells.numbers:
                self._assume("Weights read as short tons", where)
        elif heading.is_exact or not cells.numbers:
            return own
        elif own == FEET and max(cells.numbers) < _MAY_BE_METRES[name]:
            self.notes.problems.append(where.error("It may be in feet or in metres.", "Say which."))
        elif name == "range" and any(re.search(r"\b(km ?h|kph|mph)\b", folded(t)) for t in self.texts):
            message = "It has no unit, and the speeds are not in knots."
            self.notes.problems.append(where.error(message, "Say which unit it is in."))
        elif own == FEET or name == "range":
            self._assume(f"Read as {own}", where)
        return own

    def _doubt_of_tons(self, heading: Heading, cells: ColumnCells) -> str:
        is_vague = heading.name in ("amount", "total") and not heading.unit
        if is_vague and ("currency" in map(folded, self.texts) or any(map(CURRENCY.search, cells.texts))):
            return "These figures have no unit, and may be money."
        units = {
            unit_named(split_number(text)[1], WEIGHT) or "" for text in cells.texts if text[-1].isalpha()
        }
        if cells.numbers and (others := units & FACTORS[WEIGHT].keys() - {WEIGHT}):
            return f"Some cells are in {min(others)}, and others have no unit."
        return ""

    def _counts_things(self, cells: ColumnCells) -> bool:
        return cells.are_whole and any(_DESCRIPTION.search(folded(text)) for text in self.texts)
