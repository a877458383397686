"""A column is judged by its heading, its unit and its cells together."""

from random import Random

import pytest

from deploy_core.intake import Upload, read_files
from deploy_core.intake.parse.vocabulary import TABLES
from tests.intake.lists import assumed, at_sea, cargo_with, column, errors
from tests.intake.tables import TABLES as CLEAN
from tests.intake.tables import only_problem, reading, uploads


@pytest.mark.parametrize(
    ("headings", "row", "tons"),
    [
        ("Qty,Net weight (lb)", "3400,4000", 2),
        ("Qty,GrossWeightLb", "3400,4000", 2),
        ("Qty,Gross wt lbs", "3400,4000", 2),
        ("Quantity,Cargo weight lb", "3400,4000", 2),
        ("Amount,Cargo (lb)", "3400,4000", 2),
        ("Net weight (lb),Gross weight (lb)", "3000,4000", 2),
        ("Qty (pcs),Total mass [lb]", "7,4000", 2),
        ("Qty,UOM,Weight (lb)", "130,cartons,4000", 2),
        ("Qty,Units,Weight", "130,cartons,2", 2),
        ("Qty,Unit,Weight", "130,boxes,2", 2),
        ("Weight,Unit", "2,3rd Battalion", 2),
        ("Qty,Unit weight (lb)", "40,100", 2),
        ("Qty,Unit weight,UOM", "40,100,lb", 2),
        ("Qty,UOM,Unit weight", "4,crates,0.5", 2),
        ("No of pieces,lb per piece", "40,100", 2),
        ("Qty,Unit weight (lb),Total weight (lb)", "40,100,6000", 3),
        ("Required (STONS)", "2", 2),
        ("Required (lb),Available (lb),Weight (lb)", "850,240,4000", 2),
        ("quantity,Axle load (t)", "2,9", 2),
    ],
)
def test_the_weight_is_found(headings, row, tons):
    result = cargo_with(headings, row)
    assert column(result, "quantity") == [tons]
    assert (column(result, "available_day"), column(result, "required_day")) == ([1], [None])


@pytest.mark.parametrize(
    ("headings", "row", "answer", "name", "value"),
    [
        ("Qty,Food (lb)", "900,4000", "Food (lb)", "quantity", 2),
        ("Required (lb),In stock (lb)", "4000,100", "Required (lb)", "quantity", 2),
        ("quantity,Chargeable weight (lb)", "900,4000", "Chargeable weight (lb)", "quantity", 2),
        ("Qty,Shipping weight", "900,2", "Shipping weight", "quantity", 2),
        ("Weight", "4000000", "pounds", "quantity", 2000),
        ("Amount,Currency", "4000,USD", "pounds", "quantity", 2),
        ("Pieces", "4", "1000 lb", "quantity", 2),
        ("No of pallets", "4", "1000 lb", "quantity", 2),
        ("STONS,ETA", "1,5 May", "none", "required_day", None),
        ("Qty (pcs)", "80", "50 lb", "quantity", 2),
        ("Volume (m3),Quantity (bags)", "9,80", "50 lb", "quantity", 2),
        ("Item,Qty", "Blankets,1000", "4 lb", "quantity", 2),
        ("Qty,UOM", "80,sacks", "50 lb", "quantity", 2),
        ("Weight", "2 tons", "short tons", "quantity", 2),
        ("STONS,ETA", "1,C+9", "ETA", "required_day", 9),
        ("STONS,Expected on site", "1,C009", "Expected on site", "required_day", 9),
        ("STONS,Landing day", "1,9", "none", "required_day", None),
        ("STONS,Due,ETD", "1,9,C+4", "ETD", "available_day", 4),
        ("STONS,Required", "1,850", "ignore", "required_day", None),
        ("STONS,Ready (week)", "1,2", "week numbers", "available_day", 8),
        ("STONS,Ready (weeks)", "1,2", "weeks from the start", "available_day", 15),
        ("STONS,Due week", "1,2", "week numbers", "required_day", 14),
        ("STONS,RLD,RDD", "1,C001,D+30", "C+10", "required_day", 40),
    ],
)
def test_a_guess_that_would_change_the_answer_is_asked(headings, row, answer, name, value):
    (question,) = errors(cargo_with(headings, row))
    result = cargo_with(headings, row, **{question.key: answer})
    assert column(result, name) == [value]
    assert not any("applies to nothing" in problem.message for problem in result.problems)


