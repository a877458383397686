"""Rows of a fleet list become assets: each is known as a ship or an aircraft, and as one of the catalogue's types."""

import re
from dataclasses import dataclass, field

from deploy_core.intake.complete.cargo_classes import class_of
from deploy_core.intake.complete.catalogue import GENERIC, AssetType
from deploy_core.intake.complete.ids import give_ids, list_name
from deploy_core.intake.complete.type_names import (
    is_land_vehicle,
    is_only_a_mode,
    likely_types,
    mode_named,
    type_in_name,
    type_named,
)
from deploy_core.intake.notes import LEAVE_OUT, Notes, Topic
from deploy_core.intake.parse.record import Record
from deploy_core.intake.parse.vocabulary import CHOICE_WORDS
from deploy_core.intake.problems import quoted
from deploy_core.intake.words import folded
from deploy_core.scenario.tables import PASSENGERS

ESSENTIAL = ("speed", "capacity")  # no asset can be planned without them
MODES = ("sea", "air")
_SEVERAL = re.compile(r"(?i)([0-9]{1,3}) ?[x\u00d7] (.+)|(.+) [x\u00d7] ?([0-9]{1,3})")
_NOUNS = {"sea": "ships", "air": "aircraft"}


@dataclass(frozen=True)
class TypedAsset:
    record: Record
    kind: AssetType
    key: str  # of the answer that gives it another type


def typed_assets(lists: list[list[Record]], types: tuple[AssetType, ...], notes: Notes) -> list[TypedAsset]:
    """Gives each asset an id and a mode. Those whose type must be asked are not returned."""
    for records in lists:
        for record in records:
            _take_count_from_type(record, notes)
    named = {id(record): record.values.get("id", "") for records in lists for record in records}
    give_ids(lists, "asset", notes)
    matcher, typed = _Matcher(types, notes), []
    for records in filter(None, lists):
        headings = next(tally for tally in notes.tallies if tally.spot == records[0].spot.at()).mapping
        signs = [mode for text in (*headings, list_name(records[0].spot)) if (mode := mode_named(text))]
        for record in records:
            if asset := matcher.typed(record, named[id(record)], signs if len(set(signs)) == 1 else []):
                typed.append(asset)
    return typed


def _take_count_from_type(record: Record, notes: Notes) -> None:
    """As in "3 x C-130"."""
    values = record.values
    if "count" not in values and (parts := _SEVERAL.fullmatch(stated := values.get("type", ""))):
        values["count"], values["type"] = int(parts[1] or parts[4]), parts[2] or parts[3]
        notes.assume(Topic.FLEET, f"{quoted(stated)} is {values['count']} units.", record.cell("count").key)


def carries_only_people(record: Record) -> bool:
    values = record.values
    if listed := values.get("cargo_types"):
        return any(class_of(each) == PASSENGERS for each in listed)
    return bool(values.get("seats")) and not values.get("capacity")


@dataclass
class _Matcher:
    types: tuple[AssetType, ...]
    notes: Notes
    _known: dict[tuple[str, str, bool], AssetType | None] = field(default_factory=dict)
    _likely: dict[tuple[str, str], list[str]] = field(default_factory=dict)

    def typed(self, record: Record, name: str, signs: list[str]) -> TypedAsset | None:
        """`signs` has the mode once for each of the list's headings that shows it."""
        values, stated = record.values, record.values.get("type", "")
        if record.unreadable & {"mode", "type"}:
            return None
        is_class = bool(stated) and not is_only_a_mode(stated) and not _is_mode_word(stated)
        mode, key = values.get("mode", ""), f"type:{stated if is_class else values.get('id', '')}"
        answer, for_people = self.notes.answer(key), carries_only_people(record)
        kind = self._named(answer or stated, mode, for_people)
        if answer and not kind:
            self._ask_type(record, key, mode, f"{quoted(answer)} is not in the catalogue.")
            return None
        lacking = [c for c in ESSENTIAL if self._lacks(record, c)]
        if not kind and is_land_vehicle(stated or name) and (lacking or not mode) and (stated or not signs):
            where = record.cell("type" if stated else "id", stated or name)
            message = f"{quoted(stated or name)} goes by land, and only ships and aircraft are assets."
            remedy = "Leave it out. Trucks and trains are limited by the capacity of ground links."
            self.notes.problems.append(where.asking(where.key, [LEAVE_OUT]).error(message, remedy))
            return None
        if kind and not (mode or answer) and len(signs) > 1 and kind.mode != signs[0]:
            self._ask_mode(record, f"{quoted(stated)} goes by {kind.mode}, in a list of {_NOUNS[signs[0]]}.")
            return None
        if not kind:
            mode = (
                mode
                or _is_mode_word(stated)
                or mode_named(stated)
                or (signs and signs[0])
                or mode_named(name)
            )
            kind = type_in_name(name, self.types, mode or "", for_people=for_people) if name else None
        elif not answer and (variant := self._named(name, kind.mode, for_people)):
            kind = variant if variant.name.startswith(kind.name) else kind  # a C-130 called "C-130J 1"
        if not kind and is_class and lacking:
            message = f"The type {quoted(stated)} is not in the catalogue, and its {lacking[0]} is not given."
            self._ask_type(record, key, mode or "", message)
            return None
        if not (mode := kind.mode if kind else mode):
            self._ask_mode(record, "It is not clear whether this is a ship or an aircraft.")
            return None
        if "mode" not in values:
            values["mode"] = mode
            if _is_mode_word(stated):
                del values["type"]  # "Ship" is no class: it would lump unlike ships together
            elif mode in signs and not kind:
                text = f"{record.spot.table_name} is a list of {_NOUNS[mode]}, going by its name or headings."
                self.notes.assume(Topic.FLEET, text)
            elif not is_class or not kind:
                text = f"{values.get('id')} goes by {mode}."
                self.notes.assume(Topic.FLEET, text, record.cell("mode").key, MODES)
        return TypedAsset(
            record, kind or next(each for each in self.types if each.name == GENERIC[mode]), key
        )

    def _named(self, text: str, mode: str, for_people: bool) -> AssetType | None:
        if (asked := (text, mode, for_people)) not in self._known:
            self._known[asked] = type_named(text, self.types, mode, for_people=for_people)
        return self._known[asked]

    def _lacks(self, record: Record, column: str) -> bool:
        if column in record.values or column in record.unreadable:
            return False
        is_answered = self.notes.answers.get(f"{column}:{record.values.get('id')}")
        return not is_answered and not (column == "capacity" and record.values.get("seats"))

    def _ask_mode(self, record: Record, message: str) -> None:
        where = record.cell("mode")
        self.notes.problems.append(
            where.asking(where.key, MODES).error(message, "Give its mode: sea or air.")
        )

    def _ask_type(self, record: Record, key: str, mode: str, message: str) -> None:
        stated = record.values.get("type", "")
        if (stated, mode) not in self._likely:
            self._likely[stated, mode] = likely_types(stated, self.types, mode)
        where = record.cell("type", stated).asking(key, self._likely[stated, mode])
        remedy = "Say which type is most like it, or give its speed and capacity in the list."
        self.notes.problems.append(where.error(message, remedy))


def _is_mode_word(text: str) -> str:
    """The mode, if the text is only a word for one. A ferry or a helicopter is more than that."""
    word = folded(text)
    is_type = word in ("barge", "ferry", "roro", "helicopter", "heli", "helo", "rotary wing")
    return "" if is_type else next((mode for mode in MODES if word in CHOICE_WORDS[mode]), "")
