"""The verdict and the Why page, with real workers."""

from deploy_core.ui import frame
from deploy_core.workspace.desk import Desk
from deploy_core.workspace.study import study_of
from tests.cases import cargo, crossing
from tests.explain import causes
from tests.ui.test_pages import show, words  # noqa: F401
from tests.workspace.conftest import home  # noqa: F401
from tests.workspace.desks import planned_desk, uploads, wait_until


def press(app, label):
    next(button for button in app.button if button.label == label).click().run()


def test_a_verdict_needs_no_plan(show):  # noqa: F811
    desk = Desk()
    desk.add_files(uploads(causes.DUE_TOO_SOON))
    press(show(frame.PLAN, desk), "Can it be done?")
    wait_until(lambda: not study_of(desk).assessor(desk.scenario).running)
    assert "Proven: at least 1,000 tons cannot arrive on time" in words(show(frame.PLAN, desk))
    desk.add_files(uploads(crossing()))
    assert "Proven" not in words(show(frame.PLAN, desk))


def test_a_punctual_plan_is_supportable_at_once(show):  # noqa: F811
    page = words(show(frame.WHY, planned_desk(crossing())))
    assert "<b>Supportable</b>" in page and "nothing to fix" in page


def test_a_late_plan_gets_reasons_and_remedies_with_names_as_text(show):  # noqa: F811
    desk = planned_desk(crossing(requirements=(cargo("<i>R1", required_day=6),)))
    press(show(frame.WHY, desk), "Find what would fix it")
    study = study_of(desk)
    wait_until(lambda: not study.finder(desk.run).running and not study.assessor(desk.scenario).running)
    page = words(show(frame.WHY, desk))
    assert "<b>Not supportable</b>" in page and "cannot arrive before day 8" in page
    assert "Make &lt;i&gt;R1 due 2 days later" in page and "<i>R1" not in page
    press(show(frame.WHY, desk), "Try as a what-if")
    wait_until(lambda: not desk.busy)
    assert desk.what_if.name == "Make <i>R1 due 2 days later"
    assert desk.run.result.measures.shortfall == 0 < desk.base_run.result.measures.shortfall
