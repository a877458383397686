"""When each group or destination closes."""

from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass
from enum import StrEnum
from itertools import accumulate

from deploy_core.plan import Shipment
from deploy_core.plan.measures import Outcome, days_late
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.report.view import PlanView
from deploy_core.scenario import Requirement

MOST = 0.95  # of the tons required


class By(StrEnum):
    DESTINATION = "destination"
    GROUP = "group"


@dataclass(frozen=True)
class Arrivals:
    name: str
    tons: float
    late: float
    missed: float
    first: int | None
    most: int | None  # None if so much never arrives
    last: int | None
    due: int | None  # the latest of its required days
    late_days: tuple[int, ...]  # on which something arrives after its own required day


def groupings(view: PlanView) -> list[By]:
    return (
        [By.GROUP, By.DESTINATION] if any(c.group for c in view.scenario.requirements) else [By.DESTINATION]
    )


def arrivals(view: PlanView, by: By) -> list[Arrivals]:
    """Those with most tons not on time come first; then those that close soonest."""
    key: Callable[[Requirement], str] = (lambda c: c.group) if by is By.GROUP else (lambda c: c.destination)
    members, shipments = defaultdict(list), defaultdict(list)
    for outcome in view.outcomes:
        if outcome.requirement.quantity:
            members[key(outcome.requirement)].append(outcome)
    for shipment in sorted(view.plan, key=lambda shipment: shipment.arrive_day or 0):
        shipments[key(view.scenario.requirement_by_id[shipment.requirement])].append(shipment)
    rows = [
        _arrivals((name or "No group") if by is By.GROUP else view.place_name(name), found, shipments[name])
        for name, found in members.items()
    ]
    return sorted(rows, key=lambda row: (-row.late - row.missed, row.last or 0, row.name))


def _arrivals(name: str, outcomes: list[Outcome], shipments: list[Shipment]) -> Arrivals:
    tons = sum(outcome.requirement.quantity for outcome in outcomes)
    cargo = {outcome.requirement.id: outcome.requirement for outcome in outcomes}
    days = [shipment.arrive_day or 0 for shipment in shipments]
    totals = zip(days, accumulate(shipment.quantity for shipment in shipments), strict=True)
    return Arrivals(
        name,
        tons,
        late=sum(outcome.late for outcome in outcomes),
        missed=sum(outcome.missed for outcome in outcomes),
        first=min(days, default=None),
        most=next((day for day, total in totals if total >= MOST * tons - TOLERANCE), None),
        last=max(days, default=None),
        due=max((day for o in outcomes if (day := o.requirement.required_day) is not None), default=None),
        late_days=tuple(
            sorted(
                {s.arrive_day or 0 for s in shipments if days_late(cargo[s.requirement], s.arrive_day or 0)}
            )
        ),
    )
