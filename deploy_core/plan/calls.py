"""A unit's calls, read from its shipments, and its routes between them."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from deploy_core.plan.shipment import Moment, Shipment
from deploy_core.scenario import Asset, Scenario
from deploy_core.scenario.route import Route
from deploy_core.scenario.tables import NONE


@dataclass(frozen=True)
class Call:
    """One unit's work at one port: a whole day of it, or a timed asset's turnaround."""

    day: int
    port: str
    loaded: tuple[Shipment, ...]
    unloaded: tuple[Shipment, ...]
    hour: float = 0.0  # when it starts

    @property
    def handled(self) -> float:
        return sum(shipment.quantity for shipment in self.loaded + self.unloaded)


def calls_of(shipments: Iterable[Shipment]) -> list[Call]:
    """One unit's calls, in order of time."""
    work: dict[tuple[Moment, str], tuple[list[Shipment], list[Shipment]]] = defaultdict(lambda: ([], []))
    for shipment in shipments:
        if shipment.poe is not None and shipment.load_day is not None:
            work[shipment.loaded_at, shipment.poe][0].append(shipment)
        if shipment.pod is not None and shipment.unload_day is not None:
            work[shipment.unloaded_at, shipment.pod][1].append(shipment)
    return [
        Call(day, port, tuple(on), tuple(off), hour)
        for ((day, hour), port), (on, off) in sorted(work.items())
    ]


@dataclass(frozen=True)
class Approach:
    """How a unit comes to a call."""

    call: Call
    start: str  # the port of its last call, or its location
    since: Moment  # when that call began, or when it became available
    first: bool
    route: Route | None  # with the fuel stops that are open on those days; None only in an invalid plan


def approaches(scenario: Scenario, asset: Asset, calls: Iterable[Call]) -> Iterator[Approach]:
    network = scenario.network
    here, since = asset.location, (asset.available_day, 0.0)
    for number, call in enumerate(calls):
        closed = NONE if asset.range is None else network.closed_ports(since[0], call.day)
        yield Approach(call, here, since, number == 0, network.route(asset, here, call.port, closed))
        here, since = call.port, (call.day, call.hour)


def unit_cost(scenario: Scenario, asset: Asset, calls: Iterable[Call]) -> float:
    """Activation, plus the time spent travelling or working. Waiting is free."""
    # A call that cannot be reached is priced as if the unit were there already.
    busy_days = sum(
        (each.route or Route((each.call.port,), 0.0)).busy_days(asset)
        for each in approaches(scenario, asset, calls)
    )
    return asset.activation_cost + asset.daily_cost * busy_days
