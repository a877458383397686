import json
import signal
import subprocess
import sys

import pytest

import deploy_core
from deploy_core.cli import main
from deploy_core.home import HOME
from deploy_core.report.summary import LACKED_SEARCH
from deploy_core.solve import planner
from deploy_core.solve.result import Result
from deploy_core.solve.search.kernel import cache
from tests.plan.report_example import FOLDER, PRINTED_PLAN

MEASURES = ("undelivered", "lateness", "closure", "shortfall", "assets", "cost")


def command(*arguments):
    return main([str(argument) for argument in arguments])


def summary(folder):
    return json.loads((folder / "summary.json").read_text(encoding="utf-8"))


def test_solve_writes_a_plan_that_check_passes(tmp_path, capsys):
    out = tmp_path / "new" / "folder"
    assert command("solve", FOLDER, "--objective", "shortfall", "--method", "heuristic", "--out", out) == 0
    written = summary(out)
    assert {"status", "bound", "seconds"} <= written.keys()
    assert (written["format_version"], written["objective"], written["method"]) == (
        1,
        "shortfall",
        "heuristic",
    )
    assert written["missed"] == written["value"] == sum(written["missed_by_requirement"].values()) >= 10_000
    assert sorted(path.name for path in out.iterdir()) == ["scenario", "shipments.csv", "summary.json"]
    capsys.readouterr()
    assert command("check", FOLDER, "--plan", out / "shipments.csv") == 0
    verdict = json.loads(capsys.readouterr().out)
    assert verdict == {"valid": True, "faults": [], **{name: written[name] for name in MEASURES}}


def test_check_exits_1_for_a_broken_plan_and_says_which_table_it_used(tmp_path, capsys):
    (tmp_path / "plan.csv").write_bytes(PRINTED_PLAN)
    (tmp_path / "settings.csv").write_bytes(b"setting,value\nhorizon,58\n")
    assert command("check", FOLDER, tmp_path / "settings.csv", "--plan", tmp_path / "plan.csv") == 1
    printed = capsys.readouterr()
    assert ["after the horizon" in fault for fault in json.loads(printed.out)["faults"]] == [True, True]
    assert "used in place of" in printed.err


def test_bad_input_exits_2_and_writes_nothing(tmp_path, capsys):
    (lanes := tmp_path / "lanes.csv").write_bytes(b"from,to,miles\nS1,S2,far\n")
    assert command("solve", FOLDER, lanes, "--out", tmp_path / "out") == 2
    assert "lanes.csv, row 2, column miles" in capsys.readouterr().err
    assert not (tmp_path / "out").exists()
    assert command("check", FOLDER, "--plan", tmp_path / "absent.csv") == 2
    assert command("solve", FOLDER, "--out", lanes) == 2
    assert "cannot be written" in capsys.readouterr().err


@pytest.mark.parametrize(
    "option",
    ["--time-limit=nan", "--time-limit=inf", "--time-limit=-1", "--iterations=1.5", "--objective=speed"],
)
def test_bad_options_exit_2(option, tmp_path):
    with pytest.raises(SystemExit, match=r"^2$"):
        command("solve", FOLDER, option, "--out", tmp_path)


def test_options_reach_the_planner_less_the_time_already_spent(tmp_path, monkeypatch):
    given, make_plan = {}, planner.make_plan

    def record(scenario, objective, **options):
        given.update(options, objective=objective)
        return make_plan(scenario, objective, method="heuristic")

    monkeypatch.setattr(planner, "make_plan", record)
    options = "--objective=cost", "--solver=glpk", "--seed=7", "--iterations=3", "--time-limit=0.000001"
    assert command("solve", FOLDER, *options, "--out", tmp_path) == 0
    expected = {"objective": "cost", "method": "optimize", "solver": "glpk", "seed": 7, "iterations": 3}
    assert given.items() >= (expected | {"time_limit": 0}).items()


@pytest.mark.parametrize("presses", [1, 2])
def test_ctrl_c_keeps_the_best_plan(presses, tmp_path, monkeypatch, capsys):
    make_plan, usual_handler = planner.make_plan, signal.getsignal(signal.SIGINT)

    def interrupted(*arguments, on_progress, **options):
        left = iter(range(presses))

        def report_then_press(progress):
            on_progress(progress)
            for _ in left:
                signal.raise_signal(signal.SIGINT)

        return make_plan(*arguments, on_progress=report_then_press, **options)

    monkeypatch.setattr(planner, "make_plan", interrupted)
    surge = HOME / "sample_data" / "surge"
    assert command("solve", surge, "--iterations", 10**9, "--out", tmp_path) == 0
    assert summary(tmp_path)["stop_reason"] == "stopped" and summary(tmp_path)["assets"] > 0
    assert " s  " in capsys.readouterr().err  # a line of progress
    assert command("check", surge, "--plan", tmp_path) == 0
    assert signal.getsignal(signal.SIGINT) is usual_handler


def test_the_job_takes_three_lines_of_python(tmp_path):
    scenario = deploy_core.read_scenario(FOLDER)
    result = deploy_core.make_plan(scenario, "closure", method="heuristic")
    deploy_core.write_result(scenario, result, tmp_path)
    assert deploy_core.read_plan(tmp_path) == result.shipments != ()


def test_reading_and_checking_import_nothing_heavy(tmp_path):
    (tmp_path / "shipments.csv").write_bytes(PRINTED_PLAN)
    script = "import sys; from deploy_core.cli import main; main(); print(*sys.modules, file=sys.stderr)"
    arguments = [sys.executable, "-c", script, "check", FOLDER, "--plan", tmp_path]
    loaded = set(
        subprocess.run(arguments, cwd=HOME, capture_output=True, text=True, check=True).stderr.split()
    )
    assert "deploy_core.plan.checker" in loaded
    assert not loaded & {"pandas", "numpy", "pyomo", "numba", "streamlit", "openpyxl"}


def test_a_plan_made_without_the_search_says_why_and_so_does_its_brief(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(Result, "lacked_search", True)
    monkeypatch.setattr(cache, "failure", lambda: "TypingError: no such function")
    assert command("solve", FOLDER, "--method", "heuristic", "--out", tmp_path) == 0
    said = capsys.readouterr().err
    assert "TypingError: no such function" in said and "in a minute" not in said
    assert command("brief", FOLDER, "--plan", tmp_path / "shipments.csv", "--out", tmp_path / "b.html") == 0
    assert LACKED_SEARCH in (tmp_path / "b.html").read_text(encoding="utf-8")
