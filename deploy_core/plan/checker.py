"""Checks a plan against the rules. It takes nothing from the solver, not even its compatibility tests."""

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from enum import StrEnum

from deploy_core.plan.calls import calls_of
from deploy_core.plan.measures import Measures, berths_used, measure, outcomes, throughput
from deploy_core.plan.shipment import TOLERANCE, Plan, Shipment, by_unit
from deploy_core.scenario import Asset, Port, Requirement, Scenario

AREA_TOLERANCE = 1.0  # square feet


class Rule(StrEnum):
    FORM = "form"
    TIMING = "timing"
    COMPATIBILITY = "compatibility"
    TRAVEL = "travel"
    HOLD = "hold"
    THROUGHPUT = "throughput"
    QUANTITY = "quantity"
    LAND = "land"


@dataclass(frozen=True)
class Fault:
    rule: Rule
    message: str


@dataclass(frozen=True)
class Check:
    """A plan's faults, and its measures. Rows that cannot be followed are left out of the measures."""

    faults: tuple[Fault, ...]
    measures: Measures

    @property
    def valid(self) -> bool:
        return not self.faults


def check_plan(scenario: Scenario, shipments: Iterable[Shipment]) -> Check:
    """Check any plan against a scenario, without solving anything."""
    faults, readable = [], []
    for number, shipment in enumerate(shipments, start=1):
        flaw = _flaw_of_form(scenario, shipment)
        breaches = [(Rule.FORM, flaw)] if flaw else _journey(scenario, shipment)
        faults += [
            Fault(rule, f"Shipment {number} ({shipment.requirement}) {text}.") for rule, text in breaches
        ]
        if not flaw:
            readable.append(shipment)
    plan = tuple(readable)
    for (asset, unit), carried in by_unit(plan).items():
        faults += _follow_unit(scenario, scenario.asset_by_id[asset], unit, carried)
    faults += _crowded_places(scenario, plan)
    faults += _excess_deliveries(scenario, plan)
    return Check(tuple(faults), measure(scenario, plan))


def _flaw_of_form(scenario: Scenario, shipment: Shipment) -> str | None:
    lift = (shipment.unit, shipment.poe, shipment.load_day, shipment.pod, shipment.unload_day)
    if shipment.requirement not in scenario.requirement_by_id:
        return "names a requirement that is not in the scenario"
    if not math.isfinite(shipment.quantity):
        return f"has a quantity of {shipment.quantity:g}, which is not a number of tons"
    if shipment.asset is None:
        return (
            "has no asset, yet names a unit, port or port day" if any(x is not None for x in lift) else None
        )
    if shipment.asset not in scenario.asset_by_id:
        return f"names the asset {shipment.asset}, which is not in the scenario"
    if None in lift:
        return "has an asset, but lacks its unit, a port or a port day"
    for port in shipment.poe, shipment.pod:
        if port not in scenario.port_by_id:
            return f"names the port {port}, which is not in the scenario"
    return None


Breaches = Iterator[tuple[Rule, str]]


def _journey(scenario: Scenario, shipment: Shipment) -> Breaches:
    cargo = scenario.requirement_by_id[shipment.requirement]
    if shipment.quantity <= 0:
        yield Rule.FORM, f"has a quantity of {shipment.quantity:g}, which is not positive"
    if shipment.depart_day < cargo.available_day:
        yield (
            Rule.TIMING,
            f"leaves on day {shipment.depart_day}, but is not ready until day {cargo.available_day}",
        )
    if shipment.arrive_day > scenario.horizon:
        yield (
            Rule.TIMING,
            f"arrives on day {shipment.arrive_day}, after the horizon of day {scenario.horizon}",
        )
    if shipment.asset is None:
        if cargo.mode not in ("land", "any") or cargo.poe or cargo.pod:
            yield Rule.LAND, "goes by land, which its mode or required ports forbid"
        yield from _ground_leg(
            scenario, cargo.origin, shipment.depart_day, cargo.destination, shipment.arrive_day
        )
    else:
        yield from _lifted_journey(scenario, cargo, scenario.asset_by_id[shipment.asset], shipment)


