"""The parts of the Why page: bottlenecks, remedies, reasons and bounds."""

import time

import streamlit as st

from deploy_core.explain.assessment import Assessment
from deploy_core.explain.remedy import Trials
from deploy_core.intake import Severity
from deploy_core.plan import Objective
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.report import palette
from deploy_core.report.brief import NO_BOTTLENECK, REASON_HEADINGS, reason_cells
from deploy_core.report.data.findings import bottleneck_lines, findings
from deploy_core.report.display import Display, count
from deploy_core.report.summary import OBJECTIVE_LABELS
from deploy_core.report.view import PlanView
from deploy_core.ui import frame
from deploy_core.ui.widgets import text
from deploy_core.ui.widgets.progress import POLL_SECONDS
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.improvement import improvement
from deploy_core.workspace.run import Run
from deploy_core.workspace.study import RemedyFinder, seconds_for_trial, study_of
from deploy_core.workspace.what_ifs import try_remedy

REASONS_AT_FIRST = 15


def bottlenecks(view: PlanView) -> None:
    found = bottleneck_lines(view)
    below = "Worst first. Places among them are outlined on the Ports page."
    text.heading("What holds it up", below if found else f"{NO_BOTTLENECK} See each reason below.", level=2)
    text.ranked(found, palette.LATE)


def remedies(state: BrowserState, run: Run) -> None:
    study = study_of(state)
    finder = study.finder(run)
    text.heading(
        "What would fix it", "Each change is planned and checked by itself, so gains do not add up.", level=2
    )
    if finder and finder.running:
        _follow(finder, run.view.display, time.monotonic())
        return
    if finder and finder.trouble:
        text.notice(finder.trouble, Severity.ERROR)
    if finder and finder.trials:
        _trials(state, finder.trials, run)
    if finder and finder.better:
        text.notice(improvement(run, finder.better))
    if (
        finder
        and finder.trials
        and not (finder.trials.untried or (finder.better and finder.better.id == run.id))
    ):
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        if st.button("Find what would fix it", type="primary", disabled=state.busy):
            study.find_remedies(state, run)
            st.rerun()
        each = count(seconds_for_trial(run.scenario), "second")
        text.quiet(
            "Once planning has ended." if state.busy else f"Tries the likeliest changes, for {each} each."
        )


@st.fragment(run_every=POLL_SECONDS)
def _follow(finder: RemedyFinder, display: Display, drawn_at: float) -> None:
    if not finder.running and time.monotonic() - drawn_at > POLL_SECONDS / 2:
        st.rerun()
    trials = finder.trials
    done, total = (trials.tried, trials.tried + trials.untried) if trials else (0, 0)
    with st.container(horizontal=True, vertical_alignment="center"):
        with st.container(gap="xsmall"):
            text.quiet(
                "Queued, since the cores are busy."
                if finder.ahead
                else f"Tried {done} of {count(total, 'change')}."
                if total
                else "Seeing what more search gives with no change."
            )
            st.progress(done / total if total else 0.0)
        st.button("Stop", on_click=finder.stop, disabled=finder.stopping)
    if trials:
        _remedies(trials, display)


def _remedies(trials: Trials, display: Display) -> None:
    text.ranked([(each.sentence(display), each.effect(display)) for each in trials.remedies], palette.CARGO)


def _trials(state: BrowserState, trials: Trials, run: Run) -> None:
    view, display, control = run.view, run.view.display, trials.control
    with st.container(gap=None):
        for rank, remedy in enumerate(trials.remedies, start=1):
            with st.container(horizontal=True, vertical_alignment="center", wrap=False):
                text.ranked([(remedy.sentence(display), remedy.effect(display))], palette.CARGO, rank)
                unfit = state.busy or state.is_outdated(run)
                if st.button("Try as a what-if", key=f"remedy-{rank}", disabled=unfit):
                    try_remedy(state, remedy)
                    st.switch_page(frame.WHAT_IF.script)
    if not control.shortfall:
        text.notice("No change is needed: more search put everything on time. Plan again, for longer.")
        return
    if control.shortfall <= sum(view.lost.values()) + TOLERANCE:
        text.notice("All is on time but the cargo that was lost. To replace it, add cargo in a what-if.")
    elif not trials.remedies and not trials.untried:
        text.notice(
            "No single change was found to help. It may take several together: see each reason below."
        )
    if trials.no_help:
        tried = "; ".join(change.sentence(display) for changes in trials.no_help for change in changes)
        text.quiet(f"Tried, with no gain found: {tried}.")
    if trials.untried:
        text.quiet(f"Stopped with {count(trials.untried, 'change')} untried.")
    if trials.remedies and control != view.measures:
        text.quiet(
            f"Gains are beyond what more search gives with no change: {display.tons(control.shortfall)} "
            f"not on time, and {display.ton_days(control.lateness)} late."
        )


def reasons(view: PlanView) -> None:
    found, display = findings(view).reasons, view.display
    alone = sum(reason.cause.alone for reason in found)
    kinds = {
        "could not be on time even with no other cargo": alone,
        "may be held up by other cargo": len(found) - alone,
    }
    parts = [f"{number:,} {kind}" for kind, number in kinds.items() if number]
    below = f"Of these, {'; '.join(parts)}."
    if len(parts) == 1:
        below = f"{'It' if len(found) == 1 else 'Each'} {max(kinds, key=kinds.__getitem__)}."
    text.heading(
        f"Why {count(len(found), 'requirement')} {'is' if len(found) == 1 else 'are'} not on time",
        below,
        level=2,
    )
    if len(found) > REASONS_AT_FIRST:
        with st.container(horizontal=True, vertical_alignment="center"):
            sought = st.text_input(
                "Find",
                placeholder="Find a requirement, place or ship",
                width=320,
                label_visibility="collapsed",
            )
            everything = st.toggle(f"Show all, not just the {REASONS_AT_FIRST} worst")
        sought = sought.strip().casefold()
        found = [
            r for r in found if sought in " ".join((r.requirement, *reason_cells(r, display))).casefold()
        ]
        found = found if everything else found[:REASONS_AT_FIRST]
    if found:
        text.rows(REASON_HEADINGS, (reason_cells(reason, display) for reason in found))
    else:
        text.notice("Nothing matches. Clear the box to see more.")


def bounds(assessment: Assessment, display: Display) -> None:
    text.heading(
        "What no plan can beat", "These are proven. The best possible plan may be well above them.", level=2
    )
    text.rows(
        (), ((OBJECTIVE_LABELS[goal].label, assessment.bound_sentence(goal, display)) for goal in Objective)
    )
