"""The parts of the Briefing page: bottlenecks, the marking's field, and the downloads."""

from dataclasses import replace
from functools import partial

import streamlit as st

from deploy_core.report import palette
from deploy_core.report.brief import Brief
from deploy_core.report.export import EXPORTS, Export
from deploy_core.report.summary import standing
from deploy_core.report.view import PlanView, file_stem
from deploy_core.ui import text
from deploy_core.workspace.desk import Desk
from deploy_core.workspace.run import Run
from deploy_core.workspace.study import study_of

MOST_BOTTLENECKS = 3
LONGEST_MARKING = 120
OUTDATED = "This plan is from older inputs."


def brief_of(desk: Desk, run: Run) -> Brief:
    """With whatever the desk has found about this run so far."""
    view, study, outdated = run.view, study_of(desk), desk.is_outdated(run)
    # An older plan still takes today's marking.
    if desk.scenario and (marking := desk.scenario.settings.marking) != view.scenario.settings.marking:
        view = PlanView(
            replace(view.scenario, settings=replace(view.scenario.settings, marking=marking)), view.plan
        )
    assessor, finder, comparison = study.assessor(run.scenario), study.finder(run), desk.comparison
    assessment = assessor.assessment if assessor else None
    compared = (
        comparison and comparison.others and any(side.view.plan == view.plan for side in comparison.sides)
    )
    return Brief(
        view,
        " ".join(filter(None, [standing(view.display, study.result_of(run)), run.pins, OUTDATED * outdated])),
        assessment.with_plan(view.plan, view.measures) if assessment else None,
        () if outdated else desk.reading.assumptions,
        finder.trials.remedies if finder and finder.trials else (),
        comparison if compared else None,
        () if outdated else desk.reading.warnings,
    )


def bottlenecks(brief: Brief) -> None:
    worst = brief.bottlenecks[:MOST_BOTTLENECKS]
    text.heading("What holds it up", "" if worst else brief.no_bottleneck, level=2)
    text.ranked(worst, palette.LATE)


def downloads(desk: Desk, run: Run) -> None:
    def write(export: Export) -> bytes:
        if assessor := study_of(desk).assessor(run.scenario):
            assessor.wait()  # so that every export of a plan gives the same figures
        return export.write(brief_of(desk, run))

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
        st.session_state["marking"] = desk.scenario.settings.marking if desk.scenario else ""
        st.text_input(
            "A line to head every page, chart and export",
            key="marking",
            max_chars=LONGEST_MARKING,
            width=420,
            disabled=desk.busy or desk.scenario is None,
            on_change=lambda: desk.answer({"setting:marking": st.session_state["marking"]}),
        )
