"""What a port from the open data is called, so that a planner knows it as the port of a town they typed."""

import re

from deploy_core.intake.geography.place_index import KnownPlace
from deploy_core.intake.problems import nearest
from deploy_core.intake.words import folded

ALIKE = 0.85  # as Legaspi is to Legazpi


def name_for_town(port: KnownPlace, town: str) -> str:
    """Its own name if that has the town's, in the user's spelling. Else an airfield takes the town's name."""
    town = re.sub(r"(,.*| \(.*| [A-Z]{2})$", "", town)  # without a state or country
    if f" {folded(town)} " in f" {folded(port.name)} ":
        return port.name
    if spelt := nearest(town, frozenset(re.findall(r"\w+", port.name)), ALIKE):
        return port.name.replace(spelt, town)
    return f"{town} airport ({port.code})" if port.kind == "air" and not _is_base(port) else port.name


def _is_base(port: KnownPlace) -> bool:
    return bool(re.search(r"\b(Base|AFB|RAF|MoD|Air Station|Field)\b", port.name))
