"""A program written against release 1's `deploy_core.__all__`."""

import json
import pickle
import shutil
from dataclasses import FrozenInstanceError, replace
from datetime import date
from types import SimpleNamespace

import pytest

import deploy_core
from deploy_core import (
    InputError,
    Objective,
    Result,
    Scenario,
    Shipment,
    check_plan,
    make_plan,
    read_plan,
    read_scenario,
    write_result,
)
from tests.release import facts
from tests.release.facts import CROSSING, EXERCISE, EXERCISE_PLAN, names

FIRST_VOYAGE = Shipment(
    requirement="R1",
    quantity=1000.0,
    asset="SHIP",
    unit=1,
    depart_day=1,
    poe="WEST",
    load_day=1,
    pod="EAST",
    unload_day=4,
    arrive_day=4,
)


def values(record, fields):
    return [getattr(record, field) for field in fields]


def test_every_name_is_still_public():
    assert set(deploy_core.__all__) >= set(
        names(
            "InputError Objective Result Scenario Shipment check_plan make_plan read_plan read_scenario"
            " write_result"
        )
    )


def test_a_scenario_has_its_tables_and_fields():
    scenario = read_scenario(str(EXERCISE))
    attribute = {"from": "start", "to": "end"}
    first_rows = {
        table: values(getattr(scenario, table)[0], [attribute.get(name, name) for name in columns])
        for table, columns in facts.TABLES.items()
        if table != "settings"
    }
    assert first_rows == {
        "requirements": [
            *("TRUCKS", "FORT", "CAMP", None, None, "sea", 1, 16, 900, 9000),
            *("vehicles", {"ramp"}, 2, 0, "Engineers"),
        ],
        "assets": [
            *("RORO", "sea", "roro", 1, "HOME", 2, 18, None, 1200, 12000, 800),
            *({"vehicles", "general"}, set(), 5000, 300),
        ],
        "ports": ["HOME", "Home Quay", "sea", 43.1, 5.9, 1000, 2, {"ramp", "crane"}, set()],
        "sites": ["FORT", "The Fort", 43.9, 5.5, 1500],
        "ground": ["FORT", "HOME", "truck", 70, None],
        "lanes": ["HOME", "AWAY", 1450],
        "outages": ["AWAY", 9, 10, 0],
    }
    settings = "horizon truck_miles_per_day rail_miles_per_day day_zero closed_passages marking"
    assert values(scenario.settings, names(settings)) == [45, 350, 250, date(2027, 3, 1), set(), ""]
    assert values(scenario.settings, ["estimate_routes", "show_weights_in"]) == [None, None]
    assert values(scenario, ["name", "horizon", "tons", "has_costs"]) == ["exercise", 45, 3144, True]
    assert scenario.requirement_by_id["007"].required_day is None
    assert (scenario.asset_by_id["JET"].count, scenario.port_by_id["AWAY"].berths) == (2, 1)
    assert scenario.place("CAMP") is scenario.site_by_id["CAMP"] and len(scenario.places) == 8
    assert (scenario.capacity("AWAY", 8), scenario.capacity("AWAY", 9)) == (700, 0)
    assert scenario.unlimited_ports == ()


def test_a_scenario_is_a_frozen_value():
    scenario = read_scenario(CROSSING)
    tables = {table: getattr(scenario, table) for table in facts.TABLES}
    assert Scenario(**tables, name="Copy") == scenario == pickle.loads(pickle.dumps(scenario))
    with pytest.raises(FrozenInstanceError):
        scenario.assets = ()
    two_ships = replace(scenario, assets=(replace(scenario.assets[0], count=2),))
    assert make_plan(two_ships, method="heuristic").measures.lateness == 0


def test_sources_may_be_several_or_zipped_and_take_answers(tmp_path):
    (tmp_path / "lanes.csv").write_text("from,to,miles\nWEST,EAST,100\n")
    scenario = read_scenario(CROSSING, tmp_path / "lanes.csv", answers={"setting:horizon": "30"})
    assert (scenario.lanes[0].miles, scenario.horizon) == (100, 30)
    assert read_scenario(shutil.make_archive(tmp_path / "all", "zip", EXERCISE)) == read_scenario(EXERCISE)


def test_an_input_error_lists_its_problems(tmp_path):
    (tmp_path / "lanes.csv").write_text("from,to,miles\nWEST,EAST,far\n")
    with pytest.raises(InputError) as raised:
        read_scenario(CROSSING, tmp_path / "lanes.csv")
    problem = raised.value.problems[0]
    assert isinstance(raised.value, ValueError) and problem.file.endswith("lanes.csv")
    assert values(problem, names("severity sheet row column value")) == ["error", "", 2, "miles", "far"]
    assert (problem.key, problem.choices) == ("cell:lanes.csv:2:miles", ())
    assert problem.remedy and problem.where and problem.message in str(raised.value)
    with pytest.raises(InputError):
        read_plan(tmp_path / "absent.csv")


