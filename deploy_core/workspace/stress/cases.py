"""The cases of each kind of stress test. The first is always the base, with no change."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import cycle, islice, starmap

from deploy_core.plan.past import Past
from deploy_core.report.data.stress import BASE, StressKind
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes import AddLift, Change, LimitPlace, LoseLift, apply_changes
from deploy_core.workspace.events import Unit, withdrawal

FLEET_PERCENTS = (50, 75, 90, 110, 125, 150, 200)

Case = tuple[str, list[Change]]


def cases_of(scenario: Scenario, kind: StressKind, past: Past | None = None) -> dict[str, Scenario]:
    return {name: apply_changes(scenario, each) for name, each in changes_of(scenario, kind, past).items()}


def changes_of(scenario: Scenario, kind: StressKind, past: Past | None) -> dict[str, list[Change]]:
    """By name: a port's id, an asset class, or a share of the fleet. Once it has begun, losses are from today."""
    cases: dict[str, list[Change]] = {BASE: []}
    of_kind = {StressKind.PORTS: _ports, StressKind.ASSETS: _assets, StressKind.FLEET: _fleets}[kind]
    for name, changes in of_kind(scenario, past):
        while name in cases:  # a port may be called "base"
            name += " (lost)"
        cases[name] = changes
    return cases


def units_left(scenario: Scenario, past: Past | None) -> list[Unit]:
    every = ((asset.id, n) for asset in scenario.assets for n in range(1, asset.count + 1))
    return [unit for unit in every if not (past and past.is_gone(*unit))]


def _ports(scenario: Scenario, past: Past | None) -> Iterator[Case]:
    # Aircraft may stop for fuel before any cargo is ready.
    ready = [asset.available_day for asset in scenario.assets if asset.range is not None]
    first = (
        past.today
        if past
        else min([*ready, *(cargo.available_day for cargo in scenario.requirements)], default=0)
    )
    last = max(first, scenario.horizon)
    for port in scenario.ports:
        yield port.id, [LimitPlace(port.id, first, last)]


def _losing(scenario: Scenario, units: list[Unit], past: Past | None) -> list[Change]:
    """They must be the highest-numbered of their assets."""
    if past:
        return [withdrawal(scenario, unit, past.today) for unit in units]
    return [LoseLift(asset, many) for asset, many in Counter(asset for asset, _ in units).items()]


def _assets(scenario: Scenario, past: Past | None) -> Iterator[Case]:
    """An asset with no type is a class of its own."""
    classes = defaultdict(list)
    for unit in units_left(scenario, past):
        classes[scenario.asset_by_id[unit[0]].type or unit[0]].append(unit)
    for name, units in classes.items():
        yield name, _losing(scenario, units, past)


def _fleets(scenario: Scenario, past: Past | None) -> Iterator[Case]:
    """Each type grows or shrinks in proportion, and each fleet holds all the smaller ones."""
    types: dict[tuple[str, str], list[Unit]] = defaultdict(list)
    for unit in units_left(scenario, past):
        asset = scenario.asset_by_id[unit[0]]
        types[asset.mode, asset.type].append(unit)
    seen: list[list[Change]] = [[]]
    for percent in FLEET_PERCENTS:
        changes: list[Change] = []
        for units in types.values():
            wanted = (len(units) * percent + 50) // 100
            added = Counter(asset for asset, _ in islice(cycle(units), max(0, wanted - len(units))))
            changes += [*_losing(scenario, units[wanted:], past), *starmap(AddLift, added.items())]
        if changes not in seen:
            seen.append(changes)
            yield f"{percent}% of the fleet", changes
