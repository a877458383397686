"""Countries, and their states and provinces, in their usual spellings."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from deploy_core.intake.geography.globe import Point, nautical_miles, shipped
from deploy_core.intake.geography.names import name_key, words_of

_IN_FULL = {"rep": "republic", "dem": "democratic", "fed": "federated", "is": "islands"}


@dataclass(frozen=True)
class Area:
    """A whole country, or a region of it, which is known only as a circle."""

    country: str
    region: str = ""
    centre: Point = (0.0, 0.0)
    radius: float = 0.0  # nautical miles

    def holds(self, country: str, region: str, point: Point) -> bool:
        if country != self.country or not self.region:
            return country == self.country
        return region == self.region if region else nautical_miles(point, self.centre) <= self.radius


@cache
def _areas() -> Any:
    return shipped("areas")


def country_name(code: str) -> str:
    return str(_areas()["countries"][code]["name"]) if code in _areas()["countries"] else ""


def capital_of(code: str) -> str:
    return str(_areas()["countries"][code]["capital"])


def is_one_place(code: str) -> bool:
    """Whether a country is so small that its name means its capital, as Singapore's and Guam's do."""
    return bool(_areas()["countries"][code]["one_place"])


def country_keys(text: str) -> tuple[str, str]:
    """The second has its words in order, so that "Congo, Dem. Rep." is the Democratic Republic of the Congo."""
    words = [_IN_FULL.get(word, word) for word in words_of(text).split() if word not in ("the", "of", "and")]
    return "".join(words), " ".join(sorted(words))


def country_called(text: str) -> str | None:
    """The code of the country that a name or a three-letter code means."""
    spelt = (_areas()["spellings"].get(key) for key in country_keys(text))
    code: str | None = next(filter(None, spelt), _areas()["codes"].get(text.strip()))
    return code


def regions_called(text: str) -> list[Area]:
    rows = _areas()["regions"].get(name_key(text), ())
    return [Area(country, name, (north, east), radius) for country, name, north, east, radius in rows]


def countries_meant(text: str) -> list[Area]:
    """Where only a country can be meant, codes of two letters and codes in lower case count too."""
    code = text.strip().upper()
    known = country_called(text) or country_called(code) or (code if country_name(code) else None)
    return [Area(known)] if known else []


def areas_called(text: str) -> list[Area]:
    """What a word after a town's name may mean: "CA" is Canada or California."""
    areas = countries_meant(text) + regions_called(text)
    # Puerto Rico and Guam are countries in the data, but are often written as part of the United States.
    return areas + [Area(code) for code in ("PR", "GU", "VI", "MP", "AS") if Area("US") in areas]
