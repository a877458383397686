"""Numbers, days, units and extracts, as planners write them."""

import pytest

from deploy_core.intake import Upload, read_files
from deploy_core.report.display import Display
from tests.intake.lists import assumed, errors
from tests.intake.tables import TABLES, only_problem, reading, uploads
from tests.intake.test_sources import zipped

EXTRACT = """EXERCISE
ULN,UNIT NAME,ORIGIN,POE,POD,DEST,MODE,RLD,ALD,EAD,LAD,RDD,PAX,BULK STONS,OVER STONS,OUT STONS,SQFT
K1,Engineers,,,,,,,,,,,,,,,
K1A,Engineers,DEPOT,NEAR,FAR,FAR,S,N002,C001,C005,C009,C+12,0,10.5,200,40,3000
K1B,Engineers,DEPOT,,,FAR,P,\\N,C004,,C020,,35,8,0,0,
M1,Reserve,DEPOT,,,FAR,S,C010,,,9999,9999,0,50,0,0,
N1,Liaison,FAR,,,FAR,Z,,,,,,4,1,0,0,
"""


def one(heading, *cells, answers=None, settings="setting,value\nday_zero,2027-03-01\n"):
    weight = "" if heading.split()[0] in ("Weight", "quantity") else "5"
    rows = "".join(f"R{n}\tDEPOT\tFAR\t{cell}\t{weight}\n" for n, cell in enumerate(cells))
    text = f"id\torigin\tdestination\t{heading}\t{weight and 'quantity'}\n{rows}"
    return read_files(*uploads(requirements=text, settings=settings), answers=answers)


@pytest.mark.parametrize(
    "text", ["1,250.5", "1.250,5", "1 250,5", "1'250.5", "1250,50", "1.2505E3", "2501000 lb"]
)
def test_numbers(text):
    assert one("quantity", text).scenario.tons == pytest.approx(1250.5)


@pytest.mark.parametrize(
    ("unit", "tons"), [("(kg)", 2.2046), ("[lbs]", 1), ("tonnes", 2204.62), ("in LT", 2240)]
)
def test_units_in_headings(unit, tons):
    assert one(f"Weight {unit}", "2000").scenario.tons == pytest.approx(tons, rel=1e-4)


def test_other_units():
    assert one("Area (m²)", "100").scenario.requirements[0].area == pytest.approx(1076.39, abs=0.01)
    assert reading(lanes="from,to,Distance (km)\nNEAR,FAR,1852\n").scenario.lanes[0].miles == pytest.approx(
        1000
    )
    by_row = "id,from,to,Qty,Unit\nA,DEPOT,FAR,2000,lb\nB,DEPOT,FAR,3,stons\n"
    assert reading(requirements=by_row).scenario.tons == 4
    assert only_problem(reading(requirements=by_row.replace("stons", "pallets")), "error").value == "pallets"


def test_units_in_a_row_of_their_own_and_a_total_in_any_column():
    result = reading(
        requirements="Weight,id,from,to\nlb,-,,\n---,---,---,---\n4000,A,DEPOT,FAR\n4000,Total,,\n"
    )
    assert (result.scenario.tons, list(result.tallies[0].read)) == (2, [4])


def test_a_word_for_nothing_is_said():
    assert '"n/a" read as a blank' in assumed(one("Due", "n/a"))


def test_an_empty_export_does_not_leave_the_old_cargo_in_use():
    assert only_problem(read_files(*uploads(), Upload("export.csv", b"")), "error").message == "It is empty."


def test_repeated_cells_in_an_ods_file_are_counted_before_they_are_made():
    cell = '<table:table-cell table:number-columns-repeated="900" office:value-type="float"/>'
    xml = f'<table:table-row table:number-rows-repeated="90000">{cell}</table:table-row>'
    assert (
        "too large" in errors(read_files(Upload("cargo.ods", zipped({"content.xml": xml}).data)))[0].message
    )


def test_weight_wins_over_a_count_of_boxes():
    assert reading(requirements="id,from,to,Quantity,Weight (lb)\nA,DEPOT,FAR,7,4000\n").scenario.tons == 2


@pytest.mark.parametrize(
    "text",
    [
        *("14", "C014", "c+14", "Day 14", "2027-03-15", "2027-03-15T08:00:00Z", "20270315", "15/03/27"),
        *(
            "3/15/2027 12:00 AM",
            "15.03.2027",
            "15MAR27",
            "Monday, March 15th, 2027",
            "151200ZMAR27",
            "46461",
            "1.4E+01",
        ),
    ],
)
def test_days(text):
    assert one("Due", text).scenario.requirements[0].required_day == 14


