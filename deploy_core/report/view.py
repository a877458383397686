"""A checked plan beside its scenario: what every sentence, table and chart is drawn from."""

import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

from deploy_core.plan import Journey, Measures, Plan, Shipment, journeys_of, measure
from deploy_core.plan.ground import ground_ton_miles
from deploy_core.plan.measures import Outcome, days_late, outcomes, throughput
from deploy_core.plan.past import Fate, Past
from deploy_core.report.display import Display
from deploy_core.scenario import Requirement, Scenario

PEOPLE = 0.5  # all the people count as this share of the tons, however little they weigh


@dataclass(frozen=True, eq=False)
class PlanView:
    scenario: Scenario
    plan: Plan
    past: Past | None = None  # once the operation has begun

    @property
    def today(self) -> int | None:
        return self.past.today if self.past else None

    @cached_property
    def work(self) -> Plan:
        """All that units and ports do: the plan, and the past steps of cargo that does not arrive."""
        return (
            (*self.plan, *(leg for each in self.past.unfinished for leg in each.work))
            if self.past
            else self.plan
        )

    @cached_property
    def lost(self) -> dict[str, float]:
        """Tons, by requirement. They count as not moved."""
        return self.past.tons(Fate.LOST) if self.past else {}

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
    def journeys(self) -> list[Journey]:
        """What is delivered is counted from these. The plan has two rows for cargo that changes at a hub."""
        return journeys_of(self.plan)

    @cached_property
    def throughput(self) -> dict[tuple[str, int], float]:
        return throughput(self.scenario, self.work)

    @cached_property
    def ground_ton_miles(self) -> float:
        return ground_ton_miles(self.scenario, self.plan)

    @cached_property
    def _arrivals(self) -> dict[str | None, int]:
        return {
            row.journey: row.arrive_day for row in self.plan if row.journey and row.arrive_day is not None
        }

    def delay(self, shipment: Shipment) -> int:
        """The days by which its journey ends late; 0 if it never ends."""
        arrives = self._arrivals.get(shipment.journey) if shipment.arrive_day is None else shipment.arrive_day
        return 0 if arrives is None else days_late(self.requirement(shipment), arrives)

    @cached_property
    def _people(self) -> int:
        return sum(cargo.passengers for cargo in self.scenario.requirements)

    def prominence(self, cargo: Requirement, tons: float) -> float:
        """How much some tons matter to a reader: their share of all tons, and more if they are people."""
        return tons / (self.scenario.tons or 1) + PEOPLE * cargo.people(tons) / (self._people or 1)

    def requirement(self, of: Shipment | Journey) -> Requirement:
        return self.scenario.requirement_by_id[of.requirement]

    def load(self, shipments: Iterable[Shipment]) -> str:
        """What some shipments hold, in words."""
        return self.display.mixed_load((self.requirement(row), row.quantity) for row in shipments)

    @cached_property
    def days(self) -> range:
        """From the day the first cargo is ready until the last arrives, or the horizon if none does."""
        last = self.measures.closure if self.plan else self.scenario.horizon
        first = min((cargo.available_day for cargo in self.scenario.requirements), default=last)
        last = max(last, self.past.today) if self.past and self.past.unfinished else last
        return range(min(first, last), last + 1)

    def place_name(self, place: str) -> str:
        return self.display.place(place)


def each_journey_once(shipments: Iterable[Shipment]) -> list[Shipment]:
    """Of two legs of one journey only one is kept, so that the tons add up."""
    return list({row.journey or number: row for number, row in enumerate(shipments)}.values())


def scenario_title(scenario: Scenario) -> str:
    return scenario.name or "Untitled scenario"


def marking(scenario: Scenario) -> str:
    """On one line, and never cut short."""
    return " ".join(scenario.settings.marking.split())


def file_stem(scenario: Scenario, topic: str) -> str:
    """A file name without its suffix, safe on every system whatever the scenario is called."""
    parts = (re.sub(r"[\W_]+", "-", part.lower())[:60].strip("-") for part in (scenario.name, topic))
    return "-".join(part for part in parts if part)
