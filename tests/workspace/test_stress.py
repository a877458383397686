import csv
import subprocess
import sys
import threading
from contextlib import ExitStack
from dataclasses import replace
from itertools import count

import pytest

from deploy_core import check_plan
from deploy_core.cli import main
from deploy_core.home import HOME
from deploy_core.intake import scenario_zip
from deploy_core.report.charts.losses import stress_chart
from deploy_core.report.data.stress import StressKind
from deploy_core.scenario import GroundLink, Lane, Port
from deploy_core.solve.result import Method
from deploy_core.workspace.jobs.messages import Planning
from deploy_core.workspace.jobs.solving import solve
from deploy_core.workspace.run import Options
from deploy_core.workspace.storage.stored import pack, unpack
from deploy_core.workspace.stress.cases import cases_of
from deploy_core.workspace.stress.trial import Journal, StressTest
from tests.cases import cargo, crossing, ship
from tests.solve.tight_case import tight_plan
from tests.workspace.states import wait_until

QUICK = Options(method=Method.HEURISTIC)
# Without AWAY, the cargo lands at FAR, three days late. Without HOME, it never leaves.
TWO_WAYS = crossing(
    ports=(*crossing().ports, Port(id="FAR", mode="sea")),
    ground=(*crossing().ground, GroundLink(start="FAR", end="CAMP", mode="truck", days=6)),
    lanes=(*crossing().lanes, Lane(start="HOME", end="FAR", miles=1200)),
)
LOSSES = [("base", 0, 0), ("HOME", 1000, 0), ("AWAY", 0, 3000), ("FAR", 0, 0)]
# A Dask worker that takes a case, says so, and never finishes it.
STUCK = """
import pathlib, threading
from deploy_core.workspace.jobs import solving
def solve(task, usual=solving.solve):
    if task.start is None:
        return usual(task)
    pathlib.Path({mark!r}).touch()
    threading.Event().wait()
solving.solve = solve
"""


def in_this_process(tasks, stop):
    for name, task in tasks.items():
        if not stop.is_set():
            yield name, solve(task).result


def begun(scenario, kind, keep=lambda journal: None, options=QUICK):
    start = solve(Planning(scenario, QUICK)).result.shipments
    return StressTest(Journal(scenario=scenario, kind=kind, options=options, start=start), keep)


def command(tmp_path, *options):
    (tmp_path / "in.zip").write_bytes(scenario_zip(TWO_WAYS))
    out = ["--method", "heuristic", "--out", str(tmp_path / "out")]
    return main(["stress", str(tmp_path / "in.zip"), "--lose", "ports", *out, *options])


def losses(tmp_path):
    rows = csv.DictReader((tmp_path / "out" / "stress.csv").read_text().splitlines())
    return [(row["case"], float(row["extra_undelivered"]), float(row["extra_lateness"])) for row in rows]


def test_asset_classes_and_fleets():
    mixed = crossing(assets=(ship("A", type="roro"), ship("B", type="roro", count=3), ship("base", count=2)))

    def counts(kind):
        return {name: [a.count for a in case.assets] for name, case in cases_of(mixed, kind).items()}

    assert counts(StressKind.ASSETS) == {"base": [1, 3, 2], "roro": [0, 0, 2], "base (lost)": [1, 3, 0]}
    fleets = counts(StressKind.FLEET)
    assert (fleets["50% of the fleet"], fleets["200% of the fleet"]) == ([1, 1, 1], [2, 6, 4])
    assert len({tuple(fleet) for fleet in fleets.values()}) == len(fleets)


def test_finished_cases_survive_an_interruption():
    saved = []
    test = begun(TWO_WAYS, StressKind.PORTS, lambda journal: saved.append(pack(journal)))
    test.run(in_this_process, lambda name: name == "HOME" and test.stop.set())
    resumed, ran = StressTest(unpack(saved[-1], Journal, "It"), saved.append), []
    resumed.run(in_this_process, ran.append)
    assert ran == ["AWAY", "FAR"]
    chart = stress_chart(resumed.report())
    assert chart.finding == "Losing HOME leaves the most behind: a further 1,000 tons"
    assert [list(bars.x) for bars in chart.figure.data] == [[1000, 0, 0], [0, 3000, 0]]


