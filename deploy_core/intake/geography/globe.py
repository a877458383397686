"""Great circles."""

import gzip
import json
import math
from pathlib import Path
from typing import Any

from deploy_core.scenario import Port, Site

Point = tuple[float, float]  # latitude and longitude, in degrees

DATA = Path(__file__).with_name("data")
EARTH_RADIUS = 3440.065  # nautical miles
STATUTE_PER_NAUTICAL = 1.150779


def shipped(name: str) -> Any:
    return json.loads(gzip.decompress((DATA / f"{name}.json.gz").read_bytes()))


def point_of(place: Port | Site) -> Point | None:
    return None if place.latitude is None or place.longitude is None else (place.latitude, place.longitude)


def nautical_miles(a: Point, b: Point) -> float:
    north, east = math.radians(b[0] - a[0]), math.radians(b[1] - a[1])
    squeeze = math.cos(math.radians(a[0])) * math.cos(math.radians(b[0]))
    haversine = math.sin(north / 2) ** 2 + squeeze * math.sin(east / 2) ** 2
    return 2 * EARTH_RADIUS * math.asin(min(1.0, math.sqrt(haversine)))


def great_circle_path(a: Point, b: Point, step: float = 60.0) -> list[Point]:
    """Points at most `step` nautical miles apart. Longitude jumps where the path crosses the date line."""
    miles = nautical_miles(a, b)
    angle, legs = miles / EARTH_RADIUS, math.ceil(miles / step)
    start, end = _vector(a), _vector(b)
    path = [a]
    for leg in range(1, legs):
        behind, ahead = math.sin(angle * (1 - leg / legs)), math.sin(angle * leg / legs)
        path.append(point_at([behind * p + ahead * q for p, q in zip(start, end, strict=True)]))
    return [*path, b]


def point_at(vector: list[float]) -> Point:
    x, y, z = vector
    return math.degrees(math.atan2(z, math.hypot(x, y))), math.degrees(math.atan2(y, x))


def _vector(point: Point) -> tuple[float, float, float]:
    north, east = map(math.radians, point)
    return math.cos(north) * math.cos(east), math.cos(north) * math.sin(east), math.sin(north)
