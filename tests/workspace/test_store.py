"""Work lasts: through restarts and kills, between browsers, and in exported files."""

import gzip
import json
import shutil
import sqlite3
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import pytest

from deploy_core.home import HOME
from deploy_core.intake import Upload
from deploy_core.intake.samples import SAMPLES
from deploy_core.plan import Objective, check_plan
from deploy_core.scenario.changes import LimitPlace
from deploy_core.workspace import library, what_ifs
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.browsers import open_state
from deploy_core.workspace.storage.store import FILE_NAME, Store
from deploy_core.workspace.storage.stored import StoreError
from tests.cases import cargo, crossing
from tests.workspace.states import EXPORTED, VERSION_1, uploads

WRITER = """
import os, sys
from pathlib import Path
from deploy_core.intake import Upload
from deploy_core.workspace.saved import Inputs, Saved
from deploy_core.workspace.storage.store import Store
store = Store(Path(sys.argv[1]))
with store.together():
    store.delete_scenario("sample", store.entries()[-1].id)
    store.keep_scenario("sample", Saved(inputs=Inputs(uploads=(Upload("big", os.urandom(5_000_000)),))))
    print("writing", flush=True)
    sys.stdin.read()
"""


@pytest.fixture
def path(home):
    """A workspace of format 1, in which the browser "sample" has a planned base and a planned what-if."""
    home.mkdir()
    return Path(shutil.copy(VERSION_1 / FILE_NAME, home))


def names(state):
    return sorted(entry.name for entry in state.entries())


def assert_whole(state):
    assert state.trouble is None
    assert state.reading.scenario == crossing()
    assert state.terms.changes == (LimitPlace("AWAY", 5, 11),) and state.terms.freeze_day == 0
    base, run = state.base_run, state.run
    assert (base.result.measures.lateness, run.result.measures.lateness) == (0, 3000)
    assert run.base_run == base.id and not state.is_outdated(run)
    assert (run.options.seed, run.result.seed, run.version) == (7, 7, "0.1.0")
    assert base.result.stages and base.result.program and base.lp_file().rstrip().endswith(b"end")
    assert check_plan(run.scenario, run.result.shipments).valid


def open_what_if(state):
    state.open(next(entry.id for entry in state.entries() if entry.base == state.base.id))


def test_a_workspace_of_format_1_opens_where_it_was_left(path):
    state = BrowserState("sample", Store(path))
    assert_whole(state)
    assert [side.name for side in state.comparison.sides] == ["Crossing", "Close AWAY, days 5 to 11"]


def test_an_export_of_format_1_imports_and_so_does_its_own_export():
    first, second = BrowserState(), BrowserState()
    library.import_file(first, EXPORTED)
    library.import_file(second, Upload("again", library.export(first, first.base.id)))
    open_what_if(second)
    assert_whole(second)
    library.import_file(second, EXPORTED)
    assert {"Crossing", "Crossing (2)"} < set(names(second))


def test_inputs_answers_names_and_options_outlast_a_restart(path):
    state = BrowserState("new", Store(path))
    state.add_files(uploads(crossing()))
    state.answer({"setting:horizon": "50"})
    state.rename("Mine")
    state.options = replace(state.options, objective=Objective.COST, time_limit=4)
    again = BrowserState("new", Store(path))
    assert (again.scenario, again.scenario.name, again.scenario.horizon) == (state.scenario, "Mine", 50)
    assert again.options == state.options


def test_a_run_keeps_the_inputs_that_it_was_planned_on(path):
    state = BrowserState("sample", Store(path))
    state.open(state.base.id)
    state.add_files([Upload("requirements.csv", b"nonsense")])
    state = BrowserState("sample", Store(path))
    assert state.scenario is None and state.run.scenario == crossing()
    library.restore_inputs(state, state.run.id)
    assert state.scenario == crossing()


def test_loading_a_sample_loses_nothing_and_does_not_pile_up(path):
    state = BrowserState("sample", Store(path))
    for sample in SAMPLES[2], SAMPLES[0], SAMPLES[2]:
        state.load_sample(sample)
    assert state.run is None and len(names(state)) == 4


