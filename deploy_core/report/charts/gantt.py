"""The Gantt chart: a row for each ship or aircraft."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import plotly.graph_objects as go

from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, canvas, label_rows, plain, rows_height, text_width
from deploy_core.report.charts.marks import LATE_MARK
from deploy_core.report.data.schedule import Activity, Period, Schedule, late_tons, manifest
from deploy_core.report.display import capital, count
from deploy_core.report.view import PlanView

COLOURS = {  # of a bar, and of the text on it
    Activity.LOADING: (palette.LOADING, palette.PAPER),
    Activity.LADEN: (palette.CARGO, palette.PAPER),
    Activity.UNLOADING: (palette.UNLOADING, palette.INK),
    Activity.EMPTY: (palette.EMPTY, palette.INK),
    Activity.WAITING: (palette.WAITING, palette.INK),
}
MANIFEST_LINES = 10
LABEL_SIZE = 11
NARROWEST_PLOT = 1130  # pixels, on a small laptop


@dataclass(frozen=True)
class _Bar:
    row: int
    start: float
    end: float
    period: Period
    hover: str


def gantt_chart(view: PlanView, rows: list[Schedule], topic: str, beside: Sequence[Schedule] = ()) -> Chart:
    """Draw some schedules, at least one and all of one mode, on days that would also hold those `beside`."""
    every = [*rows, *beside]
    days = range(min(row.periods[0].first for row in every), max(row.periods[-1].last for row in every) + 2)
    chart = canvas(view, topic, _finding(view, rows), days, rows_height(len(rows)))
    bars: dict[Activity, list[_Bar]] = defaultdict(list)
    for number, schedule in enumerate(rows):
        for bar in _bars(view, number, schedule):
            bars[bar.period.activity].append(bar)
    for activity, (fill, ink) in COLOURS.items():
        drawn = bars[activity]
        chart.figure.add_bar(
            name=activity.label(rows[0].asset.mode),
            orientation="h",
            y=[bar.row for bar in drawn],
            base=[bar.start for bar in drawn],
            x=[bar.end - bar.start for bar in drawn],
            width=0.16 if activity is Activity.WAITING else 0.8,
            marker={"color": fill, "line": {"color": palette.PAPER, "width": 0.5}},
            text=[_label(view, bar, len(days)) for bar in drawn],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": ink, "size": LABEL_SIZE},
            constraintext="none",
            hovertext=[bar.hover for bar in drawn],
            hoverinfo="text",
        )
    chart.figure.add_trace(_late_marks(view, bars[Activity.UNLOADING]))
    chart.figure.update_layout(barmode="overlay")
    label_rows(chart.figure, [row.name for row in rows])
    return chart


def _finding(view: PlanView, rows: list[Schedule]) -> str:
    units = (
        count(len(rows), "ship") if rows[0].asset.mode == "sea" else count(len(rows), "aircraft", "aircraft")
    )
    tons, late = sum(row.tons for row in rows), sum(row.late_tons for row in rows)
    ending = f"{view.display.tons(late)} of it late" if late else "all on time"
    return f"{units} {'carries' if len(rows) == 1 else 'carry'} {view.display.tons(tons)}, {ending}"


def _bars(view: PlanView, row: int, schedule: Schedule) -> Iterator[_Bar]:
    """On a day of both unloading and loading, each takes half."""
    periods = schedule.periods
    for index, period in enumerate(periods):
        shares_first = index > 0 and periods[index - 1].last == period.first
        shares_last = index + 1 < len(periods) and periods[index + 1].first == period.last
        start, end = period.first - (0 if shares_first else 0.5), period.last + (0 if shares_last else 0.5)
        yield _Bar(row, start, end, period, _hover(view, schedule, period))


def _label(view: PlanView, bar: _Bar, days: int) -> str:
    """The fullest naming of its ports that fits. Plotly's own fitting hides every label on a thin bar."""
    period = bar.period
    if period.activity is Activity.WAITING:
        return ""
    marked = period.activity is Activity.UNLOADING and late_tons(view.scenario, period.cargo)
    room = (bar.end - bar.start - (2 if marked else 0)) * NARROWEST_PLOT / days
    labels = [period.where(view), *([f"→ {view.place_name(period.port)}"] if period.sailed_from else [])]
    return plain(next((label for label in labels if text_width(label, LABEL_SIZE) + 6 <= room), ""))


def _hover(view: PlanView, schedule: Schedule, period: Period) -> str:
    display, cargo = view.display, manifest(view.scenario, period.cargo)
    lines = [
        f"<b>{plain(schedule.name)}: {period.activity.label(schedule.asset.mode).lower()}</b>",
        plain(period.where(view)),
        capital(display.days(period.first, period.last)),
    ]
    if cargo:
        lines.append(f"<b>{display.tons(sum(line.tons for line in cargo))}</b>")
    for line in cargo[:MANIFEST_LINES]:
        delay = f", <b>{count(line.days_late, 'day')} late</b>" if line.days_late else ""
        amount = display.load(view.scenario.requirement_by_id[line.requirement], line.tons)
        lines.append(f"{plain(line.requirement)}: {amount}{delay}")
    if len(cargo) > MANIFEST_LINES:
        lines.append(f"and {len(cargo) - MANIFEST_LINES} more")
    return "<br>".join(lines)


def _late_marks(view: PlanView, unloadings: list[_Bar]) -> go.Scatter:
    late = [bar for bar in unloadings if late_tons(view.scenario, bar.period.cargo)]
    return go.Scatter(
        name="Unloads late cargo",
        mode="markers",
        x=[max(bar.end - 0.5, (bar.start + bar.end) / 2) for bar in late],
        y=[bar.row for bar in late],
        marker=LATE_MARK,
        hovertext=[bar.hover for bar in late],
        hoverinfo="text",
    )
