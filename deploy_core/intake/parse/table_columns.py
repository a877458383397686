"""Settles which column each heading is, from its words, its unit and its cells together, or asks."""

from dataclasses import replace

from deploy_core.intake.notes import Notes
from deploy_core.intake.parse.cargo_columns import settle_cargo_columns
from deploy_core.intake.parse.fleet_columns import settle_fleet_columns
from deploy_core.intake.parse.headings import (
    Heading,
)
from deploy_core.intake.parse.mapping import ColumnMapping
from deploy_core.intake.parse.vocabulary import Table
from deploy_core.intake.problems import Spot, quoted


def headings_of(
    top: Spot, texts: list[str], table: Table, body: list[list[str]], notes: Notes
) -> dict[str, Heading]:
    """By column name."""
    mapping = ColumnMapping(top, texts, table, body, notes)
    mapping.pass_over_misfits()
    if table.name == "requirements":
        settle_cargo_columns(mapping)
    elif table.name == "assets":
        settle_fleet_columns(mapping)
    mapping.ask_places()
    if not mapping.found:
        first = quoted(", ".join(filter(None, texts)))
        names = ", ".join(column.name for column in table.columns if column.required)
        remedy = f"Add a row of headings that includes {names}, or map these."
        notes.problems.append(
            top.error(f"No row has this table's headings: the first reads {first}.", remedy)
        )
    if mapping.found or len(texts) > 1:
        notes.problems += mapping.unused_headings()
    return {name: replace(h, unit=mapping.units.get(h.position, h.unit)) for name, h in mapping.found.items()}
