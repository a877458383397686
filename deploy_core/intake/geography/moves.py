"""The different moves that the cargo asks for, and the different kinds of asset. There are few, even in a long list."""

from deploy_core.scenario import Asset, Requirement, Scenario
from deploy_core.scenario.compatibility import may_carry

SHORT_RANGE = 1_000.0  # nautical miles
USUAL_HELICOPTER_RANGE = 300.0
FEEDER_HOPS = 2


def distinct_moves(scenario: Scenario) -> list[Requirement]:
    """One requirement stands for all that differ from it only in size and days."""
    alike = {
        (c.origin, c.destination, c.poe, c.pod, c.mode, c.cargo_type, bool(c.passengers)): c
        for c in scenario.requirements
    }
    return list(alike.values())


def distinct_assets(scenario: Scenario, mode: str) -> list[Asset]:
    alike = {
        (a.type, a.location, a.ports, a.cargo_types, a.range, a.runway, a.draught, a.seats == 0): a
        for a in scenario.assets
        if a.mode == mode
    }
    return list(alike.values())


def carriers(assets: list[Asset], cargo: Requirement) -> list[Asset]:
    return [a for a in assets if may_carry(a, cargo) and not (cargo.passengers and a.seats == 0)]


def is_helicopter(asset: Asset) -> bool:
    return asset.mode == "air" and asset.runway == 0


def is_feeder(asset: Asset) -> bool:
    """Such an aircraft works from a hub, and does not carry cargo across continents."""
    return is_helicopter(asset) or (asset.range or SHORT_RANGE) < SHORT_RANGE


def theatre(asset: Asset) -> float:
    """The longest trip, in nautical miles, on which a feeder is of use."""
    return FEEDER_HOPS * (asset.range or USUAL_HELICOPTER_RANGE)
