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
from deploy_core.workspace.desk import Desk
from deploy_core.workspace.office import open_desk
from deploy_core.workspace.store import FILE_NAME, Store
from deploy_core.workspace.stored import StoreError
from tests.cases import cargo, crossing
from tests.workspace.desks import EXPORTED, VERSION_1, uploads

WRITER = """
import os, sys
from pathlib import Path
from deploy_core.intake import Upload
from deploy_core.workspace.saved import Inputs, Saved
from deploy_core.workspace.store import Store
store = Store(Path(sys.argv[1]))
with store.together():
    store.delete_scenario("sample", store.entries()[-1].id)
    store.keep_scenario("sample", Saved(inputs=Inputs(uploads=(Upload("big", os.urandom(5_000_000)),))))
    print("writing", flush=True)
    sys.stdin.read()
"""


@pytest.fixture
def path(home):
    """A workspace of format 1, in which the desk "sample" has a planned base and a planned what-if."""
    home.mkdir()
    return Path(shutil.copy(VERSION_1 / FILE_NAME, home))


def names(desk):
    return sorted(entry.name for entry in desk.entries())


def assert_whole(desk):
    assert desk.trouble is None
    assert desk.reading.scenario == crossing()
    assert desk.terms.changes == (LimitPlace("AWAY", 5, 11),) and desk.terms.freeze_day == 0
    base, run = desk.base_run, desk.run
    assert (base.result.measures.lateness, run.result.measures.lateness) == (0, 3000)
    assert run.base_run == base.id and not desk.is_outdated(run)
    assert (run.options.seed, run.result.seed, run.version) == (7, 7, "0.1.0")
    assert base.result.stages and base.result.program and base.lp_file().rstrip().endswith(b"end")
    assert check_plan(run.scenario, run.result.shipments).valid


def open_what_if(desk):
    desk.open(next(entry.id for entry in desk.entries() if entry.base == desk.base.id))


def test_a_workspace_of_format_1_opens_where_it_was_left(path):
    desk = Desk("sample", Store(path))
    assert_whole(desk)
    assert [side.name for side in desk.comparison.sides] == ["Crossing", "Close AWAY, days 5 to 11"]


def test_an_export_of_format_1_imports_and_so_does_its_own_export():
    first, second = Desk(), Desk()
    library.import_file(first, EXPORTED)
    library.import_file(second, Upload("again", library.export(first, first.base.id)))
    open_what_if(second)
    assert_whole(second)
    library.import_file(second, EXPORTED)
    assert {"Crossing", "Crossing (2)"} < set(names(second))


def test_inputs_answers_names_and_options_outlast_a_restart(path):
    desk = Desk("new", Store(path))
    desk.add_files(uploads(crossing()))
    desk.answer({"setting:horizon": "50"})
    desk.rename("Mine")
    desk.options = replace(desk.options, objective=Objective.COST, time_limit=4)
    again = Desk("new", Store(path))
    assert (again.scenario, again.scenario.name, again.scenario.horizon) == (desk.scenario, "Mine", 50)
    assert again.options == desk.options


def test_a_run_keeps_the_inputs_that_it_was_planned_on(path):
    desk = Desk("sample", Store(path))
    desk.open(desk.base.id)
    desk.add_files([Upload("requirements.csv", b"nonsense")])
    desk = Desk("sample", Store(path))
    assert desk.scenario is None and desk.run.scenario == crossing()
    library.restore_inputs(desk, desk.run.id)
    assert desk.scenario == crossing()


def test_loading_a_sample_loses_nothing_and_does_not_pile_up(path):
    desk = Desk("sample", Store(path))
    for sample in SAMPLES[2], SAMPLES[0], SAMPLES[2]:
        desk.load_sample(sample)
    assert desk.run is None and len(names(desk)) == 4


