"""Every journey that one requirement could make, as a network. Each path from source to sink is one."""

from collections import defaultdict
from collections.abc import Hashable, Iterator, Mapping, Sequence
from enum import Enum, auto
from typing import Any, NamedTuple

from benchmarks.exact.itineraries import Visit
from deploy_core.plan import Shipment
from deploy_core.scenario import Asset, Requirement, Scenario
from deploy_core.scenario.compatibility import days_by_land, days_from_pod, days_to_poe, may_carry, may_handle

SOURCE, SINK = "source", "sink"
Unit = tuple[Asset, int]


class Step(Enum):
    WAIT = auto()
    DEPART = auto()
    LOAD = auto()
    RIDE = auto()
    UNLOAD = auto()
    TRANSFER = auto()
    ARRIVE = auto()


class Arc(NamedTuple):
    tail: Hashable
    head: Hashable
    step: Step = Step.WAIT
    day: int = 0  # of a departure or an arrival
    road: tuple[str, str, int] | None = None  # from, to, and the day on which it counts
    unit: Unit | None = None
    visit: Visit | None = None  # of a loading or an unloading
    aboard_after: float | None = None  # the time of the call after which it takes room


def possible_arcs(
    scenario: Scenario, cargo: Requirement, last_day: int, visits: Mapping[Unit, Sequence[Visit]]
) -> list[Arc]:
    """Only those that lie on some whole journey."""
    arcs = list(_ashore(scenario, cargo, last_day))
    for unit, own in visits.items():
        if may_carry(unit[0], cargo):
            arcs += _aboard(scenario, cargo, last_day, unit, own)
    reached = _reachable(SOURCE, [(arc.tail, arc.head) for arc in arcs])
    useful = _reachable(SINK, [(arc.head, arc.tail) for arc in arcs])
    return [arc for arc in arcs if arc.tail in reached and arc.head in useful]


def _ashore(scenario: Scenario, cargo: Requirement, last_day: int) -> Iterator[Arc]:
    origin, destination, land = cargo.origin, cargo.destination, days_by_land(scenario, cargo)
    days = range(cargo.available_day, last_day + 1)
    for day in days if land is not None else ():
        yield Arc(SOURCE, ("overland", day + (land or 0)), Step.DEPART, day, (origin, destination, day))
        yield Arc(("overland", day), ("overland", day + 1))
        yield Arc(("overland", day), SINK, Step.ARRIVE, day)
    for port in scenario.ports:
        here, before, after = (
            port.id,
            days_to_poe(scenario, cargo, port),
            days_from_pod(scenario, cargo, port),
        )
        onward = {other.id: scenario.network.ground_days(here, other.id) for other in scenario.ports}
        for day in days:
            yield from (Arc((stock, here, day), (stock, here, day + 1)) for stock in ("poe", "hub", "pod"))
            if before is not None:
                yield Arc(SOURCE, ("poe", here, day + before), Step.DEPART, day, (origin, here, day))
            if after is not None and day + after <= last_day:
                yield Arc(("pod", here, day), SINK, Step.ARRIVE, day + after, (here, destination, day))
            for there, ground in onward.items() if port.transfer_days else ():
                if ground is not None:  # it waits at the hub, since the move counts on its last possible day
                    end = "onward", there, day + ground
                    yield Arc(("hub", here, day), end, Step.TRANSFER, road=(here, there, day))


def _aboard(
    scenario: Scenario, cargo: Requirement, last_day: int, unit: Unit, visits: Sequence[Visit]
) -> Iterator[Arc]:
    """Cargo aboard is told apart by where it came on, and by whether it has changed asset already."""
    ports = scenario.port_by_id
    usable = [
        v for v in visits if cargo.available_day <= v.day <= last_day and may_handle(cargo, ports[v.port])
    ]
    times = sorted({visit.time for visit in visits})
    position = {time: number for number, time in enumerate(times)}
    for stock in ("poe", "onward") if any(port.transfer_days for port in scenario.ports) else ("poe",):
        for poe in sorted({visit.port for visit in usable}):
            hold = unit[0].id, unit[1], stock, poe
            for number, time in enumerate(times):
                yield Arc((hold, number), (hold, number + 1), Step.RIDE, unit=unit, aboard_after=time)
            for visit in usable:
                number, port, day = position[visit.time], visit.port, visit.day
                if port == poe:
                    if stock == "onward" or _is_allowed(day, cargo.earliest_load_day):
                        on = Arc((stock, port, day), (hold, number + 1), Step.LOAD, aboard_after=visit.time)
                        yield on._replace(unit=unit, visit=visit)
                    continue
                if _is_allowed(day, cargo.earliest_unload_day):
                    yield Arc((hold, number), ("pod", port, day), Step.UNLOAD, unit=unit, visit=visit)
                if stock == "poe" and (transfer := ports[port].transfer_days):
                    yield Arc(
                        (hold, number), ("hub", port, day + transfer), Step.UNLOAD, unit=unit, visit=visit
                    )


def _is_allowed(day: int, earliest: int | None) -> bool:
    return earliest is None or day >= earliest


def _reachable(start: Hashable, links: list[tuple[Hashable, Hashable]]) -> set[Hashable]:
    onward = defaultdict(list)
    for tail, head in links:
        onward[tail].append(head)
    found, frontier = {start}, [start]
    while frontier:
        fresh = set(onward[frontier.pop()]) - found
        found |= fresh
        frontier += fresh
    return found


def shipments_along(path: list[Arc], cargo: Requirement, tons: float, name: str) -> list[Shipment]:
    """`name` is for a journey of two legs."""
    legs: list[dict[str, Any]] = []
    for arc in path:
        if arc.unit and arc.visit:
            (asset, number), visit = arc.unit, arc.visit
            hour = visit.hour if asset.timed else None
            if arc.step is Step.LOAD:
                legs.append({"asset": asset.id, "unit": number})
                legs[-1] |= {"poe": visit.port, "load_day": visit.day, "load_hour": hour}
            else:
                legs[-1] |= {"pod": visit.port, "unload_day": visit.day, "unload_hour": hour}
    legs = legs or [{}]
    legs[0]["depart_day"], legs[-1]["arrive_day"] = path[0].day, path[-1].day
    journey = name if len(legs) > 1 else None
    return [Shipment(requirement=cargo.id, quantity=tons, journey=journey, **leg) for leg in legs]
