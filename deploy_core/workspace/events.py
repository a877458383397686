"""A planner's report of what has happened, as a change. Each reads from the plan where the unit is today."""

from collections import defaultdict
from collections.abc import Iterable

from deploy_core.plan import Plan
from deploy_core.plan.calls import approaches, calls_of
from deploy_core.plan.past import is_aboard
from deploy_core.plan.shipment import by_unit
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes import HoldUp, LoseUnit, MissLift, Withdraw
from deploy_core.scenario.changes.change import require
from deploy_core.scenario.changes.operation import Pin

Unit = tuple[str, int]


def aboard(plan: Plan, today: int) -> dict[Unit, dict[str, float]]:
    """Tons by unit and requirement, as today begins."""
    tons: dict[Unit, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for unit, carried in by_unit(plan).items():
        for shipment in carried:
            if is_aboard(shipment, today):
                tons[unit][shipment.requirement] += shipment.quantity
    return dict(tons)


def hold_up(
    scenario: Scenario,
    plan: Plan,
    pins: Iterable[Pin],
    unit: Unit,
    today: int,
    days: int,
    *,
    broken_down: bool,
) -> HoldUp:
    """A late unit makes its next call so many days late. One that has broken down stops for so many days."""
    asset, carried = scenario.asset_by_id[unit[0]], by_unit(plan).get(unit, [])
    port, day = asset.location, max(today, asset.available_day)
    for approach in approaches(scenario, asset, calls_of(carried)):
        call, route = approach.call, approach.route
        if call.day < today:
            port = call.port
            continue
        passage = (
            0 if route is None else int(route.way_hours(asset) // 24) if asset.timed else route.days(asset)
        )
        if not broken_down:
            port, day = call.port, call.day
        elif any(is_aboard(shipment, today) for shipment in carried):
            port, day = call.port, max(today, approach.since[0] + passage)
        elif call.day - passage < today:
            port, day = call.port, call.day
        break
    earlier = [pin.day for pin in pins if isinstance(pin, HoldUp) and pin.covers(*unit) and pin.port == port]
    return HoldUp(*_named(scenario, unit), today, port, max([day, *earlier]) + days, broken_down)


def loss(scenario: Scenario, plan: Plan, pins: Iterable[Pin], unit: Unit, today: int) -> LoseUnit:
    own = [pin for pin in pins if pin.covers(*unit)]
    require(not any(isinstance(pin, LoseUnit) for pin in own), "It has already been reported lost.")
    missed = {pin.requirement for pin in own if isinstance(pin, MissLift) and pin.today == today}
    cargo = aboard(plan, today).get(unit, {})
    lost = tuple((name, round(tons, 6)) for name, tons in sorted(cargo.items()) if name not in missed)
    return LoseUnit(*_named(scenario, unit), today, lost)


def missed_lift(scenario: Scenario, unit: Unit, requirement: str, today: int) -> MissLift:
    return MissLift(*_named(scenario, unit), today, requirement)


def withdrawal(scenario: Scenario, unit: Unit, today: int) -> Withdraw:
    return Withdraw(*_named(scenario, unit), today)


def _named(scenario: Scenario, unit: Unit) -> tuple[str, int | None]:
    return unit[0], None if scenario.asset_by_id[unit[0]].count == 1 else unit[1]
