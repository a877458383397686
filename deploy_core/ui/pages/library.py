"""The parts of the Workspace page: saved scenarios, their what-ifs and their runs."""

from collections.abc import Callable
from functools import partial

import streamlit as st
from streamlit.runtime.uploaded_file_manager import UploadedFile

from deploy_core.intake import Severity, Upload
from deploy_core.report.display import Display, count
from deploy_core.report.summary import OBJECTIVE_LABELS
from deploy_core.report.view import file_stem
from deploy_core.scenario import Scenario
from deploy_core.ui import frame
from deploy_core.ui.widgets import fields, text
from deploy_core.workspace import library
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import RunEntry
from deploy_core.workspace.storage.archive import SUFFIX
from deploy_core.workspace.storage.store import Entry
from deploy_core.workspace.storage.stored import StoreError


def _attempt(action: Callable[..., object], *arguments: object) -> None:
    """Counting the attempts gives widgets new keys, which closes any that are open."""
    refusal = None
    try:
        action(*arguments)
    except StoreError as error:
        refusal = str(error)
    # Last, since the script may be interrupted whenever it touches the session.
    st.session_state.update(refusal=refusal, attempts=_attempts() + 1)


def _attempts() -> int:
    return int(st.session_state.get("attempts", 0))


def _button(label: str, key: str, action: Callable[..., object], *arguments: object) -> bool:
    return st.button(label, key=f"{label}-{key}", on_click=_attempt, args=(action, *arguments))


def toolbar(state: BrowserState) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        kept = (
            f"Everything is saved as you go, in {state.store.path}."
            if state.store.path
            else "Nothing is being saved."
        )
        text.heading("Your scenarios", kept)
        if st.button("New scenario", type="primary"):
            state.close()
            st.switch_page(frame.PLAN.script)

        def take(file: UploadedFile | None) -> None:
            if file:
                _attempt(library.import_file, state, Upload(file.name, file.getvalue()))

        with st.popover("Import", key=f"import-{_attempts()}"):
            key = fields.tie(state, "import", None, take)
            st.file_uploader(f"A .{SUFFIX} file. It is added, and replaces nothing.", key=key)
    with st.container():
        if refusal := st.session_state.pop("refusal", None):
            text.notice(refusal, Severity.ERROR)


def scenarios(state: BrowserState) -> None:
    """Raises StoreError."""
    entries = state.store.entries()
    bases = [entry for entry in entries if entry.base is None]
    own = [entry for entry in bases if entry.owner == state.key]
    if not own:
        text.notice(
            "Nothing is saved from this browser yet. Load a sample or your own tables, and it will be here."
        )
    for base in own:
        family = [base, *(entry for entry in entries if entry.base == base.id)]
        with st.container(border=True, gap="xsmall"):
            for entry in family:
                _scenario(state, entry, len(family) - 1)
    if others := [entry for entry in bases if entry.owner != state.key]:
        text.heading(
            "Made in other browsers", "A copy is yours to change, and leaves theirs as it is.", level=2
        )
        for entry in others:
            with st.container(horizontal=True, vertical_alignment="center"):
                what_ifs = sum(other.base == entry.id for other in entries)
                text.quiet(f"{entry.name}, with {count(what_ifs, 'what-if')}")
                _button("Take a copy", entry.id, library.duplicate, state, entry.id)


def _scenario(state: BrowserState, entry: Entry, what_ifs: int) -> None:
    runs, key = state.store.run_entries(entry.id), f"{entry.id}-{_attempts()}"
    is_open = state.saved is not None and state.saved.id == entry.id
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        name = f"↳ {entry.name}" if entry.base else entry.name
        text.heading(name + " (open)" * is_open, _summary(runs[0]) if runs else "Not yet planned", level=2)
        if not entry.base:
            st.download_button(
                "Export",
                partial(library.export, state, entry.id),
                f"{file_stem(Scenario(name=entry.name), '') or 'scenario'}.{SUFFIX}",
                help="One file, with its what-ifs and runs.",
                on_click="ignore",
                key=f"export-{key}",
            )
        if _button("Open", entry.id, state.open, entry.id):
            st.switch_page((frame.WHAT_IF if entry.base else frame.PLAN).script)
        with st.popover("Rename", key=f"rename-{key}"):
            rename = partial(_attempt, library.rename, state, entry.id)
            st.text_input(
                "New name", entry.name, key=fields.tie(state, f"name of {entry.id}", entry.name, rename)
            )
        _button("Duplicate", key, library.duplicate, state, entry.id)
        also = "" if entry.base or not what_ifs else f" and {count(what_ifs, 'what-if')}"
        _delete(f"{entry.name}, with {count(len(runs), 'run')}{also}", key, library.delete, state, entry.id)
    if is_open and runs:
        with st.expander(count(len(runs), "run")):
            for run in sorted(runs, key=lambda run: run.made, reverse=True):
                _run(state, entry, run)


def _run(state: BrowserState, entry: Entry, run: RunEntry) -> None:
    key = f"{run.id}-{_attempts()}"
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        text.quiet(f"{_summary(run)} Seed {run.seed}, version {run.version}.")
        if _button("Show", run.id, library.open_run, state, entry.id, run.id):
            st.switch_page(frame.PLAN.script)
        _button("Copy its inputs", key, library.restore_inputs, state, run.id)
        _delete(f"the run of {run.when}", key, library.delete_run, state, entry.id, run.id)


def _delete(what: str, key: str, action: Callable[..., object], *arguments: object) -> None:
    with st.popover("Delete", key=f"delete-{key}"):
        text.notice(f"Delete {what}? This cannot be undone.", Severity.WARNING)
        _button("Yes, delete", key, action, *arguments)


def _summary(run: RunEntry) -> str:
    late = Display(weight_unit=run.weight_unit).tons(run.measures.shortfall)
    return f"{run.when}, for {OBJECTIVE_LABELS[run.objective].label.lower()}: {late} not on time."
