"""Seaports, airfields and cities, by name or code."""

import difflib
import re
from bisect import bisect
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, islice

import numpy as np
from numpy.typing import NDArray

from deploy_core.intake.geography.globe import EARTH_RADIUS, Point, nautical_miles, shipped
from deploy_core.intake.words import folded

SAME_TOWN = 30.0  # nautical miles
CLEAR_LEAD = 15  # a name means its largest bearer only if that is so many times the next
SEAPORT_WEIGHT = 5  # cargo is likelier to name a town with a port
VILLAGE = 5_000
WORTH_A_DRIVE = {"sea": 150.0, "air": 40.0}  # nautical miles
KINDS = {"sea": "seaport", "air": "airfield", "city": "city"}

_FILLER = re.compile(
    r"^(port of|puerto de) |( (international|intl|airport|airfield|air force base|air base|afb|ab|seaport"
    r"|port|harbou?r|city))+$"
)
_COUNTRIES = {"uk": "GB", "england": "GB", "scotland": "GB", "wales": "GB", "uae": "AE", "korea": "KR"}


@dataclass(frozen=True)
class Entry:
    kind: str  # one of KINDS
    code: str  # UN/LOCODE or ICAO; cities have none
    name: str
    region: str
    country: str
    point: Point
    size: int  # a city's population; for a port, 1 with regular traffic and 2 if international

    @property
    def label(self) -> str:
        """It ends with a code or coordinates, and so serves as an answer."""
        where = ", ".join(
            filter(None, (self.name, self.region, _index().countries.get(self.country, [""])[0]))
        )
        return f"{where} [{self.code or f'{self.point[0]:g}, {self.point[1]:g}'}]"


class _Lookup:
    """Finds rows by searching one long text, which is far quicker to make than a dictionary."""

    def __init__(self, keys_of_rows: Iterable[str]) -> None:
        lines = [f"|{keys}|" for keys in keys_of_rows]
        self._ends, self._text = list(accumulate(map(len, lines))), "".join(lines)

    def __getitem__(self, key: str) -> list[int]:
        hits = re.finditer(re.escape(f"|{key}|"), self._text) if key and "|" not in key else ()
        return [bisect(self._ends, hit.start()) for hit in hits]

    def starting(self, letter: str) -> list[str]:
        return sorted(set(re.findall(rf"\|({re.escape(letter)}[^|]+)", self._text)))


class _Index:
    def __init__(self) -> None:
        data = shipped("places")
        self.countries: dict[str, list[str]] = data["countries"]
        self.states: dict[str, str] = data["states"]
        self.rows = data["places"]
        self.by_code = _Lookup(row[1].replace(" ", "|") for row in self.rows)
        self.by_name = _Lookup(row[2].partition("|")[0] if row[0] == "city" else row[2] for row in self.rows)
        self.by_other_name = _Lookup(
            row[2].partition("|")[2] if row[0] == "city" else "" for row in self.rows
        )

    def entry(self, number: int) -> Entry:
        kind, codes, _, name, region, country, north, east, size = self.rows[number]
        return Entry(kind, codes.partition(" ")[0], name, region, country, (north, east), size)


_index = cache(_Index)


def name_key(name: str) -> str:
    plain = re.sub(r"^(st|ft) ", lambda short: {"st": "saint ", "ft": "fort "}[short[1]], folded(name))
    return _FILLER.sub("", plain)


def look_up(text: str, mode: str = "") -> list[Entry]:
    """One entry if the text is clear, several if it is ambiguous. With a mode, only ports of that mode."""
    index = _index()
    if labelled := re.search(r"[\[(]([A-Z0-9]{3,5})[\])]$", text):
        text = labelled[1] if index.by_code[labelled[1]] and len(labelled[1]) > 3 else text
    compact = re.sub(r"^(\w\w) (\w{3})$", r"\1\2", text).upper()
    coded = [entry for n in index.by_code[compact] if mode in ("", (entry := index.entry(n)).kind)]
    named = _named(text)
    # LIMA is the city, though it is also an Italian airstrip's code.
    is_a_town = len(text) > 3 or not text.isupper()
    if coded and not (is_a_town and any(entry.kind != "air" for entry in named)):
        return coded[:1]
    towns: list[list[Entry]] = []
    for entry in named:
        town = next((t for t in towns if nautical_miles(t[0].point, entry.point) < SAME_TOWN), None)
        towns.append([entry]) if town is None else town.append(entry)
    prefer = "air" if re.search(r"(?i)\b(airport|airfield|afb|ab|base|intl)\b", text) else "sea"
    ranked = [(_weight(town), best) for town in towns if (best := _best(town, mode, prefer))]
    ranked.sort(key=lambda pair: -pair[0])
    if not mode and prefer == "air":
        ranked = [pair for pair in ranked if pair[1].kind == "air"]
    return [entry for weight, entry in ranked if weight * CLEAR_LEAD > ranked[0][0]]


