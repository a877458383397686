"""Mending and overriding in the dashboard."""

import json

from deploy_core.intake import Upload, read_files
from deploy_core.ui import frame
from deploy_core.workspace.browser_state import BrowserState
from tests.intake.lists import CARGO, FLEET
from tests.ui.test_pages import show, words  # noqa: F401


def state_with(cargo):
    state = BrowserState()
    state.add_files([Upload("cargo.csv", cargo.encode()), Upload("fleet.csv", FLEET.encode())])
    return state


def test_questions_are_answered_and_cells_mended_in_place(show):  # noqa: F811
    state = state_with(CARGO.replace("(MT)", "(MTON)").replace(",12,", ",<b>tbc,"))
    app = show(frame.PLAN, state)
    assert "2 things to mend" in words(app) and "&lt;b&gt;tbc" in words(app)
    app.selectbox[0].select("tonnes").run()
    app.text_input[0].input("12").run()
    assert "Ready to plan" in words(app)
    assert (
        read_files(*state.uploads, answers=json.loads(json.dumps(state.answers))).scenario == state.scenario
    )


def test_the_inputs_page_shows_matches_and_closes_passages(show):  # noqa: F811
    state = state_with(CARGO)
    app = show(frame.INPUTS, state)
    assert "Mombasa is the seaport Mombasa, Kenya [KEMBA]" in words(app)
    app.multiselect[0].select("suez").run()
    assert state.scenario.settings.closed_passages == {"suez"}
    for section, shown in (
        ("Files, columns and cells", "of 7 rows, 2 read"),
        ("Your answers", "closed_passages"),
    ):
        app.session_state["section"] = section
        assert shown in words(app.run()) and not app.exception


def test_a_new_version_of_a_file_drops_the_edits_to_its_rows():
    state = state_with(CARGO)
    state.answer({"cell:cargo.csv:6:id": "X", "speed:Charter": "300"})
    assert state.scenario.requirements[1].id == "X"
    state.add_files([Upload("cargo.csv", CARGO.encode())])
    assert state.answers == {"speed:Charter": "300"}


def test_unusable_rows_go_in_one_step_and_are_counted(show):  # noqa: F811
    state = state_with(CARGO.replace(",12,", ",tbc,"))
    app = show(frame.INPUTS, state)
    next(button for button in app.button if button.label == "Leave out 1 unusable row").click().run()
    assert "Ready to plan" in words(app) and len(state.scenario.requirements) == 1
    assert "not covered by the plan or the verdict: 1 cargo row" in words(app)


def test_figures_are_offered_to_a_scenario_with_its_own_ports(show):  # noqa: F811
    state = state_with(CARGO)
    state.add_files([Upload("ports.csv", b"id,mode\nKEMBA,sea\n")])
    app = show(frame.INPUTS, state)
    assert state.scenario.assets[1].range is None
    next(button for button in app.button if button.label == "Fill them in").click().run()
    assert state.scenario.assets[1].turnaround_hours == 3
    app.session_state["section"] = "Catalogue"
    assert "Planning figures by type" in words(app.run()) and not app.exception
