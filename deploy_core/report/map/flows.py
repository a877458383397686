"""The places that a plan uses, and the tons that move between them."""

from collections import Counter, defaultdict
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from itertools import pairwise

from deploy_core.plan.ground import ground_moves
from deploy_core.report.data.schedule import all_schedules
from deploy_core.report.view import PlanView


class Role(StrEnum):
    ORIGIN = "Origin"
    DESTINATION = "Destination"
    SEAPORT = "Seaport"
    AIRFIELD = "Airfield"
    HUB = "Hub"
    FUEL_STOP = "Fuel stop"


@dataclass(frozen=True)
class Flow:
    mode: str
    start: str
    end: str
    tons: float


@dataclass(frozen=True)
class Flows:
    legs: list[Flow]  # heaviest first; one with fuel stops is a flow for each hop
    roles: dict[str, Role]
    leaving: dict[str, float]  # tons, by place; what stays aboard is in neither
    arriving: dict[str, float]
    refuellings: Counter[str]  # by port, laden or empty
    near_end: set[str]  # origins, and the ports where journeys are first loaded
    far_end: set[str]


@lru_cache(maxsize=4)
def flows(view: PlanView) -> Flows:
    """Origins and destinations are there even if their cargo is not moved."""
    scenario = view.scenario
    tons: dict[tuple[str, str, str], float] = defaultdict(float)
    leaving: dict[str, float] = defaultdict(float)
    arriving: dict[str, float] = defaultdict(float)
    refuellings: Counter[str] = Counter()
    for journey in view.journeys:
        for start, end, _ in ground_moves(scenario, journey):
            tons["land", start, end] += journey.quantity
            leaving[start] += journey.quantity
            arriving[end] += journey.quantity
    for schedule in all_schedules(view):
        trips = schedule.trips if schedule.asset.range else []
        stops = [stop for trip in trips for stop in trip.ports[1:-1]]
        refuellings.update(stops)
        for leg in schedule.carried:
            start, end = leg.poe or "", leg.pod or ""
            leaving[start] += leg.quantity
            arriving[end] += leg.quantity
            if not stops:
                tons[schedule.asset.mode, start, end] += leg.quantity
        for trip in trips if stops else ():
            for start, end in pairwise(trip.ports if trip.aboard else ()):
                tons[schedule.asset.mode, start, end] += sum(leg.quantity for leg in trip.aboard)
    near = {cargo.origin for cargo in scenario.requirements}
    near |= {port for journey in view.journeys if (port := journey.legs[0].poe)}
    far = {cargo.destination for cargo in scenario.requirements}
    far |= {port for journey in view.journeys if (port := journey.legs[-1].pod)}
    hubs, handling = {journey.hub for journey in view.journeys}, {*near, *far, *leaving, *arriving}

    worked = {port for schedule in all_schedules(view) for port in schedule.ports}

    def role(place: str) -> Role:
        if place in hubs:
            return Role.HUB
        if place not in handling:
            return Role.FUEL_STOP
        if place in worked:
            return Role.SEAPORT if scenario.port_by_id[place].mode == "sea" else Role.AIRFIELD
        return Role.DESTINATION if place in far else Role.ORIGIN

    legs = sorted((Flow(*key, amount) for key, amount in tons.items()), key=lambda flow: -flow.tons)
    # Empty flights have no line, so a stop that only they make would stand alone.
    roles = {place: role(place) for place in sorted({*handling, *(leg.end for leg in legs)})}
    return Flows(legs, roles, dict(leaving), dict(arriving), refuellings, near, far)
