"""A layout fitted to some pixels: coasts and routes cut to size, and names placed clear of each other."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from deploy_core.intake.geography.land import land_outlines
from deploy_core.report.map.layout import Line, miller

PADDING = np.array([70.0, 36.0])  # pixels left for names
LEAST_SPAN = 3.0  # degrees; the coasts bear no closer look
DETAIL, FAR_DETAIL = 1.5, 6.0  # pixels between the points of a coast; each point costs the browser time
MARGIN = 1.5  # times the viewport; beyond it, a coast shows only if the map is dragged
LABEL_HEIGHT = 15.0
MARK = 6.0  # half a place's mark
REACHES = (10.0, 22.0, 36.0, 52.0)  # from a mark to its name
MOST_CLUTTER = 34  # of reach plus routes hidden, for a name that can be spared
BEARINGS = [math.radians(angle) for angle in (0, 180, 90, 270, 35, 145, 325, 215, 65, 115, 295, 245)]


@dataclass(frozen=True)
class Viewport:
    """Pixels run east and north from the middle of the drawing."""

    centre: Line
    scale: float
    half: Line  # of the width and the height
    reach: Line  # how far from the middle anything is drawn

    @classmethod
    def around(cls, points: Line, size: tuple[int, int], *, bleed: float, world: bool) -> "Viewport":
        low, high, half = points.min(axis=0), points.max(axis=0), np.array(size) / 2
        span = np.maximum(high - low, LEAST_SPAN if world else 0.5)
        return cls((low + high) / 2, float((2 * (half - PADDING) / span).min()), half, half * (1 + bleed))

    def pixels(self, line: Line) -> Line:
        return (line - self.centre) * self.scale

    def pieces(self, line: Line) -> Iterator[Line]:
        """What of a route is on the viewport. One that leaves by the world's edge comes back at the other."""
        for part in np.split(line, np.flatnonzero(abs(np.diff(line[:, 0])) > 180) + 1):
            drawn = self.pixels(part)
            if (abs(drawn) > self.reach).any():
                drawn = spaced(drawn, 4)
            inside = (abs(drawn) <= self.reach).all(axis=1)
            for piece in np.split(drawn, np.flatnonzero(np.diff(inside)) + 1):
                if len(piece) > 1 and (abs(piece[0]) <= self.reach).all():
                    yield piece

    def coasts(self, *, lakes: bool) -> Iterator[Line]:
        """Rings pressed into the viewport, with no detail too fine to see."""
        rings, lows, highs = rings_of_land(lakes)
        for turn in -720, -360, 0, 360:
            shift = np.array([turn, 0])
            low, high = self.pixels(lows + shift), self.pixels(highs + shift)
            seen = (low < self.reach).all(axis=1) & (high > -self.reach).all(axis=1)
            for index in np.flatnonzero(seen & ((high - low).max(axis=1) > 2)):
                ring = np.clip(self.pixels(rings[index] + shift), -self.reach, self.reach)
                edge = (abs(ring) == self.reach) * np.sign(ring)
                step = np.where(
                    (abs(ring) > MARGIN * self.half).any(axis=1, keepdims=True), FAR_DETAIL, DETAIL
                )
                grid = step * np.round(ring / step)
                moved = np.diff(np.hstack([grid, edge]), axis=0, prepend=np.inf).any(axis=1)
                ring, edge = ring[moved], edge[moved]
                along = (edge != 0) & (edge == np.roll(edge, 1, axis=0)) & (edge == np.roll(edge, -1, axis=0))
                if len(ring := ring[~along.any(axis=1) | edge.all(axis=1)]) > 2:
                    yield ring

    def name_places(self, marks: Line, widths: list[float], routes: Line, vital: int) -> list[Line | None]:
        """The offset of each name's middle from its mark, or None. The first few are vital, and choose first."""
        boxes = [(*mark, MARK, MARK) for mark in marks]  # middles, then half sizes
        offsets: list[Line | None] = []
        for mark, width in zip(marks, widths, strict=True):
            half, taken = np.array([width / 2 + 2, LABEL_HEIGHT / 2]), np.array(boxes)
            near = routes[(abs(routes - mark) < 2 * half + REACHES[-1]).all(axis=1)]
            choices: list[tuple[float, int, Line, Line]] = []
            for reach in REACHES:
                if choices and min(choices)[0] <= reach:
                    break
                for bearing in BEARINGS:
                    way = np.array([math.cos(bearing), math.sin(bearing)])
                    offset = way * reach + np.clip(2 * way, -1, 1) * half
                    middle = mark + offset
                    hits = (abs(taken[:, :2] - middle) < taken[:, 2:] + half).all(axis=1).any()
                    leader = mark + np.outer(np.arange(MARK + 2, reach, 4), way)
                    names = taken[len(marks) :]
                    if hits or (abs(middle) + half > self.half).any():
                        continue
                    if not (abs(leader[:, None] - names[:, :2]) < names[:, 2:]).all(axis=2).any():
                        covered = int((abs(near - middle) < half).all(axis=1).sum())
                        clutter = reach + min(covered, 50)
                        if len(offsets) < vital or clutter <= MOST_CLUTTER:
                            choices.append((clutter, len(choices), offset, leader))
            if choices:
                _, _, offset, leader = min(choices)
                boxes += [(*(mark + offset), *half), *((*point, 0.5, 0.5) for point in leader)]
            offsets.append(offset if choices else None)
        return offsets


def spaced(line: Line, step: float) -> Line:
    """The same line, with a point every so many pixels."""
    along = np.concatenate([[0], np.hypot(*np.diff(line, axis=0).T).cumsum()])
    at = np.linspace(0, along[-1], int(along[-1] / step) + 2)
    return np.column_stack([np.interp(at, along, axis) for axis in line.T])


@cache
def rings_of_land(lakes: bool) -> tuple[list[Line], Line, Line]:
    """Shores, or else lakes, which wind the other way from the largest shore. With each one's corners."""
    every = [np.array(ring) for ring in land_outlines()]
    rings = [np.column_stack([ring[:, 1], miller(ring[:, 0])]) for ring in every]
    areas = [float(np.dot(np.diff(ring[:, 0]), ring[1:, 1] + ring[:-1, 1])) for ring in rings]
    shore = max(areas, key=abs)
    rings = [ring for ring, area in zip(rings, areas, strict=True) if (area * shore < 0) == lakes]
    lows, highs = [ring.min(axis=0) for ring in rings], [ring.max(axis=0) for ring in rings]
    return rings, np.array(lows).reshape(-1, 2), np.array(highs).reshape(-1, 2)
