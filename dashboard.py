"""The first page: load tables, pick an objective, plan, and read the answer."""

import streamlit as st

from deploy_core.report.map.precompute import prepare_map
from deploy_core.ui import frame
from deploy_core.ui.answer import answer, preview
from deploy_core.ui.controls import controls
from deploy_core.ui.loader import welcome

desk = frame.open_page(frame.PLAN)
scenario = desk.scenario
if scenario is None:
    welcome(desk)
    st.stop()

row = st.container(horizontal=True, gap="medium")
side, main = row.container(width=310), row.container()
# The job is looked at first: if it ended in between, nothing would enable the Plan button again.
with main:
    run = frame.current_run(desk, live=True)
with side:
    controls(desk, scenario)
with main:
    if run:
        answer(desk, run)
        if not desk.busy:
            prepare_map(run.view)
    else:
        preview(desk, scenario)
