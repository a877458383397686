"""The different moves that the cargo asks for, and the different kinds of asset. There are few, even in a long list."""

from deploy_core.scenario import Asset, Requirement, Scenario
from deploy_core.scenario.compatibility import may_carry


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
