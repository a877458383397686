"""The best plan's value, second by second."""

import plotly.graph_objects as go

from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, blank, plain
from deploy_core.report.summary import OBJECTIVE_LABELS, settling, value_text
from deploy_core.report.view import PlanView
from deploy_core.solve.result import Result

WIDE_RANGE = 20  # values that span more than this factor get a logarithmic axis


def search_progress_chart(view: PlanView, result: Result) -> Chart | None:
    """From the first plan that moved as much as the last. None if the search kept no history."""
    steps = [step for step in result.history if step.missed <= result.missed or step.missed == step.value]
    if not steps:
        return None
    seconds = [*(step.seconds for step in steps), max(result.seconds, steps[-1].seconds)]
    values = [*(step.value for step in steps), steps[-1].value]
    texts = [plain(value_text(view.display, result.objective, value)) for value in values]
    chart = blank(view, "Search progress", settling(result) or f"The best plan: {texts[-1]}", 230)
    chart.figure.add_trace(
        go.Scatter(
            x=seconds,
            y=values,
            mode="lines",
            line={"color": palette.CARGO, "width": 2.5, "shape": "hv"},
            hovertext=texts,
            hoverinfo="text",
            name=OBJECTIVE_LABELS[result.objective].label,
        )
    )
    # The axis is labelled at the first and last values, in the planner's own units.
    wide = 0 < WIDE_RANGE * values[-1] < values[0]
    chart.figure.update_yaxes(
        type="log" if wide else "linear", tickvals=[values[0], values[-1]], ticktext=[texts[0], texts[-1]]
    )
    chart.figure.update_xaxes(title_text="Seconds of search", rangemode="tozero")
    chart.figure.update_layout(showlegend=False)
    return chart
