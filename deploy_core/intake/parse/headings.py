"""A row of headings is matched to a table's columns, with their units."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache, lru_cache

from deploy_core.intake.notes import column_key
from deploy_core.intake.parse.units import (
    FACTORS,
    MONTHS,
    MTON,
    PIECES,
    PLAIN_TONS,
    VOLUME,
    WEIGHT,
    any_unit,
    measure_of,
    unit_named,
)
from deploy_core.intake.parse.vocabulary import CARGO_PLACES, Table
from deploy_core.intake.problems import Spot
from deploy_core.intake.words import folded
from deploy_core.scenario.columns import Column, Kind

MISSPELLING = 0.8  # this like a known name, an unknown one is an error: ignoring it would change the plan
IGNORE = "ignore"
_BRACKETS = re.compile(r"[(\[]([^)\]]*)[)\]]")
_JOINTS = re.compile(
    r"(?<=[a-z]{2})(?=[A-Z])|(?i:(?<=weight)(?=(?:kgs?|lbs?|mt|t|tonnes)\b))"
)  # as in WeightKg
_COUNT = re.compile(r"(?:total |no of |number of |qty )?(.*?)(?: count)?")
_BY_UNIT = ("quantity", "capacity", "area", "speed", "miles")  # headings such as "Tonnes" mean these

# Where two headings could be one column, the lower rank wins. A synonym's rank is its place in its list.
_CHOSEN, _WEIGHED, _PHRASE, _LOOSE, _WRONG_UNIT = -1000, -100, 100, 4000, 5000

WEIGHT_WORDS = frozenset({"weight", "wt", "wgt", "mass", "tonnage", "gewicht", "poids", "peso"})
_AMOUNT_WORDS = "total gross net cargo freight shipment load qty quantity amount est estimated approx in of "
_DEMAND_WORDS = "required requirement needed need requested demand planned to move ship be moved"
_OF_ONE = frozenset({"each", "ea", "unit", "per", "piece", "pc", "item", "single"})
# A heading is one of these days if it has a word of the first set, and no words but those of the two sets.
_DAY_WORDS = {
    "required_day": (
        "required needed need due deadline nlt later latest target rdd rrd crd must wanted",
        "by date day on arrival arrive delivery deliver delivered at destination dest no not than in site "
        "theatre theater be the time within",
    ),
    "available_day": (
        "ready available availability avail release earliest",
        "date day from on by at origin to load ship move for pickup pick up departure cargo collection in time",
    ),
}
# Likewise for these places.
_PLACE_FILLER = "where at place location point site station town city port airfield base is currently now"
_PLACE_WORDS = {
    "origin": (
        "from origin pick pickup collect collection home mounting stocked stored",
        f"up ship send move moving coming departs leaving sourced in {_PLACE_FILLER}",
    ),
    "destination": (
        "to destination dest drop dropoff",
        f"off deliver delivered delivery ship send move moving going deploy deploying final {_PLACE_FILLER}",
    ),
    "location": (
        "where at now currently located based stationed starts lying operating berthed",
        f"in from {_PLACE_FILLER}",
    ),
}
# With no column of its own, a column is read from the first of these that there is.
_STAND_INS = {
    "origin": ("origin_name", "poe", "origin_country"),
    "destination": ("destination_name", "pod", "destination_country"),
    "location": ("location_name",),
}


@dataclass(frozen=True)
class Heading:
    column: Column
    position: int
    text: str
    unit: str = ""  # as written

    @property
    def name(self) -> str:
        """Folded, and without its unit."""
        return split_unit(self.text, self.column)[0]

    @property
    def is_exact(self) -> bool:
        """Whether it is written as in the clean tables, whose meanings are fixed."""
        return self.text == self.column.name


def bare_name(text: str) -> str:
    """Folded, and without what is in brackets."""
    return folded(_JOINTS.sub(" ", _BRACKETS.sub(" ", text))) or ("no" if text == "#" else "")


def _bracketed(text: str) -> str:
    inside = [part.strip() for part in _BRACKETS.findall(text)]
    return next((part for part in inside if any_unit(part)), inside[0] if inside else "")


def split_unit(text: str, column: Column) -> tuple[str, str]:
    """A heading's folded name, and its unit as written."""
    name, own = bare_name(text), measure_of(column)
    if not own:
        return name, ""
    if unit := _bracketed(text):
        return name, unit
    return (name, "") if name == folded(column.name) else _without_unit(name, own)


@lru_cache(maxsize=4096)
def _without_unit(name: str, own: str) -> tuple[str, str]:
    words = name.split()
    for cut in range(len(words)):
        for rest, unit in (words[:cut], words[cut:]), (words[cut:], words[:cut]):
            if unit_named(" ".join(unit), own):
                return " ".join(rest), " ".join(unit)
    return name, ""


def names_weight(text: str) -> bool:
    """Whether a heading has a unit of weight."""
    return bool(unit_named(_bracketed(text) or _without_unit(bare_name(text), WEIGHT)[1], WEIGHT))


def counted_in(text: str) -> str:
    """The pieces or the volume that a heading such as "No of pallets" counts, or ""."""
    parts = _COUNT.fullmatch(_bracketed(text) or bare_name(text))
    return parts[1] if parts and any_unit(parts[1]) in (PIECES, VOLUME) else ""


