"""Looks up the places that the user's tables do not list or locate, and asks where it is not sure."""

from collections import Counter, defaultdict

from deploy_core.intake.geography.areas import country_called
from deploy_core.intake.geography.context import Context
from deploy_core.intake.geography.gazetteer import area_named, candidates
from deploy_core.intake.geography.globe import Point, nautical_miles
from deploy_core.intake.geography.matching import Match, match, near_misses
from deploy_core.intake.geography.mention import Mention
from deploy_core.intake.geography.place_index import KINDS, KnownPlace
from deploy_core.intake.geography.port_names import name_for_town
from deploy_core.intake.notes import FoundPlace, Notes, Topic
from deploy_core.intake.parse.coordinates import point_in
from deploy_core.intake.parse.record import Record, Records
from deploy_core.intake.problems import Spot, nearest, quoted

SAME_PLACE = {"sea": 8.0, "air": 2.0, "city": 8.0}  # nautical miles
MOST_CHOICES = 8
LONGEST_CODE = 5
MOST_SUGGESTED_FOR = 50  # names; suggestions are slow, and a longer report is not read

Mentions = dict[Mention, tuple[Spot, set[str]]]  # where each first stands, and all the columns that it is in


class Geocoder:
    def __init__(self, records: Records, notes: Notes, mentions: Mentions) -> None:
        self.found: dict[str, KnownPlace] = {}  # by the id that each was given
        self._records, self._notes, self._mentions = records, notes, mentions
        self._listed = {record.values["id"]: record for record in records["ports"] + records["sites"]}
        self._ids: dict[KnownPlace, str] = {}
        self._asked: set[str] = set()
        self._shown: set[tuple[str, KnownPlace]] = set()
        self._tried: dict[str, list[KnownPlace]] = {}
        self._variants = Counter(key for key, _ in {(each.key, each.in_full) for each in mentions})
        # FRA and PHL are airports, unless the file has a text that can only be a country.
        self._has_countries = any(
            area_named(each.text) and country_called(each.text) and not _is_airport_code(each.text)
            for each in mentions
        )
        # The places that are clear by themselves then help to settle the rest.
        alone = {each: self._match(each, Context()) for each in mentions}
        self._anchors = {
            each: found.entries[0] for each, found in alone.items() if found.entry or len(found.entries) == 1
        }
        self._texts: dict[KnownPlace, set[str]] = defaultdict(set)
        self._meant: dict[str, set[KnownPlace]] = defaultdict(set)
        for each, entry in self._anchors.items():
            self._texts[entry].add(each.text)
            self._meant[each.text].add(entry)
        self._contexts: dict[frozenset[str], Context] = {}
        self._own = [
            KnownPlace("city", "", name, "", "", (record.values["latitude"], record.values["longitude"]), 0)
            for name, record in self._listed.items()
            if {"latitude", "longitude"} <= record.values.keys()
        ]

    def _key(self, mention: Mention) -> str:
        """Tripoli in Libya and Tripoli in Lebanon are answered apart."""
        if self._variants[mention.key] > 1 and mention.key not in self._notes.answers:
            return mention._replace(text=mention.in_full).key
        return mention.key

    def _answer(self, mention: Mention) -> str | None:
        if answer := self._notes.answer(self._key(mention)):
            return answer
        general = self._notes.answer(f"place:{mention.text}")
        return general if general and match(Mention(general, mention.need), Context()).entries else None

    def _match(self, mention: Mention, context: Context) -> Match:
        if not (answer := self._answer(mention)):
            return match(mention, context, has_countries=self._has_countries)
        found = match(Mention(answer, mention.need), context)
        # What the user chose is not doubted.
        return Match(found.entries) if found.entry or len(found.entries) == 1 else found

    def _context(self, mention: Mention) -> Context:
        """The other places: an entry counts unless this text is the only one that means it."""
        columns = frozenset(self._mentions[mention][1])
        if columns not in self._contexts:
            peers = {
                entry: None for each, entry in self._anchors.items() if self._mentions[each][1] & columns
            }
            others = [entry for entry in self._texts if entry not in peers]
            self._contexts[columns] = Context(list(peers), [*others, *self._own])
        own = (entry for entry in self._meant[mention.text] if len(self._texts[entry]) == 1)
        return self._contexts[columns].without(own)

    def find(self, mention: Mention) -> str | None:
        """The id of the place, which is added to the records if it is new."""
        text, answer = mention.text, self._answer(mention)
        where = self._mentions[mention][0].asking(self._key(mention))
        listed = frozenset(
            n for n, r in self._listed.items() if mention.need == "place" or "mode" in r.values
        )
        if answer in listed:
            return answer
        context = self._context(mention)
        found = self._match(mention, context)
        # A slip in one of the user's own ids may happen to be a code or a town somewhere else.
        meant = nearest(answer or text, listed, 0.8 if found.entries and len(text) > 4 else 0.6)
        if found.entry and (answer or not meant or self._twin(found.entry)):
            return self._adopt(text, found, where)
        if where.key not in self._asked:
            self._asked.add(where.key)
            entries = found.entries
            if not entries and not meant and len(self._asked) <= MOST_SUGGESTED_FOR:
                entries = near_misses(Mention(answer, mention.need) if answer else mention, context)
            question = found.question or f"{quoted(text)} may be more than one place."
            self._ask(where, question, entries[:MOST_CHOICES], meant, bool(found.entries))
        return None

    def _ask(
        self, where: Spot, question: str, entries: list[KnownPlace], meant: str | None, are_known: bool
    ) -> None:
        choices = [*filter(None, [meant]), *(entry.label for entry in entries)]
        listing = " or ".join(f'"{choice}"' for choice in choices)
        if not choices:
            remedy = "Give a town near it, its code, or its latitude and longitude, as in 14.6, 120.9."
        elif are_known:
            remedy = f"Say which: {listing}."
        else:
            remedy = f"Did you mean {listing}? If not, give a town near it, its code, or its latitude and longitude."
        self._notes.problems.append(where.asking(where.key, choices).error(question, remedy))

    def _adopt(self, text: str, found: Match, where: Spot) -> str:
        entry = found.entries[0]
        if twin := self._twin(entry):
            self._notes.assume(Topic.PLACES, f"{text} is your {twin}.", where.key)
            return twin
        if entry not in self._ids:
            numbered = (f"{text} ({n})" for n in range(2, len(self.found) + len(self._listed) + 3))
            names = text, entry.code or f"{text}, {entry.country}".removesuffix(", "), *numbered
            name = self._ids[entry] = next(n for n in names if n not in self.found and n not in self._listed)
            self.found[name] = entry
            shown = "" if name == text and _is_own_name(text) else entry.name * (not point_in(entry.name))
            if shown and entry.kind != "city" and _is_own_name(text):  # the town itself has taken the id
                shown = name_for_town(entry, text)
            values = {"id": name, "name": shown, "latitude": entry.point[0], "longitude": entry.point[1]}
            table, mode = ("sites", {}) if entry.kind == "city" else ("ports", {"mode": entry.kind})
            self._records[table].append(Record(where.at(where.row), values | mode))
        self._show(text, found, where.key)
        if self._records["lanes"] and self._listed:
            message = f"{quoted(text)} is not in your ports or sites, so it was looked up: {entry.label}."
            self._notes.problems.append(where.warning(message, "Check that this is the place."))
        return self._ids[entry]

    def _show(self, text: str, found: Match, key: str) -> None:
        entry, *others = found.entries
        if (text, entry) in self._shown:  # an origin may also be where an asset starts
            return
        self._shown.add((text, entry))
        position = f"{entry.point[0]:g}, {entry.point[1]:g}"
        what = f"the {KINDS[entry.kind]} {entry.label}" if entry.country else f"at {position}"
        self._notes.assume(Topic.PLACES, f"{text} is {what}. {found.doubt}".strip(), key)
        title, label = (entry.title, entry.label) if entry.country else (position, position)
        rivals = tuple(other.label for other in others[:MOST_CHOICES])
        self._notes.places.append(
            FoundPlace(text, key, entry.kind, title, label, entry.point, found.doubt, rivals)
        )

    def _twin(self, entry: KnownPlace) -> str | None:
        """The listed place that an entry is, whose own figures then count."""
        gaps = [
            (nautical_miles(point, entry.point), name)
            for name, record in self._listed.items()
            if record.values.get("mode", "city") == entry.kind and (point := self._locate(record))
        ]
        return min(gaps)[1] if gaps and min(gaps)[0] < SAME_PLACE[entry.kind] else None

    def _locate(self, record: Record) -> Point | None:
        values, name = record.values, record.values["id"]
        if not {"latitude", "longitude"} <= values.keys():
            if name in self._tried:
                return None
            need, context = values.get("mode", "place"), Context((), [*self._anchors.values(), *self._own])
            mention = Mention(name, need, values.get("country", ""), values.get("name", ""))
            answer = self._notes.answer(f"place:{name}")
            found = match(Mention(answer, need) if answer else mention, context)
            self._tried[name] = found.entries
            if not found.entry:
                return None
            values["latitude"], values["longitude"] = found.entry.point
            self._show(name, found, f"place:{name}")
        return values["latitude"], values["longitude"]

    def warn_if_lost(self, record: Record) -> None:
        if not self._locate(record):
            name = record.values["id"]
            where = record.cell("id", name).asking(
                f"place:{name}", (e.label for e in self._tried[name][:MOST_CHOICES])
            )
            message = f"It is not clear where {quoted(name)} is, so no route to it was estimated."
            self._notes.problems.append(
                where.warning(message, "Give its code, or its latitude and longitude.")
            )


def _is_own_name(text: str) -> bool:
    """Whether a text reads better than the data's name would. A code, coordinates or a country does not."""
    is_code = len(text.replace(" ", "")) <= LONGEST_CODE and not text.istitle()
    return not (is_code or point_in(text) or text.endswith("]") or area_named(text))


def _is_airport_code(text: str) -> bool:
    return len(text) == 3 and any(each.is_certain for each in candidates(text))
