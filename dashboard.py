"""The first page: load tables, pick an objective, plan, and read the answer."""

import streamlit as st

from deploy_core.report.precompute import prepare
from deploy_core.ui import frame
from deploy_core.ui.pages.answer import answer, preview
from deploy_core.ui.widgets.controls import controls
from deploy_core.ui.widgets.loader import welcome

state = frame.open_page(frame.PLAN)
scenario = state.scenario
if scenario is None:
    welcome(state)
    st.stop()

row = st.container(horizontal=True, gap="medium")
side, main = row.container(width=310), row.container()
# The job is looked at first: if it ended in between, nothing would enable the Plan button again.
with main:
    run = frame.current_run(state, live=True)
with side:
    controls(state, scenario)
with main:
    if run:
        answer(state, run)
        if not state.busy:
            prepare(run.view)
    else:
        preview(state, scenario)
