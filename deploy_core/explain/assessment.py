"""The verdict. Supportable rests on a checked plan, and not supportable on a proof. All else is undecided."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from enum import StrEnum

from deploy_core.plan import Measures, Objective, Plan
from deploy_core.scenario.changes.wording import PLAIN, Wording, counted
from deploy_core.solve.bounds.bound import Bound
from deploy_core.solve.result import Result, Status

FORMAT_VERSION = 1
AGREEMENT = 0.1  # separate searches agree if their shortfalls differ by no more than this share
ALL_ON_TIME = "A checked plan delivers everything on time."


class Verdict(StrEnum):
    SUPPORTABLE = "supportable"
    NOT_SUPPORTABLE = "not supportable"
    UNDECIDED = "undecided"


@dataclass(frozen=True)
class Assessment:
    bounds: Mapping[Objective, Bound]
    plan: Plan  # of those checked, the one with most cargo on time
    measures: Measures  # of that plan
    doubt: float  # the most lateness that the checker's tolerance might explain; a bound above it is a proof
    searches: tuple[float, ...] = ()  # the shortfall that each separate search ended with
    today: int | None = None  # once the operation has begun, it speaks of what can still be done

    def with_plan(self, plan: Plan, measures: Measures) -> "Assessment":
        """Take in another checked plan of the same scenario."""
        return (
            replace(self, plan=plan, measures=measures)
            if measures.shortfall < self.measures.shortfall
            else self
        )

    def with_bounds(self, found: Mapping[Objective, Bound]) -> "Assessment":
        """Keep the higher of each."""
        bounds = dict(self.bounds)
        for objective, new in found.items():
            old = bounds[objective]
            higher = max(old, new, key=lambda bound: (bound.value, -bound.if_missed))
            bounds[objective] = replace(higher, missed=max(old.missed, new.missed))
        least = max(bound.missed for bound in bounds.values())  # what never arrives is not on time either
        bounds[Objective.SHORTFALL] = Bound(least, least, math.inf)
        return replace(self, bounds=bounds)

    def strengthen(self, result: Result) -> Result:
        """A result of this scenario, with the higher bound if this has it."""
        bound = self.bounds[result.objective]
        higher = max(bound.beside(result.missed, result.value) or 0.0, result.bound or 0.0)
        status = Status.OPTIMAL if bound.is_met(result.missed, result.value) else result.status
        return replace(result, bound=higher or result.bound, status=status)

    @property
    def least_shortfall(self) -> float:
        """Tons that no plan delivers on time."""
        return min(self.bounds[Objective.SHORTFALL].value, self.measures.shortfall)

    @property
    def verdict(self) -> Verdict:
        if not self.measures.shortfall:
            return Verdict.SUPPORTABLE
        surely_late = self.bounds[Objective.LATENESS].value > self.doubt
        return Verdict.NOT_SUPPORTABLE if self.least_shortfall or surely_late else Verdict.UNDECIDED

    def sentence(self, wording: Wording = PLAIN) -> str:
        """What stands behind the verdict."""
        if self.verdict is Verdict.SUPPORTABLE:
            return ALL_ON_TIME
        best = f"The best plan found has {wording.tons(self.measures.shortfall)} late or not moved."
        closure = self.bounds[Objective.CLOSURE]
        if closure.missed:
            end = f"at least {wording.tons(_down(closure.missed))} cannot arrive at all by the horizon"
        else:
            end = f"nothing closes before {wording.day(int(closure.value))} without leaving cargo behind"
        if self.verdict is Verdict.UNDECIDED:
            known = (
                f"No on-time plan found: between 0 and {wording.tons(self.measures.shortfall)} will be late."
            )
            return " ".join(filter(None, [known, self._evidence(wording), f"For certain, {end}."]))
        tons = (
            f"at least {wording.tons(_down(self.least_shortfall))}" if self.least_shortfall else "some cargo"
        )
        since = "" if self.today is None else f", as things stand on {wording.day(self.today)}"
        return f"Proven{since}: {tons} cannot arrive on time; {end}. {best}"

    def _evidence(self, wording: Wording) -> str:
        if len(self.searches) < 2:
            return "A longer search may yet put everything on time."
        least, most = min(self.searches), max(self.searches)
        ended = f"with {wording.tons(least)} to {wording.tons(most)} late"
        if most - least > AGREEMENT * most:
            return f"Separate searches disagree, ending {ended}, so a longer one may well do better."
        ended = ended if wording.tons(least) != wording.tons(most) else f"with {wording.tons(most)} late"
        return f"Separate searches agree, ending {ended}. That is evidence, not proof."

    def bound_sentence(self, objective: Objective, wording: Wording = PLAIN) -> str:
        bound = self.bounds[objective]
        value = _down(bound.value)
        if objective is Objective.SHORTFALL:
            if not value:
                return "No cargo is proven to be late."
            return f"Every plan has at least {wording.tons(value)} late or not moved."
        delivers = (
            "delivers all but " + wording.tons(bound.if_missed) if bound.if_missed else "delivers everything"
        )
        plan = f"A plan that {delivers}{' on time' if objective.on_time_only else ''}"
        if not value and objective is not Objective.CLOSURE:
            return "Nothing is proven beyond zero."
        units = counted(value, "ship or aircraft", "ships and aircraft")
        return {
            Objective.LATENESS: f"{plan} is at least {wording.ton_days(value)} late.",
            Objective.CLOSURE: f"{plan} cannot finish before {wording.day(int(bound.value))}.",
            Objective.ASSETS: f"{plan} needs at least {units}.",
            Objective.COST: f"{plan} costs at least {value:,.0f}.",
        }[objective]

    def to_json(self) -> dict[str, object]:
        bounds = {objective: self.bounds[objective] for objective in Objective}
        return {
            "format_version": FORMAT_VERSION,
            "verdict": self.verdict,
            "sentence": self.sentence(),
            "bounds": {name: bound.value for name, bound in bounds.items()},
            "if_missed_at_most": {
                name: round(bound.if_missed, 2) if math.isfinite(bound.if_missed) else None
                for name, bound in bounds.items()
            },
            "missed_at_least": {name: bound.missed for name, bound in bounds.items()},
            "best_shortfall": self.measures.shortfall,
        }


def _down(amount: float) -> float:
    """Large amounts are written whole, and "at least" must stay true."""
    return math.floor(amount) if amount >= 10 else amount
