"""The columns that each table may have, and planners' other words for them."""

from dataclasses import dataclass, field, replace

from deploy_core.scenario.columns import Column, Kind, columns_of
from deploy_core.scenario.tables import ROW_TYPES


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    columns: tuple[Column, ...]
    synonyms: dict[str, str] = field(default_factory=dict)

    def words(self, column: Column) -> list[str]:
        """A column's name and then its synonyms, all folded."""
        return [column.name.replace("_", " "), *filter(None, self.synonyms.get(column.name, "").split(", "))]


def _extra(name: str, kind: Kind, meaning: str, unit: str = "") -> Column:
    least = None if kind is Kind.DAY else 0
    return Column(name, name, kind, meaning, required=False, default=None, unit=unit, least=least)


SETTINGS_COLUMNS = (
    replace(_extra("setting", Kind.TEXT, "The setting's name."), required=True),
    _extra("value", Kind.TEXT, "Its value."),
)
WEIGHT_PARTS = ("bulk", "oversize", "outsize")

# Columns that are read, but become others in the clean tables.
_EXTRAS = {
    "requirements": (
        *(_extra(part, Kind.NUMBER, f"Its {part} cargo.", "short tons") for part in WEIGHT_PARTS),
        _extra("weight_unit", Kind.TEXT, "The unit of this row's weight."),
        _extra("ald", Kind.DAY, "The day it can be loaded at the port."),
        _extra("ead", Kind.TEXT, "The earliest day it may be unloaded."),
        _extra("lad", Kind.DAY, "The last day it may be unloaded."),
    ),
}
# Required in the clean tables, but worked out where they can be.
_DERIVABLE = {"requirements": ("id", "quantity"), "assets": ("id", "mode", "speed", "capacity")}

_COLUMNS = {
    table: (
        *(
            replace(c, required=False) if c.name in _DERIVABLE.get(table, ()) else c
            for c in columns_of(row_type)
        ),
        *_EXTRAS.get(table, ()),
    )
    for table, row_type in ROW_TYPES.items()
} | {"settings": SETTINGS_COLUMNS}

_READY = (
    "ready day, ready date, available date, available from, available on, available, ready, ready by, "
    "ready on, "
    "date available, date ready, availability, availability date, start date, start day, earliest departure"
)
_ENDS = {"from": "origin, start, from port, source", "to": "destination, end, to port, dest"}
_PLACE = {"latitude": "lat", "longitude": "lon, long, lng", "name": "full name, port name, site name"}
_THROUGHPUT = "throughput, daily capacity, capacity per day, daily throughput, throughput per day"
_TRANSPORT = "transport, transport mode, mode of transport, mode code, ship by, via, modality"

# Where two headings could be one column, the earlier word wins.
_SYNONYMS = {
    "requirements": {
        "id": "uln, rln, ref, reference, requirement, requirement id, req id, cargo id, shipment id, "
        "consignment id, "
        "ref no, reference no, reference number, line no, item no, serial, line, no, nr, number",
        "origin": "from, orig, source, pickup, pick up, ship from, origin location, from location, "
        "origin name, von",
        "destination": "to, dest, deliver to, ship to, final destination, delivery location, "
        "to location, nach, ziel",
        "poe": "port of embarkation, port of loading, load port, loading port, pol, spoe, apoe",
        "pod": "port of debarkation, port of discharge, port of unloading, discharge port, spod, apod",
        "mode": _TRANSPORT,
        "available_day": f"rld, ready to load date, {_READY}",
        "required_day": "rdd, required date, required by, required delivery date, required, needed by, "
        "need by, "
        "need by date, date needed, date required, needed, due, due date, due day, due by, deadline, "
        "deliver by, "
        "delivery date, latest arrival",
        "quantity": "total weight, gross weight, weight, tonnage, wt, mass, total, qty, amount, gewicht, "
        "menge",
        "area": "deck area, deck space, footprint, floor area",
        "cargo_type": "type of cargo, cargo class, commodity, category, type, cargo",
        "equipment": "equipment needed, handling equipment",
        "passengers": "pax, people, personnel, persons, troops",
        "group": "unit name, consignment, organisation, organization, agency, consignee, unit",
        "bulk": "bulk cargo",
        "oversize": "over, ovr, oversized, oversize cargo",
        "outsize": "out, outsized, outsize cargo",
        "weight_unit": "uom, unit of measure, units",
    },
    "assets": {
        "id": "asset id, name, asset, vessel name, ship name, vessel, ship, tail number, callsign, ref",
        "type": "asset type, vessel type, ship type, aircraft type, class, model, kind, category, aircraft",
        "mode": f"{_TRANSPORT}, domain, kind, category",
        "count": "qty, quantity, number, units, number of units, how many",
        "location": "current port, current location, start port, starting port, start location, position, "
        "home port, base, based at, port, at",
        "available_day": _READY,
        "speed": "cruise speed, cruising speed, service speed, block speed",
        "hours_per_day": "hours, flying hours, ute rate, utilisation, utilization",
        "capacity": "payload, max payload, cargo capacity, max load, load, lift, deadweight, dwt",
        "area": "deck area, deck space",
        "handling_rate": "load rate, loading rate, handling",
        "cargo_types": "carries, cargo type, cargo",
        "ports": "allowed ports",
        "activation_cost": "fixed cost, mobilisation cost, mobilization cost",
        "daily_cost": "cost per day, day rate, daily rate",
        "seats": "pax, passengers",
    },
    "ports": _PLACE
    | {"id": "port id, code, port code, locode, un locode, icao, port", "mode": "type, kind, port type"}
    | {"capacity": _THROUGHPUT, "berths": "mog, berth, number of berths"},
    "sites": _PLACE | {"id": "site id, code, site, place, location", "capacity": _THROUGHPUT},
    "ground": _ENDS
    | {"mode": f"{_TRANSPORT}, type", "miles": "distance, length", "days": "transit days, travel days"},
    "lanes": _ENDS | {"miles": "distance, length"},
    "outages": {
        "place": "port, site, location",
        "first_day": "first date, start day, start date, start, from",
        "last_day": "last date, end day, end date, end, to, until",
        "capacity": f"{_THROUGHPUT}, remaining capacity",
    },
    "settings": {"setting": "key, parameter, option, name"},
}

TABLES = {name: Table(name, columns, _SYNONYMS[name]) for name, columns in _COLUMNS.items()}

_CHOICE_WORDS = {
    "sea": "s, ship, ships, boat, vessel, ocean, sealift, maritime, marine, seaport, sea port, "
    "sea freight, by sea",
    "air": "a, aircraft, plane, airplane, aeroplane, airlift, flight, airport, airfield, air freight, by air",
    "land": "l, road, truck, lorry, rail, train, ground, overland, by road",
    "any": "p, optional, either, all, sea or air, air or sea, sea air, air sea",
    "truck": "road, lorry, highway",
    "rail": "train, railway, railroad",
    "tonnes": "t, mt, tonne, metric tonnes, metric tons",
    "kilograms": "kg",
    "pounds": "lb, lbs",
}
CHOICE_WORDS = {choice: frozenset({choice, *words.split(", ")}) for choice, words in _CHOICE_WORDS.items()}

_URGENCIES = {5.0: "critical immediate", 3.0: "high urgent", 2.0: "medium med", 1.0: "low normal routine"}
URGENCY_WORDS = {word: urgency for urgency, words in _URGENCIES.items() for word in words.split()}
