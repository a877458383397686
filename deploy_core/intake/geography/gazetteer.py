"""The places that a name or code may mean, each with a weight for how likely it is."""

import difflib
import re
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import islice

from deploy_core.intake.geography.areas import (
    Area,
    areas_called,
    capital_of,
    country_called,
    is_one_place,
    regions_called,
)
from deploy_core.intake.geography.globe import nautical_miles
from deploy_core.intake.geography.names import MILITARY, Hint, name_key, short_key, without_hints, words_of
from deploy_core.intake.geography.place_index import (
    HUB_AIRPORT,
    MAJOR,
    MINOR,
    REGIONAL,
    KnownPlace,
    Naming,
    entries_near,
    largest_in,
    place_index,
)

SAME_TOWN = 30.0  # nautical miles
CLEAR_LEAD = 15  # a name means its likeliest bearer only if that weighs so many times the next
# Weights are in people.
VILLAGE, TOWN, CITY = 2_000, 15_000, 250_000
RANK_WEIGHTS = {"sea": (VILLAGE, TOWN, 40_000), "air": (1_000, 4_000, 20_000, 100_000)}
AIR_BASE_WEIGHT = 100_000
SEAPORT_FACTOR = 5  # cargo is likelier to name a town with a port
CAPITAL_FACTOR = 3  # for a small capital, which matters more than its size says
OTHER_NAME_FACTOR, VARIANT_FACTOR = 0.1, 0.35
UNNAMED_PORT_FACTOR = 0.05  # for "X Airport", where no airfield near X bears the name
EXACT_FACTOR = 100  # for a port's whole name, to the letter
CODE_WEIGHTS = {
    3: (1_000, 30_000, 600_000, 3_000_000),
    4: (1_000, 10_000, 100_000, 400_000),
}  # by length and rank
JET_RUNWAY = 6_000  # feet

_VAGUE = re.compile(
    r"tb[acdn]|unk(nown)?|n a|none|nil|any|all|various|other|multiple|pending|x+|to be \w+|at sea|afloat|total"
    r"|(main |central |field )?(warehouse|depot|hospital|airport|port|harbou?r|base|camp|site|hub|office|hq|home)"
    r"|(north|south|east|west|central|cent(er|re)|main|field|local)|fob|po[de]|[as]po[de]"
    r"|((north|south|east|west|central|latin) )?(africa|asia|europe)|(north|south|central|latin) america|middle east"
    r"|caribbean|pacific|overseas|world(wide)?|global|oconus"
)


@dataclass(frozen=True)
class Candidate:
    entry: KnownPlace
    weight: float
    is_certain: bool = False  # a code, or a name with its country or its kind: distance casts no doubt on it
    is_by_other_name: bool = False  # a former or foreign one


def is_placeholder(text: str) -> bool:
    """Words such as TBC and Depot are also codes and villages."""
    return bool(_VAGUE.fullmatch(words_of(text)))


def look_up(text: str, mode: str = "") -> list[KnownPlace]:
    """One entry if the text is clear by itself, several if not. With a mode, only ports of that mode."""
    found = candidates(text, mode)
    return [each.entry for each in found if each.weight * CLEAR_LEAD > found[0].weight]


@lru_cache(maxsize=4096)
def candidates(text: str, mode: str = "", within: tuple[Area, ...] = ()) -> tuple[Candidate, ...]:
    """Likeliest first, and one for each town."""
    labelled = re.search(r"[\[(]([A-Z0-9-]{4,8})[\])]$", text)
    if labelled and (coded := _coded(labelled[1], mode)):
        # One code may serve several harbours.
        found = [min(coded, key=lambda each: not text.startswith(each.entry.name))]
    else:
        found = _coded_or_named(text, mode)
    inside = [replace(each, is_certain=True) for each in found if _lies_in(each.entry, within)]
    return tuple(sorted(inside if within else found, key=lambda each: -each.weight))


def _coded(text: str, mode: str) -> list[Candidate]:
    """A word in mixed case is a name, and never a code."""
    code = re.sub(r"^(\w\w) (\w{3})$", r"\1\2", text)
    entries = place_index().coded(code) if code.isupper() or code.islower() else []
    return [Candidate(entry, _weight(entry), True) for entry in entries if mode in ("", entry.kind)]


