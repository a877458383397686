"""The columns that each table may have, and planners' other words for them."""

from dataclasses import dataclass, field, replace
from itertools import product

from deploy_core.intake.limits import MOST_ROWS
from deploy_core.intake.words import word_set
from deploy_core.scenario.columns import Column, Kind, columns_of
from deploy_core.scenario.tables import ROW_TYPES, Asset


@dataclass(frozen=True, eq=False)
class Table:
    name: str
    columns: tuple[Column, ...]
    synonyms: dict[str, str] = field(default_factory=dict)
    phrases: dict[str, list[str]] = field(default_factory=dict)  # made of parts; any synonym wins over them
    most_rows: int = MOST_ROWS

    def words(self, column: Column) -> list[str]:
        """A column's name and then its synonyms, all folded."""
        return [column.name.replace("_", " "), *filter(None, self.synonyms.get(column.name, "").split(", "))]


def _extra(name: str, kind: Kind, meaning: str, unit: str = "") -> Column:
    least = None if kind is Kind.DAY else 0
    return Column(name, name, kind, meaning, required=False, default=None, unit=unit, least=least)


def _evidence(place: str) -> tuple[Column, ...]:
    """Columns that help to tell which place is meant."""
    return (
        _extra(f"{place}_name", Kind.TEXT, f"The {place}'s name, beside its code."),
        _extra(f"{place}_country", Kind.TEXT, f"The {place}'s country."),
        *(
            replace(_extra(f"{place}_{name}", Kind.NUMBER, f"Its {name}.", "degrees"), least=-most, most=most)
            for name, most in (("latitude", 90), ("longitude", 180))
        ),
    )


SETTINGS_COLUMNS = (
    replace(_extra("setting", Kind.TEXT, "The setting's name."), required=True),
    _extra("value", Kind.TEXT, "Its value."),
)
NICKNAMES = {"cargo": "requirements", "tpfdd": "requirements", "fleet": "assets"}  # in files' names
WEIGHT_PARTS = ("bulk", "oversize", "outsize")
LOADS = ("quantity", "passengers", "unit_weight", *WEIGHT_PARTS)  # a cargo list needs one of these
CARGO_PLACES = ("origin", "destination", "poe", "pod")
_COUNTRY = _extra("country", Kind.TEXT, "Its country.")

# Columns that are read, but become others in the clean tables.
_EXTRAS = {
    "requirements": (
        *(_extra(part, Kind.NUMBER, f"Its {part} cargo.", "short tons") for part in WEIGHT_PARTS),
        _extra("weight_unit", Kind.TEXT, "The unit of this row's weight."),
        _extra("ald", Kind.DAY, "The day it can be loaded at the port."),
        _extra("ead", Kind.DAY, "The earliest day it may be unloaded."),
        _extra("lad", Kind.DAY, "The last day it may be unloaded."),
        _extra("unit_weight", Kind.NUMBER, "The weight of one piece.", "short tons"),
        _extra("pieces", Kind.NUMBER, "How many pieces of that weight there are."),
        _extra("priority", Kind.TEXT, "Its rank, with 1 first."),
        *(column for place in CARGO_PLACES for column in _evidence(place)),
    ),
    "assets": _evidence("location"),
    "ports": (replace(_extra("hub", Kind.CHOICE, "Whether it is a hub."), choices=("yes", "no")), _COUNTRY),
    "sites": (_COUNTRY,),
}
# Required in the clean tables, but worked out where they can be.
_DERIVABLE = {"requirements": ("id", "quantity"), "assets": ("id", "mode", "speed", "capacity")}

# What the catalogue can give an asset.
FIGURES = (
    *("speed", "capacity", "hours_per_day", "turnaround_hours", "range", "runway", "draught", "seats"),
    *("area", "handling_rate"),
)
_OF_ASSETS = {column.name: replace(column, required=False) for column in columns_of(Asset)}
CATALOGUE_COLUMNS = (
    replace(_extra("type", Kind.TEXT, "The type's name."), required=True),
    *(_OF_ASSETS[name] for name in ("mode", *FIGURES)),
    _extra("carries", Kind.LIST, "Which of general, containers, vehicles and liquid it carries."),
    _extra("other_names", Kind.LIST, "What else the type is called."),
    _extra("source", Kind.TEXT, "Where its figures come from."),
)

