"""When each unit or destination closes: it has arrived when its last piece has."""

from collections import defaultdict
from dataclasses import dataclass
from enum import StrEnum
from functools import lru_cache
from itertools import accumulate

from deploy_core.plan import Journey
from deploy_core.plan.measures import Outcome, days_late
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.report.display import Display, capital, count
from deploy_core.report.view import PlanView
from deploy_core.scenario import Requirement

MOST = 0.95  # of the tons required


class By(StrEnum):
    UNIT = "unit"  # a requirement's group; one with no group stands by itself
    DESTINATION = "destination"

    def noun(self, view: PlanView) -> str:
        ungrouped = self is By.UNIT and not any(cargo.group for cargo in view.scenario.requirements)
        return "requirement" if ungrouped else self.value


@dataclass(frozen=True)
class Arrivals:
    name: str
    outcomes: list[Outcome]
    tons: float
    late: float
    missed: float
    first: int | None
    most: int | None  # None if so much never arrives
    last: int | None
    due: int | None  # the latest of its required days
    days_late: int  # the most of any piece, against that piece's own required day
    late_days: tuple[int, ...]  # on which something arrives after its own required day

    @property
    def missed_earlier(self) -> set[int]:
        """The required days, before its last, that some of it misses."""
        days = {each.requirement.required_day for each in self.outcomes if each.shortfall}
        return {day for day in days if day is not None and day != self.due}

    @property
    def spare(self) -> int | None:
        """The fewest days that any of it has in hand, against its own required day."""
        days = ((each.requirement.required_day, each.last_arrival) for each in self.outcomes)
        return min((due - last for due, last in days if due is not None and last is not None), default=None)

    @property
    def closes(self) -> int | None:
        """What leaves something behind never closes."""
        return None if self.missed else self.last

    def state(self, display: Display) -> str:
        """It can close by its last due day, and still have cargo that was due earlier."""
        facts = []
        if self.missed:
            facts.append(f"not moved: {display.mixed_load((o.requirement, o.missed) for o in self.outcomes)}")
        if self.late:
            delay = "up to " * (len(self.late_days) > 1) + count(self.days_late, "day")
            facts.append(
                f"{delay} late: {display.mixed_load((o.requirement, o.late) for o in self.outcomes)}"
            )
        return capital("; ".join(facts)) or "On time"


def unit_name(display: Display, cargo: Requirement) -> str:
    return cargo.group or display.cargo(cargo.id)


@lru_cache(maxsize=4)
def arrivals(view: PlanView, by: By) -> list[Arrivals]:
    """First those that never close, then the latest against their due days, then those with least to spare."""

    def key(cargo: Requirement) -> tuple[str, str]:
        if by is By.DESTINATION:
            return view.place_name(cargo.destination), ""
        return unit_name(view.display, cargo), "" if cargo.group else cargo.id  # cut names may look alike

    keys = {cargo.id: key(cargo) for cargo in view.scenario.requirements}
    members, journeys = defaultdict(list), defaultdict(list)
    for outcome in view.outcomes:
        if outcome.requirement.quantity:
            members[keys[outcome.requirement.id]].append(outcome)
    for journey in sorted(view.journeys, key=lambda journey: journey.arrive_day):
        journeys[keys[journey.requirement]].append(journey)

    def worst_first(row: Arrivals) -> tuple[float | str, ...]:
        spare = float("inf") if row.spare is None else row.spare
        return -row.missed, -row.days_late, -row.late, spare, row.last or 0, row.name

    rows = (_arrivals(view, key[0], outcomes, journeys[key]) for key, outcomes in members.items())
    return sorted(rows, key=worst_first)


def _arrivals(view: PlanView, name: str, outcomes: list[Outcome], journeys: list[Journey]) -> Arrivals:
    tons = sum(outcome.requirement.quantity for outcome in outcomes)
    days = [journey.arrive_day for journey in journeys]
    delays = [days_late(view.requirement(journey), journey.arrive_day) for journey in journeys]
    totals = zip(days, accumulate(journey.quantity for journey in journeys), strict=True)
    return Arrivals(
        name,
        outcomes,
        tons,
        late=sum(outcome.late for outcome in outcomes),
        missed=sum(outcome.missed for outcome in outcomes),
        first=min(days, default=None),
        most=next((day for day, total in totals if total >= MOST * tons - TOLERANCE), None),
        last=max(days, default=None),
        due=max((day for o in outcomes if (day := o.requirement.required_day) is not None), default=None),
        days_late=max(delays, default=0),
        late_days=tuple(sorted({day for day, delay in zip(days, delays, strict=True) if delay})),
    )
