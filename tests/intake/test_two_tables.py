import json
from datetime import date

import pytest

from deploy_core import check_plan, make_plan, read_plan
from deploy_core.cli import main
from deploy_core.intake import Upload, read_files, read_scenario, scenario_zip
from deploy_core.report.display import Display
from tests.intake.lists import CARGO, FLEET, assumed, errors, haul, lists


def test_two_lists_make_a_complete_scenario():
    reading = lists()
    scenario = reading.scenario
    maize, vaccines = scenario.requirements
    assert reading.problems == ()
    assert (maize.id, maize.available_day, maize.required_day, vaccines.required_day) == ("01", 1, 27, 9)
    assert maize.quantity == pytest.approx(2646.1, abs=0.05)
    assert scenario.settings.day_zero == date(2028, 5, 3)
    assert Display.of(scenario).tons(vaccines.quantity) == "12 tonnes"
    assert [(a.mode, a.location, a.speed) for a in scenario.assets] == [
        ("sea", "Durban", 14),
        ("air", "OMDB", 400),
    ]
    assert scenario.network.ground_days("Nairobi", "HKJK") == 0
    for words in "MT read as metric tonnes", "[KEMBA]", "planning figure (Il-76)", "Durban has no limit":
        assert words in assumed(reading)
    assert make_plan(scenario, "shortfall", method="heuristic").missed == 0


def test_rows_add_up():
    tally = lists().tallies[0]
    assert list(tally.read) == [5, 6]
    assert tally.left_out == {1: "title", 2: "blank", 3: "headings", 4: "HXL tags", 7: "totals"}


@pytest.mark.parametrize(
    "answers", [{}, {"setting:closed_passages": "Hormuz", "ground:Nairobi:HKJK": "no route"}]
)
def test_the_completed_scenario_reads_back_with_nothing_estimated(answers):
    scenario = lists(fleet=FLEET.replace("ZADUR", "AEJEA"), answers=answers).scenario
    again = read_files(Upload("clean.zip", scenario_zip(scenario)))
    assert (again.scenario.lanes, again.scenario.ground) == (scenario.lanes, scenario.ground)
    assert (again.scenario.requirements, again.scenario.ports) == (scenario.requirements, scenario.ports)
    assert {assumption.topic for assumption in again.assumptions} == {"Port limits"}


def test_every_assumed_figure_can_be_overridden():
    answers = {"throughput:Mombasa": "900 t", "speed:Charter": "380", "lane:Durban:Mombasa": "2000"}
    assert answers.keys() <= {assumption.key for assumption in lists().assumptions}
    scenario = lists(answers=answers | {"unit:list one.csv:Weight (MT)": "short tons"}).scenario
    assert scenario.port_by_id["Mombasa"].capacity == pytest.approx(992.08, abs=0.01)
    assert (scenario.assets[1].speed, scenario.network.miles("Mombasa", "Durban")) == (380, 2000)
    assert scenario.requirements[0].quantity == 2400.5


def test_a_bad_or_misspelt_answer_is_said():
    assert errors(lists(answers={"speed:Charter": "fast"}))[0].key == "speed:Charter"
    assert "Did you mean speed:Charter?" in str(lists(answers={"sped:Charter": "380"}).problems[0])


def test_own_tables_win():
    ports = "id,mode,capacity\nKEMBA,sea,700\n"
    scenario = lists(ports=ports, lanes="from,to,miles\nDurban,KEMBA,1999\n").scenario
    assert scenario.requirements[0].destination == "KEMBA"
    assert (scenario.port_by_id["KEMBA"].capacity, scenario.network.miles("Durban", "KEMBA")) == (700, 1999)


@pytest.mark.parametrize("name", ["Tripoli", "Portland", "Springfield"])
def test_an_ambiguous_name_is_asked_and_each_choice_settles_it(name):
    (question,) = errors(haul("Rotterdam", name))
    assert "more than one place" in question.message
    answered = [haul("Rotterdam", name, answers={question.key: choice}) for choice in question.choices[:2]]
    first, second = (reading.scenario.place(name) for reading in answered)
    assert abs(first.longitude - second.longitude) > 1


def test_an_unknown_place_gets_suggestions_and_takes_coordinates():
    (question,) = errors(haul("Rotterdam", "Mombassaa"))
    assert "KEMBA" in question.choices[0]
    site = haul("Rotterdam", "Camp 4", answers={"place:Camp 4": "3°07'N 35°36'E"}).scenario.place("Camp 4")
    assert (site.latitude, site.longitude) == pytest.approx((3.117, 35.6), abs=0.001)


def test_an_inland_place_gets_ports_on_its_own_land():
    scenario = haul("Rotterdam", "Kampala").scenario
    reached = {port.id for port in scenario.ports if scenario.network.ground_days("Kampala", port.id)}
    assert reached == {"KEMBA", "TZTGT"}


def test_the_command_line_asks_takes_answers_and_writes_the_scenario(tmp_path, capsys):
    (inputs := tmp_path / "scenario").mkdir()
    (inputs / "cargo.csv").write_text(CARGO.replace("(MT)", "(MTON)"), encoding="utf-8")
    (inputs / "fleet.csv").write_text(FLEET, encoding="utf-8")
    command = ["solve", str(inputs), "--method", "heuristic", "--out"]
    answer = ["--answer", "unit:cargo.csv:Weight (MTON)=tonnes"]
    assert main([*command, str(out := tmp_path / "out")]) == 2
    assert '--answer "unit:cargo.csv:Weight (MTON)=' in capsys.readouterr().err
    assert main([*command, str(tmp_path), *answer]) == 2
    assert "written over these inputs" in capsys.readouterr().err
    assert main([*command, str(out), *answer]) == 0
    assert "flatters the plan: Durban" in capsys.readouterr().err
    assert check_plan(read_scenario(out / "scenario"), read_plan(out)).valid
    assert "Mombasa" in json.loads((out / "summary.json").read_bytes())["unlimited_ports"]
    assert b",2028-05-05," in (out / "shipments.csv").read_bytes()
