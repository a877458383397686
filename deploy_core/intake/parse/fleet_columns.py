"""The columns of a fleet list that headings alone do not settle: counts, capacity and days."""

import re

from deploy_core.intake.notes import Topic
from deploy_core.intake.parse.column_cells import LARGEST_LIKELY_FLEET
from deploy_core.intake.parse.headings import (
    IGNORE,
    bare_name,
)
from deploy_core.intake.parse.mapping import ColumnMapping
from deploy_core.intake.problems import quoted
from deploy_core.intake.words import folded

_NO_PAYLOAD = re.compile(
    r"\b(mtow|take ?off|displacement|gross|empty|fuel|crane|cranes|per|rate|ramp|axle)\b"
)
_SUGGESTS_COUNT = re.compile(
    r"\b(no|nr|num|number|total|hulls|serviceable|operational|assigned|strength|amount|count|qty)\b"
)


def settle_fleet_columns(mapping: ColumnMapping) -> None:
    _settle_count(mapping)
    _settle_fleet_figures(mapping)


def _settle_count(mapping: ColumnMapping) -> None:
    if (heading := mapping.guessed("count")) and heading.name == "number":
        cells, is_first = mapping.cells[heading.position], not any(mapping.texts[: heading.position])
        is_named = "id" in mapping.found
        if cells.are_row_numbers and (is_first or len(cells.numbers) > 3):
            text = (
                f"{quoted(heading.text)} numbers the rows, and each is one unit ({mapping.top.table_name})."
            )
            mapping.notes.assume(Topic.FLEET, text, mapping.question(heading).key, (IGNORE, "count"))
            mapping.settle(heading.position, IGNORE)
        elif set(cells.numbers) - {1} and (
            cells.are_row_numbers or (is_first and is_named) or max(cells.numbers) > LARGEST_LIKELY_FLEET
        ):
            mapping.ask_meaning(heading, "may count the units, or only number them", "count", IGNORE)
    heading = mapping.guessed("available_day")
    if heading and not heading.unit and heading.name in ("available", "avail", "availability", "ready"):
        cells = mapping.cells[heading.position]
        is_fleet = "id" not in mapping.found or mapping.found["id"].name in ("asset", "fleet")
        if is_fleet and "count" not in mapping.found and cells.are_whole and not cells.are_codes:
            mapping.ask_meaning(heading, "may be how many there are, or a day", "count", "available_day")


def _settle_fleet_figures(mapping: ColumnMapping) -> None:
    if not mapping.found.keys() & {"count", "id"} and IGNORE not in mapping.settled.values():
        counts = [at for at in mapping.unused() if _SUGGESTS_COUNT.search(bare_name(mapping.texts[at]))]
        counts = [at for at in counts if mapping.cells[at].may_be_counts]
        message = "There is no column of counts, but {} may be one."
        mapping.ask_which("count", counts, message, "each row is then one unit")
    if "capacity" not in mapping.found:
        weights = [
            at for at in mapping.unused() if mapping.may_be_weight(at, False) and not mapping.misspelt(at)
        ]
        weights = [at for at in weights if not _NO_PAYLOAD.search(folded(mapping.texts[at]))]
        message = "There is no capacity column, but {} may be one."
        mapping.ask_which("capacity", weights, message, "planning figures are then used")
    if "available_day" not in mapping.found:
        mapping.ask_ready_day("all are then free from the start")
