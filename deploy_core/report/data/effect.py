"""An effect in sentences: what it is, and how far it can be believed."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from deploy_core.plan import Measures, Objective
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.report.display import Display, count, number
from deploy_core.solve.effect.judgement import Certainty, Judgement, Score, difference

NAMES = {
    "undelivered": "cargo not moved",
    "shortfall": "cargo not on time",
    "lateness": "lateness",
    "closure": "the time to close",
    "assets": "the number of ships and aircraft used",
    "cost": "the cost",
}
WIDEST_LIMITS = 10  # times the noise
STILL_MOVING = "This figure was still changing when the search ended. Give it more time before you brief it."
PINNED_APART = (
    "The better plan is open to only one of the two, since the other must keep cargo on a voyage that is held or "
    "under way. So the difference is not the change's own."
)
SEARCHED_APART = "These plans were searched apart, so some of the difference may be the luck of the search."


def finding(
    display: Display,
    objective: Objective,
    before: Measures,
    after: Measures,
    judgement: Judgement | None,
    lost: float = 0.0,
) -> str:
    """With no capital and no full stop. Without a judgement, it only says how the two plans differ.

    The tons that are newly `lost` are certain, so they are said first, and the rest is said without them.
    """
    if lost > TOLERANCE:
        rest = replace(after, undelivered=after.undelivered - lost, shortfall=after.shortfall - lost)
        said = f"{display.tons(lost)} lost"
        if difference(objective, before, rest) <= (0, 0):
            return said
        return f"{said}; besides, {finding(display, objective, before, rest, judgement)}"
    certainty = judgement and judgement.certainty
    if certainty is Certainty.NO_EFFECT:
        return "no effect"
    if certainty is Certainty.UNCLEAR:
        return "no clear effect"
    if certainty is Certainty.NOT_COMPARABLE:
        return "not comparable with the base"
    names = ["undelivered", "shortfall", "lateness"]
    if judgement and objective is not Objective.LATENESS:
        names = [_missed(objective), objective.value]
    steps = {
        name: step for name in names if abs(step := getattr(after, name) - getattr(before, name)) > TOLERANCE
    }
    if judgement:
        # The plans trade other figures for their objective's, and cargo left behind is never late.
        lead = next((step for step in difference(objective, before, after) if abs(step) > TOLERANCE), 0.0)
        steps = {name: step for name, step in steps.items() if step * lead > 0}
    if abs(steps.get("shortfall", 0.0) - steps.get("undelivered", 0.0)) <= TOLERANCE:
        steps.pop("shortfall", None)  # it is the same cargo
    facts = [
        f"{NAMES[name]} {'rises' if step > 0 else 'falls'} by {_writer(display, name)(abs(step))}"
        for name, step in steps.items()
    ]
    if not facts:
        return f"no effect on {NAMES[objective.value]}" if judgement else "as much on time as before"
    return "; ".join(facts[:2]) + " so far" * (certainty is Certainty.MOVING)


def assurance(display: Display, objective: Objective, judgement: Judgement) -> str:
    noise = (
        _amounts(display, objective, (_roughly(judgement.noise[0]), _roughly(judgement.noise[1])))
        or "a little"
    )
    said = {
        Certainty.NO_EFFECT: "The change alters nothing that any plan could use, so the plan is the same.",
        Certainty.PROVEN: "This is proven: both plans are the best possible.",
        Certainty.SETTLED: f"Both had the same search. Its luck alone is worth about {noise}.",
        Certainty.MOVING: STILL_MOVING,
        Certainty.NOT_COMPARABLE: PINNED_APART,
        Certainty.UNCLEAR: f"Both had the same search, and its luck alone is worth about {noise}.",
    }[judgement.certainty]
    if judgement.limits and judgement.certainty is not Certainty.PROVEN and _are_telling(judgement):
        write = _writer(display, objective.value)
        least, most = (f"{'−' if x < 0 else '+' * (x > 0)}{write(abs(x))}" for x in judgement.limits)
        said += f" The effect on {NAMES[objective.value]} is proven to lie between {least} and {most}."
    return said


def base_improvement(display: Display, objective: Objective, judgement: Judgement) -> str:
    """Empty if the base's plan is the one that was given."""
    missed, value = judgement.base_gain
    if gain := _amounts(display, objective, (missed, 0.0 if missed > TOLERANCE else value)):
        return f"The base's plan improved by {gain} on the way. The effect is measured from the better plan."
    return ""


def _are_telling(judgement: Judgement) -> bool:
    """Limits from weak bounds are true, but a planner learns nothing from them."""
    least, most = judgement.limits or (0.0, 0.0)
    return least * most > 0 or most - least <= WIDEST_LIMITS * judgement.noise[1]


def _roughly(amount: float) -> float:
    return float(f"{amount:.2g}")


def _amounts(display: Display, objective: Objective, score: Score) -> str:
    amounts = {_missed(objective): score[0], objective.value: score[1]}
    ends = {
        "undelivered": " not moved",
        "shortfall": " not on time",
        "assets": " in units used",
        "cost": " in cost",
    }
    return " and ".join(
        _writer(display, name)(amount) + ends.get(name, "")
        for name, amount in amounts.items()
        if amount > TOLERANCE
    )


def _missed(objective: Objective) -> str:
    return "shortfall" if objective.on_time_only else "undelivered"


def _writer(display: Display, measure: str) -> Callable[[float], str]:
    writers: dict[str, Callable[[float], str]] = {
        "lateness": display.ton_days,
        "closure": partial(count, noun="day"),
        "assets": number,
        "cost": number,
    }
    return writers.get(measure, display.tons)
