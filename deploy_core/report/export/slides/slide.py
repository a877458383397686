"""One slide, and the shapes that go on it. Lengths are pixels of a 1280 × 720 screen."""

import io
import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np
from pptx import Presentation
from pptx.dml.color import RGBColor
from pptx.enum.dml import MSO_LINE, MSO_PATTERN
from pptx.enum.shapes import MSO_SHAPE
from pptx.enum.text import MSO_ANCHOR, PP_ALIGN
from pptx.oxml import parse_xml
from pptx.oxml.ns import nsdecls

from deploy_core.report import palette
from deploy_core.report.charts.canvas import subtitle, text_width
from deploy_core.report.view import PlanView, marking

WIDTH, HEIGHT, MARGIN = 1280, 720, 44
EMU = 9525  # in a pixel
TITLE_ONLY = 5  # among the layouts of python-pptx's template
FONT = "Arial"
ALIGN = {"left": PP_ALIGN.LEFT, "center": PP_ALIGN.CENTER, "right": PP_ALIGN.RIGHT}


@dataclass(frozen=True)
class Box:
    left: float
    top: float
    width: float
    height: float

    @property
    def right(self) -> float:
        return self.left + self.width

    @property
    def bottom(self) -> float:
        return self.top + self.height

    @property
    def emu(self) -> tuple[int, ...]:
        return tuple(round(EMU * length) for length in (self.left, self.top, self.width, self.height))

    def inset(self, left: float = 0, top: float = 0, right: float = 0, bottom: float = 0) -> "Box":
        return Box(self.left + left, self.top + top, self.width - left - right, self.height - top - bottom)


TITLE = Box(MARGIN, 34, WIDTH - 2 * MARGIN, 46)
BODY = Box(MARGIN, 116, WIDTH - 2 * MARGIN, 570)


def new_deck() -> Any:
    """Wide, with the one layout that is used, so that a slide added by hand matches the rest."""
    deck: Any = Presentation()
    deck.slide_width, deck.slide_height = WIDTH * EMU, HEIGHT * EMU
    layout = deck.slide_layouts[TITLE_ONLY]
    for other in [each for each in deck.slide_layouts if each != layout]:
        deck.slide_layouts.remove(other)
    for shape in deck.slide_master.placeholders:
        place = shape.left * 4 // 3, shape.top, shape.width * 4 // 3, shape.height
        is_title = shape.placeholder_format.idx == 0
        shape.left, shape.top, shape.width, shape.height = TITLE.emu if is_title else place
    return deck


def saved(deck: Any) -> bytes:
    """Mends two faults of python-pptx, for which PowerPoint may ask to repair the file."""
    for slide in deck.slides:
        # Freeform shapes take their ids without telling the counter that numbers the rest.
        for number, shape in enumerate(slide.element.xpath("//p:cNvPr"), start=1):
            shape.set("id", str(number))
        for shape in slide.shapes:
            if shape.has_chart:
                # Its templates give axes negative ids, which the schema forbids.
                for axis in shape.chart.element.xpath("//c:axId | //c:crossAx"):
                    axis.set("val", axis.get("val").removeprefix("-"))
    deck.save(buffer := io.BytesIO())
    return buffer.getvalue()


def rgb(colour: str) -> Any:
    return RGBColor(*bytes.fromhex(colour.removeprefix("#")))  # type: ignore[no-untyped-call]


def printable(text: str) -> str:
    """XML cannot hold control characters."""
    return re.sub(r"[\x00-\x1f\ufffe\uffff]", " ", text)


def style(font: Any, size: float, colour: str = palette.INK, bold: bool = False) -> None:
    font.name, font.size, font.bold, font.color.rgb = FONT, round(size * EMU), bold, rgb(colour)


def write(
    frame: Any, text: str, size: float, colour: str = palette.INK, bold: bool = False, align: str = "left"
) -> None:
    """Add a paragraph."""
    paragraph = frame.add_paragraph() if frame.text else frame.paragraphs[0]
    paragraph.alignment, run = ALIGN[align], paragraph.add_run()
    run.text = printable(text)
    style(run.font, size, colour, bold)


def fill_as(fill: Any, marker: Any) -> None:
    """As a Plotly bar is filled: plain or hatched."""
    if pattern := marker.pattern.shape:
        fill.patterned()
        fill.pattern = MSO_PATTERN.OUTLINED_DIAMOND if pattern == "x" else MSO_PATTERN.LIGHT_UPWARD_DIAGONAL
        fill.back_color.rgb = rgb(marker.color)
        fill.fore_color.rgb = rgb(marker.pattern.fgcolor or palette.PAPER)
    else:
        fill.solid()
        fill.fore_color.rgb = rgb(marker.color)


