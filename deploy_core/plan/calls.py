"""A unit's days of work, read from its shipments."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from deploy_core.plan.shipment import Shipment
from deploy_core.scenario import Asset, Scenario


@dataclass(frozen=True)
class Call:
    """One unit's work at one port on one day."""

    day: int
    port: str
    loaded: tuple[Shipment, ...]
    unloaded: tuple[Shipment, ...]

    @property
    def handled(self) -> float:
        return sum(shipment.quantity for shipment in self.loaded + self.unloaded)


def calls_of(shipments: Iterable[Shipment]) -> list[Call]:
    """One unit's calls, in order of day."""
    work: dict[tuple[int, str], tuple[list[Shipment], list[Shipment]]] = defaultdict(lambda: ([], []))
    for shipment in shipments:
        if shipment.poe is not None and shipment.load_day is not None:
            work[shipment.load_day, shipment.poe][0].append(shipment)
        if shipment.pod is not None and shipment.unload_day is not None:
            work[shipment.unload_day, shipment.pod][1].append(shipment)
    return [Call(day, port, tuple(on), tuple(off)) for (day, port), (on, off) in sorted(work.items())]


def unit_cost(scenario: Scenario, asset: Asset, calls: Iterable[Call]) -> float:
    """Activation, plus each day spent travelling or working. Waiting is free."""
    here, busy_days = asset.location, 0
    for call in calls:
        busy_days += (scenario.network.travel_days(asset, here, call.port) or 0) + 1
        here = call.port
    return asset.activation_cost + asset.daily_cost * busy_days
