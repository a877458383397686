"""Travel patterns and their factors, under the letters of Lawphongpanich and Rosenthal (1989)."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from deploy_core.plan.calls import calls_of, unit_cost
from deploy_core.plan.measures import days_late
from deploy_core.plan.shipment import Plan, Shipment
from deploy_core.scenario import Scenario

TonsByDay = dict[tuple[str, int], float]


@dataclass(frozen=True, eq=False)
class Pattern:
    """All that one unit does in a plan. With no asset, it is cargo that goes by land."""

    asset: str | None
    shipments: Plan
    A: dict[str, float]  # tons delivered, by requirement; a leg to a hub delivers nothing
    B: TonsByDay  # tons loaded, by port and day
    C: TonsByDay  # tons unloaded, by port and day
    D: TonsByDay  # tons leaving, by origin and day
    E: TonsByDay  # tons arriving, by destination and day
    G: int  # the day of its last arrival, at a destination or a hub
    L: float  # lateness, in ton-days weighted by urgency
    N: int  # requirements that it delivers late
    cost: float


def pattern_of(scenario: Scenario, shipments: Iterable[Shipment]) -> Pattern:
    """The pattern of one unit's shipments, of which there is at least one."""
    carried = tuple(shipments)
    delivered: dict[str, float] = defaultdict(float)
    loaded: TonsByDay = defaultdict(float)
    unloaded: TonsByDay = defaultdict(float)
    leaving: TonsByDay = defaultdict(float)
    arriving: TonsByDay = defaultdict(float)
    lateness, late = 0.0, set()
    for shipment in carried:
        cargo, tons = scenario.requirement_by_id[shipment.requirement], shipment.quantity
        if shipment.depart_day is not None:
            leaving[cargo.origin, shipment.depart_day] += tons
        if shipment.poe is not None and shipment.load_day is not None:
            loaded[shipment.poe, shipment.load_day] += tons
        if shipment.pod is not None and shipment.unload_day is not None:
            unloaded[shipment.pod, shipment.unload_day] += tons
        if shipment.arrive_day is None:
            continue
        delivered[cargo.id] += tons
        arriving[cargo.destination, shipment.arrive_day] += tons
        if days := days_late(cargo, shipment.arrive_day):
            lateness += cargo.urgency * tons * days
            late.add(cargo.id)
    asset = carried[0].asset
    return Pattern(
        asset=asset,
        shipments=carried,
        A=dict(delivered),
        B=dict(loaded),
        C=dict(unloaded),
        D=dict(leaving),
        E=dict(arriving),
        G=max(row.unloaded_at[0] if row.arrive_day is None else row.arrive_day for row in carried),
        L=lateness,
        N=len(late),
        cost=0.0 if asset is None else unit_cost(scenario, scenario.asset_by_id[asset], calls_of(carried)),
    )
