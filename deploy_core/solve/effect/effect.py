"""What a what-if gives back."""

from dataclasses import dataclass

from deploy_core.plan import Plan
from deploy_core.scenario import Scenario
from deploy_core.solve.effect.judgement import Judgement, Score, difference
from deploy_core.solve.result import Result


@dataclass(frozen=True, kw_only=True)
class Effect:
    """Two checked plans that have had equal search, and how far their difference can be believed."""

    scenario: Scenario
    changed_scenario: Scenario
    base: Result
    changed: Result
    judgement: Judgement
    given: Plan = ()  # the plan that both went on from
    given_works: bool = True  # whether it keeps the rules of the changed scenario

    @property
    def difference(self) -> Score:
        """More tons missed, then more of the objective's value."""
        return difference(self.base.objective, self.base.measures, self.changed.measures)
