"""What each ship and aircraft does, day by day: the data of the Gantt charts."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache

from deploy_core.plan import Plan, Shipment
from deploy_core.plan.calls import calls_of
from deploy_core.plan.measures import days_late
from deploy_core.plan.shipment import by_unit
from deploy_core.report.view import PlanView
from deploy_core.scenario import Asset, Scenario


class Activity(Enum):
    LOADING = auto()
    LADEN = auto()
    UNLOADING = auto()
    EMPTY = auto()
    WAITING = auto()

    def label(self, mode: str) -> str:
        if self in (Activity.LADEN, Activity.EMPTY):
            return f"{'Sailing' if mode == 'sea' else 'Flying'} {self.name.lower()}"
        return self.name.capitalize()


@dataclass(frozen=True)
class Period:
    """Whole days of one activity. Only loading and unloading can share a day."""

    activity: Activity
    first: int
    last: int
    port: str  # where the unit is, or is bound for
    cargo: Plan  # what it handles, or else what is aboard
    sailed_from: str | None = None

    @property
    def tons(self) -> float:
        return sum(shipment.quantity for shipment in self.cargo)

    @property
    def in_use(self) -> bool:
        return bool(self.cargo) or self.activity is not Activity.WAITING

    def where(self, view: PlanView) -> str:
        return " → ".join(view.place_name(port) for port in (self.sailed_from, self.port) if port)


@dataclass(frozen=True)
class Schedule:
    asset: Asset
    unit: int
    periods: tuple[Period, ...]
    tons: float
    late_tons: float

    @property
    def name(self) -> str:
        return self.asset.id if self.asset.count == 1 else f"{self.asset.id} #{self.unit}"

    @property
    def ports(self) -> set[str]:
        return {period.port for period in self.periods}


@dataclass(frozen=True)
class AirFleet:
    """The aircraft of one type."""

    name: str
    size: int
    schedules: tuple[Schedule, ...]  # of the units in use
    busy: Counter[int]  # units working or under way, by day
    busy_late: Counter[int]  # those of them that have late cargo
    delivered: dict[int, float]  # tons unloaded, by day


@dataclass(frozen=True)
class ManifestLine:
    requirement: str
    tons: float
    days_late: int  # the most of any part


@lru_cache(maxsize=8)
def schedules(view: PlanView, mode: str) -> list[Schedule]:
    """The units in use by sea or by air, in the order that they first load."""
    scenario, found = view.scenario, []
    for (asset_id, unit), carried in sorted(
        by_unit(view.plan).items(), key=lambda item: (min(s.load_day or 0 for s in item[1]), item[0])
    ):
        asset = scenario.asset_by_id[asset_id]
        if asset.mode == mode:
            periods = _joined(_periods(scenario, asset, carried))
            tons = sum(shipment.quantity for shipment in carried)
            found.append(Schedule(asset, unit, periods, tons, late_tons(scenario, carried)))
    return found


def fleets(view: PlanView) -> list[AirFleet]:
    """Every fleet of aircraft, in use or not."""
    kinds: dict[str, list[Asset]] = defaultdict(list)
    for asset in view.scenario.assets:
        if asset.mode == "air" and asset.count:
            kinds[asset.type or asset.id].append(asset)
    flying = schedules(view, "air")
    return [
        _fleet(view.scenario, kind, assets, [s for s in flying if (s.asset.type or s.asset.id) == kind])
        for kind, assets in kinds.items()
    ]


def manifest(scenario: Scenario, cargo: Iterable[Shipment]) -> list[ManifestLine]:
    """A line for each requirement: late ones first, then the heaviest."""
    lines: dict[str, ManifestLine] = {}
    for shipment in cargo:
        line = lines.get(shipment.requirement, ManifestLine(shipment.requirement, 0.0, 0))
        delay = max(line.days_late, _delay(scenario, shipment))
        lines[line.requirement] = ManifestLine(line.requirement, line.tons + shipment.quantity, delay)
    return sorted(lines.values(), key=lambda line: (not line.days_late, -line.tons))


def late_tons(scenario: Scenario, cargo: Iterable[Shipment]) -> float:
    return sum(shipment.quantity for shipment in cargo if _delay(scenario, shipment))


def _delay(scenario: Scenario, shipment: Shipment) -> int:
    return days_late(scenario.requirement_by_id[shipment.requirement], shipment.arrive_day or 0)


def _periods(scenario: Scenario, asset: Asset, carried: list[Shipment]) -> Iterator[Period]:
    """A plan does not say where a unit waits. It is shown sailing at once, and waiting at its next port."""
    here, left, free = asset.location, asset.available_day, asset.available_day
    aboard: Plan = ()
    for call in calls_of(carried):
        arrives = max(free, left + (scenario.network.travel_days(asset, here, call.port) or 0))
        if arrives > free:
            yield Period(
                Activity.LADEN if aboard else Activity.EMPTY, free, arrives - 1, call.port, aboard, here
            )
        if call.day > arrives:
            yield Period(Activity.WAITING, arrives, call.day - 1, call.port, aboard)
        for activity, handled in (Activity.UNLOADING, call.unloaded), (Activity.LOADING, call.loaded):
            if handled:
                yield Period(activity, call.day, call.day, call.port, handled)
        aboard = tuple(shipment for shipment in aboard if shipment.unload_day != call.day) + call.loaded
        here, left, free = call.port, call.day, call.day + 1


def _joined(periods: Iterable[Period]) -> tuple[Period, ...]:
    """Days in a row of the same work at the same port become one period."""
    joined: list[Period] = []
    for period in periods:
        before = joined[-1] if joined else None
        if before and (before.activity, before.port) == (period.activity, period.port):
            joined[-1] = replace(before, last=period.last, cargo=before.cargo + period.cargo)
        else:
            joined.append(period)
    return tuple(joined)


def _fleet(scenario: Scenario, kind: str, assets: list[Asset], units: list[Schedule]) -> AirFleet:
    busy: Counter[int] = Counter()
    busy_late: Counter[int] = Counter()
    delivered: dict[int, float] = defaultdict(float)
    for schedule in units:
        active = [period for period in schedule.periods if period.in_use]
        busy.update(days_of(active))
        busy_late.update(days_of(period for period in active if late_tons(scenario, period.cargo)))
        for period in active:
            if period.activity is Activity.UNLOADING:
                for shipment in period.cargo:
                    delivered[shipment.unload_day or 0] += shipment.quantity
    name = assets[0].id if len(assets) == 1 else kind
    return AirFleet(
        name, sum(asset.count for asset in assets), tuple(units), busy, busy_late, dict(delivered)
    )


def days_of(periods: Iterable[Period]) -> set[int]:
    return {day for period in periods for day in range(period.first, period.last + 1)}
