"""Typical ships and aircraft. These are round planning figures, not any operator's data."""

import re
from dataclasses import dataclass

from deploy_core.intake.words import folded


@dataclass(frozen=True)
class Kind:
    name: str
    mode: str
    speed: float  # knots
    capacity: float  # short tons
    pattern: str  # of folded text
    cargo_types: frozenset[str] = frozenset()


_PEOPLE = frozenset({"passengers"})

# The first that matches is used, so the particular come before the general.
CATALOGUE = (
    Kind(
        "passenger airliner", "air", 450, 50, "passenger (aircraft|plane|jet|charter)|airliner|pax", _PEOPLE
    ),
    Kind("C-130", "air", 280, 15, "c ?130[a-z]?|hercules|l ?100"),
    Kind("A400M", "air", 400, 30, "a ?400 ?m?"),
    Kind("C-17", "air", 410, 45, "c ?17a?|globemaster"),
    Kind("C-5", "air", 415, 65, "c ?5[abm]?"),
    Kind("Il-76", "air", 400, 45, "il ?76[a-z]*"),
    Kind("An-124", "air", 420, 110, "an ?124"),
    Kind("747 freighter", "air", 450, 100, "b?747[a-z]?"),
    Kind("777 freighter", "air", 460, 100, "b?777[a-z]?"),
    Kind("767 freighter", "air", 445, 55, "b?767[a-z]?"),
    Kind("737 freighter", "air", 420, 22, "b?737[a-z]?"),
    Kind("A330 freighter", "air", 450, 65, "a ?330[a-z]?"),
    Kind("MD-11 freighter", "air", 450, 85, "md ?11f?"),
    Kind("large roll-on/roll-off ship", "sea", 24, 18_000, "lmsr"),
    Kind("fast sealift ship", "sea", 27, 11_000, "fss|fast sealift"),
    Kind("roll-on/roll-off ship", "sea", 17, 9_000, "ro ?ro|roll on|car carrier|pctc"),
    Kind("feeder container ship", "sea", 15, 9_000, "feeder"),
    Kind("container ship", "sea", 20, 25_000, "container ?(ship)?"),
    Kind("heavy-lift ship", "sea", 14, 12_000, "heavy ?lift (ship|vessel)"),
    Kind("general cargo ship", "sea", 15, 9_000, "break ?bulk|general cargo|multi ?purpose|mpv"),
    Kind("bulk carrier", "sea", 13, 35_000, "bulker|bulk carrier|handysize"),
    Kind("product tanker", "sea", 14, 35_000, "tanker"),
    Kind("coaster", "sea", 11, 3_000, "coaster"),
    Kind("landing craft", "sea", 10, 350, "landing craft|lcu"),
    Kind("cargo aircraft of no stated type", "air", 410, 45, "air|aircraft|plane|airplane|aeroplane|airlift"),
    Kind("cargo ship of no stated type", "sea", 15, 9_000, "sea|ship|vessel|boat|sealift|mv|m v|ss|usns"),
)


def typical(asset_type: str, name: str, mode: str) -> Kind | None:
    """By its type, else by its name. A type that is only "ship" yields to a name that says more."""
    if not mode and (general := _first(CATALOGUE[-2:], asset_type)):
        mode = general.mode
    particular, general_kinds = (
        [k for k in kinds if mode in ("", k.mode)] for kinds in (CATALOGUE[:-2], CATALOGUE[-2:])
    )
    return (
        _first(particular, asset_type) or _first(particular, name) or _first(general_kinds, f"{mode} {name}")
    )


def _first(kinds: list[Kind] | tuple[Kind, ...], text: str) -> Kind | None:
    plain = folded(text)
    return next((kind for kind in kinds if re.search(rf"\b({kind.pattern})\b", plain)), None)
