"""The world's shipping lanes, stored as a contraction hierarchy.

Every arc leads to a more important node, and may leap a lesser one. So a search from each end climbs only a few
hundred nodes, and the shortest route runs through one that both reach. The ends of canals and straits are at the
top, where arcs run both ways, so that closing one spoils no arc that leaps.
"""

import heapq
import math
from dataclasses import dataclass
from functools import cache

import numpy as np

from deploy_core.intake.geography.globe import DATA, Point, point_at
from deploy_core.intake.geography.passages import PASSAGES
from deploy_core.intake.geography.vectors import unit_vectors

LANES_TRIED = 12
NO_LEAP = -1  # in place of a node; -2 - n is the nth of PASSAGES


@dataclass(frozen=True)
class Climb:
    """A search from one port."""

    miles: dict[int, float]
    previous: dict[int, tuple[int, int]]  # the node before, and what the arc from it leaps


class SeaNetwork:
    def __init__(self) -> None:
        with np.load(DATA / "sea.npz") as stored:
            self._points, (starts, ends, leaps) = stored["nodes"].T / 1000, stored["arcs"]
            self._miles = (stored["miles"] / 100).tolist()
        self._first = np.searchsorted(starts, np.arange(len(self._points) + 1)).tolist()
        self._ends, self._leaps = ends.tolist(), leaps.tolist()
        self._vectors = unit_vectors(self._points)
        self._lanes = np.column_stack([starts, ends])[leaps == NO_LEAP]
        a, b = self._vectors[self._lanes[:, 0]], self._vectors[self._lanes[:, 1]]
        self._middles, self._halves = (a + b) / 2, np.linalg.norm(a - b, axis=1) / 2
        self._middles /= np.linalg.norm(self._middles, axis=1, keepdims=True)

    def point(self, node: int) -> Point:
        north, east = self._points[node].tolist()
        return north, east

    def lanes_near(self, port: Point) -> list[tuple[tuple[int, int], Point]]:
        """The nearest few, each with its nearest point."""
        here = unit_vectors(port)[0]
        gaps = np.sqrt(np.maximum(0, 2 - 2 * self._middles @ here))
        lanes = self._lanes[gaps - self._halves <= np.partition(gaps, LANES_TRIED)[LANES_TRIED]]
        first = self._vectors[lanes[:, 0]]
        along = self._vectors[lanes[:, 1]] - first
        shares = np.clip(((here - first) * along).sum(axis=1) / (along**2).sum(axis=1), 0, 1)
        nearest = first + along * shares[:, None]
        nearest /= np.linalg.norm(nearest, axis=1, keepdims=True)
        order = np.argsort(-nearest @ here, kind="stable")[:LANES_TRIED]
        return [((int(lanes[n, 0]), int(lanes[n, 1])), point_at(nearest[n].tolist())) for n in order]

    def climb(self, starts: dict[int, float], closed: frozenset[str]) -> Climb:
        """`starts` has the miles to the first nodes."""
        barred = {NO_LEAP - 1 - number for number, name in enumerate(PASSAGES) if name in closed}
        miles, previous = dict(starts), {}
        frontier = sorted((far, node) for node, far in starts.items())
        while frontier:
            sailed, node = heapq.heappop(frontier)
            for arc in range(self._first[node], self._first[node + 1]) if sailed == miles[node] else ():
                end, far = self._ends[arc], sailed + self._miles[arc]
                if far < miles.get(end, math.inf) and self._leaps[arc] not in barred:
                    miles[end], previous[end] = far, (node, self._leaps[arc])
                    heapq.heappush(frontier, (far, end))
        return Climb(miles, previous)

    def descent(self, climb: Climb, top: int) -> list[int]:
        """Every node from one that a search reached back to where it began."""
        nodes = [top]
        while step := climb.previous.get(nodes[-1]):
            nodes += self._unpacked(nodes[-1], *step)
        return nodes

    def _unpacked(self, start: int, end: int, leapt: int) -> list[int]:
        """The nodes after the start of an arc."""
        if leapt < 0:
            return [end]
        leaps = {
            self._ends[arc]: self._leaps[arc] for arc in range(self._first[leapt], self._first[leapt + 1])
        }
        return self._unpacked(start, leapt, leaps[start]) + self._unpacked(leapt, end, leaps[end])


sea_network = cache(SeaNetwork)
