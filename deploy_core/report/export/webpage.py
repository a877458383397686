"""The brief as one interactive HTML file, which holds all that it needs."""

import json
from collections.abc import Iterable
from html import escape
from itertools import islice
from pathlib import Path

from plotly.offline import get_plotlyjs

from deploy_core.report import markup, palette
from deploy_core.report.brief import REASON_HEADINGS, Brief, comparison_table, reason_cells
from deploy_core.report.charts.canvas import Chart, narrowed, picture_config
from deploy_core.report.charts.closure import closure_chart
from deploy_core.report.charts.curves import curves_chart
from deploy_core.report.charts.hubs import hubs_chart
from deploy_core.report.charts.lift import lift_chart, modes_chart
from deploy_core.report.charts.map import Fit, close_ups, map_chart
from deploy_core.report.charts.pagination import airlift_charts, arrival_charts, port_charts, ship_charts
from deploy_core.report.charts.voyages import voyages_chart
from deploy_core.report.data.findings import findings
from deploy_core.report.data.hubs import hub_stocks
from deploy_core.report.data.lift import lift_use
from deploy_core.report.data.schedule import schedules
from deploy_core.report.display import capital
from deploy_core.report.summary import headline, key_figures
from deploy_core.report.view import marking, scenario_title

ROWS_A_CHART = 20
MOST_OF_A_KIND = 4  # charts
REASONS_AT_FIRST = 15
# The browser itself then refuses any request, whatever a script might ask for.
POLICY = "default-src 'none'; script-src 'unsafe-inline'; style-src 'unsafe-inline'; img-src data: blob:"
DRAW = """
for (const data of document.querySelectorAll("script[type='application/json']")) {
  setTimeout(() => Plotly.newPlot(data.previousElementSibling, JSON.parse(data.textContent)));
}
"""


def write(brief: Brief) -> bytes:
    view = brief.view
    name, above = escape(scenario_title(view.scenario)), markup.marking_line(marking(view.scenario))
    sections = {title: body for title, body in _sections(brief).items() if body}
    links = "".join(f'<a href="#{n}">{title}</a>' for n, title in enumerate(sections))
    body = "".join(f'<section id="{n}">{html}</section>' for n, html in enumerate(sections.values()))
    styles = markup.styles(Path(__file__).with_suffix(".css"))
    page = (
        '<!doctype html><html lang="en"><head><meta charset="utf-8">'
        f'<meta http-equiv="Content-Security-Policy" content="{POLICY}">'
        '<meta name="viewport" content="width=device-width"><link rel="icon" href="data:,">'
        f"<title>{name}: deployment brief</title>{styles}</head><body>"
        f"<header>{above}<nav><b>{name}</b>{links}</nav></header><main>{body}</main>"
        f"<script>{get_plotlyjs()}</script><script>{DRAW}</script></body></html>"
    )
    return page.encode()


def _sections(brief: Brief) -> dict[str, str]:
    view = brief.view
    maps = [map_chart(view, Fit(), focus) for focus in close_ups(view)]
    maps += [voyages_chart(view, Fit())] if schedules(view, "sea") else []
    lift = [modes_chart(view), *(lift_chart(view, use) for use in lift_use(view) if any(use.in_use))]
    hubs = [hubs_chart(view, stocks)] if (stocks := hub_stocks(view)) else []
    fixes = f"<h2>What would fix it</h2>{markup.ranked(brief.fixes, palette.CARGO)}"
    assumed = f"<h2>{brief.assumptions_finding}</h2>{markup.table((), brief.leading_assumptions)}"
    return {
        "Bottom line": _bottom_line(brief),
        "Closure": _charts(arrival_charts(view, ROWS_A_CHART)),
        "Late cargo": _late_cargo(brief),
        "Options": fixes if brief.fixes else "",
        "Comparison": _comparison(brief),
        "Ships": _charts(islice(ship_charts(view, 2 * ROWS_A_CHART), MOST_OF_A_KIND)),
        "Aircraft": _charts(islice(airlift_charts(view, ROWS_A_CHART), MOST_OF_A_KIND)),
        "Ports": _charts([*port_charts(view, ROWS_A_CHART), *hubs]),
        "Map": _charts(maps),
        "Lift": _charts(lift),
        "Assumptions": f"{assumed}<p>{capital(brief.assumptions_note)}.</p>",
    }


def _late_cargo(brief: Brief) -> str:
    if not (reasons := [reason_cells(reason, brief.view.display) for reason in findings(brief.view).reasons]):
        return ""
    html = (
        f"<h2>{escape(brief.reasons_finding)}</h2>{markup.table(REASON_HEADINGS, reasons[:REASONS_AT_FIRST])}"
    )
    if rest := reasons[REASONS_AT_FIRST:]:
        html += f"<details><summary>The other {len(rest):,}</summary>{markup.table(REASON_HEADINGS, rest)}</details>"
    return html


def _bottom_line(brief: Brief) -> str:
    view, (heading, worst, colour) = brief.view, brief.watch_list
    held = markup.ranked(worst[:3], colour) if worst else f"<p>{escape(brief.no_bottleneck)}</p>"
    alert = f'<p class="dp-alert" role="alert">{escape(brief.alert)}</p>' * bool(brief.alert)
    curve, routes = (
        narrowed(view, chart) for chart in (closure_chart(view, 210), map_chart(view, Fit(700, 500)))
    )
    return (
        f"<h1>{escape(headline(view))}</h1><p>{escape(brief.small_print)}</p>{alert}"
        f"{markup.banner(*brief.verdict)}<p>{escape(brief.proof_rests_on)}</p>{markup.cards(key_figures(view))}"
        f'<div class="dp-pair"><div>{_charts([curve])}<h2>{heading}</h2>{held}</div>'
        f"{_charts([routes])}</div>"
    )


def _comparison(brief: Brief) -> str:
    if (comparison := brief.comparison) is None:
        return ""
    verdicts = (
        f"{comparison.finding(side)}. {comparison.caveat(side)} {comparison.assurance(side)}"
        for side in comparison.others
    )
    said = "".join(f"<p>{escape(verdict)}</p>" for verdict in verdicts)
    table = markup.table(*comparison_table(comparison))
    return f"<h2>How the runs compare</h2>{said}{table}{_charts([curves_chart(comparison)])}"


def _charts(charts: Iterable[Chart]) -> str:
    def one(chart: Chart) -> str:
        data = f'{chart.figure.to_json()[:-1]},"config":{json.dumps(picture_config(chart))}}}'
        safe = data.replace("<", "\\u003c")  # or a user's text could end the script
        return (
            f'<div role="figure" aria-label="{escape(chart.finding)}" style="height:{chart.figure.layout.height}px">'
            f'</div><script type="application/json">{safe}</script>'
        )

    return "".join(map(one, charts))
