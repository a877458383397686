"""Runs side by side."""

import streamlit as st

from deploy_core.report.charts.curves import curves_chart
from deploy_core.ui import compare, frame, show, text

DELIVERED, OVERDUE = "Delivered", "Overdue"

desk = frame.open_page(frame.COMPARE)
frame.current_run(desk)
compare.chooser(desk)
comparison = desk.comparison
if comparison is None:
    text.heading(
        "The runs are on their way" if desk.busy else "Choose at least two runs",
        "Every plan is kept as a run. Try a what-if, or plan for another objective, to make more.",
    )
    st.stop()

compare.heading(comparison)
compare.figures(comparison)
show.chart(curves_chart(comparison, overdue=show.one_of([DELIVERED, OVERDUE], "curves") == OVERDUE))
compare.details(comparison)