_COLUMNS = {
    table: (
        *(
            replace(c, required=False) if c.name in _DERIVABLE.get(table, ()) else c
            for c in columns_of(row_type)
        ),
        *_EXTRAS.get(table, ()),
    )
    for table, row_type in ROW_TYPES.items()
} | {"settings": SETTINGS_COLUMNS, "catalogue": CATALOGUE_COLUMNS}

_READY = (
    "ready day, ready date, available date, available from, available on, available, ready, ready by, "
    "ready on, "
    "date available, date ready, availability, availability date, start date, start day, earliest departure"
)
_ENDS = {"from": "origin, start, from port, source", "to": "destination, end, to port, dest"}
_PLACE = {"latitude": "lat", "longitude": "lon, long, lng", "name": "full name, port name, site name"}
_PLACE["country"] = "nation, country code, country name"
_THROUGHPUT = "throughput, daily capacity, capacity per day, daily throughput, throughput per day"
_TRANSPORT = "transport, transport mode, mode of transport, mode code, ship by, via, modality"

# Where two headings could be one column, the earlier word wins.
_SYNONYMS = {
    "requirements": {
        "id": "uln, rln, ref, reference, requirement, requirement id, req id, cargo id, shipment id, "
        "consignment id, "
        "ref no, reference no, reference number, line no, item no, serial, line, no, nr, number, order id, order no, "
        "order number, order ref, shipment no, shipment number, request id, request no, booking ref, s n, "
        "task no, task id, mission no",
        "origin": "from, orig, source, pickup, pick up, ship from, origin location, from location, "
        "origin name, von, origine, origen",
        "destination": "to, dest, deliver to, ship to, final destination, delivery location, "
        "to location, nach, ziel, destino",
        "poe": "port of embarkation, port of loading, load port, loading port, pol, spoe, apoe",
        "pod": "port of debarkation, port of discharge, port of unloading, discharge port, spod, apod",
        "mode": _TRANSPORT,
        "available_day": f"rld, ready to load date, {_READY}",
        "required_day": "rdd, required date, required by, required delivery date, required, needed by, "
        "need by, "
        "need by date, date needed, date required, needed, due, due date, due day, due by, deadline, "
        "deliver by, "
        "delivery date, delivery day, latest arrival, arrive by, arrival by, delivery by, requested delivery date, "
        "requested delivery, liefertermin, frist, date limite, fecha limite",
        "quantity": "total weight, gross weight, weight, tonnage, wt, mass, total, qty, amount, gewicht, "
        "menge, poids, peso, required qty, qty required, requested qty, required quantity, quantity required",
        "area": "deck area, deck space, footprint, floor area",
        "cargo_type": "type of cargo, cargo class, commodity, category, type, cargo",
        "equipment": "equipment needed, handling equipment",
        "passengers": "pax, people, personnel, persons, troops, number of passengers, no of passengers, "
        "passenger count, pax count, no of pax, total pax, headcount, pers, no of people, no of personnel",
        "group": "unit name, consignment, organisation, organization, agency, consignee, unit, "
        "requesting unit, owning unit, supported unit, requesting agency, requester",
        "bulk": "bulk cargo",
        "oversize": "over, ovr, oversized, oversize cargo",
        "outsize": "out, outsized, outsize cargo",
        "weight_unit": "uom, unit of measure, units, weight uom, unit of weight",
        "items": "item count, number of items, no of items, whole items, number of vehicles, no of vehicles, "
        "vehicle count, vehicles, veh, vehs, no of veh",
        "earliest_load_day": "earliest load, earliest load date, earliest loading, earliest loading day, "
        "earliest loading date, load not before, laycan start",
        "earliest_unload_day": "earliest unload, earliest unload date, earliest unloading, earliest discharge, "
        "earliest discharge date, unload not before, earliest arrival, earliest arrival day, earliest delivery, "
        "earliest delivery date",
        "description": "cargo description, item description, description of goods, item name, nomenclature, "
        "item, goods, product, article, contents, name, what, stores, supplies, materiel",
        "ald": "available to load date",
        "ead": "earliest arrival date",
        "priority": "prio, pri, priority level, precedence",
    },
    "assets": {
        "id": "asset id, name, asset, vessel name, ship name, vessel, ship, tail number, callsign, ref, "
        "tail no, tail, call sign, registration, asset name, aircraft name, fleet",
        "type": "asset type, vessel type, ship type, aircraft type, class, model, kind, category, aircraft, "
        "type of vessel, type of ship, type of aircraft, vessel class, ship class, airframe, mds, platform",
        "mode": f"{_TRANSPORT}, domain, kind, category",
        "count": "qty, quantity, number, units, number of units, how many, number of aircraft, no of aircraft, "
        "number of ships, no of ships, number of vessels, no of vessels, no of units, number available, "
        "no available, qty available, units available, aircraft available, ships available, fleet size, "
        "tails, airframes, on hand, no of a c",
        "location": "current port, current location, start port, starting port, start location, position, "
        "home port, base, based at, port, at, home base, home station, current position, open port, "
        "airfield, airport",
        "available_day": f"{_READY}, free from, open date, on hire from, on hire",
        "speed": "cruise speed, cruising speed, service speed, block speed",
        "hours_per_day": "hours, flying hours, ute rate, utilisation, utilization, "
        "flying hours per day, flying hours a day, flight hours per day, hours a day",
        "capacity": "payload, max payload, cargo capacity, max load, load, lift, deadweight, dwt, "
        "payload capacity, lift capacity, load capacity, planning payload, max cargo, acl, deadweight tonnage, "
        "summer dwt, dwcc",
        "area": "deck area, deck space, deck",
        "handling_rate": "load rate, loading rate, handling",
        "cargo_types": "carries, cargo type, cargo",
        "ports": "allowed ports",
        "activation_cost": "fixed cost, mobilisation cost, mobilization cost",
        "daily_cost": "cost per day, day rate, daily rate",
        "seats": "pax, passengers, passenger capacity, pax capacity, capacity pax, capacity seats, "
        "capacity passengers, max pax, max passengers, seating, troops, number of seats, passenger seats",
        "turnaround_hours": "turnaround, turnaround time, turn time, ground time, time on ground",
        "range": "max range, unrefuelled range, unrefueled range, loaded range, range loaded",
        "runway": "runway length, runway needed, runway required, required runway, min runway, "
        "minimum runway, min runway length, minimum runway length, rwy",
        "draught": "draft, max draught, max draft, loaded draught, loaded draft, summer draught, summer draft",
    },
    "ports": _PLACE
    | {
        "id": "port id, code, port code, locode, un locode, icao, port, seaport, harbour, harbor, airfield, airport"
    }
    | {
        "mode": "type, kind, port type",
        "capacity": f"{_THROUGHPUT}, max throughput, handling capacity, daily limit, limit, max",
        "berths": "working mog, mog working, wmog, mog, berth, number of berths, no of berths, max on ground, "
        "maximum on ground, parking mog, parking spots, parking, stands",
        "runway": "runway length, longest runway, max runway, rwy, rwy length",
        "depth": "water depth, depth alongside, berth depth, channel depth, max draught, max draft, "
        "draught limit, draft limit, draught, draft",
        "fuel": "fuel available, has fuel, refuel, refuelling, refueling, bunkers",
        "open_hours": "opening hours, operating hours, hours open, ops hours, working hours, hours per day, "
        "open hours per day, hours",
        "transfer_days": "transfer time, transfer, hub days, hub transfer days, transshipment days",
    },
    "sites": _PLACE | {"id": "site id, code, site, place, location", "capacity": _THROUGHPUT},
    "ground": _ENDS
    | {"mode": f"{_TRANSPORT}, type", "miles": "distance, length", "days": "transit days, travel days"}
    | {"capacity": f"{_THROUGHPUT}, daily limit, road capacity"},
    "lanes": _ENDS | {"miles": "distance, length"},
    "outages": {
        "place": "port, site, location",
        "first_day": "first date, start day, start date, start, from",
        "last_day": "last date, end day, end date, end, to, until",
        "capacity": f"{_THROUGHPUT}, remaining capacity",
    },
    "catalogue": {},
    "settings": {"setting": "key, parameter, option, name"},
}


