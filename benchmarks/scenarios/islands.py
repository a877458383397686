"""Island relief under every rule, cut from a valid plan, so that all of it can arrive on time.

Ships and airlifters shuttle from depots to hubs. Landing craft, turboprops and helicopters take the cargo on.
"""

import math
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, replace
from random import Random
from typing import NamedTuple

from benchmarks.scenarios.deployment import Size
from benchmarks.scenarios.limits import with_limits, with_road_limits
from benchmarks.scenarios.vanuatu import DEPOTS, HUBS, ISLANDS, Base, island_theatre
from deploy_core.plan import Plan, Shipment
from deploy_core.scenario import Asset, Requirement, Scenario, Settings
from deploy_core.scenario.compatibility import may_call, may_carry

FULLNESS = (0.75, 0.95)
MARGIN = 3  # the most days by which cargo is ready early, or is due after it arrives
LONGEST_WAIT = 6  # days at a hub; what is not taken on by then stays there
ISLAND_DAYS = 4  # for which a unit keeps to one island, or near enough
# Invented, in round figures. With each goes its number of units for every 100 requirements.
CLASSES = {
    Asset(id="RORO", mode="sea", location="", speed=16, capacity=3000, draught=24, seats=0): 0.8,
    Asset(
        id="AIRLIFTER", mode="air", location="", speed=410, hours_per_day=12, capacity=60,
        turnaround_hours=3, range=2500, runway=6000, seats=100,
    ): 4.2,
    Asset(id="LANDING-CRAFT", mode="sea", location="", speed=10, capacity=300, draught=8, seats=0): 3.2,
    Asset(
        id="TURBOPROP", mode="air", location="", speed=280, hours_per_day=5, capacity=17,
        turnaround_hours=2.5, range=1500, runway=3000, seats=90,
    ): 4.4,
    Asset(
        id="HELICOPTER", mode="air", location="", speed=130, hours_per_day=4, capacity=8,
        turnaround_hours=1.5, range=400, runway=0, seats=30, cargo_types=frozenset({"general", "passengers"}),
    ): 3.0,
}  # fmt: skip
LONG_HAUL = ("RORO", "AIRLIFTER")


class Goods(NamedTuple):
    cargo_type: str
    piece: float  # tons
    odds: int


GENERAL, VEHICLES, PEOPLE = Goods("general", 1, 16), Goods("vehicles", 12, 3), Goods("passengers", 0.2, 1)


@dataclass
class Haul:
    """One laden trip, and the room left on it."""

    asset: Asset
    row: Shipment  # its unit, ports and times
    start: Base
    end: Base
    tons: float
    seats: int

    def room_for(self, goods: Goods) -> int:
        pieces = int(self.tons / goods.piece + 1e-9)
        return min(pieces, self.seats) if goods is PEOPLE else pieces

    def take(self, goods: Goods, pieces: int) -> None:
        self.tons -= pieces * goods.piece
        self.seats -= pieces if goods is PEOPLE else 0


class Parcel(NamedTuple):
    hauls: tuple[Haul, ...]
    goods: Goods
    pieces: int


