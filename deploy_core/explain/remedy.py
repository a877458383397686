"""A change that helps, and by how much."""

from dataclasses import dataclass

from deploy_core.plan import Measures, Objective, Plan
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.scenario.changes import Change
from deploy_core.scenario.changes.wording import PLAIN, Wording
from deploy_core.solve.effect.judgement import Score, clear_part


@dataclass(frozen=True)
class Remedy:
    changes: tuple[Change, ...]
    objective: Objective  # lateness or shortfall
    plan: Plan  # checked against the changed scenario
    measures: Measures  # of that plan
    control: Measures  # of the best plan found for the unchanged scenario, with at least as much search
    noise: Score = (0.0, 0.0)  # what search alone can change

    @property
    def gain(self) -> tuple[float, float]:
        """In tons missed, then in the objective's value."""
        missed = self.objective.missed_tons(self.control) - self.objective.missed_tons(self.measures)
        value = self.objective.value_of(self.control) - self.objective.value_of(self.measures)
        return round(missed, 2), round(value, 2)

    def sentence(self, wording: Wording = PLAIN) -> str:
        return "; ".join(change.sentence(wording) for change in self.changes)

    def effect(self, wording: Wording = PLAIN) -> str:
        before, after = self.control, self.measures
        if not after.shortfall:
            return f"Everything arrives on time: {wording.tons(before.shortfall)} more than without it."
        facts = []
        if not self.objective.on_time_only and (moved := before.undelivered - after.undelivered) > TOLERANCE:
            facts.append(f"{wording.tons(moved)} more can be moved.")
        elif not self.objective.on_time_only:
            facts.append(
                f"Lateness falls by {wording.ton_days(self.gain[1])}, to {wording.ton_days(after.lateness)}."
            )
        if abs(on_time := before.shortfall - after.shortfall) > TOLERANCE:
            facts.append(f"On time: {wording.tons(abs(on_time))} {'more' if on_time > 0 else 'less'}.")
        if clear_part(self.gain, self.noise) is None:
            facts.append("No clear effect: the luck of the search is worth as much.")
        return " ".join(facts)


@dataclass(frozen=True)
class Trials:
    """The remedies that helped, best first, and what else was tried."""

    remedies: tuple[Remedy, ...]
    no_help: tuple[tuple[Change, ...], ...]
    untried: int
    control: Measures
    control_plan: Plan = ()

    @property
    def tried(self) -> int:
        return len(self.remedies) + len(self.no_help)
