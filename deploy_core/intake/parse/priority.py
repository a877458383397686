"""A column of priorities, in which 1 comes first, becomes the urgency."""

import re

from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse.cells import is_nothing
from deploy_core.intake.parse.record import Record
from deploy_core.intake.problems import Spot, quoted
from deploy_core.intake.words import folded

FIRST, HIGHEST, UNUSED = "1 first", "highest first", "ignore"
_RANK = re.compile(r"(?:p|pri|prio|priority)? ?([0-9]{1,6})(?: ?[a-z][a-z ]*| 0+)?|([a-e])")


def is_rank(text: str) -> bool:
    return _rank(text) is not None


def _rank(text: str) -> int | None:
    """Of 2, P2, "2 - medium" or B."""
    if text.startswith("-") or not (parts := _RANK.fullmatch(folded(text))):
        return None
    return int(parts[1]) if parts[1] else "abcde".index(parts[2]) + 1


def rank_urgencies(records: list[Record], notes: Notes) -> None:
    """The last rank, and a blank, get 1; each rank above gets 1 more. Joined lists share one scale."""
    ranked: list[tuple[Record, int]] = []
    orders: dict[tuple[str, str], tuple[Record, str]] = {}
    for record in records:
        if not (text := record.values.get("priority")) or is_nothing(text):
            continue
        if (source := (record.spot.file, record.spot.sheet)) not in orders:
            orders[source] = record, notes.choice(_question(record)) or FIRST
        if (order := orders[source][1]) == UNUSED:
            continue
        if (rank := _rank(text)) is None:
            message = f"{quoted(text)} is not a rank, as the column's other cells are."
            notes.problems.append(record.cell("priority", text).error(message, "Write a whole number."))
        else:
            ranked.append((record, rank if order == FIRST else -rank))
    urgencies = {rank: float(n) for n, rank in enumerate(sorted({r for _, r in ranked}, reverse=True), 1)}
    for record, rank in ranked:
        record.values.setdefault("urgency", urgencies[rank])
    if len(urgencies) < 2:
        return
    first, last = abs(min(urgencies)), abs(max(urgencies))
    for record, order in orders.values():
        if order != UNUSED:
            text = (
                f"Priority {first} comes first: a day late counts {len(urgencies)} times as much as at "
                f"priority {last} ({record.spot.table_name})."
            )
            where = _question(record)
            notes.assume(Topic.FILES, text, where.key, where.choices)


def _question(record: Record) -> Spot:
    return record.spot.at().asking(f"priority:{record.spot.table_name}", (FIRST, HIGHEST, UNUSED))
