"""What a server that runs for weeks must survive."""

import gc
import weakref
from dataclasses import replace

from deploy_core.report.data.stress import Kind
from deploy_core.solve.result import Method
from deploy_core.workspace import library
from deploy_core.workspace.desk import Desk
from deploy_core.workspace.office import MOST_IDLE_DESKS, open_desk
from deploy_core.workspace.run import Options, Run
from deploy_core.workspace.store import FILE_NAME, Store
from deploy_core.workspace.stress.bench import bench_of
from tests.cases import cargo, crossing
from tests.workspace.desks import EXPORTED, uploads, wait_until


def crowd():
    for number in range(MOST_IDLE_DESKS):
        open_desk(f"other {number}")
    gc.collect()


def plan(desk):
    desk.options = Options(method=Method.HEURISTIC)
    desk.plan()
    wait_until(lambda: not desk.busy)


def test_an_idle_desk_leaves_memory_and_comes_back_as_it_was():
    desk = open_desk("first")
    library.import_file(desk, EXPORTED)
    desk.options = Options(method=Method.HEURISTIC)
    bench_of(desk).start(desk, desk.run, Kind.ASSETS, 1)
    bench, result, held = bench_of(desk), desk.run.result, weakref.ref(desk)
    del desk
    wait_until(lambda: not bench.running)
    crowd()
    assert held() is None
    assert open_desk("first").run.result == result


def test_a_desk_in_use_is_never_opened_twice():
    desk = open_desk("first")
    crowd()
    assert open_desk("first") is desk


def test_earlier_plans_are_left_to_the_store(desk):
    def runs_in_memory():
        gc.collect()
        return sum(isinstance(each, Run) for each in gc.get_objects())

    counts = []
    for _ in range(4):
        plan(desk)
        counts.append(runs_in_memory())
    assert counts[3] <= counts[1]
    assert len(desk.store.run_entries(desk.base.id)) == 5


def test_a_data_folder_that_cannot_be_written_is_named_and_planning_goes_on(home):
    home.write_text("a file, where the folder should be")
    desk = open_desk("first")
    desk.add_files(uploads(crossing()))
    plan(desk)
    assert "DEPLOY_PLANNER_HOME" in desk.trouble and home.name in desk.trouble
    del desk
    crowd()
    assert open_desk("first").run.result.measures.shortfall == 0


def test_a_full_disk_is_named_and_loses_nothing_that_was_saved(home):
    desk = Desk("key", Store(home / FILE_NAME))
    desk.add_files(uploads(crossing()))
    plan(desk)
    saved = desk.run.result
    desk.store._db.execute("PRAGMA max_page_count = 1")  # SQLite then fails just as it does on a full disk
    many = replace(crossing(), requirements=tuple(cargo(f"{hash(str(n))}", quantity=1.0) for n in range(900)))
    desk.add_files(upload for upload in uploads(many) if upload.name == "requirements.csv")
    plan(desk)
    assert "disk is full" in desk.trouble and "Free some space" in desk.trouble
    assert len(desk.run.scenario.requirements) == 900
    again = Desk("key", Store(home / FILE_NAME))
    assert (again.trouble, again.scenario, again.run.result) == (None, crossing(), saved)
