"""A plan as voyages: what a unit does from an empty hold to an empty hold."""

from collections.abc import Iterable

from deploy_core.plan.calls import calls_of
from deploy_core.plan.shipment import Plan, Shipment, by_unit


def voyages_of(shipments: Iterable[Shipment]) -> list[list[Shipment]]:
    """One unit's shipments, by voyage. Loading at the call where the last cargo lands continues the voyage."""
    voyages: list[list[Shipment]] = []
    empty_at = None
    for shipment in sorted(shipments, key=lambda x: x.loaded_at):
        if empty_at is None or shipment.loaded_at > empty_at:
            voyages.append([])
            empty_at = shipment.unloaded_at
        voyages[-1].append(shipment)
        empty_at = max(empty_at, shipment.unloaded_at)
    return voyages


def voyages_kept(base: Plan, plan: Plan) -> float:
    """The share of the base plan's voyages that keep their unit, ports and days. Their cargo may differ."""

    def routes(shipments: Plan) -> set[object]:
        return {
            (unit, tuple((call.day, call.port) for call in calls_of(voyage)))
            for unit, carried in by_unit(shipments).items()
            for voyage in voyages_of(carried)
        }

    before = routes(base)
    return len(before & routes(plan)) / len(before) if before else 1.0
