"""Closure by group or destination: a bar from first arrival to last, against the due day."""

from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, canvas, label_rows, plain, rows_height
from deploy_core.report.charts.marks import DUE
from deploy_core.report.data.arrivals import Arrivals, By
from deploy_core.report.display import capital, count, shorten
from deploy_core.report.view import PlanView

POINT = {"symbol": "circle", "size": 10, "color": palette.PAPER, "line": {"color": palette.INK, "width": 2}}


def arrivals_chart(view: PlanView, by: By, every: list[Arrivals], most_rows: int) -> Chart:
    """Draw the first rows, of which there is at least one."""
    rows = every[:most_rows]
    marks = [view.days[0], *(day for row in rows for day in (row.last, row.due) if day is not None)]
    days = range(min(marks), max(marks) + 2)
    part = f", the worst {len(rows)} of {len(every):,}" if len(rows) < len(every) else ""
    topic = f"Closure by {by}, from first arrival to last{part}"
    chart = canvas(view, topic, _finding(view, by, every), days, max(130, rows_height(len(rows))))
    hovers = [_hover(view, row) for row in rows]
    whole = [
        (n, row.first, row.last)
        for n, row in enumerate(rows)
        if row.first is not None and row.last is not None
    ]
    late = [(n, day, day) for n, row in enumerate(rows) for day in row.late_days]
    for name, marker, drawn, drop, width in (
        ("Arriving", {"color": palette.CARGO}, whole, 0, 0.4),
        ("Days on which late cargo arrives", {"color": palette.LATE}, late, 0.29, 0.14),
    ):
        chart.figure.add_bar(
            name=name,
            orientation="h",
            y=[number + drop for number, _, _ in drawn],
            base=[first - 0.5 for _, first, _ in drawn],
            x=[last - first + 1 for _, first, last in drawn],
            width=width,
            marker=marker,
            hovertext=[hovers[number] for number, _, _ in drawn],
            hoverinfo="text",
        )
    for name, symbol, points in (
        ("95% delivered", POINT, [row.most for row in rows]),
        ("Last due day", DUE, [None if row.due is None else row.due + 0.5 for row in rows]),
    ):
        if any(point is not None for point in points):
            chart.figure.add_scatter(
                name=name,
                mode="markers",
                x=points,
                y=list(range(len(rows))),
                marker=symbol,
                hovertext=hovers,
                hoverinfo="text",
            )
    notes = [_state(view, row) for row in rows]
    for number, note in enumerate(notes):
        chart.figure.add_annotation(
            xref="paper", x=1, y=number, text=note, showarrow=False, xanchor="left", xshift=8
        )
    chart.figure.update_layout(barmode="overlay", margin_r=30 + 7 * max(map(len, notes)))
    label_rows(chart.figure, [row.name for row in rows])
    return chart


def _state(view: PlanView, row: Arrivals) -> str:
    """A row can close by its last due day, and still have cargo that was due earlier."""
    amounts = {"late": row.late, "not moved": row.missed}
    return ", ".join(f"{view.display.tons(t)} {state}" for state, t in amounts.items() if t) or "All on time"


def _finding(view: PlanView, by: By, rows: list[Arrivals]) -> str:
    troubled = [row for row in rows if row.late or row.missed]
    if not troubled:
        return f"Every {by} gets all its cargo on time"
    worst = f"{shorten(troubled[0].name, 32)} has {_state(view, troubled[0])}"
    if len(troubled) == 1:
        return f"{worst}; the rest are on time" if len(rows) > 1 else worst
    some = "All" if len(troubled) == len(rows) else f"{len(troubled):,} of"
    return f"{some} {count(len(rows), by)} fall short; {worst}"


def _hover(view: PlanView, row: Arrivals) -> str:
    days = {"first arrival": row.first, "95% delivered": row.most, "last arrival": row.last, "due": row.due}
    lines = [f"{capital(name)}: {view.display.day(day)}" for name, day in days.items() if day is not None]
    return "<br>".join(
        [f"<b>{plain(row.name)}</b>: {view.display.tons(row.tons)}", *lines, _state(view, row)]
    )
