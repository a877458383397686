"""The land: its outlines, and distances over it that go round seas and never across them."""

import heapq
import math
from functools import cache, lru_cache

import numpy as np
from numpy.typing import NDArray

from deploy_core.intake.geography.globe import (
    DATA,
    STATUTE_PER_NAUTICAL,
    Point,
    great_circle_path,
    nautical_miles,
    shipped,
)

CELLS_PER_DEGREE = 10
WINDING = 1.2  # road miles for each mile in a straight line
GRID_EXCESS = 1.055  # how much longer a path in eight directions is than a straight one, on average
OFFSHORE_CELLS = 2  # a quay's coordinates may fall just outside the coast as drawn
LONGEST_DETOUR = 2.5  # times the straight line
ALLOWED_DETOUR = 200.0  # nautical miles, however short the straight line
ISLET, NEXT_DOOR = 8.0, 3.0  # nautical miles
HASTE = 1.15  # A* finds a path this near the shortest with far less work

Cell = tuple[int, int]
_AROUND = [(north, east) for north in (-1, 0, 1) for east in (-1, 0, 1) if north or east]


@cache
def land_outlines() -> list[list[Point]]:
    """Closed rings, for drawing. Longitudes run a little past 180 where land crosses the date line."""
    return [[(north, east) for north, east in ring] for ring in shipped("outlines")]


@cache
def _masses() -> NDArray[np.uint16]:
    """For each cell, 0 for water, or the number of its land mass. Bridged islands share one."""
    with np.load(DATA / "land.npz") as stored:
        masses: NDArray[np.uint16] = stored["masses"]
    return masses


def _cell(point: Point) -> Cell:
    return int((point[0] + 90) * CELLS_PER_DEGREE), int((point[1] + 180) * CELLS_PER_DEGREE)


def _centre(cell: Cell) -> Point:
    return (cell[0] + 0.5) / CELLS_PER_DEGREE - 90, (cell[1] + 0.5) / CELLS_PER_DEGREE - 180


def _mass(cell: Cell) -> int:
    masses = _masses()
    return masses.item(cell[0], cell[1] % masses.shape[1]) if 0 <= cell[0] < len(masses) else 0


@lru_cache(maxsize=8192)
def _landfall(point: Point) -> Cell | None:
    row, column = _cell(point)
    if _mass((row, column)):
        return row, column
    span = range(-OFFSHORE_CELLS, OFFSHORE_CELLS + 1)
    dry = [cell for north in span for east in span if _mass(cell := (row + north, column + east))]
    return min(dry, key=lambda cell: nautical_miles(point, _centre(cell)), default=None)


def miles_ashore(a: Point, b: Point) -> float:
    """How many nautical miles of a straight line lie over land."""
    path = great_circle_path(a, b, step=3)
    return nautical_miles(a, b) * sum(bool(_mass(_cell(point))) for point in path) / len(path)


def is_coastal(point: Point) -> bool:
    row, column = _cell(point)
    return not all(_mass((row + north, column + east)) for north, east in _AROUND)


def same_land(a: Point, b: Point) -> bool:
    start, end = _landfall(a), _landfall(b)
    return start is not None and end is not None and _mass(start) == _mass(end)


def may_drive(a: Point, b: Point) -> bool:
    """A quick test. An atoll may be too small for the grid, and yet have a road to its airstrip."""
    is_off_the_grid = _landfall(a) is None or _landfall(b) is None
    return same_land(a, b) or nautical_miles(a, b) <= (ISLET if is_off_the_grid else NEXT_DOOR)


def drive_miles(a: Point, b: Point) -> float | None:
    """Whole statute miles by road, and at least 1."""
    miles = road_miles(a, b)
    if miles is None and may_drive(a, b) and nautical_miles(a, b) <= ISLET:
        miles = nautical_miles(a, b) * WINDING * STATUTE_PER_NAUTICAL
    return None if miles is None else float(max(1, round(miles)))


@lru_cache(maxsize=65536)
def road_miles(a: Point, b: Point) -> float | None:
    """Statute miles, estimated. None if open water lies between, and there is no fair way round."""
    start, end = _landfall(a), _landfall(b)
    if start is None or end is None or (mass := _mass(start)) != _mass(end):
        return None
    miles = nautical_miles(a, b)
    if any(_mass(_cell(point)) != mass for point in great_circle_path(_centre(start), _centre(end), step=3)):
        around = _way_round(start, end, mass, max(LONGEST_DETOUR * miles, miles + ALLOWED_DETOUR))
        if around is None:
            return None
        miles = max(miles, around / GRID_EXCESS)
    return miles * WINDING * STATUTE_PER_NAUTICAL


def _way_round(start: Cell, end: Cell, mass: int, longest: float) -> float | None:
    goal, side = _centre(end), 60 / CELLS_PER_DEGREE
    frontier, seen = [(0.0, 0.0, start)], {start}
    while frontier:
        _, miles, (row, column) = heapq.heappop(frontier)
        if (row, column) == end:
            return miles
        squeeze = math.cos(math.radians(_centre((row, column))[0]))
        for north, east in _AROUND:
            if (cell := (row + north, column + east)) not in seen and _mass(cell) == mass:
                seen.add(cell)
                walked = miles + side * math.hypot(north, east * squeeze)
                left = nautical_miles(_centre(cell), goal)
                if walked + left <= longest:
                    heapq.heappush(frontier, (walked + HASTE * left, walked, cell))
    return None
