"""A whole figure in shapes: its legend, its axes and its traces."""

from typing import Any

from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, text_width
from deploy_core.report.display import number
from deploy_core.report.export.slides.shapes import Plot, block, mark, shade, stroke, words
from deploy_core.report.export.slides.slide import Box, Slide

LEGEND, AXIS, KEY = 30, 46, 84  # pixels for the legend, the day axis and a heatmap's key
TALLEST_ROW, LEAST_HEIGHT = 130, 260
SIZE = 13


def draw_map(slide: Slide, chart: Chart, box: Box) -> None:
    """The chart must have been fitted to the box, less its legend."""
    _legend(slide, chart.figure.data, box)
    plot = Plot(slide, box.inset(top=LEGEND), chart.figure.layout)
    slide.shape(plot.box, chart.figure.layout.plot_bgcolor)
    _traces(plot, chart)


def draw_rows(slide: Slide, chart: Chart, box: Box) -> None:
    """A chart with labelled rows over days."""
    layout, heat = chart.figure.layout, next((t for t in chart.figure.data if t.type == "heatmap"), None)
    labels = [words(label) for label in layout.yaxis.ticktext]
    left = max(text_width(label, SIZE) for label in labels) + 14
    area = box.inset(left, LEGEND, KEY if heat else layout.margin.r - 14, AXIS)
    spare = max(0, area.height - max(LEAST_HEIGHT, TALLEST_ROW * len(labels)))
    area = area.inset(top=spare / 3, bottom=2 * spare / 3)
    plot = Plot(slide, area, layout)
    _legend(slide, chart.figure.data, box.inset(left, spare / 3))
    for row, label in zip(layout.yaxis.tickvals, labels, strict=True):
        slide.text(Box(box.left, plot.y(row) - 9, left - 10, 18), label, SIZE, align="right")
    ticks = [plot.x(day) for day in layout.xaxis.tickvals]
    slide.lines(([(x, area.bottom if heat else area.top), (x, area.bottom + 5)] for x in ticks), palette.GRID)
    slide.lines([[(area.left, area.bottom), (area.right, area.bottom)]], palette.WAITING)
    for x, label in zip(ticks, layout.xaxis.ticktext, strict=True):
        slide.text(Box(x - 36, area.bottom + 6, 72, 18), label, SIZE, align="center")
    slide.text(
        Box(area.left, area.bottom + 26, area.width, 18), layout.xaxis.title.text, SIZE, align="center"
    )
    _traces(plot, chart)
    if heat:
        _key(slide, heat, Box(area.right + 14, area.top + 36, 12, max(60, min(area.height - 44, 240))))


def _traces(plot: Plot, chart: Chart) -> None:
    for trace in chart.figure.data:
        plot.draw(trace)
    for note in chart.figure.layout.annotations:
        plot.annotate(note)


def _legend(slide: Slide, traces: Any, box: Box) -> None:
    x, y = box.left, box.top + 11
    for trace in traces:
        if trace.name and trace.showlegend is not False and len(trace.x):
            if trace.type == "bar":
                block(slide, trace.marker, Box(x + 6, y - 6, 14, 12))
            elif trace.mode == "lines":
                stroke(slide, trace, [[(x, y), (x + 20, y)]], widest=4)
            else:
                mark(slide, trace.marker, x + 13, y)
            width = text_width(trace.name, SIZE)
            slide.text(Box(x + 26, y - 9, width + 4, 18), trace.name, SIZE)
            x += width + 36


def _key(slide: Slide, heat: Any, box: Box) -> None:
    steps = 10
    for step in range(steps):
        top = box.bottom - box.height * (step + 1) / steps
        slide.shape(
            Box(box.left, top, box.width, box.height / steps + 0.5),
            shade(heat.colorscale, (step + 0.5) / steps),
        )
    for share in 0, 0.5, 1:
        label = number(share * heat.zmax) + heat.colorbar.ticksuffix
        slide.text(Box(box.right + 5, box.bottom - share * box.height - 8, 60, 16), label, 12)
    slide.text(Box(box.left, box.top - 40, KEY - 10, 32), heat.colorbar.title.text, 12, palette.MUTED)
