"""What holds up the most cargo."""

from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from deploy_core.explain.reason import Cause, Reason
from deploy_core.explain.words import during
from deploy_core.scenario.changes.wording import PLAIN, Wording, counted


@dataclass(frozen=True)
class Bottleneck:
    rank: int  # from 1
    kind: Cause  # these three as in a Blocker
    subject: str
    title: str
    days: tuple[int, ...]
    tons: float  # late or not moved; a requirement with several blockers is shared equally among them
    requirements: tuple[str, ...]

    def sentence(self, wording: Wording = PLAIN, load: str = "") -> str:
        """`load` says its tons in other words, such as people."""
        held = f"{load or wording.tons(self.tons)} in {counted(len(self.requirements), 'requirement')}"
        if not self.days:
            return f"Keeps {held} from moving at all."
        when = during(self.days[0], self.days[-1], wording)
        if len(self.days) <= self.days[-1] - self.days[0]:
            span = when.removeprefix("on ") if when.startswith("on ") else f"days {when}"
            when = f"on {len(self.days):,} of the {span}"
        return f"Holds up {held}, {when}."


def bottlenecks_of(reasons: Iterable[Reason]) -> list[Bottleneck]:
    tons: dict[tuple[Cause, str, str], float] = defaultdict(float)
    days: dict[tuple[Cause, str, str], set[int]] = defaultdict(set)
    held: dict[tuple[Cause, str, str], dict[str, None]] = defaultdict(dict)
    for reason in reasons:
        for blocker in reason.blockers:
            key = blocker.kind, blocker.subject, blocker.title
            tons[key] += reason.tons / len(reason.blockers)
            days[key].update(blocker.days)
            held[key][reason.requirement] = None
    return [
        Bottleneck(rank, *key, tuple(sorted(days[key])), round(tons[key], 2), tuple(held[key]))
        for rank, key in enumerate(sorted(tons, key=lambda key: (-tons[key], key)), start=1)
    ]
