"""Shortest paths, with ties broken so that everyone who follows the rules finds the same one."""

import heapq
from collections.abc import Callable, Iterable
from typing import NamedTuple

DIGITS = 6  # lengths that agree to so many decimals are a tie


class ShortestPath(NamedTuple):
    length: float
    places: tuple[str, ...]  # both ends included


def shortest_chains(
    start: str, steps: Callable[[str], Iterable[tuple[str, float]]]
) -> dict[str, ShortestPath]:
    """To each place that can be reached. At a tie the fewest steps win, and then the ids that sort first."""
    found: dict[str, ShortestPath] = {}
    least = {start: 0.0}
    frontier: list[tuple[float, int, tuple[str, ...], float]] = [(0.0, 1, (start,), 0.0)]
    while frontier:
        *_, places, length = heapq.heappop(frontier)
        if places[-1] in found:
            continue
        found[places[-1]] = ShortestPath(length, places)
        for place, step in steps(places[-1]):
            if place not in found and (rank := round(length + step, DIGITS)) <= least.get(place, rank):
                least[place] = rank
                heapq.heappush(frontier, (rank, len(places) + 1, (*places, place), length + step))
    return found


class Graph:
    """Directed links. The chains from a start are worked out when first asked for."""

    def __init__(self, links: dict[tuple[str, str], float]) -> None:
        self._onward: dict[str, list[tuple[str, float]]] = {}
        for (start, end), length in links.items():
            self._onward.setdefault(start, []).append((end, length))
        self._known: dict[str, dict[str, ShortestPath]] = {}

    def chain(self, start: str, end: str) -> ShortestPath | None:
        if start not in self._known:
            self._known[start] = shortest_chains(start, lambda place: self._onward.get(place, ()))
        return self._known[start].get(end)
