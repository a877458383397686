"""Heatmaps of place or road by day. Shares of a limit and plain amounts have a chart and a scale each."""

from typing import Any

import plotly.graph_objects as go

from deploy_core.explain.reason import Cause
from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, canvas, label_rows, plain, rows_height
from deploy_core.report.data.findings import findings
from deploy_core.report.data.workload import DayLoad, LoadUnit, Workload, WorkloadKind
from deploy_core.report.display import capital, count, percent, shorten
from deploy_core.report.view import PlanView

TOPICS = {  # for rows with a limit, and for those without
    WorkloadKind.TIGHTEST: (
        "Port workload, as a share of each day's tightest limit",
        "Ports with no limit, by weight handled",
    ),
    WorkloadKind.PORTS: (
        "Weight handled, as a share of daily capacity",
        "Ports with no limit on weight, by weight handled",
    ),
    WorkloadKind.BERTHS: (
        "Berths and parking in use, as a share of each port's",
        "Ports with no limit on berths or parking, by calls",
    ),
    WorkloadKind.ROADS: ("Roads and railways, as a share of daily capacity", ""),
    WorkloadKind.SITES: (
        "Origins and destinations, as a share of daily capacity",
        "Origins and destinations with no limit, by weight handled",
    ),
}
FEW_CALLS = 5  # a scale of so few would be marked in halves
CAUSES = {
    WorkloadKind.TIGHTEST: (Cause.PORT, Cause.BERTH),
    WorkloadKind.PORTS: (Cause.PORT,),
    WorkloadKind.BERTHS: (Cause.BERTH,),
    WorkloadKind.ROADS: (Cause.ROAD,),
    WorkloadKind.SITES: (Cause.SITE,),
}


def heatmaps(
    view: PlanView, kind: WorkloadKind, rows: list[Workload], most_rows: int | None = None
) -> list[Chart]:
    """One for the rows with a limit, and one for the rest. The busiest rows must come first."""
    groups = [row for row in rows if row.limited], [row for row in rows if not row.limited]
    charts = []
    for group, topic in zip(groups, TOPICS[kind], strict=True):
        if shown := group[:most_rows]:
            part = f", the busiest {len(shown)} of {len(group):,} in use" * (len(shown) < len(group))
            charts.append(_heatmap(view, kind, shown, topic + part))
    return charts


def _heatmap(view: PlanView, kind: WorkloadKind, rows: list[Workload], topic: str) -> Chart:
    limited, by_calls = rows[0].limited, kind is WorkloadKind.BERTHS
    chart = canvas(view, topic, _finding(view, rows[0]), view.days, max(150, rows_height(len(rows))))

    def shade(level: float) -> float:
        return 100 * level if limited else level if by_calls else view.display.weight(level)

    shades = [[shade(row.level(load)) for load in row.loads] for row in rows]
    scale = palette.SHARE_SCALE if limited else palette.AMOUNT_SCALE
    unit = "Calls" if by_calls else capital(view.display.weight_unit)
    names, days = [row.name(view) for row in rows], [capital(view.display.day(day)) for day in view.days]
    chart.figure.add_heatmap(
        x0=view.days[0],
        dx=1,
        z=shades,
        zmin=0,
        zmax=100 if limited else max(map(max, shades)) or 1,
        # Nothing at all has a colour of its own, apart from the lightest use.
        colorscale=[(0, palette.IDLE)] + [(max(i / (len(scale) - 1), 1e-9), c) for i, c in enumerate(scale)],
        colorbar={
            "title": {
                "text": "Share of limit" if limited else f"{unit} a day",
                "side": "right",
                "font": {"size": 12},
            },
            "ticksuffix": "%" if limited else "",
            "tickformat": ",~f",
            "dtick": 1 if by_calls and not limited and max(map(max, shades)) <= FEW_CALLS else None,
            "thickness": 12,
            "outlinewidth": 0,
        },
        xgap=1 if len(view.days) <= 200 else 0,
        ygap=3,
        hovertext=[
            [
                f"<b>{name}</b><br>{day}<br>{_state(view, load)}"
                for day, load in zip(days, row.loads, strict=True)
            ]
            for name, row in zip(map(plain, names), rows, strict=True)
        ],
        hoverinfo="text",
    )
    _mark_days(chart.figure, rows)
    _mark_bottlenecks(chart.figure, view, kind, rows)
    chart.figure.update_xaxes(showgrid=False)
    chart.figure.update_layout(barmode="overlay", legend={"itemclick": False, "itemdoubleclick": False})
    label_rows(chart.figure, names)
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


def _mark_bottlenecks(figure: go.Figure, view: PlanView, kind: WorkloadKind, rows: list[Workload]) -> None:
    """Outline the days on which a place held cargo up, and number it as the list of bottlenecks does."""
    numbers = {" to ".join(ends): n for n, row in enumerate(rows) for ends in (row.places, row.places[::-1])}
    x: list[float | None] = []
    y: list[float | None] = []
    for bottleneck in findings(view).top_bottlenecks:
        days = [day for day in bottleneck.days if day in view.days]
        if bottleneck.kind not in CAUSES[kind] or bottleneck.subject not in numbers or not days:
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


def _amount(view: PlanView, load: DayLoad, amount: float) -> str:
    return (
        view.display.tons(amount)
        if load.unit is LoadUnit.TONS
        else count(amount, load.unit.removesuffix("s"))
    )


def _finding(view: PlanView, row: Workload) -> str:
    """Of the first row, which is the busiest."""
    name, peak = shorten(row.name(view), 44), row.peak
    if not peak.used:
        return "None of these is used"
    when = view.display.day(peak.day)
    if not row.limited:
        amount = view.display.tons(peak.used) if peak.unit is LoadUnit.TONS else count(peak.calls, "call")
        return f"{name} has the busiest day: {amount} on {when}"
    if row.full_days:
        return f"{name} is full most often: on {count(row.full_days, 'day')}"
    return f"None is ever full; {name} comes closest, at {percent(peak.share or 0)} on {when}"


def _state(view: PlanView, load: DayLoad) -> str:
    if load.closed:
        return "Closed"
    used = _amount(view, load, load.used) if load.used else "Idle"
    if load.calls and load.unit is not LoadUnit.BERTHS:
        used = f"{count(load.calls, 'call')}, {used}"
    if load.limit is None:
        return f"{used}; no limit"
    limit = _amount(view, load, load.limit) + (", cut by an outage" if load.reduced else "")
    no_room = "; no room for another call" * (load.full and load.share != 1)
    return f"{used}: {percent(load.share or 0)} of {limit}{no_room}"
