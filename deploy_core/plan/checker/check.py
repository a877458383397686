"""A plan is checked row by row, then journey by journey, unit by unit and place by place."""

from collections.abc import Iterable
from dataclasses import dataclass

from deploy_core.plan.checker.faults import Fault, Rule
from deploy_core.plan.checker.journey_rules import flaw_of_form, journey_breaches, missing_end
from deploy_core.plan.checker.shared_limits import shared_faults
from deploy_core.plan.checker.unit_rules import unit_faults
from deploy_core.plan.journeys import journey_of, rows_by_journey
from deploy_core.plan.measures import Measures, measure
from deploy_core.plan.shipment import Plan, Shipment, by_unit
from deploy_core.scenario import Scenario


@dataclass(frozen=True)
class Check:
    """A plan's faults, and its measures. Rows that cannot be followed are left out of the measures."""

    faults: tuple[Fault, ...]
    measures: Measures

    @property
    def valid(self) -> bool:
        return not self.faults


def check_plan(scenario: Scenario, shipments: Iterable[Shipment]) -> Check:
    """Check any plan against a scenario, without solving anything."""
    faults, plan = _follow_journeys(scenario, tuple(shipments))
    for (asset, unit), carried in by_unit(plan).items():
        faults += unit_faults(scenario, scenario.asset_by_id[asset], unit, carried)
    faults += shared_faults(scenario, plan)
    return Check(tuple(faults), measure(scenario, plan))


def _follow_journeys(scenario: Scenario, plan: Plan) -> tuple[list[Fault], Plan]:
    """The journeys' faults, and the rows of those that can be followed from end to end."""
    faults: list[Fault] = []
    readable: list[Shipment] = []
    for rows in rows_by_journey(plan):
        legs = tuple(plan[row] for row in rows)
        breaches = [
            (leg, Rule.FORM, flaw)
            for leg, shipment in enumerate(legs)
            if (flaw := flaw_of_form(scenario, shipment, len(legs)))
        ]
        if not breaches:
            if journey := journey_of(legs):
                breaches += journey_breaches(scenario, journey)
                readable += legs
            else:
                breaches.append(missing_end(legs))
        faults += [
            Fault(rule, f"Shipment {rows[leg] + 1} ({legs[leg].requirement}) {text}.")
            for leg, rule, text in breaches
        ]
    return faults, tuple(readable)
