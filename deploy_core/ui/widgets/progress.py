"""A running job's progress, its best value so far, and Stop."""

import time

import streamlit as st

from deploy_core.intake import Severity
from deploy_core.report.display import count
from deploy_core.report.summary import OBJECTIVE_LABELS, score_text
from deploy_core.ui.widgets import text
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.jobs.job import Job
from deploy_core.workspace.run import Run
from deploy_core.workspace.storage.activity import Search

POLL_SECONDS = 0.5
CUT_OFF = "The search was cut off before it finished, because the dashboard was stopped or restarted."
REDRAW_SECONDS = 4.0  # drawing takes time from the search


def follow_job(state: BrowserState, *, live: bool) -> Run | None:
    """Show how the job is going, and return the run to draw.

    The page is drawn again at the first plan and at the last. A live page follows those between as well;
    any other holds still, so that a chart does not change under the reader.
    """
    # In this order, a job that ends meanwhile is still followed, and so redraws the page.
    job = state.job
    running, first, run = job and job.running, job and job.run, state.run
    if job and running:
        drawn = run if run and run.id == job.run_id else None
        _progress(state, job, drawn, bool(drawn or first), time.monotonic(), live)
    elif job and job.trouble:
        text.notice(job.trouble, Severity.ERROR)
    elif state.saved:
        own = state.jobs.run_of(state.saved.id)
        _unfinished(state.jobs.other_search(state.saved.id), own is not None and not own.result.stop_reason)
    return run


def _unfinished(search: Search | None, shows_its_plan: bool) -> None:
    if search is Search.RUNNING:
        text.notice(
            "Another dashboard on this data folder is planning this. Reload to see its best plan so far."
        )
    elif shows_its_plan:
        text.notice(
            f"{CUT_OFF} This is the best plan that it had saved. Press Plan to go on.", Severity.WARNING
        )
    elif search:
        text.notice(f"{CUT_OFF} It had not saved a plan yet. Press Plan to go on.", Severity.WARNING)


@st.fragment(run_every=POLL_SECONDS)
def _progress(
    state: BrowserState, job: Job, drawn: Run | None, had_plan: bool, drawn_at: float, live: bool
) -> None:
    """`drawn` is the job's plan that the page shows, if it shows one."""
    best, age = job.run, time.monotonic() - drawn_at
    behind = drawn is not None and best is not drawn
    due = (best and not had_plan) or (behind and live and age > REDRAW_SECONDS)
    # A page is never interrupted as it is drawn: that would lose the click that drew it.
    if age > POLL_SECONDS / 2 and (not job.running or due):
        st.rerun()
    # A live page soon catches up, and until then the bar must not disagree with the figures below it.
    told = drawn if live and drawn else best
    with st.container(key="progress", horizontal=True, vertical_alignment="center", gap="medium"):
        with st.container(gap="xsmall"):
            score = f" Best so far: {score_text(told.view.display, told.result)}." if told else ""
            held = " This page shows an earlier plan." if behind and not live else ""
            text.quiet(f"{_which(state, job)}{_activity(job)}{score}{held}")
            st.progress(min(job.seconds / job.time_limit, 1.0))
        st.button("Stop and keep the best plan", on_click=state.jobs.stop, disabled=job.stopping)


def _which(state: BrowserState, job: Job) -> str:
    batch, scenario = state.jobs.batch, job.task.scenario
    name = "" if state.saved and state.saved.id == state.jobs.saved_id else f"{scenario.name}. "
    if len(batch) == 1 or job not in batch:
        return name
    return f"{name}{OBJECTIVE_LABELS[job.task.options.objective].label}, {batch.index(job) + 1} of {len(batch)}. "


def _activity(job: Job) -> str:
    if ahead := job.ahead:
        return f"Queued behind {count(ahead, 'other job')}, since the cores are busy."
    return (
        f"{'Stopping' if job.stopping else job.activity} ({job.seconds:.0f} s of about {job.time_limit:g})."
    )
