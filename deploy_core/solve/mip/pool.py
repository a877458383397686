"""The generated patterns that the integer program may choose from."""

import math
from collections import Counter
from collections.abc import Iterable

import numpy as np

from deploy_core.solve.model.parts import Part, by_unit, moved_to
from deploy_core.solve.model.problem import Problem

MOST_PARTS = 200_000  # over all the patterns kept; those of the worst plans give way
Key = tuple[Part, ...]
Score = tuple[float, ...]  # a plan's tons missed and value


class Pool:
    """Patterns are held on their asset's first unit, so that identical units share them."""

    def __init__(self, problem: Problem) -> None:
        self._first_unit: list[int] = np.searchsorted(problem.units["asset"], problem.units["asset"]).tolist()
        self._scores: dict[Key, Score] = {}  # of the best plan that each was part of
        self._parts = 0

    def add(self, parts: Iterable[Part], score: Score = (math.inf,)) -> Counter[Key]:
        """Add each unit's pattern, and each requirement's by land. Returns how often the plan uses each."""
        used: Counter[Key] = Counter()
        for unit, pattern in by_unit(parts).items():
            key = tuple(sorted(moved_to(pattern, self._first_unit[unit]) if unit >= 0 else pattern))
            self._parts += len(key) * (key not in self._scores)
            self._scores[key] = min(score, self._scores.get(key, score))
            used[key] += 1
        if self._parts > MOST_PARTS:
            self._scores = {key: self._scores[key] for key in self.best(MOST_PARTS // 2, first=used)}
            self._parts = sum(map(len, self._scores))
        return used

    def best(self, most_parts: int, first: Iterable[Key]) -> list[Key]:
        """Some patterns, then so many parts more from the best and latest plans, which can be solved in time."""
        chosen = dict.fromkeys(first)
        latest_first = list(reversed(self._scores))
        for key in sorted(latest_first, key=self._scores.__getitem__):
            if key not in chosen:
                most_parts -= len(key)
                if most_parts < 0:
                    break
                chosen[key] = None
        return list(chosen)
