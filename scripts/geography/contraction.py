"""A contraction hierarchy (Geisberger and others, 2008), so that a route is found in a few hundred steps."""

import heapq
import math
from collections import Counter
from itertools import combinations

WITNESS_STEPS = 60

Arc = tuple[int, int, float, int]  # from, to, miles, and the node that it leaps, or -1
Graph = list[dict[int, tuple[float, int]]]


def upward_arcs(count: int, edges: dict[tuple[int, int], float], kept: set[int]) -> list[Arc]:
    """Each leads to a node that was contracted later. The `kept` nodes never are, and their arcs run both ways."""
    graph: Graph = [{} for _ in range(count)]
    for (a, b), miles in edges.items():
        graph[a][b] = graph[b][a] = miles, -1
    arcs: list[Arc] = []
    lost_neighbours: Counter[int] = Counter()
    queue = sorted((-len(graph[node]), node) for node in range(count) if node not in kept)
    while queue:
        _, node = heapq.heappop(queue)
        needed = shortcuts(graph, node)
        cost = 2 * len(needed) - len(graph[node]) + lost_neighbours[node]
        if queue and cost > queue[0][0]:
            heapq.heappush(queue, (cost, node))
            continue
        for neighbour, (miles, leapt) in graph[node].items():
            arcs.append((node, neighbour, miles, leapt))
            del graph[neighbour][node]
            lost_neighbours[neighbour] += 1
        for a, b, miles in needed:
            graph[a][b] = graph[b][a] = miles, node
    return arcs + [(node, other, *arc) for node in sorted(kept) for other, arc in graph[node].items()]


def shortcuts(graph: Graph, node: int) -> list[tuple[int, int, float]]:
    """Between those neighbours whose shortest way may run through the node."""
    around = graph[node]
    longest = max((miles for miles, _ in around.values()), default=0.0)
    without = {a: witnesses(graph, a, node, around[a][0] + longest) for a in list(around)[:-1]}
    through = ((a, b, around[a][0] + around[b][0]) for a, b in combinations(around, 2))
    return [(a, b, miles) for a, b, miles in through if without[a].get(b, math.inf) > miles]


def witnesses(graph: Graph, start: int, avoided: int, limit: float) -> dict[int, float]:
    reached, frontier = {start: 0.0}, [(0.0, start)]
    for _ in range(WITNESS_STEPS):
        if not frontier or frontier[0][0] > limit:
            break
        sailed, node = heapq.heappop(frontier)
        for neighbour, (miles, _) in graph[node].items():
            if neighbour != avoided and sailed + miles < reached.get(neighbour, math.inf):
                reached[neighbour] = sailed + miles
                heapq.heappush(frontier, (sailed + miles, neighbour))
    return reached
