"""Hand-sized scenarios, and seeded random ones."""

import random
from dataclasses import replace
from itertools import combinations, permutations

from deploy_core.scenario import Asset, GroundLink, Lane, Outage, Port, Requirement, Scenario, Settings, Site


def cargo(id="R1", **changes):
    fields = {"origin": "FORT", "destination": "CAMP", "quantity": 1000.0, "required_day": 10}
    return Requirement(id=id, **fields | changes)


def ship(id="SHIP", **changes):
    fields = {"mode": "sea", "location": "HOME", "speed": 10.0, "capacity": 1000.0}
    return Asset(id=id, **fields | changes)


def crossing(**changes):
    """FORT -1 day- HOME -5 days by sea- AWAY -1 day- CAMP. One shipload, which can arrive on day 8."""
    scenario = Scenario(
        requirements=(cargo(),),
        assets=(ship(),),
        ports=(Port(id="HOME", mode="sea"), Port(id="AWAY", mode="sea")),
        sites=(Site(id="FORT"), Site(id="CAMP")),
        ground=(
            GroundLink(start="FORT", end="HOME", mode="truck", days=1),
            GroundLink(start="AWAY", end="CAMP", mode="truck", days=1),
        ),
        lanes=(Lane(start="HOME", end="AWAY", miles=1200),),
        settings=Settings(horizon=40),
    )
    return replace(scenario, **changes)


def tankers():
    """After Dantzig and Fulkerson (1954): twenty fixed trips, which six tankers can make."""
    trips = {
        ("P1", "D1", 2): (1, 4, 7, 10, 13),
        ("P1", "D2", 3): (9, 15),
        ("P1", "D3", 2): (6, 12),
        ("P2", "D1", 1): (3, 6, 9, 12),
        ("P2", "D2", 2): (7, 10, 13, 15),
        ("P2", "D3", 1): (5, 10, 15),
    }
    return Scenario(
        requirements=tuple(
            cargo(
                f"{poe}-{pod}-{day}",
                origin=poe,
                destination=pod,
                available_day=day + 5,
                required_day=day + 5 + days,
                quantity=10_000.0,
            )
            for (poe, pod, days), starts in trips.items()
            for day in starts
        ),
        assets=(ship("TANKER", count=10, location="P1", capacity=10_000.0),),
        ports=tuple(Port(id=port, mode="sea") for port in ("P1", "P2", "D1", "D2", "D3")),
        lanes=tuple(Lane(start=poe, end=pod, miles=240 * days) for poe, pod, days in trips),
        settings=Settings(horizon=25),
    )


def random_scenario(seed, most_requirements=6, days=16):
    """Small and awkward: two-way cargo, short cuts, one-way lanes, outages, fleets, days below zero."""
    dice = random.Random(seed)

    def maybe(value, chance=0.4, otherwise=None):
        return value if dice.random() < chance else otherwise

    zero = dice.choice([0, 0, -7, 30])
    modes = ["sea"] * dice.randint(2, 4) + ["air"] * dice.choice([0, 0, 2])
    ports = [
        Port(
            id=f"P{number}",
            mode=mode,
            capacity=maybe(dice.choice([40, 75.5, 200])),
            berths=maybe(dice.randint(1, 2)),
            equipment=maybe(frozenset({"crane"}), 0.8, frozenset()),
            asset_types=maybe(frozenset({"small"}), 0.1, frozenset()),
        )
        for number, mode in enumerate(modes)
    ]
    sites = [Site(id=f"S{number}", capacity=maybe(dice.choice([30, 120]))) for number in range(3)]
    places = [place.id for place in ports + sites]
    ground = [
        GroundLink(start=site.id, end=port.id, mode="truck", miles=dice.choice([0, 150, 400, 700]))
        for site in sites
        for port in dice.sample(ports, dice.choice([1, 1, 2]))
    ]
    pairs = permutations(ports, 2) if dice.random() < 0.3 else combinations(ports, 2)
    lanes = [
        Lane(start=a.id, end=b.id, miles=dice.choice([200, 240, 480, 700, 1700]))
        for a, b in pairs
        if a.mode == b.mode and dice.random() < 0.85
    ]
    assets = [
        Asset(
            id=f"A{number}",
            mode=(home := dice.choice(ports)).mode,
            type=dice.choice(["small", "large"]),
            count=dice.choice([1, 1, 2]),
            location=home.id,
            available_day=zero + dice.randint(0, 3),
            speed=dice.choice([10, 20]) if home.mode == "sea" else 100,
            capacity=dice.choice([50, 100, 130.5]),
            area=maybe(dice.choice([500, 1000])),
            handling_rate=maybe(dice.choice([35, 60])),
            cargo_types=maybe(frozenset({"general"}), 0.2, frozenset()),
            ports=maybe(frozenset(port.id for port in dice.sample(ports, 2)), 0.1, frozenset()),
            activation_cost=dice.choice([0, 50, 200]),
            daily_cost=dice.choice([0, 5, 20]),
        )
        for number in range(dice.randint(1, 3))
    ]
    requirements = []
    for number in range(dice.randint(1, most_requirements)):
        ready, tons = zero + dice.randint(0, 5), dice.choice([0.4, 20, 50, 80.25, 100, 150])
        requirements.append(
            Requirement(
                id=f"R{number}",
                origin=dice.choice(places),
                destination=dice.choice(places),
                poe=maybe(dice.choice(ports).id, 0.08),
                pod=maybe(dice.choice(ports).id, 0.08),
                mode=dice.choice(["any", "any", "any", "sea", "sea", "sea", "air", "land"]),
                available_day=ready,
                required_day=maybe(ready + dice.randint(1, 9), 0.9),
                quantity=tons,
                area=maybe(tons * dice.choice([4, 13]), 0.4, 0.0),
                cargo_type=dice.choice(["general", "general", "fuel"]),
                equipment=maybe(frozenset({"crane"}), 0.2, frozenset()),
                urgency=dice.choice([0, 1, 1, 1, 3]),
                passengers=100 if tons == 20 else 0,
            )
        )
    start = zero + dice.randint(1, 8)
    outage = Outage(
        place=dice.choice(places), first_day=start, last_day=start + 2, capacity=dice.choice([0, 25])
    )
    return Scenario(
        requirements=tuple(requirements),
        assets=tuple(assets),
        ports=tuple(ports),
        sites=tuple(sites),
        ground=tuple(ground),
        lanes=tuple(lanes),
        outages=maybe((outage,), 0.5, ()),
        settings=Settings(horizon=zero + days),
    )
