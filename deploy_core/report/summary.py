"""The answer in a planner's words: objectives, the headline, key figures and how far to trust them."""

from dataclasses import dataclass

from deploy_core.plan import Objective
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.report.display import PERSON, SMALL_UNITS, Display, capital, count, number, percent
from deploy_core.report.names import items_noun
from deploy_core.report.view import PlanView
from deploy_core.scenario import Requirement, Scenario
from deploy_core.solve.result import SEARCH, Result, Status, StopReason

NOT_KNOWN = "Not known"
SHORT_SEARCH, LEAST_SEARCH = 6.0, 1.0  # seconds: in all, and since its first gain
LACKED_SEARCH = "was made without the full search, and may be poor."


@dataclass(frozen=True)
class ObjectiveLabel:
    label: str
    help: str


OBJECTIVE_LABELS = {
    Objective.LATENESS: ObjectiveLabel("Least lateness", "Move it all, with the fewest days late."),
    Objective.CLOSURE: ObjectiveLabel("Earliest finish", "Move it all, and be done soonest."),
    Objective.SHORTFALL: ObjectiveLabel("Most cargo on time", "Leave behind what would be late."),
    Objective.ASSETS: ObjectiveLabel("Fewest ships and aircraft", "Most cargo on time, with the least lift."),
    Objective.COST: ObjectiveLabel("Lowest cost", "Most cargo on time, for the least money."),
}


@dataclass(frozen=True)
class KeyFigure:
    label: str
    value: str
    note: str


@dataclass(frozen=True)
class PieceCount:
    noun: str  # plural
    on_time: int
    late: int
    missed: int

    @property
    def total(self) -> int:
        return self.on_time + self.late + self.missed

    @property
    def note(self) -> str:
        fates = {"late": self.late, "not moved": self.missed}
        return "; ".join(
            [f"of {self.total:,}", *(f"{many:,} {fate}" for fate, many in fates.items() if many)]
        )


def headline(view: PlanView) -> str:
    display, measures = view.display, view.measures
    if not view.plan:
        if view.lost:
            return f"Nothing is delivered: {display.tons(sum(view.lost.values()))} lost."
        if measures.undelivered:
            return f"This plan moves nothing: {display.tons(measures.undelivered)} left behind."
        return "There is no cargo to move."
    # A plan that leaves cargo behind never closes.
    opening = "Last delivery" if measures.undelivered else "Closes"
    whole = "the weight" if display.weight_unit in SMALL_UNITS else f"{display.weight_noun}s"
    facts = [f"{percent(_share_on_time(view))} of {whole} on time"]
    if late := _late_requirements(view):
        facts.append(f"{count(late, 'requirement')} late")
    if people := sum(each.requirement.people(each.shortfall) for each in view.outcomes):
        facts.append(f"{count(people, PERSON)} not on time")
    if measures.undelivered:
        lost = sum(view.lost.values())
        fates = {"lost": lost, "not moved": measures.undelivered - lost}
        facts += [f"{display.tons(tons)} {fate}" for fate, tons in fates.items() if tons > TOLERANCE]
    return f"{opening} on {display.day(measures.closure)}. {capital('; '.join(facts))}."


def key_figures(view: PlanView) -> list[KeyFigure]:
    display, measures, scenario = view.display, view.measures, view.scenario
    weighted = any(outcome.late and outcome.requirement.urgency != 1 for outcome in view.outcomes)
    left = sum(bool(outcome.missed) for outcome in view.outcomes)
    ton_miles = display.weight(view.ground_ton_miles)
    return [
        KeyFigure(
            "Last arrival",
            capital(display.day(measures.closure)) if view.plan else "None",
            f"horizon is {display.day(scenario.horizon)}",
        ),
        KeyFigure(
            "On time",
            display.tons(sum(outcome.on_time for outcome in view.outcomes)),
            f"of {display.tons(scenario.tons)}",
        ),
        KeyFigure(
            "Late",
            display.tons(sum(outcome.late for outcome in view.outcomes)),
            display.ton_days(measures.lateness) + ", weighted by urgency" * weighted,
        ),
        KeyFigure(
            "Not moved",
            display.tons(measures.undelivered),
            f"in {count(left, 'requirement')}" if left else "nothing left behind",
        ),
        *(
            KeyFigure(f"{capital(each.noun)} on time", number(each.on_time), each.note)
            for each in piece_counts(view)
        ),
        KeyFigure(
            "Ships and aircraft",
            number(measures.assets),
            f"of {number(sum(asset.count for asset in scenario.assets))} available",
        ),
        *[KeyFigure("Ground haul", _rounded(ton_miles), f"{display.weight_noun}-miles")] * bool(ton_miles),
        KeyFigure(
            "Cost",
            display.money(measures.cost),
            "activation and daily" if scenario.settings.currency else "currency not given",
        )
        if scenario.has_costs
        else KeyFigure("Cost", NOT_KNOWN, "the fleet list gives none"),
    ]


