"""What every chart shares: a title that states its finding, the scenario's name, and the axes."""

import html
from dataclasses import dataclass

import plotly.graph_objects as go

from deploy_core.report import palette
from deploy_core.report.display import shorten
from deploy_core.report.view import PlanView, file_stem, scenario_title

# System fonts only: a saved picture cannot use the page's web font, and its labels would be cut off.
FONT = '"Segoe UI", Helvetica, Arial, sans-serif'
SUBTITLE = f"font-size:14px;font-weight:400;color:{palette.MUTED}"
TOP, BOTTOM = 94, 52  # pixels kept for the title and legend, and for the day axis
AXIS = 28  # pixels
MANY_ROWS = 25
TICK_STEPS = (1, 2, 5, 10, 20, 50)
MOST_TICKS = 14
LONGEST_LABEL = 28


@dataclass(frozen=True)
class Chart:
    figure: go.Figure
    finding: str
    file_stem: str


def plain(text: str) -> str:
    """Plotly reads tags and entities in every label, so users' text passes through here."""
    return html.escape(text, quote=False)


def canvas(view: PlanView, topic: str, finding: str, days: range, plot_height: int) -> Chart:
    """An empty chart over some days. A day's number is at the middle of its width."""
    step = next((s for s in TICK_STEPS if len(days) <= s * MOST_TICKS), len(days) // MOST_TICKS)
    ticks = [day for day in days if day % step == 0]
    axis = {"automargin": True, "zeroline": False, "gridcolor": palette.GRID, "title_font_size": 13}
    subtitle = f"{shorten(scenario_title(view.scenario), 50)} · {topic}"
    figure = go.Figure(
        layout={
            "template": "none",
            "height": TOP + plot_height + BOTTOM,
            "margin": {"t": TOP, "b": BOTTOM, "l": 24, "r": 24, "pad": 2},
            "paper_bgcolor": palette.PAPER,
            "plot_bgcolor": palette.PAPER,
            "font": {"family": FONT, "size": 13, "color": palette.INK},
            "title": {
                # Not Plotly's own subtitle, which adds the padding a second time.
                "text": f'{plain(finding)}<br><span style="{SUBTITLE}">{plain(subtitle)}</span>',
                "font": {"size": 18, "weight": 600},
                "x": 0,
                "xanchor": "left",
                "y": 1,
                "yanchor": "top",
                "pad": {"t": 26, "l": 14},
            },
            "showlegend": True,
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "traceorder": "normal"},
            "hoverlabel": {
                "bgcolor": palette.PAPER,
                "bordercolor": palette.MUTED,
                "font": {"family": FONT, "size": 13, "color": palette.INK},
                "align": "left",
            },
            "xaxis": axis
            | {
                "title_text": view.display.day_unit,
                "range": [days[0] - 0.5, days[-1] + 0.5],
                "tickvals": ticks,
                "ticktext": [view.display.tick(day) for day in ticks],
                "ticks": "outside",
                "tickcolor": palette.WAITING,
                "showline": True,
                "linecolor": palette.WAITING,
            },
            "yaxis": axis | {"ticklabelstandoff": 6},
        }
    )
    return Chart(figure, finding, file_stem(view.scenario, topic.split(",")[0]))


def label_rows(figure: go.Figure, labels: list[str]) -> None:
    """Rows are numbered from the top, so that labels which look alike, or like numbers, stay apart."""
    figure.update_yaxes(
        tickvals=list(range(len(labels))),
        ticktext=[plain(shorten(label, LONGEST_LABEL)) for label in labels],
        range=[len(labels) - 0.5, -0.5],
        tickfont_size=11 if len(labels) > MANY_ROWS else 13,
        showgrid=False,
        fixedrange=True,
    )
    if len(labels) > MANY_ROWS:
        _repeat_days_above(figure)


def _repeat_days_above(figure: go.Figure) -> None:
    """A tall chart's foot is off a laptop's screen."""
    above = {"overlaying": "x", "matches": "x", "side": "top", "title": None, "showgrid": False}
    figure.update_layout(
        xaxis2=figure.layout.xaxis.to_plotly_json() | above,
        legend_y=1 + AXIS / (figure.layout.height - TOP - BOTTOM - AXIS),
        margin_t=TOP + AXIS,
    )
    figure.add_scatter(xaxis="x2", x=[None], y=[None], showlegend=False)  # an unused axis is not drawn


def rows_height(rows: int) -> int:
    """Pixels for some rows: roomy for a few, tight but legible for many."""
    return max(60, rows * max(19, min(46, 490 // max(rows, 1))))
