"""Tiny, awkward scenarios that mix every rule. They are small enough for the exact model."""

from dataclasses import replace
from itertools import combinations, permutations
from random import Random
from typing import TypeVar

from deploy_core.scenario import Asset, GroundLink, Lane, Outage, Port, Requirement, Scenario, Settings, Site
from deploy_core.scenario.compatibility import may_call

T = TypeVar("T")

LAYOUTS = ((3, 0), (4, 0), (0, 2), (0, 3), (0, 4), (2, 2), (2, 2), (2, 3))  # seaports, airfields
# Most trips take a multiple of two hours, so that calls start at few distinct times.
MILES = {"sea": (120, 240, 240, 240, 480, 720), "air": (400, 800, 800, 1200, 2400)}
KNOTS = {"sea": (10, 20, 20), "air": (100, 200)}
RANGES = {"sea": (250, 500), "air": (800, 1300, 1700)}
CRANE = frozenset({"crane"})


class _Chance(Random):
    def maybe(self, chance: float, *values: T) -> T | None:
        return self.choice(values) if self.random() < chance else None


def mixed_scenario(seed: int, most_requirements: int = 4, most_days: int = 9) -> Scenario:
    """The same arguments give the same scenario. Larger limits give the search more to do."""
    rng = _Chance(f"mixed-{seed}")
    zero = rng.choice([0, 0, -5, 30])
    ports = _ports(rng)
    assets = [_asset(rng, number, ports, zero) for number in range(rng.choice([1, 2, 2, 3]))]
    sites = [Site(id=f"S{number}", capacity=rng.maybe(0.25, 30, 120)) for number in range(3)]
    ground = [_link(rng, rng.choice(sites).id, port.id) for port in ports if rng.random() < 0.5]
    if rng.random() < 0.3:
        ground.append(_link(rng, "S0", "S1"))
    hauls = [
        (a.id, b.id) for x in assets for a, b in permutations(ports, 2) if may_call(x, a) and may_call(x, b)
    ]
    if relay := len(ports) > 2 and rng.random() < 0.45:
        ports, assets, hauls = _with_relay(rng, ports, ground, zero, hauls)
    hauls = hauls or [(ports[0].id, ports[1].id)]
    count = rng.randint(1, most_requirements)
    lanes = _lanes(rng, ports)
    callable_ports = [port.id for port in ports if may_call(assets[0], port)]
    if not relay and len(callable_ports) > 2 and rng.random() < 0.7:
        haul = callable_ports[0], callable_ports[-1]
        assets, lanes = _with_fuel_stop(assets, lanes, haul)
        hauls += [haul] * 2 * len(hauls)
    days = most_days - rng.randint(0, 1) - (0 if relay or not any(asset.timed for asset in assets) else 3)
    return Scenario(
        name=f"mixed-{seed}",
        requirements=tuple(_cargo(rng, n, rng.choice(hauls), ground, zero, days) for n in range(count)),
        assets=tuple(assets),
        ports=tuple(ports),
        sites=tuple(sites),
        ground=tuple(ground),
        lanes=lanes,
        outages=tuple(_outage(rng, ports, sites, zero, days) for _ in range(rng.choice([0, 0, 1, 2]))),
        settings=Settings(horizon=zero + days),
    )


def _ports(rng: _Chance) -> list[Port]:
    seaports, airfields = rng.choice(LAYOUTS)
    return [
        Port(
            id=f"P{number}",
            mode=mode,
            capacity=rng.maybe(0.25, 40, 75.5, 200),
            berths=rng.maybe(0.4, 1, 1, 2),
            equipment=CRANE if rng.random() < 0.9 else frozenset(),
            asset_types=rng.maybe(0.04, frozenset({"small"})) or frozenset(),
            runway=rng.maybe(0.25, 3000, 6000) if mode == "air" else None,
            depth=rng.maybe(0.25, 10, 30) if mode == "sea" else None,
            fuel=rng.maybe(0.15, "no") or "yes",
            open_hours=rng.maybe(0.25, 8, 12, 18) or 24,
            transfer_days=rng.maybe(0.15, 1, 2),
        )
        for number, mode in enumerate(["sea"] * seaports + ["air"] * airfields)
    ]


def _lanes(rng: _Chance, ports: list[Port]) -> tuple[Lane, ...]:
    """They may differ by direction, be missing, or be longer than a chain of others."""
    pairs = permutations(ports, 2) if rng.random() < 0.25 else combinations(ports, 2)
    return tuple(
        Lane(start=a.id, end=b.id, miles=rng.choice(MILES[a.mode]))
        for a, b in pairs
        if a.mode == b.mode and rng.random() < 0.93
    )


def _link(rng: _Chance, start: str, end: str) -> GroundLink:
    days = rng.choice([0, 0, 0.5, 1, 1])
    return GroundLink(start=start, end=end, mode="truck", days=days, capacity=rng.maybe(0.4, 25, 45, 70))


