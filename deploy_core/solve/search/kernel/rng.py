"""Random numbers from the thread's own state, so that threads do not disturb each other."""

import numpy as np

from deploy_core.solve.search.kernel.jit import inlined
from deploy_core.solve.search.kernel.state import State


@inlined
def uniform(s: State) -> float:
    """Knuth's 64-bit linear congruential generator; only its high bits are used."""
    state = np.uint64(s.rng[0]) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    s.rng[0] = np.int64(state)
    return float(np.int64(state >> np.uint64(11))) * 2.0**-53


@inlined
def below(s: State, limit: float) -> int:
    return int(uniform(s) * limit)


@inlined
def chance(s: State, probability: float) -> bool:
    return uniform(s) < probability


@inlined
def coin(s: State) -> bool:
    """For two options that mirror each other."""
    return uniform(s) < 0.5


@inlined
def between(s: State, low: float, high: float) -> float:
    return low + (high - low) * uniform(s)
