"""Lists travel patterns for a small case, voyage by voyage, each as if its unit had the ports to itself.

Its patterns take cargo all the way; they do not use hubs.
"""

from collections import deque
from collections.abc import Callable, Iterator
from itertools import combinations

import numpy as np

from deploy_core.solve.construct.tours import shortest_order
from deploy_core.solve.construct.voyage import Builder, Voyage
from deploy_core.solve.model.arrays import DUST, NEVER, Ints
from deploy_core.solve.model.parts import Part
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import DAY

MOST_REQUIREMENTS = 25
MOST_ASSETS = 6
LARGEST_MANIFEST = 4


def is_small(problem: Problem) -> bool:
    return len(problem.cargo) <= MOST_REQUIREMENTS and len(problem.asset_ids) <= MOST_ASSETS


def enumerate_patterns(
    problem: Problem, deadlines: Ints, most: int, should_stop: Callable[[], bool]
) -> Iterator[list[Part]]:
    """Patterns with fewer voyages come first, so that cutting the list short loses the least."""
    builder = Builder(problem, deadlines)
    ledger, empty = builder.ledger, builder.ledger.checkpoint()
    first_units = np.unique(problem.units["asset"], return_index=True)[1].tolist()
    unfinished: deque[tuple[int, list[Part]]] = deque((unit, []) for unit in first_units)
    seen = set()
    while unfinished:
        unit, earlier = unfinished.popleft()
        ledger.roll_back(empty)
        for part in earlier:
            builder.enter(part)
        for voyage in _voyages(builder, unit):
            pattern = earlier + voyage
            # Of two patterns that deliver the same, as late, and end at the same time and place, one will do.
            key = (unit, ledger.position(unit), _deliveries(builder, pattern))
            if key not in seen:
                seen.add(key)
                unfinished.append((unit, pattern))
                yield pattern
            if len(seen) >= most or should_stop():
                return


def _deliveries(builder: Builder, pattern: list[Part]) -> frozenset[tuple[int, int, float, int]]:
    due = builder.ledger.cargo["due"]
    return frozenset((x.cargo, x.leg.poe, x.tons, max(x.arrive, due[x.cargo])) for x in pattern if x.leg)


def _voyages(builder: Builder, unit: int) -> Iterator[list[Part]]:
    """Each is in the ledger when it is yielded, and is then taken out."""
    problem, ledger, record = builder.problem, builder.ledger, builder.problem.units[unit]
    usable, today = problem.callable[record["asset_class"]], ledger.position(unit).time // DAY
    rows = np.flatnonzero(problem.carries[:, record["asset_class"]] & (ledger.left > DUST)).tolist()
    rows = sorted(
        (row for row in rows if builder.deadlines[row] >= today), key=ledger.cargo["due"].__getitem__
    )
    sharing = [row for row in rows if ledger.left[row] < record["capacity"]]
    manifests: list[tuple[int, ...]] = [(row,) for row in rows]
    for size in range(1, LARGEST_MANIFEST):
        manifests += [
            (*whole, last)
            for whole in combinations(sharing, size)
            if sum(ledger.left[row] for row in whole) < record["capacity"]
            for last in rows
            if last not in whole
        ]
    before = ledger.checkpoint()
    for manifest in manifests:
        for poes in _port_sets(np.where(usable, problem.to_poe[list(manifest)], NEVER)):
            for pods in _port_sets(np.where(usable, problem.from_pod[list(manifest)], NEVER)):
                if parts := _sail(Voyage(builder, unit), manifest, poes, pods):
                    yield parts
                ledger.roll_back(before)


def _port_sets(ground_days: Ints) -> list[tuple[int, ...]]:
    """Property 2, as a guide: each port that serves all the cargo, and also each cargo's nearest port."""
    if ground_days.min(axis=1, initial=NEVER).max() >= NEVER:
        return []
    single: list[tuple[int, ...]] = [
        (port,) for port in np.flatnonzero(ground_days.max(axis=0) < NEVER).tolist()
    ]
    nearest = tuple(sorted(set(ground_days.argmin(axis=1).tolist())))
    return single if nearest in single else [*single, nearest]


def _sail(
    voyage: Voyage, manifest: tuple[int, ...], poes: tuple[int, ...], pods: tuple[int, ...]
) -> list[Part]:
    problem = voyage.builder.problem
    travel, at_poe = problem.travel[voyage.asset_class], problem.unhindered.at_poe
    for port in shortest_order(travel, voyage.position.port, poes):
        if rows := [row for row in manifest if at_poe[row, port] < NEVER]:
            voyage.load(port, int(at_poe[rows, port].min()), problem.days, rows)
    for port in shortest_order(travel, voyage.position.port, pods):
        voyage.unload(port)
    return voyage.finish()
