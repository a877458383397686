"""All that was assumed, and the settings and answers that override it."""

from collections.abc import Callable
from typing import Any

import pandas as pd
import streamlit as st

from deploy_core.intake import PASSAGES, Assumption, Severity, Topic
from deploy_core.intake.complete.figures import LABELS
from deploy_core.intake.parse.layout import BLANK, HEADINGS, TITLE
from deploy_core.report.display import Display, count, unlimited_ports
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes.wording import listed
from deploy_core.scenario.tables import SHORT_TONS_IN
from deploy_core.ui import frame
from deploy_core.ui.widgets import fields, show, text
from deploy_core.ui.widgets.mending import ask, editor
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import Run

FIELDS_IN_FULL = 12
HINTS = {
    Topic.PLACES: "If a match is wrong, give a fuller name, a code, or latitude and longitude.",
    Topic.PORTS: "Give what a port can load plus unload in a day: in short tons, or with a unit, as in 2500 tonnes.",
    Topic.FLEET: "If a type is wrong, choose another from the catalogue.",
    Topic.FIGURES: "They stand in for blanks. Give your own, with a unit if you like, or write: no limit.",
    Topic.FILES: "How your files were read.",
    Topic.LANES: "Give nautical miles, or write: no route.",
    Topic.GROUND: "Give statute miles, or write: no route. Borders and the state of roads are not known.",
}


def assumed(state: BrowserState, run: Run | None) -> None:
    """What stands beside the verdict."""
    if dropped := state.reading.dropped_sentence:
        text.notice(dropped, Severity.WARNING)
    caution = unlimited_ports(run.scenario, run.result.shipments) if run else ""
    amounts = {"warning": len(state.reading.warnings), "left-out row": len(_left_out(state))}
    counted = [count(amount, noun) for noun, amount in amounts.items() if amount]
    to_review = listed(["assumptions"] * bool(state.reading.assumptions) + counted)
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
        if tally.read or tally.dropped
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
        if made := [each for each in state.reading.assumptions if _heading_of(each) is topic]:
            with st.container(key=f"topic-{topic.name}"):
                text.heading(f"{topic} ({len(made):,})", HINTS[topic], level=2)
                (_figures if topic is Topic.FIGURES else _topic)(state, topic, made)


def offers(state: BrowserState) -> None:
    for offer in state.reading.offers:
        with st.container(key=f"offer-{offer.key}", horizontal=True, vertical_alignment="center"):
            text.quiet(offer.text)
            st.button("Fill them in", on_click=state.answer, args=({offer.key: offer.choices[0]},))


def _heading_of(assumption: Assumption) -> Topic:
    return Topic.FIGURES if assumption.figure else assumption.topic


def _figures(state: BrowserState, topic: Topic, made: list[Assumption]) -> None:
    listed_figures = sorted(
        ((each.figure, each.key) for each in made if each.figure), key=lambda pair: pair[0].asset
    )
    fixed = ["Ship or aircraft", "Taken as", "Figure", "Assumed", "Source"]
    cells = [(f.asset, f.kind, LABELS[f.column], f.amount, f.source, "") for f, _ in listed_figures]
    rows = pd.DataFrame(cells, columns=[*fixed, "Your own"])
    editor(state, rows, topic.name, fixed, lambda at, _: listed_figures[at][1])


def _topic(state: BrowserState, topic: Topic, made: list[Assumption]) -> None:
    typed = [each for each in made if each.key and not each.choices]
    in_table = typed if len(typed) > FIELDS_IN_FULL else []
    tabled = set(in_table)
    with st.container(gap="xsmall"):
        in_full = [each for each in made if each not in tabled]
        names = fields.distinct(enumerate(f"{topic.name}-{each.key}" for each in in_full))
        for name, each in zip(names.values(), in_full, strict=True):
            words, means = st.container(key=name).columns([5, 3], vertical_alignment="center")
            with words:
                text.notice(each.text)
            if each.key:
                with means:
                    ask(state, each.key, each.choices, name)
    if in_table:
        rows = pd.DataFrame({"Assumed": [each.text for each in in_table], "Your own": ""})
        editor(state, rows, topic.name, ["Assumed"], lambda at, _: in_table[at].key)


def settings(state: BrowserState, scenario: Scenario) -> None:
    def tie(name: str, value: object, words: Callable[[Any], str] = str) -> str:
        key = f"setting:{name}"
        return fields.tie(state, key, value, lambda new: state.answer({key: words(new)}))

    display, closed = Display.of(scenario), scenario.settings.closed_passages
    zero, horizon = str(scenario.settings.day_zero or ""), str(display.day_cell(scenario.horizon))
    with st.container(horizontal=True):
        st.multiselect(
            "Closed canals and straits",
            list(PASSAGES),
            sorted(closed),
            format_func=PASSAGES.__getitem__,
            placeholder="All are open",
            help="Estimated sea lanes go round them. Lanes that you gave are kept.",
            key=tie("closed_passages", closed, ";".join),
        )
        units = list(SHORT_TONS_IN)
        st.selectbox(
            "Show weights in",
            units,
            units.index(display.weight_unit),
            key=tie("show_weights_in", display.weight_unit),
            width=200,
        )
        st.text_input(
            "Date of day 0",
            zero,
            placeholder="Like 2027-03-01",
            key=tie("day_zero", zero),
            width=200,
        )
        st.text_input(
            "Horizon",
            horizon,
            help="The last day on which anything may arrive. Cargo that would be later is not moved.",
            key=tie("horizon", horizon),
            width=200,
        )


def answers(state: BrowserState) -> None:
    if not state.answers:
        text.notice("Your answers, overrides and edits will be listed here. Your files are never changed.")
    for key, words in state.answers.items():
        with st.container(horizontal=True, vertical_alignment="center"):
            text.notice(f"{key.replace(':', ' · ')}: {words or '(blank)'}")
            st.button("Take back", key=f"undo-{key}", on_click=state.answer, args=({key: None},))
