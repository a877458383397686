"""The closure curve: cumulative tons required, delivered and overdue."""

import math

from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, add_steps, canvas
from deploy_core.report.data.delivery import DeliveryCurve, delivery_curve
from deploy_core.report.display import capital
from deploy_core.report.view import PlanView

VISIBLE = 0.04  # of the axis; a lower peak cannot be seen, so no title points to it


def closure_chart(view: PlanView, plot_height: int = 280) -> Chart:
    curve, display = delivery_curve(view), view.display
    days = range(curve.days.start, curve.days.stop + 1)
    chart = canvas(view, "Required against delivered", _finding(view, curve), days, plot_height)
    for name, tons, line, fill in (
        ("Delivered", curve.delivered, {"color": palette.CARGO, "width": 2.5}, "tozeroy"),
        ("Required", curve.required, {"color": palette.INK, "width": 1.5, "dash": "6px,3px"}, "none"),
        ("Overdue", curve.overdue, {"color": palette.LATE, "width": 2.5, "dash": "2px,2px"}, "none"),
    ):
        if any(tons):
            # The last step needs a day's width to be seen.
            held = [*tons, tons[-1]]
            hovers = [
                f"{name}: {display.tons(amount)} by {display.day(day)}"
                for day, amount in zip(days, held, strict=True)
            ]
            add_steps(chart, name, days, [display.weight(amount) for amount in held], line, hovers, fill)
    chart.figure.update_yaxes(
        title={"text": f"{capital(display.weight_unit)}, cumulative", "standoff": 16},
        rangemode="tozero",
        tickformat=",~f",
    )
    chart.figure.update_layout(hovermode="x")
    return chart


def _finding(view: PlanView, curve: DeliveryCurve) -> str:
    display, worst = view.display, max(curve.overdue)
    if not worst:
        delivered = view.scenario.tons - view.measures.undelivered  # the curve's own total is rounded
        return f"{display.tons(delivered)} delivered, and nothing is ever overdue"
    if worst < VISIBLE * max(curve.delivered[-1], curve.required[-1]):
        share = math.floor(100 * worst / curve.required[-1]) + 1
        return f"Overdue cargo stays under {share}% of the {display.tons(curve.required[-1])} due"
    return f"Overdue cargo peaks at {display.tons(worst)} on {display.day(curve.days[curve.overdue.index(worst)])}"
