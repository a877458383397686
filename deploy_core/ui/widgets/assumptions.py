"""All that was assumed, and the settings and answers that override it."""

import pandas as pd
import streamlit as st

from deploy_core.intake import PASSAGES, Assumption, Topic
from deploy_core.intake.parse.layout import BLANK, HEADINGS, TITLE
from deploy_core.report.display import Display, count, unlimited_ports
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes.wording import listed
from deploy_core.scenario.tables import SHORT_TONS_IN
from deploy_core.ui import frame
from deploy_core.ui.widgets import show, text
from deploy_core.ui.widgets.mending import ask, editor
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import Run

FIELDS_IN_FULL = 12
HINTS = {
    Topic.PLACES: "If a match is wrong, give a fuller name, a code, or latitude and longitude.",
    Topic.PORTS: "Give what a port can load plus unload in a day: in short tons, or with a unit, as in 2500 tonnes.",
    Topic.FLEET: "Planning figures stand in for blanks. Give knots or short tons.",
    Topic.FILES: "How your files were read.",
    Topic.LANES: "Give nautical miles, or write: no route.",
    Topic.GROUND: "Give statute miles, or write: no route. Borders and the state of roads are not known.",
}


def assumed(state: BrowserState, run: Run | None) -> None:
    """What stands beside the verdict."""
    caution = unlimited_ports(run.scenario, run.result.shipments) if run else ""
    amounts = {
        "warning": len(state.reading.warnings),
        "assumption": len(state.reading.assumptions),
        "left-out row": len(_left_out(state)),
    }
    to_review = listed([count(amount, noun) for noun, amount in amounts.items() if amount])
    if not (caution or to_review):
        return
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        if caution:
            text.quiet(caution)
        if to_review:
            arrow = ":material/arrow_forward:"
            st.page_link(frame.INPUTS.script, label=f"Review {to_review}", icon=arrow, icon_position="right")


def _left_out(state: BrowserState) -> list[tuple[str, int, str]]:
    """The rows that a planner might have expected to count."""
    return [
        (tally.spot.table_name, row, reason)
        for tally in state.reading.tallies
        if tally.read
        for row, reason in tally.left_out.items()
        if reason not in (BLANK, TITLE, HEADINGS)
    ]


def assumptions(state: BrowserState) -> None:
    if left_out := _left_out(state):
        text.heading(
            f"Rows left out ({len(left_out):,})", "Besides titles, headings and blank rows.", level=2
        )
        show.table(pd.DataFrame(left_out, columns=["File", "Row", "Reason"]))
    if not state.reading.assumptions:
        text.notice("Nothing was assumed.")
    for topic in Topic:
        if made := [each for each in state.reading.assumptions if each.topic is topic]:
            text.heading(f"{topic} ({len(made):,})", HINTS[topic], level=2)
            _topic(state, topic, made)


def _topic(state: BrowserState, topic: Topic, made: list[Assumption]) -> None:
    typed = [each for each in made if each.key and not each.choices]
    in_table = typed if len(typed) > FIELDS_IN_FULL else []
    tabled = set(in_table)
    with st.container(gap="xsmall"):
        for number, each in enumerate(each for each in made if each not in tabled):
            words, means = st.columns([5, 3], vertical_alignment="center")
            with words:
                text.notice(each.text)
            if each.key:
                with means:
                    ask(state, each.key, each.choices, f"{topic.name}-{number}")
    if in_table:
        rows = pd.DataFrame({"Assumed": [each.text for each in in_table], "Your own": ""})
        editor(state, rows, topic.name, ["Assumed"], lambda at, _: in_table[at].key)


def settings(state: BrowserState, scenario: Scenario) -> None:
    def keep(name: str, words: str) -> None:
        state.answer({f"setting:{name}": words})

    closed, unit, zero, horizon = (
        f"{name}-{state.revision}" for name in ("closed", "unit", "zero", "horizon")
    )
    widgets = st.session_state
    with st.container(horizontal=True):
        st.multiselect(
            "Closed canals and straits",
            list(PASSAGES),
            sorted(scenario.settings.closed_passages),
            format_func=PASSAGES.__getitem__,
            placeholder="All are open",
            help="Estimated sea lanes go round them. Lanes that you gave are kept.",
            key=closed,
            on_change=lambda: keep("closed_passages", ";".join(widgets[closed])),
        )
        units = list(SHORT_TONS_IN)
        st.selectbox(
            "Show weights in",
            units,
            units.index(Display.of(scenario).weight_unit),
            key=unit,
            on_change=lambda: keep("show_weights_in", widgets[unit]),
            width=200,
        )
        st.text_input(
            "Date of day 0",
            str(scenario.settings.day_zero or ""),
            placeholder="Like 2027-03-01",
            key=zero,
            on_change=lambda: keep("day_zero", widgets[zero]),
            width=200,
        )
        st.text_input(
            "Horizon",
            str(Display.of(scenario).day_cell(scenario.horizon)),
            help="The last day on which anything may arrive. Cargo that would be later is not moved.",
            key=horizon,
            on_change=lambda: keep("horizon", widgets[horizon]),
            width=200,
        )


def answers(state: BrowserState) -> None:
    if not state.answers:
        text.notice("Your answers, overrides and edits will be listed here. Your files are never changed.")
    for number, (key, words) in enumerate(state.answers.items()):
        with st.container(horizontal=True, vertical_alignment="center"):
            text.notice(f"{key.replace(':', ' · ')}: {words or '(blank)'}")
            st.button("Take back", key=f"undo-{number}", on_click=state.answer, args=({key: None},))
