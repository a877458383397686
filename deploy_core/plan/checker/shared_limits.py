"""The limits that journeys share: ports, sites, berths, roads, and the quantity asked for."""

from collections.abc import Iterator

from deploy_core.plan.checker.faults import Fault, Rule
from deploy_core.plan.ground import link_tons
from deploy_core.plan.measures import berth_hours_used, outcomes, throughput
from deploy_core.plan.shipment import TOLERANCE, Plan
from deploy_core.scenario import Scenario


def shared_faults(scenario: Scenario, plan: Plan) -> Iterator[Fault]:
    for limit in _throughput, _berths, _roads, _quantities:
        yield from limit(scenario, plan)


def _throughput(scenario: Scenario, plan: Plan) -> Iterator[Fault]:
    for (place, day), tons in throughput(scenario, plan).items():
        limit = scenario.capacity(place, day)
        if limit is not None and tons > limit + TOLERANCE:
            text = f"{place} on day {day} handles {tons:,.2f} tons, over its capacity of {limit:,.2f}."
            yield Fault(Rule.THROUGHPUT, text)


def _berths(scenario: Scenario, plan: Plan) -> Iterator[Fault]:
    timed_modes = {asset.mode for asset in scenario.assets if asset.timed}
    for (name, day), hours in berth_hours_used(scenario, plan).items():
        port = scenario.port_by_id[name]
        if port.berth_hours is None or hours <= port.berth_hours + TOLERANCE:
            continue
        if port.mode in timed_modes:
            offered = f"{port.berths} × {port.open_hours:g} = {port.berth_hours:g}"
            text = f"{name} on day {day} works {hours:,.2f} hours of calls, but its berths give {offered}."
            yield Fault(Rule.BERTH_HOURS, text)
        else:
            text = f"{name} on day {day} works {hours / port.open_hours:.0f} units, but has {port.berths} berths."
            yield Fault(Rule.THROUGHPUT, text)


def _roads(scenario: Scenario, plan: Plan) -> Iterator[Fault]:
    if all(link.capacity is None for link in scenario.ground):
        return
    for ((start, end), day), tons in link_tons(scenario, plan).items():
        link = scenario.network.link(start, end)
        if link.capacity is not None and tons > link.capacity + TOLERANCE:
            way = f"The {'railway' if link.mode == 'rail' else 'road'} between {start} and {end}"
            text = f"{way} on day {day} carries {tons:,.2f} tons, over its capacity of {link.capacity:,.2f}."
            yield Fault(Rule.ROAD, text)


def _quantities(scenario: Scenario, plan: Plan) -> Iterator[Fault]:
    for outcome in outcomes(scenario, plan):
        cargo, delivered = outcome.requirement, outcome.on_time + outcome.late
        if delivered > cargo.quantity + TOLERANCE:
            text = f"{cargo.id} gets {delivered:,.2f} tons, but asks for {cargo.quantity:,.2f}."
            yield Fault(Rule.QUANTITY, text)
