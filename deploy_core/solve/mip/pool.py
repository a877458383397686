"""The generated patterns that the integer program may choose from."""

from collections import Counter
from collections.abc import Iterable

import numpy as np

from deploy_core.solve.model.parts import Part, by_unit, moved_to
from deploy_core.solve.model.problem import Problem

MOST_PARTS = 200_000  # over all the patterns kept; the oldest give way
Key = tuple[Part, ...]


class Pool:
    """Patterns are held on their asset's first unit, so that identical units share them."""

    def __init__(self, problem: Problem) -> None:
        self._first_unit: list[int] = np.searchsorted(problem.units["asset"], problem.units["asset"]).tolist()
        self._patterns: dict[Key, None] = {}  # in the order of adding
        self._parts = 0

    def add(self, parts: Iterable[Part]) -> Counter[Key]:
        """Add each unit's pattern, and each requirement's by land. Returns how often the plan uses each."""
        used: Counter[Key] = Counter()
        for unit, pattern in by_unit(parts).items():
            key = tuple(sorted(moved_to(pattern, self._first_unit[unit]) if unit >= 0 else pattern))
            self._parts += len(key) * (key not in self._patterns)
            self._patterns.pop(key, None)
            self._patterns[key] = None
            used[key] += 1
        while self._parts > MOST_PARTS and (oldest := next(iter(self._patterns))) not in used:
            self._parts -= len(oldest)
            del self._patterns[oldest]
        return used

    def newest(self, most_parts: int, at_least: int) -> list[Key]:
        """The latest patterns, which come from the best plans, up to a size that can be solved in time."""
        chosen: list[Key] = []
        for key in reversed(self._patterns):
            most_parts -= len(key)
            if most_parts < 0 and len(chosen) >= at_least:
                break
            chosen.append(key)
        return chosen