def test_people_who_are_left_behind_are_counted_as_people():
    scenario = crossing(requirements=(cargo(quantity=20, passengers=100),), assets=(ship(seats=100),))
    test = begun(scenario, StressKind.ASSETS, lambda journal: None)
    test.run(in_this_process, lambda name: None)
    assert stress_chart(test.report()).finding.endswith("a further 20 tons, with 100 people")


@pytest.mark.parametrize("unlucky", ["base", "FAR"])
def test_an_unlucky_search_is_not_read_as_a_gain_or_a_loss(unlucky):
    def pool(tasks, stop):
        poor = solve(replace(tasks["AWAY"], start=None)).result
        yield from ((name, poor if name == unlucky else solve(task).result) for name, task in tasks.items())

    test = begun(TWO_WAYS, StressKind.PORTS)
    test.run(pool)
    assert [row.measures.lateness for row in test.report().rows] == [0, 0, 3000, 0]


def test_the_fleet_curve_falls_as_ships_are_added():
    scenario = crossing(assets=(ship(count=2),), requirements=(cargo(quantity=3000.0),))
    test = begun(scenario, StressKind.FLEET, options=Options(iterations=200))
    test.run(in_this_process)
    chart = stress_chart(test.report())
    curve = chart.figure.data[0]
    assert list(curve.x) == [1, 2, 3, 4] and curve.y[0] > curve.y[1] > curve.y[2] == 0
    assert chart.finding.endswith("on time has 3")


def test_the_command_runs_on_local_processes_and_resumes(tmp_path, capsys):
    assert command(tmp_path) == 0
    assert losses(tmp_path) == LOSSES
    (tmp_path / "out" / "stress.csv").unlink()
    assert command(tmp_path) == 0
    assert "Cases to run: 0 of 4" in capsys.readouterr().err and losses(tmp_path) == LOSSES


def test_the_command_says_how_to_get_dask_and_where_it_cannot_write(tmp_path, capsys, monkeypatch):
    monkeypatch.setitem(sys.modules, "distributed", None)
    assert command(tmp_path, "--scheduler", "tcp://127.0.0.1:1") == 2
    assert "deploy-planner[dask]" in capsys.readouterr().err
    (tmp_path / "out").write_text("a file")
    assert command(tmp_path) == 2
    assert "cannot be written" in capsys.readouterr().err


def test_dask_finishes_every_case_though_a_worker_is_killed_midway(tmp_path):
    from distributed import LocalCluster

    mark, stuck = tmp_path / "working", tmp_path / "stuck.py"
    stuck.write_text(STUCK.format(mark=str(mark)))
    with ExitStack() as stack:
        scheduler = LocalCluster(
            n_workers=0,
            host="127.0.0.1",
            dashboard_address=None,
            scheduler_kwargs={"dashboard_address": "127.0.0.1:0"},
        )
        address = stack.enter_context(scheduler).scheduler_address

        def worker(*options):
            plain = [
                "--no-nanny",
                "--no-dashboard",
                "--nthreads=1",
                "--host=127.0.0.1",
                "--dashboard-address=127.0.0.1:0",
            ]
            program = [sys.executable, "-m", "distributed.cli.dask_worker", address, *plain, *options]
            process = stack.enter_context(
                subprocess.Popen([*program, f"--local-directory={tmp_path}"], cwd=HOME)
            )
            stack.callback(process.kill)
            return process

        doomed, survivor = worker(f"--preload={stuck}"), worker()
        wait_until(lambda: len(scheduler.scheduler.workers) == 2)
        threading.Thread(target=lambda: (wait_until(mark.exists), doomed.kill()), daemon=True).start()
        assert command(tmp_path, "--scheduler", address) == 0
        assert doomed.poll() is not None and survivor.poll() is None
    assert losses(tmp_path) == LOSSES


def test_under_real_lift_a_stress_test_and_its_plans_are_stored_whole():
    cases = (tight_plan(seed, real_lift=True) for seed in count())
    scenario, plan = next(case for case in cases if any(x.journey and x.load_hour for x in case[1]))
    test = StressTest(
        Journal(scenario=scenario, kind=StressKind.PORTS, options=QUICK, start=plan), lambda _: None
    )
    test.run(in_this_process)
    journal = unpack(pack(test.journal), Journal, "It")
    assert journal == test.journal and not test.left
    base = journal.finished["base"]
    for name, result in journal.finished.items():
        assert check_plan(test.cases[name], result.shipments).valid
        assert (result.missed, result.value) >= (base.missed, base.value)
