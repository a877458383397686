"""Runs side by side."""

import streamlit as st

from deploy_core.report.charts.curves import curves_chart
from deploy_core.ui import frame
from deploy_core.ui.pages import compare
from deploy_core.ui.widgets import show, text

DELIVERED, OVERDUE = "Delivered", "Overdue"

state = frame.open_page(frame.COMPARE)
frame.current_run(state)
compare.chooser(state)
comparison = state.comparison
if comparison is None:
    text.heading(
        "The runs are on their way" if state.busy else "Choose at least two runs",
        "Every plan is kept as a run. Try a what-if, or plan for another objective, to make more.",
    )
    st.stop()

compare.heading(comparison)
compare.figures(comparison)
show.chart(curves_chart(comparison, overdue=show.one_of([DELIVERED, OVERDUE], "curves") == OVERDUE))
compare.details(comparison)
