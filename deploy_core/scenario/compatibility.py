"""Which cargo, assets and ports go together. The checker states these rules again, on its own."""

from __future__ import annotations

from typing import TYPE_CHECKING

from deploy_core.scenario.tables import Asset, Port, Requirement

if TYPE_CHECKING:  # the scenario's network asks may_call about fuel stops
    from deploy_core.scenario.scenario import Scenario


def may_call(asset: Asset, port: Port) -> bool:
    return (
        port.mode == asset.mode
        and (not asset.ports or port.id in asset.ports)
        and (not port.asset_types or asset.type in port.asset_types)
        and (port.depth is None or (asset.draught or 0) <= port.depth)
        and (port.runway is None or (asset.runway or 0) <= port.runway)
    )


def may_carry(asset: Asset, cargo: Requirement) -> bool:
    return cargo.mode in ("any", asset.mode) and (
        not asset.cargo_types or cargo.cargo_type in asset.cargo_types
    )


def has_room_for(asset: Asset, cargo: Requirement) -> bool:
    """Whether an empty unit could take any of it: a whole item or person, if it is made of those."""
    piece, slack = cargo.piece_tons, 1e-6
    deck = asset.area is None or not cargo.area or 0 < asset.area >= piece * cargo.area_per_ton - slack
    handling = asset.handling_rate is None or piece <= asset.handling_rate + slack
    return (
        piece <= asset.capacity + slack and deck and handling and not (cargo.passengers and asset.seats == 0)
    )


def may_handle(cargo: Requirement, port: Port) -> bool:
    """Mode and equipment: all that the ports in the middle of a journey must offer."""
    return cargo.mode in ("any", port.mode) and cargo.equipment <= port.equipment


def days_to_poe(scenario: Scenario, cargo: Requirement, port: Port) -> int | None:
    """Ground days from the origin to a port, or None if the cargo cannot be loaded there."""
    if cargo.poe in (None, port.id) and may_handle(cargo, port):
        return scenario.network.ground_days(cargo.origin, port.id)
    return None


def days_from_pod(scenario: Scenario, cargo: Requirement, port: Port) -> int | None:
    """Ground days from a port to the destination, or None if the cargo cannot be unloaded there."""
    if cargo.pod in (None, port.id) and may_handle(cargo, port):
        return scenario.network.ground_days(port.id, cargo.destination)
    return None


def days_by_land(scenario: Scenario, cargo: Requirement) -> int | None:
    """Ground days from origin to destination, or None if the cargo cannot go without an asset."""
    if cargo.mode in ("land", "any") and not (cargo.poe or cargo.pod):
        return scenario.network.ground_days(cargo.origin, cargo.destination)
    return None
