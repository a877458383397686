"""Random numbers from the board's own state, so that threads do not disturb each other; and sets of units as bits."""

import numpy as np
from numba.cpython.unsafe.numbers import trailing_zeros

from deploy_core.solve.model.problem import Ints
from deploy_core.solve.search.kernel.board import NONE, Board
from deploy_core.solve.search.kernel.jit import kernel

BITS = 63  # to a word, which keeps words positive


@kernel
def uniform(b: Board) -> float:
    """Knuth's 64-bit linear congruential generator; only its high bits are used."""
    state = np.uint64(b.dice[0]) * np.uint64(6364136223846793005) + np.uint64(1442695040888963407)
    b.dice[0] = np.int64(state)
    return float(np.int64(state >> np.uint64(11))) * 2.0**-53


@kernel
def below(b: Board, limit: int) -> int:
    return int(uniform(b) * limit)


@kernel
def chance(b: Board, probability: float) -> bool:
    return uniform(b) < probability


@kernel
def lowest_unit(word: int, bits: int) -> int:
    unit: int = word * BITS + trailing_zeros(bits)
    return unit


@kernel
def any_unit(b: Board, among: Ints, also: Ints, but: int) -> int:
    """A unit that is in both sets and is not `but`, at random, or NONE."""
    chosen, seen = NONE, 0
    for word in range(len(among)):
        bits = among[word] & also[word]
        while bits:
            unit = lowest_unit(word, bits)
            if unit != but:
                seen += 1
                if seen == 1 or below(b, seen) == 0:
                    chosen = unit
            bits &= bits - 1
    return chosen
