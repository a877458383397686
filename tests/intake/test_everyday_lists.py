"""What two ordinary spreadsheets tend to hold."""

import pytest

from deploy_core import make_plan
from deploy_core.intake import Upload, read_files

FLEET = Upload("fleet.csv", b"Name,Type,Location\nTern,Ship,Auckland\n")


def read(cargo, **answers):
    return read_files(Upload("cargo.csv", cargo.encode()), FLEET, answers=answers)


def test_an_island_town_with_no_known_port_is_given_one_and_that_can_be_refused():
    cargo = "Ref,From,To,Tonnes\nA,Auckland,Nuku'alofa,100\n"
    reading = read(cargo)
    [warning] = reading.warnings
    assert "one is assumed there" in warning.message
    assert make_plan(reading.scenario, method="heuristic").missed == 0
    refused = read(cargo, **{warning.key: "do not use"})
    assert make_plan(refused.scenario, method="heuristic").shipments == ()


@pytest.mark.parametrize(("cells", "urgencies"), [(("High", "low"), [3, 1]), (("1", "3"), [1, 1])])
def test_a_priority_in_words_is_the_urgency_and_one_in_numbers_is_not_guessed(cells, urgencies):
    rows = "".join(f"R{cell},Auckland,Suva,100,{cell}\n" for cell in cells)
    reading = read("Ref,From,To,Tonnes,Priority\n" + rows)
    assert [cargo.urgency for cargo in reading.scenario.requirements] == urgencies
    told = [each.text for each in reading.assumptions] + [each.message for each in reading.warnings]
    assert any('"High" read as 3' in text or '"Priority" is not known' in text for text in told)


def test_a_near_miss_of_a_column_that_no_plan_depends_on_does_not_block():
    reading = read("Ref,From,To,Tonnes,Consignmnt\nA,Auckland,Suva,100,Food\n")
    assert reading.scenario and "Did you mean group?" in reading.warnings[0].remedy


def test_ship_is_a_mode_and_not_a_class():
    [ship] = read("Ref,From,To,Tonnes\nA,Auckland,Suva,100\n").scenario.assets
    assert (ship.mode, ship.type) == ("sea", "")
