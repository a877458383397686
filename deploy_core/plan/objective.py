"""The five objectives. Each first minimises the tons missed, then its value."""

from enum import StrEnum

from deploy_core.plan.measures import Measures


class Objective(StrEnum):
    LATENESS = "lateness"
    CLOSURE = "closure"
    SHORTFALL = "shortfall"
    ASSETS = "assets"
    COST = "cost"

    @property
    def on_time_only(self) -> bool:
        """Whether its plans carry no late cargo: the report's set W(i)."""
        return self not in (Objective.LATENESS, Objective.CLOSURE)

    def missed_tons(self, measures: Measures) -> float:
        return measures.shortfall if self.on_time_only else measures.undelivered

    def score(self, measures: Measures) -> tuple[float, float]:
        """The lower is the better."""
        return self.missed_tons(measures), self.value_of(measures)

    def value_of(self, measures: Measures) -> float:
        value: float = getattr(measures, self.value)
        return value
