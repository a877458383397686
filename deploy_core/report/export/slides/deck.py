"""Which slides there are, in the order of a briefing."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from itertools import islice

from deploy_core.report.brief import REASON_HEADINGS, Brief, comparison_table, reason_cells
from deploy_core.report.charts.canvas import Chart
from deploy_core.report.charts.closure import closure_chart
from deploy_core.report.charts.curves import curves_chart
from deploy_core.report.charts.hubs import hubs_chart
from deploy_core.report.charts.lift import lift_chart, modes_chart
from deploy_core.report.charts.map import Fit, Focus, close_ups, map_chart
from deploy_core.report.charts.pagination import airlift_charts, arrival_charts, port_charts, ship_charts
from deploy_core.report.data.comparison import Comparison
from deploy_core.report.data.findings import findings
from deploy_core.report.data.hubs import hub_stocks
from deploy_core.report.data.lift import lift_use, tons_by_mode
from deploy_core.report.data.orders import ORDER_HEADINGS, order_rows
from deploy_core.report.display import Display, count, shorten
from deploy_core.report.export.slides import native
from deploy_core.report.export.slides.bottom_line import bottom_line
from deploy_core.report.export.slides.drawing import LEGEND, draw_map, draw_rows
from deploy_core.report.export.slides.slide import BODY, Box, Slide, new_deck, printable, saved
from deploy_core.report.summary import headline
from deploy_core.report.view import PlanView, scenario_title

ROWS_A_SLIDE, SHIPS_A_SLIDE = 20, 14
MOST_OF_A_KIND = 4  # slides, in the appendix
LONGEST_CELL = 600  # characters
REASON_WIDTHS = (225, 125, 125, 85, 112, 520)


@dataclass(frozen=True)
class _Page:
    """A slide that is yet to be drawn, so that it can go before the appendix or in it."""

    finding: str
    topic: str
    draw: Callable[[Slide], None]


def write(brief: Brief) -> bytes:
    """Of each of nine kinds of slide, the first follows the bottom line. The rest are the appendix."""
    deck, view = new_deck(), brief.view
    kinds = [
        _rows(arrival_charts(view, ROWS_A_SLIDE)),
        _late_cargo(brief),
        _options(brief),
        _comparison(brief),
        _rows(ship_charts(view, SHIPS_A_SLIDE)),
        _rows(airlift_charts(view, SHIPS_A_SLIDE)),
        _ports(view),
        _maps(view),
        _tables(
            brief.assumptions_finding,
            f"Assumptions; {brief.assumptions_note}",
            [("Topic", "Assumption"), *brief.leading_assumptions],
            (170, 1022),
        ),
    ]
    main = [_Page(headline(view), "Bottom line", lambda slide: bottom_line(slide, brief))]
    main += [pages[0] for pages in kinds if pages]
    appendix = [*_totals(view), *(page for pages in kinds for page in pages[1:])]
    contents = [f"{number}  {page.topic}" for number, page in enumerate(appendix, start=len(main) + 2)]
    divider = _Page("Appendix", "What follows", lambda slide: _contents(slide, contents))
    for page in *main, divider, *appendix:
        page.draw(Slide(deck, view, page.finding, page.topic))
    properties = deck.core_properties
    properties.title = shorten(printable(scenario_title(view.scenario)), 200)
    properties.author = properties.last_modified_by = properties.comments = ""
    properties.created = properties.modified = datetime.now()
    return saved(deck)


def _page(chart: Chart, draw: Callable[[Slide, Chart, Box], None]) -> _Page:
    return _Page(chart.finding, chart.topic, lambda slide: draw(slide, chart, BODY))


def _rows(charts: Iterable[Chart]) -> list[_Page]:
    return [_page(chart, draw_rows) for chart in islice(charts, 1 + MOST_OF_A_KIND)]


def _steps(chart: Chart, display: Display) -> _Page:
    return _page(chart, partial(native.steps, display=display))


def _ports(view: PlanView) -> list[_Page]:
    pages = _rows(port_charts(view, ROWS_A_SLIDE))
    if stocks := hub_stocks(view):
        pages.append(_steps(hubs_chart(view, stocks), view.display))
    return pages


def _maps(view: PlanView) -> list[_Page]:
    fit = Fit(int(BODY.width), int(BODY.height - LEGEND), bleed=0)
    return [_page(map_chart(view, fit, focus), draw_map) for focus in (Focus.ALL, *close_ups(view))]


def _totals(view: PlanView) -> list[_Page]:
    pages = [_steps(closure_chart(view), view.display)]
    if sum(bool(row.tons) for row in tons_by_mode(view)) > 1:
        pages.append(_page(modes_chart(view), native.stacked_bars))
    return pages + [_steps(lift_chart(view, use), view.display) for use in lift_use(view) if any(use.in_use)]


def _late_cargo(brief: Brief) -> list[_Page]:
    reasons = [reason_cells(reason, brief.view.display) for reason in findings(brief.view).reasons]
    topic = "Late cargo and its reasons, worst first"
    return _tables(brief.reasons_finding, topic, [REASON_HEADINGS, *reasons], REASON_WIDTHS)


def _options(brief: Brief) -> list[_Page]:
    if not brief.fixes:
        return []
    topic = "Options, each planned and checked by itself, so gains do not add up"
    finding = f"What would help most: {shorten(brief.fixes[0][0], 110)}"
    return _tables(finding, topic, [("Change", "Measured effect"), *brief.fixes], (596, 596))


def _comparison(brief: Brief) -> list[_Page]:
    if (comparison := brief.comparison) is None:
        return []
    headings, rows = comparison_table(comparison)
    finding = shorten(comparison.finding(comparison.others[0]), 140)
    widths = [170, *[(BODY.width - 170) / len(comparison.sides)] * len(comparison.sides)]
    changes = [
        "Changes",
        "The base",
        *(_changes(comparison.input_changes(side)) for side in comparison.others),
    ]
    topic = f"Comparison, with differences from {shorten(comparison.base.name, 40)}"
    notes = (f"{comparison.caveat(side)} {comparison.assurance(side)}".strip() for side in comparison.others)
    caveats = ["How sure", "", *notes]
    chart = curves_chart(comparison, overdue=any(any(curve.overdue) for curve in comparison.curves))
    table = [headings, changes, *rows, *[caveats] * any(caveats[1:])]
    return [
        *_tables(finding, topic, table, widths),
        _steps(chart, comparison.display),
        *_orders(brief, comparison),
    ]


def _orders(brief: Brief, comparison: Comparison) -> list[_Page]:
    """From the base to the plan that is briefed."""
    own = (comparison.before_orders(side) for side in comparison.others if side.view.plan == brief.view.plan)
    if not (rows := order_rows(next(own, comparison.base.view), brief.view)):
        return []
    finding = f"{count(len(rows), 'voyage or flight', 'voyages or flights')} must change"
    topic = f"Orders, to go from {shorten(comparison.base.name, 40)} to this plan"
    return _tables(finding, topic, [ORDER_HEADINGS, *rows], (180, 92, 460, 460))


def _contents(slide: Slide, lines: list[str]) -> None:
    in_a_column = 16
    width = BODY.width / -(-len(lines) // in_a_column)
    for number, line in enumerate(lines):
        column, row = divmod(number, in_a_column)
        slide.text(Box(BODY.left + column * width, BODY.top + 35 * row, width - 20, 34), line, 14)


def _changes(changes: list[str]) -> str:
    more = [f"and {count(len(changes) - 3, 'more change')}"] * (len(changes) > 3)
    return "; ".join([*(change.rstrip(".") for change in changes[:3]), *more]) or "None in the inputs"


def _tables(finding: str, topic: str, rows: Sequence[Sequence[str]], widths: Sequence[float]) -> list[_Page]:
    """A table over as many slides as it needs, up to a few. The first row is the headings."""
    headings, *body = ([shorten(cell, LONGEST_CELL) for cell in row] for row in rows)
    parts: list[list[list[str]]] = []
    room = 0.0
    for row in body:
        if (height := native.row_height(row, widths)) > room:
            if len(parts) > MOST_OF_A_KIND // 2:
                break
            parts.append([])
            room = BODY.height - native.row_height(headings, widths)
        parts[-1].append(row)
        room -= height
    pages, shown = [], 0
    for part in parts:
        which = f": {shown + 1} to {shown + len(part)} of {len(body):,}" * (len(parts) > 1)
        which += "; the workbook has all" * (sum(map(len, parts)) < len(body))
        pages.append(
            _Page(
                finding, topic + which, partial(native.table, rows=[headings, *part], widths=widths, box=BODY)
            )
        )
        shown += len(part)
    return pages