def _asset(rng: _Chance, number: int, ports: list[Port], zero: int) -> Asset:
    home = rng.choice(ports)
    by_air = home.mode == "air"
    return Asset(
        id=f"A{number}",
        mode=home.mode,
        type=rng.choice(["small", "small", "large"]),
        count=rng.choice([1, 1, 1, 2]),
        location=home.id,
        available_day=zero + rng.choice([0, 0, 0, 1, 2]),
        speed=rng.choice(KNOTS[home.mode]),
        hours_per_day=rng.maybe(0.5, 24, 24, 8) if by_air else None,
        capacity=rng.choice([30, 50, 100, 130.5]),
        area=rng.maybe(0.25, 300, 1000),
        handling_rate=rng.maybe(0.25, 35, 60, 110),
        cargo_types=rng.maybe(0.1, frozenset({"general"})) or frozenset(),
        activation_cost=rng.choice([0, 50, 200]),
        daily_cost=rng.choice([0, 6, 24]),
        turnaround_hours=rng.maybe(0.75, 4, 6, 8, 8, 12, 9.5) if by_air else rng.maybe(0.2, 6, 12, 30),
        range=rng.maybe(0.3 if by_air else 0.1, *RANGES[home.mode]),
        runway=rng.maybe(0.4, 0, 3000, 6000) if by_air else None,
        draught=None if by_air else rng.maybe(0.4, 10, 20),
        seats=rng.maybe(0.35, 0, 15, 40),
    )


def _with_relay(
    rng: _Chance, ports: list[Port], ground: list[GroundLink], zero: int, hauls: list[tuple[str, str]]
) -> tuple[list[Port], list[Asset], list[tuple[str, str]]]:
    """Two assets that meet at a hub, or at a hub and a port near it. Adds the road between those to `ground`."""
    order = ports if rng.random() < 0.5 else ports[::-1]
    start, hub, end = order[0], order[1], order[-1]
    onward = hub if hub.mode == end.mode and rng.random() < 0.8 else order[-2]
    if onward is not hub:
        ground.append(_link(rng, hub.id, onward.id))
    assets = []
    for number, pair in enumerate(([start, hub], [onward, end])):
        allowed = frozenset(port.id for port in pair) if rng.random() < 0.8 else frozenset()
        assets.append(replace(_asset(rng, number, pair, zero), ports=allowed, draught=None, runway=None))
    ports = [replace(port, transfer_days=rng.choice([1, 1, 2])) if port is hub else port for port in ports]
    return ports, assets, [(start.id, end.id)] * 4 + [(end.id, start.id), (onward.id, end.id), *hauls[:1]]


def _with_fuel_stop(
    assets: list[Asset], lanes: tuple[Lane, ...], haul: tuple[str, str]
) -> tuple[list[Asset], tuple[Lane, ...]]:
    """One haul becomes the longest lane of all, and lies beyond every asset's range."""
    own = [lane for lane in lanes if {lane.start, lane.end} == set(haul)]
    longest = max((lane.miles for lane in lanes if {lane.start, lane.end} & set(haul)), default=1)
    longer = (replace(lane, miles=1.5 * longest) if lane in own else lane for lane in lanes)
    return [replace(asset, range=longest) for asset in assets], tuple(longer)


def _cargo(
    rng: _Chance, number: int, haul: tuple[str, str], ground: list[GroundLink], zero: int, days: int
) -> Requirement:
    def near(port: str) -> str:
        return rng.choice([port, *(link.start for link in ground if link.end == port)])

    ready, tons = zero + rng.randint(0, days // 4), rng.choice([12, 20, 50, 80.25, 100, 150])
    people = rng.choice([20, 60]) if tons <= 20 and rng.random() < 0.6 else 0
    return Requirement(
        id=f"R{number}",
        origin=near(haul[0]),
        destination=near(haul[1]),
        poe=rng.maybe(0.1, haul[0]),
        pod=rng.maybe(0.1, haul[1]),
        mode=rng.maybe(0.08, "sea", "air", "land") or "any",
        available_day=ready,
        required_day=rng.maybe(0.9, ready + max(rng.randint(0, days), rng.randint(0, days - 1))),
        quantity=tons,
        area=tons * (rng.maybe(0.3, 4, 13) or 0),
        cargo_type=rng.choice(["general", "general", "fuel"]),
        equipment=rng.maybe(0.15, CRANE) or frozenset(),
        urgency=rng.choice([0, 1, 1, 1, 3]),
        passengers=people,
        items=0 if people else rng.maybe(0.35, 1, 2, 3, 5) or 0,
        earliest_load_day=rng.maybe(0.15, ready + 1, ready + 2),
        earliest_unload_day=rng.maybe(0.15, ready + 2, ready + 4),
    )


def _outage(rng: _Chance, ports: list[Port], sites: list[Site], zero: int, days: int) -> Outage:
    first = zero + rng.randint(0, days - 1)
    first, last = (zero, zero + days) if rng.random() < 0.1 else (first, first + rng.randint(0, 2))
    place = rng.choice([*(port.id for port in ports), rng.choice(sites).id])
    return Outage(place=place, first_day=first, last_day=last, capacity=rng.choice([0, 0, 25]))