def test_a_kill_in_mid_write_loses_nothing(path):
    command = [sys.executable, "-c", WRITER, str(path)]
    before = path.read_bytes()
    with subprocess.Popen(command, cwd=HOME, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        assert writer.stdout.readline().strip() == b"writing"
        writer.kill()
    assert path.read_bytes() != before  # the write had reached the file
    state = BrowserState("sample", Store(path))
    assert_whole(state)
    assert len(names(state)) == 2


def test_another_browser_can_copy_but_not_change(path):
    store = Store(path)
    theirs, mine = BrowserState("sample", store), BrowserState("other", store)
    library.rename(mine, theirs.base.id, "Taken")
    library.delete_run(mine, theirs.base.id, theirs.base_run.id)
    library.delete(mine, theirs.base.id)
    library.duplicate(mine, theirs.base.id)
    open_what_if(mine)
    assert_whole(mine)
    what_ifs.undo(mine, 0)
    mine.add_files(uploads(crossing(requirements=(cargo("OTHER"),))))
    theirs = BrowserState("sample", Store(path))
    assert_whole(theirs)
    assert theirs.base.name == "Crossing"


def test_rename_duplicate_and_delete(path):
    state = BrowserState("sample", Store(path))
    library.rename(state, state.what_if.id, "Storm")
    assert state.run.scenario.name == "Crossing: Storm" and state.comparison.sides[1].name == "Storm"
    original = state.what_if.id
    library.duplicate(state, original)
    assert_whole(state)
    library.delete(state, original)
    assert names(state) == ["Crossing", "Storm (2)"] and state.comparison is None
    run = state.run
    library.delete_run(state, state.what_if.id, run.id)
    assert state.run is state.base_run
    library.delete(state, state.base.id)
    assert (names(state), state.scenario, state.run) == ([], None, None)
    with closing(sqlite3.connect(path)) as db:
        assert db.execute("SELECT count(*) FROM runs").fetchone() == (0,)


@pytest.mark.parametrize("message", ["newer Deployment Planner", "not a database"])
def test_a_workspace_that_cannot_be_read_is_left_alone_and_work_goes_on(path, message):
    if "newer" in message:
        with closing(sqlite3.connect(path)) as db:
            db.execute("PRAGMA user_version = 99")
    else:
        path.write_bytes(b"scribble" * 100)
    before, state = path.read_bytes(), open_state("sample")
    state.add_files(uploads(crossing()))
    assert message in state.trouble and "nothing is saved" in state.trouble
    assert state.scenario == crossing() and path.read_bytes() == before


def edited(change):
    archive = json.loads(gzip.decompress(EXPORTED.data))
    change(archive, archive["members"][1]["runs"][0])
    return gzip.compress(json.dumps(archive).encode())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"id,quantity\n", "damaged"),
        (EXPORTED.data[:-20], "damaged"),
        (edited(lambda all_, run: all_.update(format_version=99, members=0)), "format 99.*Upgrade"),
        (edited(lambda all_, run: all_["members"].pop(0)), "one scenario and its what-ifs"),
        (edited(lambda all_, run: run["result"].update(seed="x")), "damaged.*seed"),
        (edited(lambda all_, run: run["result"]["shipments"][0].update(arrive_day=2)), "breaks a rule"),
        (edited(lambda all_, run: all_.update(members=[0])), "damaged.*format 1"),
        (edited(lambda all_, run: all_.update(format_version=0)), "damaged"),
        (edited(lambda all_, run: run["scenario"]["ports"].pop()), "there is no .* AWAY"),
        (edited(lambda all_, run: run["scenario"]["assets"][0].update(speed=0)), "speed must be more than 0"),
        (edited(lambda all_, run: run["what_if"]["stored_changes"][0].update(kind="x")), "kind of change"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_and_adds_nothing(data, message):
    state = BrowserState()
    with pytest.raises(StoreError, match=f"sent.deployplan.*{message}"):
        library.import_file(state, Upload("sent.deployplan", data))
    assert names(state) == []
