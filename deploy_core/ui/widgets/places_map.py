"""The places that were looked up: on a map, the doubtful first, and each with the means to mend it."""

import streamlit as st

from deploy_core.intake import Severity
from deploy_core.intake.notes import FoundPlace
from deploy_core.report.charts.found_places import places_chart
from deploy_core.ui.widgets import fields, show, text
from deploy_core.ui.widgets.mending import ask
from deploy_core.workspace.browser_state import BrowserState

DOUBTS_IN_FULL = 5


def places_map(state: BrowserState) -> None:
    """Nothing is shown for a scenario that gives all its own places."""
    places = sorted(state.reading.places, key=lambda place: (not place.doubt, place.text.casefold()))
    if not places:
        return
    doubtful = [place for place in places if place.doubt][:DOUBTS_IN_FULL]
    with st.container(key="places-map", gap="xsmall"):
        for place in doubtful:
            _mend(state, place)
        top, below = st.container(), st.container()
        # The choice is kept by key, so that it outlasts an answer that changes the place.
        by_key = {place.key: place for place in reversed(places)}
        labels = {
            p.key: f"{'To check: ' * bool(p.doubt)}{p.text} is {p.title}"
            for p in places
            if by_key[p.key] is p
        }
        with top:
            key = st.selectbox(
                "Look at a place, or mend it",
                list(labels),
                index=None,
                format_func=fields.distinct(labels.items()).__getitem__,
                placeholder="Look closely at a place, or mend it",
                label_visibility="collapsed",
                key="place-in-view",
            )
            chosen = by_key.get(key or "")
            if chosen and chosen not in doubtful:
                _mend(state, chosen)
        with below:
            show.chart(places_chart(places, chosen))


def places_tab(state: BrowserState) -> None:
    if not state.reading.places:
        text.notice("No place was looked up.")
    places_map(state)


def _mend(state: BrowserState, place: FoundPlace) -> None:
    name = f"place-{place.key}-{place.kind}"
    words, means = st.container(key=name).columns([5, 3], vertical_alignment="center")
    with words:
        sentence = f"{place.text} is taken as {place.title}. {place.doubt}"
        text.notice(sentence, Severity.WARNING if place.doubt else Severity.NOTE)
    with means, st.container(horizontal=True, vertical_alignment="center"):
        if place.doubt:
            st.button("Confirm", key=f"right-{name}", on_click=state.answer, args=({place.key: place.label},))
        ask(state, place.key, place.others, name)
