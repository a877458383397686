"""All that a briefing says. The page and the three exports are drawn from this."""

from collections import Counter
from dataclasses import dataclass

from deploy_core.explain.assessment import ALL_ON_TIME, Assessment, Verdict
from deploy_core.explain.reason import Reason
from deploy_core.explain.remedy import Remedy
from deploy_core.intake import Assumption, Problem, Topic
from deploy_core.report.data.comparison import Comparison
from deploy_core.report.data.findings import findings
from deploy_core.report.display import Display, count, shorten, unlimited_ports
from deploy_core.report.summary import LACKED_SEARCH
from deploy_core.report.view import PlanView

CHECKED = "This plan was checked against every rule."
MODEL = (
    "Time is in whole days. Cargo splits freely, and does not change ship or aircraft on the way.",
    "Ships and aircraft keep their planning speeds. Weather, attack and aircraft range are not modelled.",
)
REASON_HEADINGS = ("Requirement", "Not on time", "By", "Kind", "Reason")


@dataclass(frozen=True)
class Brief:
    view: PlanView
    standing: str = CHECKED  # how far to trust the plan
    assessment: Assessment | None = None
    assumptions: tuple[Assumption, ...] = ()
    remedies: tuple[Remedy, ...] = ()
    comparison: Comparison | None = None
    warnings: tuple[Problem, ...] = ()  # about the inputs
    lacked_search: bool = False  # the plan was made before the search was compiled

    @property
    def alert(self) -> str:
        """What a reader must know before trusting any figure, or nothing."""
        return f"This plan {LACKED_SEARCH}" * self.lacked_search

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
        """A title and a sentence for each, worst first."""
        return [(b.title, b.sentence(self.view.display)) for b in findings(self.view).top_bottlenecks]

    @property
    def no_bottleneck(self) -> str:
        """What to say where there is none."""
        if not (reasons := findings(self.view).reasons):
            return "Nothing: all cargo arrives on time."
        return f"No port, site or lift. {shorten(reasons[0].requirement, 32)}: {reasons[0].sentence}"

    @property
    def fixes(self) -> list[tuple[str, str]]:
        return [(r.sentence(self.view.display), r.effect(self.view.display)) for r in self.remedies]

    @property
    def reasons_finding(self) -> str:
        number, tons = len(findings(self.view).reasons), self.view.display.tons(self.view.measures.shortfall)
        return f"{tons} in {count(number, 'requirement')} will not be on time"

    def assumed(self, most: int | None = None) -> list[tuple[str, str]]:
        """A topic and a sentence for each, with at most so many on one topic."""
        view = self.view
        rows = [("Warnings", f"{each.where}: {each.message}".lstrip(": ")) for each in self.warnings]
        rows += [("The model", text) for text in MODEL]
        rows += [("Horizon", f"Nothing may arrive after {view.display.day(view.scenario.horizon)}.")]
        rows += [(Topic.PORTS.value, self.caution)] * bool(self.caution)
        for outage in view.scenario.outages:
            state = (
                f"handles at most {view.display.tons(outage.capacity)} a day"
                if outage.capacity
                else "is closed"
            )
            when = view.display.days(outage.first_day, outage.last_day)
            rows.append(("Outages", f"{view.place_name(outage.place)} {state}: {when}."))
        rows += [
            (each.topic.value, each.text)
            for each in self.assumptions
            if not (most and self.caution and each.topic is Topic.PORTS)
        ]
        totals, kept = Counter(topic for topic, _ in rows), []
        for topic, total in totals.items():
            kept += [row for row in rows if row[0] == topic][:most]
            if most and total > most:
                kept.append((topic, f"And {total - most:,} more, which the workbook lists."))
        return kept


def reason_cells(reason: Reason, display: Display) -> tuple[str, ...]:
    if reason.days_late is not None:
        late = count(reason.days_late, "day")
    else:
        late = f"{display.tons(reason.missed)} not moved" if reason.missed < reason.tons else "not moved"
    return (
        shorten(reason.requirement, 32),
        display.tons(reason.tons),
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
