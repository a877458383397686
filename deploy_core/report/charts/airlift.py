"""Aircraft rolled up: a row for each fleet, filled each day by the share of it that is in use."""

from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, canvas, label_rows, plain
from deploy_core.report.charts.marks import LATE_FILL
from deploy_core.report.data.schedule import AirFleet
from deploy_core.report.display import capital, count
from deploy_core.report.view import PlanView

ROW = 0.8  # the height of a whole fleet


def airlift_chart(view: PlanView, fleets: list[AirFleet]) -> Chart:
    """Draw some fleets, of which at least one is in use."""
    units = [schedule for fleet in fleets for schedule in fleet.schedules]
    size = count(sum(fleet.size for fleet in fleets), "aircraft", "aircraft")
    tons = view.display.tons(sum(unit.tons for unit in units))
    finding = f"{len(units)} of {size} {'flies' if len(units) == 1 else 'fly'} {tons}"
    days = range(min(view.days[0], *(day for fleet in fleets for day in fleet.busy)), view.days.stop + 1)
    topic = "Aircraft by fleet, where a full row is every aircraft in use"
    chart = canvas(view, topic, finding, days, max(110, 56 * len(fleets)))
    chart.figure.add_bar(
        name="Whole fleet",
        orientation="h",
        y=list(range(len(fleets))),
        base=days[0] - 0.5,
        x=[len(days)] * len(fleets),
        width=ROW,
        marker={"color": palette.IDLE, "line": {"color": palette.GRID, "width": 1}},
        hoverinfo="skip",
    )
    for name, marker, busy in (
        ("In use", {"color": palette.CARGO}, [fleet.busy for fleet in fleets]),
        (
            "In use, with late cargo",
            LATE_FILL,
            [fleet.busy_late for fleet in fleets],
        ),
    ):
        cells = [(row, day) for row, by_day in enumerate(busy) for day in sorted(by_day)]
        chart.figure.add_bar(
            name=name,
            x=[day for _, day in cells],
            base=[row + ROW / 2 for row, _ in cells],
            y=[-ROW * busy[row][day] / fleets[row].size for row, day in cells],
            width=0.9,
            marker=marker,
            hovertext=[_hover(view, fleets[row], day) for row, day in cells],
            hoverinfo="text",
        )
    chart.figure.update_layout(barmode="overlay")
    label_rows(chart.figure, [f"{fleet.name} ({fleet.size})" for fleet in fleets])
    return chart


def _hover(view: PlanView, fleet: AirFleet, day: int) -> str:
    late = f", {fleet.busy_late[day]} with late cargo" if fleet.busy_late[day] else ""
    return (
        f"<b>{plain(fleet.name)}</b><br>{capital(view.display.day(day))}<br>"
        f"{fleet.busy[day]} of {fleet.size} in use{late}<br>"
        f"{view.display.tons(fleet.delivered.get(day, 0))} unloaded"
    )
