"""Lists that are joined tend to have the same headings and the same faults. One answer serves them all."""

from collections.abc import Iterable
from dataclasses import replace

from deploy_core.intake.formats.grid import Grid
from deploy_core.intake.notes import Notes, Tally
from deploy_core.intake.problems import InputProblem, Spot, quoted

# The order of dates and the decimal mark are not among these, since each sender has their own.
_SHARED_KINDS = ("column", "heading", "unit", "merged", "value", "unreadable", "ids")


def _every(table: str) -> str:
    """Stands for a file's name in a key."""
    return f"all {table}"


def spread_answers(grids: dict[str, list[Grid]], notes: Notes) -> None:
    """Gives each list the answers that are for all of its kind, unless it has its own."""
    spread: dict[str, str] = {}
    for key, text in notes.answers.items():
        kind, _, subject = key.partition(":")
        scope, colon, rest = subject.partition(":")
        for table in (table for table in grids if kind in _SHARED_KINDS and scope == _every(table)):
            spread |= {f"{kind}:{grid.spot.table_name}{colon}{rest}": text for grid in grids[table]}
            notes.repairs.keys.add(key)
    notes.repairs.keys |= spread.keys() - notes.answers.keys()  # some lists have no use for them
    notes.answers = spread | dict(notes.answers)


def across_lists(problems: Iterable[InputProblem], tallies: Iterable[Tally]) -> list[InputProblem]:
    tables = {tally.spot: tally.table for tally in tallies}
    groups: dict[object, list[InputProblem]] = {}
    for problem in problems:
        spot = Spot(problem.file, problem.sheet)
        kind, named, rest = problem.key.partition(f":{spot.table_name}")
        if kind == "cell" and problem.value and problem.message.startswith(quoted(problem.value)):
            kind, rest = "value", f":{rest.rpartition(':')[2]}:{problem.value}"
        if named and kind in _SHARED_KINDS and spot in tables:
            key = f"{kind}:{_every(tables[spot])}{rest}"
            groups.setdefault((key, problem.severity, problem.message), []).append(problem)
        else:
            groups[problem] = [problem]
    shared = []
    for subject, alike in groups.items():
        if isinstance(subject, tuple) and (others := len({(each.file, each.sheet) for each in alike}) - 1):
            message = f"{alike[0].message} The same goes for {others} other list{'s' * (others > 1)}."
            choices = dict.fromkeys(choice for each in alike for choice in each.choices)
            shared.append(replace(alike[0], message=message, key=subject[0], choices=tuple(choices)))
        else:
            shared += alike
    return shared
