"""The network of shipping lanes, without rivers, and with the short cuts over open water that it lacks."""

from collections.abc import Iterator
from itertools import pairwise
from typing import Any

import numpy as np
import shapely
from PIL import Image, ImageDraw
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components, dijkstra
from scipy.spatial import KDTree

from deploy_core.intake.geography.globe import DATA, EARTH_RADIUS, Point, great_circle_path, nautical_miles
from deploy_core.intake.geography.passages import GATES, crossing
from deploy_core.intake.geography.sea import Waters, waters_of
from deploy_core.intake.geography.sea_network import NO_LEAP
from deploy_core.intake.geography.vectors import unit_vectors
from scripts.geography.contraction import upward_arcs
from scripts.geography.files import Line, searoute
from scripts.geography.land import polygons

# Canals too small for most ocean-going ships.
NEVER_SAILED: dict[str, Line] = {
    "kiel": ((54.6, 9.3), (53.9, 9.8)),
    "corinth": ((37.8, 22.85), (38.1, 23.12)),
}
DON_AND_VOLGA = (46.3, 50.0), (39.9, 48.6)  # latitudes, and longitudes
# Open on the map, but too shallow: Adam's Bridge, and the Great Bahama Bank.
SHOALS: tuple[Line, ...] = (
    ((9.35, 78.9), (8.9, 80.1)),
    ((25.7, -79.1), (23.0, -78.0)),
    ((25.2, -77.0), (22.9, -75.3)),
    ((24.0, -78.4), (23.6, -76.0)),
)
CELLS_PER_DEGREE = 40
OFFING = 0.07  # degrees between a headland and the point at which ships round it
ICE_FREE = -56, 61  # latitudes
DETOUR, SLACK = 1.04, 10.0  # a short cut is added where a route is longer than this factor and these miles
COASTING = 500.0  # nautical miles within which a small port's routes are checked
PORTS_CHECKED = 20
LONGEST_EDGE = 300.0


