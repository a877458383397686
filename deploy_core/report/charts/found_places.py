"""A map of the places that were looked up, to check before there is a plan."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from deploy_core.intake.notes import FoundPlace
from deploy_core.report import palette
from deploy_core.report.charts.canvas import FONT, Chart, plain, text_width
from deploy_core.report.charts.map import MARKS, NAME_SIZE, add_coasts, name_label
from deploy_core.report.display import count, shorten
from deploy_core.report.map.flows import Role
from deploy_core.report.map.layout import flattened, widest_gap
from deploy_core.report.map.viewport import PADDING, Viewport

SIZE = 900, 380  # pixels; the least room that the map gets
TOP = 62
BLEED = 1.6
CLOSE_UP = 2.5  # degrees on each side of a chosen place
MOST_NAMED = 80
KINDS = {
    "city": ("Town or site", Role.DESTINATION),
    "sea": ("Seaport", Role.SEAPORT),
    "air": ("Airfield", Role.AIRFIELD),
}


def places_chart(places: Sequence[FoundPlace], chosen: FoundPlace | None = None) -> Chart:
    """The doubtful places come first. A chosen one is shown close up."""
    points = [place.point for place in places]
    west = chosen.point[1] - 180 if chosen else widest_gap(points)
    flat = flattened(points, west)
    shown = flat[places.index(chosen)] + [[-CLOSE_UP] * 2, [CLOSE_UP] * 2] if chosen else flat
    viewport = Viewport.around(shown, SIZE, bleed=BLEED, world=True)
    doubts = sum(bool(place.doubt) for place in places)
    finding = f"{count(len(places), 'place')} found" + f", {doubts:,} to check" * bool(doubts)
    east, north = np.minimum(abs(viewport.pixels(shown)).max(axis=0) + PADDING * 1.5, viewport.half)
    figure = go.Figure(
        layout={
            "template": "none",
            "height": TOP + SIZE[1],
            "margin": {"t": TOP, "b": 0, "l": 0, "r": 0},
            "paper_bgcolor": palette.PAPER,
            "plot_bgcolor": palette.WATER,
            "font": {"family": FONT, "size": 13, "color": palette.INK},
            "title": {
                "text": finding,
                "font": {"size": 18, "weight": 600},
                "x": 0,
                "y": 0.96,
                "pad": {"l": 8},
            },
            "showlegend": True,
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False},
            "xaxis": {"visible": False, "range": [-east, east]},
            "yaxis": {"visible": False, "range": [-north, north], "scaleanchor": "x"},
        }
    )
    add_coasts(figure, viewport)
    at = dict(zip(places, viewport.pixels(flat), strict=True))
    for kind, (name, role) in KINDS.items():
        if alike := [place for place in places if place.kind == kind]:
            symbol, size, fill = MARKS[role]
            x, y = np.array([at[place] for place in alike]).T
            marker = {
                "symbol": symbol,
                "size": size - 1,
                "color": fill,
                "line": {"color": palette.PAPER, "width": 1},
            }
            hovers = [f"<b>{plain(place.text)}</b><br>{plain(place.title)}" for place in alike]
            figure.add_scatter(
                name=name, x=x, y=y, mode="markers", marker=marker, hovertext=hovers, hoverinfo="text"
            )
    if doubts:
        x, y = np.array([at[place] for place in places if place.doubt]).T
        ring = {"symbol": "circle-open", "size": 19, "color": palette.LATE, "line": {"width": 2.5}}
        figure.add_scatter(name="To check", x=x, y=y, mode="markers", marker=ring, hoverinfo="skip")
    # A town and its airfield may bear one name, which is written once.
    order = sorted(places, key=lambda place: place is not chosen)
    named = list({p.text: p for p in reversed(order) if (abs(at[p]) < viewport.half).all()}.values())
    named = sorted(named, key=order.index)[:MOST_NAMED]
    names = [shorten(place.text, 24) for place in named]
    widths, marks = [text_width(name, NAME_SIZE) for name in names], np.array([at[place] for place in named])
    offsets = viewport.name_places(marks, widths, np.empty((0, 2)), doubts + 1)
    labels = zip(names, marks, offsets, strict=True)
    figure.update_layout(
        annotations=[name_label(name, mark, offset) for name, mark, offset in labels if offset is not None]
    )
    return Chart(figure, finding, "places", "Places")
