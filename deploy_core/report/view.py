"""A checked plan beside its scenario: what every sentence, table and chart is drawn from."""

import re
from dataclasses import dataclass
from functools import cached_property

from deploy_core.plan import Measures, Plan, measure
from deploy_core.plan.measures import Outcome, outcomes
from deploy_core.report.display import Display
from deploy_core.scenario import Scenario


@dataclass(frozen=True, eq=False)
class PlanView:
    scenario: Scenario
    plan: Plan

    @cached_property
    def display(self) -> Display:
        return Display.of(self.scenario)

    @cached_property
    def measures(self) -> Measures:
        return measure(self.scenario, self.plan)

    @cached_property
    def outcomes(self) -> list[Outcome]:
        return outcomes(self.scenario, self.plan)

    @cached_property
    def days(self) -> range:
        """From the day the first cargo is ready until the last arrives, or the horizon if none does."""
        last = self.measures.closure if self.plan else self.scenario.horizon
        first = min((cargo.available_day for cargo in self.scenario.requirements), default=last)
        return range(min(first, last), last + 1)

    def place_name(self, place: str) -> str:
        return self.display.place(place)


def scenario_title(scenario: Scenario) -> str:
    return scenario.name or "Untitled scenario"


def marking(scenario: Scenario) -> str:
    """On one line, and never cut short."""
    return " ".join(scenario.settings.marking.split())


def file_stem(scenario: Scenario, topic: str) -> str:
    """A file name without its suffix, safe on every system whatever the scenario is called."""
    parts = (re.sub(r"[\W_]+", "-", part.lower())[:60].strip("-") for part in (scenario.name, topic))
    return "-".join(part for part in parts if part)
