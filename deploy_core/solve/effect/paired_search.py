"""Searches a base and a changed scenario alike, and offers each the other's plans."""

import threading
import time
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path
from typing import Any

from deploy_core.plan import Measures, Objective, Plan, Shipment, check_plan
from deploy_core.scenario import Scenario
from deploy_core.solve.effect.effect import Effect
from deploy_core.solve.effect.judgement import Certainty, Judgement, Score, difference, judge, noise_of
from deploy_core.solve.effect.relevance import same_to_any_plan
from deploy_core.solve.effect.sharing import adopted, as_result, best_of, translated
from deploy_core.solve.replan.replanning import Pins, replan
from deploy_core.solve.result import DEFAULT_SOLVER, Method, Progress, Result, Solver, Status, StopReason
from deploy_core.solve.run import REPORT_EVERY
from deploy_core.system.cores import usable_cores

ROUNDS = (0.75, 0.25)  # shares of the time; the last shows whether the effect still moves
# Where the base gains much, both plans are as good as new, and two new plans differ by about this share.
FRESH_NOISE = 0.1
FEWEST_MOVES = 100  # for each requirement


def what_if(
    scenario: Scenario,
    changed: Scenario,
    plan: Iterable[Shipment] | Result,
    objective: Objective | str = Objective.LATENESS,
    *,
    method: Method | str = Method.OPTIMIZE,
    solver: Solver | str = DEFAULT_SOLVER,
    time_limit: float = 30.0,
    seed: int = 0,
    iterations: int | None = None,
    workers: int | None = None,
    start: Iterable[Shipment] | None = None,
    pins: Pins | None = None,
    base_pins: Pins | None = None,
    on_progress: Callable[[Progress], None] | None = None,
    should_stop: Callable[[], bool] | None = None,
    lp_file: Path | None = None,
) -> Effect:
    """The effect of going from `scenario`, for which `plan` was made, to `changed`.

    `time_limit` and `iterations` cover both scenarios together. `start` is an earlier plan for `changed`, to go
    on from. `pins` bind its plan to `plan`. The base keeps to `base_pins`, or else to the same history and schedules.
    Progress is that of the changed scenario's plan. The other options
    are as for `make_plan`.
    """
    search = _PairedSearch(
        Objective(objective),
        {"method": Method(method), "solver": Solver(solver), "workers": workers},
        time_limit,
        iterations,
        seed,
        on_progress or (lambda progress: None),
        should_stop or (lambda: False),
    )
    shipments = plan.shipments if isinstance(plan, Result) else tuple(plan)
    given = as_result(scenario, shipments, search.objective)
    if (
        given
        and isinstance(plan, Result)
        and (plan.objective, plan.measures) == (given.objective, given.measures)
    ):
        given = plan  # with what was proven of it
    pins = replace(pins or Pins(), plan=shipments)
    base_pins = replace(replace(pins, others=()) if base_pins is None else base_pins, plan=shipments)
    base = _Contender(
        scenario, base_pins, shipments, given or search.repaired(scenario, shipments, base_pins)
    )
    is_same = pins.others == base_pins.others and same_to_any_plan(scenario, changed)
    if is_same and check_plan(changed, base.best.shipments).valid:
        other, judgement = _Contender(changed, pins, shipments, base.best), Judgement(Certainty.NO_EFFECT)
    else:
        carried_over = translated(shipments, scenario, changed)
        first = search.repaired(changed, carried_over, pins)
        other = _Contender(changed, pins, carried_over, first, lp_file)
        judgement = search.run(base, other, None if start is None else tuple(start))
        other.best = search.ended(replace(other.best, broken_pins=first.broken_pins))
    if given and (base.best.missed, base.best.value) < (given.missed, given.value):
        judgement = replace(
            judgement, base_gain=difference(search.objective, base.best.measures, given.measures)
        )
    return Effect(
        scenario=scenario,
        changed_scenario=changed,
        base=base.best,
        changed=other.best,
        judgement=judgement,
        given=shipments,
        given_works=check_plan(changed, shipments).valid,
    )


@dataclass
class _Contender:
    scenario: Scenario
    pins: Pins
    given: Plan  # whose calls change only for some gain
    best: Result
    lp_file: Path | None = None
    moves: int = 0
    offered: Plan | None = None  # the other's plan that it has last seen

    @property
    def is_searched(self) -> bool:
        """A search that had hardly any moves changes nothing, which must not pass for having settled."""
        enough = self.moves >= FEWEST_MOVES * len(self.scenario.requirements)
        return enough or self.best.status is Status.OPTIMAL


