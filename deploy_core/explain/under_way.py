"""What is certain once the operation has begun, and the reasons that lie in the past."""

import math
from collections import defaultdict
from dataclasses import replace

import numpy as np

from deploy_core.explain.assessment import Assessment
from deploy_core.explain.reason import Cause, Finding
from deploy_core.explain.words import amount
from deploy_core.plan import Journey, Objective, Plan, journeys_of
from deploy_core.plan.measures import Outcome, days_late
from deploy_core.plan.past import Fate, Past, Unfinished, is_loaded
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes import HoldUp
from deploy_core.scenario.changes.wording import Wording, listed
from deploy_core.solve.bounds.bound import Bound
from deploy_core.solve.model.bookings import Booking
from deploy_core.solve.model.problem import Problem, problem_of
from deploy_core.solve.model.shipments import bookings_of
from deploy_core.solve.model.timing import DAY
from deploy_core.solve.replan.positions import from_today


def as_of_today(assessment: Assessment, past: Past, tons: float) -> Assessment:
    """With the tons that `too_late` has found. What is proven of the whole scenario still holds."""
    bound = Bound(tons, tons, math.inf)
    return replace(assessment.with_bounds({Objective.SHORTFALL: bound}), today=past.today)


def too_late(scenario: Scenario, plan: Plan, past: Past) -> float:
    """Tons that can no longer be on time, though each had every port to itself, and any diversion."""
    whole = problem_of(scenario)
    bookings, today = bookings_of(whole, plan), past.today - whole.first_day
    moved, deadlines = from_today(whole, bookings, past), whole.deadlines(on_time_only=True)
    late, on_the_road = 0.0, np.zeros(len(whole.cargo))
    at_origin = whole.cargo["tons"].copy()
    for booking in (x for x in bookings if x.depart < today):
        at_origin[booking.cargo] -= booking.tons
        if booking.legs and booking.legs[0].load >= moved.today:
            on_the_road[booking.cargo] += booking.tons
        elif min(booking.arrive, max(today, _soonest(moved, booking))) > deadlines[booking.cargo]:
            late += booking.tons
    for row, name in enumerate(whole.requirement_ids if past.unfinished else ()):
        # The quick rule found no way on for stranded cargo, which proves nothing.
        lost, waiting, stranded = (
            past.tons(x).get(name, 0.0) for x in (Fate.LOST, Fate.WAITING, Fate.STRANDED)
        )
        late, at_origin[row] = late + lost, at_origin[row] - lost - waiting - stranded
        on_the_road[row] += waiting
    for tons, field in (at_origin, "ready"), (on_the_road, "first_load"):
        cargo = whole.cargo.copy()
        cargo[field] = cargo[field].clip(today)
        late += tons[(replace(whole, cargo=cargo).earliest > deadlines) & (tons > TOLERANCE)].sum()
    return round(float(late), 2)


def _soonest(problem: Problem, booking: Booking) -> int:
    """The first day on which cargo that is aboard, ashore or going by land could arrive."""
    cargo, begun = problem.cargo[booking.cargo], [leg for leg in booking.legs if leg.load < problem.today]
    if not begun:
        return int(booking.depart + cargo["land_days"])
    onward, leg = problem.from_pod[booking.cargo], begun[-1]
    if len(begun) == 1:
        onward = np.minimum(onward, problem.unhindered.days_from_hub[cargo["flow"]])
    if leg.unload < problem.today:
        return int(leg.unload // DAY + onward[leg.pod])
    passages = problem.quickest[problem.units["asset_class"][leg.unit]].copy()
    np.fill_diagonal(passages, 0)
    return int((problem.not_before[leg.unit][:, None] // DAY + passages + onward).min())


class PastReasons:
    def __init__(self, scenario: Scenario, plan: Plan, past: Past, wording: Wording) -> None:
        self.past, self.wording = past, wording
        self._late: dict[str, list[Journey]] = defaultdict(list)
        self._unfinished: dict[tuple[str, Fate], list[Unfinished]] = defaultdict(list)
        for journey in journeys_of(plan):
            cargo = scenario.requirement_by_id[journey.requirement]
            if is_loaded(journey, past.today) and days_late(cargo, journey.arrive_day):
                self._late[cargo.id].append(journey)
        for each in past.unfinished:
            self._unfinished[each.last.requirement, each.fate].append(each)

    def beyond_help(self, outcome: Outcome) -> Finding | None:
        cargo, wording = outcome.requirement, self.wording
        if lost := self._unfinished[cargo.id, Fate.LOST]:
            return Finding(
                Cause.LOST, f"It was lost with {lost[0].last.asset} on {wording.day(lost[0].day)}."
            )
        if stranded := self._unfinished[cargo.id, Fate.STRANDED]:
            load = amount(cargo, sum(each.last.quantity for each in stranded), wording)
            text = f"No way on was found for the {load} under way on {wording.day(stranded[0].day)}."
            return Finding(Cause.UNDER_WAY, text)
        return None

    def loaded_before_today(self, outcome: Outcome) -> Finding | None:
        """If that is so of all of it that is not on time."""
        journeys = self._late[outcome.requirement.id]
        if not journeys or sum(each.quantity for each in journeys) < outcome.shortfall - TOLERANCE:
            return None
        legs = [leg for journey in journeys for leg in journey.legs]
        carriers = listed(sorted({leg.asset for leg in legs if leg.asset}))
        last = self.wording.day(max(each.arrive_day for each in journeys))
        delays = (
            f" {pin.sentence(self.wording)}."
            for pin in self.past.reports
            if isinstance(pin, HoldUp) and any(pin.covers(leg.asset, leg.unit) for leg in legs)
        )
        text = f"It was loaded before today, on {carriers}, and the last of it arrives on {last}."
        return Finding(Cause.UNDER_WAY, text + "".join(delays))

    def preface(self, outcome: Outcome) -> str:
        """What has befallen it, to go before a reason that lies ahead."""
        missed = self._unfinished[outcome.requirement.id, Fate.LEFT_BEHIND]
        due = outcome.requirement.required_day
        overdue = "It was due before today. " * (due is not None and due < self.past.today)
        return "".join(dict.fromkeys(f"It missed {each.last.asset}. " for each in missed)) + overdue
