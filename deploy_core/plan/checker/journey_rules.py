"""The rules that one journey can break by itself. Compatibility is stated afresh here, not shared with the solver."""

import math
from collections.abc import Iterator
from itertools import pairwise

from deploy_core.plan.checker.faults import Rule
from deploy_core.plan.journeys import Journey
from deploy_core.plan.shipment import TOLERANCE, Plan, Shipment
from deploy_core.scenario import Asset, Port, Requirement, Scenario

SAME_TONS = 1e-6  # the most by which a journey's legs may differ

Breaches = Iterator[tuple[Rule, str]]
LegBreach = tuple[int, Rule, str]  # with the position of the leg in its journey


def flaw_of_form(scenario: Scenario, shipment: Shipment, legs: int) -> str | None:
    """Why a row cannot be followed at all. Its journey has so many `legs`."""
    lift = (shipment.unit, shipment.poe, shipment.load_day, shipment.pod, shipment.unload_day)
    if shipment.requirement not in scenario.requirement_by_id:
        return "names a requirement that is not in the scenario"
    if not math.isfinite(shipment.quantity):
        return f"has a quantity of {shipment.quantity:g}, which is not a number of tons"
    if shipment.asset is None:
        if any(x is not None for x in lift):
            return "has no asset, yet names a unit, port or port day"
        return f"has no asset, yet is one leg of journey {shipment.journey}" if legs > 1 else None
    if shipment.asset not in scenario.asset_by_id:
        return f"names the asset {shipment.asset}, which is not in the scenario"
    if None in lift:
        return "has an asset, but lacks its unit, a port or a port day"
    for port in shipment.poe, shipment.pod:
        if port not in scenario.port_by_id:
            return f"names the port {port}, which is not in the scenario"
    return None


def missing_end(legs: Plan) -> LegBreach:
    leg, day, other = (0, "depart", "earlier") if legs[0].depart_day is None else (-1, "arrive", "later")
    if name := legs[leg].journey:
        return leg, Rule.HUB, f"has no {day}_day, and journey {name} has no {other} leg"
    return leg, Rule.FORM, f"has no {day}_day"


def journey_breaches(scenario: Scenario, journey: Journey) -> Iterator[LegBreach]:
    cargo, legs = scenario.requirement_by_id[journey.requirement], journey.legs
    yield from ((0, *breach) for breach in _amount(cargo, journey.quantity))
    yield from ((0, *breach) for breach in _beginning(scenario, cargo, journey))
    if legs[0].asset is not None:
        for leg, shipment in enumerate(legs):
            yield from ((leg, *breach) for breach in _carriage(scenario, cargo, shipment))
    for leg, (inbound, onward) in enumerate(pairwise(legs), start=1):
        yield from ((leg, *breach) for breach in _transfer(scenario, inbound, onward))
    if len(legs) > 2:
        yield 2, Rule.HUB, f"is a third leg of journey {legs[0].journey}, but cargo changes asset only once"
    yield from ((-1, *breach) for breach in _ending(scenario, cargo, journey))


def _amount(cargo: Requirement, tons: float) -> Breaches:
    if tons <= 0:
        yield Rule.FORM, f"has a quantity of {tons:g}, which is not positive"
    if (piece := cargo.piece_tons) and abs(tons - round(tons / piece) * piece) > TOLERANCE:
        things = "items" if cargo.items else "people"
        text = f"is {tons:,.2f} tons, which is no whole number of {things} at {piece:,.2f} tons each"
        yield Rule.WHOLE_ITEMS, text


def _beginning(scenario: Scenario, cargo: Requirement, journey: Journey) -> Breaches:
    leaves, poe, (day, _) = journey.depart_day, journey.legs[0].poe, journey.legs[0].loaded_at
    if leaves < cargo.available_day:
        yield Rule.TIMING, f"leaves on day {leaves}, but is not ready until day {cargo.available_day}"
    if poe is None:
        if cargo.mode not in ("land", "any") or cargo.poe or cargo.pod:
            yield Rule.LAND, "goes by land, which its mode or required ports forbid"
        yield from _ground_move(scenario, cargo.origin, leaves, cargo.destination, journey.arrive_day)
        return
    yield from _ground_move(scenario, cargo.origin, leaves, poe, day)
    if cargo.poe and cargo.poe != poe:
        yield Rule.COMPATIBILITY, f"uses {poe}, but is required to use {cargo.poe}"
    if (earliest := cargo.earliest_load_day) is not None and day < earliest:
        yield Rule.TOO_EARLY, f"is loaded on day {day}, but may not be before day {earliest}"


def _ending(scenario: Scenario, cargo: Requirement, journey: Journey) -> Breaches:
    arrives, pod, (day, _) = journey.arrive_day, journey.legs[-1].pod, journey.legs[-1].unloaded_at
    if arrives > scenario.horizon:
        yield Rule.TIMING, f"arrives on day {arrives}, after the horizon of day {scenario.horizon}"
    if pod is None:
        return
    yield from _ground_move(scenario, pod, day, cargo.destination, arrives)
    if cargo.pod and cargo.pod != pod:
        yield Rule.COMPATIBILITY, f"uses {pod}, but is required to use {cargo.pod}"
    if (earliest := cargo.earliest_unload_day) is not None and day < earliest:
        yield Rule.TOO_EARLY, f"is unloaded on day {day}, but may not be before day {earliest}"


