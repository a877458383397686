"""Whether two scenarios differ in anything that a plan could use.

Rows are compared whole, but for the fields named here. A new column therefore counts until it is known not to.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise, permutations

from deploy_core.scenario import Asset, Port, Requirement, Scenario
from deploy_core.scenario.compatibility import days_from_pod, days_to_poe, may_call, may_carry


def same_to_any_plan(one: Scenario, other: Scenario) -> bool:
    """If so, the two have the same valid plans with the same measures. It may miss such a pair, but never errs."""
    if one == other:
        return True
    return _cargo(one) == _cargo(other) and _usable(one) == _usable(other)


def _cargo(scenario: Scenario) -> set[Requirement]:
    return {replace(row, group="", description="") for row in scenario.requirements if row.quantity}


def _usable(scenario: Scenario) -> dict[str, object]:
    cargo, network = _cargo(scenario), scenario.network
    assets = [a for a in scenario.assets if a.count and any(may_carry(a, row) for row in cargo)]
    reachable = [port for port in scenario.ports if any(may_call(asset, port) for asset in assets)]
    hubs = [port for port in reachable if port.transfer_days]
    ways = {(row.origin, row.destination, row.poe, row.pod, row.mode, row.equipment): row for row in cargo}
    moves = {(row.origin, row.destination) for row in cargo}
    worked = set(hubs)
    for port in reachable:
        to_and_from = {
            *((r.origin, port.id) for r in ways.values() if days_to_poe(scenario, r, port) is not None),
            *(
                (port.id, r.destination)
                for r in ways.values()
                if days_from_pod(scenario, r, port) is not None
            ),
            *((hub.id, port.id) for hub in hubs if network.ground_days(hub.id, port.id) is not None),
        }
        moves |= to_and_from
        if to_and_from:
            worked.add(port)
    stops = [port for port in reachable if any(a.range is not None and may_call(a, port) for a in assets)]
    ports = {*worked, *stops}
    places = {*(port.id for port in ports), *(end for move in moves for end in move)}
    first_day = min(
        [scenario.horizon, *(row.available_day for row in cargo), *(a.available_day for a in assets)]
    )
    return {
        "horizon": scenario.horizon,
        "assets": set(assets),
        "ports": {replace(port, name="", latitude=None, longitude=None) for port in ports},
        "limits": {place: _limits(scenario, place, first_day) for place in places},
        "ground": {move: _ground(scenario, *move) for move in moves},
        "lanes": _lanes(scenario, assets, ports),
    }


def _limits(scenario: Scenario, place: str, first_day: int) -> list[tuple[float | None, bool]]:
    """Only an outage, and not a usual capacity of 0, rules out a fuel stop."""
    closures = [row for row in scenario.outages if row.place == place and not row.capacity]
    return [
        (scenario.capacity(place, day), any(row.first_day <= day <= row.last_day for row in closures))
        for day in range(first_day, scenario.horizon + 1)
    ]


def _ground(scenario: Scenario, start: str, end: str) -> object:
    network = scenario.network
    links = pairwise(network.ground_path(start, end) or ())
    limits = {link: limit for link in links if (limit := network.link_capacity(*link)) is not None}
    return network.ground_days(start, end), limits


def _lanes(scenario: Scenario, assets: list[Asset], ports: Iterable[Port]) -> object:
    """With the fuel at each end, since a unit may start at a port where it cannot call."""
    ends = {*ports, *(scenario.port_by_id[asset.location] for asset in assets)}
    return {
        (start.id, end.id): (scenario.network.miles(start.id, end.id), start.fuel)
        for start, end in permutations(ends, 2)
        if any(may_call(a, end) and (may_call(a, start) or a.location == start.id) for a in assets)
    }