@cache
def _ranks(table: Table, column: Column) -> dict[str, int]:
    ranks: dict[str, int] = {}
    is_port = column.name in CARGO_PLACES[2:]  # "Origin port" is the origin, unless another column is
    phrases = enumerate(table.phrases.get(column.name, ()), start=_PHRASE + 1000 * is_port)
    for rank, word in (*enumerate(table.words(column)), *phrases):
        ranks.setdefault(word.replace(" ", ""), rank)
    return ranks


@lru_cache(maxsize=4096)
def meanings(text: str, table: Table) -> list[tuple[int, Column, str]]:
    """The columns that a heading may be, each with a rank (the lower the surer) and a unit."""
    text, found = text[:100], []
    for column in table.columns:
        ranks = _ranks(table, column)
        name, unit = split_unit(text, column)
        if (rank := ranks.get(name.replace(" ", ""))) is None:
            rank = _rank_by_words(name, unit, column, table)
        if rank is None:  # what looked like a unit may be part of the name, as in "transit days"
            rank, unit = ranks.get(folded(text).replace(" ", "")), ""
        elif _unit_forbids(_bracketed(text), column):
            continue
        if rank is None and column.name == "id" and table.name == "assets" and "/" in text:
            rank = (
                _LOOSE if any(bare_name(part).replace(" ", "") in ranks for part in text.split("/")) else None
            )
        if rank is None:
            continue
        if column.unit in FACTORS and any_unit(unit) and not unit_named(unit, column.unit):
            rank += _WRONG_UNIT  # it is asked about, if there is nothing better
        elif column.name == "quantity" and (unit_named(unit, WEIGHT) or WEIGHT_WORDS & set(name.split())):
            rank += _WEIGHED  # beside "Weight" or "Tonnes", "Quantity" counts boxes
        found.append((rank, column, unit))
    return found


def _rank_by_words(name: str, unit: str, column: Column, table: Table) -> int | None:
    """For a heading that is no listed synonym."""
    words, weighs = set(name.split()), bool(unit_named(unit, WEIGHT))
    if not name:
        return 1 if unit and column.name in _BY_UNIT and unit_named(unit, column.unit) else None
    if column.name in _DAY_WORDS:
        telling, other = (set(each.split()) for each in _DAY_WORDS[column.name])
        is_vague = name in ("latest", "target", "must", "later", "earliest", "release")
        return _PHRASE if words & telling and words <= telling | other and not is_vague else None
    if column.name in _PLACE_WORDS:
        telling, other = (set(each.split()) for each in _PLACE_WORDS[column.name])
        return _LOOSE if words & telling and words <= telling | other else None
    if column.name == "description":
        return _LOOSE if "description" in words else None
    if table.name != "requirements" or not (weighs or words & WEIGHT_WORDS):
        return None
    rest = words - WEIGHT_WORDS - set(_AMOUNT_WORDS.split())
    if column.name == "unit_weight":
        each = {word for word in rest if word in _OF_ONE or any_unit(word) == PIECES}
        return 1 if rest & _OF_ONE and all(unit_named(word, WEIGHT) for word in rest - each) else None
    if column.name == "quantity" and rest <= set(_DEMAND_WORDS.split()):
        return 60 if rest or not words & WEIGHT_WORDS else 40 if "net" in words else 20
    return None


def _unit_forbids(text: str, column: Column) -> bool:
    """As "Required (MT)" is no day, and "Qty (t)" no count."""
    if not (unit := any_unit(text)) or unit_named(text, measure_of(column)):
        return False
    if column.kind is Kind.DAY:
        return unit not in (MONTHS, "minutes")
    if column.kind is Kind.WHOLE:
        return unit != PIECES
    return column.name.startswith("cargo_type") and unit in (*FACTORS[WEIGHT], MTON, PLAIN_TONS)


def match(texts: Sequence[str], table: Table, chosen: dict[int, str] | None = None) -> dict[str, Heading]:
    """By column name. `chosen` has the column names, by position, that are settled already."""
    chosen = chosen or {}
    candidates = [
        (rank, at, column, unit)
        for at, text in enumerate(texts)
        if text and at not in chosen
        for rank, column, unit in meanings(text, table)
    ]
    for at, name in chosen.items():
        candidates += [(_CHOSEN, at, c, split_unit(texts[at], c)[1]) for c in table.columns if c.name == name]
    found: dict[str, Heading] = {}
    for _, at, column, unit in sorted(candidates, key=lambda candidate: candidate[:2]):
        if column.name not in found and all(heading.position != at for heading in found.values()):
            found[column.name] = Heading(column, at, texts[at], unit)
    stand_ins = _STAND_INS | ({"id": ("name",)} if table.name in ("ports", "sites") else {})
    for column in (column for column in table.columns if column.name not in found):
        if name := next((name for name in stand_ins.get(column.name, ()) if name in found), ""):
            other = found.pop(name) if "_" in name else found[name]
            found[column.name] = Heading(column, other.position, other.text)
    return found


def column_question(spot: Spot, text: str, table: Table, first: str | None = None) -> Spot:
    names = dict.fromkeys([*filter(None, [first]), IGNORE, *(column.name for column in table.columns)])
    return spot.at(spot.row, text).asking(column_key(spot, text), names)
