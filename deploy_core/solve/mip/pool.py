"""The generated patterns that the integer program may choose from."""

from collections import Counter

import numpy as np

from deploy_core.solve.model.bookings import BY_LAND, merged
from deploy_core.solve.model.problem import Problem, Records


class Pool:
    """Patterns are held on their asset's first unit, so that identical units share them."""

    def __init__(self, problem: Problem) -> None:
        self._first_unit = np.append(np.searchsorted(problem.units["asset"], problem.units["asset"]), BY_LAND)
        self._patterns: dict[bytes, Records] = {}

    def add(self, bookings: Records) -> Counter[bytes]:
        """Add each unit's pattern, and each requirement's by land. Returns how often the plan uses each."""
        plan = merged(bookings)
        owner = np.where(plan["unit"] == BY_LAND, -1 - plan["cargo"], plan["unit"])
        order = np.argsort(owner, kind="stable")
        plan = plan[order]
        plan["unit"] = self._first_unit[plan["unit"]]
        used: Counter[bytes] = Counter()
        for pattern in np.split(plan, np.flatnonzero(np.diff(owner[order])) + 1) if len(plan) else ():
            key = pattern.tobytes()
            self._patterns.pop(key, None)
            self._patterns[key] = pattern
            used[key] += 1
        return used

    def newest(self, most_bookings: int, at_least: int) -> dict[bytes, Records]:
        """The latest patterns, which come from the best plans, up to a size that can be solved in time."""
        chosen: dict[bytes, Records] = {}
        for key in reversed(self._patterns):
            most_bookings -= len(self._patterns[key])
            if most_bookings < 0 and len(chosen) >= at_least:
                break
            chosen[key] = self._patterns[key]
        return chosen
