"""Keeps chosen cargo on, or off, chosen units."""

from collections.abc import Sequence
from dataclasses import replace

from deploy_core.scenario import Asset
from deploy_core.scenario.changes.operation import KeepOff, Pin, PutOn
from deploy_core.solve.model.arrays import NEVER
from deploy_core.solve.model.problem import Problem, problem_of

MARK = "\0"  # no id or type has it, and it sorts first


def with_cargo_pins(whole: Problem, pins: Sequence[Pin]) -> Problem:
    """The same rows and units, in which each pinned requirement is a type that only its allowed units carry."""
    scenario = whole.scenario
    chosen = [pin for pin in pins if isinstance(pin, PutOn | KeepOff)]
    pinned = {name for pin in chosen for name in pin.requirements if name in scenario.requirement_by_id}
    if not pinned:
        return whole
    types = frozenset(row.cargo_type for row in scenario.requirements)
    put_on = {name for pin in chosen if isinstance(pin, PutOn) for name in pin.requirements}

    def may_take(asset: Asset, number: int, name: str) -> bool:
        kinds = {type(pin) for pin in chosen if name in pin.requirements and pin.covers(asset.id, number)}
        allowed = KeepOff not in kinds and (PutOn in kinds or name not in put_on)
        return allowed and scenario.requirement_by_id[name].cargo_type in (asset.cargo_types or types)

    def typed(asset: Asset, number: int) -> Asset:
        taken = {MARK + name for name in pinned if may_take(asset, number, name)}
        return replace(asset, cargo_types=(asset.cargo_types or types) | taken)

    assets = []
    for asset in scenario.assets:
        if any(pin.asset == asset.id and pin.unit is not None for pin in chosen):
            numbers = range(1, asset.count + 1)
            assets += [replace(typed(asset, n), id=f"{asset.id}{MARK}{n:09}", count=1) for n in numbers]
        else:
            assets.append(typed(asset, 1))
    rows = (
        replace(row, cargo_type=MARK + row.id) if row.id in pinned else row for row in scenario.requirements
    )
    problem = problem_of(replace(scenario, requirements=tuple(rows), assets=tuple(assets)))
    problem.units["number"] = whole.units["number"]
    problem.cargo["land_days"][[name in put_on for name in problem.requirement_ids]] = NEVER
    return replace(problem, scenario=scenario, asset_ids=[name.split(MARK)[0] for name in problem.asset_ids])
