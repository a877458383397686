import pytest

from deploy_core.intake.geography.gazetteer import look_up
from deploy_core.intake.geography.globe import nautical_miles, point_of
from tests.intake.lists import errors, lists

FLEET = "id,type,location\nS,roro,ZADUR\n"


def read(*destinations, headings="", answers=None):
    """Each destination is a text, or a text and the cells under the further headings."""
    rows = [each if isinstance(each, tuple) else (each, "") for each in destinations]
    lines = [f'R{n},ZADUR,"{text}",10{"," * bool(headings)}{more}' for n, (text, more) in enumerate(rows)]
    cargo = "\n".join([f"id,from,to,stons{',' * bool(headings)}{headings}", *lines])
    return lists(cargo, FLEET, answers, settings="setting,value\nestimate_routes,none\n")


def is_near(reading, point, row=0):
    scenario = reading.scenario
    return nautical_miles(point_of(scenario.place(scenario.requirements[row].destination)), point) < 20


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("Langley AFB", "KLFI"),
        ("Edwards Air Force Base", "KEDW"),
        ("RAF Lakenheath", "EGUL"),
        ("Moron AB", "LEMO"),
        ("Port of Tacoma", "USTIW"),
        ("Hai Phong", "VNHPH"),
        ("Izmir, Türkiye", "TRIZM"),
        ("Matadi, DR Congo", "CDMAT"),
        ("Halifax, Nova Scotia", "CAHAL"),
        ("MACAS", "MACAS"),
        ("Singapore", "SGSIN"),
        ("Nadi International Airport", "NFFN"),
    ],
)
def test_the_words_round_a_name_are_evidence(text, code):
    assert [entry.code for entry in look_up(text)] == [code]


@pytest.mark.parametrize(
    "text", ["TBC", "Various", "Depot", "Nbo", "Port of Denver", "State Center", "East Africa"]
)
def test_a_word_is_not_taken_for_a_code_or_a_village(text):
    (question,) = errors(read(text))
    assert question.key == f"place:{text}"


@pytest.mark.parametrize(
    ("text", "within"),
    [
        ("Peru", "Peru"),
        ("Côte d'Ivoire", "Ivory Coast"),
        ("Korea, Rep.", "South Korea"),
        ("SSD", "South Sudan"),
        ("Texas", "Texas"),
        ("Luzon", "Philippines"),
    ],
)
def test_a_country_or_region_is_asked_about_and_its_own_places_are_offered(text, within):
    (question,) = errors(read(text))
    assert question.choices and all(within in choice for choice in question.choices)
    assert read(text, answers={question.key: question.choices[0]}).scenario


def test_a_code_of_both_an_airport_and_a_country_goes_by_the_rest_of_the_file():
    assert is_near(read("FRA", "NBO"), (50.03, 8.56))
    assert {question.value for question in errors(read("FRA", "Kenya"))} == {"FRA", "Kenya"}


def test_the_other_places_settle_a_name_and_the_match_is_marked_as_doubtful():
    reading = read("Tripoli", "Beirut", "Zahle", "Latakia")
    assert is_near(reading, (34.44, 35.84))
    assert [place.text for place in reading.places if place.doubt] == ["Tripoli"]
    assert is_near(read("Tripoli", "Benghazi", "Tobruk"), (32.89, 13.19))


def test_a_small_place_far_from_all_the_others_is_asked_about():
    assert read("Tarbes").scenario
    (question,) = errors(read("Tarbes", "Manila", "Cebu", "Baguio", "Iloilo"))
    assert "far from your other places" in question.message
    assert read(
        "Tarbes", "Manila", "Cebu", "Baguio", "Iloilo", answers={question.key: question.choices[0]}
    ).scenario


def test_a_foreign_name_of_a_far_city_does_not_stand_in_for_an_unknown_village():
    (question,) = errors(read("Yida", "Juba", "Malakal", "Bentiu"))  # Spanish for Jeddah
    assert "not its usual name" in question.message


def test_a_typed_name_is_shown_as_typed_and_a_code_gets_its_name():
    scenario = read("Cebu", "PHMNL").scenario
    assert [scenario.place(name).name for name in ("Cebu", "PHMNL")] == ["", "Manila"]


def test_a_consignee_on_every_row_does_not_make_too_many_places():
    reading = read(*(("Mombasa", f"Clinic {n}") for n in range(1_100)), headings="To name")
    assert {cargo.destination for cargo in reading.scenario.requirements} == {"Mombasa"}


def test_a_country_column_tells_two_rows_of_one_name_apart():
    reading = read(("Valencia", "Spain"), ("Valencia", "VEN"), headings="To country")
    assert is_near(reading, (39.47, -0.38)) and is_near(reading, (10.16, -68.0), row=1)
    (question,) = errors(read(("Rotterdam", "Nepal"), headings="To country"))
    assert all("Nepal" in choice for choice in question.choices)


def test_coordinates_win_unless_the_country_contradicts_them():
    headings = "To country,To latitude,To longitude"
    assert is_near(read(("Paris", "Kenya,2.5,38.1"), headings=headings), (2.5, 38.1))
    (question,) = errors(read(("Paris", "Kenya,38.1,2.5"), headings=headings))
    assert "not in Kenya" in question.message


def test_a_name_column_outweighs_a_code_that_is_an_airfield_by_chance():
    assert is_near(read(("YSSY", "Ramstein AB"), headings="To name"), (49.44, 7.6))
    (question,) = errors(read(("YSSY", "Zzyzx Barracks 9"), headings="To name"))
    assert "Sydney" in question.message
