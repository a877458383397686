"""The report's Property 1: visit ports in the order that takes the least time."""

from collections.abc import Sequence
from itertools import combinations, pairwise, permutations

from deploy_core.solve.model.arrays import Ints

Days = Sequence[Sequence[int]] | Ints


def shortest_order(travel: Days, start: int, ports: Sequence[int]) -> tuple[int, ...]:
    """On a straight line or shoreline, go along it from one end; otherwise try every order."""
    line = along_shoreline(travel, ports)
    orders = [line, line[::-1]] if line else list(permutations(ports))
    return min(orders, key=lambda order: sum(travel[a][b] for a, b in pairwise((start, *order))))


def along_shoreline(travel: Days, ports: Sequence[int]) -> tuple[int, ...] | None:
    """The ports in order along the shore, if they meet Kim's conditions. A straight line is a shoreline."""
    end, _ = max(((a, b) for a in ports for b in ports), key=lambda pair: travel[pair[0]][pair[1]])
    line = tuple(sorted(ports, key=lambda port: travel[end][port]))
    symmetric = all(travel[a][b] == travel[b][a] for a, b in combinations(line, 2))
    ordered = all(
        max(travel[a][b], travel[b][c]) <= travel[a][c] <= travel[a][b] + travel[b][c]
        for a, b, c in combinations(line, 3)
    )
    return line if symmetric and ordered else None
