"""The first page: load tables, pick an objective, plan, and read the answer."""

import streamlit as st

from deploy_core.ui import frame
from deploy_core.ui.answer import answer, preview
from deploy_core.ui.controls import controls
from deploy_core.ui.loader import welcome

desk = frame.open_page(frame.PLAN)
scenario = desk.scenario
if scenario is None:
    welcome(desk)
    st.stop()

with st.container(horizontal=True, gap="medium"):
    with st.container(width=310):
        controls(desk, scenario)
    with st.container():
        if run := frame.current_run(desk, live=True):
            answer(desk, run)
        else:
            preview(desk, scenario)
