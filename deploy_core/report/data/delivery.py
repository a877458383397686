"""Running totals of tons required and delivered: the data of the closure curve."""

from collections import defaultdict
from dataclasses import dataclass
from itertools import accumulate

from deploy_core.plan.measures import days_late
from deploy_core.report.view import PlanView


@dataclass(frozen=True)
class DeliveryCurve:
    """Tons at the end of each day. Cargo with no deadline is never required or overdue."""

    days: range
    required: list[float]
    delivered: list[float]
    # Not the gap between the other two, in which cargo that is early would hide cargo that is late.
    overdue: list[float]


def delivery_curve(view: PlanView) -> DeliveryCurve:
    required: dict[int, float] = defaultdict(float)
    delivered: dict[int, float] = defaultdict(float)
    overdue: dict[int, float] = defaultdict(float)
    for outcome in view.outcomes:
        cargo = outcome.requirement
        if cargo.required_day is not None:
            required[cargo.required_day] += cargo.quantity
            overdue[cargo.required_day] += outcome.late + outcome.missed
    for journey in view.journeys:
        delivered[journey.arrive_day] += journey.quantity
        if days_late(view.requirement(journey), journey.arrive_day):
            overdue[journey.arrive_day] -= journey.quantity
    marks = [view.days[0], view.days[-1], *required]
    days = range(min(marks), max(marks) + 1)

    def running(changes: dict[int, float]) -> list[float]:
        return [abs(round(total, 2)) for total in accumulate(changes[day] for day in days)]

    return DeliveryCurve(days, running(required), running(delivered), running(overdue))
