"""Cargo's way from origin to destination, step by step."""

from collections.abc import Hashable, Iterator
from dataclasses import dataclass

from deploy_core.plan import Journey, Shipment
from deploy_core.plan.ground import ground_moves
from deploy_core.report.data.lift import mode_of
from deploy_core.report.data.schedule import all_schedules, route_text, unit_label
from deploy_core.report.view import PlanView

BY_LAND = "Road or rail"


@dataclass(frozen=True)
class Segment:
    """A move over ground, a leg aboard a ship or aircraft, or a wait."""

    mode: str | None  # None while it waits
    places: tuple[str, ...]  # both ends, and any fuel stops between
    first: int
    last: int
    leg: Shipment | None = None
    ground_miles: float | None = None

    def where(self, view: PlanView) -> str:
        return route_text(view, self.places)


def segments_of(view: PlanView, journey: Journey) -> list[Segment]:
    """A plan does not say where cargo waits. Any spare days on land are shown at the port."""
    cargo = view.requirement(journey)
    segments, day = [], cargo.available_day
    for move in _moves(view, journey):
        if move.first > day:
            segments.append(Segment(None, move.places[:1], day, move.first))
        segments.append(move)
        day = move.last
    if journey.arrive_day > day:
        segments.append(Segment(None, (cargo.destination,), day, journey.arrive_day))
    return segments


def _moves(view: PlanView, journey: Journey) -> Iterator[Segment]:
    network, drives = view.scenario.network, list(ground_moves(view.scenario, journey))
    here = view.requirement(journey).origin
    for leg in *(leg for leg in journey.legs if leg.asset), None:
        if drives and (leg is None or leg.poe != here):
            start, end, day = drives.pop(0)
            arrives = day + (network.ground_days(start, end) or 0)
            yield Segment("land", (start, end), day, arrives, ground_miles=network.ground_miles(start, end))
        if leg and leg.poe and leg.pod:
            places = leg.poe, *_fuel_stops(view, leg), leg.pod
            yield Segment(mode_of(view, leg), places, leg.loaded_at[0], leg.unloaded_at[0], leg)
            here = leg.pod


def _fuel_stops(view: PlanView, leg: Shipment) -> list[str]:
    unit = next(s for s in all_schedules(view) if (s.asset.id, s.unit) == (leg.asset, leg.unit))
    if unit.asset.range is None:
        return []
    aboard = (trip for trip in unit.trips if leg.loaded_at <= trip.approach.since < leg.unloaded_at)
    return [stop for trip in aboard for stop in trip.ports[1:-1]]


def journeys_for(view: PlanView, requirement: str) -> list[Journey]:
    found = (journey for journey in view.journeys if journey.requirement == requirement)
    return sorted(found, key=lambda j: (j.arrive_day, j.legs[-1].unloaded_at, j.depart_day))


def lot_of(journey: Journey) -> Hashable:
    """Journeys of one requirement that differ only in their units and hours are one lot."""
    legs = tuple((leg.asset, leg.poe, leg.load_day, leg.pod, leg.unload_day) for leg in journey.legs)
    return journey.arrive_day, legs


def carrier(view: PlanView, shipment: Shipment) -> str:
    if shipment.asset is None:
        return BY_LAND
    return unit_label(view.scenario.asset_by_id[shipment.asset], shipment.unit)
