"""The flow model's columns and rows as they are gathered, before Pyomo sees them."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from enum import StrEnum
from typing import NamedTuple

import numpy as np

from deploy_core.solve.model.arrays import Records


class Family(StrEnum):
    """A balance row says that what leaves a node, less what enters, is its supply. The rest are limits."""

    CARGO_BALANCE = "cargo_balance"
    LIFT_BALANCE = "lift_balance"
    FLEET = "fleet"
    HOLD = "hold"
    DECK = "deck"
    HANDLING = "handling"
    PRESENCE = "presence"
    PORT_CAPACITY = "port_capacity"
    BERTHS = "berths"
    SITE_CAPACITY = "site_capacity"
    MISSED = "missed"


Row = tuple[Hashable, ...]  # its family, then its index
Term = tuple[Row, float]
MISSED_ROW: Row = (Family.MISSED,)


class Variable(NamedTuple):
    most: float  # in any plan; finite, so that any prices at all give a bound
    whole: bool = False
    arrives: int = -1  # tons in this column reach their destination on this day or later
    overdue: bool = False  # tons in this column are late
    lateness: float = 0.0
    assets: float = 0.0
    cost: float = 0.0


COLUMN = np.dtype(list(zip(Variable._fields, ["f8", "?", "i8", "?", "f8", "f8", "f8"], strict=True)))


class Matrix:
    def __init__(self) -> None:
        self.columns: list[Variable] = []
        self.rows: dict[Row, list[tuple[int, float]]] = defaultdict(list)
        self.sides: dict[Row, float] = defaultdict(float)  # right-hand sides

    def add(self, column: Variable, terms: Iterable[Term]) -> int:
        number = len(self.columns)
        self.columns.append(column)
        for row, coefficient in terms:
            self.rows[row].append((number, coefficient))
        return number

    def carry_over(self, node: Row, days: range, column: Variable) -> None:
        """Let what is at a node on each day, but for the last, stay until the next."""
        for day in days[:-1]:
            self.add(column, [((*node, day), 1.0), ((*node, day + 1), -1.0)])

    def records(self) -> Records:
        return np.array([tuple(column) for column in self.columns], COLUMN)
