"""Charts and tables on a page."""

from collections.abc import Sequence
from datetime import date
from typing import Any, Literal

import pandas as pd
import streamlit as st

from deploy_core.report.charts.canvas import Chart, picture_config

ROW_PIXELS, MOST_ROWS = 32, 14


def chart(drawn: Chart, *, stretch: bool = False) -> None:
    """A stretched chart takes its container's height."""
    if stretch:
        drawn.figure.layout.height = None
    height: Literal["stretch", "content"] = "stretch" if stretch else "content"
    st.plotly_chart(drawn.figure, height=height, theme=None, config=picture_config(drawn))


def one_of(views: Sequence[str], key: str) -> str:
    """A page draws only the view that is chosen, which keeps it quick and fit for a screenshot."""
    return st.segmented_control(
        "Show",
        views,
        default=views[0],
        required=True,
        label_visibility="collapsed",
        key=key,
        persist_state="session",
    )


def table(frame: pd.DataFrame) -> None:
    st.dataframe(
        frame,
        hide_index=True,
        placeholder="",
        row_height=ROW_PIXELS,
        height=ROW_PIXELS * (MOST_ROWS + 1) if len(frame) > MOST_ROWS else "content",
        column_config={name: _column(frame[name]) for name in frame.columns},
    )


def _column(cells: "pd.Series[Any]") -> Any:
    if pd.api.types.is_numeric_dtype(cells):
        return st.column_config.NumberColumn(format="localized")
    if any(isinstance(cell, date) for cell in cells.dropna().head(1)):
        return st.column_config.DateColumn(format="D MMM YYYY")
    return st.column_config.TextColumn()