def test_an_unused_column_of_dates_is_asked_about_only_where_there_is_no_deadline():
    (question,) = errors(cargo_with("STONS,Ready,Entered,Fecha", "1,2027-05-03,2027-04-01,2027-05-09"))
    assert set(question.choices) == {"Entered", "Fecha", "none"}
    assert cargo_with("STONS,Ready,Due,Entered", "1,2027-05-03,2027-05-09,2027-04-01").scenario


@pytest.mark.parametrize(
    ("heading", "cell", "day"),
    [
        *(
            (text, "9", 9)
            for text in ("Arrive by", "NLT", "Target date", "Latest delivery", "RRD", "Due (days)")
        ),
        *((text, "9", 9) for text in ("Required on site", "No later than", "Need date", "Due in days")),
        *(("Deadline (hours)", "72", 3), ("Deadline hrs", "73", 4), ("Due", "48 h", 2), ("Due", "H+30", 2)),
        *(("Due", "2 weeks", 14), ("Due", "wk 3", 21), ("Due", "5 days", 5), ("Due", "D+30", 30)),
    ],
)
def test_deadlines(heading, cell, day):
    assert column(cargo_with(f"STONS,{heading}", f"1,{cell}"), "required_day") == [day]


def test_a_heading_whose_cells_do_not_suit_gives_way():
    assert column(cargo_with("STONS,Required,Due", "1,yes,9"), "required_day") == [9]
    windows = "From,To,Departure port,Arrival port,STONS,Ready,Due\n2027-01-01,2027-02-01,NEAR,FAR,1,1,9\n"
    assert column(at_sea(windows), "destination") == ["FAR"]


@pytest.mark.parametrize(
    "ends",
    [
        *(
            "Origin Port,Destination Port",
            "Departure port,Arrival port",
            "origin_country,destination_country",
        ),
        *("Port of origin,Port of destination", "From city,To city", "Origin name,Dest name", "POL,POD"),
    ],
)
def test_the_ends_of_a_move(ends):
    (cargo,) = at_sea(f"Order ID,{ends},STONS\nK1,NEAR,FAR,5\n").scenario.requirements
    assert (cargo.id, cargo.origin, cargo.destination) == ("K1", "NEAR", "FAR")


def test_bare_weights_among_those_with_units_are_asked():
    assert "Some cells are in tonnes" in errors(cargo_with("Weight", "10 t", "400"))[0].message


@pytest.mark.parametrize(
    "text",
    [
        "Ref,Route,,Weight (lb),\n,From,To,Net,Gross\nA,NEAR,FAR,3000,4000\n",
        "Ref,Origin,,Destination,,lb\n,Country,Port,Country,Port,Weight\nA,Kenya,NEAR,Kenya,FAR,4000\n",
        "Cargo list,,,\nRef,Route,,STONS\nRef,From,To,STONS\nA,NEAR,FAR,2\n",
    ],
)
def test_headings_on_two_rows(text):
    (cargo,) = at_sea(text).scenario.requirements
    assert (cargo.id, cargo.origin, cargo.destination, cargo.quantity) == ("A", "NEAR", "FAR", 2)


def test_a_port_beside_an_origin_is_the_port_of_loading():
    assert column(reading(requirements="Origin,Origin port,To,STONS\nDEPOT,NEAR,FAR,5\n"), "poe") == ["NEAR"]


def test_one_value_stands_for_a_missing_column():
    text = "id,destination,quantity\nA,FAR,5\nB,FAR,6\n"
    question = only_problem(reading(requirements=text), "error")
    result = read_files(*uploads(requirements=text), answers={question.key: "DEPOT"})
    assert column(result, "origin") == ["DEPOT", "DEPOT"]


