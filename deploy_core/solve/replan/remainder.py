"""The problem that a replan solves: cargo starts from where it is, and keeps on or off chosen units."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from deploy_core.plan import Plan
from deploy_core.plan.measures import outcomes
from deploy_core.plan.past import Fate, Unfinished
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.scenario import Asset, Requirement, Scenario
from deploy_core.scenario.changes.operation import KeepOff, Pin, PutOn, Withdraw, part_of
from deploy_core.solve.model.arrays import NEVER
from deploy_core.solve.model.bookings import Booking
from deploy_core.solve.model.problem import Problem, problem_of

MARK = "\0"  # no id or type has it, and it sorts first


class _Lot(NamedTuple):
    """A row of the problem."""

    row: Requirement
    name: str  # of the scenario's requirement
    ready: int | None = None  # if it is not the row's own day
    departed: int | None = None


def remainder_of(
    whole: Problem, pins: Sequence[Pin], unfinished: Sequence[Unfinished], standing: Plan
) -> Problem:
    """The same units, ports and days. Cargo that has set out and has no journey gets rows of its own."""
    scenario = whole.scenario
    chosen = [pin for pin in pins if isinstance(pin, PutOn | KeepOff)]
    pinned = {name for pin in chosen for name in pin.requirements if name in scenario.requirement_by_id}
    # The integer program deals a fleet's patterns among all of its units, so these are each an asset of their own.
    apart = {pin.asset for pin in chosen if pin.unit is not None} | {
        pin.asset for pin in pins if isinstance(pin, Withdraw)
    }
    if not (pinned or unfinished or apart):
        return whole
    lots = _lots(scenario, unfinished, standing)
    rows = (replace(x.row, cargo_type=MARK + x.name) if x.name in pinned else x.row for x in lots.values())
    assets = _assets(scenario, chosen, pinned, apart)
    settings = replace(scenario.settings, horizon=scenario.horizon)
    problem = problem_of(replace(scenario, requirements=tuple(rows), assets=assets, settings=settings))
    problem.units["number"] = whole.units["number"]
    put_on, departed = _put_on(chosen), {}
    for row, lot in enumerate(lots[name] for name in problem.requirement_ids):
        if lot.name in put_on:
            problem.cargo["land_days"][row] = NEVER
        if lot.ready is not None:
            problem.cargo["ready"][row] = lot.ready - problem.first_day
        if lot.departed is not None:
            departed[row] = lot.name, lot.departed
    return replace(
        problem,
        scenario=scenario,
        requirement_ids=[name.replace(MARK, " lot ") for name in problem.requirement_ids],
        asset_ids=[name.split(MARK)[0] for name in problem.asset_ids],
        departed=departed,
    )


def in_rows_of(problem: Problem, whole: Problem, bookings: Sequence[Booking]) -> list[Booking]:
    """The whole problem's journeys. Those that take waiting cargo on, unless pinned, begin at its port."""
    if problem.requirement_ids == whole.requirement_ids:
        return list(bookings)
    rows, moved = {name: row for row, name in enumerate(problem.requirement_ids)}, []
    waiting = defaultdict(list)
    for row, lot in problem.departed.items():
        waiting[lot].append(row)
    for booking in bookings:
        name = whole.requirement_ids[booking.cargo]
        if not booking.pinned and (lots := waiting.get((name, booking.depart + whole.first_day))):
            row = min(lots, key=lambda lot: problem.to_poe[lot, booking.legs[0].poe] if booking.legs else 0)
            moved.append(booking._replace(cargo=row, depart=int(problem.cargo["ready"][row])))
        elif name in rows:
            moved.append(booking._replace(cargo=rows[name]))
    return moved


def _lots(scenario: Scenario, unfinished: Sequence[Unfinished], standing: Plan) -> dict[str, _Lot]:
    lots, never = {row.id: _Lot(row, row.id) for row in scenario.requirements}, scenario.horizon + 1
    has_road_limits = any(link.capacity is not None for link in scenario.ground)
    free = {each.requirement.id: each.missed for each in outcomes(scenario, standing)}
    for number, each in enumerate(unfinished):
        name, port, departed = each.last.requirement, each.legs[0].poe, each.legs[0].depart_day
        row = lots[name].row
        if each.fate is Fate.LOST:
            lots[name] = lots[name]._replace(ready=never)
        elif each.fate is not Fate.LEFT_BEHIND and free[name]:
            tons = free[name] if each.last.quantity > free[name] - TOLERANCE else each.last.quantity
            free[name] -= tons
            lot = _Lot(replace(part_of(row, tons), id=f"{name}{MARK}{number}"), name, never)
            days = scenario.network.ground_days(row.origin, port) if port else None
            if each.fate is Fate.WAITING and port and days is not None and departed is not None:
                # A plan counts its tons on the roads to its POE on the day it left, and that day is past.
                poe = port if has_road_limits else row.poe
                if row.poe in (None, poe):
                    lot = _Lot(replace(lot.row, origin=port, poe=poe), name, departed + days, departed)
            lots[lot.row.id], lots[name] = lot, lots[name]._replace(row=part_of(row, row.quantity - tons))
    return lots


def _put_on(pins: Sequence[PutOn | KeepOff]) -> set[str]:
    return {name for pin in pins if isinstance(pin, PutOn) for name in pin.requirements}


def _assets(
    scenario: Scenario, pins: Sequence[PutOn | KeepOff], pinned: set[str], apart: set[str]
) -> tuple[Asset, ...]:
    """Each pinned requirement is a type of cargo that only its allowed units carry."""
    types, put_on = frozenset(row.cargo_type for row in scenario.requirements), _put_on(pins)

    def may_take(asset: Asset, number: int, name: str) -> bool:
        kinds = {type(pin) for pin in pins if name in pin.requirements and pin.covers(asset.id, number)}
        allowed = KeepOff not in kinds and (PutOn in kinds or name not in put_on)
        return allowed and scenario.requirement_by_id[name].cargo_type in (asset.cargo_types or types)

    def typed(asset: Asset, number: int) -> Asset:
        taken = {MARK + name for name in pinned if may_take(asset, number, name)}
        return replace(asset, cargo_types=(asset.cargo_types or types) | taken) if pinned else asset

    assets = []
    for asset in scenario.assets:
        if asset.id in apart:
            numbers = range(1, asset.count + 1)
            assets += [replace(typed(asset, n), id=f"{asset.id}{MARK}{n:09}", count=1) for n in numbers]
        else:
            assets.append(typed(asset, 1))
    return tuple(assets)