def _coded_or_named(text: str, mode: str) -> list[Candidate]:
    named, coded = _named(text, mode), _coded(text, mode)[:1]
    if not coded or (named and text.islower()):
        return named
    port = coded[0].entry
    rivals = [each for each in named if nautical_miles(each.entry.point, port.point) > SAME_TOWN]
    if port.kind == "sea":  # MACAS is Casablanca, but PERTH is a word
        rivals = [
            each for each in rivals if each.weight >= CITY and name_key(each.entry.name) == name_key(text)
        ]
        return [replace(coded[0], weight=_weight(port) * CLEAR_LEAD), *rivals]
    # LIMA is the city, though it is also an Italian airstrip's code.
    weight = CODE_WEIGHTS[min(4, max(3, len(text)))][port.size]
    return [Candidate(port, weight, len(text) > 3 or port.size >= MAJOR), *rivals]


def _named(text: str, mode: str) -> list[Candidate]:
    if (country := country_called(text)) and is_one_place(country):
        return _capital(text, country, mode)
    if whole := _called(text, mode):
        return whole
    name, *qualifiers = [part.strip() for part in re.split(r"[,()/]| - ", text) if part.strip()] or [""]
    if qualifiers:
        return _qualified(name, qualifiers, mode)
    words = name.split()
    for cut in range(len(words) - 1, max(0, len(words) - 4), -1):
        name, qualifier = " ".join(words[:cut]), " ".join(words[cut:])
        if areas_called(qualifier) and (found := _qualified(name, [qualifier], mode)):
            return found
    return []


def _capital(text: str, country: str, mode: str) -> list[Candidate]:
    own = [each for each in _called(text, mode) if each.entry.country == country and each.entry.kind != "air"]
    capital = [each for each in _called(capital_of(country), mode) if each.entry.country == country]
    entries = [each.entry for each in own + capital] or list(islice(largest_in(country, mode or "city"), 1))
    abroad = [each for each in _called(text, mode) if each.entry.country != country]
    return [*(Candidate(entry, CITY * CAPITAL_FACTOR, True) for entry in entries[:1]), *abroad]


def _qualified(name: str, qualifiers: list[str], mode: str) -> list[Candidate]:
    """A qualifier is a country, a region, or a town close by."""
    found = _called(name, mode) or _coded(name, mode)
    for qualifier in qualifiers:
        areas = tuple(areas_called(qualifier))
        inside = [each for each in found if _lies_in(each.entry, areas)]
        towns = [town.entry.point for town in _called(qualifier, "")] if not inside else []
        beside = [c for c in found if any(nautical_miles(c.entry.point, p) < 2 * SAME_TOWN for p in towns)]
        found = inside or ([] if country_called(qualifier) else beside)
    return [replace(each, is_certain=True) for each in found]


def _lies_in(entry: KnownPlace, areas: tuple[Area, ...]) -> bool:
    return any(area.holds(entry.country, entry.region, entry.point) for area in areas)


