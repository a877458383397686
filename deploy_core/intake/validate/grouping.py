"""One trouble in many rows is one problem, with one answer."""

import re
from collections.abc import Callable, Hashable, Iterable
from dataclasses import replace

from deploy_core.intake.notes import (
    LEAVE_BLANK,
    LEAVE_OUT,
    LEFT_BY_YOU,
    UNUSABLE,
    UNUSABLE_ROWS,
    Notes,
    Repairs,
    Tally,
    unreadable_key,
    value_key,
)
from deploy_core.intake.parse.vocabulary import TABLES
from deploy_core.intake.problems import InputProblem, Severity, Spot

MOST_ALIKE = 8  # problems of one kind in one column, before they are told as one
LISTS = ("requirements", "assets")  # the tables whose rows nothing else depends on

_PARTICULARS = re.compile(r'".*"|[-0-9][0-9,.]*')
# Questions about a whole file. They may show at a row, but leaving it out would settle nothing.
_ABOUT_FILES = ("dates:", "numbers:", "tons:", "unit:", "merged:", "setting:", "encoding:", "ids:")
_ABOUT_ROWS = ("cell:", "value:", "row:")


def grouped(problems: Iterable[InputProblem], tallies: Iterable[Tally]) -> list[InputProblem]:
    by_spot = {(tally.spot.file, tally.spot.sheet): tally for tally in tallies}

    def same_trouble(problem: InputProblem) -> Hashable:
        if problem.row is None:
            return problem
        subject = _value_key(problem, by_spot) if _is_cell(problem) else problem.key
        return _file(problem), problem.severity, problem.column, subject, problem.message

    def same_kind(problem: InputProblem) -> Hashable:
        if problem.row is None or (problem.key and not problem.key.startswith(_ABOUT_ROWS)):
            return problem
        kind = "" if _is_mendable(problem) else problem.message
        return _file(problem), problem.severity, problem.column, _PARTICULARS.sub("", kind)

    by_value = [_for_value(alike, by_spot) for alike in _groups(dict.fromkeys(problems), same_trouble)]
    return [problem for alike in _groups(by_value, same_kind) for problem in _for_column(alike)]


def _groups(
    problems: Iterable[InputProblem], key: Callable[[InputProblem], Hashable]
) -> list[list[InputProblem]]:
    groups: dict[Hashable, list[InputProblem]] = {}
    for problem in problems:
        groups.setdefault(key(problem), []).append(problem)
    return list(groups.values())


def _file(problem: InputProblem) -> tuple[str, str]:
    return problem.file, problem.sheet


def _is_cell(problem: InputProblem) -> bool:
    return problem.key.startswith("cell:")


def _is_mendable(problem: InputProblem) -> bool:
    """Whether it is an error that a new text for its cells would mend."""
    return problem.severity is Severity.ERROR and problem.key.startswith(("cell:", "value:"))


def _column(problem: InputProblem) -> str:
    """The name of the column that a cell or value key is about."""
    rest = problem.key.partition(f":{Spot(*_file(problem)).table_name}:")[2].split(":")
    return rest[_is_cell(problem)] if len(rest) > 1 else ""


def _value_key(problem: InputProblem, tallies: dict[tuple[str, str], Tally]) -> str:
    tally, column = tallies.get(_file(problem)), _column(problem)
    if tally is None:
        return problem.key
    return value_key(tally.spot, column, tally.read.get(problem.row or 0, {}).get(column, ""))


def _merged(alike: list[InputProblem]) -> InputProblem:
    first = min(alike, key=lambda problem: problem.row or 0)
    rows = {row for problem in alike for row in (problem.row or 0, *problem.other_rows)}
    return replace(first, other_rows=tuple(sorted(rows - {first.row})))


def _choices(problem: InputProblem, tallies: dict[tuple[str, str], Tally]) -> tuple[str, ...]:
    tally = tallies.get(_file(problem))
    if tally is None or problem.severity is not Severity.ERROR:
        return problem.choices
    column = next((c for c in TABLES[tally.table].columns if c.name == _column(problem)), None)
    may_be_blank = column and problem.value and (column.blank or column.default is not None)
    return (*problem.choices, *[LEAVE_BLANK] * bool(may_be_blank), *[LEAVE_OUT] * (tally.table in LISTS))