@pytest.mark.parametrize(
    ("objective", "method", "solver"),
    [
        *((objective, "optimize", "highs") for objective in facts.CROSSING_OPTIMA),
        ("lateness", "heuristic", "highs"),
        ("lateness", "columns", "glpk"),
        ("cost", "optimize", "glpk"),
    ],
)
def test_a_result_has_its_fields(objective, method, solver):
    scenario = read_scenario(CROSSING)
    result = make_plan(scenario, objective, method=method, solver=solver, iterations=2000, seed=3, workers=1)
    assert isinstance(result, Result) and result.objective is Objective[objective.upper()]
    assert (result.missed, result.value) == pytest.approx(facts.CROSSING_OPTIMA[objective])
    assert result.objective.missed_tons(result.measures) == result.missed
    assert result.objective.value_of(result.measures) == result.value
    assert result.objective.on_time_only == (objective not in ("lateness", "closure"))
    assert values(result, names("method solver seed broken_pins")) == [method, solver, 3, ()]
    assert result.status in ("optimal", "feasible") and result.stop_reason in ("proven", "finished")
    assert (result.bound or 0) <= result.value and result.seconds > 0 and not result.lacked_search
    stage = result.stages[0]
    assert stage.name == "heuristic" and stage.seconds >= 0
    assert (stage.missed, stage.value) >= (result.missed, result.value)
    check = check_plan(scenario, result.shipments)
    assert check.valid and check.faults == () and check.measures == result.measures
    assert isinstance(result.shipments, tuple) and isinstance(result.shipments[0], Shipment)


def test_the_same_seed_gives_the_same_plan_and_the_program_is_written(tmp_path):
    scenario = read_scenario(EXERCISE)
    first, second = (
        make_plan(scenario, iterations=500, seed=1, time_limit=5, lp_file=tmp_path / "model.lp") for _ in "12"
    )
    assert first.objective == "lateness" and first.shipments == second.shipments
    program = first.program
    assert min(program.patterns, program.variables, program.nonzeros, sum(program.constraints.values())) > 0
    assert (tmp_path / "model.lp").read_text().rstrip().endswith("end")


def test_a_solve_starts_from_a_plan_reports_progress_and_stops():
    scenario, seen = read_scenario(EXERCISE), []
    result = make_plan(
        scenario=scenario,
        objective=Objective.LATENESS,
        time_limit=600,
        start=iter(read_plan(EXERCISE_PLAN)),
        on_progress=seen.append,
        should_stop=lambda: bool(seen),
    )
    assert result.stop_reason == "stopped" and (result.missed, result.value) <= (0, 200)
    progress = seen[0]
    assert isinstance(progress.activity, str) and 0 <= progress.seconds < progress.time_limit == 600
    assert isinstance(progress.best, Result) and progress.best.stop_reason is None


def test_a_plan_of_release_1_reads_and_measures_the_same():
    plan = read_plan(source=EXERCISE_PLAN)
    assert plan[0] == Shipment(requirement="007", quantity=50, depart_day=0, arrive_day=1)
    assert values(plan[1], facts.PLAN_COLUMNS) == ["FUEL", 600, "COASTER", 1, 3, "HOME", 7, "AWAY", 13, 14]
    check = check_plan(scenario=read_scenario(EXERCISE), shipments=iter(plan))
    assert check.valid and values(check.measures, facts.MEASURES) == list(facts.EXERCISE_MEASURES.values())


@pytest.mark.parametrize(
    ("rule", "change"),
    [
        ("form", {"requirement": "R9"}),
        ("timing", {"depart_day": 0}),
        ("travel", {"unload_day": 2}),
        ("hold", {"quantity": 1200.0}),
        ("quantity", {"quantity": 1600.0}),
    ],
)
def test_a_fault_names_its_rule(rule, change):
    check = check_plan(read_scenario(CROSSING), [replace(FIRST_VOYAGE, **change)])
    assert not check.valid and rule in [fault.rule for fault in check.faults] and check.faults[0].message


def test_a_result_can_be_made_by_hand_and_written(tmp_path):
    scenario = read_scenario(CROSSING)
    result = Result(
        objective=Objective.SHORTFALL,
        shipments=(FIRST_VOYAGE,),
        measures=check_plan(scenario, [FIRST_VOYAGE]).measures,
        status="feasible",
        bound=None,
        seconds=1.0,
        method="heuristic",
        solver="highs",
        seed=0,
        stop_reason=None,
        stages=(),
        program=None,
        broken_pins=(),
    )
    write_result(scenario, result, str(tmp_path / "new" / "out"))
    assert read_plan(tmp_path / "new" / "out") == (FIRST_VOYAGE,)
    assumed = {"topic": "Places", "text": "WEST is a quay.", "key": "place:WEST"}
    write_result(scenario=scenario, result=result, folder=tmp_path, assumptions=[SimpleNamespace(**assumed)])
    summary = json.loads((tmp_path / "summary.json").read_text())
    assert summary["missed_by_requirement"] == {"R1": 500}
    assert summary["assumptions"][0].items() >= assumed.items()
