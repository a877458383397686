"""What a column's cells look like, whatever its heading says."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import islice, pairwise

from deploy_core.intake.parse import days, numerals
from deploy_core.intake.parse.cells import BadCell, Style, is_nothing, value_of
from deploy_core.scenario.columns import Column

CELLS_JUDGED = 300
LARGEST_LIKELY_FLEET = 200  # units in one row; more is probably a hull or tail number


@dataclass(frozen=True)
class ColumnCells:
    heading: str
    position: int
    body: list[list[str]]

    @cached_property
    def texts(self) -> list[str]:
        """The first that are filled in, without repeated headings, HXL tags and words for nothing."""
        cells = (row[self.position] for row in self.body if len(row) > self.position)
        filled = (c for c in cells if c and c != self.heading and not is_nothing(c) and not _is_label(c))
        return list(islice(filled, CELLS_JUDGED))

    @cached_property
    def numbers(self) -> list[float]:
        return list(self._numbers())

    def _numbers(self) -> Iterator[float]:
        for text in self.texts:
            if marks := numerals.marks_that_fit(text):
                yield numerals.number_of(text, marks[0])

    def _most(self, amount: int) -> bool:
        return bool(amount) and 2 * amount >= len(self.texts)

    @property
    def are_numbers(self) -> bool:
        return self._most(len(self.numbers))

    @property
    def are_whole(self) -> bool:
        return self.are_numbers and all(number.is_integer() for number in self.numbers)

    @property
    def are_dates(self) -> bool:
        return self._most(sum(map(_is_date, self.texts)))

    @property
    def are_days(self) -> bool:
        """Dates or C-days, which a plain number need not be."""
        signed = sum(days.c_day(text) is not None or bool(days.span_in(text)) for text in self.texts)
        return self.are_dates or self._most(signed)

    @property
    def are_row_numbers(self) -> bool:
        """1, 2, 3 or 10, 20, 30."""
        steps = [after - before for before, after in pairwise(self.numbers)]
        if not self.are_whole or not steps:
            return False
        step = 10 if self.numbers[0] == 10 else 1
        return max(steps.count(1), steps.count(step)) >= 0.75 * len(steps)  # a row may have been deleted

    @property
    def are_codes(self) -> bool:
        """Digits that name things: with leading zeros, or long and all of one length."""
        digits = [text for text in self.texts if text.isdigit()]
        padded = any(len(text) > 1 and text[0] == "0" for text in digits)
        return padded or (len(lengths := set(map(len, digits))) == 1 and min(lengths) > 4)

    @property
    def may_be_counts(self) -> bool:
        return self.are_whole and 1 < max(self.numbers) <= LARGEST_LIKELY_FLEET and not self.are_row_numbers

    def suit(self, column: Column) -> bool:
        """Whether any cell can be read as that column. With no cells, nothing speaks against it."""
        return not self.texts or any(_reads(text, column) for text in dict.fromkeys(self.texts))


def _is_date(text: str) -> bool:
    """With or without its year, or as a spreadsheet's serial number."""
    if text.isdecimal():
        return len(text) == 5 and days.SERIALS[0] <= int(text) <= days.SERIALS[1]
    is_named = any(map(str.isalpha, text)) or "/" in text
    return bool(days.readings(text) or (is_named and days.readings(f"{text} 2028")))


def _is_label(text: str) -> bool:
    return bool(re.match("(?i)#[a-z]|(sub|grand)?[ -]?totals?$", text))


def _reads(text: str, column: Column) -> bool:
    try:
        value_of(text, column, Style(numerals.POINT))
    except BadCell as bad:
        return bool(bad.question or numerals.marks_that_fit(text))
    return True
