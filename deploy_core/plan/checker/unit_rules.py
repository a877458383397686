"""The rules for one ship or aircraft, followed from call to call."""

from collections import defaultdict
from collections.abc import Iterator

from deploy_core.plan.calls import Approach, approaches, calls_of
from deploy_core.plan.checker.faults import Fault, Rule
from deploy_core.plan.shipment import TOLERANCE, Shipment
from deploy_core.scenario import Asset, Scenario

AREA_TOLERANCE = 1.0  # square feet
SEAT_TOLERANCE = 0.5  # people


def unit_faults(scenario: Scenario, asset: Asset, unit: int, shipments: list[Shipment]) -> Iterator[Fault]:
    tons = area = people = 0.0
    handled: dict[int, float] = defaultdict(float)
    for approach in approaches(scenario, asset, calls_of(shipments)):
        call = approach.call
        who = f"{asset.id} #{unit} on day {call.day}" + (f" at hour {call.hour:g}" if asset.timed else "")
        for rule, text in _travel(scenario, asset, approach):
            yield Fault(rule, f"{who} {text}.")
        handled[call.day] += call.handled
        for sign, moved in (1, call.loaded), (-1, call.unloaded):
            for shipment in moved:
                cargo = scenario.requirement_by_id[shipment.requirement]
                share = sign * shipment.quantity / cargo.quantity if cargo.quantity else 0.0
                tons += sign * shipment.quantity
                area += share * cargo.area
                people += share * cargo.passengers
        for amount, limit, tolerance, text in (
            (tons, asset.capacity, TOLERANCE, "holds {:,.2f} tons, over its capacity of {:,.2f}"),
            (area, asset.area, AREA_TOLERANCE, "holds {:,.0f} square feet, over its area of {:,.0f}"),
        ):
            if limit is not None and amount > limit + tolerance:
                yield Fault(Rule.HOLD, f"{who} {text.format(amount, limit)}.")
        if asset.seats is not None and people > asset.seats + SEAT_TOLERANCE:
            yield Fault(Rule.FIT, f"{who} has {people:,.0f} people aboard, but {asset.seats:,} seats.")
    for day, amount in handled.items():
        if (rate := asset.handling_rate) is not None and amount > rate + TOLERANCE:
            text = f"handles {amount:,.2f} tons, over its rate of {rate:,.2f}"
            yield Fault(Rule.HOLD, f"{asset.id} #{unit} on day {day} {text}.")


def _travel(scenario: Scenario, asset: Asset, approach: Approach) -> Iterator[tuple[Rule, str]]:
    call, route, (day, hour) = approach.call, approach.route, approach.since
    if route is None:
        yield _no_route(scenario, asset, approach.start, call.port)
        return
    stops = f", with fuel stops at {', '.join(route.stops)}" if route.stops else ""
    if asset.timed:
        earliest = hour + route.gap_hours(asset, first=approach.first)
        if earliest - 24 * (call.day - day) > call.hour + TOLERANCE:
            when = f"day {day + earliest // 24:.0f} at hour {earliest % 24:.2f}"
            yield Rule.TRAVEL, f"works at {call.port}, but cannot start there before {when}{stops}"
    elif (reached := day + route.days(asset)) > call.day:
        yield Rule.TRAVEL, f"works at {call.port}, but cannot be there before day {reached}{stops}"


def _no_route(scenario: Scenario, asset: Asset, start: str, end: str) -> tuple[Rule, str]:
    miles = scenario.network.miles(start, end)
    if miles is None or asset.range is None:
        return Rule.TRAVEL, f"has no route from {start} to {end}"
    without_fuel = [port for port in (start, end) if scenario.port_by_id[port].fuel == "no"]
    halved = f" (halved, since {without_fuel[0]} has no fuel)" if without_fuel else ""
    return Rule.RANGE, (
        f"cannot get from {start} to {end}: {miles:,.0f} nautical miles is beyond its range of "
        f"{asset.range:,.0f}{halved}, and no chain of open fuel stops joins them"
    )
