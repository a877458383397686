"""All that a briefing says. The page and the three exports are drawn from this."""

import re
from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

from deploy_core.explain.assessment import ALL_ON_TIME, Assessment, Verdict
from deploy_core.explain.reason import Cause, Reason
from deploy_core.explain.remedy import Remedy
from deploy_core.intake import Assumption, InputProblem, Reading, Topic
from deploy_core.report import palette
from deploy_core.report.data.assumptions import (
    in_own_names,
    leading_lines,
    ranked_assumptions,
    rests_on,
)
from deploy_core.report.data.comparison import Comparison
from deploy_core.report.data.findings import bottleneck_lines, findings
from deploy_core.report.data.margins import tight_spots
from deploy_core.report.display import Display, count, shorten, unlimited_ports
from deploy_core.report.summary import LACKED_SEARCH
from deploy_core.report.view import PlanView

CHECKED = "This plan was checked against every rule."
NO_BOTTLENECK = "No full port, road or fleet was found to hold it up."
MODEL = (
    "Limits on ports, berths and roads are daily budgets, not slots. Cargo splits freely, but for people and items.",
    "Ships and aircraft keep their planning speeds. Weather, breakdown and attack are not modelled.",
)
REASON_HEADINGS = ("Cargo", "For", "Not on time", "By", "Kind", "Reason")
NOTHING_READ = Reading(None, ())
MOST_ASSUMPTIONS = 7
REMARKS = re.compile(r"(?i)\b(remark|note|comment|status|contact|poc)s?\b")


