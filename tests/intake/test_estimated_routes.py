from itertools import pairwise

import pytest

from deploy_core.intake.geography.gazetteer import look_up
from deploy_core.intake.geography.sea import sea_miles
from deploy_core.scenario.compatibility import may_call
from tests.intake.lists import assumed, lists


def read(moves, fleet, answers=None, **tables):
    """`moves` are "origin,destination,mode", and `fleet` "type,location"."""
    cargo = "id,from,to,mode,stons\n" + "".join(f"R{n},{move},10\n" for n, move in enumerate(moves))
    assets = "id,type,location\n" + "".join(f"A{n},{asset}\n" for n, asset in enumerate(fleet))
    return lists(cargo, assets, answers, **tables)


def reached(scenario, place, asset=None):
    near = (port for port in scenario.ports if scenario.network.ground_days(place, port.id) is not None)
    return [port for port in near if asset is None or may_call(asset, port)]


def can_fly(scenario, asset, origin, destination):
    route = scenario.network.route
    return any(
        route(asset, asset.location, a.id) and route(asset, a.id, b.id)
        for a in reached(scenario, origin, asset)
        for b in reached(scenario, destination, asset)
    )


def test_no_road_joins_far_seaports_and_a_short_drive_costs_no_day():
    moves = ["Haiphong,Manila,any", "Bangkok,Manila,any", "Singapore,Manila,any", "Manila,Baguio,any"]
    scenario = read(moves, ["container ship,Singapore", "C-17,WSSS"]).scenario
    assert scenario.network.ground_days("Haiphong", "Singapore") is None
    assert scenario.network.ground_days("Manila", "RPLL") == 0
    assert scenario.network.ground_days("Manila", "Baguio") == 1


def test_a_chain_of_short_drives_is_not_free():
    towns = ["Amsterdam", "Antwerp", "Lille", "Amiens", "Paris", "Orleans"]
    moves = [f"{a},{b},land" for a, b in pairwise(towns)]
    network = read(moves, []).scenario.network
    assert network.ground_days("Lille", "Amiens") == 0
    assert network.ground_days("Amsterdam", "Orleans") >= 1


def test_a_long_road_is_left_to_the_aircraft_until_the_user_allows_it():
    moves, fleet = ["Nairobi,Juba,any"], ["C-130,HKJK"]
    reading = read(moves, fleet)
    assert reading.scenario.network.ground_days("Nairobi", "Juba") is None
    assert "Nairobi to Juba is not trucked" in assumed(reading)
    assert (
        read(moves, fleet, {"ground:Juba:Nairobi": "750"}).scenario.network.ground_days("Nairobi", "Juba")
        == 2
    )
    by_road = read(moves, ["roro,Mombasa"])  # no ship can help
    assert by_road.scenario.network.ground_days("Nairobi", "Juba") and "long haul" in assumed(by_road)


def test_a_port_in_the_same_country_comes_before_a_nearer_one_abroad():
    scenario = read(["Durban,Mueda,sea"], ["coaster,Durban"]).scenario
    assert {port.id[:2] for port in reached(scenario, "Mueda")} == {"MZ"}


def test_a_figure_given_for_a_port_keeps_that_port():
    reading = read(["Rotterdam,Nairobi,sea"], ["roro,Rotterdam"], {"throughput:TZTGT": "500"})
    assert reading.scenario.port_by_id["TZTGT"].capacity == 500
    assert reading.scenario.network.ground_days("Nairobi", "TZTGT") and not reading.warnings


def test_runways_come_from_open_data_and_a_short_one_sends_a_jet_elsewhere():
    moves, fleet = ["OMDB,RPUB,air"], ["747 freighter,OMDB"]
    scenario = read(moves, fleet).scenario
    assert 5_000 < scenario.port_by_id["RPUB"].runway < 6_000
    assert can_fly(scenario, scenario.assets[0], "OMDB", "RPUB")
    assert read(moves, fleet, {"runway:RPUB": "10000"}).scenario.port_by_id.keys() == {"OMDB", "RPUB"}


