"""A plan's reasons and bottlenecks, in its view's own days and weights."""

from dataclasses import dataclass
from functools import lru_cache
from threading import Lock
from weakref import WeakKeyDictionary

from deploy_core.explain.bottlenecks import Bottleneck, bottlenecks_of
from deploy_core.explain.reason import Reason
from deploy_core.explain.reasons import reasons_for
from deploy_core.report.display import PERSON, count
from deploy_core.report.view import PlanView

MOST_BOTTLENECKS = 6


@dataclass(frozen=True)
class Findings:
    reasons: list[Reason]  # the gravest first: by urgency, tons and people
    top_bottlenecks: list[Bottleneck]


_locks: WeakKeyDictionary[PlanView, Lock] = WeakKeyDictionary()


def findings(view: PlanView) -> Findings:
    """A page waits for those that are being worked out in the background, and does not start again."""
    with _locks.setdefault(view, Lock()):
        return _findings(view)


@lru_cache(maxsize=4)
def _findings(view: PlanView) -> Findings:
    reasons = reasons_for(view.scenario, view.plan, view.display, view.past)

    def weight(reason: Reason) -> float:
        cargo = view.scenario.requirement_by_id[reason.requirement]
        return cargo.urgency * view.prominence(cargo, reason.tons)

    return Findings(sorted(reasons, key=weight, reverse=True), bottlenecks_of(reasons)[:MOST_BOTTLENECKS])


def bottleneck_lines(view: PlanView) -> list[tuple[str, str]]:
    """A title and a sentence for each, worst first."""
    short = {each.requirement.id: each.requirement.people(each.shortfall) for each in view.outcomes}
    lines = []
    for bottleneck in findings(view).top_bottlenecks:
        people = sum(short[requirement] for requirement in bottleneck.requirements)
        among = f" {count(people, PERSON)} {'is' if people == 1 else 'are'} held up." * bool(people)
        if all(short[requirement] for requirement in bottleneck.requirements):
            lines.append((bottleneck.title, bottleneck.sentence(view.display, count(people, PERSON))))
        else:
            lines.append((bottleneck.title, bottleneck.sentence(view.display) + among))
    return lines