def islands(size: Size, random: Random) -> tuple[Scenario, Plan]:
    few = size.places_a_side
    depots, hubs = (DEPOTS[: few // 2], HUBS[:1]) if few else (DEPOTS, HUBS)
    outer = ISLANDS[:few] if few else ISLANDS
    base = island_theatre(depots, hubs, outer)
    last_day = 8 + 4 * few if few else 42
    assets: list[Asset] = []
    inbound: list[Haul] = []
    onward: list[Haul] = []
    for model, density in CLASSES.items():
        far = model.id in LONG_HAUL
        homes = depots[: 2 if model.mode == "sea" else None] if far else hubs
        for home in homes:
            asset = _fleet(model, home, math.ceil(density * size.requirements / 100 / len(homes)), random)
            assets.append(asset)
            ends = hubs if far else tuple(island for island in outer if island.hub == home.name)
            for unit in range(1, asset.count + 1):
                hauls = _shuttle(base, asset, unit, home, ends, last_day, random)
                (inbound if far else onward).extend(hauls)
    cuts = _cut(_parcels(inbound, onward, random), size.requirements)
    random.shuffle(cuts)  # or the order of the rows would give the plan away
    cargo, plan = [], list[Shipment]()
    for number, parcels in enumerate(cuts, start=1):
        rows = [row for n, parcel in enumerate(parcels) for row in _rows(f"R{number:04}", n, parcel)]
        cargo.append(_requirement(parcels, rows, random))
        plan += rows
    settings = Settings(horizon=last_day + 20)
    scenario = replace(base, requirements=tuple(cargo), assets=tuple(assets), settings=settings)
    return with_road_limits(with_limits(scenario, tuple(plan)), tuple(plan)), tuple(plan)


def _fleet(model: Asset, home: Base, count: int, random: Random) -> Asset:
    lift = model.capacity * model.speed
    return replace(
        model,
        id=f"{model.id}-{home.id}",
        type=model.id.lower(),
        count=count,
        location=home.port(model.mode),
        available_day=random.randint(2, 4),
        activation_cost=round(lift * 5, -3),
        daily_cost=round(lift * (1 if model.mode == "sea" else 8), -3),
    )


def _shuttle(
    base: Scenario, asset: Asset, unit: int, home: Base, ends: tuple[Base, ...], last_day: int, random: Random
) -> Iterator[Haul]:
    """Out laden and back empty, until the last day. Times are hours from the start of day 0."""

    def after(time: float, start: Base, end: Base) -> float:
        route = base.network.route(asset, start.port(asset.mode), end.port(asset.mode))
        assert route is not None
        return time + (math.ceil(4 * route.gap_hours(asset)) / 4 if asset.timed else 24 * route.days(asset))

    served = [
        end
        for end in ends
        if may_call(asset, base.port_by_id[end.port(asset.mode)])
        and base.network.route(asset, asset.location, end.port(asset.mode))
    ]
    loads = 24.0 * asset.available_day + (random.randrange(24) if asset.timed else 24 * random.randrange(4))
    end, since = random.choice(served), loads
    while (unloads := after(loads, home, end)) < 24 * (last_day + 1):
        row = Shipment(
            requirement="",
            quantity=0,
            asset=asset.id,
            unit=unit,
            poe=asset.location,
            load_day=int(loads // 24),
            load_hour=loads % 24 if asset.timed else None,
            pod=end.port(asset.mode),
            unload_day=int(unloads // 24),
            unload_hour=unloads % 24 if asset.timed else None,
        )
        yield Haul(asset, row, home, end, asset.capacity * random.uniform(*FULLNESS), asset.seats or 0)
        loads = after(unloads, end, home)
        if loads > since + 24 * ISLAND_DAYS:
            end, since = random.choice(served), loads


def _parcels(inbound: list[Haul], onward: list[Haul], random: Random) -> Iterator[Parcel]:
    """Each onward haul takes what has waited longest at its hub. Some of what is left is for the hub itself."""
    landed: dict[tuple[Base, int], list[Haul]] = defaultdict(list)
    for haul in inbound:
        landed[haul.end, haul.row.unloaded_at[0]].append(haul)
    for haul in sorted(onward, key=lambda haul: haul.row.loaded_at):
        allowed = [
            goods
            for goods in (GENERAL, VEHICLES, PEOPLE)
            if haul.room_for(goods)
            and may_carry(
                haul.asset, Requirement(id="", origin="", destination="", quantity=0, cargo_type=goods[0])
            )
        ]
        [goods] = random.choices(allowed, [goods.odds for goods in allowed])
        for day in range((leaves := haul.row.loaded_at[0]) - LONGEST_WAIT, leaves):
            for first in landed[haul.start, day] if haul.room_for(goods) else ():
                if pieces := min(first.room_for(goods), haul.room_for(goods)):
                    first.take(goods, pieces)
                    haul.take(goods, pieces)
                    yield Parcel((first, haul), goods, pieces)
    for haul in inbound:
        if pieces := haul.room_for(GENERAL) // 2:
            yield Parcel((haul,), GENERAL, pieces)


def _cut(parcels: Iterator[Parcel], wanted: int) -> list[list[Parcel]]:
    """So many requirements. Each is a run of parcels of one kind between two places."""
    flows: dict[object, list[Parcel]] = defaultdict(list)
    for parcel in parcels:
        flows[parcel.hauls[0].start, parcel.hauls[-1].end, parcel.goods].append(parcel)
    kept = sorted(flows.values(), key=len, reverse=True)[:wanted]
    parts = [1] * len(kept)
    for _ in range(wanted - len(kept)):
        parts[max(range(len(kept)), key=lambda flow: len(kept[flow]) / (parts[flow] + 1))] += 1
    cuts = []
    for flow, count in zip(kept, parts, strict=True):
        flow.sort(key=lambda parcel: parcel.hauls[-1].row.unloaded_at)
        cuts += [flow[len(flow) * part // count : len(flow) * (part + 1) // count] for part in range(count)]
    return cuts


def _rows(requirement: str, number: int, parcel: Parcel) -> list[Shipment]:
    journey = f"{requirement}-{number + 1}" if len(parcel.hauls) > 1 else None
    tons = round(parcel.pieces * parcel.goods.piece, 6)
    rows = [
        replace(haul.row, requirement=requirement, quantity=tons, journey=journey) for haul in parcel.hauls
    ]
    rows[0] = replace(rows[0], depart_day=rows[0].loaded_at[0] - 1)
    rows[-1] = replace(rows[-1], arrive_day=rows[-1].unload_day)
    return rows


def _requirement(parcels: list[Parcel], rows: list[Shipment], random: Random) -> Requirement:
    hauls, goods, _ = parcels[0]
    pieces = sum(parcel.pieces for parcel in parcels)
    departures = [row.depart_day for row in rows if row.depart_day is not None]
    arrivals = [row.arrive_day for row in rows if row.arrive_day is not None]
    return Requirement(
        id=rows[0].requirement,
        origin=hauls[0].start.id,
        destination=hauls[-1].end.id,
        available_day=max(1, min(departures) - random.randint(0, MARGIN)),
        required_day=max(arrivals) + random.randint(0, MARGIN),
        quantity=round(pieces * goods.piece, 6),
        cargo_type=goods.cargo_type,
        urgency=random.choices((1, 2, 3), (6, 3, 1))[0],
        items=pieces if goods is VEHICLES else 0,
        passengers=pieces if goods is PEOPLE else 0,
        earliest_load_day=min(departures) + 1 if random.random() < 0.1 else None,
        earliest_unload_day=min(arrivals) - random.randint(0, MARGIN) if random.random() < 0.25 else None,
    )
