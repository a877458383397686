"""The flow model's variables and rows, as they are gathered."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from enum import IntEnum, auto
from typing import NamedTuple

import numpy as np

from deploy_core.solve.model.arrays import Records


class FlowRow(IntEnum):
    """A balance row says that what leaves a node, less what enters, is its supply. The rest are limits."""

    CARGO_BALANCE = auto()
    UNIT_BALANCE = auto()
    FLEET = auto()
    HOURS = auto()  # that a timed class spends under way in a day
    OVERNIGHT = auto()  # the hours that trips still under way at midnight have had
    SPACE = auto()  # weight, deck, seats or places for heavy items
    LINKING = auto()  # one commodity aboard, against the most of it that one unit can hold
    HANDLING = auto()
    PRESENCE = auto()
    PORT_CAPACITY = auto()
    BERTHS = auto()
    SITE_CAPACITY = auto()
    ROAD_CAPACITY = auto()
    MISSED = auto()


RowKey = tuple[Hashable, ...]  # its FlowRow, then its index
Term = tuple[RowKey, float]
MISSED_ROW: RowKey = (FlowRow.MISSED,)


class Variable(NamedTuple):
    most: float  # in any plan; finite, so that any prices at all give a bound
    in_tons: bool = True  # if not, it counts units or hours
    whole: bool = False
    arrives: int = -1  # its tons reach their destination on this day or later
    overdue: bool = False  # its tons are late
    lateness: float = 0.0
    assets: float = 0.0
    cost: float = 0.0


VARIABLE = np.dtype(list(zip(Variable._fields, ["f8", "?", "?", "i8", "?", "f8", "f8", "f8"], strict=True)))


class Matrix:
    """Entries are held variable by variable, as HiGHS takes them."""

    def __init__(self) -> None:
        self.variables: list[Variable] = []
        self.rows: dict[RowKey, int] = {}
        self.sides: dict[RowKey, float] = defaultdict(float)  # right-hand sides
        self.starts = [0]
        self.entry_rows: list[int] = []
        self.entries: list[float] = []

    def add(self, variable: Variable, terms: Iterable[Term]) -> int:
        """No row may come twice among the terms."""
        rows = self.rows
        for row, coefficient in terms:
            self.entry_rows.append(rows.setdefault(row, len(rows)))
            self.entries.append(coefficient)
        self.starts.append(len(self.entries))
        self.variables.append(variable)
        return len(self.variables) - 1

    def limit(self, row: RowKey, most: float, amount: float = 1.0) -> Term:
        """A term in a row that has this limit."""
        self.sides[row] = most
        return row, amount

    def carry_over(self, node: RowKey, days: range, variable: Variable) -> None:
        """Let what is at a node on each day, but for the last, stay until the next."""
        for day in days[:-1]:
            self.add(variable, [((*node, day), 1.0), ((*node, day + 1), -1.0)])

    def records(self) -> Records:
        return np.array([tuple(variable) for variable in self.variables], VARIABLE)
