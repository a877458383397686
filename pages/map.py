"""Where the cargo goes, and where each ship is on any day."""

import streamlit as st

from deploy_core.report.charts.map import Fit, Focus, close_ups, map_chart
from deploy_core.report.charts.voyages import voyages_chart
from deploy_core.report.data.schedule import schedules
from deploy_core.report.map.layout import layout_of
from deploy_core.ui import frame
from deploy_core.ui.widgets import show, text

VIEWS = {"Routes": map_chart, "Ships, day by day": voyages_chart}

state = frame.open_page(frame.MAP)
view = frame.require_run(state, "the routes, and where each ship is on any day").view

with st.container(horizontal=True, gap="medium"):
    draw = VIEWS[show.one_of(list(VIEWS), "map view")] if schedules(view, "sea") else map_chart
    closer = [focus.value for focus in close_ups(view)]
    focus = Focus(show.one_of([Focus.ALL.value, *closer], f"map focus {closer}")) if closer else Focus.ALL
with st.container(key="tall"):
    show.chart(draw(view, Fit(height=460), focus), stretch=True)
if layout_of(view).west is None:
    text.quiet("For a map, give every port's latitude and longitude in the ports table.")
