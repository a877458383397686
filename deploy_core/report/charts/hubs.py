"""Tons that wait at each hub, day by day."""

from deploy_core.report.charts.canvas import Chart, add_steps, canvas, plain
from deploy_core.report.charts.marks import SERIES_LINES
from deploy_core.report.data.hubs import HubStock
from deploy_core.report.display import capital, shorten
from deploy_core.report.view import PlanView


def hubs_chart(view: PlanView, every: list[HubStock]) -> Chart:
    """Draw the first hubs, of which there is at least one."""
    display, stocks = view.display, every[: len(SERIES_LINES)]
    days = range(view.days.start, view.days.stop + 1)  # the last step needs a day's width to be seen
    top, peak = stocks[0], max(stocks[0].waiting)
    when = display.day(view.days[top.waiting.index(peak)])
    finding = (
        f"Cargo waiting at {shorten(view.place_name(top.port), 28)} peaks at {display.tons(peak)} on {when}"
    )
    part = f", the fullest {len(stocks)} of {len(every)}" * (len(stocks) < len(every))
    chart = canvas(view, f"What waits at each hub{part}, at the end of each day", finding, days, 260)
    for stock, line in zip(stocks, SERIES_LINES, strict=False):
        name, held = plain(shorten(view.place_name(stock.port), 28)), [*stock.waiting, stock.waiting[-1]]
        hovers = [
            f"{name}: {display.tons(tons)} on {display.day(day)}"
            for day, tons in zip(days, held, strict=True)
        ]
        label = f"{name} (mean wait {stock.mean_days:.1f} days)"
        add_steps(chart, label, days, [display.weight(tons) for tons in held], line, hovers)
    chart.figure.update_yaxes(
        title={"text": f"{capital(display.weight_unit)} waiting", "standoff": 16},
        rangemode="tozero",
        tickformat=",~f",
    )
    chart.figure.update_layout(hovermode="x")
    return chart
