"""Charts and tables on a page."""

from datetime import date
from typing import Any

import pandas as pd
import streamlit as st

from deploy_core.report.charts.canvas import Chart

# Saved at 1920 × 1080, but laid out smaller so that the type is large enough for a slide.
SLIDE = {"format": "png", "width": 1440, "height": 810, "scale": 4 / 3}
ROW_PIXELS, MOST_ROWS = 32, 14


def chart(drawn: Chart) -> None:
    config = {
        "displaylogo": False,
        "displayModeBar": True,
        "modeBarButtons": [["toImage", "zoom2d", "pan2d", "resetScale2d"]],
        "toImageButtonOptions": SLIDE | {"filename": drawn.file_stem},
    }
    st.plotly_chart(drawn.figure, theme=None, config=config)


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
