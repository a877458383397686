"""Whether it can be done, why not, and what would fix it."""

import streamlit as st

from deploy_core.ui import frame, text, why
from deploy_core.ui.assumptions import assumed
from deploy_core.ui.verdict import verdict

desk = frame.open_page(frame.WHY)
run = frame.require_run(desk, "why any cargo is late, and what would fix it")

assessment = verdict(desk, run)
assumed(desk, run)
if not run.view.measures.shortfall:
    text.heading("Nothing is late, so there is nothing to fix", level=2)
    st.stop()

left, right = st.columns(2, gap="large")
with left:
    why.bottlenecks(run.view)
with right:
    why.remedies(desk, run)
why.reasons(run.view)
if assessment:
    why.bounds(assessment, run.view.display)
