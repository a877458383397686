"""The parts of the Briefing page: bottlenecks, the marking's field, and the downloads."""

from dataclasses import replace
from functools import partial

import streamlit as st

from deploy_core.report.brief import NOTHING_READ, Brief
from deploy_core.report.export import EXPORTS, Export
from deploy_core.report.summary import standing
from deploy_core.report.view import file_stem
from deploy_core.ui import frame
from deploy_core.ui.widgets import fields, text
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import Run
from deploy_core.workspace.study import study_of
from deploy_core.workspace.what_ifs import comparison_for

MOST_BOTTLENECKS = 3
PROOF_SECONDS = 8.0
LONGEST_MARKING = 120
OUTDATED = "This plan is from older inputs."


def brief_of(state: BrowserState, run: Run) -> Brief:
    """With whatever has been found about this run so far."""
    view, study, outdated = run.view, study_of(state), state.is_outdated(run)
    # An older plan still takes today's marking.
    if state.scenario and (marking := state.scenario.settings.marking) != view.scenario.settings.marking:
        settings = replace(view.scenario.settings, marking=marking)
        view = replace(view, scenario=replace(view.scenario, settings=settings))
    assessor, finder = study.assessor(run.scenario, run), study.finder(run)
    assessment = assessor.assessment if assessor else None
    return Brief(
        view,
        " ".join(filter(None, [standing(view.display, study.result_of(run)), run.pins, OUTDATED * outdated])),
        assessment.with_plan(view.plan, view.measures) if assessment else None,
        NOTHING_READ if outdated else state.reading,
        finder.trials.remedies if finder and finder.trials else (),
        comparison_for(state, run),
        run.result.lacked_search,
    )


def bottlenecks(brief: Brief) -> None:
    heading, entries, colour = brief.watch_list
    text.heading(heading, "" if entries else brief.no_bottleneck, level=2)
    text.ranked(entries[:MOST_BOTTLENECKS], colour)


def rests_on(state: BrowserState, run: Run) -> None:
    brief = brief_of(state, run)
    text.heading(
        brief.assumptions_finding, "The Inputs page has them all, and takes your own figures.", level=2
    )
    text.rows((), brief.leading_assumptions)


def offer_options(state: BrowserState, run: Run) -> None:
    """The slides can show only the options that have been measured."""
    if run.view.measures.shortfall and study_of(state).finder(run) is None:
        label = "Find what would fix it, to add the options to the slides"
        st.page_link(frame.WHY.script, label=label, icon=":material/arrow_forward:", icon_position="right")


def downloads(state: BrowserState, run: Run) -> None:
    def write(export: Export) -> bytes:
        if assessor := study_of(state).assessor(run.scenario, run):
            # A proof may take a minute more. Once there is a verdict, the export has it as it stands.
            assessor.wait(PROOF_SECONDS if assessor.assessment else None)
        return export.write(brief_of(state, run))

    for suffix, export in EXPORTS.items():
        name = file_stem(run.scenario, "brief") + suffix
        st.download_button(
            export.label,
            partial(write, export),
            name,
            export.mime,
            icon=":material/download:",
            on_click="ignore",
        )
    with st.popover("Marking"):
        marked = state.scenario.settings.marking if state.scenario else ""
        st.text_input(
            "A line to head every page, chart and export",
            marked,
            key=fields.tie(state, "marking", marked, lambda line: state.answer({"setting:marking": line})),
            max_chars=LONGEST_MARKING,
            width=420,
            disabled=state.busy or state.scenario is None,
        )
