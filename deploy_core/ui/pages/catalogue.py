"""The planning figures that are shipped, to read and to download for editing."""

import pandas as pd
import streamlit as st

from deploy_core.intake import catalogue_csv
from deploy_core.intake.complete.catalogue import ESTIMATE, AssetType, shipped_types
from deploy_core.intake.complete.figures import HEADINGS, LABELS
from deploy_core.ui.widgets import show, text
from deploy_core.workspace.browser_state import BrowserState


def catalogue(_: BrowserState) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        text.heading(
            "Planning figures by type",
            "To change or add types, upload catalogue.csv with your lists. It needs only the cells that differ.",
            level=2,
        )
        st.download_button(
            "Download the catalogue",
            catalogue_csv,
            "catalogue.csv",
            icon=":material/download:",
            on_click="ignore",
        )
    for mode, title in ("air", "Aircraft"), ("sea", "Ships"):
        types = [kind for kind in shipped_types() if kind.mode == mode]
        columns = [column for column in HEADINGS if any(column in kind.figures for kind in types)]
        rows = [
            {title: kind.name}
            | {HEADINGS[column]: _cell(kind, column) for column in columns}
            | {"Freight": ", ".join(sorted(kind.carries))}
            for kind in types
        ]
        show.table(pd.DataFrame(rows))
    text.heading("Sources", "A figure with no star is an estimate.", level=2)
    cited: dict[tuple[str, str], list[str]] = {}
    for kind in shipped_types():
        for column in (column for column, source in kind.sources.items() if source != ESTIMATE):
            cited.setdefault((kind.name, kind.sources[column]), []).append(LABELS[column])
    text.rows(
        ("Type", "Figures", "Source"),
        [(name, ", ".join(labels), source) for (name, source), labels in cited.items()],
    )


def _cell(kind: AssetType, column: str) -> str:
    if column not in kind.figures:
        return ""
    return f"{kind.figures[column]:,g}" + " *" * (kind.sources[column] != ESTIMATE)
