"""Lists travel patterns for a small case, voyage by voyage, each as if its unit had the ports to itself."""

from collections import deque
from collections.abc import Callable, Iterator
from itertools import combinations

import numpy as np

from deploy_core.solve.construct.tours import shortest_order
from deploy_core.solve.construct.voyage import Ledger, Position, Voyage, position_after
from deploy_core.solve.model.bookings import Booking, as_records
from deploy_core.solve.model.problem import DUST, NEVER, Ints, Problem, Records

MOST_REQUIREMENTS = 25
MOST_ASSETS = 6
LARGEST_MANIFEST = 4


def is_small(problem: Problem) -> bool:
    return len(problem.cargo) <= MOST_REQUIREMENTS and len(problem.asset_ids) <= MOST_ASSETS


def enumerate_patterns(
    problem: Problem, deadlines: Ints, most: int, should_stop: Callable[[], bool]
) -> Iterator[Records]:
    """Patterns with fewer voyages come first, so that cutting the list short loses the least."""
    ledger = Ledger(problem, deadlines.tolist())
    first_units = np.unique(problem.units["asset"], return_index=True)[1].tolist()
    unfinished: deque[tuple[int, list[Booking]]] = deque((unit, []) for unit in first_units)
    seen = set()
    while unfinished:
        unit, earlier = unfinished.popleft()
        ledger.enter(earlier)
        for voyage in _voyages(ledger, unit, position_after(earlier) if earlier else ledger.start(unit)):
            pattern = earlier + voyage
            # Of two patterns that deliver the same, as late, and end at the same time and place, one will do.
            key = (unit, position_after(pattern), _deliveries(ledger, pattern))
            if key not in seen:
                seen.add(key)
                unfinished.append((unit, pattern))
                yield as_records(pattern)
            if len(seen) >= most or should_stop():
                return
        ledger.enter(earlier, sign=-1)


def _deliveries(ledger: Ledger, pattern: list[Booking]) -> frozenset[tuple[int, int, float, int]]:
    due = ledger.cargo["due"]
    return frozenset((x.cargo, x.poe, x.tons, max(x.arrive, due[x.cargo])) for x in pattern)


def _voyages(ledger: Ledger, unit: int, position: Position) -> Iterator[list[Booking]]:
    problem, record = ledger.problem, ledger.problem.units[unit]
    usable = problem.callable[record["lift"]]
    rows = np.flatnonzero(problem.carries[:, record["lift"]] & (ledger.left > DUST)).tolist()
    rows = sorted(
        (row for row in rows if ledger.deadlines[row] > position.day), key=ledger.cargo["due"].__getitem__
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
    for manifest in manifests:
        for poes in _port_sets(np.where(usable, problem.to_poe[list(manifest)], NEVER)):
            for pods in _port_sets(np.where(usable, problem.from_pod[list(manifest)], NEVER)):
                if bookings := _sail(Voyage(ledger, unit, position), manifest, poes, pods):
                    yield bookings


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
) -> list[Booking]:
    ledger = voyage.ledger
    for port in shortest_order(voyage.travel, voyage.position.port, poes):
        at_port = {row: ledger.cargo["ready"][row] + ledger.to_poe[row][port] for row in manifest}
        if rows := [row for row in manifest if at_port[row] < NEVER]:
            voyage.load(port, min(at_port[row] for row in rows), ledger.problem.days, rows)
    for port in shortest_order(voyage.travel, voyage.position.port, pods):
        voyage.unload(port)
    return voyage.finish()
