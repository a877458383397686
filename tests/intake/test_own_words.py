"""Lists whose headings are in their authors' own words."""

import pytest

from tests.intake.lists import assumed, at_sea, cargo_with, column, errors, lists

AIRLIFT = "From,To,Tonnes\nNairobi,Juba,40\n", "Name,Type,Base\nHerc,C-130J,Nairobi\n"


@pytest.mark.parametrize(
    ("start", "end", "berth"),
    [
        ("Pick up from", "Going to", "Now at"),
        ("Home station", "Deploy to", "Currently located"),
        ("Collection point", "Drop-off site", "Where"),
    ],
)
def test_places_are_known_by_the_words_of_their_headings(start, end, berth):
    reading = at_sea(f"{start},{end},Tonnes\nNEAR,FAR,10\n", f"Name,Type,{berth}\nS,coaster,NEAR\n")
    assert (column(reading, "origin"), column(reading, "destination")) == (["NEAR"], ["FAR"])
    assert column(reading, "location", "assets") == ["NEAR"] and not reading.warnings


def test_a_list_that_lacks_only_a_known_heading_for_a_place_is_asked_about():
    texts = "Garrison,To,Tonnes,Due\nNEAR,FAR,10,9\n", "Name,Type,Knots,Moorings\nS,coaster,9,NEAR\n"
    asked = {problem.key: problem.choices for problem in errors(at_sea(*texts))}
    assert asked == {
        "heading:list one.csv:origin": ("Garrison", "none"),
        "heading:list two.csv:location": ("Moorings", "none"),
    }
    reading = at_sea(*texts, **{key: choices[0] for key, choices in asked.items()})
    assert column(reading, "origin") == column(reading, "location", "assets") == ["NEAR"]


def test_a_near_likeness_is_passed_over_beside_a_real_list():
    reading = lists(*AIRLIFT, summary="To,Tonnes,Due\nJuba,40,9\n")
    assert len(reading.scenario.requirements) == 1 and "passed over" in reading.warnings[0].message


def test_limits_of_a_few_airfields_count_and_the_fleet_keeps_its_planning_figures():
    reading = lists(*AIRLIFT, limits="Airfield,MOG,Max tonnes per day\nJuba,2,90\n")
    juba = reading.scenario.port_by_id["Juba"]
    assert (juba.mode, juba.berths, round(juba.capacity)) == ("air", 2, 99)
    assert reading.scenario.assets[0].range and "ports of mode air" in assumed(reading)


@pytest.mark.parametrize("heading", ["Vessel / aircraft", "Operator/tail"])
def test_either_half_of_a_heading_may_name_the_assets(heading):
    reading = at_sea(fleet=f"{heading},Type,Location\nTern,coaster,NEAR\n")
    assert column(reading, "id", "assets") == ["Tern"]


def test_equipment_is_the_cargo_unless_it_is_a_port_s():
    reading = cargo_with("Tonnes,Equipment", "9,Tanks", "9,Bridging", "9,Mobile crane")
    assert column(reading, "description")[0] == "Tanks" and not any(column(reading, "equipment"))
    reading = cargo_with("Tonnes,Equipment", "9,ramp", "9,crane", "9,cold store")
    assert column(reading, "equipment")[0] == {"ramp"}


def test_what_is_counted_as_vehicles_is_vehicles():
    reading = cargo_with("Tonnes,No. of vehicles", "90,7", "50,")
    assert column(reading, "cargo_type") == ["vehicles", "general"]


def test_a_territory_s_main_airfield_is_not_abroad():
    reading = lists("From,To,Tonnes\nMiami,San Juan PR,40\n", "Name,Type,Base\nHerc,C-130J,Miami\n")
    assert "TJSJ" in reading.scenario.port_by_id


def test_numbers_where_the_weights_are_blank_may_be_people():
    rows = "40,,9", ",85,9"
    question = errors(cargo_with("Tonnes,Bods,Due", *rows))[0]
    assert question.choices == ("Bods", "none")
    assert column(cargo_with("Tonnes,Bods,Due", *rows, **{question.key: "Bods"}), "passengers") == [0, 85]


def test_a_second_fleet_list_is_never_dropped_without_a_warning_and_can_be_added():
    more = {"air wing": "Type,Qty,Apron\nC-17,2,Nairobi\n"}
    [warning] = lists(*AIRLIFT, **more).warnings
    answers = {warning.key: "join", "heading:air wing.csv:location": "Apron"}
    assert column(lists(*AIRLIFT, answers, **more), "count", "assets") == [1, 2]