def _ground_move(scenario: Scenario, start: str, leaves: int, end: str, wanted: int) -> Breaches:
    days = scenario.network.ground_days(start, end)
    if days is None:
        yield Rule.TIMING, f"has no ground route from {start} to {end}"
    elif (reaches := leaves + days) > wanted:
        yield Rule.TIMING, f"leaves {start} on day {leaves}, so reaches {end} on day {reaches}, not {wanted}"


def _carriage(scenario: Scenario, cargo: Requirement, shipment: Shipment) -> Breaches:
    assert shipment.asset is not None and shipment.poe is not None and shipment.pod is not None
    asset = scenario.asset_by_id[shipment.asset]
    if not 1 <= (shipment.unit or 0) <= asset.count:
        yield Rule.FORM, f"is on unit {shipment.unit} of {asset.id}, which has {asset.count}"
    if shipment.poe == shipment.pod:
        yield Rule.TIMING, f"is loaded and unloaded at the same port, {shipment.poe}"
    yield from _hours(asset, shipment)
    if cargo.mode not in ("any", asset.mode):
        yield Rule.COMPATIBILITY, f"must go by {cargo.mode}, but {asset.id} goes by {asset.mode}"
    if asset.cargo_types and cargo.cargo_type not in asset.cargo_types:
        yield Rule.COMPATIBILITY, f"is {cargo.cargo_type}, which {asset.id} does not carry"
    for port in shipment.poe, shipment.pod:
        yield from _port_mismatches(cargo, asset, scenario.port_by_id[port])


def _hours(asset: Asset, shipment: Shipment) -> Breaches:
    moments = shipment.loaded_at, shipment.unloaded_at
    for _, hour in moments:
        if not asset.timed and hour:
            yield (
                Rule.HOURS,
                f"names hour {hour:g}, but {asset.id} has no turnaround_hours, so works whole days",
            )
        elif not 0 <= hour < 24:
            yield Rule.HOURS, f"names hour {hour:g}, but hours run from 0 to under 24"
    if moments[0] >= moments[1]:
        on, off = (f"day {day}" + (f" at hour {hour:g}" if asset.timed else "") for day, hour in moments)
        yield Rule.TIMING, f"is unloaded on {off}, which is not after its loading on {on}"


def _port_mismatches(cargo: Requirement, asset: Asset, port: Port) -> Breaches:
    if lacking := cargo.equipment - port.equipment:
        yield Rule.COMPATIBILITY, f"needs {', '.join(sorted(lacking))}, which {port.id} lacks"
    if port.mode != asset.mode:
        text = f"is on {asset.id}, which goes by {asset.mode}, at the {port.mode} port {port.id}"
        yield Rule.COMPATIBILITY, text
    if asset.ports and port.id not in asset.ports:
        yield Rule.COMPATIBILITY, f"is on {asset.id}, whose ports do not include {port.id}"
    if port.asset_types and asset.type not in port.asset_types:
        yield Rule.COMPATIBILITY, f"is on {asset.id}, whose type {port.id} does not admit"
    for needed, offered, what in (asset.draught, port.depth, "water"), (asset.runway, port.runway, "runway"):
        if needed is not None and offered is not None and needed > offered:
            text = f"is on {asset.id}, which needs {needed:,g} feet of {what}, but {port.id} has {offered:,g}"
            yield Rule.FIT, text


def _transfer(scenario: Scenario, inbound: Shipment, onward: Shipment) -> Breaches:
    assert inbound.pod is not None and onward.poe is not None
    hub, (landed, _), (loaded, _) = inbound.pod, inbound.unloaded_at, onward.loaded_at
    continues = f"continues journey {onward.journey}"
    if inbound.requirement != onward.requirement or abs(inbound.quantity - onward.quantity) > SAME_TONS:
        text = f"{continues} with {onward.quantity} tons, but {inbound.quantity} of {inbound.requirement} began it"
        yield Rule.HUB, text
    if inbound.arrive_day is not None or onward.depart_day is not None:
        yield Rule.HUB, f"{continues}, which has an arrive_day or a depart_day between its legs"
    transfer, ground = scenario.port_by_id[hub].transfer_days, scenario.network.ground_days(hub, onward.poe)
    if transfer is None:
        yield Rule.HUB, f"{continues} from {hub}, which has no transfer_days, so is not a hub"
    elif ground is None:
        yield Rule.HUB, f"{continues} from {onward.poe}, which has no ground route from the hub {hub}"
    elif (ready := landed + transfer + ground) > loaded:
        text = f"is loaded at {onward.poe} on day {loaded}, but is not there from the hub {hub} until day {ready}"
        yield Rule.HUB, text
