"""The marking line, which heads every page."""

from html import escape
from pathlib import Path

import streamlit as st

from deploy_core.report.view import marking
from deploy_core.workspace.desk import Desk


def marking_line(desk: Desk) -> None:
    """It also brings the styles of the pages that are made to be briefed from."""
    css = Path(__file__).with_name("briefing.css").read_text(encoding="utf-8")
    marked = marking(desk.scenario) if desk.scenario else ""
    with st.container(key="marking-line"):
        st.html(f'<style>{css}</style><p class="dp-marking">{escape(marked)}</p>')
