"""A plan's reasons and bottlenecks, in its view's own days and weights."""

from dataclasses import dataclass
from functools import lru_cache

from deploy_core.explain.bottlenecks import Bottleneck, bottlenecks_of
from deploy_core.explain.reason import Reason
from deploy_core.explain.reasons import reasons_for
from deploy_core.report.view import PlanView

MOST_BOTTLENECKS = 6


@dataclass(frozen=True)
class Findings:
    reasons: list[Reason]
    top_bottlenecks: list[Bottleneck]


@lru_cache(maxsize=4)
def findings(view: PlanView) -> Findings:
    reasons = reasons_for(view.scenario, view.plan, view.display)
    return Findings(reasons, bottlenecks_of(reasons)[:MOST_BOTTLENECKS])
