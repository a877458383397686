"""Problems with the inputs, each beside the means to mend it."""

from collections.abc import Callable

import pandas as pd
import streamlit as st

from deploy_core.intake import Problem, Severity
from deploy_core.intake.notes import LEAVE_OUT, row_key
from deploy_core.intake.problems import Spot
from deploy_core.ui.widgets import show, text
from deploy_core.workspace.browser_state import BrowserState

PROBLEMS_TO_MEND = 15  # at a time
_OPEN_QUESTIONS = ("place:", "seaport:", "airfield:", "cell:")  # their choices are only suggestions


def mend(state: BrowserState) -> None:
    for number, problem in enumerate(state.problems[:PROBLEMS_TO_MEND]):
        words, means = st.columns([5, 3], vertical_alignment="center")
        with words:
            text.notice(str(problem), problem.severity)
        with means, st.container(horizontal=True, vertical_alignment="center"):
            if problem.key:
                ask(state, problem.key, problem.choices, f"problem-{number}")
            if problem.severity is Severity.ERROR and problem.key.startswith("cell:"):
                change = {row_key(Spot(problem.file, problem.sheet, problem.row)): LEAVE_OUT}
                st.button("Leave row out", key=f"leave-{number}", on_click=state.answer, args=(change,))
    if len(state.problems) > PROBLEMS_TO_MEND:
        all_problems(state.problems)


def all_problems(found: tuple[Problem, ...]) -> None:
    with st.expander(f"All {len(found):,}, as a table"):
        rows = [(p.severity.capitalize(), p.where, p.value, p.message, p.remedy) for p in found]
        show.table(pd.DataFrame(rows, columns=["Kind", "Where", "Value", "Problem", "Remedy"]))


def ask(state: BrowserState, key: str, choices: tuple[str, ...], name: str) -> None:
    """A field for one answer. It is new with each revision, since the questions then change."""
    widget = f"{name}-{state.revision}"
    is_open = key.startswith(_OPEN_QUESTIONS)

    def keep() -> None:
        state.answer({key: st.session_state[widget] or None})

    if choices:
        st.selectbox(
            "Your answer",
            choices,
            index=None,
            placeholder="Choose, or type your own" if is_open else "Choose",
            accept_new_options=is_open,
            label_visibility="collapsed",
            key=widget,
            on_change=keep,
        )
    else:
        hint = (
            "A name, a code, or latitude, longitude"
            if key.startswith(_OPEN_QUESTIONS[:3])
            else "The right value"
        )
        st.text_input(
            "Your answer", placeholder=hint, label_visibility="collapsed", key=widget, on_change=keep
        )


def editor(
    state: BrowserState,
    rows: pd.DataFrame,
    name: str,
    fixed: list[str],
    key_of: Callable[[int, str], str],
    columns: dict[str, object] | None = None,
) -> None:
    """A table whose edits become answers. `key_of` gives the key for a row's position and a column."""
    widget = f"{name}-{state.revision}"

    def keep() -> None:
        edits = st.session_state[widget]["edited_rows"].items()
        state.answer({key_of(int(at), column): new or "" for at, row in edits for column, new in row.items()})

    st.data_editor(
        rows,
        hide_index=True,
        disabled=fixed,
        placeholder="",
        column_config=columns,  # type: ignore[arg-type]
        row_height=show.ROW_PIXELS,
        height=show.ROW_PIXELS * (show.MOST_ROWS + 1) if len(rows) > show.MOST_ROWS else "content",
        key=widget,
        on_change=keep,
    )
