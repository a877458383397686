"""The columns of a cargo list that headings alone do not settle: weights, items, priority and days."""

import re

from deploy_core.intake.notes import Topic
from deploy_core.intake.parse.headings import (
    IGNORE,
    WEIGHT_WORDS,
    Heading,
    bare_name,
    counted_in,
    names_weight,
)
from deploy_core.intake.parse.mapping import ColumnMapping
from deploy_core.intake.parse.priority import is_rank
from deploy_core.intake.parse.units import WEIGHT, any_unit, unit_named
from deploy_core.intake.parse.vocabulary import LOADS, URGENCY_WORDS, WEIGHT_PARTS
from deploy_core.intake.problems import quoted
from deploy_core.intake.words import folded

LATEST_LIKELY_DAY = 400
MOST_PORT_EQUIPMENT = 2  # so few different words under "Equipment" may be any port's gear

_PORT_GEAR = re.compile(r"(?i)crane|ramp|loader|forklift|stacker|gantry|pump|reefer|\b(mhe|ro.?ro|lo.?lo)\b")
_COUNT_HEADING = re.compile(
    r"(total |no of |number of )?(qty|quantity|amount|count|units|pieces|pcs|items|packages|cartons|boxes|bags|"
    r"pallets|vehicles|containers)"
)
_SUGGESTS_DUE = re.compile(
    r"\b(eta|day|date|by|arriv\w*|deliver\w*|latest|target|closure|until|before|when|cut ?off|lead time|due|"
    r"deadline)\b"
)


def settle_cargo_columns(mapping: ColumnMapping) -> None:
    _settle_weight(mapping)
    _settle_weight_unit(mapping)
    _settle_items(mapping)
    _settle_equipment(mapping)
    _ask_people(mapping)
    _settle_priority(mapping)
    _settle_cargo_days(mapping)


def _settle_weight(mapping: ColumnMapping) -> None:
    weight, each = mapping.found.get("quantity"), mapping.found.get("unit_weight")
    is_named = bool(weight and WEIGHT_WORDS & set(weight.name.split()))
    is_sure = bool(weight and (is_named or weight.position in mapping.answered))
    if each and not is_sure and not (weight and unit_named(weight.unit, WEIGHT)) and _find_pieces(mapping):
        return
    if each:
        mapping.free(each)
    if is_sure or mapping.found.keys() & set(WEIGHT_PARTS):
        return
    others = [at for at in mapping.unused() if mapping.may_be_weight(at, bool(weight and weight.is_exact))]
    if not others and not mapping.found.keys() & set(LOADS):
        _take_pieces_for_weight(mapping)
    if weight and unit_named(weight.unit, WEIGHT):
        if weight.name in ("", *mapping.table.words(weight.column)) or not others:
            return
        others.insert(0, weight.position)
    elif each and each.position not in others:
        others.append(each.position)
    otherwise = f"{quoted(weight.text)} is then read as the weight" if weight else "the list has no weight"
    if mapping.ask_which("quantity", others, "The weight to move may be in {}.", otherwise):
        mapping.settle(others[0], "quantity")  # meanwhile, so that no row is blamed for having no weight


def _take_pieces_for_weight(mapping: ColumnMapping) -> None:
    """With nothing else to go on, what one piece weighs will be asked."""
    counts = [mapping.found[name].position for name in ("items", "pieces") if name in mapping.found]
    for at in (*counts, *mapping.unused()):
        if (unit := counted_in(mapping.texts[at])) and mapping.cells[at].are_numbers:
            mapping.settle(at, "quantity")
            mapping.units[at] = unit
            return


def _find_pieces(mapping: ColumnMapping) -> bool:
    """The count that goes with the weight of one piece."""
    for at, text in enumerate(mapping.texts):
        is_count = _COUNT_HEADING.fullmatch(bare_name(text)) and mapping.cells[at].are_numbers
        if is_count and at not in mapping.answered and "pieces" not in mapping.found:
            mapping.settle(at, "pieces")
    if "pieces" in mapping.found and (weight := mapping.found.get("quantity")):
        mapping.settle(weight.position, IGNORE)
    return "pieces" in mapping.found


def _settle_weight_unit(mapping: ColumnMapping) -> None:
    weight, group = (
        mapping.found.get("quantity") or mapping.found.get("unit_weight"),
        mapping.guessed("group"),
    )
    if "unit_weight" not in mapping.found and (pieces := mapping.found.get("pieces")):
        mapping.free(pieces)
    is_stated = not weight or unit_named(weight.unit, WEIGHT)
    if weight and not is_stated and group and group.name == "unit" and "weight_unit" not in mapping.found:
        # "Unit" may be a battalion. Straight after a bare quantity it is a measure, whatever it says.
        has_measures = any(map(any_unit, mapping.cells[group.position].texts))
        needs_measure = has_measures or not WEIGHT_WORDS & set(weight.name.split())
        if (group.position == weight.position + 1 and needs_measure) or _weighs(mapping, group):
            mapping.settle(group.position, "weight_unit")
    if not (unit := mapping.found.get("weight_unit")):
        return
    counted = [at for at in mapping.unused() if _COUNT_HEADING.fullmatch(bare_name(mapping.texts[at]))]
    is_counted = counted or "pieces" in mapping.found
    if weight and unit.position not in mapping.answered and is_counted and not _weighs(mapping, unit):
        is_stated = True
    if is_stated and (weight or not mapping.found.keys() & set(WEIGHT_PARTS)):
        mapping.free(unit)  # it is the unit of some other column


