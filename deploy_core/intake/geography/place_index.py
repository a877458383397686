"""The shipped seaports, airfields and towns: by key, by code and by position."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntFlag
from functools import cache

import numpy as np
from numpy.typing import NDArray

from deploy_core.intake.geography.areas import country_name
from deploy_core.intake.geography.globe import DATA, EARTH_RADIUS, Point
from deploy_core.intake.geography.vectors import miles_between, unit_vectors

KINDS = {"city": "city", "sea": "seaport", "air": "airfield"}
# A port's rank. Seaports: only a UN/LOCODE, used by ships, used by liners. Airfields add a fourth.
MINOR, REGIONAL, MAJOR, HUB_AIRPORT = range(4)
BORDER = 120.0  # nautical miles of road that crossing one is worth
# The sources file some places of a territory under its own code, and others under its state's.
ONE_COUNTRY = (("US", "PR", "VI", "GU", "MP", "AS"), ("FI", "AX"))


class Naming(IntFlag):
    """How a key names a place."""

    USUAL = 0
    OTHER = 1  # a former, foreign or partial name
    MILITARY = 2  # it came with words such as "Air Base"
    VARIANT = 4  # another spelling of the usual name


@dataclass(frozen=True)
class KnownPlace:
    kind: str  # one of KINDS
    code: str  # UN/LOCODE or ICAO; cities have none
    name: str
    region: str
    country: str
    point: Point
    size: int  # a city's population, or a port's rank
    runway: int = 0  # feet; 0 if it is not known

    @property
    def title(self) -> str:
        return ", ".join(filter(None, (self.name, self.region, country_name(self.country))))

    @property
    def label(self) -> str:
        """It ends with a code or coordinates, and so serves as an answer."""
        return f"{self.title} [{self.code or f'{self.point[0]:g}, {self.point[1]:g}'}]"


class PlaceIndex:
    """Columns, and one sorted list of keys. They load far faster than rows and a dictionary would."""

    def __init__(self) -> None:
        with np.load(DATA / "places.npz") as stored:
            self._texts, self._keys = (
                stored[name].tobytes().decode().split("\n") for name in ("texts", "keys")
            )
            self._rows, self._namings = stored["key_rows"], stored["key_namings"]
            self.kinds, self.countries = stored["kinds"], stored["countries"]
            self.sizes, self.runways = stored["sizes"], stored["runways"]
            self.points = stored["points"].T / 1000

    def entry(self, row: int) -> KnownPlace:
        code, name, region = self._texts[row].split("\t")
        north, east = self.points[row].tolist()
        kind, country = list(KINDS)[self.kinds[row]], self.countries[row].decode()
        return KnownPlace(
            kind, code, name, region, country, (north, east), int(self.sizes[row]), int(self.runways[row])
        )

    def named(self, key: str) -> list[tuple[KnownPlace, Naming]]:
        hits = range(bisect_left(self._keys, key), bisect_right(self._keys, key))
        return [(self.entry(self._rows[hit]), Naming(int(self._namings[hit]))) for hit in hits]

    def coded(self, code: str) -> list[KnownPlace]:
        """Codes are the keys in upper case."""
        return [entry for entry, _ in self.named(code.upper())] if code.upper() != code.lower() else []

    def keys_starting(self, start: str) -> list[str]:
        keys = self._keys[bisect_left(self._keys, start) : bisect_left(self._keys, f"{start}\uffff")]
        return list(dict.fromkeys(keys))


place_index = cache(PlaceIndex)


@cache
def rows_of(kind: str) -> tuple[NDArray[np.intp], NDArray[np.float64]]:
    """The rows of one of KINDS, and where they are as unit vectors."""
    index = place_index()
    rows = np.flatnonzero(index.kinds == list(KINDS).index(kind))
    return rows, unit_vectors(index.points[rows])


def entries_near(
    point: Point, kind: str, within: float, per_rank: float = 0, runway: float = 0, home: str = ""
) -> Iterator[KnownPlace]:
    """Nearest first, each step of rank counting as `per_rank` nautical miles nearer.

    Airfields that are known to be shorter than `runway` are left out. Places outside the country `home` count
    as farther, for the border that lies between.
    """
    index, (rows, vectors) = place_index(), rows_of(kind)
    here = unit_vectors(point)
    near = np.flatnonzero(vectors @ here[0] >= np.cos(within / EARTH_RADIUS))
    feet = index.runways[rows[near]]
    near = near[(feet >= runway) | (feet == 0)]
    miles = miles_between(vectors[near], here)[:, 0]
    is_abroad = ~np.isin(index.countries[rows[near]], _same_side(home))
    order = np.argsort(miles - per_rank * index.sizes[rows[near]] + BORDER * is_abroad, kind="stable")
    return (index.entry(row) for row in rows[near[order]])


def _same_side(country: str) -> list[bytes]:
    """The countries with which there is no border."""
    return [each.encode() for each in next((group for group in ONE_COUNTRY if country in group), [country])]


def largest_in(country: str, kind: str) -> Iterator[KnownPlace]:
    """Ports of one rank are stored in the order of their towns' sizes."""
    index, (rows, _) = place_index(), rows_of(kind)
    rows = rows[index.countries[rows] == country.encode()]
    return (index.entry(row) for row in rows[np.argsort(-index.sizes[rows], kind="stable")])
