"""What can be wrong with input, and where."""

import difflib
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from enum import StrEnum
from functools import lru_cache

LONGEST_QUOTE = 60
MOST_LISTED = 50


class Severity(StrEnum):
    ERROR = "error"  # nothing is planned until it is mended
    WARNING = "warning"  # readable, but probably not what was meant
    NOTE = "note"


@dataclass(frozen=True, kw_only=True)
class InputProblem:
    severity: Severity
    file: str = ""
    sheet: str = ""
    row: int | None = None  # as a spreadsheet numbers it: the headings are row 1
    column: str = ""
    value: str = ""
    message: str
    remedy: str = ""
    key: str = ""  # of the answer that would mend it
    choices: tuple[str, ...] = ()  # likely answers
    other_rows: tuple[int, ...] = ()  # of the same file, with the same trouble

    @property
    def where(self) -> str:
        rows = self.row and f"{self.row}"
        if others := self.other_rows:
            rest = ", ".join(map(str, others)) if len(others) <= 3 else f"{len(others):,} more"
            rows = f"{self.row} (and {rest})"
        labelled = ("", self.file), ("sheet ", self.sheet), ("row ", rows), ("column ", self.column)
        return ", ".join(f"{label}{part}" for label, part in labelled if part)

    def __str__(self) -> str:
        parts = self.severity.capitalize(), self.where, f"{self.message} {self.remedy}".strip()
        return ": ".join(part for part in parts if part)


@dataclass(frozen=True)
class Spot:
    """A file, sheet, row or cell, about which problems can be stated."""

    file: str = ""
    sheet: str = ""
    row: int | None = None
    column: str = ""
    value: str = ""
    key: str = ""
    choices: tuple[str, ...] = ()

    def __str__(self) -> str:
        return self.note("").where

    @property
    def table_name(self) -> str:
        """Names the file or sheet in answers' keys, wherever the file is kept."""
        name = self.file.replace("\\", "/").rpartition("/")[2]
        return f"{name}/{self.sheet}" if self.sheet else name

    def asking(self, key: str, choices: Iterable[str] = ()) -> "Spot":
        return replace(self, key=key, choices=tuple(choices))

    def at(self, row: int | None = None, column: str = "", value: str = "") -> "Spot":
        return Spot(self.file, self.sheet, row, column, value)

    def error(self, message: str, remedy: str) -> InputProblem:
        return InputProblem(severity=Severity.ERROR, message=message, remedy=remedy, **vars(self))

    def warning(self, message: str, remedy: str) -> InputProblem:
        return InputProblem(severity=Severity.WARNING, message=message, remedy=remedy, **vars(self))

    def note(self, message: str) -> InputProblem:
        return InputProblem(severity=Severity.NOTE, message=message, **vars(self))


class InputError(ValueError):
    """Input that cannot be used. `problems` has all that was found, errors first."""

    def __init__(self, problems: Iterable[InputProblem]) -> None:
        self.problems = tuple(problems)
        super().__init__(self.problems)

    def __str__(self) -> str:
        return listing(self.problems)


def listing(problems: tuple[InputProblem, ...], line: Callable[[InputProblem], str] = str) -> str:
    lines = [line(problem) for problem in problems[:MOST_LISTED]]
    if len(problems) > MOST_LISTED:
        lines.append(f"... and {len(problems) - MOST_LISTED:,} more.")
    return "\n".join(lines)


def in_order(problems: Iterable[InputProblem]) -> tuple[InputProblem, ...]:
    """Errors, then warnings, then notes; each by file and row."""
    rank = list(Severity).index
    return tuple(sorted(problems, key=lambda p: (rank(p.severity), p.file, p.sheet, p.row or 0)))


def has_errors(problems: Iterable[InputProblem]) -> bool:
    return any(problem.severity is Severity.ERROR for problem in problems)


def quoted(text: str) -> str:
    """A user's text for a message: short, with invisible characters made visible."""
    if not (shown := text[:LONGEST_QUOTE]).isprintable():
        shown = "".join(c if c.isprintable() else repr(c)[1:-1] for c in shown)
    return f'"{shown}..."' if len(text) > LONGEST_QUOTE else f'"{shown}"'


@lru_cache(maxsize=1024)  # one misspelt place may stand in thousands of rows
def nearest(text: str, known: frozenset[str], likeness: float = 0.6) -> str | None:
    by_folded = {name.casefold(): name for name in sorted(known)}
    close = difflib.get_close_matches(text.casefold(), by_folded, n=1, cutoff=likeness)
    return by_folded[close[0]] if close else None
