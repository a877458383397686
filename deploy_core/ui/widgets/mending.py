"""Problems with the inputs, each beside the means to mend it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from secrets import token_hex
from typing import Any

import pandas as pd
import streamlit as st

from deploy_core.intake import InputProblem, Severity
from deploy_core.intake.notes import LEAVE_OUT, UNUSABLE_ROWS, row_key
from deploy_core.intake.problems import Spot
from deploy_core.report.display import count
from deploy_core.ui.widgets import fields, show, text
from deploy_core.workspace.browser_state import BrowserState

PROBLEMS_TO_MEND = 15  # at a time
# The choices of these are only suggestions.
_OPEN_QUESTIONS = ("place:", "seaport:", "airfield:", "cell:", "value:", "unreadable:", "unit:")


def mend(state: BrowserState) -> None:
    if unusable := state.reading.unusable_rows:
        with st.container(key="unusable", horizontal=True, vertical_alignment="center"):
            label = f"Leave out {count(unusable, 'unusable row')}"
            st.button(label, key="leave-all", on_click=state.answer, args=({UNUSABLE_ROWS: LEAVE_OUT},))
            text.quiet("Or mend them below. Rows left out are counted beside the verdict.")
    shown = state.problems[:PROBLEMS_TO_MEND]
    names = fields.distinct(enumerate(f"problem-{problem.key}" for problem in shown))
    for name, problem in zip(names.values(), shown, strict=True):
        # With a key, a row keeps what is being typed in it when one above it goes.
        words, means = st.container(key=name).columns([5, 3], vertical_alignment="center")
        with words:
            text.notice(str(problem), problem.severity)
        with means, st.container(horizontal=True, vertical_alignment="center"):
            if problem.key:
                ask(state, problem.key, problem.choices, name)
            if problem.severity is Severity.ERROR and problem.key.startswith("cell:"):
                change = {row_key(Spot(problem.file, problem.sheet, problem.row)): LEAVE_OUT}
                st.button("Leave row out", key=f"leave-{name}", on_click=state.answer, args=(change,))
    if len(state.problems) > PROBLEMS_TO_MEND:
        all_problems(state.problems)


def all_problems(found: tuple[InputProblem, ...]) -> None:
    with st.expander(f"All {len(found):,}, as a table"):
        rows = [(p.severity.capitalize(), p.where, p.value, p.message, p.remedy) for p in found]
        show.table(pd.DataFrame(rows, columns=["Kind", "Where", "Value", "Problem", "Remedy"]))


def ask(state: BrowserState, key: str, choices: tuple[str, ...], name: str) -> None:
    """A field for one answer. `name` tells it from any other on the page for the same key."""
    is_open = key.startswith(_OPEN_QUESTIONS)
    blank = None if choices else ""
    widget = fields.tie(
        state, f"{name} {key}", blank, lambda words: state.answer({key: words or None}), choices
    )
    if choices:
        st.selectbox(
            "Your answer",
            choices,
            index=None,
            placeholder="Choose, or type your own" if is_open else "Choose",
            accept_new_options=is_open,
            label_visibility="collapsed",
            key=widget,
        )
    else:
        hint = (
            "A name, a code, or latitude, longitude"
            if key.startswith(_OPEN_QUESTIONS[:3])
            else "The right value"
        )
        st.text_input("Your answer", placeholder=hint, label_visibility="collapsed", key=widget)


@dataclass
class _EditedTable:
    """Its rows stay in place while they are edited, although an answered one is no longer asked for."""

    shown: pd.DataFrame
    key_of: Callable[[int, str], str]
    latest: pd.DataFrame | None = None  # the rows last asked for; None after an edit of its own
    sent: dict[str, str] = field(default_factory=dict)
    widget: str = ""
    version: str = field(default_factory=lambda: token_hex(8))


def editor(
    state: BrowserState,
    rows: pd.DataFrame,
    name: str,
    fixed: list[str],
    key_of: Callable[[int, str], str],
    columns: dict[str, object] | None = None,
) -> None:
    """A table whose edits become answers. `key_of` gives the key for a row's position and a column."""
    tables: dict[str, _EditedTable] = st.session_state.setdefault("edited tables", {})
    table = tables.get(name)
    # Streamlit forgets the edits of a table that has left the page.
    if (
        table is None
        or table.widget not in st.session_state
        or not (table.latest is None or table.latest.equals(rows))
    ):
        table = tables[name] = _EditedTable(rows, key_of)
    table.latest = rows

    def keep(value: dict[str, Any]) -> None:
        cells = value["edited_rows"].items()
        edits = {table.key_of(int(at), column): new or "" for at, row in cells for column, new in row.items()}
        if fresh := {key: words for key, words in edits.items() if table.sent.get(key) != words}:
            table.latest, table.sent = None, edits
            state.answer(fresh)

    table.widget = widget = fields.tie(state, name, fields.ITS_OWN, keep, table.version)
    rows = table.shown
    st.data_editor(
        rows,
        hide_index=True,
        disabled=fixed,
        placeholder="",
        column_config=columns,  # type: ignore[arg-type]
        row_height=show.ROW_PIXELS,
        height=show.ROW_PIXELS * (show.MOST_ROWS + 1) if len(rows) > show.MOST_ROWS else "content",
        key=widget,
    )
