"""What a plan asks of roads and railways."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import pairwise
from typing import NamedTuple

from deploy_core.plan.journeys import Journey, journeys_of
from deploy_core.plan.shipment import Shipment
from deploy_core.scenario import Scenario
from deploy_core.scenario.network import Link


class GroundMove(NamedTuple):
    start: str
    end: str
    day: int  # when it sets off. Its tons count on every link on this day.


def ground_moves(scenario: Scenario, journey: Journey) -> Iterator[GroundMove]:
    """The first sets off with the journey. The others set off as late as they can."""

    def ending(start: str | None, end: str | None, day: int | None) -> Iterator[GroundMove]:
        if start is not None and end is not None and day is not None and start != end:
            yield GroundMove(start, end, day - (scenario.network.ground_days(start, end) or 0))

    cargo = scenario.requirement_by_id[journey.requirement]
    if cargo.origin != (end := journey.legs[0].poe or cargo.destination):
        yield GroundMove(cargo.origin, end, journey.depart_day)
    for inbound, onward in pairwise(journey.legs):
        yield from ending(inbound.pod, onward.poe, onward.load_day)
    yield from ending(journey.legs[-1].pod, cargo.destination, journey.arrive_day)


def _tons_by_move(scenario: Scenario, plan: Iterable[Shipment]) -> dict[GroundMove, float]:
    tons: dict[GroundMove, float] = defaultdict(float)
    for journey in journeys_of(plan):
        for move in ground_moves(scenario, journey):
            tons[move] += journey.quantity
    return tons


def link_tons(scenario: Scenario, plan: Iterable[Shipment]) -> dict[tuple[Link, int], float]:
    """Tons by link and day, both directions together."""
    tons: dict[tuple[Link, int], float] = defaultdict(float)
    for move, moved in _tons_by_move(scenario, plan).items():
        for link in scenario.network.ground_links(move.start, move.end):
            tons[link, move.day] += moved
    return dict(tons)


def ground_ton_miles(scenario: Scenario, plan: Iterable[Shipment]) -> float:
    """Short tons × statute miles. A link that states only days counts them at its mode's pace."""
    return sum(
        tons * (scenario.network.ground_miles(move.start, move.end) or 0.0)
        for move, tons in _tons_by_move(scenario, plan).items()
    )
