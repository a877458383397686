"""One requirement's way to its destination: a row for each journey, and a bar for each step of it."""

from collections import defaultdict
from collections.abc import Iterator

from deploy_core.plan import Journey
from deploy_core.plan.measures import Outcome, days_late
from deploy_core.report import palette
from deploy_core.report.charts.canvas import (
    Chart,
    add_row_notes,
    add_words,
    canvas,
    label_rows,
    plain,
    rows_height,
    text_width,
)
from deploy_core.report.charts.gantt import LABEL_SIZE, fitting
from deploy_core.report.charts.marks import LATE_MARK
from deploy_core.report.data.journey import BY_LAND, Segment, carrier, journeys_for, lot_of, segments_of
from deploy_core.report.data.lift import MODE_NAMES
from deploy_core.report.display import capital, count, number, shorten
from deploy_core.report.view import PlanView

MOST_ROWS, ROOMY_ROWS = 24, 16
NARROWEST_PLOT = 850  # pixels
THINNEST = 5  # pixels, for a move that takes no day


def trace_chart(view: PlanView, outcome: Outcome) -> Chart:
    """Some of the requirement must have moved."""
    cargo, display = outcome.requirement, view.display
    every = _alike(journeys_for(view, cargo.id))
    rows = every[-MOST_ROWS:]
    due = [] if cargo.required_day is None else [cargo.required_day]
    days = range(min([cargo.available_day, *due]), max([rows[-1][0].arrive_day, *due]) + 2)
    topic = f"Trace of {shorten(cargo.id, 32)}, from {view.place_name(cargo.origin)}"
    topic += f", the last {len(rows)} of {len(every):,} lots to arrive" * (len(rows) < len(every))
    chart = canvas(view, topic, trace_finding(view, outcome), days, max(90, rows_height(len(rows))))
    scale = NARROWEST_PLOT / len(days)
    bars = [
        (row, *bar)
        for row, alike in enumerate(rows)
        for bar in _spans(segments_of(view, alike[0]), THINNEST / scale)
    ]

    def label(step: Segment, room: float) -> str:
        choices = [step.where(view), f"→ {view.place_name(step.places[-1])}"] if step.mode else []
        if step.ground_miles:
            choices = [f"{text}, {_miles(step)}" for text in choices] + [_miles(step)]
        return fitting(choices, room - 12)

    for mode in None, *MODE_NAMES:
        drawn = [(row, step, start, end) for row, step, start, end in bars if step.mode == mode]
        chart.figure.add_bar(
            name=MODE_NAMES[mode] if mode else "Waiting",
            orientation="h",
            y=[row for row, *_ in drawn],
            base=[start for _, _, start, _ in drawn],
            x=[end - start for _, _, start, end in drawn],
            width={None: 0.16, "land": 0.6}.get(mode, 0.75),
            marker={
                "color": palette.MODES[mode] if mode else palette.WAITING,
                "line": {"color": palette.PAPER, "width": 0.5},
            },
            text=[label(step, scale * (end - start)) for _, step, start, end in drawn],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": palette.PAPER, "size": LABEL_SIZE},
            constraintext="none",
            hovertext=[_hover(view, step) for _, step, _, _ in drawn],
            hoverinfo="text",
        )
    waits = [
        ((start + end) / 2, row - 0.08, text)
        for row, step, start, end in bars
        if not step.mode
        and len(rows) <= ROOMY_ROWS
        and text_width(text := f"Waits at {step.where(view)}", LABEL_SIZE) + 8 <= scale * (end - start)
    ]
    add_words(chart, waits, "top center", LABEL_SIZE)
    late = {
        row: alike[0].arrive_day for row, alike in enumerate(rows) if days_late(cargo, alike[0].arrive_day)
    }
    ends = {row: end for row, _, _, end in bars}
    chart.figure.add_scatter(
        name="Arrives late",
        mode="markers",
        x=[ends.get(row, day) for row, day in late.items()],
        y=list(late),
        marker=LATE_MARK,
        hoverinfo="skip",
    )
    if due:
        line = {"color": palette.INK, "width": 2, "dash": "6px,3px"}
        chart.figure.add_scatter(
            name="Due",
            mode="lines",
            x=[due[0] + 0.5] * 2,
            y=[-0.5, len(rows) - 0.5],
            line=line,
            hoverinfo="skip",
        )
    chart.figure.update_layout(barmode="overlay")
    add_row_notes(chart, [display.load(cargo, sum(journey.quantity for journey in alike)) for alike in rows])
    label_rows(chart.figure, [_carriers(view, alike) for alike in rows])
    return chart


def _alike(journeys: list[Journey]) -> list[list[Journey]]:
    """Where there are too many to draw, those of the same fleets, ports and days share a row."""
    if len(journeys) <= MOST_ROWS:
        return [[journey] for journey in journeys]
    lots = defaultdict(list)
    for journey in journeys:
        lots[lot_of(journey)].append(journey)
    return list(lots.values())


def _carriers(view: PlanView, alike: list[Journey]) -> str:
    names = []
    for legs in zip(*(journey.legs for journey in alike), strict=True):
        units = {carrier(view, leg) for leg in legs}
        names.append(units.pop() if len(units) == 1 else legs[0].asset or BY_LAND)
    return ", then ".join(names)


def _spans(steps: list[Segment], thinnest: float) -> Iterator[tuple[Segment, float, float]]:
    """Where each is drawn. A step runs between the middles of its days, unless it has hours or meets one that has."""
    times = [float(step.first) for step in steps] + [float(step.last) for step in steps[-1:]]
    for index, step in enumerate(steps):
        if (leg := step.leg) and leg.load_hour is not None and leg.unload_hour is not None:
            start, end = step.first - 0.5 + leg.load_hour / 24, step.last - 0.5 + leg.unload_hour / 24
            before, after = times[:index], times[index + 2 :]
            times = [*(min(t, start) for t in before), start, end, *(max(t, end) for t in after)]
    reached = -float("inf")
    for step, start, end in zip(steps, times, times[1:], strict=False):
        start = max(start, reached)
        reached = max(end, start + thinnest * bool(step.mode))
        yield step, start, reached


def _miles(step: Segment) -> str:
    return f"{number(step.ground_miles or 0)} miles"


def _hover(view: PlanView, step: Segment) -> str:
    display, leg = view.display, step.leg
    when = display.days(step.first, step.last)
    if leg and leg.load_hour is not None:
        when = f"{display.moment(step.first, leg.load_hour)} to {display.moment(step.last, leg.unload_hour)}"
    return "<br>".join([plain(step.where(view)), capital(when), *[_miles(step)] * bool(step.ground_miles)])


def trace_finding(view: PlanView, outcome: Outcome) -> str:
    cargo, display = outcome.requirement, view.display
    name, place = display.cargo(cargo.id, 44), shorten(view.place_name(cargo.destination), 32)
    if outcome.last_arrival is None:
        return f"{name} is not moved to {place}"
    late = days_late(cargo, outcome.last_arrival)
    when = f"by {display.day(outcome.last_arrival)}, {count(late, 'day') + ' late' if late else 'on time'}"
    if outcome.missed:
        return f"Part of {name} reaches {place} {when}; {display.load(cargo, outcome.missed)} not moved"
    return f"{name} reaches {place} {when}"
