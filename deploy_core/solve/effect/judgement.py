"""How far a difference between two searched plans can be believed."""

from dataclasses import dataclass, replace
from enum import StrEnum

from deploy_core.plan import Measures, Objective, check_plan
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.scenario import Scenario
from deploy_core.solve.result import Result, Status

Score = tuple[float, float]  # tons missed, then the objective's value

# Two searches that have both stopped gaining still end this far apart.
NOISE_SHARE = 0.02
NOISE_DAYS_A_TON = 0.01
NOISE_SHARE_OF_EFFECT = 0.15  # a large change is recovered from in many ways, and seeds differ by about this
MOVING_SHARE = 0.15  # an effect that the last round of search changed by more than this is not settled


class Certainty(StrEnum):
    NO_EFFECT = "no_effect"  # the change alters nothing that any plan could use
    PROVEN = "proven"  # both plans are optimal
    SETTLED = "settled"
    MOVING = "moving"  # more search may well change it
    UNCLEAR = "unclear"  # within the noise of the search
    NOT_COMPARABLE = "not_comparable"  # only pins keep one side from the other's better plan


@dataclass(frozen=True)
class Judgement:
    certainty: Certainty
    noise: Score = (0.0, 0.0)
    limits: tuple[float, float] | None = None  # proven, on the effect on the objective's value
    base_gain: Score = (0.0, 0.0)  # how much the base's plan improved on the way


def difference(objective: Objective, before: Measures, after: Measures) -> Score:
    """Above (0, 0), `after` is the worse."""
    missed, value = (b - a for a, b in zip(objective.score(before), objective.score(after), strict=True))
    return round(missed, 2) + 0.0, round(value, 2) + 0.0


def noise_of(objective: Objective, start: Measures, control: Measures, tons: float) -> Score:
    """What search alone can do. The control is the unchanged scenario, searched again from `start`."""
    drift, (missed, value) = difference(objective, start, control), objective.score(control)
    least = NOISE_DAYS_A_TON * tons if objective is Objective.LATENESS else 0.0
    return max(abs(drift[0]), NOISE_SHARE * missed), max(abs(drift[1]), NOISE_SHARE * value, least)


def clear_part(effect: Score, noise: Score) -> int | None:
    """0 if the tons missed clearly differ; or else 1 if the value does; or else None."""
    missed, value = effect
    if abs(missed) > max(noise[0], TOLERANCE):
        return 0
    # Cargo that is missed adds nothing to the value, so a step against it is a trade and not a gain.
    traded = abs(missed) > TOLERANCE and missed * value < 0
    return 1 if abs(value) > max(noise[1], TOLERANCE) and not traded else None


def proven_limits(base: Result, changed: Result) -> tuple[float, float] | None:
    """The least and most that the best value can change. A bound says so only if no plan can miss fewer tons."""

    def least(result: Result) -> float | None:
        if result.status is Status.OPTIMAL:
            return result.value
        return result.bound if not result.missed or result.objective is Objective.SHORTFALL else None

    before, after = least(base), least(changed)
    is_proven = Status.OPTIMAL in (base.status, changed.status)
    if before is None or after is None or not (before or after or is_proven):  # zero is no news
        return None
    return round(after - base.value, 2), round(changed.value - before, 2)


def judge(base: Result, changed: Result, noise: Score, earlier: Score | None) -> Judgement:
    """`earlier` is the effect before the last round of search; None if that round did not end."""
    limits, effect = proven_limits(base, changed), difference(base.objective, base.measures, changed.measures)
    if base.status is changed.status is Status.OPTIMAL:
        return Judgement(Certainty.PROVEN, limits=limits)
    part = 1 if limits and limits[0] * limits[1] > 0 and not effect[0] else clear_part(effect, noise)
    noise = noise[0] if effect[0] else 0.0, noise[1]
    if part is None:
        return Judgement(Certainty.UNCLEAR, noise, limits)
    missed, value = (NOISE_SHARE_OF_EFFECT * abs(step) for step in effect)
    noise = max(noise[0], missed), max(noise[1], value)
    moving = earlier is None or abs(effect[part] - earlier[part]) > MOVING_SHARE * abs(effect[part])
    return Judgement(Certainty.MOVING if moving else Certainty.SETTLED, noise, limits)


def within_pins(
    judgement: Judgement, base: tuple[Scenario, Result], changed: tuple[Scenario, Result], same_pins: bool
) -> Judgement:
    """A change can free cargo that the base must keep on its voyage, and so seem to help when it only restricts.

    With more pins than the base, a what-if may well be worse than a plan that its tables allow.
    """

    def is_barred(scenario: Scenario, own: Result, other: Result) -> bool:
        check, score = check_plan(scenario, other.shipments), own.objective.score
        return check.valid and max(score(check.measures), score(other.measures)) < score(own.measures)

    barred = is_barred(*base, changed[1]) or (same_pins and is_barred(*changed, base[1]))
    if barred and judgement.certainty is not Certainty.UNCLEAR:
        return replace(judgement, certainty=Certainty.NOT_COMPARABLE)
    return judgement
