"""The verdict and the Why page, with real workers."""

from deploy_core.ui import frame
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.study import study_of
from tests.cases import cargo, crossing
from tests.explain import causes
from tests.ui.test_pages import show, words  # noqa: F401
from tests.workspace.conftest import home  # noqa: F401
from tests.workspace.states import planned_state, uploads, wait_until


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()


def test_a_verdict_needs_no_plan(show):  # noqa: F811
    state = BrowserState()
    state.add_files(uploads(causes.DUE_TOO_SOON))
    press(show(frame.PLAN, state), "Can it be done?")
    wait_until(lambda: not study_of(state).assessor(state.scenario, state.run).running)
    assert "Proven: at least 1,000 tons cannot arrive on time" in words(show(frame.PLAN, state))
    state.add_files(uploads(crossing()))
    assert "Proven" not in words(show(frame.PLAN, state))


def test_a_punctual_plan_is_supportable_at_once(show):  # noqa: F811
    page = words(show(frame.WHY, planned_state(crossing())))
    assert "<b>Supportable</b>" in page and "nothing to fix" in page


def test_a_late_plan_gets_reasons_and_remedies_with_names_as_text(show):  # noqa: F811
    state = planned_state(crossing(requirements=(cargo("<i>R1", required_day=6),)))
    press(show(frame.WHY, state), "Find what would fix it")
    study = study_of(state)
    wait_until(
        lambda: not study.finder(state.run).running and not study.assessor(state.scenario, state.run).running
    )
    page = words(show(frame.WHY, state))
    assert "<b>Not supportable</b>" in page and "cannot arrive before day 8" in page
    assert "Make &lt;i&gt;R1 due 2 days later" in page and "<i>R1" not in page
    press(show(frame.WHY, state), "Try as a what-if")
    wait_until(lambda: not state.busy)
    assert state.what_if.name == "Make <i>R1 due 2 days later"
    assert state.run.result.measures.shortfall == 0 < state.base_run.result.measures.shortfall
