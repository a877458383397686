"""Shortest routes over a network of the world's shipping lanes."""

import heapq
import math
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np

from deploy_core.intake.geography.globe import Point, great_circle_path, nautical_miles, shipped
from deploy_core.intake.geography.land import miles_ashore

FARTHEST_INLAND = 100.0  # nautical miles of land between a seaport and open water
LANES_TRIED = 12
LAND_PENALTY = 4  # so that a port joins a lane on its own coast, not a nearer one across an isthmus


@dataclass(frozen=True)
class _Approach:
    """Where a port joins the network."""

    edge: tuple[int, int]
    joins: Point
    miles: float
    ashore: float


class _Network:
    def __init__(self) -> None:
        data = shipped("sea")
        self.nodes: list[Point] = [(north, east) for north, east in data["nodes"]]
        self.onward: list[list[tuple[int, float, str]]] = [[] for _ in self.nodes]
        for a, b, passage in data["edges"]:
            miles = nautical_miles(self.nodes[a], self.nodes[b])
            self.onward[a].append((b, miles, passage))
            self.onward[b].append((a, miles, passage))
        self.edges = [(a, b) for a, b, passage in data["edges"] if not passage]
        self.ends = np.array(self.nodes)[np.array(self.edges)]


_network = cache(_Network)


def sea_miles(a: Point, b: Point, closed: Iterable[str] = ()) -> float | None:
    """None if there is no route."""
    path = sea_path(a, b, closed)
    return sum(nautical_miles(*leg) for leg in pairwise(path)) if path else None


def sea_path(a: Point, b: Point, closed: Iterable[str] = ()) -> list[Point]:
    """The shortest route that avoids the closed passages. It is empty if there is none."""
    start, end, nodes = _approach(a), _approach(b), _network().nodes
    if max(start.ashore, end.ashore) > FARTHEST_INLAND:
        return []
    if nautical_miles(a, b) < start.miles + end.miles and not miles_ashore(a, b):
        return [a, b]
    if start.edge == end.edge:
        return [a, start.joins, end.joins, b]
    miles, previous = _reach(start, frozenset(closed))
    node = min(end.edge, key=lambda n: miles[n] + nautical_miles(nodes[n], end.joins))
    if miles[node] == math.inf:
        return []
    path = [b, end.joins]
    while node >= 0:
        path.append(nodes[node])
        node = previous[node]
    return [a, start.joins, *reversed(path)]


def miles_inland(place: Point) -> float:
    """Of land, on the way to the shipping lanes."""
    return _approach(place).ashore


def miles_to_lane(port: Point) -> float:
    return _approach(port).miles


@lru_cache(maxsize=4096)
def _approach(port: Point) -> _Approach:
    network = _network()
    # On a flat map centred on the port, the nearest point of every edge.
    squeeze = np.array([1, max(0.01, math.cos(math.radians(port[0])))])
    first = ((network.ends[:, 0] - port + 180) % 360 - 180) * squeeze
    along = ((network.ends[:, 1] - network.ends[:, 0] + 180) % 360 - 180) * squeeze
    share = np.clip(-(first * along).sum(axis=1) / (along * along).sum(axis=1), 0, 1)
    gaps = np.hypot(*(first + share[:, None] * along).T)
    approaches = []
    for index in np.argsort(gaps, kind="stable")[:LANES_TRIED]:
        a, b = network.edges[index]
        arc = great_circle_path(network.nodes[a], network.nodes[b], step=2)
        joins = arc[round(share[index] * (len(arc) - 1))]
        approaches.append(_Approach((a, b), joins, nautical_miles(port, joins), miles_ashore(port, joins)))
    return min(approaches, key=lambda approach: approach.miles + LAND_PENALTY * approach.ashore)


@lru_cache(maxsize=128)
def _reach(start: _Approach, closed: frozenset[str]) -> tuple[list[float], list[int]]:
    """The miles to every node, and the node before each."""
    network = _network()
    miles, previous = [math.inf] * len(network.nodes), [-1] * len(network.nodes)
    for node in start.edge:
        miles[node] = nautical_miles(start.joins, network.nodes[node])
    frontier = sorted((miles[node], node) for node in start.edge)
    while frontier:
        sailed, node = heapq.heappop(frontier)
        if sailed == miles[node]:
            for onward, leg, passage in network.onward[node]:
                if sailed + leg < miles[onward] and passage not in closed:
                    miles[onward], previous[onward] = sailed + leg, node
                    heapq.heappush(frontier, (sailed + leg, onward))
    return miles, previous
