"""Tries each nominated change by replanning, against a control that gets the same search with no change."""

from collections.abc import Callable
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from deploy_core.explain.nomination import nominate
from deploy_core.explain.reason import Reason
from deploy_core.explain.reasons import reasons_for
from deploy_core.explain.remedy import Remedy, Trials
from deploy_core.plan import Measures, Objective, Plan, check_plan
from deploy_core.plan.past import Past
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes import AddLift, Change, DelayLift, apply_changes
from deploy_core.solve.effect.judgement import noise_of
from deploy_core.solve.replan.replanning import Pins, replan

MOST_TRIALS = 8


class _Checked(NamedTuple):
    plan: Plan
    measures: Measures


def find_remedies(
    scenario: Scenario,
    plan: Plan,
    objective: Objective = Objective.LATENESS,
    *,
    seconds_each: float = 3.0,
    iterations: int | None = None,
    most: int = MOST_TRIALS,
    seed: int = 0,
    pins: Pins | None = None,
    on_progress: Callable[[Trials], None] = lambda trials: None,
    should_stop: Callable[[], bool] = lambda: False,
) -> Trials:
    """Remedies are judged by lateness, or by shortfall where the objective carries no late cargo.

    `pins` refer to `plan`, and bind every trial.
    """
    pins = replace(pins or Pins(), plan=plan)
    goal = Objective.SHORTFALL if objective.on_time_only else Objective.LATENESS

    def search(changed: Scenario, start: Plan) -> _Checked:
        result = replan(
            changed,
            start,
            goal,
            pins=pins,
            time_limit=seconds_each,
            iterations=iterations,
            seed=seed,
            should_stop=should_stop,
        )
        return _Checked(result.shipments, result.measures)

    def better(where: Scenario, held: _Checked, offered: Plan) -> _Checked:
        check = check_plan(where, offered)
        scores = [(goal.missed_tons(of), goal.value_of(of)) for of in (check.measures, held.measures)]
        return _Checked(offered, check.measures) if check.valid and scores[0] < scores[1] else held

    def standings() -> Trials:
        noise = noise_of(goal, searched.measures, control.measures, scenario.tons)
        judged = [
            # A gain that the control's own plan shows owes nothing to the search.
            Remedy(changes, goal, *own, control.measures, (0.0, 0.0) if own.plan == control.plan else noise)
            for changes, _, own in tried
        ]
        helped = sorted(
            (remedy for remedy in judged if _helps(remedy)), key=lambda remedy: remedy.gain, reverse=True
        )
        no_help = tuple(remedy.changes for remedy in judged if not _helps(remedy))
        return Trials(tuple(helped), no_help, len(nominees) - len(tried), control.measures, control.plan)

    # The easy gains are taken first, since which run happened to find them would swamp the remedies'.
    searched = search(scenario, plan)
    start = searched.plan
    control = search(scenario, start)
    past = replace(pins, unfinished=pins.unfinished_by(scenario, control.plan)).past
    reasons = reasons_for(scenario, control.plan, past=past)
    nominees = nominate(scenario, _from_today(scenario, past, reasons) if past else reasons, most)
    tried: list[tuple[tuple[Change, ...], Scenario, _Checked]] = []
    trials = standings()
    for changes in nominees:
        on_progress(trials)
        changed = apply_changes(scenario, changes)
        own = None if should_stop() else search(changed, start)
        if own is None or should_stop():
            break
        # A plan that makes no use of its change shows only what more search can do.
        if (best := better(scenario, control, own.plan)) is not control:
            control = best
            tried = [(earlier, where, better(where, held, best.plan)) for earlier, where, held in tried]
        tried.append((changes, changed, better(changed, own, control.plan)))
        trials = standings()
    return trials


def _from_today(scenario: Scenario, past: Past, reasons: list[Reason]) -> list[Reason]:
    """With only the fixes that can still be made."""

    @cache
    def still(fix: Change) -> Change | None:
        if isinstance(fix, AddLift) and scenario.asset_by_id[fix.like].available_day < past.today:
            return replace(fix, available_day=past.today)
        if isinstance(fix, DelayLift):
            days = max(fix.days, past.today - scenario.asset_by_id[fix.asset].available_day)
            return replace(fix, days=days) if days < 0 else None
        return fix

    return [replace(reason, fixes=tuple(filter(None, map(still, reason.fixes)))) for reason in reasons]


def _helps(remedy: Remedy) -> bool:
    missed, value = remedy.gain
    return missed > TOLERANCE or (missed >= -TOLERANCE and value > TOLERANCE)
