"""Where places and routes lie on a flat drawing: the world's, or a schematic if coordinates are lacking."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, groupby, pairwise

import numpy as np
from numpy.typing import NDArray

from deploy_core.intake.geography.globe import Point, great_circle_path, nautical_miles, point_of
from deploy_core.intake.geography.sea import sea_path
from deploy_core.report.map.flows import Flow, Role, flows
from deploy_core.report.view import PlanView
from deploy_core.scenario import Scenario

Line = NDArray[np.float64]  # a row for each point: east, then north
MOST_TONS, NEAR = 0.9, 500  # a close-up holds this share of the tons, and all within so many nautical miles
DETOUR = 2.0  # times the scenario's own miles
SCHEMATIC_HEIGHT = 1.1  # it is 3 wide


@dataclass(frozen=True)
class Stretch:
    """Sea routes that share a lane are drawn there as one line."""

    line: Line
    flows: tuple[Flow, ...]

    @property
    def tons(self) -> float:
        return sum(flow.tons for flow in self.flows)


@dataclass(frozen=True)
class Layout:
    scenario: Scenario
    points: dict[str, Point]  # north, then east
    west: float | None  # the longitude at which the world is cut open; None for a schematic

    def flat(self, points: list[Point]) -> Line:
        return flattened(points, self.west)

    def path(self, mode: str, start: str, end: str) -> list[Point]:
        """Empty if either end has no place on the drawing."""
        if start not in self.points or end not in self.points:
            return []
        a, b = self.points[start], self.points[end]
        if self.west is None:
            return [a, b]
        # One way is the other reversed, so that both lie on the same line.
        path = _path(mode, min(a, b), max(a, b), self.scenario.settings.closed_passages)
        # The lanes on the map are coarse among small islands, and may go far round a short crossing.
        miles = self.scenario.network.miles(start, end) if mode == "sea" else None
        if miles and sum(nautical_miles(*step) for step in pairwise(path)) > DETOUR * miles:
            path = _path("air", min(a, b), max(a, b), frozenset())
        return path if a <= b else path[::-1]

    def cluster(self, tons: dict[str, float]) -> list[Point]:
        """Where some places lie, less those far from the busiest that together have few of the tons."""
        placed = {place: amount for place, amount in tons.items() if place in self.points}
        if not placed:
            return []
        centre = self.points[max(sorted(placed), key=placed.__getitem__)]
        miles = {place: nautical_miles(centre, self.points[place]) for place in placed}
        order = sorted(placed, key=miles.__getitem__)
        totals = zip(order, accumulate(placed[place] for place in order), strict=True)
        reach = next(miles[place] for place, total in totals if total >= MOST_TONS * sum(placed.values()))
        return [
            self.points[place]
            for place in order
            if not any(tons.values()) or miles[place] <= max(3 * reach, NEAR)
        ]

    def stretches(self, legs: list[Flow]) -> list[Stretch]:
        paths = {flow: self.path(flow.mode, flow.start, flow.end) for flow in legs}
        sharing: dict[tuple[str, frozenset[Point]], list[Flow]] = defaultdict(list)
        for flow, path in paths.items():
            for step in dict.fromkeys(map(frozenset, pairwise(path))):
                sharing[flow.mode, step].append(flow)
        found = []
        for flow, path in paths.items():
            steps = [(step, tuple(sharing[flow.mode, frozenset(step)])) for step in pairwise(path)]
            for shared, run in groupby(steps, key=lambda pair: pair[1]):
                if shared[0] is flow:
                    ends = [step for step, _ in run]
                    found.append(Stretch(self.flat([ends[0][0], *(b for _, b in ends)]), shared))
        return found


def flattened(points: list[Point], west: float | None) -> Line:
    line = np.array(points, dtype=float).reshape(-1, 2)[:, ::-1].copy()
    if west is not None:
        line[:, 0] = west + (line[:, 0] - west) % 360
        line[:, 1] = miller(line[:, 1])
    return line


def widest_gap(points: list[Point]) -> float:
    """The longitude at which to cut the world open, so that the points lie closest together."""
    longitudes = np.unique([east for _, east in points])
    gaps = np.diff(longitudes, append=longitudes[0] + 360)
    return float(longitudes[gaps.argmax()] + gaps.max() / 2 - 360)


def miller(latitudes: Line) -> Line:
    """Miller's projection keeps shapes familiar, and unlike Mercator's can show a flight over the pole."""
    return np.degrees(1.25 * np.log(np.tan(np.pi / 4 + 0.4 * np.radians(latitudes))))


@lru_cache(maxsize=4)
def layout_of(view: PlanView) -> Layout:
    """A map needs coordinates for every port in use. Sites without them are left off it."""
    scenario, moving = view.scenario, flows(view)
    points = {row.id: point for row in scenario.places if (point := point_of(row))}
    placed = [points[place] for place in moving.roles if place in points]
    if not placed or any(place in scenario.port_by_id and place not in points for place in moving.roles):
        return Layout(scenario, _columns(view), None)
    world = Layout(scenario, points, -180.0)
    drawn = [point for flow in moving.legs for point in world.path(flow.mode, flow.start, flow.end)]
    return Layout(scenario, points, widest_gap(placed + drawn))


@lru_cache(maxsize=4096)
def _path(mode: str, a: Point, b: Point, closed: frozenset[str]) -> list[Point]:
    turns = (sea_path(a, b, closed) if mode == "sea" else []) or [a, b]
    path = [a]
    for start, end in pairwise(turns):
        arc = great_circle_path(min(start, end), max(start, end))
        path += (arc if start <= end else arc[::-1])[1:]
    return path


def _columns(view: PlanView) -> dict[str, Point]:
    """Origins, ports of loading, hubs and fuel stops, ports of unloading and destinations, from left to right."""
    moving, columns = flows(view), defaultdict(list)
    for place, role in moving.roles.items():
        port = 1 if place in moving.near_end else 2 if place in moving.far_end else 1.5
        columns[{Role.ORIGIN: 0, Role.HUB: 1.5, Role.DESTINATION: 3}.get(role, port)].append(place)
    return {
        place: (-SCHEMATIC_HEIGHT * (row + 0.5) / len(places), float(column))
        for column, places in columns.items()
        for row, place in enumerate(places)
    }
