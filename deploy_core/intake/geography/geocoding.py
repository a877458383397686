"""Looks up the places that the user's tables do not list or locate, and asks where it is not sure."""

from deploy_core.intake.geography.gazetteer import KINDS, Entry, look_up, suggestions
from deploy_core.intake.geography.globe import Point, nautical_miles
from deploy_core.intake.limits import MOST_LOOKED_UP
from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse.coordinates import point_in
from deploy_core.intake.parse.record import Record, Records
from deploy_core.intake.problems import Spot, nearest, quoted

SAME_PLACE = {"sea": 8.0, "air": 2.0, "city": 8.0}  # nautical miles
MOST_CHOICES = 8
MOST_SUGGESTED_FOR = 50  # names; suggestions are slow, and a longer report is not read
_KEYS = {"place": "place", "port": "place", "sea": "seaport", "air": "airfield"}


class Geocoder:
    def __init__(self, records: Records, notes: Notes) -> None:
        self.found: set[str] = set()
        self._records, self._notes = records, notes
        self._listed = {record.values["id"]: record for record in records["ports"] + records["sites"]}
        self._ids: dict[Entry, str] = {}
        self._known: dict[tuple[str, str], str | None] = {}
        self._asked: set[str] = set()
        self._shown: set[tuple[str, Entry]] = set()
        self._tried: dict[str, list[Entry]] = {}

    def find(self, text: str, need: str, record: Record, column: str) -> str | None:
        """The id for a text. `need` is place, port, sea or air."""
        if (text, need) not in self._known:
            if len(self._known) == MOST_LOOKED_UP:
                message = f"There are over {MOST_LOOKED_UP:,} different places to look up."
                self._notes.problems.append(
                    record.cell(column, text).error(message, "List them in a sites table.")
                )
            within = len(self._known) < MOST_LOOKED_UP
            self._known[text, need] = self._find(text, need, record.cell(column, text)) if within else None
        return self._known[text, need]

    def _find(self, text: str, need: str, where: Spot) -> str | None:
        key = f"{_KEYS[need]}:{text}"
        answer = self._notes.answer(key)
        if not answer and (general := self._notes.answer(f"place:{text}")) and _entries(general, need):
            answer = general
        listed = frozenset(n for n, r in self._listed.items() if need == "place" or "mode" in r.values)
        if answer in listed:
            return answer
        entries = _entries(answer or text, need)
        # A slip in one of the user's own ids may happen to be a code or a town somewhere else.
        meant = nearest(answer or text, listed, 0.8 if entries and len(text) > 4 else 0.6)
        if len(entries) == 1 and (answer or not meant or self._twin(entries[0])):
            return self._adopt(text, entries[0], where.asking(key))
        if key not in self._asked:
            self._asked.add(key)
            self._ask(where.asking(key), answer or text, need, entries, meant)
        return None

    def _ask(self, where: Spot, text: str, need: str, entries: list[Entry], meant: str | None) -> None:
        if entries:
            message, remedy = f"{quoted(text)} may be more than one place.", "Say which: {}."
        else:
            what = {"place": "place", "port": "port"}.get(need) or KINDS[need]
            message = f"{quoted(text)} is not a known {what}."
            remedy = "Did you mean {}? If not, give its code, or its latitude and longitude."
            if not meant and len(self._asked) <= MOST_SUGGESTED_FOR:
                entries = suggestions(text, need if need in KINDS else "")
        choices = [*filter(None, [meant]), *(entry.label for entry in entries[:MOST_CHOICES])]
        if not choices:
            remedy = "Give its code, or its latitude and longitude, as in 14.6, 120.9."
        remedy = remedy.format(" or ".join(f'"{choice}"' for choice in choices))
        self._notes.problems.append(where.asking(where.key, choices).error(message, remedy))

    def _adopt(self, text: str, entry: Entry, where: Spot) -> str:
        if twin := self._twin(entry):
            self._notes.assume(Topic.PLACES, f"{text} is your {twin}.", where.key)
            return twin
        if entry not in self._ids:
            names = (
                text,
                entry.code or text,
                *(f"{text} ({n})" for n in range(2, len(self.found) + len(self._listed) + 3)),
            )
            name = self._ids[entry] = next(n for n in names if n not in self.found and n not in self._listed)
            self.found.add(name)
            shown = entry.name if entry.country else ""
            values = {"id": name, "name": shown, "latitude": entry.point[0], "longitude": entry.point[1]}
            table, mode = ("sites", {}) if entry.kind == "city" else ("ports", {"mode": entry.kind})
            self._records[table].append(Record(where.at(where.row), values | mode))
        self._show(text, entry, where.key)
        if self._records["lanes"] and self._listed:
            message = f"{quoted(text)} is not in your ports or sites, so it was looked up: {entry.label}."
            self._notes.problems.append(where.warning(message, "Check that this is the place."))
        return self._ids[entry]

    def _show(self, text: str, entry: Entry, key: str) -> None:
        match = (
            f"the {KINDS[entry.kind]} {entry.label}"
            if entry.country
            else f"at {entry.point[0]:g}, {entry.point[1]:g}"
        )
        if (text, entry) not in self._shown:  # an origin may also be where an asset starts
            self._shown.add((text, entry))
            self._notes.assume(Topic.PLACES, f"{text} is {match}.", key)

    def _twin(self, entry: Entry) -> str | None:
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
            texts = (
                [answer] if (answer := self._notes.answer(f"place:{name}")) else [name, values.get("name")]
            )
            matches = [_entries(text, values.get("mode", "place")) for text in texts if text]
            entries = self._tried[name] = min(filter(None, matches), key=len, default=[])
            if len(entries) != 1:
                return None
            values["latitude"], values["longitude"] = entries[0].point
            self._show(name, entries[0], f"place:{name}")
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


def _entries(text: str, need: str) -> list[Entry]:
    if point := point_in(text):
        return [Entry({"place": "city", "port": "sea"}.get(need, need), "", text, "", "", point, 0)]
    if need in KINDS:
        return look_up(text, need)
    entries = look_up(text)
    if need == "port" and any(entry.kind == "city" for entry in entries):
        return look_up(text, "sea") or look_up(text, "air")
    return entries