def fitted(text: str, room: float, size: float) -> float:
    """The size at which text fits one line; if that is too small, it will wrap. Bold type is a tenth wider."""
    return max(0.6 * size, min(size, size * room / (1.1 * text_width(text, size) or 1)))


class Slide:
    def __init__(self, deck: Any, view: PlanView, finding: str, topic: str) -> None:
        self.shapes = deck.slides.add_slide(deck.slide_layouts[0]).shapes
        self.shapes.turbo_add_enabled = True  # or each new shape searches all the others for an id
        write(_tight(self.shapes.title.text_frame), finding, fitted(finding, TITLE.width, 30), bold=True)
        self.text(Box(MARGIN, 80, TITLE.width, 24), subtitle(view, topic), 16, palette.MUTED)
        self.text(
            Box(WIDTH - MARGIN - 60, 694, 60, 16), str(len(deck.slides)), 12, palette.MUTED, align="right"
        )
        if marked := marking(view.scenario):
            band = self.shape(Box(0, 0, WIDTH, 26), palette.INK)
            self.label(band, marked, fitted(marked, WIDTH - 20, 14), palette.PAPER, bold=True)

    def text(self, box: Box, text: str, size: float, colour: str = palette.INK, **look: Any) -> Any:
        shape = self.shapes.add_textbox(*box.emu)
        write(_tight(shape.text_frame), text, size, colour, **look)
        return shape

    def label(self, shape: Any, text: str, size: float, colour: str, bold: bool = False) -> None:
        write(_tight(shape.text_frame), text, size, colour, bold, "center")
        shape.text_frame.word_wrap = shape.width > WIDTH * EMU / 2  # only the marking has room to wrap

    def shape(
        self,
        box: Box,
        fill: str | None,
        edge: str | None = None,
        width: float = 1,
        kind: Any = MSO_SHAPE.RECTANGLE,
    ) -> Any:
        return _paint(self.shapes.add_shape(kind, *box.emu), fill, edge, width)

    def backing(self, box: Box) -> Any:
        """A backing for text, through which a little of the map shows."""
        shape = self.shape(box, palette.PAPER)
        shape.element.xpath(".//a:srgbClr")[0].append(parse_xml(f'<a:alpha {nsdecls("a")} val="70000"/>'))
        return shape

    def lines(
        self,
        lines: Iterable[Sequence[tuple[float, float]]],
        colour: str,
        width: float = 1,
        *,
        dashed: bool = False,
        fill: str | None = None,
    ) -> None:
        """As one freeform shape."""
        paths = [np.rint(EMU * np.array(line)).astype(int) for line in lines]
        if not paths:
            return
        # python-pptx's builder takes quadratic time, so it is given only the corners.
        every = np.vstack(paths)
        low, high = every.min(axis=0), every.max(axis=0) + 1
        shape = self.shapes.build_freeform(*low).add_line_segments([high]).convert_to_shape()
        drawn = "".join(_path(path - low, closed=fill is not None) for path in paths)
        shape.element.xpath(".//a:path")[0][:] = parse_xml(f"<a:path {nsdecls('a')}>{drawn}</a:path>")[:]
        _paint(shape, fill, colour, width).line.dash_style = MSO_LINE.DASH if dashed else None


def _path(points: Any, *, closed: bool) -> str:
    first, *rest = (f'<a:pt x="{x}" y="{y}"/>' for x, y in points.tolist())
    onward = "".join(f"<a:lnTo>{point}</a:lnTo>" for point in rest)
    return f"<a:moveTo>{first}</a:moveTo>{onward}{'<a:close/>' * closed}"


def _tight(frame: Any) -> Any:
    frame.margin_left = frame.margin_right = frame.margin_top = frame.margin_bottom = 0
    frame.word_wrap, frame.vertical_anchor = True, MSO_ANCHOR.MIDDLE
    return frame


def _paint(shape: Any, fill: str | None, edge: str | None, width: float) -> Any:
    # The theme's style would add a shadow and a gradient.
    shape.element.remove(shape.element.xpath("p:style")[0])
    if fill:
        shape.fill.solid()
        shape.fill.fore_color.rgb = rgb(fill)
    else:
        shape.fill.background()
    if edge:
        shape.line.color.rgb, shape.line.width = rgb(edge), round(width * EMU)
    else:
        shape.line.fill.background()
    return shape
