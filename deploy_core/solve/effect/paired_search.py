"""Searches a base and a changed scenario alike, and offers each the other's plans."""

import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from deploy_core.plan import Objective, Plan, Shipment, check_plan
from deploy_core.scenario import Scenario
from deploy_core.solve.effect.effect import Effect
from deploy_core.solve.effect.judgement import Certainty, Judgement, Score, difference, judge, noise_of
from deploy_core.solve.effect.relevance import same_to_any_plan
from deploy_core.solve.effect.sharing import adopted, as_result, best_of, translated
from deploy_core.solve.replan.replanning import Pins, replan
from deploy_core.solve.result import DEFAULT_SOLVER, Method, Progress, Result, Solver, Status, StopReason

# Shares of the time. The base's easy gains are taken first, or they would pass for the change's.
SETTLING = 0.3
ROUNDS = (0.4, 0.3)  # each is split evenly between the two scenarios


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
    base = _Contender(scenario, base_pins, given or search.repaired(scenario, shipments, base_pins))
    is_same = pins.others == base_pins.others and same_to_any_plan(scenario, changed)
    if is_same and check_plan(changed, base.best.shipments).valid:
        other, judgement = _Contender(changed, pins, base.best), Judgement(Certainty.NO_EFFECT)
    else:
        first = search.repaired(changed, translated(shipments, scenario, changed), pins)
        other = _Contender(changed, pins, first, lp_file)
        judgement = search.run(base, other, None if start is None else tuple(start))
        other.best = search.ended(replace(other.best, broken_pins=first.broken_pins))
    if given and (base.best.missed, base.best.value) < (given.missed, given.value):
        judgement = replace(
            judgement, base_gain=difference(search.objective, base.best.measures, given.measures)
        )
    return Effect(
        scenario=scenario, changed_scenario=changed, base=base.best, changed=other.best, judgement=judgement
    )


@dataclass
class _Contender:
    scenario: Scenario
    pins: Pins
    best: Result
    lp_file: Path | None = None
    offered: Plan | None = None  # the other's plan that it has last seen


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
        changed.offered = base.best.shipments
        if start is not None:
            changed.best = best_of(self.repaired(changed.scenario, start, changed.pins), changed.best)
        else:
            seconds = SETTLING * (self.time_limit - self.seconds)
            self._search(base, changed, seconds, SETTLING, round_number=0)
        before, effects = self.seconds, [exchange()]
        exchanging, settled = self.seconds - before, base.best.measures
        for number, share in enumerate(ROUNDS):
            unproven = [each for each in (base, changed) if each.best.status is not Status.OPTIMAL]
            left = self.time_limit - self.seconds - exchanging * (len(ROUNDS) - number)
            seconds = left * share / sum(ROUNDS[number:]) / max(len(unproven), 1)
            for each in unproven:
                self._search(each, changed, seconds, share / 2, number + 1)
            effects.append(exchange())
        noise = noise_of(self.objective, settled, base.best.measures, base.scenario.tons)
        base.best = self.ended(base.best)
        searched = self.options["method"] is not Method.HEURISTIC and not self.should_stop()
        judgement = judge(base.best, changed.best, noise, effects[-2] if searched else None)
        # Bounds know nothing of pins.
        return replace(judgement, limits=None) if changed.pins else judgement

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

    def _search(
        self, side: _Contender, shown: _Contender, seconds: float, share: float, round_number: int
    ) -> None:
        if (
            side.best.status is Status.OPTIMAL
            or self.should_stop()
            or self.options["method"] is Method.HEURISTIC
        ):
            return
        activity = "Searching the what-if" if side is shown else "Giving the base the same search"

        def report(progress: Progress) -> None:
            better = side is shown and (progress.best.missed, progress.best.value) < (
                side.best.missed,
                side.best.value,
            )
            self._tell(activity, progress.best if better else shown.best)

        result = replan(
            side.scenario,
            side.best.shipments,
            self.objective,
            pins=side.pins,
            time_limit=max(seconds, 0.0),
            iterations=None if self.iterations is None else round(share * self.iterations),
            seed=self.seed * (len(ROUNDS) + 1) + round_number,
            on_progress=report,
            should_stop=self.should_stop,
            lp_file=side.lp_file,
            **self.options,
        )
        side.best = best_of(result, side.best)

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
