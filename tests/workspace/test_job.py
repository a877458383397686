import subprocess
import sys

import psutil
import pytest

from deploy_core.home import HOME
from deploy_core.intake import read_scenario
from deploy_core.intake.samples import SAMPLES
from deploy_core.plan import check_plan
from deploy_core.solve.result import Method, StopReason
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.jobs.job import Job
from deploy_core.workspace.jobs.messages import Planning
from deploy_core.workspace.run import Options
from tests.cases import crossing
from tests.workspace.states import planned_state, wait_until

SURGE = HOME / "sample_data" / "surge"
SERVER = """
import sys, time
from deploy_core.intake import read_scenario
from deploy_core.workspace.jobs.job import Job
from deploy_core.workspace.jobs.messages import Planning
from deploy_core.workspace.run import Options
job = Job(Planning(read_scenario(sys.argv[1]), Options(time_limit=3600)))
while job.running and not job.run:
    time.sleep(0.05)
print(job.pid, flush=True)
sys.stdin.read()
"""


@pytest.fixture
def scratch(tmp_path, monkeypatch):
    folder = tmp_path / "scratch"
    folder.mkdir()
    monkeypatch.setenv("TMPDIR", str(folder))
    monkeypatch.setattr("tempfile.tempdir", str(folder))
    return folder


@pytest.fixture
def long_job():
    job = Job(Planning(read_scenario(SURGE), Options(time_limit=3600)))
    wait_until(lambda: job.run or not job.running)
    yield job
    job.stop()
    wait_until(lambda: not job.running)


def test_a_job_brings_back_its_plan_and_lp_file_and_leaves_nothing(scratch):
    state = planned_state(crossing(), Method.OPTIMIZE)
    assert state.job.trouble is None
    assert state.run.result.measures.shortfall == 0
    assert state.run.lp_file().rstrip().endswith(b"end")
    assert list(scratch.iterdir()) == []


def test_stop_keeps_the_best_plan(long_job):
    seen = long_job.run.result
    long_job.stop()
    wait_until(lambda: not long_job.running)
    kept = long_job.run.result
    assert (long_job.trouble, kept.stop_reason) == (None, StopReason.STOPPED)
    assert (kept.missed, kept.value) <= (seen.missed, seen.value)


def test_a_worker_that_dies_leaves_a_message_and_its_best_plan(long_job):
    psutil.Process(long_job.pid).kill()
    wait_until(lambda: not long_job.running)
    assert "ended unexpectedly" in long_job.trouble
    assert long_job.run.result.shipments
    assert check_plan(long_job.run.scenario, long_job.run.result.shipments).valid


def test_an_error_in_the_worker_becomes_a_message():
    job = Job(Planning(crossing(), Options(objective="no such aim")))
    wait_until(lambda: not job.running)
    assert job.run is None
    assert job.trouble.startswith("Planning failed") and "no such aim" in job.trouble


def test_a_temporary_folder_that_cannot_be_made_is_explained(scratch):
    scratch.rmdir()
    assert "no temporary folder can be made" in planned_state(crossing()).job.trouble


def test_the_worker_ends_with_a_server_that_is_killed(scratch):
    command = [sys.executable, "-c", SERVER, str(SURGE)]
    with subprocess.Popen(command, cwd=HOME, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as server:
        worker = psutil.Process(int(server.stdout.readline()))
        server.kill()

    def gone():
        try:
            return worker.status() == psutil.STATUS_ZOMBIE
        except psutil.NoSuchProcess:
            return True

    wait_until(gone)
    assert list(scratch.iterdir()) == []


def test_a_running_jobs_best_plan_is_already_saved():
    state = BrowserState()
    state.load_sample(SAMPLES[1])
    state.options = Options(time_limit=3600)
    state.plan()
    try:
        wait_until(lambda: state.store.run_entries(state.base.id) or not state.busy)
        assert state.busy and BrowserState(state.key, state.store).run.result.shipments
    finally:
        state.jobs.stop()
        wait_until(lambda: not state.busy)
    [entry] = state.store.run_entries(state.base.id)
    assert state.store.run(entry.id).result.stop_reason is StopReason.STOPPED
