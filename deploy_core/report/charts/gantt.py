"""The Gantt charts: a row for each ship or aircraft, over days or over the hours of one day."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from deploy_core.report import palette
from deploy_core.report.charts.canvas import Chart, add_words, blank, canvas, label_rows, plain, text_width
from deploy_core.report.charts.marks import LATE_MARK, LOST_MARK
from deploy_core.report.data.schedule import Activity, Period, Schedule, late_tons, manifest
from deploy_core.report.display import capital, clock, count
from deploy_core.report.names import bare_name
from deploy_core.report.view import PlanView, each_journey_once

COLOURS = {  # of a bar, and of the text on it
    Activity.LOADING: (palette.LOADING, palette.PAPER),
    Activity.LADEN: (palette.CARGO, palette.PAPER),
    Activity.UNLOADING: (palette.UNLOADING, palette.INK),
    Activity.EMPTY: (palette.EMPTY, palette.INK),
    Activity.WAITING: (palette.WAITING, palette.INK),
}
SHUTTLING = "Calls in a day of shuttling"
MANIFEST_LINES = 10
LABEL_SIZE = 11
NARROWEST_PLOT = 1000  # pixels, on a slide or a small laptop
MOST_TIMED_CALLS = 40  # in a row of days; more would be slivers, and are drawn as days of shuttling
CROWDED = 26  # pixels from one call to the next, which hold three letters at most
BAR_DROP, BAR_HEIGHT = 0.2, 0.5  # in rows; a port's name stands above its call


class _Bar(NamedTuple):
    activity: Activity | None  # None for days of shuttling
    start: float
    end: float
    ports: tuple[str, ...]  # to name above it
    inside: tuple[str, ...]  # the first that fits is written on it
    hover: str
    late: bool  # it unloads late cargo


def gantt_chart(
    view: PlanView,
    rows: list[Schedule],
    topic: str,
    beside: Sequence[Schedule] = (),
    width: int = NARROWEST_PLOT,
) -> Chart:
    """Draw some schedules, at least one and all of one mode, on days that would also hold those `beside`."""
    every = [*rows, *beside]
    first = min(row.asset.available_day for row in every)
    last = max(
        day for row in every for day in (row.trips[-1].approach.call.day, row.lost_on) if day is not None
    )
    days = range(first, last + 3 + (last - first) // 16)  # with room for the last port's name
    chart = canvas(view, topic, _finding(view, rows), days, _height(len(rows)))
    bars = [
        list(_shuttling(view, row))
        if row.asset.timed and len(row.trips) > MOST_TIMED_CALLS
        else [_bar(view, row, period) for period in row.periods]
        for row in rows
    ]
    _draw(chart, view, rows, bars, width / len(days), days.stop)
    if view.today is not None and view.today in days:
        chart.figure.add_scatter(
            name=f"Today, {view.display.day(view.today)}",
            mode="lines",
            x=[view.today - 0.5] * 2,
            y=[-0.5, len(rows) - 0.5],
            line={"color": palette.INK, "width": 1.5, "dash": "dash"},
            hoverinfo="skip",
        )
    if lost := [(number, row, row.lost_on) for number, row in enumerate(rows) if row.lost_on is not None]:
        chart.figure.add_scatter(
            name="Lost",
            mode="markers",
            x=[day - 0.5 for _, _, day in lost],
            y=[number + BAR_DROP for number, _, _ in lost],
            marker=LOST_MARK,
            hovertext=[
                f"<b>{plain(row.name)}</b> is lost on {view.display.day(day)}" for _, row, day in lost
            ],
            hoverinfo="text",
        )
    return chart


def hours_chart(view: PlanView, rows: list[Schedule], day: int, topic: str) -> Chart:
    """One day of some schedules, at least one and all of one mode."""
    bars = [
        [
            _bar(view, row, period)._replace(start=max(period.start, day), end=min(period.end, day + 1))
            for period in row.periods
            if period.first <= day <= period.last
        ]
        for row in rows
    ]
    calls = [sum(trip.approach.call.day == day for trip in row.trips) for row in rows]
    finding = f"{capital(view.display.day(day))}: {count(sum(calls), 'call')} by {_units(rows, sum(map(bool, calls)))}"
    chart = blank(view, topic, finding, _height(len(rows)))
    hours = range(0, 25, 2)
    chart.figure.update_xaxes(
        title_text=f"Hour of {view.display.day(day)}, on one clock for all ports",
        range=[day - 0.5, day + 0.5],
        tickvals=[day - 0.5 + hour / 24 for hour in hours],
        ticktext=[f"{hour:02}:00" for hour in hours],
    )
    _draw(chart, view, rows, bars, NARROWEST_PLOT, day + 1)
    return chart


def fitting(labels: Iterable[str], room: float) -> str:
    """The first that fits so many pixels, or none. Plotly's own fitting hides every label on a thin bar."""
    return plain(_first_to_fit(labels, room))


