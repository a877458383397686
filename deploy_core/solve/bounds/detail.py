"""How much of the problem a flow model keeps, and what that will cost to solve."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple

import numpy as np

from deploy_core.solve.bounds.cargo_flow import carriers, lanes, windows
from deploy_core.solve.bounds.class_limits import class_limits, spaces
from deploy_core.solve.bounds.commodities import Commodity, Grouping, commodities_of, leg_choices
from deploy_core.solve.bounds.ground_flow import busy_sites
from deploy_core.solve.bounds.zones import Zones, zones_of
from deploy_core.solve.model.arrays import NEVER, Flags
from deploy_core.solve.model.problem import Problem


class Level(NamedTuple):
    zone_width: float  # as a share of the usual haul
    grouping: Grouping
    handling: bool  # whether classes that have more limits than their weight are followed call by call
    queue: float  # the days that cargo must wait at a site for its limit to count
    linked: bool = False  # every class is then followed call by call


# From coarse to fine.
LEVELS = (
    Level(np.inf, Grouping.LANE, False, np.inf),
    Level(1.0, Grouping.LANE, False, np.inf),
    Level(0.5, Grouping.MAIN_CLASSES, False, 5.0),
    Level(0.5, Grouping.MAIN_CLASSES, True, 3.0),
    Level(0.2, Grouping.MAIN_CLASSES, True, 3.0),
    Level(0.0, Grouping.CLASSES, True, 1.0),
    Level(0.0, Grouping.REQUIREMENT, True, 0.0),
    Level(0.0, Grouping.REQUIREMENT, True, 0.0, linked=True),
)
USUAL_LEVEL = 2  # worth solving first, in case a finer one does not finish
LINKED_WIDTHS = 0.5, 0.2, 0.0
FINE_SHARE = 0.8  # of the time; the quick model takes the rest
LINKED_SHARE = 0.7
FEWEST_DAYS = 20
MOST_WHOLE_VARIABLES, MORE_A_SECOND = 4000, 400
MOST_LINKED_FOR_HIGHS = 12_000  # variables; beyond it, Lagrangian relaxation is quicker and can be cut short
NODES_A_SECOND = 100
FEWEST_ROUNDS, MOST_ROUNDS = 250, 1500
MOST_VARIABLES = 1_000_000  # about 500 MB
BUILT_A_SECOND, PRICED_A_SECOND = 80_000, 12_000_000  # variables


@dataclass(frozen=True, eq=False)
class Detail:
    problem: Problem
    zones: Zones
    commodities: list[Commodity]
    by_call: Flags  # [class]
    linked: bool
    sites: Flags  # [place]: those whose limits count
    last_day: int
    late: bool  # whether it can answer for lateness and closure too
    most_nodes: int = (
        0  # of branch and bound. With any, units are whole; all classes must then go call by call.
    )
    rounds: int = 0  # With any, it is solved by Lagrangian relaxation.

    @cached_property
    def variables(self) -> int:
        """An estimate."""
        zones, timed = self.zones, class_limits(self.problem).timed
        used = sum((x.classes for each in self.commodities for x in each.stages), np.zeros(len(timed))) > 0
        count = int((zones.travel < NEVER).sum(axis=(1, 2)) @ (used * (1 + timed))) * self.last_day
        for commodity in self.commodities:
            cargo = self.problem.cargo[commodity.members]
            last_day = self.last_day if self.late else min(self.last_day, cargo["due"].max())
            days = range(cargo["ready"].min(), last_day + 1)
            sites = self.sites[np.union1d(cargo["origin"], cargo["destination"])].sum()
            daily = 2 + (2 + self.late) * sites + 2 * self.late
            count += 2 * len(cargo) + daily * max(0, len(days) - commodity.journey)
            for stage in commodity.stages:
                for classes in carriers(stage, self.by_call):
                    first, last = windows(stage, zones, classes, days, self.by_call[classes[0]])
                    count += 2 * np.maximum(0, last - first + 1).sum()
                    for each in classes:
                        leaves = np.minimum(last[:, None], last - zones.travel[each]) - first[:, None] + 1
                        sailed = lanes(stage, zones, each, self.by_call[each]) & (leaves > 0)
                        count += (1 + timed[each]) * leaves[sailed].sum()
        return int(count)

    def seconds(self, questions: int) -> float:
        """A guess from its size alone, so that the same inputs always choose the same model."""
        if self.rounds:
            solving = self.rounds * self.variables / PRICED_A_SECOND
        else:
            solving = (
                self.variables / (6000 if self.linked else 8000 if self.by_call.any() else 12_000)
            ) ** 1.5
        return float(self.variables / BUILT_A_SECOND + questions * solving)


def detail_at(
    problem: Problem, level: Level, last_day: int, late: bool, rounds: int = 0, among: Flags | bool = True
) -> Detail:
    """Of the requirements that `among` marks. With `rounds`, it leaves out those that a timed class may carry."""
    classes, zones = class_limits(problem), zones_of(problem, level.zone_width)
    hampered = classes.handling < 2 * classes.capacity * classes.calls
    hampered |= np.array([len(kinds) > 1 for kinds in spaces(problem)], bool)
    choices = leg_choices(problem)
    wanted = among & ~((choices.first | choices.second) @ (classes.timed & (rounds > 0)))
    return Detail(
        problem,
        zones,
        commodities_of(problem, zones, level.grouping, wanted),
        by_call=hampered & level.handling | level.linked,
        linked=level.linked,
        sites=busy_sites(problem, level.queue),
        last_day=last_day,
        late=late,
        rounds=rounds,
    )


def details(problem: Problem, last_day: int, late: bool, seconds: float, questions: int) -> Iterator[Detail]:
    """The models to solve, in order: a quick one, the finest that fit the time, and one with whole units."""

    def at(level: int) -> Detail:
        return detail_at(problem, LEVELS[level], last_day, late)

    level, quick = USUAL_LEVEL, at(USUAL_LEVEL)
    while level and quick.seconds(1) > seconds:
        quick = at(level := level - 1)
    while quick.seconds(1) > seconds and quick.last_day > FEWEST_DAYS:
        quick = replace(quick, last_day=quick.last_day * 2 // 3)
    if quick.seconds(1) > seconds:
        return
    yield quick
    fine: list[Detail] = []
    timed = class_limits(problem).timed.any()
    for finer in LEVELS[level + 1 :]:
        if (detail := detail_at(problem, finer, last_day, late)).seconds(questions) > FINE_SHARE * seconds:
            break
        if finer.linked and not timed and detail.variables > MOST_LINKED_FOR_HIGHS:
            break
        fine.append(detail)
    if fine and fine[-1].linked:
        yield fine[-1]
        if fine[-1].variables <= MOST_WHOLE_VARIABLES + MORE_A_SECOND * seconds:
            yield replace(fine[-1], most_nodes=round(NODES_A_SECOND * seconds) + 1)
    elif linked := _linked(problem, last_day, late, LINKED_SHARE * seconds, questions):
        # It leaves timed classes to the others, which then deserve more of the time.
        share = 0.5 if timed else 1 - LINKED_SHARE
        yield from [detail for detail in fine if detail.seconds(questions) <= share * seconds][-1:]
        yield linked
    else:
        yield from fine[-1:]


def _linked(problem: Problem, last_day: int, late: bool, seconds: float, questions: int) -> Detail | None:
    """The one with the narrowest zones that Lagrangian relaxation can solve in the time."""
    chosen = None
    if len(problem.cargo) * FEWEST_DAYS * 10 * FEWEST_ROUNDS * questions > seconds * PRICED_A_SECOND:
        return None  # even counting its variables would take too long
    for width in LINKED_WIDTHS:
        detail = detail_at(problem, LEVELS[-1]._replace(zone_width=width), last_day, late, FEWEST_ROUNDS)
        if not detail.commodities or detail.seconds(questions) > seconds or detail.variables > MOST_VARIABLES:
            break
        rounds = (seconds - detail.seconds(0)) * PRICED_A_SECOND / (questions * max(1, detail.variables))
        chosen = replace(detail, rounds=int(min(MOST_ROUNDS, rounds)))
    return chosen
