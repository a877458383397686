"""Types of ships and aircraft are known or asked about, and their figures fill the blanks."""

import pytest

from deploy_core.intake import catalogue_csv
from deploy_core.intake.complete.catalogue import shipped_types
from deploy_core.intake.complete.type_names import type_named
from deploy_core.report.data.assumptions import rests_on
from deploy_core.report.view import PlanView
from deploy_core.scenario.compatibility import may_carry
from tests.intake.lists import assumed, at_sea, column, errors, lists

FILL = {"catalogue:figures": "fill in"}
# Model-labelled. None is a name that must be asked about.
NAMES = {
    "C-130": "C130H, Lockheed L-100, Hercules, KC-130T",
    "C-130J": "C-130J-30, C130J Super Hercules, MC-130J",
    "C-17": "C17A, Boeing C-17 Globemaster III, C-17s, Globemaster III",
    "C-5": "C-5M Super Galaxy, C5",
    "Il-76": "IL76TD, Ilyushin Il-76MD, IL-76 TD-90",
    "An-124": "AN124-100, Antonov An-124 Ruslan",
    "An-12": "An-12BK",
    "An-26": "AN 26B",
    "A400M": "Airbus A400M Atlas, A-400",
    "KC-135": "KC-135 tanker, KC-135R",
    "A330 MRTT": "Airbus A330 MRTT",
    "747 freighter": "B747-400F, Boeing 747-8F, 747 charter",
    "767 airliner": "B767-300ER (pax), Boeing 767 passenger",
    "737 airliner": "Airbus A320neo, 737-800 passenger charter",
    "ATR 72 freighter": "ATR 72 freighter, ATR-72F",
    "Mi-8": "Mi-8MTV, Mil Mi-17 helicopter, MI8",
    "Mi-26": "Mi-26T",
    "CH-47": "CH-47F Chinook, Chinook",
    "UH-60": "Blackhawk, MH-60S",
    "V-22": "MV-22B Osprey",
    "Cessna Caravan": "Cessna 208B Grand Caravan, Grand Caravan",
    "Twin Otter": "DHC-6-300, de Havilland Twin Otter",
    "medium helicopter": "Helicopter, Utility helicopter",
    "roll-on/roll-off ship": "RoRo, Ro/Ro vessel, RO-RO cargo ship, PCTC, Pure car carrier",
    "large roll-on/roll-off ship": "LMSR, Watson-class LMSR, Large RoRo",
    "feeder container ship": "Feeder, Container feeder vessel, Feeder container",
    "container ship": "Containership, Container vessel",
    "general cargo ship": "General cargo, Multipurpose vessel, Breakbulk, Cargo ship",
    "coaster": "Geared coaster, Ice-class coaster",
    "Supramax": "Supramax bulk carrier, Handymax bulker",
    "bulk carrier": "Handysize, Bulker",
    "Capesize": "Cape size bulk carrier",
    "product tanker": "Tanker, Oil tanker, Handysize tanker",
    "Aframax": "Aframax tanker",
    "Panamax tanker": "Panamax tanker",
    "Panamax container ship": "Panamax container vessel",
    "ferry": "RoPax, Car ferry, Ro-Ro ferry",
    "fast ferry": "Fast ferry, High speed ferry, EPF",
    "landing craft": "LCU-2000, Landing craft",
    "tug and barge": "Barge, Tug & barge",
    "dhow": "Dhow",
    None: "Container truck, Tanker truck, Road tanker, Air tanker, Feeder aircraft, River ferry, LNG tanker, "
    "Cessna 172, C-172, An-2, An-225, Mi-24, C-12, Ferry flight, C-17 / C-130, Capesize tanker, Fishing boat, "
    "Container crane, Heavy lift, Small helicopter, Barge tanker, Drone",
}


@pytest.mark.parametrize("name", NAMES, ids=str)
def test_type_names(name):
    found = {text: type_named(text, shipped_types()) for text in NAMES[name].split(", ")}
    assert {text: kind and kind.name for text, kind in found.items()} == dict.fromkeys(found, name)


def test_every_type_is_found_by_each_of_its_names_and_has_a_source_for_each_figure():
    for kind in shipped_types():
        assert {type_named(name, shipped_types()) for name in kind.names} == {kind}, kind.name
        assert kind.sources.keys() == kind.figures.keys() >= {"speed", "capacity"}
        needed = (
            {"turnaround_hours", "hours_per_day", "range", "runway"} if kind.mode == "air" else {"draught"}
        )
        assert kind.is_generic or kind.figures.keys() >= needed | {"seats"}


