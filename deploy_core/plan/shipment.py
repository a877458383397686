"""A plan is a tuple of shipments."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

TOLERANCE = 0.01  # short tons, and hours

Moment = tuple[int, float]  # a day, and an hour of it


@dataclass(frozen=True, kw_only=True, slots=True)
class Shipment:
    """Some tons of one requirement on one asset. By land, the asset's and ports' fields are None.

    Cargo that changes asset at a hub is two shipments with the same `journey`. The first has no
    `arrive_day`, and the second no `depart_day`. Only timed assets have hours.
    """

    requirement: str
    quantity: float
    asset: str | None = None
    unit: int | None = None
    depart_day: int | None = None
    poe: str | None = None
    load_day: int | None = None
    pod: str | None = None
    unload_day: int | None = None
    arrive_day: int | None = None
    load_hour: float | None = None
    unload_hour: float | None = None
    journey: str | None = None

    @property
    def loaded_at(self) -> Moment:
        """For a shipment on an asset. A whole-day call starts at hour 0."""
        return self.load_day or 0, self.load_hour or 0.0

    @property
    def unloaded_at(self) -> Moment:
        return self.unload_day or 0, self.unload_hour or 0.0


Plan = tuple[Shipment, ...]


def by_unit(shipments: Iterable[Shipment]) -> dict[tuple[str, int], list[Shipment]]:
    """The shipments of each ship or aircraft, keyed by asset and unit. Those by land are left out."""
    carried = defaultdict(list)
    for shipment in shipments:
        if shipment.asset is not None and shipment.unit is not None:
            carried[shipment.asset, shipment.unit].append(shipment)
    return dict(carried)
