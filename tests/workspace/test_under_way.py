"""A browser's work once the operation has begun, and the better plans that its searches find."""

from dataclasses import replace

from deploy_core import Objective
from deploy_core.explain.assessment import Verdict
from deploy_core.intake import Upload
from deploy_core.report.data.orders import order_rows
from deploy_core.report.data.stress import StressKind
from deploy_core.scenario import changes as c
from deploy_core.solve.effect.sharing import as_result
from deploy_core.workspace import events, library, what_ifs
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.changes import WhatIf
from deploy_core.workspace.run import Options
from deploy_core.workspace.storage.stored import pack, unpack
from deploy_core.workspace.stress.runner import runner_of
from deploy_core.workspace.stress.trial import Journal, StressTest
from deploy_core.workspace.study import study_of
from tests.cases import crossing
from tests.report.plans import voyage
from tests.workspace.states import wait_until
from tests.workspace.test_stress import QUICK, TWO_WAYS, in_this_process
from tests.workspace.test_what_ifs import replanned

SHIP = ("SHIP", 1)


def show_slow_plan(state):
    slow = as_result(crossing(), (voyage(load=6, unload=11),), Objective.LATENESS)
    state.store.keep_run(state.base.id, replace(state.run, id="slow", result=slow))
    library.open_run(state, state.base.id, "slow")


def test_a_plan_from_before_the_delay_does_not_make_it_supportable(state):
    study = study_of(state)
    before = study.assess(state.scenario, state.run)
    before.wait(None)
    what_ifs.pin(state, frozenset(), 3)
    what_ifs.add_change(state, c.HoldUp("SHIP", None, 4, "AWAY", 10))
    after = study.assess(state.scenario, replanned(state))
    after.wait(None)
    assert (before.assessment.verdict, after.assessment.verdict) == (
        Verdict.SUPPORTABLE,
        Verdict.NOT_SUPPORTABLE,
    )
    assert after.assessment.sentence().startswith("Proven, as things stand on day 4: at least 1,000 tons")


def test_a_loss_keeps_to_its_plan_and_is_exported_with_the_next_days_base(state):
    what_ifs.pin(state, frozenset(), 3)
    followed = state.base_run
    what_ifs.add_change(state, events.loss(state.scenario, followed.result.shipments, (), SHIP, 4))
    run, what_if = replanned(state), state.what_if.id
    show_slow_plan(state)
    state.open(what_if)
    assert state.base_run.id == followed.id
    library.make_base(state, run)
    colleague = BrowserState()
    library.import_file(colleague, Upload("day 4", library.export(state, state.base.id)))
    assert colleague.run.view.lost == {"R1 (lost with SHIP)": 1000}
    state.open(what_if)
    what_ifs.undo(state, 0)
    assert state.scenario == crossing() and state.base_run.id == "slow"


def test_a_change_stops_fitting_when_today_passes_it(state):
    what_ifs.add_change(state, c.LimitPlace("HOME", 1, 5))
    what_ifs.pin(state, frozenset(), 3)
    assert state.scenario == crossing() and "comes too late" in state.misfits[0]


def test_orders_lead_from_the_plan_that_the_planner_had_if_the_change_breaks_it(state):
    show_slow_plan(state)
    state.options = Options(iterations=300, time_limit=1)
    what_ifs.add_change(state, c.LimitPlace("AWAY", 11, 12))
    run = replanned(state)
    state.compare([run.base_run, run.id])
    side = state.comparison.sides[1]
    assert side.view.plan == state.comparison.base.view.plan
    assert [row[1] for row in order_rows(state.comparison.before_orders(side), side.view)] == ["Retime"]


def test_a_stress_test_loses_ports_and_ships_from_today_and_resumes_so():
    def figures(kind):
        journal = Journal(
            scenario=TWO_WAYS, kind=kind, options=QUICK, start=(voyage(),), terms=WhatIf(freeze_day=3)
        )
        test = StressTest(unpack(pack(journal), Journal, "It"), lambda _: None)
        test.run(in_this_process)
        assert {x.load_day for result in test.journal.finished.values() for x in result.shipments} == {2}
        return {row.name: row.measures.shortfall for row in test.report().rows}

    assert figures(StressKind.PORTS) == {"base": 0, "HOME": 0, "AWAY": 1000, "FAR": 0}
    assert figures(StressKind.ASSETS) == {"base": 0, "SHIP": 0}


def test_a_better_plan_from_a_stress_test_is_shown_with_the_test(state):
    show_slow_plan(state)
    state.options, runner = Options(iterations=300), runner_of(state)
    runner.start(state, state.run, StressKind.ASSETS, 1)
    wait_until(lambda: not runner.running)
    later = BrowserState(state.key, state.store)
    test = runner_of(later).test(later, later.run, StressKind.ASSETS)
    assert later.run.id == state.run.id != "slow"
    assert test.report().base.measures == later.run.result.measures


def test_a_better_plan_from_the_search_for_remedies_is_shown_with_them(state):
    show_slow_plan(state)
    study_of(state).find_remedies(state, state.run)
    study_of(state).finder(state.run).wait(None)
    assert state.run.result.value == 0 and study_of(state).finder(state.run).better.id == state.run.id
