"""A figure far from that of its type is usually in another unit, as with an Il-76 of 41,000 tons."""

from collections.abc import Iterator

from deploy_core.intake.complete.fleet import TypedAsset
from deploy_core.intake.notes import Notes, column_key
from deploy_core.intake.parse.column_units import unit_question
from deploy_core.intake.parse.record import Record
from deploy_core.intake.parse.units import FACTORS, WEIGHT
from deploy_core.intake.problems import InputProblem, quoted

# The least and the most that are likely, as multiples of the type's figure. Ships of one type differ widely.
_LIKELY = {
    "air": {"capacity": (0.05, 3.0), "speed": (0.3, 1.45), "range": (0.1, 4.0), "runway": (0.35, 4.0)},
    "sea": {"capacity": (0.005, 30.0), "speed": (0.25, 1.7), "draught": (0.36, 3.0)},
}
MOST_LIKELY_LOADS = 200
_MOST = {"air": {"capacity": 300.0, "speed": 600.0}, "sea": {"capacity": 650_000.0, "speed": 60.0}}  # of any


def check_figures(assets: list[TypedAsset], notes: Notes) -> None:
    for asset in assets:
        if not _ask_if_seats(asset, notes):
            notes.problems += _unlikely(asset, notes)


def check_weights(lists: list[list[Record]], assets: list[Record], notes: Notes) -> None:
    """Weights with no unit, which dwarf the whole fleet, are more likely kilograms than tons."""
    lift = sum(asset.values.get("capacity", 0) * asset.values.get("count", 1) for asset in assets)
    for records in filter(None, lists):
        heading = records[0].headings.get("quantity")
        if (
            not lift
            or not heading
            or heading.unit
            or heading.is_exact
            or "weight_unit" in records[0].headings
        ):
            continue
        where = unit_question(records[0].spot, heading)
        tons = sum(
            record.values.get("quantity", 0) for record in records if record.values.get("mode") != "land"
        )
        is_assumed = any(assumption.key == where.key for assumption in notes.assumptions)
        if is_assumed and notes.weight_unit == WEIGHT and tons > MOST_LIKELY_LOADS * lift:
            message = (
                f"The weights have no unit. In short tons they would fill the fleet {tons / lift:,.0f} times."
            )
            choices = dict.fromkeys(["kilograms", "pounds", *where.choices])
            notes.problems.append(
                where.asking(where.key, choices).error(message, "Say which unit they are in.")
            )


def _ask_if_seats(asset: TypedAsset, notes: Notes) -> bool:
    """The capacity of an airliner is more often people than tons."""
    record, seats = asset.record, asset.kind.figures.get("seats")
    heading, figure = record.headings.get("capacity"), record.values.get("capacity")
    if asset.kind.carries or not (seats and heading and figure) or heading.unit or heading.is_exact:
        return False
    keys = column_key(record.spot, heading.text), unit_question(record.spot, heading).key
    if "seats" in record.values or figure < seats / 2 or any(key in notes.answers for key in keys):
        return False
    message = f"{quoted(record.values.get('id', ''))} carries people, so its capacity may be seats or tons."
    where = record.cell("capacity", f"{figure:g}").asking(keys[0], ("seats", "capacity"))
    notes.ask_once(where.error(message, "Say which the column is. If it is both, give seats their own."))
    return True


def _unlikely(asset: TypedAsset, notes: Notes) -> Iterator[InputProblem]:
    record, kind = asset.record, asset.kind
    for column, (least, most) in _LIKELY[kind.mode].items():
        heading, figure = record.headings.get(column), record.values.get(column)
        if not heading or not figure:
            continue
        unit = heading.column.unit
        if kind.is_generic:
            if heading.is_exact or column not in _MOST[kind.mode]:
                continue  # a clean table may hold a made-up vehicle
            least, most = 0.0, _MOST[kind.mode][column]
            usual = f"no {'ship' if kind.mode == 'sea' else 'aircraft'} has over {most:,.0f}"
        elif typical := kind.figures.get(column):
            least, most, usual = (
                least * typical,
                most * typical,
                f"the type {kind.name} has about {typical:,g}",
            )
        else:
            continue
        if least <= figure <= most:
            continue
        message = (
            f"{quoted(record.values.get('id', ''))} has a {column} of {figure:,.0f} {unit}, but {usual}."
        )
        question = unit_question(record.spot, heading)
        others = [name for name, factor in FACTORS[unit].items() if least <= figure * factor <= most]
        is_open = not heading.unit and not heading.is_exact and question.key not in notes.answers
        if others and is_open:
            where = question.asking(question.key, dict.fromkeys([*others, *question.choices]))
            notes.ask_once(where.error(message, f"Say which unit the column is in: {others[0]}, perhaps."))
        else:
            yield record.cell(column, f"{figure:g}").warning(message, "Check the figure and its unit.")
