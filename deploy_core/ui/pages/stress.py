"""The parts of the Stress page."""

import math
import time
from functools import partial

import streamlit as st

from deploy_core.intake import Severity
from deploy_core.plan import Objective
from deploy_core.report.charts.losses import stress_chart
from deploy_core.report.data.effect import finding
from deploy_core.report.data.stress import Stress, StressKind, StressRow, stress_csv
from deploy_core.report.display import Display, capital, count, percent, shorten
from deploy_core.report.view import file_stem
from deploy_core.scenario.changes.wording import listed
from deploy_core.ui.widgets import show, text
from deploy_core.ui.widgets.controls import LONGEST_SECONDS
from deploy_core.ui.widgets.progress import POLL_SECONDS
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.improvement import improvement
from deploy_core.workspace.jobs.core_queue import CORE_QUEUE
from deploy_core.workspace.run import Run, replanning_seconds
from deploy_core.workspace.stress.cases import changes_of
from deploy_core.workspace.stress.runner import StressRunner, runner_of
from deploy_core.workspace.stress.trial import StressTest

KINDS = {
    "Lose each port": StressKind.PORTS,
    "Lose each asset class": StressKind.ASSETS,
    "Vary the fleet": StressKind.FLEET,
}
SECONDS_TO_START = 3  # for a case's process


def stress_test(state: BrowserState, run: Run) -> None:
    runner = runner_of(state)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        kind = KINDS[show.one_of(list(KINDS), "stress-kind")]
        test = runner.test(state, run, kind)
        earlier = test.journal.options.time_limit if test else None
        usual = int(earlier or replanning_seconds(run.scenario))
        seconds = st.number_input(
            "Seconds a case", 1, LONGEST_SECONDS, usual, width=130, key=f"{run.id}-{kind}"
        )
        resumed = test if seconds == earlier else None
        left = len(resumed.left if resumed else changes_of(run.scenario, kind, run.view.past))
        st.button(
            "Go on" if resumed and left and not runner.running else "Start",
            type="primary",
            disabled=runner.running or state.busy or not left,
            on_click=runner.start,
            args=(state, run, kind, seconds),
        )
        minutes = math.ceil(math.ceil(left / CORE_QUEUE.cores) * (seconds + SECONDS_TO_START) / 60)
        to_do = f"{count(left, 'case')} to replan, in about {count(minutes, 'minute')}."
        text.quiet(to_do if left else "Every case has finished.")
    with st.container():
        if runner.running and runner.active:
            _follow(runner, runner.active, len(runner.active.left), time.monotonic())
        for name, trouble in test.troubles.items() if test else ():
            text.notice(f"{name}: {trouble} Press Go on to try it again.", Severity.ERROR)
        if run.result.objective is not Objective.LATENESS:
            text.notice(
                "Every case is replanned for least lateness. Plan for that first, for the fairest start."
            )
        if (today := run.view.today) is not None:
            when = run.view.display.day(today)
            how = (
                "Each port closes from then"
                if kind is StressKind.PORTS
                else "Units are withdrawn once they have unloaded"
            )
            text.quiet(f"All before {when} stands. {how}.")
        if test and (better := state.earlier_run(test.journal.better_run)):
            text.quiet(improvement(run, better))
    if test and (stress := test.report()).base:
        _findings(stress)
    elif not runner.running:
        text.heading(
            "What can this plan least afford to lose?", "Each case starts from this plan, and is checked."
        )


@st.fragment(run_every=POLL_SECONDS)
def _follow(runner: StressRunner, test: StressTest, drawn_left: int, drawn_at: float) -> None:
    left, total = len(test.left), len(test.cases)
    if (not runner.running or left != drawn_left) and time.monotonic() - drawn_at > POLL_SECONDS / 2:
        st.rerun()
    with st.container(key="stress-progress", horizontal=True, vertical_alignment="center", gap="medium"):
        with st.container(gap="xsmall"):
            text.quiet(f"{total - left} of {count(total, 'case')} finished. Each is saved as it ends.")
            st.progress(1 - left / total)
        st.button("Stop", on_click=test.stop.set, disabled=test.stop.is_set())


def _effect(stress: Stress, row: StressRow) -> str:
    if stress.base is None or row is stress.base:
        return ""
    found = finding(stress.display, Objective.LATENESS, stress.base.measures, row.measures, row.judgement)
    return capital(found)


def _findings(stress: Stress) -> None:
    display = Display.of(stress.scenario)
    show.chart(stress_chart(stress))
    if stress.unfelt and stress.kind is not StressKind.FLEET:
        text.quiet(
            f"Not shown, since no plan could use them: {listed([stress.label(row) for row in stress.unfelt], 6)}."
        )
    text.quiet(
        "Each figure is from the best plan found in the time. Effects are measured from “No change”, which had the "
        "same search. Cargo that is not moved does not count towards lateness. “So far” marks a case that was "
        "still improving: give it more seconds."
    )
    text.rows(
        (
            "Case",
            "Not moved",
            "Not on time",
            "Lateness",
            "Last arrival",
            "Fleet",
            "Voyages unchanged",
            "Effect",
        ),
        (
            (
                shorten(stress.label(row), 40),
                stress.not_moved(row),
                display.tons(row.measures.shortfall),
                display.ton_days(row.measures.lateness),
                capital(display.day(row.measures.closure)),
                f"{row.units:,}",
                percent(row.voyages_kept),
                _effect(stress, row),
            )
            for row in filter(None, [stress.base, *stress.ranked])
        ),
    )
    st.download_button(
        "Download as CSV",
        partial(stress_csv, stress),
        f"{file_stem(stress.scenario, f'stress {stress.kind}')}.csv",
        icon=":material/download:",
        on_click="ignore",
    )