@dataclass
class _PairedSearch:
    objective: Objective
    options: dict[str, Any]
    time_limit: float
    iterations: int | None
    seed: int
    on_progress: Callable[[Progress], None]
    should_stop: Callable[[], bool]
    began: float = field(default_factory=time.monotonic)

    @property
    def seconds(self) -> float:
        return time.monotonic() - self.began

    def run(self, base: _Contender, changed: _Contender, start: Plan | None) -> Judgement:
        def exchange() -> Score:
            for _ in range(2):
                self._offer(changed, base)
                self._offer(base, changed)
            return difference(self.objective, base.best.measures, changed.best.measures)

        self._tell("Repairing the base plan", changed.best)
        changed.offered, seconds_to_exchange = base.best.shipments, self.seconds
        if start is not None:
            changed.best = best_of(self.repaired(changed.scenario, start, changed.pins), changed.best)
        # The repaired plan has lost the voyages that no longer fit, which the search would rather divert.
        starts = [base.best.shipments, changed.given if start is None else changed.best.shipments]
        effects, bases = [], [base.best.measures]
        for number, share in enumerate(ROUNDS):
            left = self.time_limit - self.seconds - seconds_to_exchange * (len(ROUNDS) - number)
            self._round(base, changed, starts, max(0.0, left) * share / sum(ROUNDS[number:]), number)
            effects.append(exchange())
            bases.append(base.best.measures)
            starts = [base.best.shipments, changed.best.shipments]
        base.best = self.ended(base.best)
        searched = changed.is_searched and not self.should_stop()
        judgement = judge(
            base.best, changed.best, self._noise(bases, base), effects[-2] if searched else None
        )
        # Bounds know nothing of pins.
        return replace(judgement, limits=None) if changed.pins else judgement

    def _noise(self, measures: list[Measures], base: _Contender) -> Score:
        """From the base's plan as given, and after each round."""
        last_round = noise_of(self.objective, measures[-2], measures[-1], base.scenario.tons)
        gains, left = (
            difference(self.objective, measures[-1], measures[0]),
            self.objective.score(measures[-1]),
        )
        missed, value = (
            max(least, min(abs(gain), FRESH_NOISE * abs(rest)))
            for least, gain, rest in zip(last_round, gains, left, strict=True)
        )
        return missed, value

    def repaired(self, scenario: Scenario, plan: Plan, pins: Pins) -> Result:
        """What still works of the plan, with the rest of the cargo placed by the quick rule."""
        options: dict[str, Any] = self.options | {
            "method": Method.HEURISTIC,
            "iterations": self.iterations,
            "seed": self.seed,
        }
        result = replan(scenario, plan, self.objective, pins=pins, time_limit=self.time_limit / 10, **options)
        return replace(result, method=self.options["method"])

    def ended(self, result: Result) -> Result:
        reason = StopReason.STOPPED if self.should_stop() else StopReason.TIME_LIMIT
        if result.status is Status.OPTIMAL:
            reason = StopReason.PROVEN
        elif reason is StopReason.TIME_LIMIT and self.seconds < 0.8 * self.time_limit:
            reason = StopReason.FINISHED
        return replace(result, stop_reason=reason, seconds=self.seconds, seed=self.seed)

    def _round(
        self, base: _Contender, changed: _Contender, starts: list[Plan], seconds: float, number: int
    ) -> None:
        """Side by side where there are cores for it, since one long search does better than two short ones."""
        if self.options["method"] is Method.HEURISTIC:
            return
        sides = [
            pair
            for pair in zip((base, changed), starts, strict=True)
            if pair[0].best.status is not Status.OPTIMAL
        ]
        cores = self.options["workers"] or usable_cores()

        def report(side: _Contender, progress: Progress) -> None:
            if side is changed:
                self._tell("Searching the what-if", best_of(progress.best, changed.best))
            else:
                self._tell("Giving the base the same search", changed.best)

        if len(sides) < 2 or cores < 2:
            for side, start in sides:
                self._search(
                    side, start, seconds / len(sides), number, cores, partial(report, side), self.should_stop
                )
            return
        # The caller's functions are called only from its own thread.
        stop = threading.Event()
        with ThreadPoolExecutor(1) as pool:
            control = pool.submit(self._search, *sides[0], seconds, number, cores // 2, None, stop.is_set)
            try:
                self._search(
                    *sides[1], seconds, number, cores // 2, partial(report, changed), self.should_stop
                )
                while not self.should_stop() and wait([control], timeout=REPORT_EVERY).not_done:
                    self._tell("Giving the base the same search", changed.best)
            finally:
                stop.set()
            control.result()

    def _search(
        self,
        side: _Contender,
        start: Plan,
        seconds: float,
        number: int,
        cores: int,
        on_progress: Callable[[Progress], None] | None,
        should_stop: Callable[[], bool],
    ) -> None:
        if should_stop():
            return
        options: dict[str, Any] = self.options | {"workers": cores}
        result = replan(
            side.scenario,
            start,
            self.objective,
            pins=side.pins,
            favoured=side.given,
            time_limit=seconds,
            iterations=None if self.iterations is None else round(ROUNDS[number] / 2 * self.iterations),
            seed=self.seed * len(ROUNDS) + number,
            on_progress=on_progress,
            should_stop=should_stop,
            lp_file=side.lp_file,
            **options,
        )
        side.best, side.moves = best_of(result, side.best), side.moves + result.moves

    def _offer(self, taker: _Contender, giver: _Contender) -> None:
        if (
            giver.best.shipments in (taker.offered, taker.best.shipments)
            or taker.best.status is Status.OPTIMAL
        ):
            return
        taker.offered = giver.best.shipments
        plan = translated(taker.offered, giver.scenario, taker.scenario)
        # The checker knows nothing of pins, so a pinned side takes a plan only through the solver.
        if not taker.pins and (whole := adopted(taker.scenario, taker.best, plan)):
            taker.best = whole
        else:
            repaired = self.repaired(taker.scenario, plan, taker.pins)
            taker.best = best_of(
                replace(repaired, stages=taker.best.stages, program=taker.best.program), taker.best
            )

    def _tell(self, activity: str, best: Result) -> None:
        self.on_progress(Progress(activity, self.seconds, self.time_limit, best))
