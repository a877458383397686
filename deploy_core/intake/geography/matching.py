"""Decides which place a mention means, from its text, the columns beside it and the file's other places."""

import re
from dataclasses import dataclass, replace
from itertools import islice

from deploy_core.intake.geography.areas import Area, countries_meant, country_name
from deploy_core.intake.geography.context import Context, PlaceChoice
from deploy_core.intake.geography.gazetteer import (
    CITY,
    SAME_TOWN,
    Candidate,
    area_named,
    candidates,
    is_placeholder,
    main_places,
    suggestions,
)
from deploy_core.intake.geography.globe import Point, nautical_miles
from deploy_core.intake.geography.mention import Mention
from deploy_core.intake.geography.place_index import HUB_AIRPORT, KINDS, KnownPlace, entries_near
from deploy_core.intake.parse.coordinates import point_in
from deploy_core.intake.problems import quoted

AT_COORDINATES = 12.0  # nautical miles within which a known place is the one at given coordinates
BORDERLAND = 100.0


@dataclass(frozen=True)
class Match:
    entries: list[KnownPlace]  # likeliest first
    question: str = ""  # with one, the entries are only choices
    doubt: str = ""  # why a match deserves a look

    @property
    def entry(self) -> KnownPlace | None:
        return None if self.question else self.entries[0]


def match(mention: Mention, context: Context, *, has_countries: bool = False) -> Match:
    """`has_countries` says that the file gives some of its places as countries."""
    if point := point_in(mention.text):
        here = _at(point, mention)  # a town's label ends with its coordinates
        return Match(
            [next((e for e in entries_near(point, here.kind, 0.2) if e.label == mention.text), here)]
        )
    within = tuple(countries_meant(mention.country)) if mention.country else ()
    if mention.point:
        return _by_coordinates(mention, mention.point, within)
    found = _by_text(mention.text, mention.need, within, context, has_countries)
    if mention.name and mention.name != mention.text:
        found = _with_name(
            mention, found, _by_text(mention.name, mention.need, within, context, has_countries)
        )
    if mention.country and not within and not found.doubt:
        return replace(found, doubt=f"Its country, {quoted(mention.country)}, is not known.")
    return found


def near_misses(mention: Mention, context: Context) -> list[KnownPlace]:
    """Choices for a text that names no known place."""
    mode = mention.need if mention.need in KINDS else ""
    areas = countries_meant(mention.country or mention.text.rpartition(",")[2])
    found = (
        [] if is_placeholder(mention.text) else context.rank(suggestions(mention.name or mention.text, mode))
    )
    entries = list(dict.fromkeys(each.entry for each in found))
    if areas and (mention.country or not entries):
        return [*(e for e in entries if e.country == areas[0].country), *main_places(areas[0], mode)]
    return sorted(entries, key=lambda entry: Area(entry.country) not in areas)[:5]


def _candidates(text: str, need: str, within: tuple[Area, ...]) -> tuple[Candidate, ...]:
    if need in KINDS:
        return candidates(text, need, within)
    found = candidates(text, "", within)
    if need == "port" and any(each.entry.kind == "city" for each in found[:1]):
        return candidates(text, "sea", within) or candidates(text, "air", within)
    return tuple(each for each in found if need == "place" or each.entry.kind != "city")


def _by_text(text: str, need: str, within: tuple[Area, ...], context: Context, has_countries: bool) -> Match:
    if is_placeholder(text):
        return Match([], f"{quoted(text)} does not say which place is meant.")
    found = _candidates(text, need, within)
    area = area_named(text)
    if area and not (found and within and Area(area.country) not in within):  # as in Lebanon, USA
        coded = [each.entry for each in found[:1] if text.isupper() and len(text) == 3 and each.entry.code]
        # FRA is a country's code too, but among airports it is Frankfurt.
        if coded and coded[0].size == HUB_AIRPORT and not has_countries and text not in ("USA", "CAR"):
            return Match(coded, doubt=f"It is also the code of {country_name(area.country)}.")
        towns = [each.entry for each in found if context.is_among_peers(each.entry)]
        choices = [
            *main_places(area, need if need in KINDS else ""),
            *towns,
            *(e for e in coded if e.size > 1),
        ]
        what = f"a region of {country_name(area.country)}" if area.region else "a country"
        if area.region and towns:
            return _chosen(text, context.choose(text, found))
        return Match(choices, f"{quoted(text)} is {what}, and cargo needs a port or town.")
    if found:
        return _chosen(text, context.choose(text, found))
    what = {"place": "place", "port": "port"}.get(need) or KINDS[need]
    where = f" in {country_name(within[0].country)}" if within else ""
    return Match([], f"{quoted(text)} is not a known {what}{where}.")


def _chosen(text: str, choice: PlaceChoice) -> Match:
    if choice.is_sure:
        return Match(choice.entries, doubt=choice.doubt)
    if choice.doubt:
        return Match(choice.entries, f"{quoted(text)} may not be {choice.entries[0].title}. {choice.doubt}")
    return Match(choice.entries, f"{quoted(text)} may be more than one place.")


def _with_name(mention: Mention, by_text: Match, by_name: Match) -> Match:
    """A code of the user's own, such as a GEOLOC, may happen to be an airfield's. Its name then decides."""
    for entry in by_text.entries:
        if any(nautical_miles(entry.point, other.point) < SAME_TOWN for other in by_name.entries):
            return Match([entry])
    is_code = mention.text.isupper() and len(mention.text) <= 5
    if by_name.entry and (is_code or not by_text.entry):
        if not by_text.entry:
            return by_name
        return replace(
            by_name, doubt=f"It was found by its name. As a code it would be {by_text.entry.title}."
        )
    if by_text.entry and not by_name.entry and (not is_code or len(mention.text) != 4):
        return by_text  # the name may be a consignee's, and a GEOLOC has four letters
    if by_text.entry:
        question = f"{quoted(mention.text)} is {by_text.entry.title}, but its name is {quoted(mention.name)}."
        return Match([*by_name.entries, by_text.entry], question)
    return by_name if by_name.entries else by_text


def _by_coordinates(mention: Mention, point: Point, within: tuple[Area, ...]) -> Match:
    """Coordinates win over a name. A known place at them is used, since it may be a port."""
    texts = [text for text in (mention.text, mention.name) if text]
    named = [each for text in texts for each in _candidates(text, mention.need, ())]
    for each in named:
        if nautical_miles(each.entry.point, point) < AT_COORDINATES:
            return Match([each.entry])
    here = _at(point, mention)
    around = {town.country for town in islice(entries_near(point, "city", BORDERLAND), 200)}
    if within and within[0].country not in around:
        question = f"The coordinates of {quoted(mention.text)} are not in {country_name(within[0].country)}."
        return Match([*(e.entry for e in named if e.entry.country == within[0].country), here], question)
    if not within and named and named[0].weight >= CITY and named[0].entry.country not in around:
        return Match([here], doubt=f"Its coordinates are far from {named[0].entry.title}.")
    return Match([here])


def _at(point: Point, mention: Mention) -> KnownPlace:
    kind = {"place": "city", "port": "sea"}.get(mention.need, mention.need)
    name = mention.name or re.sub(r"(?<=.)\s*[(\[][^(\[]*$", "", mention.text)  # without its coordinates
    return KnownPlace(kind, "", name, "", "", point, 0)