def piece_counts(view: PlanView) -> list[PieceCount]:
    """The people, and the items, if the scenario has any."""
    counts = []
    for noun, pieces in (
        ("people", Requirement.people),
        (f"{view.display.items_noun}s", Requirement.items_in),
    ):
        on_time, late, missed = (
            sum(pieces(outcome.requirement, getattr(outcome, fate)) for outcome in view.outcomes)
            for fate in ("on_time", "late", "missed")
        )
        if on_time + late + missed:
            counts.append(PieceCount(noun, on_time, late, missed))
    return counts


def _rounded(amount: float) -> str:
    large = (
        f"{amount / size:,.1f} {word}"
        for size, word in ((1e9, "billion"), (1e6, "million"))
        if amount >= size
    )
    return next(large, number(amount))


def value_text(display: Display, objective: Objective, value: float) -> str:
    return {
        Objective.LATENESS: lambda: f"{display.ton_days(value)} late",
        Objective.CLOSURE: lambda: f"last arrival on {display.day(round(value))}",
        Objective.SHORTFALL: lambda: f"{display.tons(value)} not on time",
        Objective.ASSETS: lambda: count(value, "ship or aircraft", "ships and aircraft"),
        Objective.COST: lambda: f"a cost of {display.money(value)}",
    }[objective]()


def score_text(display: Display, result: Result) -> str:
    """The value is never given without the tons missed, which outrank it."""
    text = value_text(display, result.objective, result.value)
    if result.missed and result.objective is not Objective.SHORTFALL:
        return f"{text}, with {display.tons(result.missed)} not moved"
    return text


def settling(result: Result) -> str:
    """Whether the search had settled. Empty if there was no search, or its plan is optimal."""
    if (
        result.status is Status.OPTIMAL
        or all(stage.name != SEARCH for stage in result.stages)
        or not result.history
    ):
        return ""
    if result.still_falling:
        return f"Still improving: {result.recent_fall:.0%} better in the last third of the search"
    if _barely_began(result):
        return "The search was too short to tell whether it had settled"
    return "Settled: little was gained in the last third of the search"


def may_improve(result: Result) -> bool:
    return bool(settling(result)) and (result.still_falling or _barely_began(result))


def _barely_began(result: Result) -> bool:
    """On a slow computer, loading the search can take nearly all of a short time limit."""
    gains = [step.seconds for step in result.history[1:]]
    return result.search_ended < SHORT_SEARCH and all(result.search_ended - at < LEAST_SEARCH for at in gains)


def standing(display: Display, result: Result) -> str:
    """What the plan aimed at, and whether a better one may exist."""
    purpose = (
        f"Planned for {OBJECTIVE_LABELS[result.objective].label.lower()} and checked against every rule."
    )
    if result.status is Status.OPTIMAL:
        return f"{purpose} Optimal: no better plan exists."
    search = {None: "so far", StopReason.STOPPED: "before you stopped the search"}.get(
        result.stop_reason, f"in {count(round(result.seconds, 1), 'second')}"
    )
    text = f"{purpose} The best found {search}; a better plan may exist."
    if result.bound:
        text += f" At the very best, moving as much: {value_text(display, result.objective, result.bound)}."
    return text


def contents(scenario: Scenario) -> list[str]:
    """What a scenario holds, in short phrases."""
    units = {mode: sum(a.count for a in scenario.assets if a.mode == mode) for mode in ("sea", "air")}
    people = sum(cargo.passengers for cargo in scenario.requirements)
    items = sum(cargo.items for cargo in scenario.requirements)
    return [
        count(len(scenario.requirements), "requirement"),
        Display.of(scenario).tons(scenario.tons),
        *([count(people, PERSON)] if people else []),
        *([count(items, items_noun(scenario))] if items else []),
        *([count(units["sea"], "ship")] if units["sea"] or not units["air"] else []),
        *([count(units["air"], "aircraft")] if units["air"] or not units["sea"] else []),
        count(len(scenario.ports), "port"),
        *([count(len(scenario.outages), "outage")] if scenario.outages else []),
    ]


def _share_on_time(view: PlanView) -> float:
    return max(0.0, 1 - view.measures.shortfall / view.scenario.tons) if view.measures.shortfall else 1.0


def _late_requirements(view: PlanView) -> int:
    return sum(bool(outcome.late) for outcome in view.outcomes)
