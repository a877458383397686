"""Which cargo, assets and ports go together. The checker states these rules again, on its own."""

from deploy_core.scenario.scenario import Scenario
from deploy_core.scenario.tables import Asset, Port, Requirement


def may_call(asset: Asset, port: Port) -> bool:
    return (
        port.mode == asset.mode
        and (not asset.ports or port.id in asset.ports)
        and (not port.asset_types or asset.type in port.asset_types)
    )


def may_carry(asset: Asset, cargo: Requirement) -> bool:
    return cargo.mode in ("any", asset.mode) and (
        not asset.cargo_types or cargo.cargo_type in asset.cargo_types
    )


def days_to_poe(scenario: Scenario, cargo: Requirement, port: Port) -> int | None:
    """Ground days from the origin to a port, or None if the cargo cannot be loaded there."""
    if cargo.poe in (None, port.id) and _suits(cargo, port):
        return scenario.network.ground_days(cargo.origin, port.id)
    return None


def days_from_pod(scenario: Scenario, cargo: Requirement, port: Port) -> int | None:
    """Ground days from a port to the destination, or None if the cargo cannot be unloaded there."""
    if cargo.pod in (None, port.id) and _suits(cargo, port):
        return scenario.network.ground_days(port.id, cargo.destination)
    return None


def days_by_land(scenario: Scenario, cargo: Requirement) -> int | None:
    """Ground days from origin to destination, or None if the cargo cannot go without an asset."""
    if cargo.mode in ("land", "any") and not (cargo.poe or cargo.pod):
        return scenario.network.ground_days(cargo.origin, cargo.destination)
    return None


def _suits(cargo: Requirement, port: Port) -> bool:
    return cargo.mode in ("any", port.mode) and cargo.equipment <= port.equipment
