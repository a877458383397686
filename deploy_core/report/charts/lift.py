"""Lift in use against lift available, and tons by mode."""

from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, add_steps, blank, canvas, label_rows
from deploy_core.report.charts.marks import LATE_FILL
from deploy_core.report.data.lift import LiftUse, tons_by_mode
from deploy_core.report.display import capital, count, percent
from deploy_core.report.view import PlanView

FEW_UNITS = 8


def lift_chart(view: PlanView, use: LiftUse) -> Chart:
    noun = "ships" if use.mode == "sea" else "aircraft"
    days = range(use.days.start, use.days.stop + 1)  # the last step needs a day's width to be seen
    chart = canvas(view, f"{capital(noun)} in use against available", _lift_finding(view, use), days, 240)
    for name, units, line, fill in (
        ("In use", use.in_use, {"color": palette.MODES[use.mode], "width": 2.5}, "tozeroy"),
        ("Available", use.available, {"color": palette.INK, "width": 1.5, "dash": "6px,3px"}, "none"),
    ):
        held = [*units, units[-1]]
        hovers = [f"{name}: {n} on {view.display.day(day)}" for day, n in zip(days, held, strict=True)]
        add_steps(chart, name, days, held, line, hovers, fill)
    few = max(use.available) <= FEW_UNITS
    chart.figure.update_yaxes(title_text=capital(noun), rangemode="tozero", dtick=1 if few else None)
    chart.figure.update_layout(hovermode="x")
    return chart


def _lift_finding(view: PlanView, use: LiftUse) -> str:
    one, many = ("ship", "ships") if use.mode == "sea" else ("aircraft", "aircraft")
    if not (peak := max(use.in_use)):
        return f"No {one} is used"
    if full := use.full_days:
        return f"Every available {one} is in use on {count(full, 'day')}"
    at = use.in_use.index(peak)
    return (
        f"Use peaks at {peak} of {count(use.available[at], one, many)}, on {view.display.day(use.days[at])}"
    )


def modes_chart(view: PlanView) -> Chart:
    display, rows, missed = view.display, tons_by_mode(view), view.measures.undelivered
    rows = [row for row in rows if row.tons] or rows
    top, moved = max(rows, key=lambda row: row.tons), sum(row.tons for row in rows)
    finding = "Nothing is moved"
    if moved:
        finding = f"{top.name} carries {percent(top.tons / moved)} of the {display.tons(moved)} moved"
    labels = [row.name for row in rows] + ["Not moved"] * bool(missed)
    totals = [row.tons for row in rows] + [missed] * bool(missed)
    chart = blank(view, f"{capital(display.weight_noun)}s by mode", finding, 46 * len(labels))
    for name, marker, tons in (
        ("On time", {"color": palette.CARGO}, [row.tons - row.late for row in rows]),
        ("Late", LATE_FILL, [row.late for row in rows]),
        ("Not moved", {"color": palette.WAITING}, [0.0] * len(rows) + [missed]),
    ):
        if any(tons):
            chart.figure.add_bar(
                name=name,
                orientation="h",
                y=list(range(len(tons))),
                x=[display.weight(amount) for amount in tons],
                width=0.6,
                marker=marker,
                hovertext=[f"{name}: {display.tons(amount)}" for amount in tons],
                hoverinfo="text",
            )
    for number, total in enumerate(totals):
        chart.figure.add_annotation(
            x=display.weight(total),
            y=number,
            text=display.tons(total),
            showarrow=False,
            xanchor="left",
            xshift=6,
        )
    reach = 1.15 * display.weight(max(totals)) or 1
    chart.figure.update_xaxes(title_text=capital(display.weight_unit), tickformat=",~f", range=[0, reach])
    chart.figure.update_layout(barmode="stack")
    label_rows(chart.figure, labels)
    return chart
