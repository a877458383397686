"""The canals and straits that can be closed."""

from deploy_core.intake.geography.globe import Point

_PASSAGES: dict[str, tuple[str, Point, Point]] = {
    "suez": ("Suez Canal", (30.6, 31.8), (30.6, 33.0)),
    "panama": ("Panama Canal", (8.9, -80.2), (9.3, -79.4)),
    "bab-el-mandeb": ("Bab-el-Mandeb", (12.2, 42.8), (13.1, 43.9)),
    "hormuz": ("Strait of Hormuz", (25.9, 56.2), (27.0, 57.2)),
    "gibraltar": ("Strait of Gibraltar", (35.6, -5.6), (36.3, -5.6)),
    "bosporus": ("Bosporus", (41.15, 28.6), (41.12, 29.5)),
    "dardanelles": ("Dardanelles", (40.38, 26.35), (40.1, 26.7)),
    "dover": ("Strait of Dover", (51.2, 1.1), (50.7, 1.9)),
    "danish-straits": ("Danish Straits", (56.3, 10.3), (56.4, 13.3)),
    "malacca": ("Strait of Malacca", (1.5, 101.0), (2.9, 102.2)),
    "sunda": ("Sunda Strait", (-5.6, 105.5), (-6.3, 106.1)),
    "lombok": ("Lombok Strait", (-8.4, 115.4), (-8.6, 116.3)),
    "taiwan": ("Taiwan Strait", (25.2, 118.3), (23.9, 120.8)),
    "torres": ("Torres Strait", (-8.9, 142.5), (-11.2, 142.5)),
}

PASSAGES = {key: name for key, (name, _, _) in _PASSAGES.items()}  # as written in settings: as shown
GATES = {key: (a, b) for key, (_, a, b) in _PASSAGES.items()}  # a line from shore to shore


def crossing(edge: tuple[Point, Point], gate: tuple[Point, Point]) -> float | None:
    """How far along a short edge a gate cuts it, from 0 to 1."""
    (a, b), (c, d) = edge, gate
    if max(abs(a[0] - c[0]), abs(a[1] - c[1])) > 15:
        return None
    along, across, gap = ((q[0] - p[0], q[1] - p[1]) for p, q in ((a, b), (c, d), (a, c)))
    if not (turn := along[0] * across[1] - along[1] * across[0]):
        return None
    share, gate_share = ((gap[0] * side[1] - gap[1] * side[0]) / turn for side in (across, along))
    return share if 0 <= share <= 1 and 0 <= gate_share <= 1 else None
