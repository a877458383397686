"""What a file's other places say about which place a name means."""

from collections.abc import Iterable, Sequence
from copy import copy
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import NDArray

from deploy_core.intake.geography.gazetteer import CITY, CLEAR_LEAD, TOWN, Candidate
from deploy_core.intake.geography.names import name_key
from deploy_core.intake.geography.place_index import MAJOR, KnownPlace
from deploy_core.intake.geography.vectors import miles_between, unit_vectors

NEXT_DOOR, SAME_REGION, FAR_OFF = 250.0, 600.0, 1_000.0  # nautical miles
PEER_FACTOR = 100  # how much likelier a place is for lying beside one in its own column
OTHER_FACTOR = 4  # and for lying beside any other
RELATED = 0.2  # the kinship of two places in one country, however far apart
MOST = 0.75
STILL_CLEAR = 3  # the lead that is then enough, for a name that is clear by itself
CLUSTER = 3  # places
DISTINCTIVE, SHORT = 7, 5  # letters; a shorter word is a village, or a foreign name, by chance


@dataclass(frozen=True)
class PlaceChoice:
    entries: list[KnownPlace]  # likeliest first
    is_sure: bool  # of the first
    doubt: str = ""  # why the first deserves a look


class Context:
    """`peers` stand in the same column as the name: other destinations, for a destination."""

    def __init__(self, peers: Sequence[KnownPlace] = (), others: Sequence[KnownPlace] = ()) -> None:
        self._peers = len(peers)
        self._numbers = {entry: number for number, entry in enumerate((*peers, *others))}
        self._vectors = unit_vectors([entry.point for entry in (*peers, *others)])
        self._countries = np.array([entry.country for entry in (*peers, *others)], dtype=str)

    def without(self, entries: Iterable[KnownPlace]) -> "Context":
        gone = [self._numbers[entry] for entry in entries]
        rest = copy(self)
        rest._peers -= sum(number < self._peers for number in gone)
        rest._vectors, rest._countries = (
            np.delete(self._vectors, gone, axis=0),
            np.delete(self._countries, gone),
        )
        return rest

    def _miles(self, entry: KnownPlace) -> NDArray[np.float64]:
        return miles_between(self._vectors, unit_vectors(entry.point))[:, 0]

    def _kinship(self, entry: KnownPlace) -> NDArray[np.float64]:
        """With each of the other places, from 0 to 1."""
        miles, is_home = self._miles(entry), self._countries == entry.country
        is_home |= (self._countries == "") & (miles < NEXT_DOOR)  # given as coordinates
        cases = [is_home & (miles < SAME_REGION), miles < NEXT_DOOR, is_home, miles < FAR_OFF]
        return np.select(cases, [1.0, 0.3, RELATED, 0.02])

    def is_among_peers(self, entry: KnownPlace) -> bool:
        return bool((self._kinship(entry)[: self._peers] == 1).any())

    def rank(self, found: Sequence[Candidate]) -> list[Candidate]:
        def weighed(each: Candidate) -> Candidate:
            kinship = self._kinship(each.entry)
            peers = kinship[: self._peers]
            support = peers.sum() * peers.mean() if self._peers else 0.0
            factor = 1 + PEER_FACTOR * support + OTHER_FACTOR * kinship.max(initial=0)
            return replace(each, weight=each.weight * float(factor))

        return sorted(map(weighed, found), key=lambda each: -each.weight)

    def choose(self, text: str, found: Sequence[Candidate]) -> PlaceChoice:
        """`found` has the likeliest by name alone first."""
        if not found:
            return PlaceChoice([], False)
        ranked = self.rank(found)
        entries, best = [each.entry for each in ranked], next(c for c in found if c.entry == ranked[0].entry)
        # What is clear by name alone stays so, unless the other places make a rival nearly as likely.
        was_clear = best is found[0] and _leads(found, CLEAR_LEAD)
        if not _leads(ranked, STILL_CLEAR if was_clear else CLEAR_LEAD):
            return PlaceChoice(entries, False)
        # A large city is passed over only if most of the column lies beside its namesake.
        is_upset = best is not found[0] and found[0].weight >= CITY
        if is_upset and (self._kinship(best.entry)[: self._peers] >= RELATED).sum() < MOST * self._peers:
            return PlaceChoice(entries, False)
        has_local_rival = any(self.is_among_peers(entry) for entry in entries[1:])
        if has_local_rival and not best.is_certain and self._stands_apart(best.entry):
            return PlaceChoice(entries, False)
        doubt = "" if was_clear else "Of several so named, it is near your other places."
        if best.is_by_other_name and not best.is_certain and not self.is_among_peers(best.entry):
            doubt = "That is not its usual name."
            if self._stands_apart(best.entry, SAME_REGION) or len(name_key(text)) < SHORT:
                return PlaceChoice(entries, False, doubt)
        if best.is_certain or best.weight >= CITY or (best.entry.kind == "sea" and best.entry.size >= MAJOR):
            return PlaceChoice(entries, True, doubt)
        if self._stands_apart(best.entry):
            return PlaceChoice(entries, False, "It is far from your other places.")
        if best.weight < TOWN and self._kinship(best.entry).max(initial=0) < RELATED:
            doubt = "It is a small place, and none of your other places is near it."
            return PlaceChoice(entries, len(name_key(text)) >= DISTINCTIVE and self._peers < 2, doubt)
        return PlaceChoice(entries, True, doubt)

    def _stands_apart(self, entry: KnownPlace, miles: float = FAR_OFF) -> bool:
        """Whether most of its peers lie together, and it is far from every place in the file."""
        if self._peers < CLUSTER or self._miles(entry).min() < miles:
            return False
        peers = self._vectors[: self._peers]
        together = (miles_between(peers, peers[:50]) < SAME_REGION).sum(axis=0).max()
        return bool(together >= max(CLUSTER, MOST * self._peers))


def _leads(ranked: Sequence[Candidate], lead: float) -> bool:
    return len(ranked) == 1 or ranked[0].weight >= lead * ranked[1].weight
