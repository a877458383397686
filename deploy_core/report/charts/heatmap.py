"""Heatmaps of place by day. Shares of a limit and plain amounts have a chart and a scale each."""

from typing import Any

import plotly.graph_objects as go

from deploy_core.explain.reason import Cause
from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, canvas, label_rows, plain, rows_height
from deploy_core.report.data.findings import findings
from deploy_core.report.data.workload import DayLoad, Workload, WorkloadKind, tightest
from deploy_core.report.display import capital, count, percent, shorten
from deploy_core.report.view import PlanView

TOPICS = {  # for places with a limit, and for those without
    WorkloadKind.PORTS: (
        "Port workload, as a share of daily capacity",
        "Ports with no limit, by weight handled",
    ),
    WorkloadKind.BERTHS: (
        "Berths in use, as a share of each port's",
        "Ports with no berth limit, by units worked",
    ),
    WorkloadKind.SITES: (
        "Origins and destinations, as a share of daily capacity",
        "Origins and destinations with no limit, by weight handled",
    ),
}
KINDS = {WorkloadKind.PORTS: Cause.PORT, WorkloadKind.BERTHS: Cause.BERTH, WorkloadKind.SITES: Cause.SITE}


def heatmaps(view: PlanView, resource: WorkloadKind, rows: list[Workload]) -> list[Chart]:
    groups = [row for row in rows if row.limited], [row for row in rows if not row.limited]
    return [
        _heatmap(view, resource, group, topic)
        for group, topic in zip(groups, TOPICS[resource], strict=True)
        if group
    ]


def _heatmap(view: PlanView, resource: WorkloadKind, rows: list[Workload], topic: str) -> Chart:
    limited = rows[0].limited
    chart = canvas(view, topic, _finding(view, resource, rows), view.days, max(150, rows_height(len(rows))))

    def shade(load: DayLoad) -> float:
        if limited:
            return 100 * (load.share or 0)
        return load.used if resource is WorkloadKind.BERTHS else view.display.weight(load.used)

    shades = [[shade(load) for load in row.loads] for row in rows]
    scale = palette.SHARE_SCALE if limited else palette.AMOUNT_SCALE
    unit = "Units" if resource is WorkloadKind.BERTHS else capital(view.display.weight_unit)
    chart.figure.add_heatmap(
        x0=view.days[0],
        dx=1,
        z=shades,
        zmin=0,
        zmax=100 if limited else max(map(max, shades)) or 1,
        # Nothing at all has a colour of its own, apart from the lightest use.
        colorscale=[(0, palette.IDLE)] + [(max(i / (len(scale) - 1), 1e-9), c) for i, c in enumerate(scale)],
        colorbar={
            "title": {"text": "Share of limit" if limited else f"{unit} a day", "side": "top"},
            "ticksuffix": "%" if limited else "",
            "tickformat": ",~f",
            "thickness": 12,
            "outlinewidth": 0,
        },
        xgap=1 if len(view.days) <= 200 else 0,
        ygap=3,
        hovertext=[[_hover(view, resource, row, load) for load in row.loads] for row in rows],
        hoverinfo="text",
    )
    _mark_days(chart.figure, rows)
    _mark_bottlenecks(chart.figure, view, resource, rows)
    chart.figure.update_xaxes(showgrid=False)
    chart.figure.update_layout(barmode="overlay", legend={"itemclick": False, "itemdoubleclick": False})
    label_rows(chart.figure, [view.place_name(row.place) for row in rows])
    return chart


