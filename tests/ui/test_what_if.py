"""The What-if, Compare, Stress and Workspace pages."""

import pytest

from deploy_core.intake import Upload
from deploy_core.report.data.stress import StressKind
from deploy_core.scenario import changes as c
from deploy_core.ui import frame
from deploy_core.ui.pages.operation_forms import forms
from deploy_core.ui.pages.what_if import EDIT
from deploy_core.ui.widgets.fields import distinct
from deploy_core.workspace import library, what_ifs
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.stress.runner import runner_of
from tests.cases import cargo
from tests.ui.test_pages import show, words  # noqa: F401
from tests.ui.test_why import press
from tests.workspace.conftest import home, state  # noqa: F401
from tests.workspace.states import wait_until

# ruff: noqa: F811
SENTENCES = {
    "Close a port": "Close HOME, days 1 to 10",
    "Degrade a port": "Cut HOME to 1,000 tons a day, days 1 to 10",
    "Close a canal or strait": "while seaports have no coordinates",
    "Lose ships or aircraft": "Lose SHIP",
    "Delay ships or aircraft": "Have SHIP ready 5 days later",
    "Add ships or aircraft": "Add 1 more like SHIP, ready on day 1",
    "Add cargo": "it needs an id",
    "Grow cargo": "Grow all cargo by 10%",
    "Delay cargo": "Have all cargo ready 5 days later",
    "Make a hub": "Make HOME a hub, passing cargo on in 1 day",
    "Change parking or berths": "Work 2 ships at once at HOME",
    "Change opening hours": "would limit nothing",
    "Change a runway or depth": "Set the runway of HOME to no limit",
    "Lose or provide fuel": "Lose the fuel at HOME",
    "Cut a road or railway": "Cut the way overland between FORT and HOME",
    "Limit a road or railway": "Move at most 1,000 tons a day overland between FORT and HOME",
    "Change ships or aircraft": "the capacity cannot be blank",
    "Add people": "100 people from HOME to AWAY",
    "Hold cargo back": "Set the earliest load day of all cargo to day 6",
    "Keep items whole": "Choose the cargo.",
    "Drop cargo": "Choose the cargo to drop",
    "Move due dates": "Make all cargo due 5 days later",
    "Put cargo on a ship or aircraft": "no requirement is chosen",
    "Keep cargo off a ship or aircraft": "no requirement is chosen",
    "Send cargo through a port": "Choose the cargo.",
    EDIT: "Nothing has been edited",
}


def choose(app, kind):
    next(box for box in app.selectbox if "What if we" in box.label).select(kind).run()


@pytest.mark.parametrize("kind", [*forms((), (), None), EDIT])
def test_each_form_adds_its_change_or_says_what_is_missing(show, state, kind):
    app = show(frame.WHAT_IF, state)
    choose(app, kind)
    press(app, "Add change")
    assert not app.exception and SENTENCES[kind] in words(app)


def test_forms_use_the_planners_dates_and_weights(show, state):
    state.answer({"setting:day_zero": "2027-03-01", "setting:show_weights_in": "pounds"})
    app = show(frame.WHAT_IF, state)
    choose(app, "Degrade a port")
    press(app, "Add change")
    assert "Cut HOME to 1,000 lb a day, 2 Mar to 11 Mar 2027" in words(app)
    assert state.scenario.capacity("HOME", 1) == 0.5
    choose(app, "Change ships or aircraft")
    app.number_input[0].set_value(4000.0)
    press(app, "Add change")
    assert state.scenario.assets[0].capacity == 2


def test_pins_are_set_and_changes_undone(show, state):
    app = show(frame.WHAT_IF, state)
    press(app, "Add change")
    app.multiselect[0].select(("SHIP", 1)).run()
    app.toggle[0].set_value(True).run()
    assert (state.terms.held_units, state.terms.freeze_day) == ({("SHIP", 1)}, 9)
    press(app, "Undo")
    assert state.terms.changes == () and state.terms.is_pinned


def test_compare_shows_who_is_worse_off(show, state):
    state.open(next(entry.id for entry in state.entries() if entry.base))
    app = show(frame.COMPARE, state)
    assert "1 requirement worse off, and 0 better off" in words(app) and "+5 days" in words(app)
    assert list(app.dataframe[0].value.iloc[0]) == ["R1", "Worse", 0, 3000, 8, 13]


