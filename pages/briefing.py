"""The whole answer on one screen, and the brief to take away."""

import streamlit as st

from deploy_core.report.charts.canvas import narrowed
from deploy_core.report.charts.closure import closure_chart
from deploy_core.report.charts.map import Fit, map_chart
from deploy_core.report.summary import headline, key_figures
from deploy_core.ui import frame
from deploy_core.ui.pages import briefing
from deploy_core.ui.widgets import show, text
from deploy_core.ui.widgets.verdict import verdict

state = frame.open_page(frame.BRIEFING)
run = frame.require_run(state, "the whole answer on one screen, with slides to take away")
brief = briefing.brief_of(state, run)

with st.container(key="briefing", gap="xsmall"):
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        text.heading(headline(brief.view))
        briefing.downloads(state, run)
    verdict(state, run)
    text.figures(key_figures(brief.view))
    left, right = st.columns([2, 3])
    with left, st.container(gap="xsmall"):
        with st.container(key="curve"):
            show.chart(narrowed(brief.view, closure_chart(brief.view)), stretch=True)
        briefing.bottlenecks(brief)
        briefing.offer_options(state, run)
    with right, st.container(key="beside"):
        show.chart(narrowed(brief.view, map_chart(brief.view, Fit(720, 330))), stretch=True)
    text.quiet(f"{brief.small_print} {brief.left_out}")