def _called(name: str, mode: str) -> list[Candidate]:
    """The whole name if it is known. If not, words such as "AFB" say which bearers of the rest can be meant."""
    rest, hint = without_hints(name)
    whole = _bearers(name_key(name)) or _bearers(short_key(name))
    if not hint or (whole and hint is not Hint.AIR_BASE):
        towns = _by_town(whole, mode, "")
        is_shortened = not place_index().named(name_key(name))  # Hamilton City may not be Hamilton
        return [replace(each, is_by_other_name=True) for each in towns] if is_shortened else towns
    if hint is Hint.DEPOT and (country_called(rest) or is_placeholder(rest)):
        return []
    bearers = _bearers(name_key(rest)) or _bearers(short_key(rest))
    if hint in MILITARY and (bases := [pair for pair in bearers if pair[1] & Naming.MILITARY]):
        towns = _by_town(bases, mode, {Hint.AIR_BASE: "air", Hint.POST: "city"}.get(hint, "sea"))
        if towns and (hint is not Hint.NAVAL_BASE or towns[0].weight >= TOWN):
            return [replace(each, is_certain=True) for each in towns]
    if hint is not Hint.AIRPORT:  # a part of the text that is only some place's other name says too little
        bearers = [
            (entry, naming) for entry, naming in bearers if not naming & Naming.OTHER or _is_major(entry)
        ]
    kind = {Hint.AIR_BASE: "air", Hint.AIRPORT: "air", Hint.SEAPORT: "sea", Hint.NAVAL_BASE: "sea"}.get(
        hint, ""
    )
    towns = _by_town(bearers, kind or mode, kind)
    named = {entry for entry, _ in bearers}
    for number, each in enumerate(towns):
        if name_key(each.entry.name) == name_key(name):
            towns[number] = Candidate(each.entry, each.weight * EXACT_FACTOR, each.entry.size >= MAJOR)
        elif each.entry not in named:
            towns[number] = replace(each, weight=each.weight * UNNAMED_PORT_FACTOR)
    if hint is Hint.AIR_BASE:
        towns = [each for each in towns if each.entry.runway >= JET_RUNWAY]
    if mode and kind and mode != kind:
        return [replace(each, entry=port) for each in towns if (port := _port_of(each.entry, mode))]
    return towns


def _bearers(key: str) -> list[tuple[KnownPlace, Naming]]:
    index = place_index()
    found = index.named(key) if key else []
    for city, naming in list(found):  # Antwerpen and Bombay bring the ports of the city's usual name
        if city.kind == "city" and city.size >= TOWN and (usual := short_key(city.name)) != key:
            ports = (entry for entry, _ in index.named(usual) if entry.kind != "city")
            found += [(port, naming) for port in ports if nautical_miles(port.point, city.point) < SAME_TOWN]
    return found


def _weight(entry: KnownPlace, naming: Naming = Naming.USUAL) -> float:
    if entry.kind == "city":
        is_capital = entry.size >= VILLAGE and name_key(capital_of(entry.country)) == name_key(entry.name)
        return max(VILLAGE, entry.size, min(entry.size, CITY) * CAPITAL_FACTOR * is_capital)
    is_air_base = entry.kind == "air" and naming & Naming.MILITARY and entry.size >= MAJOR
    return AIR_BASE_WEIGHT if is_air_base else RANK_WEIGHTS[entry.kind][entry.size]


def _by_town(bearers: list[tuple[KnownPlace, Naming]], mode: str, prefer: str) -> list[Candidate]:
    # A former or foreign name yields to a town that bears it now.
    present = max(
        (e.size for e, naming in bearers if e.kind == "city" and not naming & ~Naming.MILITARY), default=0
    )

    def weight(entry: KnownPlace, naming: Naming) -> float:
        if not naming & Naming.OTHER:
            return _weight(entry, naming) * (VARIANT_FACTOR if present and naming & Naming.VARIANT else 1)
        if present >= TOWN:
            return min(_weight(entry, naming), present) * OTHER_NAME_FACTOR
        return max(_weight(entry, naming) * OTHER_NAME_FACTOR, min(_weight(entry, naming), TOWN))

    towns: list[list[tuple[KnownPlace, Naming]]] = []
    for entry, naming in sorted(bearers, key=lambda pair: -weight(*pair)):
        town = next((t for t in towns if _is_same_town(t[0][0], entry)), None)
        towns.append([(entry, naming)]) if town is None else town.append((entry, naming))
    found = []
    for town in towns:
        if best := _best(town, mode, prefer):
            has_port = any(entry.kind == "sea" and entry.size >= REGIONAL for entry, _ in town)
            factors = (SEAPORT_FACTOR if has_port and entry.kind == "city" else 1 for entry, _ in town)
            heaviest = max(weight(*pair) * factor for pair, factor in zip(town, factors, strict=True))
            is_other = any(e.kind == "city" for e, _ in town) and all(n & Naming.OTHER for _, n in town)
            found.append(Candidate(best, heaviest, is_by_other_name=is_other))
    return found


def _is_major(entry: KnownPlace) -> bool:
    return entry.size >= {"city": CITY, "sea": MAJOR, "air": HUB_AIRPORT}[entry.kind]


