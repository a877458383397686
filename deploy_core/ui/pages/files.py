"""Each file as it was read: its rows, its columns and its cells."""

import pandas as pd
import streamlit as st

from deploy_core.intake import Tally
from deploy_core.intake.notes import cell_key, column_key
from deploy_core.intake.parse.headings import IGNORE
from deploy_core.intake.parse.tables import table_question
from deploy_core.intake.parse.vocabulary import TABLES
from deploy_core.ui.widgets import fields, show, text
from deploy_core.ui.widgets.mending import ask, editor
from deploy_core.workspace.browser_state import BrowserState


def files(state: BrowserState) -> None:
    tallies = state.reading.tallies
    if not tallies:
        text.notice("No table has been read.")
        return
    # The labels leave out what each is read as, or a new answer to that would reset the choice.
    names = {at: tally.spot.table_name for at, tally in enumerate(tallies)}
    tally = tallies[fields.choose("File or sheet", names, width=500) or 0]
    text.heading(str(tally), f"Read as {tally.table}." if tally.table else "Not used.", level=2)
    left, right = st.columns(2)
    with left:
        text.quiet("Rows left out")
        rows = [
            (", ".join(map(str, rows[:50])) + " …" * (len(rows) > 50), why)
            for why, rows in tally.reasons.items()
        ]
        show.table(pd.DataFrame(rows, columns=["Rows", "Reason"]))
        text.quiet("Read it as another table")
        question = table_question(tally.spot)
        ask(state, question.key, question.choices, "table")
    if tally.mapping:
        with right:
            text.quiet("Columns. Double-click to map one.")
            _mapping(state, tally)
    if tally.read:
        text.quiet("Cells, in the file's own units. Double-click to mend one.")
        _cells(state, tally)


def _mapping(state: BrowserState, tally: Tally) -> None:
    headings = list(tally.mapping)
    rows = pd.DataFrame({"Heading": headings, "Read as": [name or IGNORE for name in tally.mapping.values()]})
    names = [IGNORE, *(column.name for column in TABLES[tally.table].columns)]
    choice = st.column_config.SelectboxColumn(options=names, required=True)
    name = f"columns-{tally.spot}"
    editor(
        state,
        rows,
        name,
        ["Heading"],
        lambda at, _: column_key(tally.spot, headings[at]),
        {"Read as": choice},
    )


def _cells(state: BrowserState, tally: Tally) -> None:
    numbers = list(tally.read)
    rows = pd.DataFrame(list(tally.read.values()), dtype="string").fillna("")
    rows = rows[sorted(rows.columns, key=[column.name for column in TABLES[tally.table].columns].index)]
    rows.insert(0, "Row", numbers)
    editor(
        state,
        rows,
        f"cells-{tally.spot}",
        ["Row"],
        lambda at, column: cell_key(tally.spot.at(numbers[at]), column),
    )
