"""A deployment that asks for more than can arrive on time."""

import math
from dataclasses import replace
from random import Random
from statistics import mean

from benchmarks.scenarios.deployment import (
    AIR_SHARE,
    AIRCRAFT,
    EQUIPMENT_FOR,
    SHIPS,
    SQUARE_FEET_PER_TON,
    Deployment,
    Size,
    deployment,
    full_load,
    shares,
)
from benchmarks.scenarios.theatres import HOME, Theatre
from deploy_core.scenario import Asset, Outage, Port, Requirement, Scenario, Settings

PRESSURE = 1.15  # tons asked for, over the tons that the fleet could carry while cargo becomes ready
READY_BY = {"sea": 42, "air": 24}
SLACK = {"sea": (5, 16), "air": (1, 5)}  # days allowed beyond a direct journey
TYPICAL = {"sea": SHIPS[0], "air": AIRCRAFT[0]}
HEADROOM = 1.7  # a side's ports can handle this many times the mean daily flow
REQUIREMENTS_IN_A_GROUP = 20


def surge(theatre: Theatre, size: Size, random: Random) -> Scenario:
    base = deployment(theatre, size, random)
    by_air = round(size.requirements * AIR_SHARE) if size.aircraft else 0
    cargo = _cargo(base, "sea", size.requirements - by_air, random) + _cargo(base, "air", by_air, random)
    cargo = _named(base, cargo)
    ports = tuple(_limited(base, port, cargo, random) for port in base.scenario.ports)
    site_limit = 2.5 * sum(each.quantity for each in cargo) / READY_BY["sea"] / len(base.destinations)
    sites = [replace(site, capacity=max(8_000, round(site_limit, -2))) for site in base.scenario.sites]
    shut = base.ports_near(base.destinations[0], "sea")[0]
    first_day = round(mean(each.required_day or 0 for each in cargo)) - 8
    return replace(
        base.scenario,
        requirements=tuple(cargo),
        ports=ports,
        sites=tuple(sites),
        outages=(Outage(place=shut, first_day=first_day, last_day=first_day + 4, capacity=0),),
        settings=Settings(horizon=max(each.required_day or 0 for each in cargo) + 50),
    )


def _lift(base: Deployment, asset: Asset, cargo_type: str) -> float:
    """The tons of one type that an asset carries on round trips, if its types share it evenly."""
    poe, pod = (base.ports_near(sites[0], asset.mode)[0] for sites in (base.origins, base.destinations))
    stay = math.ceil(asset.capacity / (asset.handling_rate or asset.capacity))
    round_trip = 2 * (base.travel_days(asset, poe, pod) + stay)
    trips = max(1.0, READY_BY[asset.mode] / round_trip)
    return asset.count * trips * full_load(asset, cargo_type) / len(asset.cargo_types)


def _cargo(base: Deployment, mode: str, count: int, random: Random) -> list[Requirement]:
    fleet = [asset for asset in base.scenario.assets if asset.mode == mode]
    lift = {
        cargo_type: sum(_lift(base, asset, cargo_type) for asset in fleet if cargo_type in asset.cargo_types)
        for cargo_type in SQUARE_FEET_PER_TON
    }
    types = random.choices(list(lift), list(lift.values()), k=count) if count else []
    return [
        _requirement(base, mode, cargo_type, tons, random)
        for cargo_type in lift
        for tons in shares(PRESSURE * lift[cargo_type], types.count(cargo_type), random)
    ]


def _requirement(base: Deployment, mode: str, cargo_type: str, tons: int, random: Random) -> Requirement:
    origin, destination = random.choice(base.origins), random.choice(base.destinations)
    poe, pod = base.ports_near(origin, mode)[0], base.ports_near(destination, mode)[0]
    overland = base.ground_days(origin, poe) + base.ground_days(pod, destination)
    ready = random.randint(1, READY_BY[mode])
    return Requirement(
        id="",
        origin=origin,
        destination=destination,
        poe=poe if random.random() < 0.1 else None,
        pod=pod if random.random() < 0.1 else None,
        mode="any" if random.random() < 0.15 else mode,
        available_day=ready,
        required_day=ready
        + overland
        + base.travel_days(TYPICAL[mode], poe, pod)
        + random.randint(*SLACK[mode]),
        quantity=tons,
        area=round(tons * SQUARE_FEET_PER_TON[cargo_type] * random.uniform(0.85, 1.15)),
        cargo_type=cargo_type,
        equipment=EQUIPMENT_FOR.get(cargo_type, frozenset()) if mode == "sea" else frozenset(),
        urgency=random.choices((1, 2, 3), (6, 3, 1))[0],
    )


def _named(base: Deployment, cargo: list[Requirement]) -> list[Requirement]:
    """Ids in order of due day. A group is a run of requirements for one destination."""
    named, so_far = [], dict.fromkeys(base.destinations, 0)
    for number, each in enumerate(sorted(cargo, key=lambda each: each.required_day or 0), start=1):
        wave = so_far[each.destination] // REQUIREMENTS_IN_A_GROUP + 1
        so_far[each.destination] += 1
        group = f"{base.scenario.place(each.destination).name} wave {wave}"
        named.append(replace(each, id=f"R{number:04}", group=group))
    return named


def _limited(base: Deployment, port: Port, cargo: list[Requirement], random: Random) -> Port:
    land = base.land[port.id]
    peers = [p for p in base.scenario.ports if p.mode == port.mode and base.land[p.id] == land]
    flow = sum(c.quantity for c in cargo if c.mode == port.mode and land in (HOME, base.land[c.destination]))
    daily = HEADROOM * flow / READY_BY[port.mode] / len(peers) * random.uniform(0.85, 1.25)
    if port.mode == "air":
        return replace(port, capacity=round(daily, -1), berths=math.ceil(daily / TYPICAL["air"].capacity))
    daily = max(daily, 5_000)
    return replace(port, capacity=round(daily, -2), berths=math.ceil(daily / 3_500))
