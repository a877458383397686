"""A plan cut at its hubs. A *part* is what one unit does of a journey, so a unit's parts are its travel pattern."""

from collections import defaultdict, deque
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from deploy_core.solve.model.arrays import DUST, NONE
from deploy_core.solve.model.bookings import Booking, Leg
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import DAY


class Part(NamedTuple):
    cargo: int
    depart: int  # NONE if it comes from a hub
    hub: int  # the one that it comes from, or NONE
    leg: Leg | None  # None by land
    arrive: int  # NONE if it goes to a hub
    tons: float
    pinned: bool = False


def parts_of(bookings: Iterable[Booking]) -> Iterator[Part]:
    for cargo, depart, arrive, legs, tons, pinned in bookings:
        if len(legs) < 2:
            yield Part(cargo, depart, NONE, legs[0] if legs else None, arrive, tons, pinned)
        else:
            yield Part(cargo, depart, NONE, legs[0], NONE, tons, pinned)
            yield Part(cargo, NONE, legs[0].pod, legs[1], arrive, tons, pinned)


def needed_at_hub(problem: Problem, hub: int, leg: Leg) -> int:
    """The last day on which cargo can be unloaded at a hub and still make this onward leg."""
    return leg.load // DAY - int(problem.connection[hub, leg.poe])


def joined(problem: Problem, parts: Iterable[Part]) -> list[Booking]:
    """Whole journeys. At each hub, the first tons in are the first out; tons with no other leg are dropped."""
    bookings: list[Booking] = []
    inbound: dict[tuple[int, int, bool], list[tuple[Leg, Part]]] = defaultdict(list)
    onward: dict[tuple[int, int, bool], list[tuple[int, Leg, Part]]] = defaultdict(list)
    for part in parts:
        cargo, depart, hub, leg, arrive, tons, pinned = part
        if leg is None or (hub == NONE and arrive != NONE):
            bookings.append(Booking(cargo, depart, arrive, () if leg is None else (leg,), tons, pinned))
        elif hub == NONE:
            inbound[cargo, leg.pod, pinned].append((leg, part))
        else:
            onward[cargo, hub, pinned].append((needed_at_hub(problem, hub, leg), leg, part))
    for key, leaving in onward.items():
        waiting = deque(sorted(inbound[key], key=lambda pair: (pair[0].unload, pair)))
        for day, second, part in sorted(leaving):
            wanted = part.tons
            while wanted > DUST and waiting and waiting[0][0].unload // DAY <= day:
                first, landed = waiting.popleft()
                tons = min(wanted, landed.tons)
                bookings.append(
                    Booking(part.cargo, landed.depart, part.arrive, (first, second), tons, part.pinned)
                )
                wanted -= tons
                if landed.tons - tons > DUST:
                    waiting.appendleft((first, landed._replace(tons=landed.tons - tons)))
    return bookings


def by_unit(parts: Iterable[Part]) -> dict[int, list[Part]]:
    """Each unit's pattern. Each requirement's parts by land are a pattern too, under a negative number."""
    patterns = defaultdict(list)
    for part in parts:
        patterns[part.leg.unit if part.leg else -1 - part.cargo].append(part)
    return dict(patterns)


def moved_to(parts: Iterable[Part], unit: int) -> list[Part]:
    """The same pattern, followed by another unit."""
    return [part._replace(leg=part.leg._replace(unit=unit)) if part.leg else part for part in parts]
