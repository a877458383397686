"""A reason for each requirement that a plan delivers late or not at all."""

from collections.abc import Iterator
from dataclasses import replace
from functools import cached_property

from deploy_core.explain.contention import Contention
from deploy_core.explain.cuts import Room, Stages
from deploy_core.explain.hubs import HubFinder
from deploy_core.explain.impossible import too_big, too_soon
from deploy_core.explain.obstacles import no_way
from deploy_core.explain.reason import Finding, Reason
from deploy_core.explain.under_way import PastReasons
from deploy_core.explain.waivers import Waived
from deploy_core.explain.ways import Openings, Ways
from deploy_core.plan import Plan
from deploy_core.plan.measures import Outcome, days_late, outcomes
from deploy_core.plan.past import Past
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.scenario import Requirement, Scenario
from deploy_core.scenario.changes import Change, ExtendHorizon, FreeMode, FreePorts
from deploy_core.scenario.changes.wording import PLAIN, Wording
from deploy_core.scenario.scenario import DAYS_OF_GRACE
from deploy_core.solve.model.problem import problem_of

NEAR_THE_HORIZON = 7  # days
SHARE_PROVEN = (
    0.25  # of the tons that fell short; if fewer are proven not to fit, the plan's own reason is given
)


def reasons_for(
    scenario: Scenario, plan: Plan, wording: Wording = PLAIN, past: Past | None = None
) -> list[Reason]:
    """Most tons first. The plan must have passed the checker."""
    troubled = [outcome for outcome in outcomes(scenario, plan) if outcome.shortfall]
    if not troubled:
        return []
    explainer = _Explainer(scenario, plan, troubled, wording, past)
    return sorted(map(explainer.reason, troubled), key=lambda reason: (-reason.tons, reason.requirement))


class _Explainer:
    def __init__(
        self, scenario: Scenario, plan: Plan, troubled: list[Outcome], wording: Wording, past: Past | None
    ) -> None:
        self.scenario, self.plan, self.wording, self.past = scenario, plan, wording, past
        self.history = PastReasons(scenario, plan, past, wording) if past else None
        self.problem = problem = problem_of(scenario)
        self.deadlines, self.capacity, self.stages = (
            problem.deadlines(True),
            Room(problem.limits),
            Stages(problem),
        )
        openings, rows = Openings(problem), {name: row for row, name in enumerate(problem.requirement_ids)}
        self.ways = {each.requirement.id: Ways(openings, rows[each.requirement.id]) for each in troubled}
        self.stranded = [ways.cargo for ways in self.ways.values() if ways.quickest is None]
        arrivals = (row.arrive_day for row in plan if row.arrive_day is not None)
        self.out_of_time = any(day > scenario.horizon - NEAR_THE_HORIZON for day in arrivals)

    @cached_property
    def contention(self) -> Contention:
        return Contention(self.problem, self.plan, self.capacity, self.wording, self.past)

    @cached_property
    def waived(self) -> Waived:
        return Waived(self.scenario, self.stranded)

    @cached_property
    def hubs(self) -> HubFinder:
        return HubFinder(self.scenario, self.stranded)

    def reason(self, outcome: Outcome) -> Reason:
        cargo, last = outcome.requirement, outcome.last_arrival
        settled = self.history and (
            self.history.beyond_help(outcome) or self.history.loaded_before_today(outcome)
        )
        finding = settled or self._find(self.ways[cargo.id], outcome.shortfall)
        sentence = (self.history.preface(outcome) if self.history else "") + finding.sentence
        fixes = () if settled else (*finding.fixes, *_freedoms(cargo))
        if outcome.missed and self.out_of_time and not (finding.cause.alone or settled):
            sentence += f" Nothing may arrive after the horizon, {self.wording.day(self.scenario.horizon)}."
            fixes += (ExtendHorizon(DAYS_OF_GRACE),)
        return Reason(
            finding.cause,
            sentence,
            finding.blockers,
            fixes,
            requirement=cargo.id,
            tons=round(outcome.shortfall, 2),
            missed=round(outcome.missed, 2),
            days_late=None if outcome.missed or last is None else days_late(cargo, last),
        )

    def _find(self, ways: Ways, short: float) -> Finding:
        if ways.quickest is None:
            return self._stranded(ways.cargo)
        deadline = int(self.deadlines[ways.row])
        if ways.quickest.arrive > deadline:
            return too_soon(ways, ways.quickest, self.wording)
        stages, spare = self.stages.of(ways, deadline), self.contention.spare
        fullest, enough = spare.tightest(stages), ways.cargo.quantity - max(TOLERANCE, SHARE_PROVEN * short)
        if spare.through(fullest) < enough:  # or it would fit all the more with no other cargo
            cut = self.capacity.tightest(stages)
            if (room := self.capacity.through(cut)) < enough:
                return too_big(ways, cut, room, self.wording)
        return self.contention.explain(ways, fullest, deadline, short)

    def _stranded(self, cargo: Requirement) -> Finding:
        finding = no_way(self.scenario, self.waived, cargo, self.wording)
        if hub := self.hubs.for_cargo(cargo, self.scenario.horizon):
            hint = f" It could get there with a change at {self.wording.place(hub.port)}, if that were a hub."
            return replace(finding, sentence=finding.sentence + hint, fixes=(*finding.fixes, hub))
        return finding


def _freedoms(cargo: Requirement) -> Iterator[Change]:
    if cargo.poe or cargo.pod:
        yield FreePorts((cargo.id,))
    if cargo.mode != "any":
        yield FreeMode((cargo.id,))
