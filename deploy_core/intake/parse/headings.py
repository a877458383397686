"""A row of headings is matched to a table's columns, with their units."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache

from deploy_core.intake.notes import Notes, Topic, column_key
from deploy_core.intake.parse.units import FACTORS, MTON, PLAIN_TONS, WEIGHT, unit_named
from deploy_core.intake.parse.vocabulary import Table
from deploy_core.intake.problems import Problem, Spot, nearest, quoted
from deploy_core.intake.words import folded
from deploy_core.scenario.columns import Column

MISSPELLING = 0.8  # this like a known name, an unknown one is an error: ignoring it would change the plan
IGNORE = "ignore"
_FOR_SHOW = ("group", "name")  # no plan depends on these
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_BY_UNIT = ("quantity", "capacity", "area", "speed", "miles")  # headings such as "Tonnes" mean these


@dataclass(frozen=True)
class Heading:
    column: Column
    position: int
    text: str
    unit: str = ""  # as written


def split_unit(text: str, column: Column) -> tuple[str, str]:
    """A heading's folded name, and its unit as written."""
    name = folded(_BRACKETS.sub(" ", text)) or ("no" if text == "#" else "")
    if column.unit not in FACTORS:
        return name, ""
    if bracketed := _BRACKETS.search(text):
        return name, bracketed[1].strip()
    words = name.split()
    for cut in range(len(words)):
        for rest, unit in (words[:cut], words[cut:]), (words[cut:], words[:cut]):
            if unit_named(" ".join(unit), column.unit) and name != column.name:
                return " ".join(rest), " ".join(unit)
    return name, ""


@lru_cache(maxsize=4096)
def _meanings(text: str, table: Table) -> list[tuple[int, Column, str]]:
    """The columns that a heading may be, each with a rank (the lower the surer) and a unit."""
    meanings = []
    for column in table.columns:
        name, unit = split_unit(text, column)
        words = [word.replace(" ", "") for word in table.words(column)]
        if (squeezed := name.replace(" ", "")) in words or (unit and not name and column.name in _BY_UNIT):
            rank = words.index(squeezed) if name else 1
            # Beside "Weight" or "Tonnes", "Quantity" counts boxes.
            if column.name == "quantity" and (unit_named(unit, column.unit) or "weight" in name):
                rank -= 100
            meanings.append((rank, column, unit))
    return meanings


def match(texts: Sequence[str], table: Table, chosen: dict[int, str] | None = None) -> dict[str, Heading]:
    """By column name. `chosen` has the user's own mapping of positions to column names."""
    chosen = chosen or {}
    candidates = [
        (rank, at, column, unit)
        for at, text in enumerate(texts)
        if text and at not in chosen
        for rank, column, unit in _meanings(text[:100], table)
    ]
    for at, name in chosen.items():
        candidates += [(-1000, at, c, split_unit(texts[at], c)[1]) for c in table.columns if c.name == name]
    found: dict[str, Heading] = {}
    for _, at, column, unit in sorted(candidates, key=lambda candidate: candidate[:2]):
        if column.name not in found and all(heading.position != at for heading in found.values()):
            found[column.name] = Heading(column, at, texts[at], unit)
    stand_ins = {"origin": "poe", "destination": "pod"} | (
        {"id": "name"} if table.name in ("ports", "sites") else {}
    )
    for column in table.columns:
        if column.name not in found and (other := found.get(stand_ins.get(column.name, ""))):
            found[column.name] = Heading(column, other.position, other.text)
    return found


def column_question(spot: Spot, text: str, table: Table, first: str | None = None) -> Spot:
    names = dict.fromkeys([*filter(None, [first]), IGNORE, *(column.name for column in table.columns)])
    return spot.at(spot.row, text).asking(column_key(spot, text), names)


def unmatched(
    spot: Spot, texts: Sequence[str], table: Table, found: dict[str, Heading], ignored: set[int]
) -> Iterator[Problem]:
    used = {heading.position for heading in found.values()} | ignored
    unused = {word: c.name for c in table.columns if c.name not in found for word in table.words(c)}
    for at, text in enumerate(texts):
        if at in used or not text:
            continue
        if folded(text) in (folded(heading.text) for heading in found.values()):
            yield spot.at(spot.row, text).error(
                "Two columns have this heading.", "Remove or rename one of them."
            )
        elif rivals := [found[column.name] for _, column, _ in _meanings(text[:100], table)]:
            message = f"It was not used, since {quoted(rivals[0].text)} gives the {rivals[0].column.name}."
            yield column_question(spot, text, table).warning(message, "If that is wrong, map it.")
        else:
            name = folded(_BRACKETS.sub(" ", text))
            meant = unused.get(nearest(name, frozenset(unused), 0.65) or "")
            where, message = (
                column_question(spot, text, table, meant),
                f"The column {quoted(text)} is not known",
            )
            weighty = frozenset(word for word in unused if len(word) > 3 and unused[word] not in _FOR_SHOW)
            if nearest(name, weighty, MISSPELLING):
                yield where.error(f"{message}.", f"Did you mean {meant}? Map it, rename it, or ignore it.")
            else:
                remedy = f"Did you mean {meant}?" if meant else "If it matters, map it to a known column."
                yield where.warning(f"{message}, so it was not used.", remedy)


def unit_of(heading: Heading, spot: Spot, notes: Notes) -> str:
    """The unit of a measured column. Where it must be asked, the column's own stands in meanwhile."""
    own, title = heading.column.unit, f"{spot.table_name}, column {heading.text}"
    where = spot.at(spot.row, heading.text).asking(f"unit:{spot.table_name}:{heading.text}", FACTORS[own])
    if chosen := notes.choice(where):
        return chosen
    unit = unit_named(heading.unit, own)
    if unit == MTON:
        message = (
            f"{quoted(heading.unit.upper())} may be metric tonnes, a weight, or measurement tons, a volume."
        )
        notes.problems.append(
            where.error(message, "If it is a weight, say which. If not, give weights instead.")
        )
    elif heading.unit and not unit:
        message = f"The unit {quoted(heading.unit)} is not known for {heading.column.name}."
        notes.problems.append(where.error(message, f"Say which it is: {', '.join(where.choices)}."))
    elif unit and unit != PLAIN_TONS:
        if folded(heading.unit) in ("mt", "mts", "t"):
            text = (
                f"{heading.unit.upper() if len(heading.unit) > 1 else 't'} read as metric tonnes ({title})."
            )
            notes.assume(Topic.FILES, text, where.key, where.choices)
        return unit
    elif own == WEIGHT and (
        folded(heading.text) != folded(heading.column.name) or notes.weight_unit not in ("", own)
    ):
        notes.assume(Topic.FILES, f"Weights read as short tons ({title}).", where.key, where.choices)
    return own
