"""Refuses a change that would alter what has already happened."""

import re
from collections import defaultdict

from deploy_core.plan.checker.check import check_plan
from deploy_core.plan.checker.faults import Rule
from deploy_core.plan.journeys import journeys_of, legs_of
from deploy_core.plan.past import Past, is_aboard, mishap
from deploy_core.plan.shipment import TOLERANCE, Plan, Shipment
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes import Change, ChangeError, DelayLift, LimitPlace, LoseLift
from deploy_core.scenario.changes.change import require
from deploy_core.scenario.changes.operation import Pin

# Cargo under way that breaks any other rule is diverted, or waits.
BEYOND_MENDING = (Rule.FORM, Rule.QUANTITY, Rule.HOLD, Rule.WHOLE_ITEMS)


def require_in_the_future(change: Change, scenario: Scenario, plan: Plan, past: Past) -> None:
    """Raises ChangeError. The change is to be made to `scenario`, and `plan` is what has been followed."""
    changed = change.apply(scenario)
    try:
        if isinstance(change, LimitPlace):
            require(change.first_day >= past.today, "It begins before today, and all before today stands.")
        elif not isinstance(change, Pin):
            _require_past_stands(change, scenario, changed, plan, past)
    except ChangeError as error:
        raise ChangeError(f"“{change.sentence()}” comes too late. {error}") from None


def _require_past_stands(
    change: Change, scenario: Scenario, changed: Scenario, plan: Plan, past: Past
) -> None:
    today = past.today
    begun = [x for x in journeys_of(plan) if x.depart_day < today and not mishap(x, past.reports)]
    if isinstance(change, DelayLift | LoseLift):
        work = (*plan, *(leg for each in past.unfinished for leg in each.legs))
        worked = [x.unit or 0 for x in work if x.asset == change.asset and x.loaded_at[0] < today]
        spared = scenario.asset_by_id[change.asset].count - change.units if change.units else 0
        require(
            max(worked, default=0) <= spared,
            f"{change.asset} has already begun work. Withdraw a unit, or report it late, broken down or lost.",
        )
    gone: dict[str, list[Shipment]] = defaultdict(list)
    for leg in (*(x.legs[0] for x in begun), *(x.legs[0] for x in past.unfinished)):
        if leg.depart_day is not None and leg.requirement in scenario.requirement_by_id:
            gone[leg.requirement].append(leg)
    for name, legs in gone.items():
        was, row = scenario.requirement_by_id[name], changed.requirement_by_id.get(name)
        stands = row == was or (
            row
            and row.origin == was.origin
            and row.available_day <= min(leg.depart_day or 0 for leg in legs)
            and row.quantity >= sum(leg.quantity for leg in legs) - TOLERANCE
        )
        require(stands, f"Some of {name} has already set out, and all before today stands.")
    arrived = legs_of(x for x in begun if x.arrive_day < today)
    aboard = legs_of(x for x in begun if any(is_aboard(y, today) for y in x.legs))
    for shipments, rules in (arrived, tuple(Rule)), (arrived + aboard, BEYOND_MENDING):
        known = set(check_plan(scenario, shipments).faults)
        for fault in check_plan(changed, shipments).faults:
            require(
                fault in known or fault.rule not in rules,
                "A change to the tables holds for every day, and this one would undo what has already happened: "
                + unnumbered(fault.message),
            )


def unnumbered(fault: str) -> str:
    """The checker numbers the shipments that it is given, which means nothing for a part of a plan."""
    return re.sub(r"^Shipment \d+ \((.*?)\) ", r"\1 ", fault)
