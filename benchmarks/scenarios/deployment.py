"""What surge and planted scenarios share: a one-way flow from home, and the fleet that carries it."""

from dataclasses import dataclass, replace
from random import Random
from typing import NamedTuple

from benchmarks.scenarios.geography import cut_down, empty_scenario
from benchmarks.scenarios.theatres import HOME, Theatre
from deploy_core.scenario import Asset, Scenario


class Size(NamedTuple):
    requirements: int
    ships: int
    aircraft: int
    places_a_side: int | None = None  # None is the whole theatre


SIZES = {
    "tiny": Size(7, 3, 0, places_a_side=2),
    "small": Size(60, 10, 0, places_a_side=4),
    "usual": Size(500, 40, 60),
    "large": Size(5000, 200, 200),
}

AIR_SHARE = 0.2  # of the requirements, where there are aircraft
AIRCRAFT_IN_A_FLEET = 10
SQUARE_FEET_PER_TON = {"vehicles": 13.0, "general": 7.0, "containers": 0.0}
EQUIPMENT_FOR = {"vehicles": frozenset({"ramp"}), "containers": frozenset({"crane"})}


def _class(name: str, knots: int, tons: int, area: int | None, rate: int | None, carries: str) -> Asset:
    by_sea = rate is not None
    return Asset(
        id=name.upper(),
        type=name,
        mode="sea" if by_sea else "air",
        location="",
        speed=knots,
        capacity=tons,
        area=area,
        handling_rate=rate,
        cargo_types=frozenset(carries.split()),
        activation_cost=round(tons * knots * (1.8 if by_sea else 1.0), -3),
        daily_cost=round(tons * knots * (0.2 if by_sea else 4.0), -3),
    )


# Invented, in round figures. Classes are drawn in this order, over and over.
SHIPS = (
    _class("roro", 19, 10_000, 135_000, 5_000, "vehicles general"),
    _class("boxship", 18, 14_000, None, 7_000, "containers"),
    _class("breakbulk", 15, 7_500, 70_000, 2_500, "vehicles general containers"),
    _class("fast-roro", 25, 12_000, 165_000, 6_000, "vehicles general"),
    _class("roro", 17, 8_000, 110_000, 4_000, "vehicles general"),
)
AIRCRAFT = (
    _class("airlifter", 430, 55, 900, None, "vehicles general"),
    _class("freighter", 470, 95, None, None, "general"),
)


@dataclass(frozen=True)
class Deployment:
    scenario: Scenario  # places, distances and fleet
    land: dict[str, str]  # by place

    @property
    def origins(self) -> list[str]:
        return [site.id for site in self.scenario.sites if self.land[site.id] == HOME]

    @property
    def destinations(self) -> list[str]:
        return [site.id for site in self.scenario.sites if self.land[site.id] != HOME]

    def ports_near(self, site: str, mode: str) -> list[str]:
        """The ports on a site's land, nearest first."""
        ports = [p.id for p in self.scenario.ports if p.mode == mode and self.land[p.id] == self.land[site]]
        return sorted(ports, key=lambda port: self.ground_days(site, port))

    def ground_days(self, start: str, end: str) -> int:
        days = self.scenario.network.ground_days(start, end)
        assert days is not None
        return days

    def travel_days(self, asset: Asset, start: str, end: str) -> int:
        days = self.scenario.network.travel_days(asset, start, end)
        assert days is not None
        return days


def deployment(theatre: Theatre, size: Size, random: Random) -> Deployment:
    if size.places_a_side:
        theatre = cut_down(theatre, size.places_a_side)
    if not size.aircraft:
        theatre = replace(theatre, airfields=())
    scenario = replace(empty_scenario(theatre), assets=_fleet(theatre, size, random))
    return Deployment(scenario, {p.id: p.land for p in theatre.sites + theatre.seaports + theatre.airfields})


def _fleet(theatre: Theatre, size: Size, random: Random) -> tuple[Asset, ...]:
    # Most ships start at home; a few must cross empty first.
    odds = [8 if port.land == HOME else 1 for port in theatre.seaports]
    ships = [
        replace(
            (ship := SHIPS[number % len(SHIPS)]),
            id=f"{ship.id}-{number + 1:02}",
            location=random.choices(theatre.seaports, odds)[0].id,
            available_day=random.randint(1, 14),
        )
        for number in range(size.ships)
    ]
    fleets = [
        replace(
            (aircraft := AIRCRAFT[number % len(AIRCRAFT)]),
            id=f"{aircraft.id}-{number + 1:02}",
            count=AIRCRAFT_IN_A_FLEET,
            location=random.choice([field for field in theatre.airfields if field.land == HOME]).id,
            available_day=random.randint(1, 5),
        )
        for number in range(size.aircraft // AIRCRAFT_IN_A_FLEET)
    ]
    return (*ships, *fleets)


def full_load(asset: Asset, cargo_type: str) -> float:
    """The tons of one type that fill a unit, by weight or by deck space."""
    per_ton = SQUARE_FEET_PER_TON[cargo_type]
    return min(asset.capacity, asset.area / per_ton) if asset.area and per_ton else asset.capacity


def shares(total: float, parts: int, random: Random) -> list[int]:
    """Whole tons that add up to about the total: many small and a few large, as in real cargo lists."""
    weights = [random.lognormvariate(0, 0.7) for _ in range(parts)]
    scale = total / sum(weights) if weights else 0
    return [max(1, int(scale * weight)) for weight in weights]
