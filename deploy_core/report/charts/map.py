"""The map. It is drawn on plain axes from the coasts that ship with the product, so it needs no network."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from enum import StrEnum
from typing import Any

import numpy as np
import plotly.graph_objects as go

from deploy_core.report import palette
from deploy_core.report.charts.canvas import BOTTOM, Chart, blank, plain, text_width
from deploy_core.report.data.findings import findings
from deploy_core.report.data.lift import MODE_NAMES
from deploy_core.report.display import count, percent, shorten
from deploy_core.report.map.flows import Role, flows
from deploy_core.report.map.layout import Line, Stretch, layout_of
from deploy_core.report.map.viewport import PADDING, Viewport, spaced
from deploy_core.report.names import bare_name
from deploy_core.report.view import PlanView

WIDEST = 11  # pixels, for the heaviest line
NAME_SIZE, LONGEST_NAME = 12, 24
TOUCHING = 8  # pixels
LEGS_NAMED = 8
DASHES = {"sea": "solid", "air": "7px,4px", "land": "solid"}
MARKS = {  # symbol, size and fill
    Role.ORIGIN: ("square", 8, palette.PAPER),
    Role.DESTINATION: ("square", 10, palette.INK),
    Role.AIRFIELD: ("triangle-up", 11, palette.AIR),
    Role.SEAPORT: ("circle", 11, palette.CARGO),
    Role.FUEL_STOP: ("diamond", 9, palette.PAPER),
    Role.HUB: ("star", 17, palette.UNLOADING),
}
NAMED_FIRST = (Role.HUB, Role.SEAPORT, Role.FUEL_STOP)


class Focus(StrEnum):
    ALL = "Whole route"
    ORIGINS = "Origins"
    DESTINATIONS = "Destinations"


@dataclass(frozen=True)
class Fit:
    """Names are placed for the least room that the map will get. Given more, it grows and they stay apart."""

    width: int = 1240
    height: int = 500
    bleed: float = 1.6  # how much more is drawn, for a wider screen. With none, it is cut exactly to size.


def viewport_of(view: PlanView, focus: Focus, fit: Fit) -> tuple[Viewport, Line]:
    """With the points that it must show."""
    layout, moving = layout_of(view), flows(view)
    ends = {Focus.ORIGINS: moving.near_end, Focus.DESTINATIONS: moving.far_end}.get(focus, set())
    tons = moving.leaving if focus is Focus.ORIGINS else moving.arriving
    points = layout.cluster({place: tons.get(place, 0.0) for place in ends})
    if not points:
        points = [layout.points[place] for place in moving.roles if place in layout.points]
        points += [point for leg in moving.legs for point in layout.path(leg.mode, leg.start, leg.end)]
    shown = layout.flat(points or [(0.0, 0.0)])
    viewport = Viewport.around(shown, (fit.width, fit.height), bleed=fit.bleed, world=layout.west is not None)
    return viewport, viewport.pixels(shown)


def close_ups(view: PlanView) -> list[Focus]:
    """Those that show much more than the whole does."""
    if layout_of(view).west is None:
        return []
    scales = {focus: viewport_of(view, focus, Fit())[0].scale for focus in Focus}
    return [focus for focus, scale in scales.items() if scale > 1.6 * scales[Focus.ALL]]


def map_chart(view: PlanView, fit: Fit, focus: Focus = Focus.ALL) -> Chart:
    layout, moving = layout_of(view), flows(view)
    viewport, shown = viewport_of(view, focus, fit)
    stretches = layout.stretches(moving.legs)
    most = max((stretch.tons for stretch in stretches), default=0.0)
    topic = "Schematic, not a map: coordinates are missing" if layout.west is None else "Routes"
    topic += "" if focus is Focus.ALL else f" at the {focus.lower()}"
    if lost := sum(place not in layout.points for place in moving.roles):
        topic += f", less {count(lost, 'site')} with no coordinates"
    elif most and layout.west is not None:
        topic += "; wider lines carry more"
    chart = blank(view, topic, _finding(view, focus), fit.height - BOTTOM + 8)
    if layout.west is not None:
        add_coasts(chart.figure, viewport)
    routes = _routes(chart.figure, view, viewport, stretches, most)
    names = _places(chart.figure, view, viewport, routes)
    reach = np.minimum(abs(np.vstack([abs(shown) + PADDING, names])).max(axis=0), viewport.half)
    east, north = reach if fit.bleed else viewport.half
    chart.figure.update_layout(
        xaxis={"visible": False, "range": [-east, east]},
        yaxis={"visible": False, "range": [-north, north], "scaleanchor": "x"},
        plot_bgcolor=palette.IDLE if layout.west is None else palette.WATER,
        margin={"b": 8, "l": 14, "r": 14, "pad": 0},
        legend={"itemclick": False, "itemdoubleclick": False, "font_size": 12},
    )
    return chart


def add_coasts(figure: go.Figure, viewport: Viewport) -> None:
    for lakes, fill in (False, palette.LAND), (True, palette.WATER):
        rings = (np.vstack([ring, ring[:1]]) for ring in viewport.coasts(lakes=lakes))
        line = {"color": palette.COAST, "width": 0.7}
        _lines(figure, rings, fill="toself", fillcolor=fill, line=line, showlegend=False)


def name_label(name: str, mark: Line, offset: Line) -> go.layout.Annotation:
    arrow = {"arrowhead": 0, "arrowwidth": 0.8, "arrowcolor": palette.MUTED, "standoff": 6}
    where = {"x": mark[0], "y": mark[1], "ax": offset[0], "ay": -offset[1]}
    look = {"font_size": NAME_SIZE, "bgcolor": "rgba(255,255,255,0.7)", "borderpad": 0, "borderwidth": 0}
    return go.layout.Annotation(text=plain(name), **where, **arrow, **look)


def _finding(view: PlanView, focus: Focus) -> str:
    if not (lifted := [journey for journey in view.journeys if journey.legs[0].asset]):
        return "Everything moves by road or rail" if flows(view).legs else "Nothing moves"
    tons: dict[str, float] = defaultdict(float)
    if focus is Focus.DESTINATIONS:
        for journey in view.journeys:
            tons[view.requirement(journey).destination] += journey.quantity
        place = max(tons, key=tons.__getitem__)
        return f"{shorten(view.place_name(place), 28)} receives the most: {view.display.tons(tons[place])}"
    for journey in lifted:
        for leg in journey.legs[:1] if focus is Focus.ORIGINS else journey.legs:
            tons[(leg.poe if focus is Focus.ORIGINS else leg.pod) or ""] += journey.quantity
    port = max(tons, key=tons.__getitem__)
    share = percent(tons[port] / (sum(journey.quantity for journey in lifted) or 1))
    verb = "loads" if focus is Focus.ORIGINS else "unloads"
    return f"{shorten(view.place_name(port), 28)} {verb} the most: {view.display.tons(tons[port])}, {share} of the lift"


def _lines(figure: go.Figure, lines: Iterable[Line], **style: Any) -> None:
    """Many lines as one trace, which draws far faster."""
    if parts := [part for line in lines for part in (line, np.full((1, 2), np.nan))]:
        x, y = np.vstack(parts[:-1]).astype(np.float32).T
        figure.add_scatter(x=x, y=y, mode="lines", hoverinfo="skip", **style)


def _routes(
    figure: go.Figure, view: PlanView, viewport: Viewport, stretches: list[Stretch], most: float
) -> Line:
    """Returns points along them all."""
    alike: dict[tuple[str, float], list[Line]] = defaultdict(list)
    middles, hovers, points = [], [], [np.empty((0, 2))]
    for stretch in stretches:
        width = max(1.0, round(2 * WIDEST * stretch.tons / most) / 2)
        for piece in viewport.pieces(stretch.line):
            alike[stretch.flows[0].mode, width].append(piece)
            dotted = spaced(piece, 5)
            points += [dotted] * round(width / 2)  # a name may hide a hairline, but not a heavy route
            along = dotted[len(dotted) // 2 % 8 :: 8]
            middles += along.round(1).tolist()
            hovers += [_hover(view, stretch)] * len(along)
    for mode, width in sorted(alike, key=lambda key: (["land", "air", "sea"].index(key[0]), key[1])):
        # A web of minor roads would hide all else.
        colour = palette.GROUND_FAINT if (mode, width) == ("land", 1) else palette.MODES[mode]
        line = {"color": colour, "width": width, "dash": DASHES[mode]}
        _lines(
            figure,
            alike[mode, width],
            line=line,
            opacity=0.6 if mode == "air" else 1,
            showlegend=False,
            meta="route",
        )
    for mode, name in MODE_NAMES.items():
        if any(key[0] == mode for key in alike):
            line = {"color": palette.MODES[mode], "width": 4 if mode == "sea" else 2, "dash": DASHES[mode]}
            figure.add_scatter(name=name, x=[None], y=[None], mode="lines", line=line)
    x, y = [point[0] for point in middles], [point[1] for point in middles]
    figure.add_scatter(x=x, y=y, mode="none", hovertext=hovers, hoverinfo="text", showlegend=False)
    return np.vstack(points)


def _hover(view: PlanView, stretch: Stretch) -> str:
    lines = [
        f"{plain(view.place_name(leg.start))} → {plain(view.place_name(leg.end))}: {view.display.tons(leg.tons)}"
        for leg in stretch.flows[:LEGS_NAMED]
    ]
    more = [f"and {len(stretch.flows) - LEGS_NAMED} more"] * (len(stretch.flows) > LEGS_NAMED)
    heading = f"<b>{MODE_NAMES[stretch.flows[0].mode]}: {view.display.tons(stretch.tons)}</b>"
    return "<br>".join([heading, *lines, *more])


def _place_hover(view: PlanView, place: str) -> str:
    moving, tons = flows(view), view.display.tons
    lines = [f"<b>{plain(view.place_name(place))}</b>"]
    if moving.roles[place] is not Role.FUEL_STOP:
        lines.append(f"{tons(moving.arriving.get(place, 0))} in, {tons(moving.leaving.get(place, 0))} out")
    if stops := moving.refuellings[place]:
        lines.append(count(stops, "fuel stop"))
    return "<br>".join(lines)


def _map_name(name: str) -> str:
    return name if len(name) <= LONGEST_NAME else shorten(bare_name(name), LONGEST_NAME)


def _without_namesakes(view: PlanView, places: list[str], at: dict[str, Line]) -> list[str]:
    """One name does for a town, its port and its airfield, where their marks touch."""
    named: dict[str, list[str]] = defaultdict(list)
    kept = []
    for place in places:
        namesakes = named[re.split(r"[ _/,-]", view.place_name(place))[0].casefold()]
        if all(np.hypot(*(at[place] - at[other])) > TOUCHING for other in namesakes):
            namesakes.append(place)
            kept.append(place)
    return kept


def _places(figure: go.Figure, view: PlanView, viewport: Viewport, routes: Line) -> Line:
    """Returns the outer corners of their names."""
    layout, moving = layout_of(view), flows(view)
    binding = {bottleneck.subject for bottleneck in findings(view).top_bottlenecks}
    at = {p: viewport.pixels(layout.flat([layout.points[p]]))[0] for p in moving.roles if p in layout.points}
    at = {place: point for place, point in at.items() if (abs(point) < viewport.half).all()}
    for role, (symbol, size, fill) in MARKS.items():
        if places := [place for place in at if moving.roles[place] is role]:
            edge = {
                "color": palette.INK if fill in (palette.PAPER, palette.UNLOADING) else palette.PAPER,
                "width": 1.2,
            }
            figure.add_scatter(
                name=role.value,
                x=[at[place][0] for place in places],
                y=[at[place][1] for place in places],
                mode="markers",
                marker={"symbol": symbol, "size": size, "color": fill, "line": edge},
                hovertext=[_place_hover(view, place) for place in places],
                hoverinfo="text",
            )
    if ringed := [point for place, point in at.items() if place in binding]:
        ring = {"symbol": "circle-open", "size": 17, "color": palette.LATE, "line": {"width": 2.5}}
        x, y = np.array(ringed).T
        figure.add_scatter(name="Bottleneck", x=x, y=y, mode="markers", marker=ring, hoverinfo="skip")
    weight = {place: max(moving.arriving.get(place, 0), moving.leaving.get(place, 0)) for place in at}
    order = sorted(at, key=lambda p: (p not in binding, moving.roles[p] not in NAMED_FIRST, -weight[p]))
    order = _without_namesakes(view, order, at)
    names = [_map_name(view.place_name(place)) for place in order]
    widths = [text_width(name, NAME_SIZE) for name in names]
    vital = sum(place in binding or moving.roles[place] in NAMED_FIRST for place in order)
    offsets = viewport.name_places(np.array([at[place] for place in order]), widths, routes, vital)
    labels, corners = [], [np.zeros(2)]
    for place, name, width, offset in zip(order, names, widths, offsets, strict=True):
        if offset is not None:
            corners.append(abs(at[place] + offset) + np.array([width / 2 + 4, NAME_SIZE]))
            labels.append(name_label(name, at[place], offset))
    figure.update_layout(annotations=labels)
    return np.array(corners)
