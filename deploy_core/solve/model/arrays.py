"""Array types, and the numbers that stand for "none" and "no limit"."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Records = NDArray[Any]

NONE = -1  # in place of an index
NEVER = 1_000_000  # days; beyond any horizon, so that sums with it stay impossible
UNLIMITED = 1e15  # finite, so that booking and cancelling never give NaN
DUST = 1e-6  # tons; less than this is rounding error


def or_never(days: int | None) -> int:
    return NEVER if days is None else min(days, NEVER)


def or_unlimited(limit: float | None) -> float:
    return UNLIMITED if limit is None else limit


def distinct_rows(table: Ints) -> tuple[Ints, Ints]:
    """A table's distinct rows, and which of them each row is."""
    seen: dict[bytes, int] = {}
    which = np.array([seen.setdefault(row.tobytes(), len(seen)) for row in table], np.int64)
    return table[np.unique(which, return_index=True)[1]], which


def as_lists(tables: Any) -> Any:
    """A named tuple with lists in place of its arrays, which plain Python reads several times faster."""
    return tables._make(each.tolist() if isinstance(each, np.ndarray) else each for each in tables)
