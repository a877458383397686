"""Finds the catalogue's type in what a fleet list calls a ship or aircraft. One shared word is not enough."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from difflib import SequenceMatcher

from deploy_core.intake.complete.catalogue import AssetType
from deploy_core.intake.words import folded, tokens_of, word_set

Tokens = tuple[str, ...]


MODE_WORDS = {
    "sea": word_set(
        "sea ship ships vessel vessels boat sealift mv mt ms ss usns uss hms rfa dwt deadweight imo"
    ),
    "air": word_set(
        "air aircraft plane planes airplane aeroplane airlift helicopter helicopters tail airframe mtow"
    ),
}
_LAND = word_set(
    "truck trucks lorry lorries train trains wagon wagons railcar railcars bus buses van vans trailer trailers "
    "convoy bowser pickup tractor locomotive road rail"
)
# These may follow a type's name and leave it that type.
_NEUTRAL = word_set(
    "class type charter chartered freighter cargo carrier transport fleet series geared gearless bulk bulker "
    "tanker container passenger passengers pax airliner ship vessel aircraft helicopter size"
)
# Before a type's name, these make it another size or another thing.
_RESIZING = word_set(
    "small mini micro light large big super ultra mega very river inland lake coastal harbour harbor fishing "
    "patrol aerial airborne lng lpg gas post neo fast"
)
_PASSENGER = word_set("passenger passengers pax airliner")
_FREIGHT = word_set("freighter cargo")


def mode_named(text: str) -> str:
    """The mode that a text's words show, if they show just one."""
    words = set(tokens_of(re.sub(r"(?i)\bm[/.]([vts])\b", r"m\1", text)))
    modes = [mode for mode, signs in MODE_WORDS.items() if words & signs]
    return modes[0] if len(modes) == 1 else ""


def is_only_a_mode(text: str) -> bool:
    """As "Ship" and "chartered aircraft" are."""
    mode = mode_named(text)
    rest = (
        set(tokens_of(text))
        - MODE_WORDS.get(mode, frozenset())
        - {"cargo", "charter", "chartered", "transport"}
    )
    return bool(mode) and not rest


def is_land_vehicle(text: str) -> bool:
    return bool(_LAND & set(tokens_of(text))) and not mode_named(text)


@dataclass(frozen=True)
class _Hit:
    kind: AssetType
    before: Tokens
    words: Tokens
    after: Tokens

    @property
    def is_model(self) -> bool:
        """A maker's or a service's designation, which means one thing whatever stands round it."""
        return any(map(str.isdigit, self.words))

    @property
    def is_head(self) -> bool:
        """Whether the text is a kind of this, as a "geared coaster" is and a "container truck" is not."""
        is_variant = all(
            word in _NEUTRAL or len(word) < 3 or word.isdigit() or word == "iii" for word in self.after
        )
        other_mode = MODE_WORDS["air" if self.kind.mode == "sea" else "sea"]
        is_other = (_RESIZING | other_mode) & {*self.before, *self.after} or (
            self.kind.mode == "sea" and any(map(str.isdigit, self.before))
        )
        is_road = _LAND & set(self.before) and "tanker" in self.words
        return is_variant and not is_other and not is_road


def _hits(text: str, types: Iterable[AssetType], mode: str) -> Iterator[_Hit]:
    """Names match whatever their spacing, as roro matches Ro-Ro."""
    tokens = tokens_of(text[:100])
    spans: dict[str, tuple[int, int]] = {}
    for start in range(len(tokens)):
        for end in range(start + 1, len(tokens) + 1):
            spans.setdefault(_squeezed(tokens[start:end]), (start, end))
    for kind in (kind for kind in types if mode in ("", kind.mode)):
        for name in (_squeezed(tokens_of(name)) for name in kind.names):
            if span := spans.get(name) or spans.get(f"{name}s"):
                yield _Hit(kind, tokens[: span[0]], tokens[span[0] : span[1]], tokens[span[1] :])


def _squeezed(tokens: Tokens) -> str:
    return re.sub(r"(?<!\d) | (?!\d)", "", " ".join(tokens))


def type_named(
    text: str, types: tuple[AssetType, ...], mode: str = "", *, for_people: bool = False
) -> AssetType | None:
    """For a type that is stated."""
    hits = list(_hits(text, types, mode))
    if whole := [hit for hit in hits if not hit.before and not hit.after and hit.kind.name == text]:
        return whole[0].kind
    sure = [hit for hit in hits if _is_sure(hit)]
    if not sure:
        return None
    # A designation says most; then a size, such as Aframax, says more than the class that follows it.
    best = max(
        sure, key=lambda hit: (hit.is_model, not _is_covered(hit, sure), -len(hit.before), len(hit.words))
    )
    if any(
        hit.is_model and hit.kind is not best.kind and len(hit.after) + len(hit.words) <= len(best.after)
        for hit in sure
    ):
        return None  # two types are named
    words = set(tokens_of(text))
    if best.kind.mode == "sea" and "tanker" in best.after and "liquid" not in best.kind.carries:
        return None
    return _variant(best.kind, types, for_people or bool(words & _PASSENGER), bool(words & _FREIGHT))


def _is_sure(hit: _Hit) -> bool:
    is_bare_number = all(map(str.isdigit, hit.words))
    if is_bare_number:
        return mode_named(" ".join((*hit.before, *hit.after))) != "sea" and not {"t", "teu"} & set(hit.after)
    return hit.is_model or hit.is_head


def _is_covered(hit: _Hit, others: list[_Hit]) -> bool:
    return any(
        len(o.words) > len(hit.words) and len(o.before) <= len(hit.before) and len(o.after) <= len(hit.after)
        for o in others
    )


def _variant(
    kind: AssetType, types: tuple[AssetType, ...], for_people: bool, for_freight: bool
) -> AssetType | None:
    """Civil jets come as freighters and as airliners."""
    stem, _, role = kind.name.rpartition(" ")
    by_name = {each.name: each for each in types}
    if role == "freighter" and for_people and not for_freight:
        return by_name.get(f"{stem} airliner") or by_name.get("passenger airliner")
    if role == "airliner" and for_freight and not for_people:
        return by_name.get(f"{stem} freighter")
    return kind


def type_in_name(
    name: str, types: tuple[AssetType, ...], mode: str, *, for_people: bool = False
) -> AssetType | None:
    """A ship may be called Hercules or Osprey, so a nickname counts only for what is known to fly."""
    kind = type_named(name, types, mode, for_people=for_people)
    if kind and kind.mode == "air" and not mode:
        is_plain = any(hit.is_model or _PASSENGER & set(hit.words) for hit in _hits(name, types, "air"))
        return kind if is_plain else None
    return kind


def likely_types(text: str, types: tuple[AssetType, ...], mode: str) -> list[str]:
    """Every type's name, with those that share a word or look alike first."""
    fitting = [kind for kind in types if mode in ("", kind.mode)]
    near = {hit.kind for hit in _hits(text, fitting, mode)}

    def likeness(kind: AssetType) -> tuple[bool, float]:
        ratio = max(SequenceMatcher(None, folded(text[:100]), folded(name)).ratio() for name in kind.names)
        return kind in near, ratio if ratio > 0.6 else 0.0

    return [kind.name for kind in sorted(fitting, key=likeness, reverse=True)]