def fleet(text, cargo="id,from,to,stons\nR,NEAR,FAR,10\n", **answers):
    return at_sea(cargo, text, **answers)


def test_figures_are_filled_in_without_a_ports_table_and_offered_with_one():
    charter = lists().scenario.assets[1]
    assert (charter.range, charter.turnaround_hours, charter.seats) == (2200, 3, 0)
    assert lists(answers={"catalogue:figures": "as written"}).scenario.assets[1].range is None
    own = fleet(text := "id,type,location\nA,C-17,FIELD\n")
    (offer,) = own.offers
    assert column(own, "range", "assets") == [None]
    assert column(fleet(text, **{offer.key: offer.choices[0]}), "range", "assets") == [3200]


def test_own_figures_win_and_each_assumed_one_has_a_source_and_a_key():
    text = "id,type,location,range,runway\nA,C-17,FIELD,2000,unlimited\n"
    figures = {each.figure.column: each for each in fleet(text, **FILL).assumptions if each.figure}
    assert not figures.keys() & {"range", "runway"}
    assert [figures[name].figure.source for name in ("capacity", "speed")] == ["AFPAM 10-1403", "estimate"]
    (asset,) = fleet(text, **FILL, **{figures["seats"].key: "188", "area:A": "no limit"}).scenario.assets
    assert (asset.range, asset.runway, asset.seats, asset.area) == (2000, None, 188, None)


def test_a_ship_twice_its_type_has_twice_the_deck_and_takes_days_to_load():
    (ship,) = fleet("id,type,location,capacity\nA,roro,NEAR,18000\n", **FILL).scenario.assets
    assert ship.area == 270_000 and 3 < ship.capacity / ship.handling_rate < 6


def test_a_catalogue_of_ones_own_changes_and_adds_types():
    own = "type,mode,speed,capacity (lb),range (km),other_names\nIL76,,,,1852,\nAirship,air,60,20000,,Blimp\n"
    listed = "Name,Type,Location\nA,Il-76TD,DXB\nB,Blimp,DXB\n"
    result = lists(fleet=listed, catalogue=own)
    assert (column(result, "capacity", "assets"), result.scenario.assets[0].speed) == ([45, 10], 400)
    assert "A: range 1,000 nm, a planning figure (Il-76). Source: your catalogue." in assumed(result)
    assert "has no speed" in errors(lists(catalogue="type,mode\nAirship,air\n"))[0].message


def test_the_downloaded_catalogue_changes_nothing():
    again = lists(catalogue=catalogue_csv().decode())
    assert (again.scenario, again.problems) == (lists().scenario, ())
    assert set(lists().assumptions) <= set(again.assumptions)


def test_an_unknown_type_is_asked_once():
    text = "id,type,mode,location\nA,Skyvan,air,FIELD\nB,Skyvan,air,FIELD\n"
    (question,) = errors(fleet(text))
    assert column(fleet(text, **{question.key: "Twin Otter"}), "capacity", "assets") == [1.8, 1.8]
    figures = {f"{name}:{asset}": "2" for name in ("speed", "capacity") for asset in "AB"}
    assert column(fleet(text, **figures), "capacity", "assets") == [2, 2]
    given = fleet("id,type,mode,location,speed,capacity\nA,Skyvan,air,FIELD,150,2\n", **FILL)
    assert given.scenario and any(each.key == question.key for each in given.warnings)


@pytest.mark.parametrize(
    ("text", "modes"),
    [
        (
            "Vessel name,DWT,Speed (kn),Port\nCoral Hercules,52000,13,NEAR\nOsprey,900,9,NEAR\n",
            ["sea", "sea"],
        ),
        ("Tail number,Payload (lb),Knots,Base\nN1,9000,200,FIELD\n", ["air"]),
        (
            "Name,Type,Base\nMV Galaxy,,NEAR\nHercules 1,Aircraft,FIELD\nC-17 Travis,,FIELD\n",
            ["sea", "air", "air"],
        ),
    ],
)
def test_the_mode_follows_from_headings_and_names(text, modes):
    assert column(fleet(text), "mode", "assets") == modes


