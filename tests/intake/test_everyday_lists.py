"""What two ordinary spreadsheets tend to hold."""

import pytest

from deploy_core import make_plan
from deploy_core.intake import Upload, read_files

FLEET = Upload("fleet.csv", b"Name,Type,Location\nTern,Ship,Auckland\n")


def read(cargo, **answers):
    return read_files(Upload("cargo.csv", cargo.encode()), FLEET, answers=answers)


def test_an_island_town_with_no_known_port_is_given_one_and_that_can_be_refused():
    cargo = "Ref,From,To,Tonnes\nA,Auckland,Tofua (-19.75; -175.07),100\n"
    reading = read(cargo)
    [warning] = reading.warnings
    assert "one is assumed there" in warning.message
    assert make_plan(reading.scenario, method="heuristic").missed == 0
    refused = read(cargo, **{warning.key: "do not use"})
    assert make_plan(refused.scenario, method="heuristic").shipments == ()


@pytest.mark.parametrize(
    ("cells", "answers", "urgencies"),
    [
        (("High", "low"), {}, [3, 1]),
        (("1", "3", "", "2"), {}, [3, 1, 1, 2]),
        (("P2", "P1 - life saving"), {}, [1, 2]),
        (("10", "20"), {"priority:cargo.csv": "highest first"}, [1, 2]),
        (("1", "3"), {"priority:cargo.csv": "ignore"}, [1, 1]),
        (("1", "3"), {"column:cargo.csv:Priority": "urgency"}, [1, 3]),
    ],
)
def test_a_priority_is_the_urgency_with_1_first(cells, answers, urgencies):
    rows = "".join(f"R{cell},Auckland,Suva,100,{cell}\n" for cell in cells)
    reading = read("Ref,From,To,Tonnes,Priority\n" + rows, **answers)
    assert [cargo.urgency for cargo in reading.scenario.requirements] == urgencies
    assert answers or any("comes first" in each.text or "High" in each.text for each in reading.assumptions)


def test_a_near_miss_of_a_column_that_no_plan_depends_on_does_not_block():
    reading = read("Ref,From,To,Tonnes,Consignmnt\nA,Auckland,Suva,100,Food\n")
    assert reading.scenario and "Did you mean group?" in reading.warnings[0].remedy


def test_ship_is_a_mode_and_not_a_class():
    [ship] = read("Ref,From,To,Tonnes\nA,Auckland,Suva,100\n").scenario.assets
    assert (ship.mode, ship.type) == ("sea", "")
