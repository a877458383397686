"""The planning figures that are shipped, to read and to download for editing."""

import pandas as pd
import streamlit as st

from deploy_core.intake import catalogue_csv
from deploy_core.intake.complete.catalogue import shipped_types
from deploy_core.intake.complete.figures import HEADINGS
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
            | {HEADINGS[c]: f"{kind.figures[c]:,g}" if c in kind.figures else "" for c in columns}
            | {"Freight": ", ".join(sorted(kind.carries)), "Source": kind.source_text}
            for kind in types
        ]
        show.table(pd.DataFrame(rows))
