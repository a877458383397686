"""Units of measure, as headings and cells name them."""

import re

from deploy_core.intake.words import folded
from deploy_core.scenario.tables import SHORT_TONS_IN

WEIGHT = "short tons"
_DISTANCES = {"kilometres": 1.0, "statute miles": 1.609344, "nautical miles": 1.852}

# For each unit of the clean tables: the units that may stand for it, and how many of it each is.
FACTORS = {
    WEIGHT: SHORT_TONS_IN,
    "square feet": {"square feet": 1.0, "square metres": 1 / 0.3048**2},
    "knots": {"knots": 1.0, "km/h": 1 / 1.852, "mph": 1.609344 / 1.852},
    **{
        own: {name: km / _DISTANCES[own] for name, km in _DISTANCES.items()}
        for own in ("statute miles", "nautical miles")
    },
}

# These two are not units until someone says which is meant.
MTON, PLAIN_TONS = "mton", "tons"
_SPELLINGS = {
    "short tons": "short ton, st, ston, stons, s t, us tons",
    "tonnes": "tonne, t, mt, mts, metric tons, metric ton, metric tonnes, metric tonne, tonnen",
    "long tons": "long ton, lt, lton, ltons",
    "kilograms": "kilogram, kg, kgs, kilos",
    "pounds": "pound, lb, lbs",
    MTON: "mtons, m t, m ton, m tons, measurement tons",
    PLAIN_TONS: "ton",
    "square feet": "sq ft, sqft, ft2, sq feet, sf",
    "square metres": "square meters, sq m, sqm, m2",
    "knots": "knot, kt, kts, kn, ktas",
    "km/h": "kmh, kph",
    "mph": "miles per hour",
    "kilometres": "kilometers, km, kms",
    "statute miles": "mi, sm",
    "nautical miles": "nm, nmi",
}
SPELT = {folded(word): unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split(", "))}


def unit_named(text: str, own: str) -> str | None:
    """The unit that a text names, if it can stand for the column's own."""
    plain = re.sub(r"^in | (per day|a day|day|d)$", "", folded(text))
    unit = own if plain == "miles" and own.endswith("miles") else SPELT.get(plain)
    return unit if unit in FACTORS.get(own, ()) or (own == WEIGHT and unit in (MTON, PLAIN_TONS)) else None
