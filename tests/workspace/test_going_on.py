"""Planning again, and after a restart."""

import subprocess
import sys
from dataclasses import replace

import pytest

from deploy_core.plan import check_plan
from deploy_core.solve.result import Method
from deploy_core.ui import frame
from deploy_core.workspace import library
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.run import Options
from deploy_core.workspace.storage.store import Store
from tests.ui.test_pages import show, words  # noqa: F401
from tests.workspace.states import EXPORTED, wait_until


def started_from(state, **how):
    state.plan(**how)
    state.jobs.stop()
    wait_until(lambda: not state.busy)
    return state.job.task.start


def test_plan_goes_on_from_the_best_plan_for_these_inputs_unless_told_otherwise(state):
    best = state.run
    empty = replace(best.result, shipments=(), measures=check_plan(best.scenario, ()).measures)
    state.store.keep_run(state.base.id, replace(best, id="worse", result=empty))
    library.open_run(state, state.base.id, "worse")
    state.options = Options(method=Method.OPTIMIZE)
    assert started_from(state) == best.result.shipments
    assert started_from(state, afresh=True) is None
    state.options = Options(method=Method.HEURISTIC)
    assert started_from(state) is None
    state.options = Options(method=Method.OPTIMIZE)
    state.answer({"setting:horizon": "45"})
    assert started_from(state) is None


KILLED_AS_IT_PLANS = """
import os, pathlib, sys
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.storage.store import Store
BrowserState("key", Store(pathlib.Path(sys.argv[1]))).plan()
os._exit(0)
"""


@pytest.mark.parametrize("saved_a_plan", [False, True])
def test_a_search_that_a_restart_cut_off_says_so_until_it_is_planned_again(show, tmp_path, saved_a_plan):  # noqa: F811
    state = BrowserState("key", Store(tmp_path / "store"))
    library.import_file(state, EXPORTED)
    state.options = Options(method=Method.HEURISTIC)
    if saved_a_plan:
        run = state.run
        state.store.keep_run(state.base.id, replace(run, result=replace(run.result, stop_reason=None)))
    else:
        subprocess.run([sys.executable, "-c", KILLED_AS_IT_PLANS, tmp_path / "store"], check=True)
    state = BrowserState("key", Store(tmp_path / "store"))
    page = words(show(frame.PLAN, state))
    assert "cut off" in page and ("had not saved a plan" in page) is not saved_a_plan
    state.plan()
    wait_until(lambda: not state.busy)
    assert "cut off" not in words(show(frame.PLAN, state))
