"""Whether it can be done, why not, and what would fix it."""

import streamlit as st

from deploy_core.ui import frame
from deploy_core.ui.pages import why
from deploy_core.ui.widgets import text
from deploy_core.ui.widgets.assumptions import assumed
from deploy_core.ui.widgets.verdict import verdict

state = frame.open_page(frame.WHY)
run = frame.require_run(state, "why any cargo is late, and what would fix it")

assessment = verdict(state, run)
assumed(state, run)
if not run.view.measures.shortfall:
    text.heading("Nothing is late, so there is nothing to fix", level=2)
    st.stop()

left, right = st.columns(2, gap="large")
with left:
    why.bottlenecks(run.view)
with right:
    why.remedies(state, run)
why.reasons(run.view)
if assessment:
    why.bounds(assessment, run.view.display)