def _is_same_town(a: KnownPlace, b: KnownPlace) -> bool:
    return nautical_miles(a.point, b.point) < SAME_TOWN


def _best(town: list[tuple[KnownPlace, Naming]], mode: str, prefer: str) -> KnownPlace | None:
    """A town's name means its seaport, or else the town. A village's means its airfield."""

    def merit(pair: tuple[KnownPlace, Naming]) -> tuple[bool, int, bool, int, int]:
        entry, naming = pair
        standing = {
            "sea": 4 if entry.size > MINOR else 1,
            "city": 3 if entry.size >= TOWN else 0,
            "air": 2 if naming & Naming.MILITARY else -1,
        }[entry.kind]
        return entry.kind == prefer, standing, not naming & Naming.OTHER, entry.size, entry.runway

    def size(pair: tuple[KnownPlace, Naming]) -> tuple[bool, int, int]:
        return not pair[1] & Naming.OTHER, pair[0].size, pair[0].runway

    if fitting := [pair for pair in town if mode in ("", pair[0].kind)]:
        best = max(fitting, key=size if mode else merit)[0]
        return _port_of(town[0][0], mode) or best if mode and best.size == MINOR and len(town) > 1 else best
    return _port_of(town[0][0], mode)


def _port_of(place: KnownPlace, mode: str) -> KnownPlace | None:
    """A town's port may go by another name."""
    return next(entries_near(place.point, mode, SAME_TOWN / 2, per_rank=SAME_TOWN / 4), None)


def area_named(text: str) -> Area | None:
    """The country or large region that a text names, unless a city in it bears the name too."""
    if country := country_called(text):
        return None if is_one_place(country) else Area(country)
    regions = [area for area in regions_called(text) if len(text) > 3 and area.radius > 3 * SAME_TOWN]
    if not regions:
        return None
    for town in _called(text, ""):
        is_its_seat = town.weight >= TOWN and _lies_in(town.entry, tuple(regions))
        if regions[0].country == "US":  # Kansas is not Kansas City, but New York is the city
            if town.weight >= (CITY if name_key(town.entry.name) == name_key(text) else 10 * CITY):
                return None
        elif town.weight >= CITY or (is_its_seat and short_key(town.entry.name) == short_key(text)):
            return None
    return max(regions, key=lambda area: area.radius)


def main_places(area: Area, mode: str = "") -> list[KnownPlace]:
    """The chief seaports, cities and airfields of a country or region."""
    found: list[KnownPlace] = []
    for kind, most in {mode: 8}.items() if mode else {"sea": 3, "city": 4, "air": 1}.items():
        inside = (
            entry for entry in largest_in(area.country, kind) if entry.size and _lies_in(entry, (area,))
        )
        gap = 0 if kind == "air" else SAME_TOWN / 2
        for entry in islice(
            (e for e in inside if all(nautical_miles(e.point, o.point) >= gap for o in found)), most
        ):
            found.append(entry)
    return found


def suggestions(text: str, mode: str = "") -> list[Candidate]:
    """Places that bear a part of the text, or a name spelt much like it."""
    parts = [part.strip() for part in re.split(r"[,()/]| - ", text) if part.strip()] or [""]
    rest = without_hints(parts[0])[0]
    key = name_key(rest)
    keys = place_index().keys_starting(key[:1]) if key else []
    letters = set(key)
    alike = [name for name in keys if abs(len(name) - len(key)) < 3 and len(letters ^ set(name)) < 4]
    longer = [name for name in keys if name.startswith(key)][:20] if len(key) > 4 else []
    found = [replace(each, weight=each.weight * 100) for each in _coded(text.upper(), mode)]
    factors = dict.fromkeys(longer, 0.1) | dict.fromkeys([rest, *parts[1:]], 10.0)
    for name in difflib.get_close_matches(key, alike, 6, 0.75):
        factors.setdefault(name, difflib.SequenceMatcher(None, key, name).ratio() ** 20)
    for name, factor in factors.items():
        if not country_called(name):
            found += [replace(each, weight=each.weight * factor) for each in _called(name, mode)]
    return found
