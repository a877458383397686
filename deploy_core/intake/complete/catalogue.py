"""Planning figures for types of ships and aircraft: the table that is shipped, and the user's changes to it."""

import csv
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from functools import cache
from pathlib import Path

from deploy_core.intake.complete.cargo_classes import FREIGHT_CLASSES
from deploy_core.intake.formats.csv_text import csv_bytes
from deploy_core.intake.notes import Notes
from deploy_core.intake.parse.record import Record
from deploy_core.intake.parse.vocabulary import CATALOGUE_COLUMNS, FIGURES
from deploy_core.intake.problems import quoted
from deploy_core.intake.words import tokens_of

ESTIMATE, OWN = "estimate", "your catalogue"
GENERIC = {"air": "cargo aircraft of no stated type", "sea": "cargo ship of no stated type"}


@dataclass(frozen=True, eq=False)
class AssetType:
    name: str
    mode: str
    figures: dict[str, float] = field(default_factory=dict)  # by column, in the clean tables' units
    sources: dict[str, str] = field(default_factory=dict)  # by column, for every figure
    carries: frozenset[str] = frozenset()  # classes of freight
    other_names: tuple[str, ...] = ()

    @property
    def is_generic(self) -> bool:
        return self.name in GENERIC.values()

    @property
    def names(self) -> tuple[str, ...]:
        return self.name, *self.other_names

    @property
    def source_text(self) -> str:
        """Every figure with its source, as "range, seats: estimate; runway: ..."."""
        by_source: dict[str, list[str]] = {}
        for column, source in self.sources.items():
            by_source.setdefault(source, []).append(column)
        if len(by_source) == 1:
            return min(by_source)
        return "; ".join(f"{', '.join(columns)}: {source}" for source, columns in by_source.items())


def _sources(text: str, columns: Iterable[str], otherwise: str) -> dict[str, str]:
    parts = [part.partition(": ") for part in text.split("; ")]
    named = {column: source for names, _, source in parts if source for column in names.split(", ")}
    named = {column: source for column, source in named.items() if column in FIGURES}
    return {column: named.get(column, otherwise if named or not text else text) for column in columns}


@cache
def shipped_types() -> tuple[AssetType, ...]:
    text = Path(__file__).with_suffix(".csv").read_text(encoding="utf-8")
    types = []
    for row in csv.DictReader(text.splitlines()):
        figures = {column: float(row[column]) for column in FIGURES if row[column]}
        carries, names = (tuple(filter(None, row[c].split(";"))) for c in ("carries", "other_names"))
        sources = _sources(row["source"], figures, ESTIMATE)
        types.append(AssetType(row["type"], row["mode"], figures, sources, frozenset(carries), names))
    return tuple(types)


def catalogue_csv() -> bytes:
    """The shipped table, in the form in which the user's own is read."""
    rows = (
        [
            *(kind.name, kind.mode, *map(kind.figures.get, FIGURES)),
            *(kind.carries, ";".join(kind.other_names), kind.source_text),
        ]
        for kind in shipped_types()
    )
    return csv_bytes([column.name for column in CATALOGUE_COLUMNS], rows)


def catalogue_with(own: list[Record], notes: Notes) -> tuple[AssetType, ...]:
    """A row for a known type changes the figures that it fills in. Any other row adds a type."""
    types = list(shipped_types())
    for record in (record for record in own if "type" in record.values):
        values, name = record.values, record.values["type"]
        known = next((kind for kind in types if tokens_of(name) in map(tokens_of, kind.names)), None)
        if unknown := values.get("carries", frozenset()) - set(FREIGHT_CLASSES):
            where, remedy = (
                record.cell("carries", min(unknown)),
                f"Choose from: {', '.join(FREIGHT_CLASSES)}.",
            )
            notes.problems.append(where.error(f"{quoted(min(unknown))} is not a class of cargo.", remedy))
        if lacking := [c for c in ("mode", "speed", "capacity") if not known and c not in values]:
            if lacking[0] not in record.unreadable:
                message = f"{quoted(name)} is a new type, and has no {lacking[0]}."
                notes.problems.append(record.cell(lacking[0]).error(message, "Fill it in."))
            continue
        base = known or AssetType(name, values["mode"], carries=frozenset(FREIGHT_CLASSES))
        figures = {c: float(values[c]) for c in FIGURES if c in values and values[c] != base.figures.get(c)}
        # A copy of the shipped table still names its sources, which do not hold for a figure that was changed.
        source = "" if values.get("source") == base.source_text else values.get("source", "")
        changed = replace(
            base,
            mode=values.get("mode", base.mode),
            figures=base.figures | figures,
            sources=base.sources | _sources(source, figures, OWN),
            carries=values.get("carries", base.carries),
            other_names=tuple(dict.fromkeys([*base.other_names, *sorted(values.get("other_names", ()))])),
        )
        types = [changed, *(kind for kind in types if kind is not known)]
    return tuple(types)
