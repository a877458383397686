"""Runs side by side, as plain data. The first is the base, and every difference is from it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from deploy_core.plan import Objective, check_plan
from deploy_core.plan.shipment import TOLERANCE, by_unit
from deploy_core.report.data import effect
from deploy_core.report.data.delivery import DeliveryCurve, delivery_curve
from deploy_core.report.data.differences import differences
from deploy_core.report.display import Display, capital, count, number
from deploy_core.report.view import PlanView
from deploy_core.solve.effect.judgement import Certainty, Judgement


@dataclass(frozen=True, eq=False)
class Side:
    name: str  # unlike that of any other side
    view: PlanView
    objective: Objective
    judgement: Judgement | None = (
        None  # of its difference from the first side, if the two were searched alike
    )
    searched_apart: bool = False  # from the first side, with one of the two not proven optimal
    had: PlanView | None = (
        None  # the base's plan before the search improved it, if orders should lead from that
    )


@dataclass(frozen=True)
class Cell:
    value: str
    difference: str = ""  # such as "+1,200 tons"; empty for the base
    better: bool | None = None  # None if it is the same as the base, or within the noise


@dataclass(frozen=True)
class FigureRow:
    label: str
    cells: tuple[Cell, ...]  # one for each side


@dataclass(frozen=True)
class CargoShift:
    """A requirement that fares differently. Each pair is in the base, then in the other run."""

    requirement: str
    not_moved: tuple[float, float]  # tons
    lateness: tuple[float, float]  # ton-days
    last_arrival: tuple[int | None, int | None]

    @property
    def loss(self) -> tuple[float, float]:
        """Below (0, 0) is a gain."""
        return round(self.not_moved[1] - self.not_moved[0], 2), round(self.lateness[1] - self.lateness[0], 2)


@dataclass(frozen=True)
class LiftShift:
    """A ship or aircraft that carries more or less."""

    asset: str
    unit: int
    tons: tuple[float, float]


@dataclass(frozen=True, eq=False)
class Comparison:
    sides: tuple[Side, ...]  # two to four; or five, one for each objective

    @property
    def base(self) -> Side:
        return self.sides[0]

    @property
    def others(self) -> tuple[Side, ...]:
        return self.sides[1:]

    @property
    def display(self) -> Display:
        return self.base.view.display

    @cached_property
    def curves(self) -> list[DeliveryCurve]:
        return [delivery_curve(side.view) for side in self.sides]

    @cached_property
    def figures(self) -> list[FigureRow]:
        """For each of them, less is better."""
        display = self.display
        has_people = any(cargo.passengers for side in self.sides for cargo in side.view.scenario.requirements)

        def row(
            label: str,
            field: str | Callable[[PlanView], float],
            text: Callable[[float], str],
            step: Callable[[float], str] | None = None,
        ) -> FigureRow:
            base, *others = (
                field(side.view) if callable(field) else getattr(side.view.measures, field)
                for side in self.sides
            )
            cells = (
                _cell(text(value), value - base, step or text, side, self._moves_less(side))
                for value, side in zip(others, self.others, strict=True)
            )
            return FigureRow(label, (Cell(text(base)), *cells))

        return [
            row("Not moved", "undelivered", display.tons),
            row("Not on time", "shortfall", display.tons),
            *[row("People not on time", _people_not_on_time, number)] * has_people,
            row("Lateness", "lateness", display.ton_days),
            row(
                "Last arrival",
                "closure",
                lambda day: capital(display.day(int(day))),
                lambda days: count(days, "day"),
            ),
            row("Ships and aircraft", "assets", number),
            *(
                [row("Cost", "cost", display.money)]
                if any(side.view.scenario.has_costs for side in self.sides)
                else []
            ),
        ]

    def _moves_less(self, side: Side) -> bool:
        """Then its other figures fall for that reason, which is no gain."""
        more = side.view.measures.undelivered - self.base.view.measures.undelivered
        return more > TOLERANCE and side.objective is self.base.objective

    def before_orders(self, side: Side) -> PlanView:
        """The plan that a side's orders amend."""
        return side.had or self.base.view

    def caveat(self, side: Side) -> str:
        """A word of caution, where a difference may not be the inputs' doing."""
        if side.judgement:
            return effect.STILL_MOVING if side.judgement.certainty is Certainty.MOVING else ""
        base, goal = self.base.view, side.objective
        before, after = (
            (goal.missed_tons(view.measures), goal.value_of(view.measures)) for view in (base, side.view)
        )
        gains = goal is self.base.objective and after < before and side.view.scenario != base.scenario
        if (
            gains
            and (check := check_plan(base.scenario, side.view.plan)).valid
            and check.measures == side.view.measures
        ):
            return "The gain is from more search, not from the changes: this plan works without them too."
        differs = side.view.scenario != base.scenario and before != after
        return effect.SEARCHED_APART if side.searched_apart and differs else ""

    def assurance(self, side: Side) -> str:
        """How far the finding can be believed, besides any caveat."""
        said = effect.assurance(self.display, side.objective, side.judgement) if side.judgement else ""
        return said.removeprefix(effect.STILL_MOVING).strip()

    def finding(self, side: Side) -> str:
        """How a side fares against the base, with no full stop."""
        before, after = self.base.view.measures, side.view.measures
        lost = sum(side.view.lost.values()) - sum(self.base.view.lost.values())
        found = effect.finding(self.display, side.objective, before, after, side.judgement, lost)
        return f"{side.name}: {found}"

    def input_changes(self, side: Side) -> list[str]:
        known = self.base.view.past.reports if self.base.view.past else ()
        reports = (pin for pin in (side.view.past.reports if side.view.past else ()) if pin not in known)
        return [
            *(pin.sentence(self.display) for pin in reports),
            *differences(self.base.view.scenario, side.view.scenario),
        ]

    def cargo_shifts(self, side: Side) -> list[CargoShift]:
        """Of the requirements in both, the worst loss first and the best gain last."""
        before = {outcome.requirement.id: outcome for outcome in self.base.view.outcomes}
        shifts = [
            CargoShift(
                new.requirement.id,
                (old.missed, new.missed),
                (old.lateness, new.lateness),
                (old.last_arrival, new.last_arrival),
            )
            for new in side.view.outcomes
            if (old := before.get(new.requirement.id))
        ]
        return sorted((shift for shift in shifts if any(shift.loss)), key=lambda s: s.loss, reverse=True)

    def lift_shifts(self, side: Side) -> list[LiftShift]:
        """The greatest fall in tons carried first."""
        old, new = (
            {unit: sum(s.quantity for s in carried) for unit, carried in by_unit(each.view.plan).items()}
            for each in (self.base, side)
        )
        shifts = [LiftShift(*unit, (old.get(unit, 0.0), new.get(unit, 0.0))) for unit in sorted({*old, *new})]
        moved = (shift for shift in shifts if abs(shift.tons[1] - shift.tons[0]) > TOLERANCE)
        return sorted(moved, key=lambda shift: shift.tons[1] - shift.tons[0])


def _people_not_on_time(view: PlanView) -> int:
    return sum(each.requirement.people(each.shortfall) for each in view.outcomes)


def _cell(value: str, step: float, text: Callable[[float], str], side: Side, moves_less: bool) -> Cell:
    if abs(step) <= TOLERANCE:
        return Cell(value, "same")
    is_noise = side.judgement and side.judgement.certainty in (Certainty.UNCLEAR, Certainty.NOT_COMPARABLE)
    return Cell(
        value,
        f"{'+' if step > 0 else '−'}{text(abs(step))}",
        None if is_noise or (moves_less and step < 0) else step < 0,
    )
