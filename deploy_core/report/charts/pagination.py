"""The charts that a brief holds, beyond the closure curve and the map."""

from collections.abc import Iterator, Sequence
from typing import TypeVar

from deploy_core.report.charts.arrivals import arrivals_chart
from deploy_core.report.charts.canvas import Chart
from deploy_core.report.charts.gantt import gantt_chart
from deploy_core.report.charts.heatmap import heatmaps
from deploy_core.report.data.arrivals import arrivals, groupings
from deploy_core.report.data.schedule import schedules
from deploy_core.report.data.workload import WorkloadKind, workloads
from deploy_core.report.view import PlanView

Row = TypeVar("Row")


def even_parts(rows: Sequence[Row], most: int) -> list[list[Row]]:
    """As few parts as will hold the rows, with no stragglers in the last."""
    parts = -(-len(rows) // most)
    return [list(rows[len(rows) * n // parts : len(rows) * (n + 1) // parts]) for n in range(parts)]


def arrival_charts(view: PlanView, most_rows: int) -> Iterator[Chart]:
    for by in groupings(view):
        if rows := arrivals(view, by):
            yield arrivals_chart(view, by, rows, most_rows)


def ship_charts(view: PlanView, most_rows: int) -> Iterator[Chart]:
    every = schedules(view, "sea")
    parts = even_parts(every, most_rows)
    for number, rows in enumerate(parts, start=1):
        part = f", part {number} of {len(parts)}: {len(rows)} of the {len(every)} in use" * (len(parts) > 1)
        yield gantt_chart(view, rows, f"Ship schedules{part}", beside=every)


def port_charts(view: PlanView, most_rows: int) -> Iterator[Chart]:
    for rows in even_parts(workloads(view, WorkloadKind.PORTS), most_rows):
        yield from heatmaps(view, WorkloadKind.PORTS, rows)
