"""Whether two scenarios differ in anything that a plan could use.

Rows are compared whole, but for the fields named here. A new column therefore counts until it is known not to.
"""

from collections.abc import Iterable
from dataclasses import replace
from itertools import pairwise, permutations

from deploy_core.scenario import Asset, Port, Requirement, Scenario
from deploy_core.scenario.compatibility import (
    days_by_land,
    days_from_pod,
    days_to_poe,
    has_room_for,
    may_call,
    may_carry,
)
from deploy_core.scenario.tables import NONE


def same_to_any_plan(one: Scenario, other: Scenario) -> bool:
    """If so, the two have the same valid plans with the same measures. It may miss such a pair, but never errs."""
    if one == other:
        return True
    return _cargo(one) == _cargo(other) and _usable(one) == _usable(other)


def _cargo(scenario: Scenario) -> set[Requirement]:
    return {replace(row, group="", description="") for row in scenario.requirements if row.quantity}


def _usable(scenario: Scenario) -> dict[str, object]:
    cargo, network = _cargo(scenario), scenario.network
    loads = {asset: _loads(scenario, asset, cargo) for asset in scenario.assets}
    assets = [asset for asset in scenario.assets if loads[asset]]
    reachable = [port for port in scenario.ports if any(may_call(asset, port) for asset in assets)]
    hubs = [port for port in reachable if port.transfer_days]
    ways = {(row.origin, row.destination, row.poe, row.pod, row.mode, row.equipment): row for row in cargo}
    moves = {(r.origin, r.destination) for r in ways.values() if days_by_land(scenario, r) is not None}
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
    ranged = [asset for asset in assets if asset.range is not None]
    stops = {port.id for port in reachable if any(may_call(asset, port) for asset in ranged)}
    ports = {*worked, *(scenario.port_by_id[stop] for stop in stops)}
    places = {*(port.id for port in ports), *(end for move in moves for end in move)}
    # Nothing is worked before the first cargo is ready, but a unit may stop for fuel.
    first_day = min(
        [scenario.horizon, *(row.available_day for row in cargo), *(a.available_day for a in ranged)]
    )
    needed = frozenset(name for row in cargo for name in row.equipment)
    return {
        "horizon": scenario.horizon,
        "assets": {_asset(asset, loads[asset], ports) for asset in assets},
        "ports": {_port(port, needed) for port in ports},
        "fuel": {port: scenario.port_by_id[port].fuel for port in (*stops, *(a.location for a in ranged))},
        "limits": {place: _limits(scenario, place, first_day) for place in places},
        "ground": {move: _ground(scenario, *move) for move in moves},
        "lanes": _lanes(scenario, assets, ports),
    }


def _loads(scenario: Scenario, asset: Asset, cargo: set[Requirement]) -> frozenset[str]:
    """The requirements that it could carry some of. It needs two ports, and a day before the horizon ends."""
    works = asset.count and asset.capacity and asset.handling_rate != 0
    ports = sum(may_call(asset, port) for port in scenario.ports)
    if not works or ports < 2 or asset.available_day > scenario.horizon:
        return NONE
    return frozenset(row.id for row in cargo if may_carry(asset, row) and has_room_for(asset, row))


def _asset(asset: Asset, loads: frozenset[str], ports: Iterable[Port]) -> Asset:
    """What it may carry and where it may call, in place of the columns that decide those."""
    calls = frozenset(port.id for port in ports if may_call(asset, port))
    return replace(asset, type="", cargo_types=loads, ports=calls, runway=None, draught=None)


def _port(port: Port, needed: frozenset[str]) -> Port:
    """Without what is only for display, or is compared elsewhere."""
    return replace(
        port,
        name="",
        latitude=None,
        longitude=None,
        capacity=None,
        equipment=port.equipment & needed,
        asset_types=NONE,
        runway=None,
        depth=None,
        fuel="yes",
        open_hours=24.0 if port.berths is None else port.open_hours,
    )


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
    """A unit may start at a port where it cannot call."""
    ends = {*ports, *(scenario.port_by_id[asset.location] for asset in assets)}
    return {
        (start.id, end.id): scenario.network.miles(start.id, end.id)
        for start, end in permutations(ends, 2)
        if any(may_call(a, end) and (may_call(a, start) or a.location == start.id) for a in assets)
    }
