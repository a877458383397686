"""An effect as a folder: `base/` and `what-if/`, each as `solve` writes it, and `effect.json`."""

import json
import os
from collections.abc import Iterable
from dataclasses import asdict
from pathlib import Path

from deploy_core.intake import Assumption
from deploy_core.plan.voyages import voyages_kept
from deploy_core.report.data.differences import differences
from deploy_core.report.data.effect import assurance, base_improvement, finding
from deploy_core.report.data.orders import cargo_moves, orders
from deploy_core.report.display import capital
from deploy_core.report.view import PlanView
from deploy_core.solve.effect.effect import Effect
from deploy_core.solve.files import write_result

BASE_FOLDER, WHAT_IF_FOLDER, EFFECT_FILE = "base", "what-if", "effect.json"
FORMAT_VERSION = 1


def effect_sentences(effect: Effect) -> str:
    display, objective = PlanView(effect.scenario, ()).display, effect.base.objective
    found = finding(display, objective, effect.base.measures, effect.changed.measures, effect.judgement)
    more = (say(display, objective, effect.judgement) for say in (assurance, base_improvement))
    return " ".join(filter(None, [f"{capital(found)}.", *more]))


def effect_summary(effect: Effect) -> dict[str, object]:
    base, other = (
        # Orders amend the plan that was given, if the change breaks it.
        PlanView(effect.scenario, effect.base.shipments if effect.given_works else effect.given),
        PlanView(effect.changed_scenario, effect.changed.shipments),
    )
    judgement, parts = effect.judgement, ("missed", "value")
    before, after = (
        {"missed": result.missed, "value": result.value, **asdict(result.measures)}
        for result in (effect.base, effect.changed)
    )
    return {
        "format_version": FORMAT_VERSION,
        "objective": effect.base.objective,
        "sentence": effect_sentences(effect),
        "changes": differences(effect.scenario, effect.changed_scenario),
        "base": before,
        "what_if": after,
        "effect": {name: round(after[name] - before[name], 2) + 0 for name in before},
        "certainty": judgement.certainty,
        "noise": {part: round(amount, 2) for part, amount in zip(parts, judgement.noise, strict=True)},
        "limits": judgement.limits,
        "base_improved": any(judgement.base_gain),
        "base_gain": dict(zip(parts, judgement.base_gain, strict=True)),
        "voyages_kept": round(voyages_kept(base.plan, other.plan), 3),
        "orders": [
            {
                "asset": order.asset,
                "unit": order.unit,
                "action": order.action.lower(),
                "before": [call._asdict() for call in order.before],
                "now": [call._asdict() for call in order.now],
            }
            for order in orders(base, other)
        ],
        "cargo_moves": [asdict(move) for move in cargo_moves(base, other)],
    }


def write_effect(
    effect: Effect,
    folder: str | os.PathLike[str],
    assumptions: Iterable[Assumption] = (),
    changed_assumptions: Iterable[Assumption] = (),
) -> None:
    """Write `base/`, `what-if/` and `effect.json` in a folder, which is made if need be."""
    summary = json.dumps(effect_summary(effect), indent=2, allow_nan=False)
    # It goes first and comes back last, so that it never describes other plans than those beside it.
    Path(folder, EFFECT_FILE).unlink(missing_ok=True)
    write_result(effect.scenario, effect.base, Path(folder, BASE_FOLDER), assumptions)
    write_result(effect.changed_scenario, effect.changed, Path(folder, WHAT_IF_FOLDER), changed_assumptions)
    draft = Path(folder, f".{EFFECT_FILE}.part")
    draft.write_text(f"{summary}\n", encoding="utf-8")
    draft.replace(Path(folder, EFFECT_FILE))
