"""The closure curves of several runs, on one chart."""

from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, add_steps, canvas, plain
from deploy_core.report.data.comparison import Comparison
from deploy_core.report.display import capital, shorten

# They differ in dash as well as colour, and the base is the widest, so that curves which coincide all show.
LINES = (
    {"color": palette.WAITING, "width": 5},
    {"color": palette.CARGO, "width": 2.5},
    {"color": palette.REDUCED, "width": 2.5, "dash": "9px,3px"},
    {"color": palette.AMOUNT_SCALE[2], "width": 2.5, "dash": "3px,3px"},
    {"color": palette.UNLOADING, "width": 2.5, "dash": "9px,3px,2px,3px"},
)
REQUIRED = {"color": palette.INK, "width": 1, "dash": "6px,3px"}
LONGEST_NAME = 44


def curves_chart(comparison: Comparison, *, overdue: bool = False) -> Chart:
    """Tons delivered by each day, or tons overdue on it."""
    curves, display, base = comparison.curves, comparison.display, comparison.base
    days = range(min(curve.days.start for curve in curves), max(curve.days.stop for curve in curves) + 1)
    topic = "Overdue cargo compared" if overdue else "Closure curves compared"
    chart = canvas(base.view, topic, _finding(comparison, overdue), days, plot_height=280)
    traces = [
        (side.name, curve.days, curve.overdue if overdue else curve.delivered, line)
        for side, curve, line in zip(comparison.sides, curves, LINES, strict=False)
    ]
    if not overdue and any(curves[0].required):
        alike = all(
            side.view.scenario.requirements == base.view.scenario.requirements for side in comparison.others
        )
        traces.append(
            ("Required" if alike else "Required, in the first", curves[0].days, curves[0].required, REQUIRED)
        )
    for name, own, tons, line in traces:
        held = [0.0 if day < own.start else tons[min(day - own.start, len(tons) - 1)] for day in days]
        label = plain(shorten(name, LONGEST_NAME))
        hovers = [f"{label}: {display.tons(amount)}" for amount in held]
        add_steps(chart, label, days, [display.weight(amount) for amount in held], line, hovers)
    chart.figure.update_yaxes(
        title={
            "text": f"{capital(display.weight_unit)} {'overdue' if overdue else 'delivered'}",
            "standoff": 16,
        },
        rangemode="tozero",
        tickformat=",~f",
    )
    chart.figure.update_layout(hovermode="x")
    return chart


def _finding(comparison: Comparison, overdue: bool) -> str:
    display = comparison.display
    if overdue:
        peaks = [max(curve.overdue) for curve in comparison.curves]
        least, most = display.tons(min(peaks)), display.tons(max(peaks))
        return (
            f"Overdue cargo peaks at {most} in each"
            if least == most
            else f"Overdue cargo peaks at between {least} and {most}"
        )
    ends = [side.view.measures.closure for side in comparison.sides]
    first, last = display.day(min(ends)), display.day(max(ends))
    return (
        f"The last arrival is on {last} in each"
        if first == last
        else f"The last arrival ranges from {first} to {last}"
    )
