import pytest

from deploy_core.intake import InputError, read_scenario
from tests.intake.tables import TABLES, only_problem, reading, uploads

CARGO = {"id": "R", "origin": "DEPOT", "destination": "FAR", "quantity": "10"}


def cargo(**cells):
    row = CARGO | cells
    return f"{','.join(row)}\n{','.join(row.values())}\n"


@pytest.mark.parametrize(
    ("column", "value"),
    [
        *(("quantity", text) for text in ("", "NaN", "inf", "1e999", "1e13", "-5", "1_000", "12 boxes")),
        *(("required_day", text) for text in ("2.5", "31 Feb 2027", "12000")),
        ("mode", "pigeon"),
        ("origin", "NOWHERE"),
        ("poe", "DEPOT"),
    ],
)
def test_a_bad_cell_is_named(column, value):
    problem = only_problem(reading(requirements=cargo(**{column: value})), "error")
    assert (problem.file, problem.row, problem.column, problem.value) == (
        "requirements.csv",
        2,
        column,
        value,
    )
    assert problem.remedy


@pytest.mark.parametrize(
    ("table", "text", "row", "words"),
    [
        ("requirements", cargo(quantity="1,200"), 2, "5 cells"),
        ("requirements", cargo(quantity="1.200").replace(",", ";"), 2, "thousands or decimals"),
        ("requirements", cargo(requierd_day="4"), 1, "Did you mean required_day?"),
        ("requirements", cargo(Quantity="4"), 1, "Two columns"),
        ("requirements", cargo(id='"R'), 2, "quotation mark"),
        ("requirements", cargo(id='"R,DEPOT,FAR,5\nS"'), 2, "several lines"),
        ("requirements", cargo() + "\nR,DEPOT,FAR,5\n", 4, "already used in requirements.csv, row 2"),
        ("requirements", "id,origin,destination\nR,DEPOT,FAR\n", 1, "quantity: This required column"),
        ("ports", "NEAR\nFAR\n", 1, "No row has this table's headings"),
        ("ports", "id,mode\nNEAR,sea\nFAR,see\n", 3, "sea, air"),
        ("ports", "id,mode,latitude\nNEAR,sea,91\nFAR,sea,\n", 2, "90 or less"),
        ("sites", "id\nDEPOT\nFAR\n", 3, "already used in ports.csv, row 3"),
        ("assets", TABLES["assets"].replace(",10,", ",0,"), 2, "too small"),
        ("assets", "id,mode,location,speed,capacity,ports\nS,sea,NEAR,9,9,NEAR;FARR\n", 2, 'mean "FAR"?'),
        ("ground", "from,to,mode,miles\nDEPOT,NEAR,rail,\n", 2, "neither miles nor days"),
        ("ground", "from,to,mode,miles\nDEPOT,NEAR,rail,far\n", 2, "not a number"),
        ("outages", "place,first_day,last_day,capacity\nFAR,5,4,0\n", 2, "before it starts"),
        ("settings", "setting,value\nhorizn,40\n", 2, "Did you mean horizon?"),
        ("settings", "setting,value\nhorizon,40\nhorizon,50\n", 3, "twice"),
        ("settings", "setting,value\nday_zero,03/04/27\n", 2, "3 April 2027"),
    ],
)
def test_one_mistake_is_one_error(table, text, row, words):
    problem = only_problem(reading(**{table: text}), "error")
    assert (problem.file, problem.row) == (f"{table}.csv", row)
    assert words in str(problem)


@pytest.mark.parametrize(
    ("table", "text", "words"),
    [
        ("requirements", cargo(remarks="fragile"), '"remarks" is not known'),
        ("requirements", cargo(**{"": "fragile"}), '"fragile" has no heading'),
        ("requirements", cargo(available_day="9", required_day="8"), "before it is available"),
        ("requirements", cargo(quantity="0"), "weighs nothing"),
        ("requirements", cargo(destination="DEPOT"), "starts where it is wanted"),
        ("requirements", cargo(mode="land", pod="FAR"), "must go by land"),
        ("requirements", cargo(mode="air"), 'No asset carries "general" in the mode air'),
        ("requirements", cargo(equipment="crane"), 'No port has "crane"'),
        ("assets", TABLES["assets"].replace("sea", "air"), "fewer than two ports"),
        ("ports", "id,mode,capacity\nNEAR,sea\nFAR,sea,1\n", "2 cells"),
        ("lanes", TABLES["lanes"] + "NEAR,FAR,500\n", "later row is used"),
        ("settings", "setting,value\nhorizon,0\n", "after the horizon"),
    ],
)
def test_doubtful_input_is_read_with_a_warning(table, text, words):
    assert words in str(only_problem(reading(**{table: text}), "warning"))


def test_all_problems_come_in_one_report_with_errors_first():
    sources = uploads(
        requirements=cargo(remarks="", origin="DEPOTT", quantity="x"), lanes="from,to,miles\nNEAR,FAR,-1\n"
    )
    with pytest.raises(InputError) as raised:
        read_scenario(*sources)
    found = [(problem.severity, problem.column) for problem in raised.value.problems]
    assert found == [("error", "miles"), ("error", "quantity"), ("error", "origin"), ("warning", "remarks")]
    assert str(raised.value).splitlines()[2] == (
        'Error: requirements.csv, row 2, column origin: "DEPOTT" is not a known place. '
        'Did you mean "DEPOT"? If not, give a town near it, its code, or its latitude and longitude.'
    )


def test_days_may_be_zero_or_negative():
    (read,) = reading(requirements=cargo(available_day="-3", required_day="0")).scenario.requirements
    assert (read.available_day, read.required_day) == (-3, 0)


def test_ports_that_cannot_be_located_get_no_lanes():
    result = reading(lanes=None)
    assert result.scenario.lanes == ()
    assert {problem.key for problem in result.problems} == {"", "place:NEAR", "place:FAR"}
