"""One requirement's way to its destination: a row for each shipment, and a bar for each leg."""

from deploy_core.plan.measures import Outcome, days_late
from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, canvas, label_rows, plain, rows_height, text_width
from deploy_core.report.charts.gantt import LABEL_SIZE, NARROWEST_PLOT
from deploy_core.report.charts.marks import LATE_MARK
from deploy_core.report.data.journey import Segment, carrier, segments_of, shipments_of
from deploy_core.report.data.lift import MODE_NAMES
from deploy_core.report.display import capital, count, shorten
from deploy_core.report.view import PlanView


def trace_chart(view: PlanView, outcome: Outcome) -> Chart:
    """Some of the requirement must have moved."""
    cargo, display = outcome.requirement, view.display
    shipments = shipments_of(view, cargo.id)
    due = [] if cargo.required_day is None else [cargo.required_day]
    days = range(min([cargo.available_day, *due]), max([shipments[-1].arrive_day or 0, *due]) + 2)
    topic = f"Trace of {shorten(cargo.id, 32)}, from {view.place_name(cargo.origin)}"
    chart = canvas(view, topic, trace_finding(view, outcome), days, max(90, rows_height(len(shipments))))
    legs = [(row, leg) for row, shipment in enumerate(shipments) for leg in segments_of(view, shipment)]

    def label(leg: Segment) -> str:
        room = (leg.last - leg.first) * NARROWEST_PLOT / len(days) - 20
        return plain(leg.where(view)) if leg.mode and text_width(leg.where(view), LABEL_SIZE) <= room else ""

    for mode in None, *MODE_NAMES:
        drawn = [(row, leg) for row, leg in legs if leg.mode == mode]
        chart.figure.add_bar(
            name=MODE_NAMES[mode] if mode else "Waiting",
            orientation="h",
            y=[row for row, _ in drawn],
            base=[leg.first for _, leg in drawn],
            x=[leg.last - leg.first for _, leg in drawn],
            width={None: 0.16, "land": 0.45}.get(mode, 0.7),
            marker_color=palette.MODES[mode] if mode else palette.WAITING,
            text=[label(leg) for _, leg in drawn],
            textposition="inside",
            insidetextanchor="middle",
            textfont={"color": palette.PAPER, "size": LABEL_SIZE},
            constraintext="none",
            hovertext=[
                f"{plain(leg.where(view))}<br>{capital(display.days(leg.first, leg.last))}"
                for _, leg in drawn
            ],
            hoverinfo="text",
        )
    late = {row: s.arrive_day for row, s in enumerate(shipments) if days_late(cargo, s.arrive_day or 0)}
    chart.figure.add_scatter(
        name="Arrives late",
        mode="markers",
        x=list(late.values()),
        y=list(late),
        marker=LATE_MARK,
        hoverinfo="skip",
    )
    if due:
        line = {"color": palette.INK, "width": 2, "dash": "6px,3px"}
        chart.figure.add_scatter(
            name="Due", mode="lines", x=due * 2, y=[-0.5, len(shipments) - 0.5], line=line, hoverinfo="skip"
        )
    chart.figure.update_layout(barmode="overlay")
    label_rows(chart.figure, [f"{carrier(view, s)}: {display.load(cargo, s.quantity)}" for s in shipments])
    return chart


def trace_finding(view: PlanView, outcome: Outcome) -> str:
    cargo, display = outcome.requirement, view.display
    name, place = shorten(cargo.id, 32), shorten(view.place_name(cargo.destination), 32)
    if outcome.last_arrival is None:
        return f"{name} is not moved to {place}"
    late = days_late(cargo, outcome.last_arrival)
    when = f"by {display.day(outcome.last_arrival)}, {count(late, 'day') + ' late' if late else 'on time'}"
    if outcome.missed:
        return f"Part of {name} reaches {place} {when}; {display.load(cargo, outcome.missed)} not moved"
    return f"{name} reaches {place} {when}"