def _first_to_fit(labels: Iterable[str], room: float) -> str:
    return next((label for label in labels if text_width(label, LABEL_SIZE) <= room), "")


def _height(rows: int) -> int:
    return rows * max(33, min(56, 490 // rows))


def _units(rows: list[Schedule], many: int) -> str:
    return count(many, "ship" if rows[0].asset.mode == "sea" else "aircraft")


def _finding(view: PlanView, rows: list[Schedule]) -> str:
    carried = each_journey_once(shipment for row in rows for shipment in row.carried)
    tons, late = sum(shipment.quantity for shipment in carried), late_tons(view, carried)
    ending = f"{view.display.tons(late)} of it late" if late else "all on time"
    if undelivered := sum(row.quantity for row in carried if row.arrive_day is None and not row.journey):
        fate = (
            "lost"
            if all(row.pod or not row.quantity or row.requirement in view.lost for row in carried)
            else "not delivered"
        )
        ending = (
            f"{view.display.tons(undelivered)} of it {fate}"
            + f" and {view.display.tons(late)} late" * bool(late)
        )
    return f"{_units(rows, len(rows))} {'carries' if len(rows) == 1 else 'carry'} {view.display.tons(tons)}, {ending}"


def _draw(
    chart: Chart, view: PlanView, rows: list[Schedule], bars: list[list[_Bar]], scale: float, edge: float
) -> None:
    """`scale` is in pixels a day. A day's number is at the middle of its width, so times move back half a day."""
    placed = [(number, bar) for number, row in enumerate(bars) for bar in row]
    for activity in *COLOURS, None:
        fill, ink = COLOURS[activity] if activity else (palette.AIR, palette.PAPER)
        drawn = [(row, bar) for row, bar in placed if bar.activity is activity]
        chart.figure.add_bar(
            name=activity.label(rows[0].asset.mode) if activity else SHUTTLING,
            orientation="h",
            y=[row + BAR_DROP for row, _ in drawn],
            base=[bar.start - 0.5 for _, bar in drawn],
            x=[bar.end - bar.start for _, bar in drawn],
            width=0.1 if activity is Activity.WAITING else BAR_HEIGHT,
            marker={"color": fill, "line": {"color": palette.PAPER, "width": 0.5}},
            text=[fitting(bar.inside, scale * (bar.end - bar.start) - 8) for _, bar in drawn],
            textposition="inside",
            insidetextanchor="middle",
            textangle=0,
            textfont={"color": ink, "size": LABEL_SIZE},
            constraintext="none",
            hovertext=[bar.hover for _, bar in drawn],
            hoverinfo="text",
        )
    late = [(row, bar) for row, bar in placed if bar.late]
    chart.figure.add_scatter(
        name="Unloads late cargo",
        mode="markers",
        x=[max(bar.end - 0.5, (bar.start + bar.end) / 2) - 0.5 for _, bar in late],
        y=[row + BAR_DROP for row, _ in late],
        marker=LATE_MARK,
        hovertext=[bar.hover for _, bar in late],
        hoverinfo="text",
    )
    names = [
        (start - 0.5, number + BAR_DROP - BAR_HEIGHT / 2, name)
        for number, row in enumerate(bars)
        for start, name in _port_names(view, row, scale, edge)
    ]
    add_words(chart, names, "top right", LABEL_SIZE)
    chart.figure.update_layout(barmode="overlay")
    label_rows(chart.figure, [row.name for row in rows])
    chart.figure.update_yaxes(tickvals=[number + BAR_DROP for number in range(len(rows))])


def _port_names(view: PlanView, bars: list[_Bar], scale: float, edge: float) -> Iterator[tuple[float, str]]:
    """For each stay, as much of its port's name as there is room for before the next."""
    stays: list[_Bar] = []
    for bar in bars:
        if bar.ports and not (stays and stays[-1].ports == bar.ports):
            stays.append(bar)
    if not stays:
        return
    # Where calls crowd, the port that it keeps returning to is named once, to leave room for the others.
    home = Counter(stay.ports for stay in stays).most_common(1)[0][0]
    first_home = next(stay for stay in stays if stay.ports == home)
    stays = [
        stay
        for before, stay in zip([None, *stays], stays, strict=False)
        if stay.ports != home
        or stay is first_home
        or not before
        or (stay.start - before.start) * scale >= CROWDED
    ]
    free = -float("inf")
    for stay, end in zip(stays, [*(stay.start for stay in stays[1:]), edge], strict=True):
        names = [view.place_name(port) for port in stay.ports]
        bare = ", ".join(dict.fromkeys(map(bare_name, names)))
        cuts = (bare[:letters].rstrip(" ,-") + "." * (letters > 3) for letters in range(len(bare) - 2, 1, -1))
        name = (
            _first_to_fit(chain([", ".join(names), bare], cuts), (end - stay.start) * scale - 3) or bare[:2]
        )
        ends = stay.start + (text_width(name, LABEL_SIZE) + 1) / scale
        if stay.start >= free and ends <= edge:
            free = ends
            yield stay.start, name


def _bar(view: PlanView, schedule: Schedule, period: Period) -> _Bar:
    return _Bar(
        period.activity,
        period.start,
        period.end,
        period.ports if period.at_work else (),
        _inside(view, period),
        _hover(view, schedule, period),
        period.activity is Activity.UNLOADING and any(map(view.delay, period.cargo)),
    )


def _inside(view: PlanView, period: Period) -> tuple[str, ...]:
    stops = ", ".join(map(view.place_name, period.ports[1:-1]))
    if period.activity is not Activity.LADEN:
        return (f"Refuels at {stops}",) * bool(stops)
    load = view.load(period.cargo)
    return (*[f"{load}; refuels at {stops}"] * bool(stops), load, view.display.tons(period.tons))


def _shuttling(view: PlanView, schedule: Schedule) -> Iterator[_Bar]:
    """A bar for each day with calls. The busiest ports are named once, above the first."""
    days = defaultdict(list)
    for trip in schedule.trips:
        days[trip.approach.call.day].append(trip.approach.call)
    busiest = tuple(port for port, _ in Counter(t.approach.call.port for t in schedule.trips).most_common())
    for day, calls in days.items():
        unloaded = [shipment for call in calls for shipment in call.unloaded]
        lines = [f"<b>{plain(schedule.name)}</b>: {view.display.day(day)}"]
        lines += [
            f"{clock(call.hour)} {plain(view.place_name(call.port))}" for call in calls[:MANIFEST_LINES]
        ]
        lines.append(f"{count(len(calls), 'call')}; unloads {view.load(unloaded)}")
        late = any(map(view.delay, unloaded))
        yield _Bar(None, day, day + 1, busiest, (str(len(calls)),), "<br>".join(lines), late)


def _hover(view: PlanView, schedule: Schedule, period: Period) -> str:
    display, cargo = view.display, manifest(view, period.cargo)
    when = display.days(period.first, period.last)
    if schedule.asset.timed:
        begins, ends = period.hours
        until = clock(ends) if period.first == period.last else display.moment(period.last, ends)
        when = f"{display.moment(period.first, begins)}, until {until}"
    lines = [
        f"<b>{plain(schedule.name)}: {period.activity.label(schedule.asset.mode).lower()}</b>",
        plain(period.where(view)),
        capital(when),
    ]
    if cargo:
        lines.append(f"<b>{view.load(period.cargo)}</b>")
    elif period.at_work:
        lines.append("Its cargo was left behind")
    for line in cargo[:MANIFEST_LINES]:
        delay = f", <b>{count(line.days_late, 'day')} late</b>" if line.days_late else ""
        amount = display.load(view.scenario.requirement_by_id[line.requirement], line.tons)
        lines.append(f"{plain(display.cargo(line.requirement))}: {amount}{delay}")
    if len(cargo) > MANIFEST_LINES:
        lines.append(f"and {len(cargo) - MANIFEST_LINES} more")
    return "<br>".join(lines)