def test_an_unclear_mode_is_one_question_that_leaves_known_types_alone():
    text = "Name,Type,Knots,STONS,Base\nAtlas,,9,900,NEAR\nCaravan,,9,900,NEAR\nLift,C-17,,,FIELD\n"
    (question,) = errors(fleet(text))
    assert column(fleet(text, **{question.key: "sea"}), "mode", "assets") == ["sea", "sea", "air"]


def test_a_truck_is_refused():
    (problem,) = errors(fleet("Name,Type,Base\nConvoy,Container truck,NEAR\n"))
    assert "goes by land" in problem.message


def test_deadweight_is_metric():
    assert column(fleet("Name,Type,Port,DWT\nA,coaster,NEAR,2800\n"), "capacity", "assets") == [
        pytest.approx(3086.5, abs=0.1)
    ]


def test_a_figure_far_from_its_type_is_asked_or_said():
    text = "Name,Type,Base,Payload,Speed\nA,Il-76,FIELD,41000,760\n"
    answers = {each.key: each.choices[0] for each in errors(fleet(text))}
    (asset,) = fleet(text, **answers).scenario.assets
    assert (asset.capacity, asset.speed) == pytest.approx((45.2, 410.4), abs=0.1)
    stated = fleet(text.replace("Payload,Speed", "Payload (STONS),Knots"))
    assert sum("the type Il-76 has about" in each.message for each in stated.warnings) == 2


def test_each_ship_carries_what_it_is_built_for():
    cargo = "id,from,to,stons,pax,type\nA,NEAR,FAR,9,,Trucks\nB,NEAR,FAR,9,,Rice\nC,NEAR,FAR,9,,Diesel\n"
    cargo += "D,NEAR,FAR,,40,\nE,NEAR,FAR,9,,Troops\n"
    ships = "".join(f"{kind},{kind},NEAR\n" for kind in ("tanker", "container ship", "roro", "ferry"))
    scenario = fleet(f"id,type,location\n{ships}", cargo, **FILL).scenario
    carried = [
        "".join(
            r.id for r in scenario.requirements if may_carry(ship, r) and (ship.seats or not r.passengers)
        )
        for ship in scenario.assets
    ]
    assert carried == ["C", "B", "AB", "ABDE"]


def test_a_lone_tanker_takes_cargo_of_no_stated_type():
    assert column(fleet("id,type,location\nA,tanker,NEAR\n", **FILL), "cargo_types", "assets") == [
        frozenset()
    ]


def test_seats_beside_a_blank_payload_leave_a_transport_its_payload():
    result = fleet("id,type,location,seats\nA,C-17,FIELD,102\nB,767,FIELD,240\n")
    assert column(result, "capacity", "assets") == [65, 48]
    assert column(result, "cargo_types", "assets") == [set(), {"passengers"}]


def test_the_capacity_of_an_airliner_may_be_seats():
    text = "Name,Type,Base,Capacity\nA,B737 passenger,FIELD,180\n"
    (question,) = errors(fleet(text))
    assert column(fleet(text, **{question.key: "seats"}), "capacity", "assets") == [36]


def test_a_count_within_a_type():
    assert column(fleet("Type,Base\n3 x C-130,FIELD\nMi-8 x2,FIELD\n"), "count", "assets") == [3, 2]


def test_the_currency_of_costs():
    text = "Name,Type,Base,Day rate (EUR),Fixed cost\nA,coaster,NEAR,9000,{}\n"
    scenario = fleet(text.format("€ 500")).scenario
    assert (scenario.settings.currency, scenario.assets[0].activation_cost) == ("€", 500)
    assert "$ and €" in fleet(text.format("USD 500")).warnings[0].message


def test_people_with_only_a_tanker_are_warned_of_and_the_proof_names_its_seats():
    result = fleet("id,type,location\nA,tanker,NEAR\n", "id,from,to,pax\nR,NEAR,FAR,900\n", **FILL)
    assert column(result, "seats", "assets") == [0] and "seats" in result.warnings[0].message
    assert "(product tanker): 0 seats" in rests_on(PlanView(result.scenario, ()), result)


def test_a_name_may_say_which_variant():
    assert column(
        fleet("id,type,location\nC-130J 1,C-130,FIELD\nC-17 spare,C-130,FIELD\n"), "capacity", "assets"
    ) == [18, 15]