def _lifted_journey(scenario: Scenario, cargo: Requirement, asset: Asset, shipment: Shipment) -> Breaches:
    poe, pod, load_day, unload_day = shipment.poe, shipment.pod, shipment.load_day, shipment.unload_day
    assert poe is not None and pod is not None and load_day is not None and unload_day is not None
    if not 1 <= (shipment.unit or 0) <= asset.count:
        yield Rule.FORM, f"is on unit {shipment.unit} of {asset.id}, which has {asset.count}"
    if poe == pod:
        yield Rule.TIMING, f"is loaded and unloaded at the same port, {poe}"
    if load_day >= unload_day:
        yield (
            Rule.TIMING,
            f"is unloaded on day {unload_day}, which is not after its loading on day {load_day}",
        )
    yield from _ground_leg(scenario, cargo.origin, shipment.depart_day, poe, load_day)
    yield from _ground_leg(scenario, pod, unload_day, cargo.destination, shipment.arrive_day)
    if cargo.mode not in ("any", asset.mode):
        yield Rule.COMPATIBILITY, f"must go by {cargo.mode}, but {asset.id} goes by {asset.mode}"
    if asset.cargo_types and cargo.cargo_type not in asset.cargo_types:
        yield Rule.COMPATIBILITY, f"is {cargo.cargo_type}, which {asset.id} does not carry"
    for port, required in (poe, cargo.poe), (pod, cargo.pod):
        for text in _port_mismatches(cargo, asset, scenario.port_by_id[port], required):
            yield Rule.COMPATIBILITY, text


def _port_mismatches(cargo: Requirement, asset: Asset, port: Port, required: str | None) -> Iterator[str]:
    if required and required != port.id:
        yield f"uses {port.id}, but is required to use {required}"
    if lacking := cargo.equipment - port.equipment:
        yield f"needs {', '.join(sorted(lacking))}, which {port.id} lacks"
    if port.mode != asset.mode:
        yield f"is on {asset.id}, which goes by {asset.mode}, at the {port.mode} port {port.id}"
    if asset.ports and port.id not in asset.ports:
        yield f"is on {asset.id}, whose ports do not include {port.id}"
    if port.asset_types and asset.type not in port.asset_types:
        yield f"is on {asset.id}, whose type {port.id} does not admit"


def _ground_leg(scenario: Scenario, start: str, leaves: int, end: str, wanted: int) -> Breaches:
    days = scenario.network.ground_days(start, end)
    if days is None:
        yield Rule.TIMING, f"has no ground route from {start} to {end}"
    elif leaves + days > wanted:
        yield (
            Rule.TIMING,
            f"leaves {start} on day {leaves}, so reaches {end} on day {leaves + days}, not {wanted}",
        )


def _follow_unit(scenario: Scenario, asset: Asset, unit: int, shipments: list[Shipment]) -> Iterator[Fault]:
    here, since, tons, area = asset.location, asset.available_day, 0.0, 0.0
    for call in calls_of(shipments):
        who = f"{asset.id} #{unit} on day {call.day}"
        days = scenario.network.travel_days(asset, here, call.port)
        if days is None:
            yield Fault(Rule.TRAVEL, f"{who} has no route from {here} to {call.port}.")
        elif since + days > call.day:
            yield Fault(
                Rule.TRAVEL, f"{who} works at {call.port}, but cannot be there before day {since + days}."
            )
        for sign, moved in (1, call.loaded), (-1, call.unloaded):
            for shipment in moved:
                tons += sign * shipment.quantity
                area += (
                    sign * shipment.quantity * scenario.requirement_by_id[shipment.requirement].area_per_ton
                )
        for amount, limit, tolerance, text in (
            (tons, asset.capacity, TOLERANCE, "holds {:,.2f} tons, over its capacity of {:,.2f}"),
            (area, asset.area, AREA_TOLERANCE, "holds {:,.0f} square feet, over its area of {:,.0f}"),
            (call.handled, asset.handling_rate, TOLERANCE, "handles {:,.2f} tons, over its rate of {:,.2f}"),
        ):
            if limit is not None and amount > limit + tolerance:
                yield Fault(Rule.HOLD, f"{who} {text.format(amount, limit)}.")
        here, since = call.port, call.day


def _crowded_places(scenario: Scenario, plan: Plan) -> Iterator[Fault]:
    for (place, day), tons in throughput(scenario, plan).items():
        limit = scenario.capacity(place, day)
        if limit is not None and tons > limit + TOLERANCE:
            text = f"{place} on day {day} handles {tons:,.2f} tons, over its capacity of {limit:,.2f}."
            yield Fault(Rule.THROUGHPUT, text)
    for (port, day), units in berths_used(plan).items():
        berths = scenario.port_by_id[port].berths
        if berths is not None and units > berths:
            yield Fault(Rule.THROUGHPUT, f"{port} on day {day} works {units} units, but has {berths} berths.")


def _excess_deliveries(scenario: Scenario, plan: Plan) -> Iterator[Fault]:
    for outcome in outcomes(scenario, plan):
        cargo, delivered = outcome.requirement, outcome.on_time + outcome.late
        if delivered > cargo.quantity + TOLERANCE:
            yield Fault(
                Rule.QUANTITY, f"{cargo.id} gets {delivered:,.2f} tons, but asks for {cargo.quantity:,.2f}."
            )
