"""A stress test's findings, as plain data."""

from dataclasses import asdict, dataclass, fields
from enum import StrEnum
from functools import cached_property

from deploy_core.intake.formats.csv_text import csv_bytes
from deploy_core.plan import Measures
from deploy_core.report.display import PERSON, Display, count
from deploy_core.scenario import Scenario
from deploy_core.solve.effect.judgement import Certainty, Judgement
from deploy_core.solve.result import Status

BASE = "base"  # the name of the case with no change


class StressKind(StrEnum):
    PORTS = "ports"
    ASSETS = "assets"
    FLEET = "fleet"


@dataclass(frozen=True)
class StressRow:
    name: str
    units: int  # ships and aircraft available
    measures: Measures
    status: Status
    voyages_kept: float  # the share of the starting plan's
    judgement: Judgement | None = None  # of its difference from the base, once that has finished
    people_left: int = 0  # among what is not moved


@dataclass(frozen=True)
class Stress:
    scenario: Scenario
    kind: StressKind
    rows: tuple[StressRow, ...]  # of the cases that have finished
    today: int | None = None  # once the operation has begun, losses are from this day

    @property
    def base(self) -> StressRow | None:
        return next((row for row in self.rows if row.name == BASE), None)

    @property
    def ranked(self) -> list[StressRow]:
        """Without the base. The worst first: by tons not moved, then by lateness. Those within the noise are last."""
        cases = (row for row in self.rows if row.name != BASE)
        return sorted(
            cases, key=lambda row: (self._is_noise(row), -row.measures.undelivered, -row.measures.lateness)
        )

    @property
    def unfelt(self) -> list[StressRow]:
        """The losses of what no plan could use."""
        return [row for row in self.rows if row.judgement and row.judgement.certainty is Certainty.NO_EFFECT]

    def _is_noise(self, row: StressRow) -> bool:
        """Fleets stay in order of size, since the larger ones gain."""
        return self.kind is not StressKind.FLEET and not (
            self.is_clear(row) and self.base and row.measures != self.base.measures
        )

    def extra(self, row: StressRow, measure: str) -> float | None:
        """How much more than in the base, once that has finished."""
        if self.base is None:
            return None
        return round(float(getattr(row.measures, measure) - getattr(self.base.measures, measure)), 2)

    def not_moved(self, row: StressRow, against_base: bool = False) -> str:
        """The weight, and the people among it."""
        tons, people = row.measures.undelivered, row.people_left
        if against_base and self.base:
            tons, people = tons - self.base.measures.undelivered, people - self.base.people_left
        return self.display.tons(tons) + (f", with {count(people, PERSON)}" if people > 0 else "")

    def is_clear(self, row: StressRow) -> bool:
        doubtful = Certainty.UNCLEAR, Certainty.NOT_COMPARABLE
        return row.judgement is not None and row.judgement.certainty not in doubtful

    def label(self, row: StressRow) -> str:
        if row.name == BASE:
            return "No change"
        return self.display.place(row.name) if self.kind is StressKind.PORTS else row.name

    @cached_property
    def display(self) -> Display:
        return Display.of(self.scenario)


def stress_csv(stress: Stress) -> bytes:
    compared = ("undelivered", "lateness", "shortfall")
    headings = [
        *("case", "status"),
        *(field.name for field in fields(Measures)),
        *(f"extra_{measure}" for measure in compared),
        *("fleet", "voyages_kept"),
    ]
    rows = (
        [
            *(row.name, row.status.value),
            *asdict(row.measures).values(),
            *(stress.extra(row, measure) for measure in compared),
            *(row.units, round(row.voyages_kept, 3)),
        ]
        for row in filter(None, [stress.base, *stress.ranked])
    )
    return csv_bytes(headings, rows)
