"""What must be done differently to go from one plan to another: voyage by voyage, and cargo by cargo."""

from collections import defaultdict
from dataclasses import dataclass
from typing import NamedTuple

from deploy_core.intake.formats.csv_text import csv_bytes
from deploy_core.plan import Journey
from deploy_core.plan.calls import calls_of
from deploy_core.plan.shipment import TOLERANCE, by_unit
from deploy_core.plan.voyages import voyages_of
from deploy_core.report.data.schedule import unit_label
from deploy_core.report.display import Display
from deploy_core.report.view import PlanView
from deploy_core.scenario.changes.wording import listed

ORDER_HEADINGS = ("Ship or aircraft", "Order", "Now", "Instead of")
MOVE_HEADINGS = ("Cargo", "How much", "Was on", "Now on")
BY_LAND, NOT_MOVED = "land", "nothing"
LONGEST_PAUSE = 3  # days between two calls of one stay


class PortCall(NamedTuple):
    day: int
    port: str
    hour: float | None  # of a timed asset


@dataclass(frozen=True)
class Order:
    """One voyage in place of another. A cancelled one has no `now`, and an added one no `before`."""

    asset: str
    unit: int
    before: tuple[PortCall, ...]
    now: tuple[PortCall, ...]
    lost: bool = False  # the unit is lost during it

    @property
    def action(self) -> str:
        if self.lost:
            return "Lost"
        if not (self.before and self.now):
            return "Add" if self.now else "Cancel"
        ports = [list(dict.fromkeys(call.port for call in calls)) for calls in (self.before, self.now)]
        return "Retime" if ports[0] == ports[1] else "Reroute"


@dataclass(frozen=True)
class CargoMove:
    """Some of a requirement goes on another unit, or through other ports, or loads on another day."""

    requirement: str
    tons: float
    before: tuple[str, ...]  # the units, as they are labelled
    now: tuple[str, ...]


def orders(base: PlanView, other: PlanView) -> list[Order]:
    """Ships first. Those that only change days come last, and otherwise the soonest is first."""
    before, after, found = _voyages(base), _voyages(other), []
    for unit in sorted({*before, *after}):
        gone, new = sorted(before[unit] - after[unit]), sorted(after[unit] - before[unit])
        if other.past:  # what is left of a voyage that was cut short is history
            new = [now for now in new if now[-1].day >= other.past.today]
        if (day := other.past.lost_on(*unit) if other.past else None) is not None:
            found += [Order(*unit, was, (), lost=True) for was in gone if was[0].day < day]
            gone = [was for was in gone if was[0].day >= day]
        for _, was, now in sorted((abs(was[0].day - now[0].day), was, now) for was in gone for now in new):
            if was in gone and now in new:
                found.append(Order(*unit, was, now))
                gone.remove(was)
                new.remove(now)
        found += [*(Order(*unit, was, ()) for was in gone), *(Order(*unit, (), now) for now in new)]
    assets = base.scenario.asset_by_id | other.scenario.asset_by_id
    return sorted(
        found,
        key=lambda x: (
            assets[x.asset].mode != "sea",
            x.action == "Retime",
            min(c.day for c in x.before + x.now),
        ),
    )


def _voyages(view: PlanView) -> defaultdict[tuple[str, int], set[tuple[PortCall, ...]]]:
    found = defaultdict(set)
    for unit, carried in by_unit(view.plan).items():
        timed = carried[0].load_hour is not None
        for voyage in voyages_of(carried):
            found[unit].add(
                tuple(PortCall(c.day, c.port, c.hour if timed else None) for c in calls_of(voyage))
            )
    return found


def cargo_moves(base: PlanView, other: PlanView) -> list[CargoMove]:
    """The heaviest first."""
    steps: dict[str, dict[object, float]] = defaultdict(lambda: defaultdict(float))
    carriers: dict[object, str] = {}
    for sign, view in (-1, base), (1, other):
        for journey in view.journeys:
            way = tuple((leg.asset, leg.unit, leg.poe, leg.load_day, leg.pod) for leg in journey.legs)
            steps[journey.requirement][way] += sign * journey.quantity
            carriers[way] = _carrier(view, journey)
    moves = []
    for requirement, by_way in steps.items():
        sides = [defaultdict[str, float](float) for _ in (base, other)]
        for key, step in by_way.items():
            if abs(step) > TOLERANCE:
                sides[step > 0][carriers[key]] += abs(step)
        tons = max(sum(side.values()) for side in sides)
        if tons:
            names = (
                (
                    *sorted(side, key=lambda name: -side[name]),
                    *[NOT_MOVED] * (tons - sum(side.values()) > TOLERANCE),
                )
                for side in sides
            )
            moves.append(CargoMove(requirement, round(tons, 2), *names))
    return sorted(moves, key=lambda move: -move.tons)


def _carrier(view: PlanView, journey: Journey) -> str:
    assets = view.scenario.asset_by_id
    return (
        " then ".join(unit_label(assets[leg.asset], leg.unit) for leg in journey.legs if leg.asset) or BY_LAND
    )


def order_rows(base: PlanView, other: PlanView) -> list[tuple[str, ...]]:
    """In words, under ORDER_HEADINGS."""
    assets = base.scenario.asset_by_id | other.scenario.asset_by_id
    # A fleet that has shrunk to one unit keeps its numbers.
    assets |= {a.id: a for a in base.scenario.assets if a.count > assets[a.id].count}
    return [
        (
            unit_label(assets[x.asset], x.unit),
            x.action,
            _route(other.display, x.now),
            _route(base.display, x.before),
        )
        for x in orders(base, other)
    ]


def _route(display: Display, calls: tuple[PortCall, ...]) -> str:
    stays: list[list[PortCall]] = []
    for call in calls:
        if not stays or stays[-1][0].port != call.port or call.day - stays[-1][-1].day > LONGEST_PAUSE:
            stays.append([])
        stays[-1].append(call)

    def when(stay: list[PortCall]) -> str:
        first, last = stay[0], stay[-1]
        return display.moment(first.day, first.hour) if first is last else display.days(first.day, last.day)

    return " → ".join(f"{display.place(stay[0].port)} ({when(stay)})" for stay in stays)


def move_rows(base: PlanView, other: PlanView) -> list[tuple[str, ...]]:
    """In words, under MOVE_HEADINGS."""
    rows: list[tuple[str, ...]] = []
    for move in cargo_moves(base, other):
        view = other if move.requirement in other.scenario.requirement_by_id else base
        load = view.display.load(view.scenario.requirement_by_id[move.requirement], move.tons)
        same = " (other days or ports)" * (set(move.before) == set(move.now))
        rows.append(
            (view.display.cargo(move.requirement), load, listed(move.before), listed(move.now) + same)
        )
    return rows


def orders_csv(base: PlanView, other: PlanView) -> bytes:
    return csv_bytes(ORDER_HEADINGS, order_rows(base, other))


def moves_csv(base: PlanView, other: PlanView) -> bytes:
    return csv_bytes(MOVE_HEADINGS, move_rows(base, other))