def test_a_stress_test_runs_from_its_page_and_is_kept(show, state):
    app = show(frame.STRESS, state)
    app.session_state["stress-kind"] = "Lose each asset class"
    press(app.run(), "Start")
    wait_until(lambda: not runner_of(state).running)
    assert "Losing SHIP leaves the most behind" in app.run().get("plotly_chart")[0].proto.spec
    later = BrowserState(state.key, state.store)
    assert runner_of(later).test(later, later.run, StressKind.ASSETS).left == []


def report(app, state, kind):
    choose(app, kind)
    press(app, "Add and replan")
    wait_until(lambda: not state.busy)
    assert not app.run().exception
    return words(app)


def set_today(app, day):
    next(field for field in app.number_input if field.label == "Today").set_value(day).run()


def test_a_delay_is_reported_and_its_result_is_the_next_days_base(show, state):
    app = show(frame.WHAT_IF, state)
    app.toggle[0].set_value(True).run()
    set_today(app, 4)
    choose(app, "Delay ships or aircraft")
    press(app, "Add change")
    assert "has already begun work" in words(app)
    page = report(app, state, "Report a unit late")
    assert "SHIP is late, and cannot work at AWAY until day 10" in page and "lateness rises by 1,000" in page
    press(app, "Make this the new base")
    later = BrowserState(state.key, state.store)
    assert (
        later.base.name.endswith("as of day 4") and later.what_if is None and not later.is_outdated(later.run)
    )
    later.plan(afresh=True)
    wait_until(lambda: not later.busy)
    assert [(x.load_day, x.unload_day) for x in later.run.result.shipments] == [(2, 10)]
    app = show(frame.WHAT_IF, later)
    set_today(app, 6)
    assert "What-if: 1,000 tons lost." in report(app, later, "Report a unit lost")
    library.import_file(later, Upload("sent.deployplan", library.export(later, later.base.id)))
    assert later.all_terms.today == 4 and len(later.all_terms.pins) == 1


def test_a_cargo_pin_that_cannot_hold_says_why(show, state):
    what_ifs.add_change(state, c.ChangeLift("SHIP", "capacity", 100))
    what_ifs.add_change(state, c.PutOn("SHIP", None, ("R1",)))
    what_ifs.replan(state)
    wait_until(lambda: not state.busy)
    assert "R1 is put on SHIP, but 600 tons of it are not moved" in words(show(frame.WHAT_IF, state))
    with pytest.raises(c.ChangeError, match="R2 must go by air"):
        c.apply_changes(state.scenario, [c.AddCargo(cargo("R2", mode="air")), c.PutOn("SHIP", None, ("R2",))])


def chooser(app):
    return next(box for box in app.selectbox if "What-if" in box.label)


def test_a_late_message_from_the_choosers_last_drawing_does_not_close_the_new_what_if(show, state):
    app = show(frame.WHAT_IF, state)
    late = app._tree.get_widget_states()  # as the progress bar's timer sends them
    press(app, "Add change")
    made = state.what_if.id
    app._run(late)
    assert not app.exception and state.saved.id == made


def test_what_ifs_of_one_name_are_told_apart(show, state):
    app = show(frame.WHAT_IF, state)
    made = []
    for _ in range(2):
        chooser(app).select_index(0).run()
        press(app, "Add change")
        made.append(state.what_if)
    assert [each.name for each in made] == ["Close HOME, days 1 to 10", "Close HOME, days 1 to 10 (2)"]
    library.rename(state, made[1].id, made[0].name)
    for each in made:
        chooser(app.run()).select(each.id).run()
        assert state.saved.id == each.id


def test_repeated_labels_get_numbers_that_are_not_in_use():
    assert list(distinct(enumerate(["a", "a", "a (2)", "a"])).values()) == ["a", "a (3)", "a (2)", "a (4)"]


def test_the_effect_of_earlier_changes_is_not_shown_beside_new_ones(show, state):
    what_ifs.add_change(state, c.LimitPlace("AWAY", 50, 51))
    what_ifs.replan(state)
    assert "What-if: no effect." in words(show(frame.WHAT_IF, state))
    what_ifs.add_change(state, c.LoseLift("SHIP"))
    assert "no effect" not in words(show(frame.WHAT_IF, state))