@pytest.mark.parametrize(
    ("heading", "cells", "items"),
    [
        ("Items", ("14", "3"), [14, 3]),
        ("No of vehicles", ("14", ""), [14, 0]),
        ("Items", ("Tents", "12 stoves"), [0, 0]),
        ("items", ("tents", "stoves"), [0, 0]),
        ("Items", ("1", "2", "3"), [0, 0, 0]),
        ("Items", ("0041", "0007"), [0, 0]),
        ("Items", ("480021", "730455"), [0, 0]),
        ("Item", ("14", "3"), [0, 0]),
        ("Item no", ("14", "3"), [0, 0]),
    ],
)
def test_only_a_count_makes_items(heading, cells, items):
    assert column(cargo_with(f"STONS,{heading}", *(f"70,{cell}" for cell in cells)), "items") == items


def test_heavy_pieces_travel_whole():
    result = cargo_with("Qty,Weight each (STONS)", "14,70", "500,0.01")
    assert (column(result, "quantity"), column(result, "items")) == ([980, 5], [14, 0])


@pytest.mark.parametrize(
    ("headings", "rows", "counts"),
    [
        ("Number,Name", ("1,A", "2,B", "3,C"), [1, 1, 1]),
        ("Name,Number", ("A,1", "B,2", "C,3", "D,4"), [1, 1, 1, 1]),
        ("Name,Number", ("A,4", "B,2"), [4, 2]),
        ("Name,Qty", ("A,1", "B,2", "C,3"), [1, 2, 3]),
        ("Name,No of ships", ("A,4",), [4]),
        ("Name,Available", ("A,4",), [1]),
        ("Name,Qty (t)", ("A,4000",), None),
        ("Name,Number", ("A,1", "B,2"), None),
        ("Name,Number", ("A,9134567",), None),
        ("Number,Name", ("3,A", "7,B"), None),
        ("Available", ("9",), None),
        ("No.", ("4", "2"), None),
        ("No.", ("1", "2"), [1, 1]),
    ],
)
def test_row_numbers_and_days_are_not_counts(headings, rows, counts):
    result = at_sea(fleet=f"{headings},Type,Base\n" + "".join(f"{row},coaster,NEAR\n" for row in rows))
    assert column(result, "count", "assets") == counts if counts else len(errors(result)) == 1


def test_the_columns_of_real_lift_in_usual_words_and_units():
    fleet = "Name,Mode,Base,Knots,Payload (STONS),Ground time (min),Range (km),Runway required (m),Capacity (pax)\n"
    ports = "Code,Type,Runway length (m),Max draft (m),Working MOG,Operating hours,Fuel available,Hub\n"
    result = reading(
        assets=f"{fleet}A,air,FIELD,300,9,90,1852,914.4,none\n",
        ports=f"{ports}NEAR,sea,,9.144,,12 h,Y,no\nFAR,sea,,,,,,\nFIELD,air,1524,,2,,N,yes\n",
        ground="from,to,mode,Transit days,Capacity (lb/day)\nDEPOT,NEAR,truck,1,8000\n",
    )
    (asset,), (near, _, field) = result.scenario.assets, result.scenario.ports
    assert (asset.turnaround_hours, asset.range, asset.runway, asset.seats) == (
        1.5,
        pytest.approx(1000),
        3000,
        0,
    )
    assert (near.depth, near.open_hours, near.fuel, near.transfer_days) == (30, 12, "yes", None)
    assert (field.runway, field.berths, field.fuel, field.transfer_days) == (5000, 2, "no", 1)
    assert result.scenario.ground[0].capacity == 4


def test_a_length_with_no_unit_is_asked_where_it_may_be_metres():
    ports = "id,mode,{}\nNEAR,sea,9\nFAR,sea,{}\n"
    assert only_problem(reading(ports=ports.format("Depth", 12)), "error").choices == ("feet", "metres")
    assert "Read as feet" in assumed(reading(ports=ports.format("Depth", 40)))
    assert reading(ports=ports.format("depth", 12)).problems == ()


def test_a_column_that_only_shares_a_name_with_one_of_real_lift_is_passed_over():
    result = reading(ports="id,mode,Fuel\nNEAR,sea,Diesel\nFAR,sea,HFO\n")
    assert "not used" in only_problem(result, "warning").message