def _for_value(alike: list[InputProblem], tallies: dict[tuple[str, str], Tally]) -> InputProblem:
    if len(alike) == 1:
        return alike[0]
    problem = _merged(alike)
    if not _is_cell(problem) or not problem.other_rows:
        return problem
    key = _value_key(problem, tallies)
    if problem.severity is not Severity.ERROR and key.endswith(":"):
        key = ""
    return replace(problem, key=key, choices=_choices(problem, tallies))


def _for_column(alike: list[InputProblem]) -> list[InputProblem]:
    """The commonest values keep their own questions, and the rest share one."""
    if len(alike) <= MOST_ALIKE:
        return alike
    rows = sum(1 + len(problem.other_rows) for problem in alike)
    common = [
        problem for problem in alike if problem.other_rows and MOST_ALIKE * len(problem.other_rows) > rows
    ]
    problem = _merged(rest := [problem for problem in alike if all(problem is not each for each in common)])
    if not _is_mendable(problem):
        message = f"{problem.message} The same goes for {len(problem.other_rows):,} more rows."
        return [*common, replace(problem, message=message, key="", choices=())]
    message = f"{problem.message} {len(rest) - 1:,} other values in this column cannot be used either."
    remedy = f"{problem.remedy} One answer covers every such cell."
    choices = dict.fromkeys([*problem.choices, LEAVE_BLANK, LEAVE_OUT])
    key = unreadable_key(Spot(*_file(problem)), _column(problem))
    return [*common, replace(problem, message=message, remedy=remedy, key=key, choices=tuple(choices))]


def unusable_rows(problems: Iterable[InputProblem], tallies: Iterable[Tally]) -> dict[Spot, dict[int, str]]:
    """The rows of the cargo and fleet lists that have errors, each with its first."""
    lists = {(tally.spot.file, tally.spot.sheet): tally for tally in tallies if tally.table in LISTS}
    rows: dict[Spot, dict[int, str]] = {}
    unknown_places: dict[str, str] = {}
    for problem in problems:
        tally = lists.get(_file(problem))
        if problem.severity is not Severity.ERROR or not tally or problem.key.startswith(_ABOUT_FILES):
            continue
        for row in (row for row in (problem.row or 0, *problem.other_rows) if row in tally.read):
            where = f" ({problem.column})" * bool(problem.column)
            rows.setdefault(tally.spot, {}).setdefault(row, f"{UNUSABLE}{where}: {problem.message}")
        if problem.key.startswith(("place:", "seaport:", "airfield:")) and not problem.other_rows:
            unknown_places[problem.value] = f"{UNUSABLE}: {problem.message}"  # it is asked at one row only
    for tally in lists.values() if unknown_places else ():
        names = [column.name for column in TABLES[tally.table].columns if column.refers_to]
        for row, cells in tally.read.items():
            for text in (cells[name] for name in names if cells.get(name) in unknown_places):
                rows.setdefault(tally.spot, {}).setdefault(row, unknown_places[text])
    return rows


def repair(notes: Notes) -> bool:
    """Turns the answers about rows with errors into repairs. Returns whether there are any new ones."""
    repairs, tallies = notes.repairs, {(t.spot.file, t.spot.sheet): t for t in notes.tallies}
    errors, is_changed = [problem for problem in notes.problems if problem.severity is Severity.ERROR], False
    for problem in (problem for problem in errors if _is_cell(problem) and _file(problem) in tallies):
        spot, column = tallies[_file(problem)].spot, _column(problem)
        # An answer to a value that was itself an answer also comes this way.
        keys = (_value_key(problem, tallies), unreadable_key(spot, column))
        if key := next((key for key in keys if key in notes.answers), ""):
            is_changed |= _put(repairs, spot, problem.row or 0, column, notes.answers[key].strip())
            repairs.keys.add(key)
    if is_changed or notes.answers.get(UNUSABLE_ROWS, "").strip() != LEAVE_OUT:
        return is_changed
    for spot, rows in (unusable := unusable_rows(errors, notes.tallies)).items():
        repairs.left_out.setdefault(spot, {}).update(rows)
    return bool(unusable)


def _put(repairs: Repairs, spot: Spot, row: int, column: str, text: str) -> bool:
    if text == LEAVE_OUT:
        repairs.left_out.setdefault(spot, {})[row] = LEFT_BY_YOU
        return True
    cells = repairs.cells.setdefault(spot, {}).setdefault(row, {})
    is_new = column not in cells
    cells.setdefault(column, text)
    return is_new
