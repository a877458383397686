"""Sorties a day: a row of columns for each fleet of aircraft."""

from deploy_core.report import palette
from deploy_core.report.charts.canvas import (
    Chart,
    add_row_notes,
    add_words,
    canvas,
    label_rows,
    plain,
    text_width,
)
from deploy_core.report.charts.marks import LATE_FILL
from deploy_core.report.data.sorties import AirFleet
from deploy_core.report.display import capital, count, shorten
from deploy_core.report.view import PlanView

FOOT, TALLEST = 0.45, 0.62  # in rows: where columns stand, and the height of a fleet's busiest day
WIDEST_RANGE = 8  # between the peaks of fleets that share a scale
FIGURE_SIZE = 11
NARROWEST_PLOT = 800  # pixels


def airlift_chart(view: PlanView, every: list[AirFleet], most_rows: int = 20) -> Chart:
    """Draw the first fleets that fly, of which there is at least one."""
    flying = [fleet for fleet in every if fleet.sorties]
    fleets = flying[:most_rows]
    days = range(min(min(fleet.sorties) for fleet in fleets), max(max(fleet.sorties) for fleet in fleets) + 2)
    part = f", the busiest {len(fleets)} of {len(flying)}" * (len(fleets) < len(flying))
    peaks = [max(fleet.sorties.values()) for fleet in fleets]
    apart = max(peaks) > WIDEST_RANGE * min(peaks)
    tallest = peaks if apart else [max(peaks)] * len(peaks)
    topic = f"Sorties a day by fleet{part}" + ", each row on its own scale" * apart
    chart = canvas(view, topic, _finding(view, flying), days, max(150, 70 * len(fleets)))
    for name, marker, sorties in (
        ("Sorties", {"color": palette.AIR}, [fleet.sorties for fleet in fleets]),
        ("With late cargo", LATE_FILL, [fleet.late_sorties for fleet in fleets]),
    ):
        cells = [(row, day) for row, by_day in enumerate(sorties) for day in sorted(by_day)]
        chart.figure.add_bar(
            name=name,
            x=[day for _, day in cells],
            base=[row + FOOT for row, _ in cells],
            y=[-TALLEST * sorties[row][day] / tallest[row] for row, day in cells],
            width=0.8,
            marker=marker,
            hovertext=[_hover(view, fleets[row], day) for row, day in cells],
            hoverinfo="text",
        )
    roomy = text_width(str(max(peaks)), FIGURE_SIZE) + 2 <= NARROWEST_PLOT / len(days)
    figures = [
        (day, row + FOOT - TALLEST * many / tallest[row], str(many))
        for row, fleet in enumerate(fleets)
        for day, many in fleet.sorties.items()
        if roomy or day == fleet.busiest_day
    ]
    add_words(chart, figures, "top center", FIGURE_SIZE)
    add_row_notes(chart, [count(fleet.sorties.total(), "sortie") for fleet in fleets])
    chart.figure.update_layout(barmode="overlay")
    label_rows(chart.figure, [f"{fleet.name} ({len(fleet.schedules)} of {fleet.size})" for fleet in fleets])
    return chart


def _finding(view: PlanView, fleets: list[AirFleet]) -> str:
    total = count(sum(fleet.sorties.total() for fleet in fleets), "sortie")
    top = max(fleets, key=lambda fleet: fleet.sorties[fleet.busiest_day])
    peak = f"{top.sorties[top.busiest_day]:,} on {view.display.day(top.busiest_day)}"
    return f"{total} in all; the peak is {peak}, by {shorten(top.name, 28)}"


def _hover(view: PlanView, fleet: AirFleet, day: int) -> str:
    late = f", {fleet.late_sorties[day]} with late cargo" if fleet.late_sorties[day] else ""
    return (
        f"<b>{plain(fleet.name)}</b><br>{capital(view.display.day(day))}<br>"
        f"{count(fleet.sorties[day], 'sortie')} by {fleet.flying[day]} of {fleet.size} aircraft{late}<br>"
        f"{view.display.tons(fleet.unloaded.get(day, 0))} unloaded"
    )
