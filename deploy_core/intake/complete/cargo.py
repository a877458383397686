"""Rows of a cargo list become requirements: weights are summed, and people are set apart from freight."""

from dataclasses import replace

from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse.layout import HEADINGS
from deploy_core.intake.parse.record import Record
from deploy_core.intake.parse.vocabulary import WEIGHT_PARTS
from deploy_core.intake.words import folded
from deploy_core.scenario.tables import PASSENGERS, TONS_PER_PASSENGER

PEOPLE_SUFFIX = "-PAX"
HEAVIEST_PASSENGER = 0.5  # short tons, with baggage
_PEOPLE = (PASSENGERS, "pax", "people", "personnel")
_UNENFORCED = {
    "ead": "EAD is not enforced: cargo may arrive earlier.",
    "ald": "ALD is not enforced. It only gives the ready day, less the ground time, where a row has none.",
    "lad": "LAD is not enforced. It only gives the required day, plus the ground time, where a row has none.",
}


def requirements_of(records: list[Record], assets: list[Record], notes: Notes) -> list[Record]:
    if not records:
        return []
    top, headings = records[0].spot.at(), records[0].headings
    if not headings.keys() & {"quantity", "passengers", *WEIGHT_PARTS}:
        message = "This required column is missing."
        notes.problems.append(
            top.at(_heading_row(notes), "quantity").error(message, "Add or map it: the weight.")
        )
        return records
    for name in sorted(_UNENFORCED.keys() & headings.keys()):
        notes.problems.append(top.at(_heading_row(notes), headings[name].text).note(_UNENFORCED[name]))
    if "id" not in headings:
        notes.assume(Topic.FILES, f"Requirements are named by their rows ({top.table_name}).")
    carried = {kind for asset in assets for kind in asset.values.get("cargo_types", ())}
    people_type = min((kind for kind in carried if folded(kind) in _PEOPLE), default=PASSENGERS)
    return [part for record in records for part in _parts(record, people_type, notes)]


def _heading_row(notes: Notes) -> int:
    return next(t for t in notes.tallies if t.table == "requirements" and t.read).reasons[HEADINGS][0]


def _parts(record: Record, people_type: str, notes: Notes) -> list[Record]:
    values = record.values
    if "id" not in record.headings:
        values.setdefault("id", f"Row {record.spot.row}")
    elif "id" not in values and "id" not in record.unreadable:
        notes.problems.append(record.cell("id").error("The cell is blank.", "Give the requirement an id."))
    _add_up(record, notes)
    people, tons = values.get("passengers", 0), values.get("quantity", 0)
    if not people:
        if "quantity" not in values and not record.unreadable & {"quantity", "passengers", *WEIGHT_PARTS}:
            column = next(
                name for name in ("quantity", *WEIGHT_PARTS, "passengers") if name in record.headings
            )
            notes.problems.append(record.cell(column).error("The cell is blank.", "Fill in its weight."))
        return [record]
    if tons and _is_their_own_weight(record, notes):
        return [record]
    text = f"A passenger weighs {TONS_PER_PASSENGER} short ton, and has the cargo type {people_type}."
    notes.assume(Topic.FILES, text)
    party = {name: value for name, value in values.items() if name not in ("area", "equipment")}
    party |= {"quantity": round(people * TONS_PER_PASSENGER, 6), "cargo_type": people_type}
    if not tons:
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


def _is_their_own_weight(record: Record, notes: Notes) -> bool:
    values, heading = record.values, record.headings.get("quantity")
    if folded(values.get("cargo_type", "")) in _PEOPLE:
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
