"""A stress test's charts: losses ranked, and the size of the fleet against lateness."""

from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, blank, plain, rows_height
from deploy_core.report.data.stress import BASE, Stress, StressKind, StressRow
from deploy_core.report.display import Display, number, shorten
from deploy_core.report.view import PlanView
from deploy_core.solve.effect.judgement import Certainty

MOST_RANKED = 25


def stress_chart(stress: Stress) -> Chart:
    """The base must have finished."""
    return _fleet(stress) if stress.kind is StressKind.FLEET else _ranked(stress)


def _panels(stress: Stress, display: Display, by_extra: bool) -> list[tuple[str, str, str]]:
    """Each one's measure, title and colour. Cargo left behind is not counted as late, so it needs its own."""
    left = ("undelivered", f"{display.weight_unit} not moved", palette.LOADING)
    late = ("lateness", f"{display.weight_noun}-days late", palette.LATE)
    any_left = any(
        stress.extra(row, left[0]) if by_extra else row.measures.undelivered for row in stress.rows
    )
    any_late = any(
        (stress.extra(row, late[0]) or 0) > 0 if by_extra else row.measures.lateness for row in stress.rows
    )
    return [left] * any_left + [late] * (any_late or not any_left)


def _ranked(stress: Stress) -> Chart:
    unfelt = {row.name for row in stress.unfelt}
    felt = [row for row in stress.ranked if row.name not in unfelt]
    view, rows = PlanView(stress.scenario, ()), felt[:MOST_RANKED]
    display = view.display
    topic = f"Losing each {'port' if stress.kind is StressKind.PORTS else 'asset class'}"
    topic += "" if stress.today is None else f" from {display.day(stress.today)}"
    topic += f", the {MOST_RANKED} worst" if len(felt) > MOST_RANKED else ", against no change"
    chart = blank(view, topic, _worst(stress, display), max(rows_height(len(rows)), 120))
    figure, panels = chart.figure, _panels(stress, display, by_extra=True)
    axis = figure.layout.xaxis.to_plotly_json()
    for at, (measure, title, colour) in enumerate(panels):
        extras, labels = zip(*(_bar(stress, row, measure) for row in rows), strict=True) if rows else ((), ())
        least, most = min([0, *extras]), max([1, *extras])
        room, suffix = 0.22 * (most - least), str(at + 1) if at else ""
        figure.add_bar(
            x=list(extras),
            y=list(range(len(rows))),
            orientation="h",
            xaxis=f"x{suffix}",
            marker_color=[colour if extra > 0 else palette.WAITING for extra in extras],
            text=list(labels),
            textposition="outside",
            constraintext="none",
            hoverinfo="skip",
        )
        figure.layout[f"xaxis{suffix}"] = axis | {
            "domain": [at / len(panels) + 0.02 * at, (at + 1) / len(panels) - 0.02],
            "title": {"text": f"More {title}", "font": {"size": 13}},
            "range": [least - room if least else 0, most + room],
            "tickformat": ",~f",
            "nticks": 5,
        }
    figure.update_yaxes(
        tickvals=list(range(len(rows))),
        ticktext=[plain(shorten(stress.label(row), 32)) for row in rows],
        range=[len(rows) - 0.5, -0.5],
        showgrid=False,
        fixedrange=True,
    )
    figure.update_layout(showlegend=False)
    return chart


def _bar(stress: Stress, row: StressRow, measure: str) -> tuple[float, str]:
    """Its length and its label."""
    extra = stress.display.weight(stress.extra(row, measure) or 0)
    if extra and not stress.is_clear(row):
        is_apart = row.judgement and row.judgement.certainty is Certainty.NOT_COMPARABLE
        return 0, "not comparable" if is_apart else "no clear effect"
    if extra < 0 < (stress.extra(row, "undelivered") or 0):
        return 0, "less cargo is counted"
    return (
        extra,
        f"{'+' if extra > 0 else '−'}{number(stress.display.in_sentence(abs(stress.extra(row, measure) or 0)))}"
        if extra
        else "0",
    )


def _worst(stress: Stress, display: Display) -> str:
    for row in filter(stress.is_clear, stress.ranked[:1]):
        name = shorten(stress.label(row), 40)
        if (left := stress.extra(row, "undelivered") or 0) > 0:
            return (
                f"Losing {name} leaves the most behind: a further {stress.not_moved(row, against_base=True)}"
            )
        if left >= 0 and (late := stress.extra(row, "lateness") or 0) > 0:
            return f"Losing {name} hurts most: {display.ton_days(late)} more lateness"
    return "No loss tried clearly makes the plan worse"


def _fleet(stress: Stress) -> Chart:
    view, rows = PlanView(stress.scenario, ()), sorted(stress.rows, key=lambda row: row.units)
    display, panels = view.display, _panels(stress, view.display, by_extra=False)
    if enough := [row for row in rows if not row.measures.shortfall]:
        finding = f"Of the fleets tried, the smallest with everything on time has {enough[0].units:,}"
    else:
        late = display.tons(rows[-1].measures.shortfall)
        finding = f"With {rows[-1].units:,} ships and aircraft, {late} are still not on time"
    chart = blank(view, "Fleet size against lateness", finding, 220 + 110 * len(panels))
    figure = chart.figure
    axis = figure.layout.yaxis.to_plotly_json()
    for at, (measure, title, colour) in enumerate(reversed(panels)):
        values, suffix = (
            [display.weight(getattr(r.measures, measure)) for r in rows],
            str(at + 1) if at else "",
        )
        figure.add_scatter(
            x=[row.units for row in rows],
            y=values,
            yaxis=f"y{suffix}",
            mode="lines+markers+text",
            line={"color": colour, "width": 2.5},
            marker={"size": [14 if row.name == BASE else 7 for row in rows]},
            text=[number(value) for value in values],
            textposition="top right",
            cliponaxis=False,
            hoverinfo="skip",
        )
        figure.layout[f"yaxis{suffix}"] = axis | {
            "domain": [0, 1] if len(panels) == 1 else [[0, 0.58], [0.66, 1]][at],
            "title": {"text": title.capitalize(), "font": {"size": 13}, "standoff": 16},
            "range": [0, 1.2 * max([1, *values])],
            "tickformat": ",~f",
        }
    figure.update_xaxes(
        title_text="Ships and aircraft available",
        tickvals=[row.units for row in rows],
        ticktext=[f"{row.units:,}" + "<br>now" * (row.name == BASE) for row in rows],
    )
    figure.update_layout(showlegend=False)
    return chart
