"""A stress test's findings, as plain data."""

from dataclasses import asdict, dataclass, fields
from enum import StrEnum

from deploy_core.intake.formats.csv_text import csv_bytes
from deploy_core.plan import Measures
from deploy_core.scenario import Scenario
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


@dataclass(frozen=True)
class Stress:
    scenario: Scenario
    kind: StressKind
    rows: tuple[StressRow, ...]  # of the cases that have finished

    @property
    def base(self) -> StressRow | None:
        return next((row for row in self.rows if row.name == BASE), None)

    @property
    def ranked(self) -> list[StressRow]:
        """Without the base. The worst first: by tons not moved, then by lateness."""
        cases = (row for row in self.rows if row.name != BASE)
        return sorted(cases, key=lambda row: (-row.measures.undelivered, -row.measures.lateness))

    def extra(self, row: StressRow, measure: str) -> float | None:
        """How much more than in the base, once that has finished."""
        if self.base is None:
            return None
        return round(float(getattr(row.measures, measure) - getattr(self.base.measures, measure)), 2)

    def label(self, row: StressRow) -> str:
        port = self.scenario.port_by_id.get(row.name) if self.kind is StressKind.PORTS else None
        return "No change" if row.name == BASE else (port and port.name) or row.name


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
