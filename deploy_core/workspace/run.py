"""What a planner asks for, and what comes of it."""

import zlib
from dataclasses import dataclass
from functools import cached_property

from deploy_core.plan import Objective
from deploy_core.report.view import PlanView
from deploy_core.scenario import Scenario
from deploy_core.solve.result import DEFAULT_SOLVER, Method, Result, Solver

SECONDS_BY_SIZE = ((25, 3.0), (150, 10.0), (1500, 30.0))  # for up to so many requirements
SECONDS_FOR_LARGEST = 120.0


@dataclass(frozen=True, kw_only=True)
class Options:
    objective: Objective = Objective.LATENESS
    method: Method = Method.OPTIMIZE
    solver: Solver = DEFAULT_SOLVER
    time_limit: float | None = None  # None suits it to the scenario's size
    seed: int = 0

    def seconds_for(self, scenario: Scenario) -> float:
        return self.time_limit or usual_seconds(scenario)


def usual_seconds(scenario: Scenario) -> float:
    size = len(scenario.requirements)
    return next((seconds for most, seconds in SECONDS_BY_SIZE if size <= most), SECONDS_FOR_LARGEST)


@dataclass(frozen=True, eq=False)
class Run:
    """A result, with the inputs that it answers."""

    scenario: Scenario
    result: Result
    packed_lp: bytes | None = None  # the integer program's LP file, compressed

    @cached_property
    def view(self) -> PlanView:
        return PlanView(self.scenario, self.result.shipments)

    def lp_file(self) -> bytes:
        return zlib.decompress(self.packed_lp) if self.packed_lp else b""
