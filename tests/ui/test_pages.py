"""Each page's script, run without a browser, as the first page opened."""

from dataclasses import replace

import pytest
from streamlit.testing.v1 import AppTest

from deploy_core.home import HOME
from deploy_core.intake import Upload
from deploy_core.plan import Objective
from deploy_core.solve.result import PATTERN_PROGRAM, Stage
from deploy_core.ui import frame, identity
from deploy_core.workspace.browser_state import BrowserState
from tests.cases import cargo, crossing, random_scenario, ship
from tests.workspace.conftest import home  # noqa: F401
from tests.workspace.states import planned_state, uploads

SCENARIOS = {
    "no requirements": crossing(requirements=()),
    "no assets": crossing(assets=()),
    "zero quantity": crossing(requirements=(cargo(quantity=0.0),)),
    "already there": crossing(requirements=(cargo(destination="FORT"),)),
    "no deadline": crossing(requirements=(cargo(required_day=None),)),
    "awkward": random_scenario(3),
}


@pytest.fixture
def show(monkeypatch):
    def run(page, state):
        monkeypatch.setattr(identity, "open_state", lambda key: state)
        app = AppTest.from_file(HOME / "dashboard.py", default_timeout=120).switch_page(page.script).run()
        assert not app.exception
        return app

    return run


def words(app):
    return " ".join(element.proto.body for element in app.get("html"))


def test_every_script_is_in_the_masthead():
    scripts = {f"pages/{path.name}" for path in (HOME / "pages").glob("*.py")}
    assert {page.script for page in frame.PAGES} == {"dashboard.py", *scripts}


@pytest.mark.parametrize(
    ("page", "advice"),
    [
        (frame.PLAN, "Try a sample"),
        (frame.INPUTS, "Try a sample"),
        *(
            (page, "There is no plan yet")
            for page in (frame.WHY, frame.WHAT_IF, frame.BRIEFING, frame.STRESS)
        ),
        *((page, "There is no plan yet") for page in (frame.SCHEDULES, frame.PORTS, frame.CARGO, frame.MAP)),
        (frame.COMPARE, "Try a what-if"),
        (frame.WORKSPACE, "Load a sample"),
        (frame.MODEL, "Make a plan"),
    ],
)
def test_an_empty_page_says_what_to_do(show, page, advice):
    assert advice in words(show(page, BrowserState()))


@pytest.mark.parametrize("name", SCENARIOS)
def test_every_page_draws_an_odd_plan_and_marks_it_once_the_inputs_change(show, name):
    state = planned_state(SCENARIOS[name])
    assert state.run
    assert "older inputs" not in words(show(frame.PLAN, state))
    state.add_files(uploads(crossing(requirements=(cargo("OTHER"),))))
    for page in frame.PAGES:
        assert ("older inputs" in words(show(page, state))) == (page is not frame.INPUTS)


def test_a_faulty_cell_is_named_as_text(show):
    state = BrowserState()
    faulty = Upload("requirements.csv", b"id,origin,destination,quantity\nR1,FORT,CAMP,<b>lots</b>\n")
    state.add_files([*uploads(crossing()), faulty])
    page = words(show(frame.PLAN, state))
    assert "requirements.csv, row 2, column quantity" in page
    assert "&lt;b&gt;lots" in page and "<b>lots" not in page


def test_the_objective_outlasts_the_session(show):
    state = BrowserState()
    state.add_files(uploads(crossing()))
    show(frame.PLAN, state).radio[0].set_value(Objective.COST).run()
    assert show(frame.PLAN, state).radio[0].value == Objective.COST


def test_many_ships_are_paged_and_can_be_filtered(show):
    fleet = crossing(assets=(ship(count=45),), requirements=(cargo(quantity=45_000.0),))
    app = show(frame.SCHEDULES, planned_state(fleet))

    def chart():
        return app.get("plotly_chart")[0].proto.spec

    assert "40 of the 45 in use" in chart()
    assert app.selectbox[0].options == ["1 to 40 of 45", "41 to 45 of 45"]
    app.multiselect(key="ships Name").select("SHIP #43").run()
    assert "1 ship carries" in chart()
    app.toggle(key="ships late").set_value(True).run()
    assert "Nothing matches" in words(app)


def test_cargo_can_be_found_by_text_and_by_trouble(show):
    wanted = cargo("R(1", required_day=8), cargo("R2", available_day=20, required_day=21)
    app = show(frame.CARGO, planned_state(crossing(requirements=wanted)))
    app.button_group(key="cargo view").set_value("All cargo").run()
    app.text_input(key="find").set_value("r(").run()
    assert [list(table.value["Requirement"]) for table in app.dataframe] == [["R(1"]] * 2
    app.text_input(key="find").set_value("")
    app.toggle(key="troubled").set_value(True).run()
    assert [list(table.value["Requirement"]) for table in app.dataframe] == [["R2"]] * 2


def test_the_model_page_does_not_deny_a_program_that_ran_before_the_plan_was_improved(show):
    state = planned_state(crossing())
    run = state.base_run
    assert "without the integer program" in words(show(frame.MODEL, state))
    stages = (Stage(PATTERN_PROGRAM, 1.0, 0.0, 0.0),)
    state.jobs.show(state.base.id, replace(run, result=replace(run.result, stages=stages)))
    assert "A later search improved this plan" in words(show(frame.MODEL, state))
