"""Text on a page. Whatever may hold a user's words is shown through here, and never as Markdown."""

from collections.abc import Iterable
from html import escape
from typing import Literal

import streamlit as st

from deploy_core.intake import Severity
from deploy_core.report.summary import KeyFigure


def heading(text: str, below: str = "", *, level: Literal[1, 2] = 1) -> None:
    st.html(f'<h{level} class="dp-h{level}">{escape(text)}</h{level}>' + (_quiet(below) if below else ""))


def quiet(text: str) -> None:
    st.html(_quiet(text))


def notice(text: str, tone: Severity = Severity.NOTE) -> None:
    role = "status" if tone is Severity.NOTE else "alert"
    st.html(f'<div class="dp-notice dp-{tone}" role="{role}">{escape(text)}</div>')


def figures(items: Iterable[KeyFigure]) -> None:
    cards = "".join(
        f"<div><dt>{escape(item.label)}</dt><dd><b>{escape(item.value)}</b>{escape(item.note)}</dd></div>"
        for item in items
    )
    st.html(f'<dl class="dp-figures">{cards}</dl>')


def _quiet(text: str) -> str:
    return f'<p class="dp-quiet">{escape(text)}</p>'
