"""A deployment cut from a valid plan, so that all of it is known to be able to arrive on time."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice, product, takewhile
from random import Random

from benchmarks.scenarios.deployment import (
    AIR_SHARE,
    EQUIPMENT_FOR,
    SQUARE_FEET_PER_TON,
    Deployment,
    Size,
    deployment,
    full_load,
    shares,
)
from benchmarks.scenarios.limits import with_limits
from benchmarks.scenarios.theatres import Theatre
from deploy_core.plan import Plan, Shipment
from deploy_core.scenario import Asset, Requirement, Scenario, Settings

VOYAGES_A_SHIP = 2
LAST_FLIGHT = 30
FULLNESS = (0.7, 0.92)
MARGIN = {"sea": 5, "air": 2}  # the most days by which cargo is ready early, or is due after it arrives


@dataclass(frozen=True)
class Voyage:
    """All the asset's units make it together, and stay the same number of days at each end."""

    asset: Asset
    poe: str
    pod: str
    load_day: int
    unload_day: int
    stay: int


def planted(theatre: Theatre, size: Size, random: Random) -> tuple[Scenario, Plan]:
    base = deployment(theatre, size, random)
    sailings: list[Voyage] = []
    flights: list[Voyage] = []
    for asset in base.scenario.assets:
        if asset.mode == "sea":
            sailings += islice(_voyages(base, asset, random), VOYAGES_A_SHIP)
        else:
            flights += takewhile(lambda flight: flight.load_day <= LAST_FLIGHT, _voyages(base, asset, random))
    by_air = round(size.requirements * AIR_SHARE) if flights else 0
    cuts: list[tuple[Requirement, list[Shipment]]] = []
    for voyages, wanted in (sailings, size.requirements - by_air), (flights, by_air):
        for position, voyage in enumerate(voyages):
            cuts += _cut(base, voyage, len(range(position, wanted, len(voyages))), random)
    random.shuffle(cuts)  # or the order of the rows would give the plan away
    cargo, plan = [], list[Shipment]()
    for number, (requirement, shipments) in enumerate(cuts, start=1):
        cargo.append(replace(requirement, id=f"R{number:04}"))
        plan += [replace(shipment, requirement=cargo[-1].id) for shipment in shipments]
    horizon = max(each.required_day or 0 for each in cargo) + 30
    scenario = replace(base.scenario, requirements=tuple(cargo), settings=Settings(horizon=horizon))
    return with_limits(scenario, tuple(plan)), tuple(plan)


def _voyages(base: Deployment, asset: Asset, random: Random) -> Iterator[Voyage]:
    stay = math.ceil(asset.capacity / (asset.handling_rate or asset.capacity))
    here, day = asset.location, asset.available_day + 3  # cargo needs some days to reach its port
    while True:
        poe, pod = (
            random.choice(base.ports_near(random.choice(sites), asset.mode)[:2])
            for sites in (base.origins, base.destinations)
        )
        load_day = day + base.travel_days(asset, here, poe) + random.randint(0, 1)
        unload_day = load_day + stay - 1 + base.travel_days(asset, poe, pod)
        yield Voyage(asset, poe, pod, load_day, unload_day, stay)
        here, day = pod, unload_day + stay - 1


def _cut(
    base: Deployment, voyage: Voyage, parts: int, random: Random
) -> Iterator[tuple[Requirement, list[Shipment]]]:
    """Requirements that together fill the voyage, each spread evenly over its units and days."""
    asset = voyage.asset
    cargo_type = random.choice(sorted(asset.cargo_types))
    daily = full_load(asset, cargo_type) * random.uniform(*FULLNESS) / voyage.stay
    pieces = list(product(range(1, asset.count + 1), range(voyage.stay)))
    for tons in shares(daily - parts, parts, random):  # a ton each is kept back, since no share is less
        origin = random.choice(base.origins)
        destination = random.choice([s for s in base.destinations if base.land[s] == base.land[voyage.pod]])
        shipments = [
            Shipment(
                requirement="",
                quantity=tons,
                asset=asset.id,
                unit=unit,
                depart_day=voyage.load_day + day - base.ground_days(origin, voyage.poe),
                poe=voyage.poe,
                load_day=voyage.load_day + day,
                pod=voyage.pod,
                unload_day=voyage.unload_day + day,
                arrive_day=voyage.unload_day + day + base.ground_days(voyage.pod, destination),
            )
            for unit, day in pieces
        ]
        requirement = Requirement(
            id="",
            origin=origin,
            destination=destination,
            mode=asset.mode,
            available_day=(shipments[0].depart_day or 0) - random.randint(0, MARGIN[asset.mode]),
            required_day=(shipments[-1].arrive_day or 0) + random.randint(0, MARGIN[asset.mode]),
            quantity=tons * len(pieces),
            area=tons * len(pieces) * SQUARE_FEET_PER_TON[cargo_type],
            cargo_type=cargo_type,
            equipment=EQUIPMENT_FOR.get(cargo_type, frozenset()) if asset.mode == "sea" else frozenset(),
            urgency=random.choices((1, 2, 3), (6, 3, 1))[0],
        )
        yield requirement, shipments
