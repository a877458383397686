"""What every chart shares: a title that states its finding, the scenario's name, and the axes."""

import html
import unicodedata
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

import plotly.graph_objects as go
from reportlab.pdfbase.pdfmetrics import stringWidth

from deploy_core.report import palette
from deploy_core.report.display import shorten
from deploy_core.report.view import PlanView, file_stem, marking, scenario_title

# System fonts only: a saved picture cannot use the page's web font, and its labels would be cut off.
FONT = '"Segoe UI", Helvetica, Arial, sans-serif'
SUBTITLE = f"font-size:14px;font-weight:400;color:{palette.MUTED}"
TOP, BOTTOM = 94, 52  # pixels kept for the title and legend, and for the day axis
MARKING = 24  # pixels
AXIS = 28  # pixels
MANY_ROWS = 25
TALL = 620  # pixels
TICK_STEPS = (1, 2, 5, 10, 20, 50)
MOST_TICKS, MOST_DATES = 14, 8
LONGEST_LABEL, LONGEST_NAME = 36, 80
# Saved at 1920 × 1080, but laid out smaller so that the type is large enough for a slide.
SLIDE = {"format": "png", "width": 1440, "height": 810, "scale": 4 / 3}


@dataclass(frozen=True)
class Chart:
    figure: go.Figure
    finding: str
    file_stem: str
    topic: str = ""


def plain(text: str) -> str:
    """Plotly reads tags and entities in every label, so users' text passes through here."""
    return html.escape(text, quote=False)


def text_width(text: str, size: float) -> float:
    """In pixels, in Helvetica, whose widths Arial shares and Segoe UI nearly does."""
    return size * sum(map(_character_width, text))


@cache
def _character_width(character: str) -> float:
    """In ems. An accent adds no width, and what Helvetica lacks is taken to be wide."""
    letter = unicodedata.normalize("NFD", character)[0]
    if letter.encode("cp1252", "ignore"):
        return float(stringWidth(letter, "Helvetica", 1))
    return 1.0 if ord(letter) > 0x2000 else 0.7


