"""How hard each place and road works, day by day: the data of the heatmaps."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from typing import NamedTuple

from deploy_core.plan.ground import link_tons
from deploy_core.plan.measures import berth_hours_used
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.report.data.findings import findings
from deploy_core.report.data.schedule import all_schedules
from deploy_core.report.view import PlanView
from deploy_core.scenario import Port


class WorkloadKind(StrEnum):
    TIGHTEST = "tightest"  # each day, the fuller of a port's tons and its berths
    PORTS = "ports"
    BERTHS = "berths"
    ROADS = "roads"
    SITES = "sites"


class LoadUnit(StrEnum):
    TONS = "tons"
    BERTHS = "berths"  # where every call takes a whole day
    BERTH_HOURS = "berth hours"
    PARKING_HOURS = "parking hours"


class DayLoad(NamedTuple):
    """One place or road on one day."""

    day: int
    unit: LoadUnit
    used: float
    limit: float | None
    reduced: bool = False  # by an outage
    calls: int = 0  # for berths and parking
    least: float = 0.0  # the smallest further use: one more call

    @property
    def closed(self) -> bool:
        return self.limit == 0

    @property
    def full(self) -> bool:
        if not (self.limit and self.used):
            return False
        return self.used >= self.limit - TOLERANCE or self.used + self.least > self.limit + TOLERANCE

    @property
    def share(self) -> float | None:
        if not self.limit:
            return None
        return 1.0 if self.used >= self.limit - TOLERANCE else self.used / self.limit


@dataclass(frozen=True)
class Workload:
    places: tuple[str, ...]  # a port or site, or the two ends of a road
    limited: bool  # on an ordinary day; an outage can limit or close any place
    loads: tuple[DayLoad, ...]

    def name(self, view: PlanView) -> str:
        return " – ".join(map(view.place_name, self.places))

    @property
    def full_days(self) -> int:
        return sum(load.full for load in self.loads)

    @property
    def peak(self) -> DayLoad:
        return max(self.loads, key=self.level)

    def level(self, load: DayLoad) -> float:
        """What a heatmap shades: a share of the limit; else the calls, or the tons."""
        if self.limited:
            return load.share or 0.0
        return load.used if load.unit is LoadUnit.TONS else load.calls


@lru_cache(maxsize=16)
def workloads(view: PlanView, kind: WorkloadKind) -> list[Workload]:
    """Those that are used, have an outage or hold cargo up, with a load for each of the view's days.

    Those with a limit come first, and of them the ones that are full most often. Then the highest peaks.
    """
    scenario = view.scenario
    if kind is WorkloadKind.ROADS:
        rows = list(_roads(view))
    elif kind is WorkloadKind.SITES:
        rows = [_tonnage(view, site.id) for site in scenario.sites if site.id in _places_shown(view)]
    elif kind is WorkloadKind.TIGHTEST:
        rows = [_tighter(*pair) for pair in port_workloads(view)]
    else:
        rows = [berths if kind is WorkloadKind.BERTHS else tons for tons, berths in port_workloads(view)]
    return sorted(rows, key=lambda row: (not row.limited, -row.full_days * row.limited, -row.level(row.peak)))


@lru_cache(maxsize=4)
def port_workloads(view: PlanView) -> list[tuple[Workload, Workload]]:
    """The tons and the berths of each port that matters, in the scenario's order."""
    hours = berth_hours_used(view.scenario, view.work)
    calls: Counter[tuple[str, int]] = Counter()
    turnarounds: dict[str, set[float]] = defaultdict(set)
    for schedule in all_schedules(view):
        calls.update((trip.approach.call.port, trip.approach.call.day) for trip in schedule.trips)
        if schedule.asset.turnaround_hours:
            for port in schedule.ports:
                turnarounds[port].add(schedule.asset.turnaround_hours)

    def berths(port: Port) -> Workload:
        shortest = min(turnarounds[port.id], default=0.0)
        hourly = LoadUnit.PARKING_HOURS if port.mode == "air" else LoadUnit.BERTH_HOURS
        unit, used, limit = (
            (hourly, hours, port.berth_hours) if shortest else (LoadUnit.BERTHS, calls, port.berths)
        )
        loads = []
        for day in view.days:
            key, closed = (port.id, day), view.scenario.capacity(port.id, day) == 0
            loads.append(
                DayLoad(day, unit, used.get(key, 0), 0 if closed else limit, closed, calls[key], shortest)
            )
        return Workload((port.id,), limit is not None, tuple(loads))

    shown = _places_shown(view)
    return [(_tonnage(view, port.id), berths(port)) for port in view.scenario.ports if port.id in shown]


@lru_cache(maxsize=4)
def _places_shown(view: PlanView) -> set[str]:
    return (
        {place for place, _ in view.throughput}
        | {
            row.place
            for row in view.scenario.outages
            if row.first_day < view.days.stop and row.last_day >= view.days[0]
        }
        | {bottleneck.subject for bottleneck in findings(view).top_bottlenecks}
    )


def _tonnage(view: PlanView, place: str) -> Workload:
    usual, loads = view.scenario.place(place).capacity, []
    for day in view.days:
        limit = view.scenario.capacity(place, day)
        reduced = limit is not None and (usual is None or limit < usual)
        loads.append(DayLoad(day, LoadUnit.TONS, view.throughput.get((place, day), 0.0), limit, reduced))
    return Workload((place,), usual is not None, tuple(loads))


def _tighter(tons: Workload, berths: Workload) -> Workload:
    if not berths.limited:
        return tons
    loads = (
        max(
            pair, key=lambda load: (load.closed, load.full, load.share or 0, load.limit is not None)
        )._replace(reduced=pair[0].reduced)
        for pair in zip(tons.loads, berths.loads, strict=True)
    )
    return Workload(tons.places, True, tuple(loads))


def _roads(view: PlanView) -> Iterator[Workload]:
    """The roads and railways that have a limit, and are used."""
    if all(link.capacity is None for link in view.scenario.ground):
        return
    tons = link_tons(view.scenario, view.plan)
    for link in sorted({link for link, _ in tons}):
        if (limit := view.scenario.network.link_capacity(*link)) is not None:
            loads = (DayLoad(day, LoadUnit.TONS, tons.get((link, day), 0.0), limit) for day in view.days)
            yield Workload(link, True, tuple(loads))
