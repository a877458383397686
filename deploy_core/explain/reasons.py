"""A reason for each requirement that a plan delivers late or not at all."""

from collections.abc import Iterator
from dataclasses import fields

import numpy as np

from deploy_core.explain.contention import Contention
from deploy_core.explain.impossible import no_way, too_big, too_soon
from deploy_core.explain.reason import Finding, Reason
from deploy_core.plan import Plan
from deploy_core.plan.measures import days_late, outcomes
from deploy_core.scenario import Requirement, Scenario
from deploy_core.scenario.changes import Change, ExtendHorizon, FreeMode, FreePorts
from deploy_core.scenario.changes.wording import PLAIN, Wording
from deploy_core.scenario.scenario import DAYS_OF_GRACE
from deploy_core.solve.bounds.earliest_arrival import lots_of, reach_of
from deploy_core.solve.model.arrays import NEVER
from deploy_core.solve.model.problem import problem_of

NEAR_THE_HORIZON = 7  # days


def reasons_for(scenario: Scenario, plan: Plan, wording: Wording = PLAIN) -> list[Reason]:
    """Most tons first. The plan must have passed the checker."""
    troubled = [outcome for outcome in outcomes(scenario, plan) if outcome.shortfall]
    if not troubled:
        return []
    problem = problem_of(scenario)
    rows = {name: row for row, name in enumerate(problem.requirement_ids)}
    arrivals, deadlines, lots = reach_of(problem).route["arrive"], problem.deadlines(True), lots_of(problem)
    hopeless = np.bincount(
        lots["cargo"], lots["tons"] * (lots["earliest"] > deadlines[lots["cargo"]]), len(rows)
    )
    contention = Contention(problem, plan, wording)

    def find(cargo: Requirement, short: float) -> Finding:
        row = rows[cargo.id]
        if arrivals[row] >= NEVER:
            return no_way(scenario, cargo)
        deadline = int(deadlines[row])
        if arrivals[row] > deadline:
            return too_soon(problem, row, wording)
        big = too_big(problem, row, deadline, wording) if hopeless[row] >= short / 4 else None
        return big or contention.explain(row, deadline, short)

    reasons = []
    out_of_time = any((shipment.arrive_day or 0) > scenario.horizon - NEAR_THE_HORIZON for shipment in plan)
    for outcome in troubled:
        cargo, last = outcome.requirement, outcome.last_arrival
        finding = find(cargo, outcome.shortfall)
        found = {field.name: getattr(finding, field.name) for field in fields(finding)}
        found["fixes"] += tuple(_freedoms(cargo))
        if outcome.missed and out_of_time and not finding.cause.alone:
            found["sentence"] += f" Nothing may arrive after the horizon, {wording.day(scenario.horizon)}."
            found["fixes"] += (ExtendHorizon(DAYS_OF_GRACE),)
        late = None if outcome.missed or last is None else days_late(cargo, last)
        reasons.append(
            Reason(
                **found,
                requirement=cargo.id,
                tons=round(outcome.shortfall, 2),
                missed=round(outcome.missed, 2),
                days_late=late,
            )
        )
    return sorted(reasons, key=lambda reason: (-reason.tons, reason.requirement))


def _freedoms(cargo: Requirement) -> Iterator[Change]:
    if cargo.poe or cargo.pod:
        yield FreePorts((cargo.id,))
    if cargo.mode != "any":
        yield FreeMode((cargo.id,))
