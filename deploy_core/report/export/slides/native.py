"""PowerPoint's own charts and tables. A chart's numbers open in Excel."""

from collections.abc import Iterator, Sequence
from datetime import date
from typing import Any

from pptx.chart.data import CategoryChartData, XyChartData
from pptx.enum.chart import XL_CHART_TYPE, XL_LEGEND_POSITION, XL_MARKER_STYLE, XL_TICK_LABEL_POSITION
from pptx.enum.dml import MSO_LINE
from pptx.enum.text import MSO_ANCHOR

from deploy_core.intake.formats.csv_text import guard
from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, text_width
from deploy_core.report.display import Display
from deploy_core.report.export.slides.shapes import words
from deploy_core.report.export.slides.slide import EMU, Box, Slide, fill_as, printable, rgb, style, write

EXCEL_DAY_ZERO = date(1899, 12, 30)
DASHES = {
    "solid": MSO_LINE.SOLID,
    "6px,3px": MSO_LINE.DASH,
    "3px,3px": MSO_LINE.SQUARE_DOT,
    "9px,3px": MSO_LINE.LONG_DASH,
    "2px,2px": MSO_LINE.SQUARE_DOT,
}
PLAIN_TABLE = "{2D5ABB26-0587-4C30-8999-92F81FD0307C}"  # PowerPoint's "No Style, No Grid"
CELL_SIZE, CELL_PADDING = 14, 7
LARGER_SIZES = (18, 16)


def steps(slide: Slide, chart: Chart, box: Box, display: Display) -> None:
    """A figure of stepped lines over days. PowerPoint has no such chart, so each step is two points."""
    layout, traces = chart.figure.layout, chart.figure.data
    if not traces:
        return
    offset = (display.day_zero - EXCEL_DAY_ZERO).days if display.day_zero else 0
    data: Any = XyChartData()  # type: ignore[no-untyped-call]
    lines = [list(_corners(trace)) for trace in traces]
    for trace, points in zip(traces, lines, strict=True):
        series = data.add_series(guard(printable(words(trace.name))))
        # LibreOffice drops a series that is shorter than a later one.
        for day, value in points + points[-1:] * (max(map(len, lines)) - len(points)):
            series.add_data_point(day + offset, value)
    drawn = _chart(slide, XL_CHART_TYPE.XY_SCATTER_LINES_NO_MARKERS, data, box)
    for series, trace in zip(drawn.series, traces, strict=True):
        line = series.format.line
        line.color.rgb, line.width = rgb(trace.line.color), round(1.2 * trace.line.width * EMU)
        line.dash_style = DASHES.get(trace.line.dash or "solid", MSO_LINE.DASH_DOT)
        series.smooth, series.marker.style = False, XL_MARKER_STYLE.NONE
    days, ticks = drawn.category_axis, layout.xaxis.tickvals
    step = (ticks[1] - ticks[0] if len(ticks) > 1 else 1) * (2 if box.width < 800 else 1)
    first, last = min(trace.x[0] for trace in traces), max(trace.x[-1] for trace in traces)
    days.minimum_scale, days.maximum_scale, days.major_unit = (
        first // step * step + offset,
        last + offset,
        step,
    )
    _axis(days, layout.xaxis.title.text, "d mmm" if offset else "0", grid=False)
    _axis(drawn.value_axis, layout.yaxis.title.text, "#,##0", grid=True)
    drawn.value_axis.minimum_scale = 0
    if layout.yaxis.dtick:
        drawn.value_axis.major_unit = layout.yaxis.dtick


def _corners(trace: Any) -> Iterator[tuple[int, float]]:
    before = None
    for day, value in zip(trace.x, trace.y, strict=True):
        if before is not None and value != before:
            yield day, before
        yield day, (before := value)


