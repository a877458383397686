"""What a solve reports, as it runs and when it ends."""

from dataclasses import dataclass
from enum import StrEnum

from deploy_core.plan import Measures, Objective, Plan


class Method(StrEnum):
    OPTIMIZE = "optimize"
    HEURISTIC = "heuristic"
    COLUMNS = "columns"


class Solver(StrEnum):
    HIGHS = "highs"
    GLPK = "glpk"


DEFAULT_SOLVER = Solver.HIGHS
CLEAR_FALL = 0.02
SEARCH = "search"
PATTERN_PROGRAM = "pattern program"
VARIED_RULES = "varied rules"  # the stage that stands in for the search while it is compiled


class Status(StrEnum):
    OPTIMAL = "optimal"  # proven for the whole problem
    FEASIBLE = "feasible"  # checked, but a better plan may exist


class StopReason(StrEnum):
    PROVEN = "proven"  # nothing better is possible
    FINISHED = "finished"  # the method ran to its end
    TIME_LIMIT = "time_limit"
    STOPPED = "stopped"  # by the user


@dataclass(frozen=True)
class Stage:
    """The best plan's score when a stage of the solve ended."""

    name: str
    seconds: float  # since the solve began
    missed: float
    value: float


@dataclass(frozen=True)
class Improvement:
    """The score of a new best plan."""

    seconds: float  # since the solve began
    missed: float
    value: float


@dataclass(frozen=True)
class ProgramSize:
    """The integer program that selected the plan."""

    patterns: int
    variables: int
    nonzeros: int
    constraints: dict[str, int]  # rows, by the name of their family in `formulation`
    patterns_in_start: int | None = None  # those of the best plan before it ran
    improved: bool | None = None  # whether it selected a better plan than that


@dataclass(frozen=True, kw_only=True)
class Result:
    """A plan that has passed the checker, with how it was made."""

    objective: Objective
    shipments: Plan
    measures: Measures
    status: Status
    bound: float | None  # no plan that misses as few tons has a lower value
    seconds: float
    method: Method
    solver: Solver
    seed: int
    stop_reason: StopReason | None  # None while the solve goes on
    stages: tuple[Stage, ...] = ()
    program: ProgramSize | None = None
    broken_pins: tuple[str, ...] = ()  # in a replan: a sentence for each pin that could not be kept
    history: tuple[Improvement, ...] = ()
    moves: int = 0  # that the search made, on all its cores

    @property
    def missed(self) -> float:
        return self.objective.missed_tons(self.measures)

    @property
    def value(self) -> float:
        return self.objective.value_of(self.measures)

    @property
    def search_ended(self) -> float:
        """In seconds. The integer program may run on long after it."""
        return next((stage.seconds for stage in self.stages if stage.name == SEARCH), self.seconds)

    @property
    def recent_fall(self) -> float:
        """The share by which the tons missed, or else the value, fell from the last third of the search on."""
        if not self.history:
            return 0.0
        last, earlier = self.history[-1], [x for x in self.history if x.seconds <= 2 / 3 * self.search_ended]
        before = earlier[-1] if earlier else self.history[0]
        if before.missed > last.missed:
            return 1 - last.missed / before.missed
        return (before.value - last.value) / max(abs(before.value), 1.0)

    @property
    def still_falling(self) -> bool:
        """Whether more time is likely to give a clearly better plan."""
        return self.status is not Status.OPTIMAL and self.recent_fall >= CLEAR_FALL

    @property
    def lacked_search(self) -> bool:
        """Whether it is likely to be poorer than usual, because the search was not yet compiled."""
        names = {stage.name for stage in self.stages}
        return self.status is not Status.OPTIMAL and VARIED_RULES in names and SEARCH not in names


@dataclass(frozen=True)
class Progress:
    activity: str  # in a planner's words
    seconds: float
    time_limit: float
    best: Result  # the same object until a better plan is found