def _mark_days(figure: go.Figure, rows: list[Workload]) -> None:
    cells = [(number, load) for number, row in enumerate(rows) for load in row.loads]

    def at(chosen: list[tuple[int, DayLoad]]) -> dict[str, Any]:
        return {"x": [load.day for _, load in chosen], "y": [row for row, _ in chosen], "hoverinfo": "skip"}

    idle = {
        "symbol": "square",
        "size": 13,
        "color": palette.IDLE,
        "line": {"color": palette.CLOSED, "width": 1},
    }
    figure.add_scatter(name="Idle", x=[None], y=[None], mode="markers", marker=idle)
    figure.add_scatter(
        name="Full",
        mode="markers",
        marker={"size": 6, "color": palette.PAPER, "line": {"color": palette.LOADING, "width": 1}},
        **at([cell for cell in cells if cell[1].full]),
    )
    closed = [cell for cell in cells if cell[1].closed]
    hatch = {"shape": "x", "size": 6, "solidity": 0.25, "bgcolor": palette.CLOSED, "fgcolor": palette.INK}
    cut = [cell for cell in cells if cell[1].reduced and not cell[1].closed]
    for name, chosen, top, marker in (
        ("Closed", closed, -0.46, {"color": palette.CLOSED, "pattern": hatch}),
        ("Capacity cut", cut, 0.3, {"color": palette.REDUCED}),
    ):
        strips = {"y": [0.46 - top] * len(chosen), "base": [row + top for row, _ in chosen]}
        figure.add_bar(name=name, width=1, marker=marker | {"line": {"width": 0}}, **at(chosen) | strips)


def _mark_bottlenecks(
    figure: go.Figure, view: PlanView, resource: WorkloadKind, rows: list[Workload]
) -> None:
    """Outline the days on which a place held cargo up, and number it as the list of bottlenecks does."""
    numbers = {row.place: number for number, row in enumerate(rows)}
    x: list[float | None] = []
    y: list[float | None] = []
    for bottleneck in findings(view).top_bottlenecks:
        days = [day for day in bottleneck.days if day in view.days]
        if bottleneck.kind is not KINDS[resource] or bottleneck.subject not in numbers or not days:
            continue
        row = numbers[bottleneck.subject]
        firsts, lasts = ([day for day in days if day + step not in days] for step in (-1, 1))
        for first, last in zip(firsts, lasts, strict=True):
            x += [first - 0.5, last + 0.5, last + 0.5, first - 0.5, first - 0.5, None]
            y += [row - 0.46, row - 0.46, row + 0.46, row + 0.46, row - 0.46, None]
        figure.add_annotation(
            x=days[0] - 0.5,
            y=row,
            text=f"<b>{bottleneck.rank}</b>",
            showarrow=False,
            xanchor="right",
            bgcolor=palette.LATE,
            borderpad=2,
            font={"color": palette.PAPER},
        )
    if x:
        line = {"color": palette.LATE, "width": 3}
        figure.add_scatter(
            name="Bottleneck, with its rank", x=x, y=y, mode="lines", line=line, hoverinfo="skip"
        )


def _amount(view: PlanView, resource: WorkloadKind, amount: float) -> str:
    return count(amount, "berth") if resource is WorkloadKind.BERTHS else view.display.tons(amount)


def _finding(view: PlanView, resource: WorkloadKind, rows: list[Workload]) -> str:
    row = tightest(rows)
    name, peak = shorten(view.place_name(row.place), 32), row.peak
    if not peak.used:
        return "None of these is used"
    when = view.display.day(peak.day)
    if not row.limited:
        return f"{name} has the busiest day: {_amount(view, resource, peak.used)} on {when}"
    if row.full_days:
        state = "has every berth taken" if resource is WorkloadKind.BERTHS else "is at capacity"
        return f"{name} {state} most often: on {count(row.full_days, 'day')}"
    return f"None is ever full; {name} comes closest, at {percent(peak.share or 0)} on {when}"


def _hover(view: PlanView, resource: WorkloadKind, row: Workload, load: DayLoad) -> str:
    used = _amount(view, resource, load.used) if load.used else "Idle"
    if load.closed:
        state = "Closed"
    elif load.limit is None:
        state = f"{used}; no limit"
    else:
        limit = _amount(view, resource, load.limit) + (", cut by an outage" if load.reduced else "")
        state = f"{used}: {percent(load.share or 0)} of {limit}"
    return f"<b>{plain(view.place_name(row.place))}</b><br>{capital(view.display.day(load.day))}<br>{state}"
