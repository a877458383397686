"""How much of the problem a flow model keeps, and what that will cost to solve."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from deploy_core.solve.bounds.commodities import Commodity, Grouping, commodities_of
from deploy_core.solve.bounds.earliest_arrival import lift_limits
from deploy_core.solve.bounds.fleet_flow import bulky, crews, legs
from deploy_core.solve.bounds.ground_flow import busy_sites
from deploy_core.solve.bounds.zones import Zones, zones_of
from deploy_core.solve.model.arrays import NEVER, Flags
from deploy_core.solve.model.problem import Problem

# From coarse to fine: the width of a zone, the grouping, whether handling counts, and a busy site's queue.
LEVELS = (
    (np.inf, Grouping.LANE, False, np.inf),
    (1.0, Grouping.LANE, False, np.inf),
    (0.5, Grouping.MAIN_LIFT, False, 5.0),
    (0.5, Grouping.MAIN_LIFT, True, 3.0),
    (0.2, Grouping.MAIN_LIFT, True, 3.0),
    (0.0, Grouping.LIFT, True, 1.0),
    (0.0, Grouping.REQUIREMENT, True, 0.0),
)
USUAL_LEVEL = 2  # worth solving first, in case a finer one does not finish
MOST_WHOLE_COLUMNS = 6000
FINE_SHARE = 0.8  # of the time; the quick model takes the rest
FEWEST_DAYS = 20


@dataclass(frozen=True, eq=False)
class Detail:
    problem: Problem
    zones: Zones
    commodities: list[Commodity]
    worked: Flags  # [lift]
    sites: Flags  # [place]: those whose limits count
    last_day: int
    late: bool  # whether it can answer for lateness and closure too
    whole: bool = False  # whether units are indivisible; all lifts must then be worked

    @cached_property
    def columns(self) -> int:
        """An estimate."""
        columns = int((self.zones.travel < NEVER).sum()) * self.last_day
        for commodity in self.commodities:
            cargo = self.problem.cargo[commodity.members]
            last = self.last_day if self.late else min(self.last_day, cargo["due"].max())
            sites = np.union1d(cargo["origin"], cargo["destination"])
            daily = 2 + (2 + 2 * self.late) * self.sites[sites].sum() + 3 * self.late
            ends = (commodity.to_poe < NEVER) | (commodity.from_pod < NEVER)
            for crew in crews(commodity, self.worked):
                daily += 2 * (ends & self.zones.callable[crew].any(axis=0)).sum()
                daily += sum(1 for lift in crew for _ in legs(commodity, self.zones, lift, self.worked[lift]))
            columns += 2 * len(cargo) + daily * max(0, last - cargo["ready"].min() - commodity.journey + 1)
        return int(columns)

    def seconds(self, questions: int) -> float:
        """A guess from its size alone, so that the same inputs always choose the same model."""
        solving = (self.columns / (8000 if self.worked.any() else 14_000)) ** 1.4
        return float(self.columns / 20_000 + questions * solving)


def detail_at(problem: Problem, level: int, last_day: int, late: bool) -> Detail:
    width, grouping, handling, queue = LEVELS[level]
    lifts, zones = lift_limits(problem), zones_of(problem, width)
    hampered = lifts["rate"] < 2 * lifts["capacity"]
    hampered |= np.array([bulky(problem, lift) for lift in range(len(lifts))], bool)
    commodities = commodities_of(problem, zones, grouping)
    return Detail(
        problem, zones, commodities, hampered & handling, busy_sites(problem, queue), last_day, late
    )


def details(problem: Problem, last_day: int, late: bool, seconds: float, questions: int) -> Iterator[Detail]:
    """The models to solve, in order: a quick one, the finest that fits the time, and one with whole units."""

    def at(level: int) -> Detail:
        return detail_at(problem, level, last_day, late)

    level, quick = USUAL_LEVEL, at(USUAL_LEVEL)
    while level and quick.seconds(1) > seconds:
        quick = at(level := level - 1)
    while quick.seconds(1) > seconds and quick.last_day > FEWEST_DAYS:
        quick = replace(quick, last_day=quick.last_day * 2 // 3)
    if quick.seconds(1) > seconds:
        return
    yield quick
    finest, questions = None, min(questions, 2)  # any others are asked if time remains
    while level + 1 < len(LEVELS) and (finer := at(level + 1)).seconds(questions) <= FINE_SHARE * seconds:
        finest, level = finer, level + 1
    if finest:
        yield finest
    if len(problem.cargo) * problem.ports < MOST_WHOLE_COLUMNS // 10:
        whole = replace(at(len(LEVELS) - 1), worked=np.ones(len(problem.travel), bool), whole=True)
        if whole.columns <= MOST_WHOLE_COLUMNS:
            yield whole
