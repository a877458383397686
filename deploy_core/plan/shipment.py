"""A plan is a tuple of shipments."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

TOLERANCE = 0.01  # short tons


@dataclass(frozen=True, kw_only=True, slots=True)
class Shipment:
    """Some tons of one requirement making one journey. By land, the asset's and ports' fields are None."""

    requirement: str
    quantity: float
    asset: str | None = None
    unit: int | None = None
    depart_day: int
    poe: str | None = None
    load_day: int | None = None
    pod: str | None = None
    unload_day: int | None = None
    arrive_day: int


Plan = tuple[Shipment, ...]


def by_unit(shipments: Iterable[Shipment]) -> dict[tuple[str, int], list[Shipment]]:
    """The shipments of each ship or aircraft, keyed by asset and unit. Those by land are left out."""
    carried = defaultdict(list)
    for shipment in shipments:
        if shipment.asset is not None and shipment.unit is not None:
            carried[shipment.asset, shipment.unit].append(shipment)
    return dict(carried)
