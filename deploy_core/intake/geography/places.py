"""Every mention of a place becomes the id of a port or site: one that is listed, or one that is looked up."""

from collections import defaultdict
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

from deploy_core.intake.geography.mention import EVIDENCE, Mention
from deploy_core.intake.limits import MOST_LOOKED_UP
from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse.record import Record, Records
from deploy_core.intake.problems import quoted
from deploy_core.intake.words import folded
from deploy_core.scenario.columns import Column, columns_of
from deploy_core.scenario.tables import ROW_TYPES

if TYPE_CHECKING:
    from deploy_core.intake.geography.geocoding import Mentions
    from deploy_core.intake.geography.place_index import KnownPlace

Found = dict[str, "KnownPlace"]  # the places that were looked up, by the ids that they were given


def resolve_places(records: Records, notes: Notes, *, estimate: bool) -> Found:
    """Rewrites the mentions, and adds records for the places that were looked up."""
    listed = _ListedPlaces(records, notes)
    ids: dict[Mention, str | None] = {}
    unlisted: Mentions = {}
    cells = list(_cells(records))
    if len({mention for cell in cells for mention in cell.mentions}) > MOST_LOOKED_UP:
        cells = [cell._replace(mentions=[each.coarse() for each in cell.mentions]) for cell in cells]
    for rows, column, mentions in cells:
        for mention in mentions:
            if mention in unlisted:
                unlisted[mention][1].add(column.name)
            elif mention not in ids or listed.is_site_for_port(mention):
                ids[mention] = listed.find(mention, rows, column)
                if ids[mention] is None:
                    unlisted[mention] = rows[0].cell(column.name, mention.text), {column.name}
    if len(unlisted) > MOST_LOOKED_UP:
        message = f"There are over {MOST_LOOKED_UP:,} different places to look up."
        notes.problems.append(
            list(unlisted.values())[MOST_LOOKED_UP][0].error(message, "List them in a sites table.")
        )
        return {}

    def lost(has_found: bool) -> list[Record]:
        """The listed places that need coordinates for their routes, and have none."""
        no_lanes, no_ground = records["assets"] and not records["lanes"], not records["ground"]
        ports = listed.ports if has_found or no_lanes or (listed.sites and no_ground) else {}
        needing = [*ports.values(), *(listed.sites.values() if no_ground else ())]
        return [r for r in needing if estimate and not {"latitude", "longitude"} <= r.values.keys()]

    found: Found = {}
    if unlisted or lost(False):
        from deploy_core.intake.geography.geocoding import (
            Geocoder,
        )  # a complete scenario never needs the data

        geocoder = Geocoder(records, notes, unlisted)
        ids |= {mention: geocoder.find(mention) for mention in unlisted}
        found = geocoder.found
        for record in lost(bool(found)):
            geocoder.warn_if_lost(record)
    for rows, column, mentions in cells:
        names = [ids[mention] or mention.text for mention in mentions]
        value = names[0] if isinstance(rows[0].values[column.attribute], str) else frozenset(names)
        for record in rows:
            record.values[column.attribute] = value
    return found


class _Cells(NamedTuple):
    """The rows that say the same in one column. A long list has few such groups."""

    rows: list[Record]
    column: Column
    mentions: list[Mention]


def _cells(records: Records) -> Iterator[_Cells]:
    for table, row_type in ROW_TYPES.items():
        for column in (column for column in columns_of(row_type) if column.refers_to):
            telling = (column.attribute, "mode", *(f"{column.name}_{fact}" for fact in EVIDENCE))
            alike = defaultdict(list)
            for record in records[table]:
                if record.values.get(column.attribute):
                    alike[tuple(map(record.values.get, telling))].append(record)
            for rows in alike.values():
                value, mode = rows[0].values[column.attribute], rows[0].values.get("mode")
                need = mode if column.refers_to == "port" and mode in ("sea", "air") else column.refers_to
                texts = [value] if isinstance(value, str) else sorted(value)
                yield _Cells(
                    rows, column, [Mention.in_row(text, need, rows[0], column.name) for text in texts]
                )


class _ListedPlaces:
    """The user's own ports and sites."""

    def __init__(self, records: Records, notes: Notes) -> None:
        self.ports, self.sites = ({r.values["id"]: r for r in records[table]} for table in ("ports", "sites"))
        self._notes = notes
        self._spellings: dict[str, set[str]] = {}
        for name, record in (self.ports | self.sites).items():
            for spelling in name, record.values.get("name") or name:
                self._spellings.setdefault(folded(spelling), set()).add(name)

    def is_site_for_port(self, mention: Mention) -> bool:
        return mention.need != "place" and mention.text in self.sites and mention.text not in self.ports

    def find(self, mention: Mention, rows: list[Record], column: Column) -> str | None:
        text, need = mention.text, mention.need
        if self.is_site_for_port(mention):
            message = f"{quoted(text)} is a site, but a port is needed here."
            self._notes.problems += (
                row.cell(column.name, text).error(message, "Name a port.") for row in rows
            )
        if text in self.ports or text in self.sites:
            return text
        alike = {n for n in self._spellings.get(folded(text), ()) if need == "place" or n in self.ports}
        alike = {n for n in alike if need not in ("sea", "air") or self.ports[n].values.get("mode") == need}
        if len(alike) == 1 and f"place:{text}" not in self._notes.answers:
            self._notes.assume(Topic.PLACES, f"{text} is your {min(alike)}.", f"place:{text}")
            return min(alike)
        return None
