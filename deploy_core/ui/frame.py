"""What every page begins with: the masthead, the browser's state, and the job's progress."""

from dataclasses import dataclass
from pathlib import Path

import streamlit as st

from deploy_core.intake import Severity
from deploy_core.report import markup
from deploy_core.report.summary import LACKED_SEARCH
from deploy_core.report.view import marking, scenario_title
from deploy_core.server import access
from deploy_core.solve.search.kernel.cache import advice
from deploy_core.ui.identity import this_browser
from deploy_core.ui.widgets import fields, text
from deploy_core.ui.widgets.progress import follow_job
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.jobs.precompile import precompile
from deploy_core.workspace.log import start_logging
from deploy_core.workspace.run import PINS_NAMED, Run

PRODUCT = "Deployment Planner"
FIGURES_DIFFER = (
    "The figures saved with this plan are not those that its shipments measure today. Lists of runs show the "
    "saved ones, and charts show today's. Plan again before you rely on any claim that it is the best."
)


@dataclass(frozen=True)
class Page:
    title: str
    script: str  # its stem is the page's route, which people bookmark


PLAN = Page("Plan", "dashboard.py")
WHY = Page("Why", "pages/why.py")
SCHEDULES = Page("Schedules", "pages/schedules.py")
PORTS = Page("Ports", "pages/ports.py")
CARGO = Page("Cargo", "pages/cargo.py")
MAP = Page("Map", "pages/map.py")
BRIEFING = Page("Briefing", "pages/briefing.py")
MODEL = Page("Model", "pages/model.py")
INPUTS = Page("Inputs", "pages/inputs.py")
WHAT_IF = Page("What-if", "pages/what-if.py")
COMPARE = Page("Compare", "pages/compare.py")
STRESS = Page("Stress", "pages/stress.py")
WORKSPACE = Page("Workspace", "pages/workspace.py")
# The steps of a planner's work, in order. The last pages belong to no step.
STEPS = ((INPUTS,), (PLAN, SCHEDULES, PORTS, CARGO, MAP), (WHY, WHAT_IF, COMPARE, STRESS), (BRIEFING,))
GROUPS = (*STEPS, (MODEL, WORKSPACE))
PAGES = tuple(page for group in GROUPS for page in group)


def open_page(page: Page) -> BrowserState:
    """Each page calls this itself, because a deep link runs no other script first."""
    st.set_page_config(f"{page.title} · {PRODUCT}", Path(__file__).with_name("icon.svg"), layout="wide")
    st.html(markup.styles(Path(__file__).with_name("style.css")))
    if refusal := access.refusal(st.get_option("server.address"), st.context.ip_address):
        text.notice(refusal, Severity.ERROR)
        st.stop()
    start_logging()
    precompile()
    state = this_browser()
    fields.apply_edits(state)
    with st.container(key="marking-line"):
        if state.scenario and (marked := marking(state.scenario)):
            st.html(markup.marking_line(marked))
    _masthead(page, state)
    slot = st.empty()  # so that what follows keeps its state
    if state.trouble:
        with slot.container(horizontal=True, vertical_alignment="center"):
            text.notice(state.trouble, Severity.ERROR)
            st.button("Dismiss", on_click=setattr, args=(state, "trouble", None))
    return state


def _masthead(page: Page, state: BrowserState) -> None:
    with st.container(key="masthead", horizontal=True, vertical_alignment="center", gap="xxsmall"):
        st.html(f'<span class="dp-brand">{PRODUCT}</span>', width="content")
        for number, group in enumerate(GROUPS, start=1):
            step = f'<span class="dp-step" title="Step {number}">{number}</span>'
            st.html(step if group in STEPS else '<span class="dp-divider"></span>', width="content")
            for other in group:
                with st.container(key="here" if other == page else None, width="content"):
                    st.page_link(other.script, label=other.title)
        if state.scenario:
            text.quiet(scenario_title(state.scenario))


def current_run(state: BrowserState, *, live: bool = False, step: str = "Plan again") -> Run | None:
    """The run to draw, below the job's progress and any word of caution. See `follow_job` for `live`."""
    with st.container():  # one slot whatever it holds, so that what follows keeps its state
        run = follow_job(state, live=live)
        if run and state.is_outdated(run):
            remedy = "" if state.busy else f" {step} to bring it up to date."
            name = scenario_title(run.scenario)
            text.notice(f"This plan is from older inputs ({name}).{remedy}", Severity.WARNING)
        if state.misfits:
            text.notice("A change no longer fits, and is left out. See the What-if page.", Severity.WARNING)
        if run and run.result.lacked_search:
            text.notice(f"This plan {LACKED_SEARCH} {advice(step)}", Severity.WARNING)
        if run and run.figures_differ:
            text.notice(FIGURES_DIFFER, Severity.WARNING)
        broken = run.broken_pins if run else []
        for sentence in broken[:PINS_NAMED]:
            text.notice(sentence, Severity.WARNING)
        if len(broken) > PINS_NAMED:
            text.quiet(f"{len(broken):,} schedules or pins are broken in all. The What-if page lists them.")
    return run


def require_run(state: BrowserState, contents: str) -> Run:
    """The run to draw. With none, say how to get one, and end the page."""
    run = current_run(state)
    if run is None:
        _no_plan(state, contents)
        st.stop()
    return run


def _no_plan(state: BrowserState, contents: str) -> None:
    with st.container(key="welcome"):
        if state.busy:
            text.heading("The first plan is on its way", f"Then this page will show {contents}.")
        else:
            text.heading("There is no plan yet", f"Make one, and this page will show {contents}.")
            step = "Choose an objective and plan" if state.scenario else "Load a sample or your own tables"
            if st.button(step, type="primary"):
                st.switch_page(PLAN.script)
