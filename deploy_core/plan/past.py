"""What has happened by today, beyond what a plan can hold. A plan has only journeys that arrive."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import StrEnum

from deploy_core.plan.journeys import Journey, journeys_of
from deploy_core.plan.shipment import TOLERANCE, Plan, Shipment
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes.operation import LoseUnit, MissLift, Pin, Withdraw


class Fate(StrEnum):
    LOST = "lost"  # with its ship or aircraft
    LEFT_BEHIND = "left_behind"  # a loading that did not happen. The cargo may since have gone another way.
    WAITING = "waiting"  # it has left for its port, and nothing takes it on
    STRANDED = "stranded"  # on its way, and no way on was found


@dataclass(frozen=True)
class Unfinished:
    """Cargo that set out, and does not arrive."""

    fate: Fate
    day: int  # the first on which it is no longer as planned
    legs: Plan  # as far as they went: the days that never came are None

    @property
    def last(self) -> Shipment:
        return self.legs[-1]

    @property
    def work(self) -> Plan:
        """What units and ports did. A unit made its call, though the cargo was left behind."""
        return (replace(self.last, quantity=0.0),) if self.fate is Fate.LEFT_BEHIND else self.legs


@dataclass(frozen=True)
class Past:
    today: int
    reports: tuple[Pin, ...] = ()
    unfinished: tuple[Unfinished, ...] = ()

    def tons(self, fate: Fate) -> dict[str, float]:
        """By requirement."""
        tons: dict[str, float] = defaultdict(float)
        for each in self.unfinished:
            if each.fate is fate:
                tons[each.last.requirement] += each.last.quantity
        return dict(tons)

    def lost_on(self, asset: str, unit: int) -> int | None:
        days = (pin.today for pin in self.reports if isinstance(pin, LoseUnit) and pin.covers(asset, unit))
        return min(days, default=None)

    def is_gone(self, asset: str, unit: int) -> bool:
        """Whether it can take on nothing new."""
        return any(isinstance(pin, LoseUnit | Withdraw) and pin.covers(asset, unit) for pin in self.reports)


def is_aboard(shipment: Shipment, today: int) -> bool:
    """As today begins."""
    return shipment.asset is not None and shipment.loaded_at[0] < today <= shipment.unloaded_at[0]


def is_loaded(journey: Journey, today: int) -> bool:
    first = journey.legs[0]
    return first.load_day is not None and first.load_day < today


def mishap(journey: Journey, reports: tuple[Pin, ...]) -> LoseUnit | MissLift | None:
    """The report that this cargo was lost, or left behind."""
    found = (
        pin
        for pin in reports
        if (isinstance(pin, LoseUnit) and journey.requirement in dict(pin.aboard))
        or (isinstance(pin, MissLift) and journey.requirement == pin.requirement)
        if any(pin.covers(leg.asset, leg.unit) and is_aboard(leg, pin.today) for leg in journey.legs)
    )
    return min(found, key=lambda pin: isinstance(pin, MissLift), default=None)


def unfinished_in(scenario: Scenario, plan: Plan, planned: Plan, past: Past) -> tuple[Unfinished, ...]:
    """What had set out by today in `planned`, and `plan` does not deliver. `past` is that of `planned`."""
    today, found = past.today, [each for each in past.unfinished if each.fate is not Fate.WAITING]
    begun = [each.legs for each in past.unfinished if each.fate is Fate.WAITING]
    for journey in journeys_of(planned):
        if journey.depart_day < today:
            legs, report = _until(journey, today), mishap(journey, past.reports)
            if isinstance(report, LoseUnit):
                name = report.lost_id(journey.requirement)
                found.append(Unfinished(Fate.LOST, today, tuple(replace(x, requirement=name) for x in legs)))
                continue
            if report:
                found.append(Unfinished(Fate.LEFT_BEHIND, today, (replace(legs[-1], depart_day=None),)))
                legs = legs[:-1] or (_on_the_road(legs[0]),)
            begun.append(legs)
    going_on = [_until(journey, today) for journey in journeys_of(plan) if journey.depart_day < today]
    for legs in _less(begun, going_on):
        is_waiting = legs[0].poe is not None and legs[0].asset is None
        found.append(Unfinished(Fate.WAITING if is_waiting else Fate.STRANDED, today, legs))
    return tuple(each for each in found if all(_is_known(scenario, leg) for leg in each.legs))


def _until(journey: Journey, today: int) -> Plan:
    """Its steps before today."""
    if not is_loaded(journey, today):
        return (_on_the_road(journey.legs[0]),)
    legs = (replace(leg, arrive_day=None, journey=None) for leg in journey.legs if leg.loaded_at[0] < today)
    return tuple(
        replace(leg, pod=None, unload_day=None, unload_hour=None) if is_aboard(leg, today) else leg
        for leg in legs
    )


def _on_the_road(leg: Shipment) -> Shipment:
    return Shipment(
        requirement=leg.requirement, quantity=leg.quantity, depart_day=leg.depart_day, poe=leg.poe
    )


def _less(begun: list[Plan], going_on: list[Plan]) -> Iterator[Plan]:
    """Cargo that is not yet loaded may go on from another port than the one that it left for."""
    tons: dict[Plan, float] = defaultdict(float)
    alike: dict[Plan, Plan] = {}
    for sign, journeys in (1, begun), (-1, going_on):
        for legs in journeys:
            # The solver rounds hours its own way.
            key = tuple(replace(leg, quantity=0.0, load_hour=None, unload_hour=None) for leg in legs)
            tons[alike.setdefault(key, legs)] += sign * legs[0].quantity
    elsewhere: dict[tuple[str, int | None], float] = defaultdict(float)
    for (first, *_), left in tons.items():
        if left < 0 and first.asset is None:
            elsewhere[first.requirement, first.depart_day] -= left
    for legs, left in tons.items():
        if left > 0 and legs[0].asset is None:
            lot = legs[0].requirement, legs[0].depart_day
            left, elsewhere[lot] = left - elsewhere[lot], max(0.0, elsewhere[lot] - left)
        if left > TOLERANCE:
            yield tuple(replace(leg, quantity=round(left, 8)) for leg in legs)


def _is_known(scenario: Scenario, leg: Shipment) -> bool:
    return (
        leg.requirement in scenario.requirement_by_id
        and (leg.asset is None or leg.asset in scenario.asset_by_id)
        and all(port is None or port in scenario.port_by_id for port in (leg.poe, leg.pod))
    )
