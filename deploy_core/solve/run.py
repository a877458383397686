"""One solve in progress: its clock, its best plan, and what it tells the caller."""

import logging
import math
import threading
import time
import warnings
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path

import numpy as np

from deploy_core.plan import Objective, check_plan
from deploy_core.solve.bounds.bound import arrival_bound, relaxed_bound
from deploy_core.solve.mip.pool import Pool
from deploy_core.solve.model.arrays import DUST, Ints, Records
from deploy_core.solve.model.bookings import (
    BOOKING,
    NO_BOOKINGS,
    Booking,
    as_bookings,
    as_records,
    merged,
    reachable,
    without_late,
)
from deploy_core.solve.model.parts import parts_of
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.rank import Rank, is_worse, rank
from deploy_core.solve.model.shipments import shipments_of
from deploy_core.solve.result import (
    DEFAULT_SOLVER,
    Improvement,
    Method,
    ProgramSize,
    Progress,
    Result,
    Solver,
    Stage,
    Status,
    StopReason,
)

DEFAULT_TIME_LIMIT = 30.0
REPORT_EVERY = 0.2  # seconds
CHECKING_SHARE = 0.04  # of the time may go on checking plans for progress reports

log = logging.getLogger(__name__)


@dataclass(kw_only=True, eq=False)
class SolverRun:
    problem: Problem  # within the pins, if there are any
    whole: Problem  # as if nothing were pinned; bounds and status speak of this
    objective: Objective
    began: float
    method: Method = Method.OPTIMIZE
    solver: Solver = DEFAULT_SOLVER
    seed: int = 0
    time_limit: float = DEFAULT_TIME_LIMIT
    iterations: int | None = None  # with a budget of moves, the clock does not decide the plan
    workers: int | None = None
    on_progress: Callable[[Progress], None] | None = None
    should_stop: Callable[[], bool] | None = None
    lp_file: Path | None = None
    wait_for_search: bool = False  # if it is still being compiled, go on past the time limit
    earlier: Sequence[Booking] = ()  # what a replan starts from, less what is pinned
    pinned: Sequence[Booking] = ()
    broken_pins: tuple[str, ...] = ()
    program: ProgramSize | None = None
    moves: int = 0
    activity: str = ""
    stages: list[Stage] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.method, self.solver = Method(self.method), Solver(self.solver)
        self.bound = arrival_bound(self.whole, self.objective)
        self.pool = Pool(self.problem)
        self.deadlines: Ints = self.problem.deadlines(self.objective.on_time_only)
        self.best: Records = merged(self.problem, as_records(self.pinned))
        self._pinned = self.best
        self._fallbacks = [self.best]  # earlier best plans, in case a later one fails the checker
        self.rank: Rank = rank(self.problem, self.objective, self.best)
        self._checked: tuple[Records, Result] | None = None
        self._next_report = self._next_check = 0.0
        self._history: list[Improvement] = []
        self._stopped = False
        self._lock = threading.Lock()

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    @property
    def seconds_left(self) -> float:
        return math.inf if self.iterations is not None else self.time_limit - self.seconds

    @property
    def seconds_without_gain(self) -> float:
        return self.seconds - max((each.seconds for each in self._history[-1:]), default=0.0)

    @property
    def replanning(self) -> bool:
        return bool(len(self.problem.earlier_calls))

    @property
    def proven(self) -> bool:
        return self.bound.is_met(self.rank.missed, self.rank.value)

    def stopped(self) -> bool:
        """Whether the user asked to stop. Long stages call this often, so it reports progress too."""
        if self.on_progress is not None and self.stages and self.seconds >= self._next_report:
            if self._checked is None or self.seconds >= self._next_check:
                before = self.seconds
                self._check()
                self._next_check = before + (self.seconds - before) / CHECKING_SHARE
            assert self._checked is not None
            self.on_progress(Progress(self.activity, self.seconds, self.time_limit, self._checked[1]))
            self._next_report = self.seconds + REPORT_EVERY
        self._stopped = self._stopped or bool(self.should_stop and self.should_stop())
        return self._stopped

    def until(self, seconds: float, heed_stop: bool = True) -> Callable[[], bool]:
        """A test for the end of a stage that may take this long."""
        end = math.inf if self.iterations is not None else self.seconds + seconds
        return lambda: (heed_stop and self.stopped()) or self.seconds >= end

    def offer(self, bookings: Records, pooled: bool = False) -> bool:
        """Keep a plan if it is the best so far. If `pooled`, its patterns go to the integer program either way."""
        if not pooled and is_worse(self.problem, self.objective, bookings, self.rank):
            return False
        if self.objective.on_time_only:
            bookings = without_late(self.problem, bookings)
        if self.problem.not_before.any():  # patterns pass between units, which are not all in one place today
            bookings = reachable(self.problem, bookings)
        bookings = merged(self.problem, bookings)
        if len(self._pinned) and not self._keeps_pins(bookings):
            return False
        ranked = rank(self.problem, self.objective, bookings)
        with self._lock:
            if pooled:
                self.pool.add(parts_of(as_bookings(bookings)), ranked[:2])
            if better := ranked < self.rank:
                self.best, self.rank = bookings, ranked
                self._note_improvement()
        return better

    def _note_improvement(self) -> None:
        """Of several in quick succession only the last is kept, so that the history stays short."""
        history, latest = self._history, Improvement(round(self.seconds, 2), *self.rank[:2])
        if not len(self.best) or (history and (history[-1].missed, history[-1].value) == self.rank[:2]):
            return
        if len(history) > 1 and latest.seconds < 1.03 * history[-2].seconds:
            history.pop()
        history.append(latest)

    def _keeps_pins(self, bookings: Records) -> bool:
        kept = bookings[bookings["pinned"] > 0]
        return len(kept) == len(self._pinned) and all(
            np.allclose(kept[name], self._pinned[name], rtol=0, atol=DUST) for name in BOOKING.names or ()
        )

    def tighten_bound(self, seconds: float) -> None:
        if not self.proven and seconds > 0:
            missed, value = self.rank[:2]
            self.bound = relaxed_bound(
                self.whole,
                self.objective,
                missed=missed,
                value=value,
                seconds=seconds,
                should_stop=self.stopped,
            )

    def end_stage(self, name: str) -> None:
        self._fallbacks.append(self.best)
        log.info("Stage %s ended after %.1f s: %.0f missed, value %.0f", name, self.seconds, *self.rank[:2])
        self.stages.append(Stage(name, round(self.seconds, 2), self.rank.missed, self.rank.value))

    def result(self) -> Result:
        checked = self._check()
        if self.bound.beside(checked.missed, checked.value) is None:
            self.bound = arrival_bound(self.whole, self.objective, checked.missed)
        proven = self.bound.is_met(checked.missed, checked.value)
        reason = StopReason.TIME_LIMIT if self.seconds_left < 0.2 * self.time_limit else StopReason.FINISHED
        return replace(
            checked,
            status=Status.OPTIMAL if proven else Status.FEASIBLE,
            bound=self.bound.beside(checked.missed, checked.value),
            stop_reason=StopReason.STOPPED if self._stopped else StopReason.PROVEN if proven else reason,
            seconds=self.seconds,
            stages=tuple(self.stages),
            program=self.program,
            moves=self.moves,
            history=tuple(self._history),
        )

    def _check(self) -> Result:
        """No plan leaves without passing the checker. One that fails gives way to an earlier best plan."""
        best = self.best
        if self._checked is not None and self._checked[0] is best:
            return self._checked[1]
        shipments = shipments_of(self.problem, best)
        check = check_plan(self.problem.scenario, shipments)
        if not check.valid:
            message = f"A generated plan broke a rule, and was discarded: {check.faults[0].message}"
            warnings.warn(message, RuntimeWarning, stacklevel=2)
            log.error(message)
            self._fallbacks = [plan for plan in self._fallbacks if plan is not best] or [NO_BOOKINGS]
            self.best = self._fallbacks[-1]
            self.rank = rank(self.problem, self.objective, self.best)
            self._history = [x for x in self._history if (x.missed, x.value) >= self.rank[:2]]
            return self._check()
        missed, value = self.objective.missed_tons(check.measures), self.objective.value_of(check.measures)
        result = Result(
            objective=self.objective,
            shipments=shipments,
            measures=check.measures,
            status=Status.OPTIMAL if self.bound.is_met(missed, value) else Status.FEASIBLE,
            bound=self.bound.beside(missed, value),
            seconds=self.seconds,
            method=self.method,
            solver=self.solver,
            seed=self.seed,
            stop_reason=None,
            broken_pins=self.broken_pins,
            history=tuple(self._history),
        )
        self._fallbacks = [best]
        self._checked = best, result
        return result
