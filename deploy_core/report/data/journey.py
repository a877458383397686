"""A shipment's way from origin to destination, leg by leg."""

from dataclasses import dataclass

from deploy_core.plan import Shipment
from deploy_core.report.data.lift import mode_of
from deploy_core.report.view import PlanView


@dataclass(frozen=True)
class Segment:
    mode: str | None  # None while it waits
    start: str
    end: str
    first: int
    last: int

    def where(self, view: PlanView) -> str:
        return " → ".join(view.place_name(place) for place in dict.fromkeys((self.start, self.end)))


def segments_of(view: PlanView, shipment: Shipment) -> list[Segment]:
    """A plan does not say where cargo waits. Any spare days on land are shown at the port."""
    cargo, ground = view.scenario.requirement_by_id[shipment.requirement], view.scenario.network.ground_days
    leaves, arrives = shipment.depart_day or 0, shipment.arrive_day or 0
    poe, pod, loads, unloads = shipment.poe, shipment.pod, shipment.load_day, shipment.unload_day
    legs = [Segment(None, cargo.origin, cargo.origin, cargo.available_day, leaves)]
    if poe is None or pod is None or loads is None or unloads is None:
        legs.append(Segment("land", cargo.origin, cargo.destination, leaves, arrives))
    else:
        at_poe = leaves + (ground(cargo.origin, poe) or 0)
        from_pod = arrives - (ground(pod, cargo.destination) or 0)
        legs += [
            Segment("land", cargo.origin, poe, leaves, at_poe),
            Segment(None, poe, poe, at_poe, loads),
            Segment(mode_of(view, shipment), poe, pod, loads, unloads),
            Segment(None, pod, pod, unloads, from_pod),
            Segment("land", pod, cargo.destination, from_pod, arrives),
        ]
    return [leg for leg in legs if leg.first < leg.last or leg.start != leg.end]


def shipments_of(view: PlanView, requirement: str) -> list[Shipment]:
    found = (shipment for shipment in view.plan if shipment.requirement == requirement)
    return sorted(found, key=lambda shipment: (shipment.arrive_day, shipment.depart_day))


def carrier(view: PlanView, shipment: Shipment) -> str:
    if shipment.asset is None:
        return "Road or rail"
    alone = view.scenario.asset_by_id[shipment.asset].count == 1
    return shipment.asset if alone else f"{shipment.asset} #{shipment.unit}"
