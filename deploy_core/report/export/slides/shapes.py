"""A figure's traces as shapes, for what PowerPoint has no chart of: Gantt bars, heatmaps and the map."""

import html
import math
import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import Any

from plotly.colors import sample_colorscale, unlabel_rgb
from pptx.enum.shapes import MSO_SHAPE

from deploy_core.report import palette
from deploy_core.report.charts.canvas import text_width
from deploy_core.report.export.slides.slide import Box, Slide, fill_as

SYMBOLS = {
    "square": MSO_SHAPE.RECTANGLE,
    "diamond": MSO_SHAPE.DIAMOND,
    "star": MSO_SHAPE.STAR_5_POINT,
    "triangle-up": MSO_SHAPE.ISOSCELES_TRIANGLE,
}
SHADES = 20  # of a heatmap; days in a row of one shade are one shape


def words(markup: str) -> str:
    """Undoes `canvas.plain`."""
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


def shade(scale: Any, share: float) -> str:
    [colour] = sample_colorscale([list(stop) for stop in scale], [share])
    return "#" + bytes(round(part) for part in unlabel_rgb(colour)).hex()


def mark(slide: Slide, marker: Any, x: float, y: float) -> None:
    size, symbol = marker.size, marker.symbol or "circle"
    box = Box(x - size / 2, y - size / 2, size, size)
    if symbol == "line-ns":
        slide.shape(Box(x - 1.5, box.top - 2, 3, size + 4), marker.color)
    elif symbol == "circle-open":
        slide.shape(box, None, marker.color, marker.line.width, MSO_SHAPE.OVAL)
    else:
        box = box.inset(-1.5, -1.5, -1.5, -1.5) if symbol in ("diamond", "triangle-up") else box
        slide.shape(
            box, marker.color, marker.line.color, marker.line.width, SYMBOLS.get(symbol, MSO_SHAPE.OVAL)
        )


def block(slide: Slide, marker: Any, box: Box) -> Any:
    shape = slide.shape(box, marker.color, marker.line.color, 0.5)
    fill_as(shape.fill, marker)
    return shape


def stroke(
    slide: Slide, trace: Any, lines: list[list[tuple[float, float]]], widest: float = math.inf
) -> None:
    fill, dashed = trace.fillcolor if trace.fill == "toself" else None, trace.line.dash not in (None, "solid")
    slide.lines(lines, trace.line.color, min(widest, trace.line.width), dashed=dashed, fill=fill)


@dataclass(frozen=True)
class Plot:
    """A figure's axes, laid over part of a slide."""

    slide: Slide
    box: Box
    layout: Any

    @cached_property
    def _ranges(self) -> tuple[tuple[float, float], tuple[float, float]]:
        """Plotly's attributes are slow to read."""
        return self.layout.xaxis.range, self.layout.yaxis.range

    def x(self, value: float) -> float:
        low, high = self._ranges[0]
        return float(self.box.left + self.box.width * (value - low) / (high - low))

    def y(self, value: float) -> float:
        low, high = self._ranges[1]
        return float(self.box.bottom - self.box.height * (value - low) / (high - low))

    def draw(self, trace: Any) -> None:
        if trace.type == "heatmap":
            self._cells(trace)
        elif trace.type == "bar":
            self._bars(trace)
        elif trace.mode == "lines":
            stroke(self.slide, trace, list(self._runs(trace)))
        elif trace.mode == "text":
            self._words(trace)
        elif trace.mode == "markers":
            for run in self._runs(trace):
                for x, y in run:
                    mark(self.slide, trace.marker, x, y)

    def annotate(self, note: Any) -> None:
        text, size = words(note.text), note.font.size or 13
        x, y = self.box.right if note.xref == "paper" else self.x(note.x), self.y(note.y)
        width, colour = text_width(text, size) + 4, note.font.color or palette.INK
        if note.ax is not None:  # a name on the map, whose leader stops at its edge
            inside = min(width / 2 / (abs(note.ax) or 0.01), 8 / (abs(note.ay) or 0.01))
            if (1 - inside) * math.hypot(note.ax, note.ay) > 10:
                ends = 6 / math.hypot(note.ax, note.ay), 1 - inside
                self.slide.lines([[(x + note.ax * s, y + note.ay * s) for s in ends]], palette.MUTED, 0.8)
            box = Box(x + note.ax - width / 2, y + note.ay - 8, width, 16)
            self.slide.label(self.slide.backing(box), text, size, colour)
        elif note.bgcolor:
            tag = self.slide.shape(Box(x - width - 4, y - 9, width + 4, 18), note.bgcolor)
            self.slide.label(tag, text, size, colour, bold=True)
        else:
            self.slide.text(Box(x + (note.xshift or 0), y - 9, width, 18), text, size, colour)

    def _between(self, left: float, right: float, top: float, bottom: float) -> Box:
        high, low = sorted((self.y(top), self.y(bottom)))
        return Box(self.x(left), high, self.x(right) - self.x(left), low - high)

    def _runs(self, trace: Any) -> Iterator[list[tuple[float, float]]]:
        points = zip(trace.x, trace.y, strict=True)
        for gap, run in groupby(points, key=lambda point: point[0] is None or math.isnan(point[0])):
            if not gap:
                yield [(self.x(x), self.y(y)) for x, y in run]

    def _words(self, trace: Any) -> None:
        size, centred = trace.textfont.size, trace.textposition == "top center"
        for x, y, text in zip(trace.x, trace.y, map(words, trace.text), strict=True):
            width = text_width(text, size) + 4
            box = Box(self.x(x) - centred * width / 2, self.y(y) - 15, width, 14)
            self.slide.text(
                box, text, size, align="center" if centred else "left"
            ).text_frame.word_wrap = False

    def _bars(self, trace: Any) -> None:
        half, labels = trace.width / 2, trace.text or [""] * len(trace.x)
        for x, y, base, label in zip(trace.x, trace.y, trace.base, labels, strict=True):
            flat = trace.orientation == "h"
            box = self._between(
                *(base, base + x, y - half, y + half) if flat else (x - half, x + half, base, base + y)
            )
            shape = block(self.slide, trace.marker, box)
            if label and text_width(words(label), trace.textfont.size) <= box.width:
                self.slide.label(shape, words(label), trace.textfont.size, trace.textfont.color)

    def _cells(self, trace: Any) -> None:
        colours = [shade(trace.colorscale, step / SHADES) for step in range(SHADES + 1)]
        for row, values in enumerate(trace.z):
            left = trace.x0 - 0.5
            # The lightest use still differs from none.
            for step, run in groupby(max(round(SHADES * z / trace.zmax), z > 0) for z in values):
                right = left + len(list(run))
                self.slide.shape(self._between(left, right, row - 0.45, row + 0.45), colours[step])
                left = right
