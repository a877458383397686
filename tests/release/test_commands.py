"""Scripts written against release 1's commands, flags, exit statuses and output files."""

import csv
import json
import signal
import subprocess
import sys
import zipfile
from importlib.metadata import entry_points
from pathlib import Path

import openpyxl
import pytest

import deploy_core
from deploy_core import read_scenario
from tests.release import facts
from tests.release.facts import CROSSING, EXERCISE, EXERCISE_PLAN, LISTS, names

FLAGS = {
    "": "--port --host --behind-proxy",
    "solve": "--answer --assumptions --objective --method --solver --time-limit --iterations --seed --out",
    "check": "--answer --assumptions --plan",
    "assess": "--answer --assumptions --json --time-limit",
    "brief": "--answer --assumptions --plan --out",
    "stress": "--answer --assumptions --lose --vary --time-limit --method --iterations --seed --scheduler --out",
}
SHEETS = {
    "Summary": "Summary",
    "Requirements": "Requirement,Group,Status,From,To,People,Tons,Tons on time,Tons late,Tons not moved,"
    "Ready,Required,Last arrival,Days late,Reason",
    "Shipments": ",".join(facts.PLAN_COLUMNS + facts.DATE_COLUMNS),
    "Schedules": "Ship or aircraft,First day,Last day,Activity,Where,Tons,Tons late",
    "Port workload": "Port,Day,Tons handled,Capacity,Share of capacity,Berths in use,Berths",
    "Assumptions": "Topic,Assumption",
}


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.reader(file))


def test_the_command_keeps_its_name():
    assert entry_points(group="console_scripts")["deploy-planner"].load()


def test_the_search_can_be_compiled_ahead_of_time():
    root = Path(deploy_core.__file__).parents[1]
    assert subprocess.run([sys.executable, "-m", "deploy_core.solve.kernel"], cwd=root).returncode == 0


@pytest.mark.parametrize("name", FLAGS)
def test_help_lists_every_flag(command, name):
    done = command(*name.split(), "--help")
    assert done.status == 0 and set(names(FLAGS[name])) <= set(done.out.split())


def test_solve_writes_its_summary_and_plain_columns(command, tmp_path):
    options = "--objective shortfall --method columns --solver glpk --time-limit 20 --iterations 50 --seed 4"
    done = command("solve", CROSSING, *options.split(), "--assumptions", "--out", tmp_path / "plan")
    assert done.status == 0 and done.out.startswith("Optimal")
    summary = json.loads((tmp_path / "plan" / "summary.json").read_text(encoding="utf-8"))
    expected = {
        "format_version": 1,
        "objective": "shortfall",
        "method": "columns",
        "solver": "glpk",
        "seed": 4,
    }
    expected |= {"status": "optimal", "stop_reason": "proven", "bound": pytest.approx(500, 1e-3)}
    expected |= {"missed": 500, "value": 500, "missed_by_requirement": {"R1": 500}, "day_zero": None}
    expected |= {"undelivered": 500, "lateness": 0, "shortfall": 500, "assets": 1}
    expected |= {"unlimited_ports": ["WEST", "EAST"]}
    assert {key: summary[key] for key in expected} == expected
    assert summary["seconds"] > 0 and 4 <= summary["closure"] <= 6 and summary["cost"] >= 150
    assert summary["assumptions"][0].keys() >= {"topic", "text", "key"}
    assert table(tmp_path / "plan" / "shipments.csv")[0] == facts.PLAN_COLUMNS


def test_solve_adds_dates_and_people_and_writes_the_scenario(command, tmp_path):
    assert command("solve", EXERCISE, "--method", "heuristic", "--out", tmp_path).status == 0
    assert table(tmp_path / "shipments.csv")[0] == [*facts.PLAN_COLUMNS, *facts.DATE_COLUMNS, "passengers"]
    assert json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"))["day_zero"] == "2027-03-01"
    for name, columns in facts.TABLES.items():
        assert table(tmp_path / "scenario" / f"{name}.csv")[0][: len(columns)] == columns
    assert read_scenario(tmp_path / "scenario") == read_scenario(EXERCISE)
    assert command("check", tmp_path / "scenario", "--plan", tmp_path).status == 0


def test_answers_keep_their_keys(command, tmp_path):
    answers = ["cell:cargo.csv:4:quantity=60", "place:Lakeside=11.15, 42.7", "row:cargo.csv:6=leave out"]
    answers += ["speed:MV Plover=13", "unit:cargo.csv:Weight (tonnes)=short tons", "table:fleet.csv=assets"]
    files = LISTS / "cargo.csv", LISTS / "fleet.csv"
    done = command(
        "solve", *files, *(f"--answer={a}" for a in answers), "--method=heuristic", "--out", tmp_path
    )
    assert done.status == 0
    scenario = read_scenario(tmp_path / "scenario")
    tons = {row.id: row.quantity for row in scenario.requirements}
    assert tons == {"Rice": 2400, "Tents": 800, "Pumps": 60, "Blankets": 300}
    assert scenario.asset_by_id["MV Plover"].speed == 13 and scenario.place("Lakeside").latitude == 11.15


