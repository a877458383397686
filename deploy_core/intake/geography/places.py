"""Every mention of a place becomes the id of a port or site: one that is listed, or one that is looked up."""

from functools import cache
from typing import TYPE_CHECKING

from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse.record import Record, Records
from deploy_core.intake.problems import quoted
from deploy_core.intake.words import folded
from deploy_core.scenario.columns import Column, columns_of
from deploy_core.scenario.tables import ROW_TYPES

if TYPE_CHECKING:
    from deploy_core.intake.geography.geocoding import Geocoder


def resolve_places(records: Records, notes: Notes, *, estimate: bool) -> set[str]:
    """Rewrites the mentions, adds records for the places that were looked up, and returns their ids."""
    ports, sites = ({r.values["id"]: r for r in records[table]} for table in ("ports", "sites"))
    spellings: dict[str, set[str]] = {}
    for name, record in (ports | sites).items():
        for spelling in name, record.values.get("name") or name:
            spellings.setdefault(folded(spelling), set()).add(name)

    @cache
    def geocoder() -> "Geocoder":
        from deploy_core.intake.geography.geocoding import (
            Geocoder,  # a complete scenario never needs the place data
        )

        return Geocoder(records, notes)

    def resolve(text: str, record: Record, column: Column) -> str:
        mode = record.values.get("mode")
        need = mode if column.refers_to == "port" and mode in ("sea", "air") else column.refers_to
        if text in ports or (text in sites and need == "place"):
            return text
        if text in sites:
            message = f"{quoted(text)} is a site, but a port is needed here."
            notes.problems.append(record.cell(column.name, text).error(message, "Name a port."))
            return text
        alike = {n for n in spellings.get(folded(text), ()) if need == "place" or n in ports}
        alike = {n for n in alike if need not in ("sea", "air") or ports[n].values.get("mode") == need}
        if len(alike) == 1 and f"place:{text}" not in notes.answers:
            notes.assume(Topic.PLACES, f"{text} is your {min(alike)}.", f"place:{text}")
            return min(alike)
        return geocoder().find(text, need, record, column.name) or text

    for table, row_type in ROW_TYPES.items():
        for column in (column for column in columns_of(row_type) if column.refers_to):
            for record in records[table]:
                value = record.values.get(column.attribute)
                if isinstance(value, str):
                    record.values[column.attribute] = resolve(value, record, column)
                elif value:
                    record.values[column.attribute] = frozenset(
                        resolve(v, record, column) for v in sorted(value)
                    )

    found = geocoder().found if geocoder.cache_info().currsize else set()
    needing_routes = [
        *(
            ports.values()
            if found or (records["assets"] and not records["lanes"]) or (sites and not records["ground"])
            else ()
        ),
        *(sites.values() if not records["ground"] else ()),
    ]
    for record in needing_routes if estimate else ():
        if not {"latitude", "longitude"} <= record.values.keys():
            geocoder().warn_if_lost(record)
    return found
