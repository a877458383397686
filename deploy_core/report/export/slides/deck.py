"""Which slides there are, in the order of a briefing."""

from collections.abc import Sequence
from datetime import datetime
from typing import Any

from deploy_core.explain.assessment import Verdict
from deploy_core.report import palette
from deploy_core.report.brief import REASON_HEADINGS, Brief, comparison_table, reason_cells
from deploy_core.report.charts.canvas import Chart
from deploy_core.report.charts.closure import closure_chart
from deploy_core.report.charts.curves import curves_chart
from deploy_core.report.charts.lift import lift_chart, modes_chart
from deploy_core.report.charts.map import Fit, Focus, close_ups, map_chart
from deploy_core.report.charts.pagination import arrival_charts, port_charts, ship_charts
from deploy_core.report.data.findings import findings
from deploy_core.report.data.lift import lift_use, tons_by_mode
from deploy_core.report.display import capital, count, shorten
from deploy_core.report.export.slides import native
from deploy_core.report.export.slides.drawing import LEGEND, draw_map, draw_rows
from deploy_core.report.export.slides.slide import BODY, Box, Slide, fitted, new_deck, printable, saved
from deploy_core.report.export.slides.slide import write as add_paragraph
from deploy_core.report.summary import headline, key_figures
from deploy_core.report.view import PlanView, scenario_title

ROWS_A_SLIDE = 22
MOST_TABLE_SLIDES = 2
ASSUMED_A_TOPIC = 3
LONGEST_CELL = 600  # characters
TONES = {  # of a verdict's badge, and of its text
    Verdict.SUPPORTABLE: (palette.CARGO, palette.PAPER),
    Verdict.NOT_SUPPORTABLE: (palette.LATE_DARK, palette.PAPER),
    Verdict.UNDECIDED: (palette.UNLOADING, palette.INK),
}


def write(brief: Brief) -> bytes:
    deck, view = new_deck(), brief.view

    def slide_for(chart: Chart) -> Slide:
        return Slide(deck, view, chart.finding, chart.topic)

    _bottom_line(Slide(deck, view, headline(view), "Bottom line"), brief)
    native.steps(slide_for(chart := closure_chart(view)), chart, BODY, view.display)
    for chart in arrival_charts(view, ROWS_A_SLIDE):
        draw_rows(slide_for(chart), chart, BODY)
    for focus in Focus.ALL, *close_ups(view):
        chart = map_chart(view, Fit(int(BODY.width), int(BODY.height - LEGEND), bleed=0), focus)
        draw_map(slide_for(chart), chart, BODY)
    if sum(bool(row.tons) for row in tons_by_mode(view)) > 1:
        native.stacked_bars(slide_for(chart := modes_chart(view)), chart, BODY)
    for chart in (lift_chart(view, use) for use in lift_use(view)):
        native.steps(slide_for(chart), chart, BODY, view.display)
    for chart in *ship_charts(view, ROWS_A_SLIDE), *port_charts(view, ROWS_A_SLIDE):
        draw_rows(slide_for(chart), chart, BODY)
    if reasons := [reason_cells(reason, view.display) for reason in findings(view).reasons]:
        topic = "Late cargo and its reasons, most tons first"
        _tables(
            deck, view, brief.reasons_finding, topic, [REASON_HEADINGS, *reasons], (160, 125, 90, 120, 697)
        )
    if brief.fixes:
        topic = "Remedies, each planned and checked by itself, so gains do not add up"
        finding = f"What would help most: {shorten(brief.fixes[0][0], 110)}"
        _tables(deck, view, finding, topic, [("Change", "Effect"), *brief.fixes], (596, 596))
    _comparison(deck, brief)
    assumed = [("Topic", "Assumption"), *brief.assumed(ASSUMED_A_TOPIC)]
    _tables(deck, view, "What this plan assumes", "Assumptions", assumed, (170, 1022))
    properties = deck.core_properties
    properties.title = shorten(printable(scenario_title(view.scenario)), 200)
    properties.author = properties.last_modified_by = properties.comments = ""
    properties.created = properties.modified = datetime.now()
    return saved(deck)


