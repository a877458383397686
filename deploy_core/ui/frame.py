"""What every page begins with: the masthead, the browser's desk, and the job's progress."""

from dataclasses import dataclass
from pathlib import Path

import streamlit as st

from deploy_core.intake import Severity
from deploy_core.report import palette
from deploy_core.report.view import scenario_title
from deploy_core.ui import text
from deploy_core.ui.identity import this_desk
from deploy_core.ui.progress import follow_job
from deploy_core.workspace.desk import Desk
from deploy_core.workspace.run import Run

PRODUCT = "Deployment Planner"


@dataclass(frozen=True)
class Page:
    title: str
    script: str  # its stem is the page's route, which people bookmark


PLAN = Page("Plan", "dashboard.py")
WHY = Page("Why", "pages/why.py")
SCHEDULES = Page("Schedules", "pages/schedules.py")
PORTS = Page("Ports", "pages/ports.py")
CARGO = Page("Cargo", "pages/cargo.py")
MODEL = Page("Model", "pages/model.py")
INPUTS = Page("Inputs", "pages/inputs.py")
PAGES = (PLAN, WHY, INPUTS, SCHEDULES, PORTS, CARGO, MODEL)


def open_page(page: Page) -> Desk:
    """Each page calls this itself, because a deep link runs no other script first."""
    st.set_page_config(f"{page.title} · {PRODUCT}", Path(__file__).with_name("icon.svg"), layout="wide")
    colours = "".join(f"--{k.lower()}:{v};" for k, v in vars(palette).items() if str(v).startswith("#"))
    css = Path(__file__).with_name("style.css").read_text(encoding="utf-8")
    st.html(f"<style>:root {{{colours}}} {css}</style>")
    desk = this_desk()
    with st.container(key="masthead", horizontal=True, vertical_alignment="center", gap="xxsmall"):
        st.html(f'<span class="dp-brand">{PRODUCT}</span>', width="content")
        for other in PAGES:
            with st.container(key="here" if other == page else None, width="content"):
                st.page_link(other.script, label=other.title)
        if desk.scenario:
            text.quiet(scenario_title(desk.scenario))
    return desk


def current_run(desk: Desk, *, live: bool = False) -> Run | None:
    """The run to draw, below the job's progress and any word of caution. See `follow_job` for `live`."""
    with st.container():  # one slot whatever it holds, so that what follows keeps its state
        run = follow_job(desk, live=live)
        if run and desk.is_outdated(run):
            remedy = "" if desk.busy else " Plan again to bring it up to date."
            name = scenario_title(run.scenario)
            text.notice(f"This plan is from older inputs ({name}).{remedy}", Severity.WARNING)
    return run


def require_run(desk: Desk, contents: str) -> Run:
    """The run to draw. With none, say how to get one, and end the page."""
    run = current_run(desk)
    if run is None:
        _no_plan(desk, contents)
        st.stop()
    return run


def _no_plan(desk: Desk, contents: str) -> None:
    with st.container(key="welcome"):
        if desk.busy:
            text.heading("The first plan is on its way", f"Then this page will show {contents}.")
        else:
            text.heading("There is no plan yet", f"Make one, and this page will show {contents}.")
            step = "Choose an objective and plan" if desk.scenario else "Load a sample or your own tables"
            if st.button(step, type="primary"):
                st.switch_page(PLAN.script)