class Water:
    def __init__(self, shores: list[Any]) -> None:
        image = Image.new("1", (360 * CELLS_PER_DEGREE, 180 * CELLS_PER_DEGREE))
        draw = ImageDraw.Draw(image)
        for shore in shores:
            for turn in (-360, 0, 360) if np.abs(shore[:, 0]).max() > 180 else (0,):
                pixels = (shore + np.array([180 + turn, 90])) * CELLS_PER_DEGREE
                draw.polygon(pixels.astype(int).ravel().tolist(), fill=1, outline=1)
        for line in SHOALS:
            draw.line([((x + 180) * CELLS_PER_DEGREE, (y + 90) * CELLS_PER_DEGREE) for y, x in line], 1, 3)
        self._land = np.array(image)

    def covers(self, vectors: Any) -> Any:
        north, east = np.arcsin(vectors[..., 2].clip(-1, 1)), np.arctan2(vectors[..., 1], vectors[..., 0])
        rows, columns = (
            (np.degrees(north) + 90) * CELLS_PER_DEGREE,
            (np.degrees(east) + 180) * CELLS_PER_DEGREE,
        )
        return ~self._land[rows.astype(int), columns.astype(int) % self._land.shape[1]]

    def joins(self, a: Any, b: Any) -> Any:
        """For pairs of unit vectors, whether the great circle between them is all water."""
        steps = 2 ** np.ceil(np.log2(np.linalg.norm(a - b, axis=1) * EARTH_RADIUS / 0.8 + 2)).astype(int)
        clear = np.zeros(len(a), bool)
        for count in np.unique(steps):
            pairs, shares = np.flatnonzero(steps == count), np.linspace(0, 1, count)[:, None]
            for some in np.array_split(pairs, 1 + len(pairs) * count // 1_000_000):
                line = a[some, None] * (1 - shares) + b[some, None] * shares
                clear[some] = self.covers(line / np.linalg.norm(line, axis=2, keepdims=True)).all(axis=1)
        return clear


def lanes() -> Iterator[Line]:
    (south, north), (west, east) = DON_AND_VOLGA
    for feature in searoute("marnet_searoute"):
        if feature["properties"].get("passage") == "northwest":  # the Arctic routes
            continue
        geometry = feature["geometry"]
        lines = [geometry["coordinates"]] if geometry["type"] == "LineString" else geometry["coordinates"]
        for edge in (pair for line in lines for pair in pairwise((lat, lon) for lon, lat in line)):
            is_river = any(south < lat < north and west < lon < east for lat, lon in edge)
            if not is_river and all(crossing(edge, canal) is None for canal in NEVER_SAILED.values()):
                yield edge


def rounded(point: Point) -> Point:
    return round(point[0], 3), round((point[1] + 180) % 360 - 180, 3)


def thinned(points: Any, degrees: float) -> Any:
    """The numbers of the first point in each square."""
    return np.sort(np.unique(np.floor(points / degrees), axis=0, return_index=True)[1])


def headlands(shores: list[Any], water: Water) -> Any:
    corners = []
    for shore in (shore for shore in shores if len(shore) > 3):
        outline = shapely.Polygon(shore).simplify(OFFING / 4).buffer(OFFING, quad_segs=2).simplify(OFFING / 2)
        for part in shapely.get_parts(outline):
            ring = np.array(shapely.orient_polygons(part).exterior.coords)[:-1]
            before, after = ring - np.roll(ring, 1, axis=0), np.roll(ring, -1, axis=0) - ring
            corners += ring[before[:, 0] * after[:, 1] > before[:, 1] * after[:, 0]][:, ::-1].tolist()
    points = np.array([rounded(point) for point in corners if ICE_FREE[0] < point[0] < ICE_FREE[1]])
    points = points[water.covers(unit_vectors(points))]
    return points[thinned(points, 0.15)]


def roadsteads(water: Water) -> dict[Point, bool]:
    """The water nearest to each seaport, and whether liners use the port."""
    steps = np.mgrid[-5:6, -5:6].reshape(2, -1).T / CELLS_PER_DEGREE
    steps = steps[np.argsort(np.hypot(*steps.T), kind="stable")]
    found: dict[Point, bool] = {}
    for port in sorted(searoute("ports"), key=lambda port: not port["properties"].get("t")):
        around = np.array(port["geometry"]["coordinates"][::-1]) + steps
        wet = around[water.covers(unit_vectors(around))]
        if len(wet) and ICE_FREE[0] < wet[0, 0] < ICE_FREE[1]:
            found.setdefault(rounded(wet[0].tolist()), bool(port["properties"].get("t")))
    return found


def sight_lines(points: Any, water: Water) -> Any:
    """Pairs of points with only water between: each with its neighbours, and with those in ever thinner sets."""
    vectors, pairs = unit_vectors(points), []
    for own, others, count in (0.001, 0.001, 12), (0.001, 0.7, 8), (0.7, 0.7, 24), (0.7, 3, 12), (3, 3, 40):
        starts, ends = thinned(points, own), thinned(points, others)
        nearest = ends[KDTree(vectors[ends]).query(vectors[starts], count)[1]]
        pairs.append(np.column_stack([starts.repeat(count), nearest.ravel()]))
    a, b = np.unique(np.sort(np.vstack(pairs), axis=1), axis=0).T
    is_fit = (a != b) & ((points[:, 0] > ICE_FREE[0]) & (points[:, 0] < ICE_FREE[1]))[[a, b]].all(axis=0)
    a, b = a[is_fit], b[is_fit]
    return np.column_stack([a, b])[water.joins(vectors[a], vectors[b])]


def short_cuts(known: list[Line], atlas: str) -> Iterator[Line]:
    """Compares routes between ports over the lanes with those over all open water, and adds the far shorter."""
    shores = [shape[0] for shape in polygons(atlas, "10m")]
    water = Water(shores)
    ports = roadsteads(water)
    on_lanes = list(dict.fromkeys(rounded(point) for edge in known for point in edge))
    every = list(dict.fromkeys([*on_lanes, *ports, *map(tuple, headlands(shores, water).tolist())]))
    number, vectors = {point: n for n, point in enumerate(every)}, unit_vectors(every)

    def graph(pairs: Any) -> Any:
        a, b = np.array(list(pairs)).T
        miles = 2 * EARTH_RADIUS * np.arcsin(np.linalg.norm(vectors[a] - vectors[b], axis=1) / 2)
        one_way = csr_array((miles, (a, b)), shape=(len(every), len(every)))
        return one_way.maximum(one_way.T)

    def straightened(path: list[int]) -> Iterator[tuple[int, int]]:
        while len(path) > 1:
            step = 1
            if tuple(sorted(path[:2])) not in edges:
                step = max([1, *np.flatnonzero(water.joins(vectors[[path[0]] * len(path)], vectors[path]))])
            yield min(path[0], path[step]), max(path[0], path[step])
            path = path[step:]

    edges = {tuple(sorted(number[rounded(point)] for point in edge)) for edge in known}
    open_water = graph(edges | set(map(tuple, sight_lines(np.array(every), water).tolist())))
    terminals, is_busy = np.array([number[port] for port in ports]), np.array(list(ports.values()))
    # Every port starts with its shortest way out to a lane.
    _, outward, _ = dijkstra(
        open_water, indices=range(len(on_lanes)), min_only=True, return_predecessors=True
    )
    old = set(edges)
    for port in terminals:
        edges.update(list(straightened(trace(outward, port))))
    network = graph(edges)
    for port, busy in zip(terminals, is_busy, strict=True):
        reach = np.inf if busy else COASTING
        best, previous = dijkstra(open_water, indices=port, limit=reach, return_predecessors=True)
        order = np.argsort(best[terminals])
        targets = terminals[order[(np.arange(len(order)) < PORTS_CHECKED) | is_busy[order]]]
        targets = targets[np.isfinite(best[targets])]
        while len(targets):
            miles = dijkstra(network, indices=port, limit=2 * reach)
            if len(targets := targets[miles[targets] > DETOUR * best[targets] + SLACK]):
                edges.update(list(straightened(trace(previous, targets[0]))))
                network, targets = graph(edges), targets[1:]
    for a, b in sorted(edges - old):
        yield from pairwise(great_circle_path(every[a], every[b], LONGEST_EDGE))


def trace(previous: Any, end: int) -> list[int]:
    path = [int(end)]
    while previous[path[-1]] >= 0:
        path.append(int(previous[path[-1]]))
    return path


def build_sea(atlas: str) -> None:
    nodes: dict[Point, int] = {}
    edges: dict[tuple[int, int], str] = {}

    def join(start: Point, end: Point, passage: str = "") -> None:
        a, b = sorted(nodes.setdefault(rounded(point), len(nodes)) for point in (start, end))
        if a != b:
            edges[a, b] = passage

    known = list(lanes())
    for a, b in (*known, *short_cuts(known, atlas)):
        cuts = sorted((t, name) for name, gate in GATES.items() if (t := crossing((a, b), gate)) is not None)
        last = a
        # A passage is a short edge of its own, so that ports beside it stay on their own side.
        for t, name in cuts:
            half = 0.5 / max(1.0, nautical_miles(a, b))
            before, after = (
                (a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1]))
                for s in (max(0, t - half), min(1, t + half))
            )
            join(last, before)
            join(before, after, name)
            last = after
        join(last, b)
    save_network(list(nodes), edges)


