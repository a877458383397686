"""The places that a plan uses, and the tons that move between them."""

from collections import defaultdict
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache

from deploy_core.report.data.journey import segments_of
from deploy_core.report.view import PlanView


class Role(StrEnum):
    ORIGIN = "Origin"
    DESTINATION = "Destination"
    SEAPORT = "Seaport"
    AIRFIELD = "Airfield"


@dataclass(frozen=True)
class Flow:
    mode: str
    start: str
    end: str
    tons: float


@dataclass(frozen=True)
class Flows:
    legs: list[Flow]  # heaviest first
    roles: dict[str, Role]
    leaving: dict[str, float]  # tons, by place
    arriving: dict[str, float]
    near_end: set[str]  # origins, and ports of loading
    far_end: set[str]


@lru_cache(maxsize=4)
def flows(view: PlanView) -> Flows:
    """Origins and destinations are there even if their cargo is not moved."""
    scenario = view.scenario
    tons: dict[tuple[str, str, str], float] = defaultdict(float)
    leaving: dict[str, float] = defaultdict(float)
    arriving: dict[str, float] = defaultdict(float)
    for shipment in view.plan:
        for leg in segments_of(view, shipment):
            if leg.mode and leg.start != leg.end:
                tons[leg.mode, leg.start, leg.end] += shipment.quantity
                leaving[leg.start] += shipment.quantity
                arriving[leg.end] += shipment.quantity
    near = {cargo.origin for cargo in scenario.requirements} | {s.poe for s in view.plan if s.poe}
    far = {cargo.destination for cargo in scenario.requirements} | {s.pod for s in view.plan if s.pod}

    def role(place: str) -> Role:
        if port := scenario.port_by_id.get(place):
            return Role.SEAPORT if port.mode == "sea" else Role.AIRFIELD
        return Role.DESTINATION if place in far else Role.ORIGIN

    legs = sorted((Flow(*key, amount) for key, amount in tons.items()), key=lambda flow: -flow.tons)
    roles = {place: role(place) for place in sorted(near | far)}
    return Flows(legs, roles, dict(leaving), dict(arriving), near, far)
