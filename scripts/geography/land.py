"""Coasts for drawing, and the grid of land masses."""

import json
import tarfile
from typing import Any

import numpy as np
from PIL import Image, ImageDraw
from scipy.spatial import KDTree

from deploy_core.intake.geography.globe import DATA
from deploy_core.intake.geography.land import CELLS_PER_DEGREE
from scripts.geography.files import Line, save

BRIDGES: tuple[Line, ...] = (
    ((55.5, 9.5), (55.4, 10.1)),  # Little Belt
    ((55.3, 10.6), (55.4, 11.4)),  # Great Belt
    ((55.65, 12.4), (55.55, 13.15)),  # Øresund
    ((26.1, 50.55), (26.25, 50.05)),  # King Fahd Causeway
    ((1.36, 103.8), (1.6, 103.7)),  # Johor Causeway
    ((33.75, 130.85), (34.15, 131.05)),  # Kanmon Straits
    ((34.65, 133.75), (34.2, 133.9)),  # Great Seto Bridge
    ((40.72, -73.75), (41.0, -73.8)),  # Long Island
    ((11.15, 124.85), (11.45, 125.15)),  # San Juanico Bridge
)
# Straits narrower than the grid, the roadless Darién Gap, and the closed border in Korea.
BARRIERS: tuple[Line, ...] = (
    ((35.92, -6.2), (36.0, -5.0)),
    ((13.0, 43.1), (12.2, 43.6)),
    ((9.2, -77.2), (7.0, -78.2)),
    ((37.85, 126.0), (37.95, 126.7)),
    ((37.95, 126.7), (38.7, 128.6)),
)
LARGEST_HARBOUR_ISLAND = 0.08  # square degrees
WIDEST_CHANNEL = 0.02  # degrees; an island that small and that near is taken to be bridged


def polygons(atlas: str, scale: str) -> list[list[Any]]:
    """Each is its shore and then its lakes, as arrays of longitude and latitude."""
    with tarfile.open(atlas) as archive:
        member = archive.extractfile(f"package/land-{scale}.json")
        assert member
        topology = json.load(member)
    step, origin = topology["transform"]["scale"], topology["transform"]["translate"]
    arcs = [np.cumsum(arc, axis=0) * step + origin for arc in topology["arcs"]]
    shapes = [shape for geometry in topology["objects"]["land"]["geometries"] for shape in geometry["arcs"]]
    rings = [[np.vstack([arcs[i] if i >= 0 else arcs[~i][::-1] for i in ring]) for ring in s] for s in shapes]
    for ring in (ring for shape in rings for ring in shape):
        ring[:, 0] = np.unwrap(ring[:, 0], period=360)
        ring[:, 0] -= 360 * round(ring[:, 0].mean() / 360)
    return [shape for shape in rings if shape[0][:, 1].max() > -60]  # without Antarctica


def area(ring: Any) -> float:
    x, y = ring.T
    return float(abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2)


def build_land(atlas: str) -> None:
    save("outlines", [np.round(ring[:, ::-1], 2).tolist() for s in polygons(atlas, "50m") for ring in s])
    shapes = sorted(polygons(atlas, "10m"), key=lambda shape: -area(shape[0]))
    large = sum(area(shape[0]) > LARGEST_HARBOUR_ISLAND for shape in shapes)
    shores = KDTree(np.vstack([shape[0] for shape in shapes[:large]]))
    owner = np.concatenate([[n] * len(shape[0]) for n, shape in enumerate(shapes[:large], start=1)])
    image = Image.new("I", (360 * CELLS_PER_DEGREE, 180 * CELLS_PER_DEGREE))
    draw = ImageDraw.Draw(image)

    def pixels(ring: Any, turn: int = 0) -> list[tuple[int, int]]:
        return [(int((x + 180 + turn) * CELLS_PER_DEGREE), int((y + 90) * CELLS_PER_DEGREE)) for x, y in ring]

    # The largest is drawn last, so that an islet never takes a cell from the coast beside it.
    for number, (shore, *lakes) in reversed(list(enumerate(shapes, start=1))):
        gaps, nearest = shores.query(shore) if number > large else (np.array([np.inf]), [0])
        mass = int(owner[nearest[gaps.argmin()]]) if gaps.min() < WIDEST_CHANNEL else number
        for turn in (-360, 0, 360) if np.abs(shore[:, 0]).max() > 180 else (0,):
            draw.polygon(pixels(shore, turn), fill=mass, outline=mass)
        for lake in lakes:
            draw.polygon(pixels(lake), fill=0)
    for line in BARRIERS:
        draw.line(pixels(point[::-1] for point in line), fill=0, width=2)
    grid = np.array(image, dtype=np.uint16)
    for line in BRIDGES:
        (x0, y0), (x1, y1) = pixels(point[::-1] for point in line)
        kept, merged = sorted((grid[y0, x0], grid[y1, x1]))
        assert kept, f"The bridge {line} ends in water."
        grid[grid == merged] = kept
        grid[np.linspace(y0, y1, 50).round().astype(int), np.linspace(x0, x1, 50).round().astype(int)] = kept
    np.savez_compressed(DATA / "land.npz", masses=grid)
