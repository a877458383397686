"""Getting a scenario in: samples, uploads, the template, and what is wrong with the files."""

import streamlit as st

from deploy_core.intake import InputProblem, Severity, Upload, template_workbook
from deploy_core.intake.limits import MOST_BYTES
from deploy_core.intake.samples import SAMPLES
from deploy_core.report.display import count
from deploy_core.ui import frame
from deploy_core.ui.widgets import fields, text
from deploy_core.ui.widgets.mending import all_problems, mend
from deploy_core.workspace.browser_state import BrowserState

PROBLEMS_IN_FULL = 8


def welcome(state: BrowserState) -> None:
    """The whole page, until there is a scenario."""
    with st.container(key="welcome", gap="medium"):
        if state.problems:
            errors = sum(problem.severity is Severity.ERROR for problem in state.problems)
            text.heading(
                f"{count(errors, 'thing')} to mend before planning",
                "Mend them here, add what is missing, or upload a corrected file under the same name.",
            )
            with st.container(gap="xsmall"):
                mend(state)
            st.page_link(frame.INPUTS.script, label="Map columns, edit cells or take back an answer")
        else:
            text.heading(
                "Can it all get there on time?",
                "Load a cargo list and a fleet list, and get a checked plan by land, sea and air.",
            )
        for section in (_own_tables, _sample_cards) if state.uploads else (_sample_cards, _own_tables):
            with st.container():
                section(state)


def change_scenario(state: BrowserState) -> None:
    # A new key closes it once the inputs have changed.
    with st.popover("Change scenario", width="stretch", key=f"change-{state.revision}"):
        text.heading("Samples", level=2)
        with st.container(horizontal=True):
            for sample in SAMPLES:
                st.button(sample.title, help=sample.blurb, on_click=state.load_sample, args=(sample,))
        _own_tables(state)


def problems(found: tuple[InputProblem, ...]) -> None:
    with st.container(gap="xsmall"):
        for problem in found[:PROBLEMS_IN_FULL]:
            text.notice(str(problem), problem.severity)
        if len(found) > PROBLEMS_IN_FULL:
            all_problems(found)


def _sample_cards(state: BrowserState) -> None:
    text.heading("Try a sample", level=2)
    for column, sample in zip(st.columns(len(SAMPLES), border=True), SAMPLES, strict=True):
        column.button(
            sample.title, type="primary", width="stretch", on_click=state.load_sample, args=(sample,)
        )
        with column:
            text.quiet(sample.blurb)


def _own_tables(state: BrowserState) -> None:
    text.heading(
        "Your own tables", "A cargo list and a fleet list are enough: CSV, Excel, ods or a zip.", level=2
    )
    # The state takes the files, since a reload empties the uploader, which then starts afresh.
    key = fields.tie(
        state, "upload", [], lambda files: state.add_files(Upload(f.name, f.getvalue()) for f in files or ())
    )
    st.file_uploader(
        "Your own tables",
        accept_multiple_files=True,
        max_upload_size=MOST_BYTES // 10**6,
        label_visibility="collapsed",
        key=key,
    )
    names = [upload.name for upload in state.uploads]
    if names:
        st.multiselect(
            "Files in use. Remove any with its cross.",
            names,
            default=names,
            key=fields.tie(state, "files", names, lambda kept: state.remove_files(*set(names) - set(kept))),
            wrap=True,
        )
    st.download_button(
        "Download a blank template",
        template_workbook,
        "deployment-template.xlsx",
        icon=":material/download:",
        on_click="ignore",
    )