@pytest.mark.parametrize(
    ("table", "name", "cell"),
    [
        *(("requirements", "items", cell) for cell in ("2.5", "-1")),
        ("requirements", "earliest_unload_day", "soon"),
        *(("assets", "turnaround_hours", "0"), ("assets", "range", "far"), ("assets", "seats", "1.5")),
        *(("ports", "fuel", "maybe"), ("ports", "open_hours", "25"), ("ports", "transfer_days", "0")),
        ("ground", "capacity", "-4"),
    ],
)
def test_bad_values_of_real_lift(table, name, cell):
    headings, first, *rest = CLEAN[table].splitlines()
    text = "\n".join([f"{headings},{name}", f"{first},{cell}", *(f"{row}," for row in rest)])
    problem = only_problem(reading(**{table: text}), "error")
    assert (problem.file, problem.row, problem.column, problem.value) == (f"{table}.csv", 2, name, cell)


def test_contradictions_of_real_lift():
    start = "id,origin,destination,quantity,"
    both = reading(requirements=f"{start}items,passengers\nR,DEPOT,FAR,2,3,10\n")
    assert "both 3 items and 10 passengers" in only_problem(both, "error").message
    late = reading(requirements=f"{start}required_day,EAD\nR,DEPOT,FAR,2,9,12\n")
    assert "before day 12, but it is due on day 9" in only_problem(late, "warning").message
    flying = reading(assets="id,mode,location,speed,capacity,runway\nS,sea,NEAR,10,5000,3000\n")
    assert "has a runway" in only_problem(flying, "warning").message


UNITS = ("", "", "", " (kg)", " (MT)", " (hours)", " (week)", " (pcs)", " (m)", " km", " ()", " (m3)")
CELLS = (
    *("", "", "0", "1", "2", "3", "850", "2.5", "-4", "1e400", "1,250", "007", "TBC", "n/a", "none", "Total"),
    *("NEAR", "FAR", "sea", "air", "kg", "tons", "cartons", "C-17", "tanker", "D+3", "C004", "2027-03-01"),
    *("03/04/27", "72 h", "5 t", "High", "P1", "yes", "²", "٣", "Subtotal", "leave out"),
)
OTHERS = (
    "Item",
    "Unit",
    "ETA",
    "Notes",
    "Unit weight",
    "Net weight",
    "Pieces",
    "#",
    "Country",
    "Origin name",
    "",
)
NEEDED = {
    "requirements": {"From": "NEAR", "To": "FAR", "Weight": "5"},
    "assets": {"Base": "NEAR", "Type": "coaster"},
    "catalogue": {"type": "coaster"},
}


def mixed_list(table, random):
    words = [word for each in TABLES[table].columns for word in TABLES[table].words(each)[:6]]
    headings = [random.choice(random.choice([words, words, OTHERS])) for _ in range(random.randint(0, 5))]
    columns = [(text.title() + random.choice(UNITS), random.sample(CELLS, 2)) for text in headings]
    columns += [(text, [cell]) for text, cell in NEEDED[table].items() if random.random() < 0.9]
    random.shuffle(columns)
    rows = [
        [text for text, _ in columns],
        *([random.choice(cells) for _, cells in columns] for _ in range(4)),
    ]
    return Upload(f"{table}.csv", "\n".join("\t".join(row) for row in rows).encode())


@pytest.mark.parametrize("seed", range(4))
def test_any_mix_of_headings_and_answers_gives_a_scenario_or_an_error(seed):
    random = Random(seed)
    fixed = uploads(settings="setting,value\nestimate_routes,none\n")
    for _ in range(60):
        sources, answers = [*fixed, mixed_list(random.choice(list(NEEDED)), random)], {}
        for _ in range(3):
            result = read_files(*sources, answers=answers)
            assert (result.scenario is None) == bool(errors(result))
            assert all(problem.remedy for problem in errors(result))
            for tally in (tally for tally in result.tallies if tally.mapping):
                assert not tally.read.keys() & tally.left_out.keys()
                days = [
                    text for text, name in tally.mapping.items() if name in ("available_day", "required_day")
                ]
                assert answers or not any(text.endswith(("(kg)", "(MT)")) for text in days)
            asked = [problem for problem in result.problems if problem.key]
            answers |= {each.key: random.choice(each.choices[:5] or CELLS) for each in asked}
