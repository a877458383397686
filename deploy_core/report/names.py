"""What places and cargo are called: the user's own names, with ids only where nothing else will do."""

import re
from collections import Counter

from deploy_core.scenario import Port, Requirement, Scenario, Site

PORT_NOUNS = {"sea": "port", "air": "airfield"}
ITEM_NOUNS = {  # by words in the cargo type
    "vehicle": r"vehicle|wheeled|tracked|truck|ro-?ro|rolling",
    "container": r"container|\b[tf]eu",
    "pallet": r"pallet",
}
_KINDS = (
    *("Intl", "International", "Airport", "Airfield", "Field", "Air Base", "Air Force Base"),
    *("Seaport", "Port", "Harbour", "Harbor", "Wharf", "Jetty", "Landing Ground", "Landing Zone"),
)
_GENERIC = re.compile(rf"^Port of (?!Spain)|[ _]({'|'.join(_KINDS)})\b", re.I)
_QUALIFIER = re.compile(r", \D+$| \([A-Z0-9]{4}\)$")


def place_names(scenario: Scenario) -> dict[str, str]:
    """By id. No two are alike: a town's port and airfield often bear its name."""
    places: dict[str, Port | Site] = {place.id: place for place in scenario.places}
    names = {id: place.name.replace("International Airport", "Intl") or id for id, place in places.items()}
    for id in _sharing(names):
        if isinstance(port := places[id], Port):
            names[id] += f" {PORT_NOUNS[port.mode]}"
    for id in _sharing(names):
        names[id] += f" ({id})"
    return names


def _sharing(names: dict[str, str]) -> list[str]:
    uses = Counter(names.values())
    return [id for id, name in names.items() if uses[name] > 1]


def bare_name(name: str) -> str:
    """A port's name without its country, its code, and the words that say what kind of place it is."""
    return _GENERIC.sub("", _QUALIFIER.sub("", name)) or name


def items_noun(scenario: Scenario) -> str:
    """What all its items are called together."""
    nouns = {item_noun(cargo) for cargo in scenario.requirements if cargo.items}
    return nouns.pop() if len(nouns) == 1 else "item"


def item_noun(cargo: Requirement) -> str:
    return next(
        (noun for noun, words in ITEM_NOUNS.items() if re.search(words, cargo.cargo_type, re.I)), "item"
    )
