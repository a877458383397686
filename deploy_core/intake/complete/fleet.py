"""Rows of a fleet list become assets, with planning figures in their blanks."""

from deploy_core.intake.complete.catalogue import typical
from deploy_core.intake.complete.overrides import override
from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse.record import Record
from deploy_core.intake.parse.vocabulary import CHOICE_WORDS
from deploy_core.intake.words import folded
from deploy_core.scenario import Asset
from deploy_core.scenario.tables import PASSENGERS, TONS_PER_PASSENGER

UNITS = {"speed": "knots", "capacity": "short tons"}


def complete_asset(record: Record, notes: Notes) -> None:
    values = record.values
    if "id" not in record.headings:
        values.setdefault("id", f"{values.get('type', 'Asset')} (row {record.spot.row})")
    elif "id" not in values and "id" not in record.unreadable:
        notes.problems.append(record.cell("id").error("The cell is blank.", "Give the asset an id."))
    name = values.get("id", "")
    if (seats := values.get("seats")) and not values.get("capacity"):
        values["capacity"] = round(seats * TONS_PER_PASSENGER, 6)
        values.setdefault("cargo_types", frozenset({PASSENGERS}))
    if not (blanks := [c for c in ("mode", *UNITS) if c not in values and c not in record.unreadable]):
        return
    if (kind := typical(values.get("type", ""), name, values.get("mode", ""))) is None:
        if "mode" in blanks:
            where = record.cell("mode")
            message = "It is not clear whether this is a ship or an aircraft."
            notes.problems.append(
                where.asking(where.key, ("sea", "air")).error(message, "Give its mode: sea or air.")
            )
        return
    if "mode" in blanks:
        values["mode"] = kind.mode
        if folded(values.get("type", "")) not in CHOICE_WORDS[kind.mode]:
            notes.assume(Topic.FLEET, f"{name} goes by {kind.mode}.", record.cell("mode").key, ("sea", "air"))
        else:
            del values["type"]  # "Ship" is no class: it would lump unlike ships together
    if "capacity" in blanks and kind.cargo_types and "cargo_types" not in values:
        values["cargo_types"] = kind.cargo_types
    for column in (column for column in UNITS if column in blanks):
        figure = float(getattr(kind, column))
        text = f"{name}: {column} {figure:,.0f} {UNITS[column]}, a planning figure ({kind.name})."
        values[column] = override(notes, Topic.FLEET, text, f"{column}:{name}", Asset, column, figure)
