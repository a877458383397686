"""All that was assumed, and the settings and answers that override it."""

import pandas as pd
import streamlit as st

from deploy_core.intake import PASSAGES, Assumption, Topic
from deploy_core.intake.parse.layout import BLANK, HEADINGS, TITLE
from deploy_core.report.display import Display, count, unlimited_ports
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes.wording import listed
from deploy_core.scenario.tables import SHORT_TONS_IN
from deploy_core.ui import frame, show, text
from deploy_core.ui.mending import ask, editor
from deploy_core.workspace.desk import Desk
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


def assumed(desk: Desk, run: Run | None) -> None:
    """What stands beside the verdict."""
    caution = unlimited_ports(run.scenario, run.result.shipments) if run else ""
    amounts = {
        "warning": len(desk.reading.warnings),
        "assumption": len(desk.reading.assumptions),
        "left-out row": len(_left_out(desk)),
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


def _left_out(desk: Desk) -> list[tuple[str, int, str]]:
    """The rows that a planner might have expected to count."""
    return [
        (tally.spot.table_name, row, reason)
        for tally in desk.reading.tallies
        if tally.read
        for row, reason in tally.left_out.items()
        if reason not in (BLANK, TITLE, HEADINGS)
    ]


def assumptions(desk: Desk) -> None:
    if left_out := _left_out(desk):
        text.heading(
            f"Rows left out ({len(left_out):,})", "Besides titles, headings and blank rows.", level=2
        )
        show.table(pd.DataFrame(left_out, columns=["File", "Row", "Reason"]))
    if not desk.reading.assumptions:
        text.notice("Nothing was assumed.")
    for topic in Topic:
        if made := [each for each in desk.reading.assumptions if each.topic is topic]:
            text.heading(f"{topic} ({len(made):,})", HINTS[topic], level=2)
            _topic(desk, topic, made)


def _topic(desk: Desk, topic: Topic, made: list[Assumption]) -> None:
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
                    ask(desk, each.key, each.choices, f"{topic.name}-{number}")
    if in_table:
        rows = pd.DataFrame({"Assumed": [each.text for each in in_table], "Your own": ""})
        editor(desk, rows, topic.name, ["Assumed"], lambda at, _: in_table[at].key)


def settings(desk: Desk, scenario: Scenario) -> None:
    def keep(name: str, words: str) -> None:
        desk.answer({f"setting:{name}": words})

    closed, unit, zero, horizon = (
        f"{name}-{desk.revision}" for name in ("closed", "unit", "zero", "horizon")
    )
    state = st.session_state
    with st.container(horizontal=True):
        st.multiselect(
            "Closed canals and straits",
            list(PASSAGES),
            sorted(scenario.settings.closed_passages),
            format_func=PASSAGES.__getitem__,
            placeholder="All are open",
            help="Estimated sea lanes go round them. Lanes that you gave are kept.",
            key=closed,
            on_change=lambda: keep("closed_passages", ";".join(state[closed])),
        )
        units = list(SHORT_TONS_IN)
        st.selectbox(
            "Show weights in",
            units,
            units.index(Display.of(scenario).weight_unit),
            key=unit,
            on_change=lambda: keep("show_weights_in", state[unit]),
            width=200,
        )
        st.text_input(
            "Date of day 0",
            str(scenario.settings.day_zero or ""),
            placeholder="Like 2027-03-01",
            key=zero,
            on_change=lambda: keep("day_zero", state[zero]),
            width=200,
        )
        st.text_input(
            "Horizon",
            str(Display.of(scenario).day_cell(scenario.horizon)),
            help="The last day on which anything may arrive. Cargo that would be later is not moved.",
            key=horizon,
            on_change=lambda: keep("horizon", state[horizon]),
            width=200,
        )


def answers(desk: Desk) -> None:
    if not desk.answers:
        text.notice("Your answers, overrides and edits will be listed here. Your files are never changed.")
    for number, (key, words) in enumerate(desk.answers.items()):
        with st.container(horizontal=True, vertical_alignment="center"):
            text.notice(f"{key.replace(':', ' · ')}: {words or '(blank)'}")
            st.button("Take back", key=f"undo-{number}", on_click=desk.answer, args=({key: None},))
