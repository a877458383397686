"""What a server that runs for weeks must survive."""

import gc
import weakref
from dataclasses import replace

from deploy_core.report.data.stress import StressKind
from deploy_core.solve.result import Method
from deploy_core.workspace import library
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.browsers import MOST_IDLE_BROWSERS, open_state
from deploy_core.workspace.run import Options, Run
from deploy_core.workspace.storage.store import FILE_NAME, Store
from deploy_core.workspace.stress.runner import runner_of
from tests.cases import cargo, crossing
from tests.workspace.states import EXPORTED, uploads, wait_until


def crowd():
    for number in range(MOST_IDLE_BROWSERS):
        open_state(f"other {number}")
    gc.collect()


def plan(state):
    state.options = Options(method=Method.HEURISTIC)
    state.plan()
    wait_until(lambda: not state.busy)


def test_an_idle_state_leaves_memory_and_comes_back_as_it_was():
    state = open_state("first")
    library.import_file(state, EXPORTED)
    state.options = Options(method=Method.HEURISTIC)
    runner_of(state).start(state, state.run, StressKind.ASSETS, 1)
    runner, result, held = runner_of(state), state.run.result, weakref.ref(state)
    del state
    wait_until(lambda: not runner.running)
    crowd()
    assert held() is None
    assert open_state("first").run.result == result


def test_a_state_in_use_is_never_opened_twice():
    state = open_state("first")
    crowd()
    assert open_state("first") is state


def test_earlier_plans_are_left_to_the_store(state):
    def runs_in_memory():
        gc.collect()
        return sum(isinstance(each, Run) for each in gc.get_objects())

    counts = []
    for _ in range(4):
        plan(state)
        counts.append(runs_in_memory())
    assert counts[3] <= counts[1]
    assert len(state.store.run_entries(state.base.id)) == 5


def test_a_data_folder_that_cannot_be_written_is_named_and_planning_goes_on(home):
    home.write_text("a file, where the folder should be")
    state = open_state("first")
    state.add_files(uploads(crossing()))
    plan(state)
    assert "DEPLOY_PLANNER_HOME" in state.trouble and home.name in state.trouble
    del state
    crowd()
    assert open_state("first").run.result.measures.shortfall == 0


def test_a_full_disk_is_named_and_loses_nothing_that_was_saved(home):
    state = BrowserState("key", Store(home / FILE_NAME))
    state.add_files(uploads(crossing()))
    plan(state)
    saved = state.run.result
    state.store._db.execute("PRAGMA max_page_count = 1")  # SQLite then fails just as it does on a full disk
    many = replace(crossing(), requirements=tuple(cargo(f"{hash(str(n))}", quantity=1.0) for n in range(900)))
    state.add_files(upload for upload in uploads(many) if upload.name == "requirements.csv")
    plan(state)
    assert "disk is full" in state.trouble and "Free some space" in state.trouble
    assert len(state.run.scenario.requirements) == 900
    again = BrowserState("key", Store(home / FILE_NAME))
    assert (again.trouble, again.scenario, again.run.result) == (None, crossing(), saved)