def save_network(nodes: list[Point], edges: dict[tuple[int, int], str]) -> None:
    """Only the oceans and the Caspian. A river mouth that the map closes would strand its ports."""
    pairs = np.array(list(edges))
    _, labels = connected_components(
        csr_array((np.ones(len(pairs)), pairs.T), shape=(len(nodes),) * 2), False
    )
    caspian = [label for label, node in zip(labels, nodes, strict=True) if waters_of(node) is Waters.CASPIAN]
    is_kept = np.isin(labels, [np.bincount(labels).argmax(), np.bincount(caspian).argmax()])
    points = [node for node, is_used in zip(nodes, is_kept, strict=True) if is_used]
    number = (is_kept.cumsum() - 1).tolist()
    passages = {(number[a], number[b]): name for (a, b), name in edges.items() if is_kept[a]}
    miles = {(a, b): nautical_miles(points[a], points[b]) for a, b in passages}
    gates = {pair: NO_LEAP - 1 - list(GATES).index(name) for pair, name in passages.items() if name}
    arcs = upward_arcs(
        len(points), {p: miles[p] for p in miles if p not in gates}, {n for p in gates for n in p}
    )
    arcs += [(*ends, miles[pair], gate) for pair, gate in gates.items() for ends in (pair, pair[::-1])]
    starts, ends, lengths, leaps = zip(*sorted(arcs), strict=True)
    np.savez_compressed(
        DATA / "sea.npz",
        nodes=np.ascontiguousarray((np.array(points).T * 1000).round().astype(np.int32)),
        arcs=np.array([starts, ends, leaps], np.int16),
        miles=(np.array(lengths) * 100).round().astype(np.int32),
    )