def canvas(view: PlanView, topic: str, finding: str, days: range, plot_height: int) -> Chart:
    """An empty chart over some days. A day's number is at the middle of its width."""
    most = MOST_DATES if view.display.day_zero else MOST_TICKS
    step = next((s for s in TICK_STEPS if len(days) <= s * most), len(days) // most)
    ticks = [day for day in days if day % step == 0]
    chart = blank(view, topic, finding, plot_height)
    chart.figure.update_xaxes(
        title_text=view.display.day_unit,
        range=[days[0] - 0.5, days[-1] + 0.5],
        tickvals=ticks,
        ticktext=[view.display.tick(day) for day in ticks],
    )
    return chart


def subtitle(view: PlanView, topic: str, longest_name: int = LONGEST_NAME) -> str:
    name = scenario_title(view.scenario)
    return f"{name if len(name) <= longest_name else name[: longest_name - 1] + '…'} · {topic}"


def title_text(view: PlanView, topic: str, finding: str, longest_name: int = LONGEST_NAME) -> str:
    """A chart carries the marking itself, since it may be saved as a picture."""
    marked = marking(view.scenario)
    above = f'<span style="font-size:12px">{plain(marked)}</span><br>' if marked else ""
    # Not Plotly's own subtitle, which adds the padding a second time.
    return f'{above}{plain(finding)}<br><span style="{SUBTITLE}">{plain(subtitle(view, topic, longest_name))}</span>'


def narrowed(view: PlanView, chart: Chart) -> Chart:
    """For a chart that shares the page's width."""
    chart.figure.layout.title.text = title_text(view, chart.topic, chart.finding, LONGEST_NAME // 2)
    return chart


def blank(view: PlanView, topic: str, finding: str, plot_height: int) -> Chart:
    axis = {"automargin": True, "zeroline": False, "gridcolor": palette.GRID, "title_font_size": 13}
    top = TOP + (MARKING if marking(view.scenario) else 0)
    figure = go.Figure(
        layout={
            "template": "none",
            "height": top + plot_height + BOTTOM,
            "margin": {"t": top, "b": BOTTOM, "l": 24, "r": 24, "pad": 2},
            "paper_bgcolor": palette.PAPER,
            "plot_bgcolor": palette.PAPER,
            "font": {"family": FONT, "size": 13, "color": palette.INK},
            "title": {
                "text": title_text(view, topic, finding),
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
                "ticks": "outside",
                "tickcolor": palette.WAITING,
                "showline": True,
                "linecolor": palette.WAITING,
            },
            "yaxis": axis | {"ticklabelstandoff": 6},
        }
    )
    return Chart(figure, finding, file_stem(view.scenario, topic.split(",")[0]), topic)


def add_steps(
    chart: Chart,
    name: str,
    days: range,
    values: Sequence[float],
    line: Mapping[str, object],
    hovers: list[str],
    fill: str | None = None,
) -> None:
    """A line that holds each day's value until the next day."""
    chart.figure.add_scatter(
        name=name,
        x=list(days),
        y=values,
        mode="lines",
        line={**line, "shape": "hv"},
        fill=fill,
        fillcolor=palette.CARGO_WASH if fill else None,
        hovertext=hovers,
        hoverinfo="text",
    )


def add_words(chart: Chart, words: Sequence[tuple[float, float, str]], position: str, size: int) -> None:
    """Each text stands above its point: `position` is "top right" or "top center"."""
    chart.figure.add_scatter(
        mode="text",
        x=[x for x, _, _ in words],
        y=[y for _, y, _ in words],
        text=[plain(text) for _, _, text in words],
        textposition=position,
        textfont_size=size,
        hoverinfo="skip",
        showlegend=False,
    )


def add_row_notes(chart: Chart, notes: list[str]) -> None:
    """A few words to the right of each row."""
    look = {"xref": "paper", "x": 1, "showarrow": False, "xanchor": "left", "xshift": 8}
    chart.figure.update_layout(
        annotations=[look | {"y": row, "text": plain(note)} for row, note in enumerate(notes)],
        margin_r=32 + 1.04 * max(text_width(note, 13) for note in notes),
    )


def label_rows(figure: go.Figure, labels: list[str]) -> None:
    """Rows are numbered from the top, so that labels which look alike, or like numbers, stay apart."""
    figure.update_yaxes(
        tickvals=list(range(len(labels))),
        ticktext=[plain(shorten(label, LONGEST_LABEL)) for label in labels],
        range=[len(labels) - 0.5, -0.5],
        tickfont_size=12 if len(labels) > MANY_ROWS else 13,
        showgrid=False,
        fixedrange=True,
    )
    if figure.layout.height > TALL:
        _repeat_days_above(figure)


def _repeat_days_above(figure: go.Figure) -> None:
    """A tall chart's foot is off a laptop's screen."""
    above = {"overlaying": "x", "matches": "x", "side": "top", "title": None, "showgrid": False}
    figure.update_layout(
        xaxis2=figure.layout.xaxis.to_plotly_json() | above,
        legend_y=1 + AXIS / (figure.layout.height - figure.layout.margin.t - BOTTOM - AXIS),
        margin_t=figure.layout.margin.t + AXIS,
    )
    figure.add_scatter(xaxis="x2", x=[None], y=[None], showlegend=False)  # an unused axis is not drawn


def picture_config(chart: Chart) -> dict[str, object]:
    """Plotly's buttons. They show under the pointer only, so that a screenshot is clean."""
    return {
        "displaylogo": False,
        "responsive": True,
        "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
        "toImageButtonOptions": SLIDE | {"filename": chart.file_stem},
    }


def rows_height(rows: int) -> int:
    """Pixels for some rows: roomy for a few, tight but legible for many."""
    return max(60, rows * max(19, min(46, 490 // max(rows, 1))))
