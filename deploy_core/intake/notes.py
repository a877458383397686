"""What reading has to tell, and what the user has told it."""

from collections.abc import Iterable, Mapping
from copy import copy
from dataclasses import dataclass, field, fields
from enum import StrEnum

from deploy_core.intake.problems import InputProblem, Spot, nearest, quoted

# Every choice, mapping, override and edit is one text under one key, such as {"place:Tripoli": "LYTIP"}.
# Problems and assumptions carry the keys that bear on them.
Answers = Mapping[str, str]

LEAVE_OUT, LEAVE_BLANK = "leave out", "leave blank"
UNUSABLE_ROWS = "rows:unusable"  # the key under which LEAVE_OUT covers every row that has an error
LEFT_BY_YOU, UNUSABLE = "left out by you", "unusable"  # the reasons for leaving out rows that hold data


def row_key(spot: Spot) -> str:
    return f"row:{spot.table_name}:{spot.row}"


def cell_key(spot: Spot, column: str) -> str:
    return f"cell:{spot.table_name}:{spot.row}:{column}"


def value_key(spot: Spot, column: str, text: str) -> str:
    return f"value:{spot.table_name}:{column}:{text}"


def unreadable_key(spot: Spot, column: str) -> str:
    return f"unreadable:{spot.table_name}:{column}"


def column_key(spot: Spot, heading: str) -> str:
    return f"column:{spot.table_name}:{heading}"


def is_about(key: str, file: str) -> bool:
    """Whether an answer is about a file's rows, which a new version of the file may number differently."""
    return key.startswith(tuple(f"{kind}:{file}{end}" for kind in ("row", "cell") for end in ":/"))


class Topic(StrEnum):
    PLACES = "Places"
    PORTS = "Port limits"
    FLEET = "Fleet"
    FIGURES = "Planning figures"
    FILES = "Units and dates"
    LANES = "Lanes"
    GROUND = "Ground links"


@dataclass(frozen=True)
class Figure:
    """A figure that the catalogue gave an asset."""

    asset: str
    column: str
    amount: str  # with its unit
    source: str
    kind: str  # the catalogue's name for the type


@dataclass(frozen=True)
class Assumption:
    topic: Topic
    text: str
    key: str = ""  # of the answer that overrides it; without one, a column in the file does
    choices: tuple[str, ...] = ()
    figure: Figure | None = None


@dataclass(frozen=True)
class FoundPlace:
    """What a text was looked up as."""

    text: str
    key: str  # of the answer that changes it
    kind: str  # city, sea or air
    title: str
    label: str  # the answer that confirms it
    point: tuple[float, float]
    doubt: str = ""  # why it deserves a look
    others: tuple[str, ...] = ()  # answers for the other places that it may be


@dataclass(frozen=True)
class Tally:
    """What became of each row of a file or sheet."""

    spot: Spot
    table: str
    left_out: dict[int, str]  # the reason, by row
    read: dict[int, dict[str, str]] = field(default_factory=dict)  # the cells, by row and column
    mapping: dict[str, str] = field(default_factory=dict)  # the column, if any, that each heading is

    @property
    def reasons(self) -> dict[str, list[int]]:
        rows: dict[str, list[int]] = {}
        for row, reason in self.left_out.items():
            rows.setdefault(reason, []).append(row)
        return rows

    @property
    def dropped(self) -> list[int]:
        """The rows of data that were left out, which a planner would expect to count."""
        return [row for row, reason in self.left_out.items() if reason.startswith((LEFT_BY_YOU, UNUSABLE))]

    def __str__(self) -> str:
        read, left_out = len(self.read), len(self.left_out)
        return (
            f"{self.spot.table_name}: of {read + left_out:,} rows, {read:,} read and {left_out:,} left out."
        )


@dataclass
class Repairs:
    """What answers about many rows come to, row by row. The keys are a file or sheet, and then a row."""

    cells: dict[Spot, dict[int, dict[str, str]]] = field(default_factory=dict)  # new texts, by column
    left_out: dict[Spot, dict[int, str]] = field(default_factory=dict)  # reasons
    keys: set[str] = field(default_factory=set)  # of those answers


@dataclass
class Notes:
    answers: Answers = field(default_factory=dict)
    repairs: Repairs = field(default_factory=Repairs)
    problems: list[InputProblem] = field(default_factory=list)
    assumptions: dict[Assumption, None] = field(default_factory=dict)  # an ordered set
    tallies: list[Tally] = field(default_factory=list)
    offers: list[Assumption] = field(default_factory=list)  # what could be assumed, but was not
    places: list[FoundPlace] = field(default_factory=list)
    weight_unit: str = ""  # of the first weight column read, which is the cargo list's
    has_c_days: bool = False
    _asked: set[str] = field(default_factory=set)
    _open: set[str] = field(default_factory=set)

    def copy(self) -> "Notes":
        """To read the same grids again. The repairs are shared, since they are what each pass learns."""
        notes = Notes(**{each.name: copy(getattr(self, each.name)) for each in fields(self)})
        notes.repairs = self.repairs
        return notes

    def answer(self, key: str) -> str | None:
        if key not in self.answers:
            return None
        self._asked.add(key)
        return self.answers[key].strip()

    def choice(self, spot: Spot) -> str | None:
        """The answer to a spot's question, which must be one of its choices."""
        answer = self.answer(spot.key)
        if answer is None or answer in spot.choices:
            return answer
        message = f"{quoted(answer)} is not an answer to {spot.key}."
        self.problems.append(spot.error(message, f"Give one of: {', '.join(spot.choices)}."))
        return None

    def ask_once(self, problem: InputProblem) -> None:
        """For a question that one answer settles wherever it arises."""
        if problem.key not in self._open:
            self._open.add(problem.key)
            self.problems.append(problem)

    def assume(self, topic: Topic, text: str, key: str = "", choices: Iterable[str] = ()) -> None:
        self.assumptions[Assumption(topic, text, key, tuple(choices))] = None

    def idle_answers(self) -> list[InputProblem]:
        keys = frozenset(assumption.key for assumption in self.assumptions)
        return [
            Spot().warning(
                f"The answer to {quoted(key)} applies to nothing.",
                f"Did you mean {meant}?" if (meant := nearest(key, keys, 0.8)) else "Remove it.",
            )
            for key in self.answers
            if key not in self._asked and key not in self.repairs.keys and key != UNUSABLE_ROWS
        ]