@pytest.mark.parametrize(
    ("kind", "origin", "destination"),
    [
        ("C-17", "KDOV", "RPLL"),
        ("C-130", "KDOV", "ETAR"),
        ("C-130J", "YPDN", "NFTF"),
        ("Il-76", "OMDB", "MTPP"),
    ],
)
def test_a_few_fuel_stops_take_an_aircraft_across_an_ocean(kind, origin, destination):
    reading = read([f"{origin},{destination},air"], [f"{kind},{origin}"])
    scenario = reading.scenario
    route = scenario.network.route(scenario.assets[0], origin, destination)
    assert route.stops and route.miles < 1.3 * scenario.network.miles(origin, destination)
    assert len(scenario.ports) == len(route.ports) and not reading.warnings


def test_a_fuel_stop_can_be_refused():
    moves, fleet = ["KDOV,LTAG,air"], ["C-17,KDOV"]
    (stop,) = read(moves, fleet).scenario.port_by_id.keys() - {"KDOV", "LTAG"}
    scenario = read(moves, fleet, {f"candidate:{stop}": "do not use"}).scenario
    assert stop not in scenario.port_by_id and can_fly(scenario, scenario.assets[0], "KDOV", "LTAG")


def test_only_an_assumed_range_is_stretched_where_an_ocean_has_no_stop():
    moves, fleet = ["KSUU,PHNL,air"], ["C295,KSUU"]
    reading = read(moves, fleet)
    assert can_fly(reading.scenario, reading.scenario.assets[0], "KSUU", "PHNL")
    assert [warning.key for warning in reading.warnings] == ["range:A0"]
    scenario = read(moves, fleet, {"range:A0": "1000"}).scenario
    assert not can_fly(scenario, scenario.assets[0], "KSUU", "PHNL")


def test_a_ship_of_short_range_gets_ports_to_refuel_at():
    fleet = "id,type,location,range\nS,landing craft,Darwin,700\n"
    scenario = lists("id,from,to,mode,stons\nR,Darwin,Brisbane,sea,10\n", fleet).scenario
    assert scenario.network.route(scenario.assets[0], "Darwin", "Brisbane").stops


def test_a_helicopter_takes_cargo_on_from_a_hub_to_an_island_without_an_airfield():
    scenario = read(["YBBN,Tofua (-19.75; -175.07),air"], ["C-17,YBBN", "Mi-8,NFTF"]).scenario
    jet, helicopter = scenario.assets
    (zone,) = reached(scenario, scenario.requirements[0].destination)
    assert (zone.fuel, may_call(jet, zone)) == ("no", False)
    assert [port.id for port in scenario.ports if port.transfer_days] == ["NFTF"]
    assert scenario.network.route(helicopter, "NFTF", zone.id) and scenario.network.route(jet, "YBBN", "NFTF")


def test_a_ports_table_is_taken_as_written():
    ports = "id,mode\nKDOV,air\nRPLL,air\n"
    scenario = read(["KDOV,RPLL,air"], ["C-17,KDOV"], ports=ports).scenario
    assert [(port.id, port.runway) for port in scenario.ports] == [("KDOV", None), ("RPLL", None)]


def test_ocean_ships_keep_out_of_rivers_and_locks():
    scenario = read(["Poti,Baku,sea", "Rotterdam,Chicago,sea"], ["container ship,Poti"]).scenario
    assert scenario.network.miles("Poti", "Baku") is None
    assert not may_call(scenario.assets[0], scenario.port_by_id["Chicago"])
    assert reached(scenario, "Baku", scenario.assets[0]) and reached(scenario, "Chicago", scenario.assets[0])


@pytest.mark.parametrize(
    ("a", "b", "miles"), [("USCHS", "Barranquilla", 1390), ("Apia", "Suva", 650), ("Manila", "Cebu", 390)]
)
def test_a_sea_route_takes_the_open_strait(a, b, miles):
    start, end = (look_up(name)[0].point for name in (a, b))
    assert sea_miles(start, end) == pytest.approx(miles, rel=0.05)
