"""Units of measure, as headings and cells name them."""

import re

from deploy_core.intake.words import folded
from deploy_core.scenario.columns import Column, Kind
from deploy_core.scenario.tables import SHORT_TONS_IN

WEIGHT, FEET, HOURS, DAYS, WEEKS, MONTHS = "short tons", "feet", "hours", "days", "weeks", "months"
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
    FEET: {FEET: 1.0, "metres": 1 / 0.3048},
    HOURS: {HOURS: 1.0, "minutes": 1 / 60, DAYS: 24.0},
    DAYS: {DAYS: 1.0, HOURS: 1 / 24, WEEKS: 7.0},
}
# Columns whose names say their unit, so that their declarations need not.
_DURATIONS = {"turnaround_hours": HOURS, "days": DAYS, "transfer_days": DAYS}

# These two are not units until someone says which is meant.
MTON, PLAIN_TONS = "mton", "tons"
# No column is measured in these. They are known so that they are never taken for something else.
PIECES, VOLUME = "pieces", "a volume"
_SPELLINGS = {
    "short tons": "short ton, st, ston, stons, s t, us tons, s tons, sh tn",
    "tonnes": "tonne, t, mt, mts, metric tons, metric ton, metric tonnes, metric tonne, tonnen, toneladas, dwt",
    "long tons": "long ton, lt, lton, ltons",
    "kilograms": "kilogram, kg, kgs, kilos, kilo, kilogrammes, kgm",
    "pounds": "pound, lb, lbs",
    MTON: "mtons, m t, m ton, m tons, measurement tons",
    PLAIN_TONS: "ton",
    "square feet": "sq ft, sqft, ft2, sq feet, sf",
    "square metres": "square meters, sq m, sqm, m2",
    "knots": "knot, kt, kts, kn, ktas",
    "km/h": "kmh, kph, km hr",
    "mph": "miles per hour",
    "kilometres": "kilometers, km, kms",
    "statute miles": "mi, sm",
    "nautical miles": "nm, nmi",
    FEET: "foot, ft",
    "metres": "metre, meters, meter, m",
    "minutes": "mins, min",
    HOURS: "hour, hrs, hr, h",
    DAYS: "day",
    WEEKS: "week, wks, wk, cw, kw",
    MONTHS: "month, years, year",
    PIECES: "piece, pcs, pc, pce, ea, each, units, items, nos, cartons, carton, ctn, ctns, boxes, box, bags, bag, "
    "sacks, bales, pallets, pallet, plt, plts, packages, pkgs, pkg, packs, kits, sets, cases, crates, drums, "
    "rolls, containers, vehicles, teu, teus, feu, pax, seats, lane metres, lane meters, lm",
    VOLUME: "m3, cbm, cu m, cubic metres, cubic meters, ft3, cu ft, cuft, cft, cubic feet, litres, liters, "
    "litre, liter, ltr, gallons, gal, barrels, bbl, bbls",
}
SPELT = {folded(word): unit for unit, words in _SPELLINGS.items() for word in (unit, *words.split(", "))}
_WEIGHT_OF_ONE = re.compile(r"([0-9]*\.?[0-9]+) ?(\D+)")


def measure_of(column: Column) -> str:
    """The unit that a column is held in, if others can be converted to it."""
    own = DAYS if column.kind is Kind.DAY else _DURATIONS.get(column.name, column.unit)
    return own if own in FACTORS else ""


def any_unit(text: str) -> str | None:
    """The unit that a text names, of whatever measure."""
    plain = folded(text)
    return SPELT.get(re.sub(r"^in | (per day|a day|day|d|from now|from start)$", "", plain))


def unit_named(text: str, own: str) -> str | None:
    """The unit that a text names, if it can stand for the column's own."""
    unit = own if own.endswith("miles") and folded(text) in ("miles", "in miles") else any_unit(text)
    return unit if unit in FACTORS.get(own, ()) or (own == WEIGHT and unit in (MTON, PLAIN_TONS)) else None


def weight_of_one(text: str) -> tuple[float, str] | None:
    """The amount and unit in "25 kg", which says what one bag or carton weighs."""
    parts = _WEIGHT_OF_ONE.fullmatch(text)
    if parts and (unit := any_unit(parts[2])) in SHORT_TONS_IN and unit:
        return float(parts[1]), unit
    return None