def _bottom_line(slide: Slide, brief: Brief) -> None:
    view, (verdict, sentence) = brief.view, brief.verdict
    band = Box(BODY.left, BODY.top, BODY.width, 62)
    slide.shape(band, palette.IDLE)
    fill, ink = TONES[verdict]
    slide.label(
        slide.shape(Box(band.left, band.top, 200, band.height), fill), capital(verdict), 21, ink, bold=True
    )
    slide.text(band.inset(216, 0, 10), sentence, 16)
    figures = key_figures(view)
    width = (BODY.width + 10) / len(figures)
    for number, figure in enumerate(figures):
        card = Box(BODY.left + number * width, band.bottom + 12, width - 10, 98)
        slide.shape(card, None, palette.GRID)
        inner = Box(card.left + 12, card.top + 8, card.width - 18, 18)
        slide.text(inner, figure.label, 14, palette.MUTED)
        size = fitted(figure.value, inner.width, 24)
        slide.text(inner.inset(top=19, bottom=-32), figure.value, size, bold=True)
        slide.text(inner.inset(top=51, bottom=-65), figure.note, 12, palette.MUTED)
    left = Box(BODY.left, band.bottom + 124, 690, 356)
    right = Box(left.right + 30, left.top, BODY.width - left.width - 30, 26)
    closure = closure_chart(view)
    slide.text(Box(left.left, left.top, left.width, 26), closure.finding, 18, bold=True)
    native.steps(slide, closure, left.inset(top=26), view.display)
    slide.text(right, "What holds it up", 18, bold=True)
    for rank, (title, detail) in enumerate(brief.bottlenecks[:4], start=1):
        row = Box(right.left, right.top - 42 + 78 * rank, right.width, 72)
        slide.label(
            slide.shape(Box(row.left, row.top + 22, 28, 28), palette.LATE), str(rank), 16, palette.PAPER, True
        )
        entry = slide.text(row.inset(left=42), shorten(title, 52), 16, bold=True)
        add_paragraph(entry.text_frame, detail, 14)
    if not brief.bottlenecks:
        text = shorten(brief.no_bottleneck, 400)
        slide.text(
            Box(right.left, right.top + 30, right.width, native.row_height([text], [right.width])), text, 14
        )
    slide.text(Box(BODY.left, 664, BODY.width - 70, 46), brief.small_print, 12, palette.MUTED)
    if brief.alert:
        slide.text(
            Box(BODY.left + 420, 80, BODY.width - 420, 24), brief.alert, 13, palette.LATE_DARK, align="right"
        )


def _comparison(deck: Any, brief: Brief) -> None:
    if (comparison := brief.comparison) is None:
        return
    headings, rows = comparison_table(comparison)
    finding = shorten(comparison.finding(comparison.others[0]), 140)
    widths = [170, *[(BODY.width - 170) / len(comparison.sides)] * len(comparison.sides)]
    changes = [
        "Changes",
        "The base",
        *(_changes(comparison.input_changes(side)) for side in comparison.others),
    ]
    topic = f"Comparison, with differences from {shorten(comparison.base.name, 40)}"
    caveats = ["Caution", "", *map(comparison.caveat, comparison.others)]
    _tables(
        deck, brief.view, finding, topic, [headings, changes, *rows, *[caveats] * any(caveats[1:])], widths
    )
    chart = curves_chart(comparison, overdue=any(any(curve.overdue) for curve in comparison.curves))
    native.steps(Slide(deck, brief.view, chart.finding, chart.topic), chart, BODY, comparison.display)


def _changes(changes: list[str]) -> str:
    more = [f"and {count(len(changes) - 3, 'more change')}"] * (len(changes) > 3)
    return "; ".join([*(change.rstrip(".") for change in changes[:3]), *more]) or "None in the inputs"


def _tables(
    deck: Any,
    view: PlanView,
    finding: str,
    topic: str,
    rows: Sequence[Sequence[str]],
    widths: Sequence[float],
) -> None:
    """A table over as many slides as it needs, up to a few. The first row is the headings."""
    headings, *body = ([shorten(cell, LONGEST_CELL) for cell in row] for row in rows)
    pages: list[list[list[str]]] = []
    room = 0.0
    for row in body:
        if (height := native.row_height(row, widths)) > room:
            pages.append([])
            room = BODY.height - native.row_height(headings, widths)
        pages[-1].append(row)
        room -= height
    shown = 0
    for page in pages[:MOST_TABLE_SLIDES]:
        part = f": {shown + 1} to {shown + len(page)} of {len(body):,}" * (len(pages) > 1)
        part += "; the workbook has all" * (len(pages) > MOST_TABLE_SLIDES)
        native.table(Slide(deck, view, finding, topic + part), [headings, *page], widths, BODY)
        shown += len(page)