def _phrases(sides: str, nouns: str) -> list[str]:
    """As "origin port" and "port of origin", with the earlier nouns first."""
    forms = "{1} {0}", "{0} of {1}", "{0} {1}"
    return [form.format(*pair) for pair in product(nouns.split(", "), sides.split(", ")) for form in forms]


_SIDES = {
    "origin": "origin, from, orig, source, departure, pickup, start, dispatch",
    "destination": "destination, to, dest, arrival, delivery, end, drop off",
    "poe": "poe, pol",
    "pod": "pod",
    "location": "location, current, base, position",
}
_PORT_NOUNS = "port, seaport, airport, airfield"
_NOUNS = "location, place, site, point, code, geoloc, id, city, town, base, warehouse, depot, hub, icao, iata, locode"
_EVIDENCE = {
    "name": "name, geoloc name, location name",
    "country": "country, country name, country code",
    "latitude": "latitude, lat",
    "longitude": "longitude, lon, long, lng",
}
_PLACE_PHRASES = {
    f"{place}_{fact}": _phrases(sides, nouns)
    for place, sides in _SIDES.items()
    for fact, nouns in _EVIDENCE.items()
}
for _fact in "country", "latitude", "longitude":  # alone, these are about where things are going or standing
    _PLACE_PHRASES[f"destination_{_fact}"] += _EVIDENCE[_fact].split(", ")
    _PLACE_PHRASES[f"location_{_fact}"] += _EVIDENCE[_fact].split(", ") * (_fact != "country")