@pytest.mark.parametrize(
    ("heading", "cell", "answer", "attribute", "value"),
    [
        ("Due", "03/04/27", "day first", "required_day", 33),
        ("Due", "03/04/27", "month first", "required_day", 3),
        ("quantity", "1.250", "decimal comma", "quantity", 1250),
        ("quantity", "1,250", "decimal comma", "quantity", 1.25),
        ("Weight (MTON)", "4", "short tons", "quantity", 4),
        ("Weight (crates)", "4000", "pounds", "quantity", 2),
        ("requird_day", "8", "required_day", "required_day", 8),
    ],
)
def test_what_is_ambiguous_is_asked_once(heading, cell, answer, attribute, value):
    question = only_problem(one(heading, cell, cell), "error")
    assert answer in question.choices
    assert (
        getattr(one(heading, cell, answers={question.key: answer}).scenario.requirements[0], attribute)
        == value
    )


def test_other_cells_settle_a_form():
    assert one("Due", "03/04/27", "25/04/27").scenario.requirements[0].required_day == 33
    assert one("quantity", "1.250", "0,5").scenario.tons == 1250.5
    assert errors(one("Due", "03/04/27", "25/04/27", "04/25/27"))


def test_deadlines_alone_do_not_say_when_day_0_is():
    assert only_problem(one("Due", "2027-03-15", settings=None), "error").key == "setting:day_zero"


def test_a_cell_is_mended_or_its_row_left_out():
    problem = only_problem(one("quantity", "see note", "2"), "error")
    assert one("quantity", "see note", "2", answers={problem.key: "5"}).scenario.tons == 7
    left = one("quantity", "see note", "2", answers={"row:requirements.csv:2": "leave out"})
    assert (left.scenario.tons, left.tallies[0].left_out[2]) == (2, "left out by you")


def test_a_synonym_for_a_mode_is_said():
    assert '"boat" read as sea' in assumed(one("mode", "boat"))


def test_an_extract():
    result = reading(requirements=EXTRACT)
    vehicles, freight, people = result.scenario.requirements
    assert (vehicles.quantity, vehicles.area, vehicles.cargo_type, vehicles.mode) == (
        250.5,
        3000,
        "vehicles",
        "sea",
    )
    assert (vehicles.available_day, vehicles.required_day, vehicles.group) == (-2, 12, "Engineers")
    assert (freight.quantity, freight.passengers, freight.available_day, freight.required_day) == (
        8,
        0,
        3,
        20,
    )
    assert (people.id, people.quantity, Display().load(people, 7)) == ("K1B-PAX", 7, "35 people")
    reasons = [result.tallies[0].left_out[row] for row in (3, 6, 7)]
    assert reasons == ["K1 is a parent row", "M1 is on call", "N1 is in place (mode Z)"]
    assert [(each.earliest_load_day, each.earliest_unload_day) for each in (vehicles, people)] == [
        (1, 5),
        (4, None),
    ]
    assert [problem.column for problem in result.problems if "not enforced" in problem.message] == ["LAD"]


def test_seats_make_a_passenger_aircraft():
    (asset,) = reading(assets="id,mode,location,speed,seats\nP,sea,NEAR,20,300\n").scenario.assets
    assert (asset.capacity, asset.cargo_types) == (60, {"passengers"})


@pytest.mark.parametrize(
    ("source", "words"),
    [
        (lambda: Upload("requirements.csv", b"a\n" * 300_001), "100,000 rows"),
        (lambda: Upload("requirements.csv", bytes(50_000_001)), "over 50 MB"),
        (lambda: zipped({"requirements.csv": bytes(100_000_001)}), "once unpacked"),
        (lambda: Upload("assets.csv", b"id,mode,location,count\nS,sea,NEAR,10001\n"), "limit is 10,000"),
        (lambda: Upload("settings.csv", b"setting,value\nhorizon,4000\n"), "over 3,660 days"),
    ],
)
def test_limits(source, words):
    assert words in errors(read_files(*uploads(), source()))[0].message


def test_real_use_is_within_the_limits():
    assets = TABLES["assets"].replace("id,", "count,id,").replace("SHIP", "2000,SHIP")
    assert reading(assets=assets, settings="setting,value\nhorizon,730\n").problems == ()
