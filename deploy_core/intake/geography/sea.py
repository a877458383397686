"""Shortest routes over a network of the world's shipping lanes."""

from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache
from itertools import pairwise

from deploy_core.intake.geography.globe import (
    Point,
    nautical_miles,
)
from deploy_core.intake.geography.land import miles_ashore
from deploy_core.intake.geography.passages import GATES, crossing
from deploy_core.intake.geography.sea_network import Climb, sea_network

FARTHEST_INLAND = 100.0  # nautical miles of land between a seaport and open water
SAME_WATERS = 30.0  # nautical miles
LAND_PENALTY = 4  # so that a port joins a lane on its own coast, not a nearer one across an isthmus


class Waters(Enum):
    OCEAN = auto()
    GREAT_LAKES = auto()  # open to small ships, through the St Lawrence Seaway
    CASPIAN = auto()  # joined to the rest only by rivers


@dataclass(frozen=True)
class _Approach:
    """Where a port joins the network."""

    edge: tuple[int, int]
    joins: Point
    miles: float
    ashore: float


def sea_miles(a: Point, b: Point, closed: Iterable[str] = ()) -> float | None:
    """None if there is no route."""
    route = _route(a, b, frozenset(closed))
    return route[0] if route else None


def sea_path(a: Point, b: Point, closed: Iterable[str] = ()) -> list[Point]:
    """The shortest route that avoids the closed passages. It is empty if there is none."""
    _, way = _route(a, b, closed := frozenset(closed)) or (0.0, [])
    if isinstance(way, list):
        return way
    network, halves = sea_network(), []
    for port in a, b:
        nodes = network.descent(_climb(port, closed), way)
        halves.append([*map(network.point, nodes), _ways_in(port)[nodes[-1]][1], port])
    return [*reversed(halves[0]), *halves[1][1:]]


def _route(a: Point, b: Point, closed: frozenset[str]) -> tuple[float, list[Point] | int] | None:
    """Its miles, and either a short route's points or the node at which the searches from its ends meet."""
    starts, ends = _approaches(a), _approaches(b)
    if max(starts[0].ashore, ends[0].ashore) > FARTHEST_INLAND:
        return None
    paths = [[a, start.joins, end.joins, b] for start in starts for end in ends if start.edge == end.edge]
    if nautical_miles(a, b) < starts[0].miles + ends[0].miles + SAME_WATERS and _is_open_water(a, b):
        paths.append([a, b])
    out, back = _climb(a, closed).miles, _climb(b, closed).miles
    meeting = min(((out[node] + back[node], node) for node in out.keys() & back.keys()), default=None)
    routes: list[tuple[float, list[Point] | int]] = [(_length(path), path) for path in paths]
    return min([*routes, meeting] if meeting else routes, key=lambda route: route[0], default=None)


@lru_cache(maxsize=1024)
def _climb(port: Point, closed: frozenset[str]) -> Climb:
    return sea_network().climb({node: miles for node, (miles, _) in _ways_in(port).items()}, closed)


def _ways_in(port: Point) -> dict[int, tuple[float, Point]]:
    """For each end of the lanes that a port can join: the miles to it, and where the lane is joined."""
    ways = [
        (approach.miles + nautical_miles(approach.joins, sea_network().point(node)), node, approach.joins)
        for approach in _approaches(port)
        for node in approach.edge
    ]
    return {node: (miles, joins) for miles, node, joins in sorted(ways, reverse=True)}


def _length(path: list[Point]) -> float:
    return sum(nautical_miles(*leg) for leg in pairwise(path))


def _is_open_water(a: Point, b: Point) -> bool:
    return not miles_ashore(a, b) and not _passes_a_gate(a, b)


def _passes_a_gate(a: Point, b: Point) -> bool:
    return any(crossing((a, b), gate) is not None for gate in GATES.values())


def waters_of(port: Point) -> Waters:
    north, east = port
    if 36 < north < 47.5 and 46 < east < 55:
        return Waters.CASPIAN
    is_lake = 41.2 < north < 49.2 and -92.5 < east < -73.8 and (north > 43 or east < -76)
    return Waters.GREAT_LAKES if is_lake else Waters.OCEAN


def miles_inland(place: Point) -> float:
    """Of land, on the way to the shipping lanes."""
    return _approaches(place)[0].ashore


def miles_to_lane(port: Point) -> float:
    return _approaches(port)[0].miles


@lru_cache(maxsize=4096)
def _approaches(port: Point) -> list[_Approach]:
    """The best first, and then those that cross no more land. Which is shortest depends on where a ship is bound."""
    approaches = [
        _Approach(edge, joins, nautical_miles(port, joins), miles_ashore(port, joins))
        for edge, joins in sea_network().lanes_near(port)
    ]
    best, *others = sorted(approaches, key=lambda approach: approach.miles + LAND_PENALTY * approach.ashore)
    return [best, *(o for o in others if o.ashore <= best.ashore + 1 and not _passes_a_gate(port, o.joins))]
