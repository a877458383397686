"""Closure by unit or destination: a bar from first arrival to last, against the due day."""

from deploy_core.plan.shipment import TOLERANCE
from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, add_row_notes, canvas, label_rows, plain, rows_height
from deploy_core.report.charts.marks import DUE, MISSED
from deploy_core.report.data.arrivals import Arrivals, By
from deploy_core.report.display import capital, count, shorten
from deploy_core.report.view import PlanView

LONGEST_NOTE = 64
LEGEND_LINE = 16  # pixels
POINT = {"symbol": "circle", "size": 10, "color": palette.PAPER, "line": {"color": palette.INK, "width": 2}}


def arrivals_chart(view: PlanView, by: By, every: list[Arrivals], most_rows: int) -> Chart:
    """Draw the first rows, of which there is at least one."""
    rows = every[:most_rows]
    marks = [
        view.days[0],
        *(day for row in rows for day in (row.last, row.due, *row.missed_earlier) if day is not None),
    ]
    days = range(min(marks), max(marks) + 2)
    which = "worst" if rows[-1].late or rows[-1].missed else "tightest"
    part = f", the {which} {len(rows)} of {len(every):,}" if len(rows) < len(every) else ""
    topic = f"Closure by {by.noun(view)}, from first arrival to last{part}"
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
        ("Late cargo", {"color": palette.LATE}, late, 0.29, 0.14),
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
        ("Due", DUE, [None if row.due is None else row.due + 0.5 for row in rows]),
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
    if earlier := [
        (day + 0.5, number) for number, row in enumerate(rows) for day in sorted(row.missed_earlier)
    ]:
        x, y = zip(*earlier, strict=True)
        chart.figure.add_scatter(
            name="Part overdue", mode="markers", x=x, y=y, marker=MISSED, hoverinfo="skip"
        )
    add_row_notes(chart, [shorten(_note(view, row), LONGEST_NOTE) for row in rows])
    layout = chart.figure.layout  # between long names and notes, the legend may need a second line
    layout.update(
        barmode="overlay", margin_t=layout.margin.t + LEGEND_LINE, height=layout.height + LEGEND_LINE
    )
    label_rows(chart.figure, [row.name for row in rows])
    return chart


def _note(view: PlanView, row: Arrivals) -> str:
    if row.late or row.missed or row.last is None:
        return row.state(view.display)
    if row.due is None or row.spare is None or row.due == row.last:
        return "On time"
    if row.spare < row.due - row.last:  # a part that is due earlier has less in hand than the bar suggests
        return f"On time; part has {count(row.spare, 'day') if row.spare else 'no day'} to spare"
    return f"{count(row.spare, 'day')} early"


def _finding(view: PlanView, by: By, rows: list[Arrivals]) -> str:
    noun, troubled = by.noun(view), [row for row in rows if row.late or row.missed]
    if not troubled:
        return (
            f"All {count(len(rows), noun)} close on time"
            if len(rows) > 1
            else f"The one {noun} closes on time"
        )
    first = troubled[0]
    fate = "never closes" if first.missed else f"is {count(first.days_late, 'day')} late"
    in_part = not first.missed and first.late < first.tons - TOLERANCE
    worst = f"{'part of ' * in_part}{shorten(first.name, 36)} {fate}"
    if len(troubled) == 1:
        worst = capital(worst) if in_part else worst
        return f"{worst}; the other {noun}s are on time" if len(rows) > 1 else worst
    if len(troubled) == len(rows):
        return f"None of the {count(len(rows), noun)} is on time; {worst}"
    return f"{len(troubled):,} of {count(len(rows), noun)} are not on time; {worst}"


def _hover(view: PlanView, row: Arrivals) -> str:
    days = {"first arrival": row.first, "95% delivered": row.most, "last arrival": row.last, "due": row.due}
    lines = [f"{capital(name)}: {view.display.day(day)}" for name, day in days.items() if day is not None]
    load = view.display.mixed_load((each.requirement, each.requirement.quantity) for each in row.outcomes)
    return "<br>".join([f"<b>{plain(row.name)}</b>: {load}", *lines, row.state(view.display)])