def _named(text: str) -> list[Entry]:
    if whole := _bearers(name_key(text)):
        return whole
    name, *qualifiers = [part for part in re.split(r"[,()]", text) if part.strip()] or [""]
    if not qualifiers:
        name, _, last = name.rpartition(" ")
        qualifiers = [last]
    return [
        entry for entry in _bearers(name_key(name)) if all(_lies_in(entry, folded(q)) for q in qualifiers)
    ]


def _bearers(key: str) -> list[Entry]:
    index = _index()
    numbers = list(index.by_name[key])
    for number in index.by_other_name[key]:
        # Antwerpen and Bombay bring the port of the city's usual name. Old names yield to present ones.
        city = index.entry(number)
        namesakes = [index.entry(n) for n in index.by_name[key]]
        if all(e.kind != "city" or nautical_miles(e.point, city.point) < SAME_TOWN for e in namesakes):
            usual = index.by_name[name_key(city.name)]
            numbers += [n for n in usual if nautical_miles(index.entry(n).point, city.point) < SAME_TOWN]
    return [index.entry(number) for number in sorted(set(numbers))] if key else []


def _lies_in(entry: Entry, area: str) -> bool:
    index = _index()
    names = entry.country, entry.region, *index.countries.get(entry.country, ())
    return (
        area.removeprefix("the ") in (folded(name).removeprefix("the ") for name in names)
        or _COUNTRIES.get(area) == entry.country
        or index.states.get(area.upper()) == entry.region
    )


def _weight(town: list[Entry]) -> int:
    people = max(VILLAGE, *(entry.size for entry in town))
    return people * (SEAPORT_WEIGHT if any(entry.kind == "sea" for entry in town) else 1)


def _best(town: list[Entry], mode: str, prefer: str) -> Entry | None:
    fitting = [entry for entry in town if mode in ("", entry.kind)]
    if not fitting and mode and town[0].kind == "city":  # its port may go by another name
        near = islice(ports_near(town[0].point, mode), 50)
        fitting = [port for port in near if nautical_miles(port.point, town[0].point) < SAME_TOWN / 2]
    return max(fitting, key=lambda e: (e.kind == prefer, e.kind == "city", e.size), default=None)


def suggestions(text: str, mode: str = "") -> list[Entry]:
    key = name_key(text.partition(",")[0])
    alike = [name for name in _index().by_name.starting(key[:1]) if abs(len(name) - len(key)) < 3]
    found = [
        entry for name in difflib.get_close_matches(key, alike, 4, 0.75) for entry in look_up(name, mode)[:2]
    ]
    return sorted(dict.fromkeys(found), key=lambda entry: entry.kind != "sea")[:5]


def ports_near(point: Point, mode: str) -> Iterator[Entry]:
    """Seaports, or airfields with regular traffic, nearest first. A busier one is worth a longer drive."""
    numbers, (norths, easts, sizes) = _ports(mode)
    north, east = np.radians(point)
    cosines = np.sin(north) * np.sin(norths) + np.cos(north) * np.cos(norths) * np.cos(easts - east)
    miles = EARTH_RADIUS * np.arccos(cosines.clip(-1, 1)) - WORTH_A_DRIVE[mode] * sizes
    return (_index().entry(numbers[at]) for at in np.argsort(miles, kind="stable"))


@cache
def _ports(mode: str) -> tuple[list[int], NDArray[np.float64]]:
    rows = _index().rows
    numbers = [number for number, row in enumerate(rows) if row[0] == mode and (row[-1] or mode == "sea")]
    facts = np.array([rows[number][-3:] for number in numbers]).T
    facts[:2] = np.radians(facts[:2])
    return numbers, facts
