"""A brief's charts, cut to so many rows each. Of each kind, the one that matters most comes first."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from deploy_core.report.charts.airlift import airlift_chart
from deploy_core.report.charts.arrivals import arrivals_chart
from deploy_core.report.charts.canvas import Chart
from deploy_core.report.charts.gantt import NARROWEST_PLOT, gantt_chart, hours_chart
from deploy_core.report.charts.heatmap import heatmaps
from deploy_core.report.data.arrivals import By, arrivals
from deploy_core.report.data.schedule import schedules, working_on
from deploy_core.report.data.sorties import fleets
from deploy_core.report.data.workload import LoadUnit, WorkloadKind, workloads
from deploy_core.report.display import shorten
from deploy_core.report.view import PlanView

Row = TypeVar("Row")


def even_parts(rows: Sequence[Row], most: int) -> list[list[Row]]:
    """As few parts as will hold the rows, with no stragglers in the last."""
    parts = -(-len(rows) // most)
    return [list(rows[len(rows) * n // parts : len(rows) * (n + 1) // parts]) for n in range(parts)]


def arrival_charts(view: PlanView, most_rows: int) -> Iterator[Chart]:
    """By unit, then by destination."""
    for by in By:
        if rows := arrivals(view, by):
            yield arrivals_chart(view, by, rows, most_rows)


def ship_charts(view: PlanView, most_rows: int, width: int = NARROWEST_PLOT) -> Iterator[Chart]:
    """Where there are several, the first has the ships with most late cargo, then those that carry most."""
    every = schedules(view, "sea")
    ranked = sorted(every, key=lambda row: (-row.late_tons, -sum(s.quantity for s in row.carried)))
    parts = even_parts(ranked, most_rows)
    for number, rows in enumerate(parts, start=1):
        part = f", part {number} of {len(parts)}: {len(rows)} of the {len(every)} in use" * (len(parts) > 1)
        yield gantt_chart(view, [row for row in every if row in rows], f"Ship schedules{part}", every, width)


def airlift_charts(view: PlanView, most_rows: int) -> Iterator[Chart]:
    """Sorties a day; then the busiest day, by the hour, of each fleet that goes by the clock."""
    if flying := [fleet for fleet in fleets(view) if fleet.sorties]:
        yield airlift_chart(view, flying, max(1, most_rows // 2))
    for fleet in flying:
        if fleet.timed:
            day = fleet.busiest_day
            working = working_on(fleet.schedules, day)
            part = f", {most_rows} of the {len(working)} at work" * (len(working) > most_rows)
            yield hours_chart(
                view,
                working[:most_rows],
                day,
                f"The busiest day of {shorten(fleet.name, 28)}, by the hour{part}",
            )


def port_charts(view: PlanView, most_rows: int) -> Iterator[Chart]:
    """The ports in use; then the hours of berths and parking, if weight limits may hide them there; then roads."""
    yield from heatmaps(view, WorkloadKind.TIGHTEST, workloads(view, WorkloadKind.TIGHTEST), most_rows)
    if any(row.limited for row in workloads(view, WorkloadKind.PORTS)):
        berths = workloads(view, WorkloadKind.BERTHS)
        hourly = [row for row in berths if row.limited and row.peak.unit is not LoadUnit.BERTHS]
        yield from heatmaps(view, WorkloadKind.BERTHS, hourly, most_rows)
    yield from heatmaps(view, WorkloadKind.ROADS, workloads(view, WorkloadKind.ROADS), most_rows)