def test_a_kill_in_mid_write_loses_nothing(path):
    command = [sys.executable, "-c", WRITER, str(path)]
    before = path.read_bytes()
    with subprocess.Popen(command, cwd=HOME, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as writer:
        assert writer.stdout.readline().strip() == b"writing"
        writer.kill()
    assert path.read_bytes() != before  # the write had reached the file
    desk = Desk("sample", Store(path))
    assert_whole(desk)
    assert len(names(desk)) == 2


def test_another_browser_can_copy_but_not_change(path):
    store = Store(path)
    theirs, mine = Desk("sample", store), Desk("other", store)
    library.rename(mine, theirs.base.id, "Taken")
    library.delete_run(mine, theirs.base.id, theirs.base_run.id)
    library.delete(mine, theirs.base.id)
    library.duplicate(mine, theirs.base.id)
    open_what_if(mine)
    assert_whole(mine)
    what_ifs.undo(mine, 0)
    mine.add_files(uploads(crossing(requirements=(cargo("OTHER"),))))
    theirs = Desk("sample", Store(path))
    assert_whole(theirs)
    assert theirs.base.name == "Crossing"


def test_rename_duplicate_and_delete(path):
    desk = Desk("sample", Store(path))
    library.rename(desk, desk.what_if.id, "Storm")
    assert desk.run.scenario.name == "Crossing: Storm" and desk.comparison.sides[1].name == "Storm"
    original = desk.what_if.id
    library.duplicate(desk, original)
    assert_whole(desk)
    library.delete(desk, original)
    assert names(desk) == ["Crossing", "Storm (2)"] and desk.comparison is None
    run = desk.run
    library.delete_run(desk, desk.what_if.id, run.id)
    assert desk.run is desk.base_run
    library.delete(desk, desk.base.id)
    assert (names(desk), desk.scenario, desk.run) == ([], None, None)
    with closing(sqlite3.connect(path)) as db:
        assert db.execute("SELECT count(*) FROM runs").fetchone() == (0,)


@pytest.mark.parametrize("message", ["newer Deployment Planner", "not a database"])
def test_a_workspace_that_cannot_be_read_is_left_alone_and_work_goes_on(path, message):
    if "newer" in message:
        with closing(sqlite3.connect(path)) as db:
            db.execute("PRAGMA user_version = 2")
    else:
        path.write_bytes(b"scribble" * 100)
    before, desk = path.read_bytes(), open_desk("sample")
    desk.add_files(uploads(crossing()))
    assert message in desk.trouble and "nothing is saved" in desk.trouble
    assert desk.scenario == crossing() and path.read_bytes() == before


def edited(change):
    archive = json.loads(gzip.decompress(EXPORTED.data))
    change(archive, archive["members"][1]["runs"][0])
    return gzip.compress(json.dumps(archive).encode())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"id,quantity\n", "damaged"),
        (EXPORTED.data[:-20], "damaged"),
        (edited(lambda all_, run: all_.update(format_version=2, members=0)), "format 2.*Upgrade"),
        (edited(lambda all_, run: all_["members"].pop(0)), "one scenario and its what-ifs"),
        (edited(lambda all_, run: run["result"].update(seed="x")), "damaged.*seed"),
        (edited(lambda all_, run: run["result"]["shipments"][0].update(arrive_day=2)), "breaks a rule"),
        (edited(lambda all_, run: run["result"]["measures"].update(lateness=0)), "figures are not"),
        (edited(lambda all_, run: run["scenario"]["ports"].pop()), "there is no .* AWAY"),
        (edited(lambda all_, run: run["scenario"]["assets"][0].update(speed=0)), "too small for speed"),
        (edited(lambda all_, run: run["what_if"]["stored_changes"][0].update(kind="x")), "kind of change"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_file_is_refused_and_adds_nothing(data, message):
    desk = Desk()
    with pytest.raises(StoreError, match=f"sent.deployplan.*{message}"):
        library.import_file(desk, Upload("sent.deployplan", data))
    assert names(desk) == []