def test_check_prints_json_and_exits_1_for_a_broken_plan(command):
    done = command("check", EXERCISE, "--plan", EXERCISE_PLAN)
    assert done.status == 0
    assert json.loads(done.out).items() >= {"valid": True, "faults": [], **facts.EXERCISE_MEASURES}.items()
    done = command("check", EXERCISE, "--plan", EXERCISE_PLAN, "--answer", "setting:horizon=16")
    verdict = json.loads(done.out)
    assert (done.status, verdict["valid"], [type(fault) for fault in verdict["faults"]]) == (1, False, [str])


def test_assess_gives_a_verdict_as_text_or_json(command):
    done = command("assess", CROSSING, "--json", "--time-limit", 30)
    found = json.loads(done.out)
    assert (done.status, found["format_version"], found["verdict"]) == (0, 1, "not supportable")
    assert found["sentence"] and found["best_shortfall"] == 500
    for key in "bounds", "if_missed_at_most", "missed_at_least":
        assert found[key].keys() == facts.CROSSING_OPTIMA.keys()
    assert 0 < found["bounds"]["shortfall"] <= 500
    done = command("assess", CROSSING, "--answer", "cell:requirements.csv:2:required_day=20")
    assert done.status == 0 and done.out.startswith("Supportable")


def test_brief_writes_three_forms(command, tmp_path):
    def brief(name, *more):
        return command("brief", EXERCISE, "--plan", EXERCISE_PLAN, "--out", tmp_path / name, *more).status

    assert [brief(name) for name in ("b.pptx", "b.html", "b.xlsx", "b.pdf")] == [0, 0, 0, 2]
    assert brief("broken.html", "--answer", "setting:horizon=16") == 1
    assert {path.name for path in tmp_path.glob("b*")} == {"b.pptx", "b.html", "b.xlsx"}
    with zipfile.ZipFile(tmp_path / "b.pptx") as slides:
        assert "ppt/slides/slide1.xml" in slides.namelist()
    assert "<html" in (tmp_path / "b.html").read_text(encoding="utf-8")
    book = openpyxl.load_workbook(tmp_path / "b.xlsx")
    for name, headings in SHEETS.items():
        assert set(headings.split(",")) <= {cell.value for cell in book[name][1]}, name
    assert json.loads(command("check", EXERCISE, "--plan", tmp_path / "b.xlsx").out)["lateness"] == 200


@pytest.mark.parametrize(
    ("option", "cases"),
    [
        ("--lose=assets", {"SHIP": (1500, 0)}),
        ("--vary=fleet", {"150% of the fleet": (0, 2)}),
    ],
)
def test_stress_writes_its_table(command, tmp_path, option, cases):
    options = "--method heuristic --time-limit 5 --iterations 10 --seed 1"
    assert command("stress", CROSSING, option, *options.split(), "--out", tmp_path).status == 0
    headings, *rows = table(tmp_path / "stress.csv")
    assert headings == table(facts.STORED / "stress" / "stress.csv")[0]
    found = {row[0]: (float(row[2]), int(row[headings.index("fleet")])) for row in rows}
    assert found == {"base": (0, 1), **cases} and (tmp_path / "stress-journal.json.gz").exists()


def test_bad_input_exits_2(command, tmp_path):
    (tmp_path / "file").touch()
    for arguments in (
        ("solve", LISTS, "--out", tmp_path / "out"),
        ("solve", CROSSING, "--out", tmp_path / "file"),
        ("solve", CROSSING, "--objective", "speed", "--out", tmp_path / "out"),
        ("check", CROSSING, "--plan", tmp_path / "absent.csv"),
        ("assess", tmp_path / "absent"),
        ("stress", CROSSING, "--out", tmp_path / "out"),
        ("--port", "0"),
    ):
        done = command(*arguments)
        assert (done.status, done.out) == (2, "") and done.err, arguments


def test_an_interrupt_before_any_plan_exits_130(command, tmp_path, monkeypatch):
    class PressesAtTheFirstMessage:
        pressed = False

        def write(self, text):
            if not self.pressed:
                self.pressed = True
                signal.raise_signal(signal.SIGINT)

        def flush(self):
            pass

    monkeypatch.setattr(sys, "stderr", PressesAtTheFirstMessage())
    assert command("solve", CROSSING, "--out", tmp_path).status == 130