@dataclass(frozen=True)
class Brief:
    view: PlanView
    standing: str = CHECKED  # how far to trust the plan
    assessment: Assessment | None = None
    reading: Reading = NOTHING_READ  # for its assumptions, warnings and rows left out
    remedies: tuple[Remedy, ...] = ()
    comparison: Comparison | None = None
    lacked_search: bool = False  # the plan was made before the search was compiled

    @property
    def left_out(self) -> str:
        return self.reading.dropped_sentence

    @property
    def alert(self) -> str:
        """What a reader must know before trusting any figure, or nothing."""
        return " ".join(filter(None, [f"This plan {LACKED_SEARCH}" * self.lacked_search, self.left_out]))

    @property
    def small_print(self) -> str:
        return f"{self.standing} {self.caution}".strip()

    @property
    def verdict(self) -> tuple[Verdict, str]:
        """With the sentence that stands behind it. Late cargo alone proves nothing."""
        if not self.view.measures.shortfall:
            return Verdict.SUPPORTABLE, ALL_ON_TIME
        if self.assessment is None:
            return Verdict.UNDECIDED, "Whether another plan could be on time has not been worked out."
        return self.assessment.verdict, self.assessment.sentence(self.view.display)

    @property
    def caution(self) -> str:
        return unlimited_ports(self.view.scenario, self.view.plan)

    @property
    def bottlenecks(self) -> list[tuple[str, str]]:
        return bottleneck_lines(self.view)

    @cached_property
    def watch_list(self) -> tuple[str, list[tuple[str, str]], str]:
        """A heading, entries and their colour: the bottlenecks, or the tight spots of a plan that is on time."""
        if not self.view.measures.shortfall and (spots := tight_spots(self.view)):
            return "Where it is tight", spots, palette.MUTED
        return "What holds it up", self.bottlenecks, palette.LATE

    @property
    def no_bottleneck(self) -> str:
        """What to say where there is none."""
        if not (reasons := findings(self.view).reasons):
            return "Nothing: all cargo arrives on time."
        return f"{NO_BOTTLENECK} {self.view.display.cargo(reasons[0].requirement)}: {reasons[0].sentence}"

    @property
    def fixes(self) -> list[tuple[str, str]]:
        return [(r.sentence(self.view.display), r.effect(self.view.display)) for r in self.remedies]

    @property
    def reasons_finding(self) -> str:
        load = self.view.display.mixed_load((each.requirement, each.shortfall) for each in self.view.outcomes)
        return f"Not on time: {load}, in {count(len(findings(self.view).reasons), 'requirement')}"

    @property
    def proof_rests_on(self) -> str:
        """For a verdict of "not supportable", the assumed figures behind it. Else nothing."""
        return rests_on(self.view, self.reading) if self.verdict[0] is Verdict.NOT_SUPPORTABLE else ""

    @cached_property
    def leading_assumptions(self) -> list[tuple[str, str]]:
        """A topic and a sentence for each of the few that the plan rests on most."""
        view = self.view
        warnings = self._warnings(but=_is_of_remarks)
        rows = [("Rows left out", self.left_out)] * bool(self.left_out) + _first(warnings, 2)
        rows += [(Topic.PORTS.value, self.caution)] * bool(self.caution) + _first(self._outages(), 1)
        rows += [self._horizon()] * bool(view.measures.undelivered)
        # The caution has said at once what is assumed of each unlimited port.
        ranked = (each for each in self._ranked if not each.key.startswith("throughput:"))
        rows += leading_lines(view, ranked, MOST_ASSUMPTIONS)
        rows += [*(("The model", text) for text in MODEL), self._horizon()]
        return list(dict.fromkeys(rows))[:MOST_ASSUMPTIONS]

    @property
    def assumptions_finding(self) -> str:
        return "What this plan rests on" + (", weightiest first" if self._ranked else "")

    @property
    def assumptions_note(self) -> str:
        more = len(self.every_assumption) - len(self.leading_assumptions)
        return f"the workbook lists {more:,} more" if more > 0 else "this is all"

    @cached_property
    def every_assumption(self) -> list[tuple[str, str, bool]]:
        """A topic, a sentence and whether the plan rests on it. Those on which it does come first."""
        general = [("Rows left out", self.left_out)] * bool(self.left_out) + self._warnings()
        general += [(Topic.PORTS.value, self.caution)] * bool(self.caution) + self._outages()
        general += [self._horizon(), *(("The model", text) for text in MODEL)]
        used = set(self._ranked)
        rest = (each for each in self.reading.assumptions if each not in used)
        return [
            *((*row, True) for row in general),
            *((*self._row(each), each in used) for each in (*self._ranked, *rest)),
        ]

    @cached_property
    def _ranked(self) -> list[Assumption]:
        return ranked_assumptions(self.view, self.reading)

    def _row(self, assumption: Assumption) -> tuple[str, str]:
        return assumption.topic.value, in_own_names(self.view, assumption)

    def _warnings(self, but: Callable[[InputProblem], bool] = lambda _: False) -> list[tuple[str, str]]:
        found = (each for each in self.reading.warnings if not but(each))
        return [("Warnings", f"{each.where}: {each.message}".lstrip(": ")) for each in found]

    def _horizon(self) -> tuple[str, str]:
        return "Horizon", f"Nothing may arrive after {self.view.display.day(self.view.scenario.horizon)}."

    def _outages(self) -> list[tuple[str, str]]:
        display, rows = self.view.display, []
        for outage in self.view.scenario.outages:
            state = (
                f"handles at most {display.tons(outage.capacity)} a day" if outage.capacity else "is closed"
            )
            when = display.days(outage.first_day, outage.last_day)
            rows.append(("Outages", f"{display.place(outage.place)} {state}: {when}."))
        return rows


def _is_of_remarks(warning: InputProblem) -> bool:
    """No one expects a column of remarks to be read, so that it was not is no news."""
    return warning.key.startswith("column:") and bool(REMARKS.search(warning.column))


def _first(rows: list[tuple[str, str]], most: int) -> list[tuple[str, str]]:
    """The last that is kept says how many are not."""
    if len(rows) <= most:
        return rows
    topic, text = rows[most - 1]
    return [*rows[: most - 1], (topic, f"{text} And {len(rows) - most:,} more.")]


def reason_cells(reason: Reason, display: Display) -> tuple[str, ...]:
    cargo = display.scenario.requirement_by_id[reason.requirement]
    if reason.cause is Cause.LOST:
        late = "lost"
    elif reason.days_late is not None:
        late = count(reason.days_late, "day")
    else:
        late = (
            f"{display.load(cargo, reason.missed)} not moved" if reason.missed < reason.tons else "not moved"
        )
    return (
        display.cargo(reason.requirement, 48),
        shorten(display.place(cargo.destination), 28),
        display.load(cargo, reason.tons),
        late,
        reason.cause.label,
        reason.sentence,
    )


def comparison_table(comparison: Comparison) -> tuple[list[str], list[list[str]]]:
    """Its headings, and its rows."""
    rows = [
        [row.label, *(f"{c.value} ({c.difference})" if c.difference else c.value for c in row.cells)]
        for row in comparison.figures
    ]
    return ["", *(side.name for side in comparison.sides)], rows
