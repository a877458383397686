"""What a plan achieves: for each requirement, for each place and day, and in all."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from deploy_core.plan.calls import calls_of, unit_cost
from deploy_core.plan.shipment import TOLERANCE, Plan, Shipment, by_unit
from deploy_core.scenario import Requirement, Scenario


@dataclass(frozen=True)
class Measures:
    undelivered: float  # tons that do not arrive by the horizon
    lateness: float  # urgency × tons × days after the required day
    closure: int  # the last arrival; 0 if nothing moves
    shortfall: float  # tons that do not arrive on time
    assets: int  # units used
    cost: float


@dataclass(frozen=True)
class Outcome:
    """What becomes of one requirement. Its tons are on time, late or missed."""

    requirement: Requirement
    on_time: float
    late: float
    lateness: float
    last_arrival: int | None

    @property
    def missed(self) -> float:
        return _beyond_tolerance(self.requirement.quantity - self.on_time - self.late)

    @property
    def shortfall(self) -> float:
        return _beyond_tolerance(self.requirement.quantity - self.on_time)


def _beyond_tolerance(tons: float) -> float:
    return tons if tons > TOLERANCE else 0.0


def days_late(cargo: Requirement, arrive_day: int) -> int:
    return 0 if cargo.required_day is None else max(0, arrive_day - cargo.required_day)


def outcomes(scenario: Scenario, plan: Iterable[Shipment]) -> list[Outcome]:
    deliveries = defaultdict(list)
    for shipment in plan:
        if shipment.arrive_day is not None:  # a leg to a hub delivers nothing
            deliveries[shipment.requirement].append((shipment.quantity, shipment.arrive_day))
    return [_outcome(cargo, deliveries[cargo.id]) for cargo in scenario.requirements]


def _outcome(cargo: Requirement, deliveries: list[tuple[float, int]]) -> Outcome:
    delays = [(tons, days_late(cargo, day)) for tons, day in deliveries]
    return Outcome(
        requirement=cargo,
        on_time=sum(tons for tons, days in delays if not days),
        late=sum(tons for tons, days in delays if days),
        lateness=sum(cargo.urgency * tons * days for tons, days in delays),
        last_arrival=max((day for _, day in deliveries), default=None),
    )


def throughput(scenario: Scenario, plan: Iterable[Shipment]) -> dict[tuple[str, int], float]:
    """Tons by place and day: loaded plus unloaded at a port, leaving plus arriving at a site."""
    tons: dict[tuple[str, int], float] = defaultdict(float)
    for shipment in plan:
        cargo = scenario.requirement_by_id[shipment.requirement]
        for site, day in (cargo.origin, shipment.depart_day), (cargo.destination, shipment.arrive_day):
            if day is not None and site in scenario.site_by_id:
                tons[site, day] += shipment.quantity
        for port, port_day in (shipment.poe, shipment.load_day), (shipment.pod, shipment.unload_day):
            if port is not None and port_day is not None:
                tons[port, port_day] += shipment.quantity
    return dict(tons)


def berth_hours_used(scenario: Scenario, plan: Iterable[Shipment]) -> dict[tuple[str, int], float]:
    """By port and day. A timed call takes its turnaround, and any other call all of one berth's open hours."""
    hours: dict[tuple[str, int], float] = defaultdict(float)
    for (asset, _), shipments in by_unit(plan).items():
        turnaround = scenario.asset_by_id[asset].turnaround_hours
        for call in calls_of(shipments):
            hours[call.port, call.day] += turnaround or scenario.port_by_id[call.port].open_hours
    return dict(hours)


def measure(scenario: Scenario, plan: Plan) -> Measures:
    results = outcomes(scenario, plan)
    units = by_unit(plan)
    cost = sum(
        unit_cost(scenario, scenario.asset_by_id[asset], calls_of(shipments))
        for (asset, _), shipments in units.items()
    )
    return Measures(
        undelivered=round(sum(result.missed for result in results), 2),
        lateness=round(sum(result.lateness for result in results), 2),
        closure=max((row.arrive_day for row in plan if row.arrive_day is not None), default=0),
        shortfall=round(sum(result.shortfall for result in results), 2),
        assets=len(units),
        cost=round(cost, 2),
    )