for _end, _port, _alone in ("origin", "poe", "departure"), ("destination", "pod", "arrival"):
    _PLACE_PHRASES[_end] = [*_phrases(_SIDES[_end], f"{_NOUNS}, {_PORT_NOUNS}"), _alone]
    _PLACE_PHRASES[_port] = _phrases(_SIDES[_port], "code, geoloc") + _phrases(_SIDES[_end], _PORT_NOUNS)

TABLES = {name: Table(name, columns, _SYNONYMS[name], _PLACE_PHRASES) for name, columns in _COLUMNS.items()}

_CHOICE_WORDS = {
    "sea": "s, ship, ships, boat, vessel, ocean, sealift, maritime, marine, seaport, sea port, "
    "sea freight, by sea, seafreight, barge, ferry, roro, fcl, lcl",
    "air": "a, aircraft, plane, airplane, aeroplane, airlift, flight, airport, airfield, air freight, by air, "
    "airfreight, airbase, helicopter, heli, helo, heliport, fixed wing, rotary wing",
    "land": "l, road, truck, lorry, rail, train, ground, overland, by road",
    "any": "p, optional, either, all, sea or air, air or sea, sea air, air sea",
    "yes": "y, true, 1, available, ja, oui, si",
    "no": "n, false, 0, none, nil, not available, unavailable, nein, non",
    "truck": "road, lorry, highway",
    "rail": "train, railway, railroad",
    "tonnes": "t, mt, tonne, metric tonnes, metric tons",
    "kilograms": "kg",
    "pounds": "lb, lbs",
}
CHOICE_WORDS = {choice: frozenset({choice, *words.split(", ")}) for choice, words in _CHOICE_WORDS.items()}
# Beside a mode, as in "air charter", these change nothing.
MODE_QUALIFIERS = word_set(
    "by via only charter chartered freight cargo commercial military strategic tactical express scheduled "
    "lift transport shipment convoy base container containers bulk regular"
)

# A list of ports with no column of modes has its mode in the heading over the names.
PORT_HEADINGS = dict.fromkeys(("port", "seaport", "harbour", "harbor"), "sea")
PORT_HEADINGS |= dict.fromkeys(("airfield", "airport"), "air")

_URGENCIES = {5.0: "critical immediate", 3.0: "high urgent", 2.0: "medium med", 1.0: "low normal routine"}
URGENCY_WORDS = {word: urgency for urgency, words in _URGENCIES.items() for word in words.split()}