def _weighs(mapping: ColumnMapping, heading: Heading) -> bool:
    return any(unit_named(text, WEIGHT) for text in mapping.cells[heading.position].texts)


def _settle_items(mapping: ColumnMapping) -> None:
    """Only a count may stop cargo from being split."""
    if not (heading := mapping.found.get("items")) or heading.position in mapping.answered:
        return
    cells = mapping.cells[heading.position]
    is_clean = heading.is_exact and "id" in mapping.found and mapping.found["id"].is_exact
    if cells.texts and not cells.are_numbers and "description" not in mapping.found and not heading.is_exact:
        mapping.settle(heading.position, "description")
    elif cells.texts and not cells.are_numbers:
        mapping.pass_over(heading, "holds descriptions and not counts")
    elif not is_clean and (cells.are_row_numbers or cells.are_codes or heading.position == 0):
        mapping.pass_over(heading, "looks like ids and not counts")
    elif cells.texts and not heading.is_exact:
        text = f"{quoted(heading.text)} counts equal things that travel whole ({mapping.top.table_name})."
        mapping.notes.assume(Topic.FILES, text, mapping.question(heading).key, ("items", IGNORE))


def _ask_people(mapping: ColumnMapping) -> None:
    """Whole numbers in just the rows that have no weight are likely to count people."""
    if "passengers" in mapping.found or not (weight := mapping.found.get("quantity")):
        return
    rows = [row for row in mapping.cells[weight.position].body if sum(map(bool, row)) > 3]
    blank = [row for row in rows if not any(row[weight.position : weight.position + 1])]
    counts = [at for at in mapping.unused() if blank and all(any(row[at : at + 1]) for row in blank)]
    counts = [at for at in counts if mapping.cells[at].are_whole and len(mapping.cells[at].texts) < len(rows)]
    mapping.ask_which(
        "passengers", counts, "Some rows have no weight, and {} may count people.", "they then need one"
    )


def _settle_equipment(mapping: ColumnMapping) -> None:
    """In a unit's own list, "Equipment" is what moves, and not what a port needs to handle it."""
    heading = mapping.guessed("equipment")
    if not heading or heading.name != "equipment" or "description" in mapping.found:
        return
    texts = mapping.cells[heading.position].texts
    if len(set(texts)) > MOST_PORT_EQUIPMENT and 2 * sum(bool(_PORT_GEAR.search(t)) for t in texts) < len(
        texts
    ):
        text = f"{quoted(heading.text)} describes the cargo ({mapping.top.table_name})."
        mapping.notes.assume(Topic.FILES, text, mapping.question(heading).key, ("description", "equipment"))
        mapping.settle(heading.position, "description")


def _settle_priority(mapping: ColumnMapping) -> None:
    if not (heading := mapping.found.get("priority")) or heading.position in mapping.answered:
        return
    words = {folded(text) for text in mapping.cells[heading.position].texts}
    if "urgency" in mapping.found:
        mapping.pass_over(heading, "stands beside an urgency column")
    elif words and words <= URGENCY_WORDS.keys():
        mapping.settle(heading.position, "urgency")
    elif words and not any(map(is_rank, words)):
        mapping.pass_over(heading, "holds neither ranks nor words such as high and low")


def _settle_cargo_days(mapping: ColumnMapping) -> None:
    for name in "required_day", "available_day":
        heading = mapping.guessed(name)
        if heading and not heading.unit and heading.name in ("required", "needed", "need", "available"):
            cells = mapping.cells[heading.position]
            if cells.are_numbers and max(cells.numbers) > LATEST_LIKELY_DAY and not cells.are_codes:
                mapping.ask_meaning(heading, "may hold days or amounts", IGNORE, name, "quantity")
    if not mapping.found.keys() & {"required_day", "lad"}:
        days = [at for at in mapping.unused() if _holds_days(mapping, at)]
        days.sort(key=lambda at: not _SUGGESTS_DUE.search(folded(mapping.texts[at]).replace("date", "")))
        message = "There is no deadline column, but {} may be one."
        if mapping.ask_which("required_day", days, message, "nothing is then ever late"):
            return
    if not mapping.found.keys() & {"available_day", "ald"}:
        mapping.ask_ready_day("all cargo is then ready at the start", "eta")


def _holds_days(mapping: ColumnMapping, at: int) -> bool:
    cells, text = mapping.cells[at], mapping.texts[at]
    if names_weight(text) or mapping.misspelt(at):
        return False
    if _SUGGESTS_DUE.search(folded(text)):
        return cells.are_days or cells.are_whole
    return cells.are_dates or (cells.are_days and any(len(each) > 3 for each in cells.texts))
