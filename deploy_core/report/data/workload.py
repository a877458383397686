"""How hard each place works, day by day: the data of the heatmaps."""

from dataclasses import dataclass
from enum import StrEnum

from deploy_core.plan.measures import berths_used, throughput
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.report.view import PlanView


class WorkloadKind(StrEnum):
    PORTS = "ports"
    BERTHS = "berths"
    SITES = "sites"


@dataclass(frozen=True)
class DayLoad:
    """One place on one day: tons, or for berths, units worked."""

    day: int
    used: float
    limit: float | None
    reduced: bool  # by an outage

    @property
    def closed(self) -> bool:
        return self.limit == 0

    @property
    def full(self) -> bool:
        return bool(self.limit and self.used and self.used >= self.limit - TOLERANCE)

    @property
    def share(self) -> float | None:
        if not self.limit:
            return None
        return 1.0 if self.full else self.used / self.limit


@dataclass(frozen=True)
class Workload:
    place: str
    limited: bool  # on an ordinary day; an outage can limit or close any place
    loads: tuple[DayLoad, ...]

    @property
    def full_days(self) -> int:
        return sum(load.full for load in self.loads)

    @property
    def peak(self) -> DayLoad:
        return max(self.loads, key=lambda load: (load.share or 0) if self.limited else load.used)


def workloads(view: PlanView, resource: WorkloadKind) -> list[Workload]:
    """A row for each place, in the scenario's order, with a load for each of the view's days."""
    scenario = view.scenario
    if resource is WorkloadKind.BERTHS:
        units = berths_used(view.plan)
        return [_berths(view, port.id, port.berths, units) for port in scenario.ports]
    tons = throughput(scenario, view.plan)
    if resource is WorkloadKind.PORTS:
        return [_tonnage(view, port.id, tons) for port in scenario.ports]
    # A site that ground links only pass through handles nothing.
    ends = {place for cargo in scenario.requirements for place in (cargo.origin, cargo.destination)}
    return [_tonnage(view, site.id, tons) for site in scenario.sites if site.id in ends]


def tightest(rows: list[Workload]) -> Workload:
    """The place that is full most often; failing that, the one with the highest peak."""
    return max(
        rows, key=lambda row: (row.full_days, row.peak.share or 0) if row.limited else (0, row.peak.used)
    )


def _tonnage(view: PlanView, place: str, tons: dict[tuple[str, int], float]) -> Workload:
    usual, loads = view.scenario.place(place).capacity, []
    for day in view.days:
        limit = view.scenario.capacity(place, day)
        reduced = limit is not None and (usual is None or limit < usual)
        loads.append(DayLoad(day, tons.get((place, day), 0.0), limit, reduced))
    return Workload(place, usual is not None, tuple(loads))


def _berths(view: PlanView, port: str, berths: int | None, units: dict[tuple[str, int], int]) -> Workload:
    loads = []
    for day in view.days:
        closed = view.scenario.capacity(port, day) == 0
        loads.append(DayLoad(day, units.get((port, day), 0), 0 if closed else berths, closed))
    return Workload(port, berths is not None, tuple(loads))
