"""The map with a day slider, which moves the ships."""

from typing import Any

import numpy as np

from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, plain, title_text
from deploy_core.report.charts.gantt import COLOURS
from deploy_core.report.charts.map import Fit, Focus, map_chart, viewport_of
from deploy_core.report.data.schedule import Activity
from deploy_core.report.display import capital, count
from deploy_core.report.map.layout import layout_of
from deploy_core.report.map.ships import ShipPosition, positions
from deploy_core.report.view import PlanView, file_stem

SLIDER = 70  # pixels


def voyages_chart(view: PlanView, fit: Fit, focus: Focus = Focus.ALL) -> Chart:
    """It opens on the day with most ships laden at sea. With no ships, it is the plain map."""
    chart, layout = map_chart(view, fit, focus), layout_of(view)
    if not (by_day := positions(view, layout)):
        return chart
    figure, viewport = chart.figure, viewport_of(view, focus, fit)[0]
    topic = "Where each ship is" + (", on a schematic" if layout.west is None else "")
    figure.update_traces(line_color=palette.EMPTY, selector={"meta": "route"})
    figure.update_traces(showlegend=False, selector={"mode": "lines"})

    def traces(ships: list[ShipPosition]) -> dict[str, list[Any]]:
        groups = [[ship for ship in ships if ship.period.activity is activity] for activity in COLOURS]
        # An empty trace would leave the legend, and make it jump.
        points = [
            viewport.pixels(np.array([s.at for s in group])).round(1) if group else None for group in groups
        ]
        x, y = ([[None] if at is None else at[:, axis].tolist() for at in points] for axis in (0, 1))
        return {"x": x, "y": y, "hovertext": [[hover(ship) for ship in group] for group in groups]}

    hovers: dict[int, str] = {}

    def hover(ship: ShipPosition) -> str:
        if id(period := ship.period) not in hovers:
            cargo = f": {view.display.tons(period.tons)}" if period.cargo else ""
            doing = f"{period.activity.label('sea')}{cargo}<br>{plain(period.where(view))}"
            hovers[id(period)] = f"<b>{plain(ship.ship)}</b><br>{doing}"
        return hovers[id(period)]

    days = list(by_day)
    first = max(days, key=lambda day: len(_laden(by_day[day])))
    now, indices = traces(by_day[first]), list(range(len(figure.data), len(figure.data) + len(COLOURS)))
    for number, (activity, (fill, _)) in enumerate(COLOURS.items()):
        marker = {"symbol": "hexagon2", "size": 14, "color": fill, "line": {"color": palette.INK, "width": 1}}
        shown = {key: values[number] for key, values in now.items()}
        figure.add_scatter(
            name=activity.label("sea"), mode="markers", marker=marker, hoverinfo="text", **shown
        )
    findings = {day: _finding(view, day, ships) for day, ships in by_day.items()}
    titles = {day: title_text(view, topic, finding) for day, finding in findings.items()}
    steps = [
        {
            "label": view.display.tick(day),
            "method": "update",
            "args": [traces(ships), {"title.text": titles[day]}, indices],
        }
        for day, ships in by_day.items()
    ]
    figure.layout.sliders = [
        {
            "steps": steps,
            "active": days.index(first),
            "currentvalue": {"visible": False},
            "pad": {"t": 10},
            "bgcolor": palette.CARGO,
            "bordercolor": palette.PAPER,
            "tickcolor": palette.WAITING,
            "minorticklen": 0,
        }
    ]
    figure.update_layout(title_text=titles[first], margin_b=SLIDER, height=figure.layout.height + SLIDER)
    return Chart(figure, findings[first], file_stem(view.scenario, "Ship positions"), topic)


def _laden(ships: list[ShipPosition]) -> list[ShipPosition]:
    return [ship for ship in ships if ship.period.activity is Activity.LADEN]


def _finding(view: PlanView, day: int, ships: list[ShipPosition]) -> str:
    when, laden = capital(view.display.day(day)), _laden(ships)
    if not laden:
        return f"{when}: no cargo is under way at sea"
    tons = view.display.tons(sum(ship.period.tons for ship in laden))
    return f"{when}: {tons} under way in {count(len(laden), 'ship')}"
