"""Travel times in whole days. None means there is no route."""

import heapq
import math
from collections import defaultdict
from collections.abc import Iterable

from deploy_core.scenario.tables import Asset, GroundLink, Lane, Settings


def whole_days(days: float) -> int:
    # Sums such as 0.1 + 0.2 + 0.7 must not round up to a second day.
    return math.ceil(days - 1e-9)


class _Chains:
    """Shortest chains of directed links, worked out from each start when first asked for."""

    def __init__(self, links: dict[tuple[str, str], float]) -> None:
        self._onward: dict[str, list[tuple[str, float]]] = defaultdict(list)
        for (start, end), length in sorted(links.items()):
            self._onward[start].append((end, length))
        self._known: dict[str, dict[str, float]] = {}

    def length(self, start: str, end: str) -> float | None:
        if start not in self._known:
            self._known[start] = self._reach(start)
        return self._known[start].get(end)

    def _reach(self, start: str) -> dict[str, float]:
        reached: dict[str, float] = {}
        frontier = [(0.0, start)]
        while frontier:
            length, place = heapq.heappop(frontier)
            if place not in reached:
                reached[place] = length
                for end, step in self._onward.get(place, ()):
                    if end not in reached:
                        heapq.heappush(frontier, (length + step, end))
        return reached


class Network:
    def __init__(self, ground: Iterable[GroundLink], lanes: Iterable[Lane], settings: Settings) -> None:
        pace = {"truck": settings.truck_miles_per_day, "rail": settings.rail_miles_per_day}
        links: dict[tuple[str, str], float] = {}
        for link in ground:
            days = link.days if link.days is not None else (link.miles or 0.0) / pace[link.mode]
            for pair in (link.start, link.end), (link.end, link.start):
                links[pair] = min(days, links.get(pair, math.inf))
        self._ground = _Chains(links)
        own_rows = {(lane.start, lane.end): lane.miles for lane in lanes}
        self._lane_rows = {(end, start): miles for (start, end), miles in own_rows.items()} | own_rows
        self._lanes = _Chains(self._lane_rows)

    def ground_days(self, start: str, end: str) -> int | None:
        days = self._ground.length(start, end)
        return None if days is None else whole_days(days)

    def miles(self, start: str, end: str) -> float | None:
        """A pair's own row wins even where a chain is shorter, so the triangle inequality may fail."""
        own = self._lane_rows.get((start, end))
        return own if own is not None else self._lanes.length(start, end)

    def travel_days(self, asset: Asset, start: str, end: str) -> int | None:
        if start == end:
            return 0
        miles = self.miles(start, end)
        return None if miles is None else max(1, whole_days(miles / asset.miles_per_day))