def stacked_bars(slide: Slide, chart: Chart, box: Box) -> None:
    layout, traces = chart.figure.layout, chart.figure.data
    totals = [note.text for note in layout.annotations]
    data: Any = CategoryChartData()  # type: ignore[no-untyped-call]
    data.categories = [
        f"{label}: {total}" for label, total in zip(layout.yaxis.ticktext, totals, strict=True)
    ][::-1]  # from the foot
    for trace in traces:
        data.add_series(trace.name, [*trace.x, *[0] * (len(totals) - len(trace.x))][::-1])
    drawn = _chart(slide, XL_CHART_TYPE.BAR_STACKED, data, box)
    drawn.plots[0].gap_width, drawn.plots[0].vary_by_categories = 70, False
    for series, trace in zip(drawn.series, traces, strict=True):
        fill_as(series.format.fill, trace.marker)
    drawn.category_axis.format.line.color.rgb = rgb(palette.WAITING)
    _axis(drawn.value_axis, layout.xaxis.title.text, "#,##0", grid=True)
    drawn.value_axis.minimum_scale = 0


def _chart(slide: Slide, kind: Any, data: Any, box: Box) -> Any:
    drawn = slide.shapes.add_chart(kind, *box.emu, data).chart
    style(drawn.font, 14)
    drawn.has_title, drawn.has_legend = False, True
    drawn.legend.position, drawn.legend.include_in_layout = XL_LEGEND_POSITION.TOP, False
    return drawn


def _axis(axis: Any, title: str, form: str, *, grid: bool) -> None:
    write(axis.axis_title.text_frame, title, 14, palette.MUTED, align="center")
    axis.tick_labels.number_format, axis.tick_labels.number_format_is_linked = form, False
    axis.tick_label_position = XL_TICK_LABEL_POSITION.LOW
    axis.format.line.color.rgb, axis.has_major_gridlines = rgb(palette.WAITING), grid
    if grid:
        axis.major_gridlines.format.line.color.rgb = rgb(palette.GRID)


def row_height(cells: Sequence[str], widths: Sequence[float], size: int = CELL_SIZE) -> float:
    """PowerPoint makes a row taller as its text wraps, so a table must be planned to stay on its slide."""
    rooms = [(width - 2 * CELL_PADDING) / 1.1 for width in widths]  # bold type is a tenth wider
    lines = max(_lines(cell, room, size) for cell, room in zip(cells, rooms, strict=True))
    return size * (1.2 * lines + 1)


def _lines(text: str, room: float, size: int) -> int:
    """Lines break between words, and within a word that is wider than a line."""
    lines, used = 1, 0.0
    for word in text.split():
        width = text_width(f"{word} ", size)
        if used and used + width > room:
            lines, used = lines + 1, 0.0
        whole_lines, used = divmod(used + width, room)
        lines += int(whole_lines)
    return lines


def table(slide: Slide, rows: Sequence[Sequence[str]], widths: Sequence[float], box: Box) -> None:
    """The first row is the headings. A short table gets larger type."""
    roomy = (
        size
        for size in LARGER_SIZES
        if sum(row_height(cells, widths, size) for cells in rows) <= box.height
        and all(
            1.1 * text_width(word, size) <= width - 2 * CELL_PADDING
            for cells in rows
            for cell, width in zip(cells, widths, strict=True)
            for word in cell.split()
        )
    )
    size = next(roomy, CELL_SIZE)
    drawn = slide.shapes.add_table(len(rows), len(widths), *box.emu).table
    drawn._tbl.tblPr[0].text = PLAIN_TABLE
    for column, width in zip(drawn.columns, widths, strict=True):
        column.width = round(width * EMU)
    for number, (row, cells) in enumerate(zip(drawn.rows, rows, strict=True)):
        row.height = round(row_height(cells, widths, size) * EMU)
        for column, (cell, text) in enumerate(zip(row.cells, cells, strict=True)):
            cell.margin_left = cell.margin_right = CELL_PADDING * EMU
            cell.vertical_anchor = MSO_ANCHOR.MIDDLE
            cell.fill.solid()
            cell.fill.fore_color.rgb = rgb(
                (palette.WATER, palette.PAPER)[number % 2] if number else palette.LOADING
            )
            ink = palette.INK if number else palette.PAPER
            write(cell.text_frame, text or " ", size, ink, bold=not (number and column))
