"""Which changes are worth trying. The reasons nominate them; only replanning judges them."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, islice, zip_longest

from deploy_core.explain.hubs import HubFinder
from deploy_core.explain.reason import Cause, Reason
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes import Change, ExtendHorizon, FreeMode, FreePorts, MakeHub, MoveDueDates

MOST_REQUIREMENTS = 10  # in one change: more is not something that a planner could ask for
MOST_FOLLOWED = 100  # of the worst requirements, in the search for a hub
SETTLED = Cause.LOST, Cause.UNDER_WAY  # no other way is open to such cargo


def nominate(scenario: Scenario, reasons: Sequence[Reason], most: int) -> list[tuple[Change, ...]]:
    """The best backed of each kind first, so that none crowds out the rest. Reasons come worst first."""
    backing: dict[Change, float] = defaultdict(float)
    cargo_changes: dict[type[Change], list[tuple[Change, Reason]]] = defaultdict(list)
    for reason in reasons:
        for fix in reason.fixes:
            if isinstance(fix, FreeMode | FreePorts | MoveDueDates | ExtendHorizon):
                cargo_changes[type(fix)].append((fix, reason))
            else:
                backing[fix] += reason.tons
    for hub, reason in _hubs(scenario, reasons[:MOST_FOLLOWED]):
        backing[hub] += reason.tons
    for fixes in cargo_changes.values():
        worst = fixes[:MOST_REQUIREMENTS]
        backing[_together([fix for fix, _ in worst])] += sum(reason.tons for _, reason in worst)
    for reason in [reason for reason in reasons if reason.cause is not Cause.LOST][:1]:
        if (days := reason.days_late) and scenario.requirement_by_id[
            reason.requirement
        ].required_day is not None:
            backing[MoveDueDates((reason.requirement,), days)] += reason.tons
    kinds: dict[type[Change], list[Change]] = defaultdict(list)
    for change in sorted(backing, key=lambda change: -backing[change]):
        kinds[type(change)].append(change)
    # Kinds come round in turn, but the one with most backing comes round twice as often.
    first, *others = [*kinds.values()] or [[]]
    in_turn = chain.from_iterable(zip_longest(first[::2], first[1::2], *others))
    return [(change,) for change in islice(filter(None, in_turn), most)]


def _hubs(scenario: Scenario, reasons: Sequence[Reason]) -> Iterator[tuple[MakeHub, Reason]]:
    """Those that could bring some cargo before its last ton now arrives. A reason may have named its own."""
    open_to = [
        reason
        for reason in reasons
        if reason.cause not in SETTLED and not any(isinstance(fix, MakeHub) for fix in reason.fixes)
    ]
    requirements = [scenario.requirement_by_id[reason.requirement] for reason in open_to]
    finder = HubFinder(scenario, requirements)
    for reason, cargo in zip(open_to, requirements, strict=True):
        by_day = scenario.horizon
        if reason.days_late and cargo.required_day is not None:
            by_day = cargo.required_day + reason.days_late - 1
        if hub := finder.for_cargo(cargo, by_day):
            yield hub, reason


def _together(fixes: list[Change]) -> Change:
    """One change that does the work of several of a kind."""
    names = tuple(name for fix in fixes for name in getattr(fix, "requirements", ()))
    days = max(getattr(fix, "days", 0) for fix in fixes)
    combined = FreeMode(names), FreePorts(names), MoveDueDates(names, days), ExtendHorizon(days)
    return next(change for change in combined if type(change) is type(fixes[0]))
