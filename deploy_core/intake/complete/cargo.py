"""Rows of a cargo list become requirements: weights are summed, and people are set apart from freight."""

from dataclasses import replace

from deploy_core.intake.complete.cargo_classes import PEOPLE_WORDS, VEHICLES, class_of
from deploy_core.intake.complete.ids import give_ids, list_name
from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse.layout import HEADINGS
from deploy_core.intake.parse.priority import rank_urgencies
from deploy_core.intake.parse.record import Record
from deploy_core.intake.parse.vocabulary import LOADS, WEIGHT_PARTS
from deploy_core.intake.problems import Spot, quoted
from deploy_core.intake.words import folded
from deploy_core.scenario.tables import PASSENGERS, TONS_PER_PASSENGER

PEOPLE_SUFFIX = "-PAX"
HEAVIEST_PASSENGER = 0.5  # short tons, with baggage
LIGHTEST_WHOLE_ITEM = 1.0  # short tons; lighter pieces may as well be split by weight
_LAD = "LAD is not enforced. It only gives the required day, plus the ground time, where a row has none."
_TPFDD_DAYS = {"ald": "earliest_load_day", "ead": "earliest_unload_day"}


def requirements_of(lists: list[list[Record]], assets: list[Record], notes: Notes) -> list[Record]:
    give_ids(lists, "requirement", notes)
    rank_urgencies([record for records in lists for record in records], notes)
    carried = {kind for asset in assets for kind in asset.values.get("cargo_types", ())}
    people_type = min((kind for kind in carried if folded(kind) in PEOPLE_WORDS), default=PASSENGERS)
    requirements = []
    for records in filter(None, lists):
        top, headings = _heading_row(records[0], notes), records[0].headings
        if not headings.keys() & set(LOADS):
            remedy = "Add or map it: the weight. A count of pieces needs the weight of one beside it."
            notes.problems.append(
                top.at(top.row, "quantity").error("This required column is missing.", remedy)
            )
            requirements += records
            continue
        if "lad" in headings:
            notes.problems.append(top.at(top.row, headings["lad"].text).note(_LAD))
        for record in records:
            if len(lists) > 1 and top.sheet:  # one sheet for each unit
                record.values.setdefault("group", list_name(top))
            requirements += _parts(record, people_type, notes)
    return requirements


def _heading_row(record: Record, notes: Notes) -> Spot:
    tally = next(tally for tally in notes.tallies if tally.spot == record.spot.at() and tally.read)
    return tally.spot.at(next(row for row, reason in tally.left_out.items() if reason == HEADINGS))


def _parts(record: Record, people_type: str, notes: Notes) -> list[Record]:
    values = record.values
    for short, name in _TPFDD_DAYS.items():
        if short in values:
            values.setdefault(name, values[short])
    _multiply(record, notes)
    _add_up(record, notes)
    _type_from_count(record, notes)
    _describe(record)
    people, tons = values.get("passengers", 0), values.get("quantity", 0)
    if not people:
        if "quantity" not in values and not record.unreadable & {*LOADS, "pieces"}:
            _blame_blank(record, notes)
        return [record]
    if tons and _is_their_own_weight(record, notes):
        return [record]
    text = f"A passenger weighs {TONS_PER_PASSENGER} short ton, and has the cargo type {people_type}."
    notes.assume(Topic.FILES, text)
    party = {name: value for name, value in values.items() if name not in ("area", "equipment", "items")}
    party |= {"quantity": round(people * TONS_PER_PASSENGER, 6), "cargo_type": people_type}
    if not tons:
        party["items"] = values.get("items", 0)  # with no freight to count, the contradiction must show
        return [replace(record, values=party)]
    notes.assume(
        Topic.FILES,
        f"A row with freight and people is two requirements; the people's id ends in {PEOPLE_SUFFIX}.",
    )
    del values["passengers"]
    return [
        record,
        replace(record, values=party | ({"id": values["id"] + PEOPLE_SUFFIX} if "id" in values else {})),
    ]


def _blame_blank(record: Record, notes: Notes) -> None:
    values, columns = record.values, [name for name in (*LOADS, "pieces") if name in record.headings]
    if not (blanks := [name for name in columns if name not in values]):
        values["quantity"] = 0.0  # no passengers, in a list that has no weights
        return
    column = next((name for name in blanks if name != "passengers"), "passengers")
    message = (
        "The cell is blank, and there are 0 passengers." if "passengers" in values else "The cell is blank."
    )
    notes.problems.append(record.cell(column).error(message, "Fill in how much there is to move."))


def _multiply(record: Record, notes: Notes) -> None:
    values = record.values
    if "unit_weight" not in values or "pieces" not in values or "quantity" in values:
        return
    values["quantity"] = values["unit_weight"] * values["pieces"]
    if values["unit_weight"] >= LIGHTEST_WHOLE_ITEM and values["pieces"].is_integer():
        values.setdefault("items", int(values["pieces"]))
    each, pieces = (record.headings[n].text if n in record.headings else n for n in ("unit_weight", "pieces"))
    notes.assume(Topic.FILES, f"A row's weight is {pieces} times {each} ({record.spot.table_name}).")


def _describe(record: Record) -> None:
    """A commodity says what the cargo is, and so names it where nothing else does."""
    heading = record.headings.get("cargo_type")
    if "description" in record.headings or "cargo_type" not in record.values:
        return
    if heading and heading.name in ("commodity", "cargo"):
        record.values["description"] = record.values["cargo_type"]


def _type_from_count(record: Record, notes: Notes) -> None:
    """What is counted under "No. of vehicles" is vehicles, and must go on something that takes them."""
    heading = record.headings.get("items")
    is_untyped = record.values.get("items") and "cargo_type" not in record.values
    if is_untyped and heading and class_of(heading.text) == VEHICLES:
        record.values["cargo_type"] = VEHICLES
        text = f"Rows with a count under {quoted(heading.text)} have the cargo type vehicles."
        notes.assume(Topic.FILES, text)


def _is_their_own_weight(record: Record, notes: Notes) -> bool:
    values, heading = record.values, record.headings.get("quantity")
    if folded(values.get("cargo_type", "")) in PEOPLE_WORDS:
        return True
    each = values["quantity"] / values["passengers"]
    is_clean = heading and heading.text == "quantity" and each <= HEAVIEST_PASSENGER
    if not heading or not (is_clean or abs(each - TONS_PER_PASSENGER) < 1e-6):
        return False
    text = f"The weight of {values.get('id')} is that of its passengers, with no freight."
    notes.assume(Topic.FILES, text)
    return True


def _add_up(record: Record, notes: Notes) -> None:
    values = record.values
    if not (parts := [values[part] for part in WEIGHT_PARTS if part in values]):
        return
    total = round(sum(parts), 9)
    if abs(values.setdefault("quantity", total) - total) > 1:
        message = (
            f"Bulk, oversize and outsize add up to {total:,.1f} short tons. The row's own total is used."
        )
        notes.problems.append(record.cell("quantity").warning(message, "Check the weights."))
    if "cargo_type" not in values and (values.get("oversize") or values.get("outsize")):
        values["cargo_type"] = "vehicles"
        notes.assume(Topic.FILES, "Rows with oversize or outsize tons have the cargo type vehicles.")
