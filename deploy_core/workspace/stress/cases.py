"""The cases of each kind of stress test. The first is always the base, with no change."""

from collections import defaultdict
from collections.abc import Iterator
from itertools import cycle, islice

from deploy_core.report.data.stress import BASE, StressKind
from deploy_core.scenario import Asset, Scenario
from deploy_core.scenario.changes import AddLift, Change, LimitPlace, LoseLift, apply_changes

FLEET_PERCENTS = (50, 75, 90, 110, 125, 150, 200)

Case = tuple[str, list[Change]]


def cases_of(scenario: Scenario, kind: StressKind) -> dict[str, Scenario]:
    """By name: a port's id, an asset class, or a share of the fleet."""
    cases = {BASE: scenario}
    for name, changes in {StressKind.PORTS: _ports, StressKind.ASSETS: _assets, StressKind.FLEET: _fleets}[
        kind
    ](scenario):
        while name in cases:  # a port may be called "base"
            name += " (lost)"
        cases[name] = apply_changes(scenario, changes)
    return cases


def _ports(scenario: Scenario) -> Iterator[Case]:
    # Aircraft may stop for fuel before any cargo is ready.
    ready = [asset.available_day for asset in scenario.assets if asset.range is not None]
    first = min([scenario.horizon, *ready, *(cargo.available_day for cargo in scenario.requirements)])
    for port in scenario.ports:
        yield port.id, [LimitPlace(port.id, first, scenario.horizon)]


def _classes(scenario: Scenario) -> dict[str, list[Asset]]:
    """An asset with no type is a class of its own."""
    classes = defaultdict(list)
    for asset in scenario.assets:
        if asset.count:
            classes[asset.type or asset.id].append(asset)
    return classes


def _assets(scenario: Scenario) -> Iterator[Case]:
    for name, assets in _classes(scenario).items():
        yield name, [LoseLift(asset.id) for asset in assets]


def _fleets(scenario: Scenario) -> Iterator[Case]:
    """Each type grows or shrinks in proportion, and each fleet holds all the smaller ones."""
    types: dict[tuple[str, str], list[str]] = defaultdict(list)
    for asset in scenario.assets:
        types[asset.mode, asset.type] += [asset.id] * asset.count
    seen: list[list[Change]] = [[]]
    for percent in FLEET_PERCENTS:
        changes: list[Change] = []
        for units in types.values():
            wanted = (len(units) * percent + 50) // 100
            lost, added = units[wanted:], list(islice(cycle(units), max(0, wanted - len(units))))
            changes += [LoseLift(asset, lost.count(asset)) for asset in dict.fromkeys(lost)]
            changes += [AddLift(asset, added.count(asset)) for asset in dict.fromkeys(added)]
        if changes not in seen:
            seen.append(changes)
            yield f"{percent}% of the fleet", changes
