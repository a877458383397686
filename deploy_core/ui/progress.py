"""A running job's progress, its best value so far, and Stop."""

import time

import streamlit as st

from deploy_core.intake import Severity
from deploy_core.report.summary import score_text
from deploy_core.ui import text
from deploy_core.workspace.desk import Desk
from deploy_core.workspace.job import Job
from deploy_core.workspace.run import Run

POLL_SECONDS = 0.5
REDRAW_SECONDS = 4.0  # drawing takes time from the search


def follow_job(desk: Desk, *, live: bool) -> Run | None:
    """Show how the job is going, and return the run to draw.

    The page is drawn again at the first plan and at the last. A live page follows those between as well;
    any other holds still, so that a chart does not change under the reader.
    """
    # In this order, a job that ends meanwhile is still followed, and so redraws the page.
    job, busy, run = desk.job, desk.busy, desk.run
    if job and busy:
        _progress(job, run if run is job.run else None, time.monotonic(), live)
    elif job and job.trouble:
        text.notice(job.trouble, Severity.ERROR)
    return run


@st.fragment(run_every=POLL_SECONDS)
def _progress(job: Job, drawn: Run | None, drawn_at: float, live: bool) -> None:
    best, age = job.run, time.monotonic() - drawn_at
    due = drawn is None or (live and age > REDRAW_SECONDS)
    # A page is never interrupted as it is drawn: that would lose the click that drew it.
    if age > POLL_SECONDS / 2 and (not job.running or (best is not drawn and due)):
        st.rerun()
    with st.container(key="progress", horizontal=True, vertical_alignment="center", gap="medium"):
        with st.container(gap="xsmall"):
            activity = "Stopping" if job.stopping else job.activity
            clock = f"{job.seconds:.0f} s of about {job.time_limit:g}"
            score = f" Best so far: {score_text(best.view.display, best.result)}." if best else ""
            text.quiet(f"{activity} ({clock}).{score}")
            st.progress(min(job.seconds / job.time_limit, 1.0))
        st.button("Stop and keep the best plan", on_click=job.stop, disabled=job.stopping)
