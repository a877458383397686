"""The verdict: whether any plan at all can be on time."""

import time
from collections.abc import Callable

import streamlit as st

from deploy_core.explain.assessment import ALL_ON_TIME, Assessment, Verdict
from deploy_core.intake import Severity
from deploy_core.report import markup
from deploy_core.report.data.assumptions import rests_on
from deploy_core.report.display import Display
from deploy_core.report.view import PlanView
from deploy_core.scenario import Scenario
from deploy_core.ui.widgets import text
from deploy_core.ui.widgets.progress import POLL_SECONDS
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import Run
from deploy_core.workspace.study import Assessor, study_of

WAITING = "Working out whether any plan could have everything on time…"


def verdict(state: BrowserState, run: Run) -> Assessment | None:
    """Show the verdict beside a plan. Once planning has ended, the assessment starts by itself."""
    view, study = run.view, study_of(state)
    assessor = study.assessor(run.scenario, run)
    if not view.measures.shortfall:
        _banner(Verdict.SUPPORTABLE, ALL_ON_TIME)
        return None
    if not state.busy and (assessor is None or assessor.result is not run.result):
        assessor = study.assess(run.scenario, run)
    with st.container():
        if assessor is None:
            _banner(None, "The verdict comes when the search ends.")
            return None
        assessment = _outcome(assessor, view.display, lambda: study.assess(run.scenario, run), view)
        if not state.is_outdated(run):
            _assumed_figures(state, _latest(assessor, view), view)
        return assessment


def quick_verdict(state: BrowserState, scenario: Scenario) -> None:
    """Before there is a plan."""
    study = study_of(state)
    if state.all_terms.is_pinned:
        return  # its searches would know nothing of the pins
    if assessor := study.assessor(scenario):
        if assessment := _outcome(assessor, Display.of(scenario), lambda: study.assess(scenario)):
            _assumed_figures(state, assessment, PlanView(scenario, assessment.plan))
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Can it be done?"):
            study.assess(scenario)
            st.rerun()
        text.quiet("A verdict in seconds, before any schedules.")


def _assumed_figures(state: BrowserState, assessment: Assessment | None, view: PlanView) -> None:
    proven = assessment and assessment.verdict is Verdict.NOT_SUPPORTABLE
    if proven and (sentence := rests_on(view, state.reading)):
        text.quiet(sentence)


def _outcome(
    assessor: Assessor, display: Display, retry: Callable[[], object], view: PlanView | None = None
) -> Assessment | None:
    if assessor.running:
        _await(assessor, display, view, time.monotonic())
        return None
    if (assessment := _latest(assessor, view)) is None:
        text.notice(assessor.trouble or "The assessment was stopped.", Severity.ERROR)
        if st.button("Assess again"):
            retry()
            st.rerun()
        return None
    _banner(assessment.verdict, assessment.sentence(display))
    return assessment


def _latest(assessor: Assessor, view: PlanView | None) -> Assessment | None:
    assessment = assessor.assessment
    return assessment.with_plan(view.plan, view.measures) if assessment and view else assessment


@st.fragment(run_every=POLL_SECONDS)
def _await(assessor: Assessor, display: Display, view: PlanView | None, drawn_at: float) -> None:
    """A settled verdict is shown at once. Its figures may still rise."""
    if not assessor.running and time.monotonic() - drawn_at > POLL_SECONDS / 2:
        st.rerun()
    assessment = _latest(assessor, view)
    if assessment and assessment.verdict is not Verdict.UNDECIDED:
        more = " Still working: the proven figures may rise." * (
            assessment.verdict is Verdict.NOT_SUPPORTABLE
        )
        _banner(assessment.verdict, assessment.sentence(display) + more)
    elif assessment and (view or assessment.searches):
        _banner(assessment.verdict, f"{assessment.sentence(display)} Still working on a proof.")
    else:
        _banner(None, WAITING)


def _banner(verdict: Verdict | None, sentence: str) -> None:
    st.html(markup.banner(verdict, sentence))
