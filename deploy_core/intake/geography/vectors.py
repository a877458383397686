"""Great circles between many points at once. Apart from `globe`, so that a clean scenario needs no numpy."""

import numpy as np
from numpy.typing import ArrayLike, NDArray

from deploy_core.intake.geography.globe import EARTH_RADIUS


def unit_vectors(points: ArrayLike) -> NDArray[np.float64]:
    north, east = np.radians(np.reshape(points, (-1, 2))).T
    return np.column_stack([np.cos(north) * np.cos(east), np.cos(north) * np.sin(east), np.sin(north)])


def miles_between(a: NDArray[np.float64], b: NDArray[np.float64]) -> NDArray[np.float64]:
    """Nautical miles from each of some unit vectors to each of some others."""
    miles: NDArray[np.float64] = EARTH_RADIUS * np.arccos((a @ b.T).clip(-1, 1))
    return miles
