"""How the files were read and what was assumed, with the means to change either."""

from functools import partial

import streamlit as st

from deploy_core.intake import Severity, scenario_zip
from deploy_core.report.display import count
from deploy_core.report.view import file_stem
from deploy_core.ui import frame
from deploy_core.ui.pages.catalogue import catalogue
from deploy_core.ui.pages.files import files
from deploy_core.ui.widgets import text
from deploy_core.ui.widgets.assumptions import answers, assumptions, offers, settings
from deploy_core.ui.widgets.loader import welcome
from deploy_core.ui.widgets.mending import mend
from deploy_core.ui.widgets.places_map import places_tab

state = frame.open_page(frame.INPUTS)
if not state.sample and not state.uploads:
    welcome(state)
    st.stop()

with st.container():
    if scenario := state.reading.scenario:
        with st.container(horizontal=True, vertical_alignment="center"):
            text.heading("Ready to plan", "Check what was assumed. Your own figures always win.")
            st.download_button(
                "Download the completed scenario",
                partial(scenario_zip, scenario),
                f"{file_stem(scenario, 'scenario')}.zip",
                "application/zip",
                icon=":material/download:",
                on_click="ignore",
            )
        settings(state, scenario)
        offers(state)
    else:
        errors = sum(problem.severity is Severity.ERROR for problem in state.problems)
        text.heading(f"{count(errors, 'thing')} to mend before planning")
    mend(state)

sections = {
    "Assumptions": assumptions,
    "Places": places_tab,
    "Files, columns and cells": files,
    "Catalogue": catalogue,
    "Your answers": answers,
}
for tab, section in zip(
    st.tabs(list(sections), key="section", on_change="rerun"), sections.values(), strict=True
):
    if tab.open:
        with tab:
            section(state)
