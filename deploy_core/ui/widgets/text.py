"""Text on a page. Whatever may hold a user's words is shown through here, and never as Markdown."""

from collections.abc import Iterable, Sequence
from html import escape
from typing import Literal

import streamlit as st

from deploy_core.intake import Severity
from deploy_core.report import markup
from deploy_core.report.summary import KeyFigure


def heading(text: str, below: str = "", *, level: Literal[1, 2] = 1) -> None:
    st.html(f'<h{level} class="dp-h{level}">{escape(text)}</h{level}>' + (_quiet(below) if below else ""))


def quiet(text: str) -> None:
    st.html(_quiet(text))


def notice(text: str, tone: Severity = Severity.NOTE) -> None:
    role = "status" if tone is Severity.NOTE else "alert"
    st.html(f'<div class="dp-notice dp-{tone}" role="{role}">{escape(text)}</div>')


def figures(items: Sequence[KeyFigure]) -> None:
    st.html(markup.cards(items))


def ranked(items: Sequence[tuple[str, str]], colour: str, first: int = 1) -> None:
    if items:
        st.html(markup.ranked(items, colour, first))


def rows(header: Sequence[str], cells: Iterable[Sequence[str]]) -> None:
    st.html(markup.table(header, cells))


def _quiet(text: str) -> str:
    return f'<p class="dp-quiet">{escape(text)}</p>'
