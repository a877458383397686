"""Which changes are worth trying. The reasons nominate them; only replanning judges them."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import chain, islice, zip_longest

from deploy_core.explain.reason import Reason
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes import Change, ExtendHorizon, FreeMode, FreePorts, MoveDueDates

MOST_REQUIREMENTS = 10  # in one change: more is not something that a planner could ask for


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
    for fixes in cargo_changes.values():
        worst = fixes[:MOST_REQUIREMENTS]
        backing[_together([fix for fix, _ in worst])] += sum(reason.tons for _, reason in worst)
    for reason in reasons[:1]:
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


def _together(fixes: list[Change]) -> Change:
    """One change that does the work of several of a kind."""
    names = tuple(name for fix in fixes for name in getattr(fix, "requirements", ()))
    days = max(getattr(fix, "days", 0) for fix in fixes)
    combined = FreeMode(names), FreePorts(names), MoveDueDates(names, days), ExtendHorizon(days)
    return next(change for change in combined if type(change) is type(fixes[0]))
