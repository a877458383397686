import subprocess
import sys
from dataclasses import replace

import pytest

from deploy_core.home import HOME
from deploy_core.intake import PASSAGES, InputError, with_passages_closed
from deploy_core.intake.geography.gazetteer import look_up
from deploy_core.intake.geography.globe import great_circle_path, nautical_miles
from deploy_core.intake.geography.land import land_outlines, road_miles
from deploy_core.intake.geography.sea import sea_miles, sea_path
from deploy_core.scenario import Lane, Port, Scenario
from tests.intake.lists import haul
from tests.intake.tables import reading

THROUGH = {
    "suez": ("Piraeus", "Jeddah"),
    "panama": ("USNYC", "USLAX"),
    "bab-el-mandeb": ("Jeddah", "Mombasa"),
    "hormuz": ("AEJEA", "Karachi"),
    "gibraltar": ("Rotterdam", "Piraeus"),
    "bosporus": ("Constanta", "Piraeus"),
    "dardanelles": ("Constanta", "Piraeus"),
    "dover": ("Rotterdam", "Le Havre"),
    "danish-straits": ("Rotterdam", "Gdynia"),
    "malacca": ("LKCMB", "Singapore"),
    "sunda": ("IDJKT", "Durban"),
    "lombok": ("AUFRE", "Surabaya"),
    "taiwan": ("HKHKG", "Shanghai"),
    "torres": ("Brisbane", "Singapore"),
}


def at(name):
    (entry,) = look_up(name)
    return entry.point


def seaports(*codes):
    return tuple(Port(id=code, mode="sea", latitude=at(code)[0], longitude=at(code)[1]) for code in codes)


@pytest.mark.parametrize(
    ("text", "code"),
    [
        ("oakland", "USOAK"),
        ("US OAK", "USOAK"),
        ("Port of Antwerp", "BEANR"),
        ("Portland, OR", "USPDX"),
        ("Tripoli (Lebanon)", "LBKYE"),
        ("Gdańsk", "PLGDN"),
        ("Haiphong", "VNHPH"),
        ("NBO", "HKJK"),
        ("Ramstein AB", "ETAR"),
        ("DALLAS", ""),
        ("LIMA", ""),
    ],
)
def test_names_and_codes(text, code):
    assert [entry.code for entry in look_up(text)] == [code]


@pytest.mark.parametrize("passage", PASSAGES)
def test_closing_a_passage_lengthens_or_cuts_the_route(passage):
    a, b = map(at, THROUGH[passage])
    assert (sea_miles(a, b, [passage]) or float("inf")) > sea_miles(a, b)


def test_paths_for_drawing():
    a, b = at("Yokohama"), at("USSEA")
    for path in sea_path(a, b), great_circle_path(a, b):
        assert (path[0], path[-1]) == (a, b)
        assert max(north for north, _ in path) > 48
    assert 1 < sea_miles(a, b) / nautical_miles(a, b) < 1.08
    assert sea_path(at("Kabul"), b) == []
    assert all(ring[0] == ring[-1] for ring in land_outlines()) and len(land_outlines()) > 500


@pytest.mark.parametrize(
    "ends", ["Algeciras/Tangier", "Djibouti/Aden", "Manila/Cebu", "Helsinki/Tallinn", "PABLB/Bogota"]
)
def test_no_road_crosses_open_water(ends):
    assert road_miles(*map(at, ends.split("/"))) is None


def test_a_road_goes_round_a_sea_and_over_a_bridge():
    assert road_miles(at("Bari"), at("Split")) is None  # the way round is too long to be a fair estimate
    assert road_miles(at("Rome"), at("Piraeus")) > 2 * nautical_miles(at("Rome"), at("Piraeus"))
    assert 200 < road_miles(at("Copenhagen"), at("Hamburg")) < 350


def test_the_setting_reroutes_estimated_lanes():
    usual, closed = (
        haul("Rotterdam", "Singapore", settings=f"setting,value\nclosed_passages,{words}\n").scenario
        for words in ("", "Suez Canal")
    )
    assert closed.lanes[0].miles - usual.lanes[0].miles == pytest.approx(3500, abs=200)


def test_closing_a_passage_on_given_lanes():
    rows = ("NLRTM", "GRPIR", 2900), ("GRPIR", "AEJEA", 3500), ("AEJEA", "SGSIN", 3500)
    scenario = Scenario(
        ports=seaports("NLRTM", "GRPIR", "AEJEA", "SGSIN"),
        lanes=tuple(Lane(start=a, end=b, miles=m) for a, b, m in rows),
    )
    suez = with_passages_closed(scenario, ["suez"])
    assert suez.network.miles("NLRTM", "GRPIR") == 2900
    assert suez.network.miles("GRPIR", "AEJEA") > 10_000
    assert with_passages_closed(suez, ["suez"]) == suez
    hormuz = with_passages_closed(scenario, ["hormuz"]).network
    assert [hormuz.miles("AEJEA", other) for other in ("NLRTM", "GRPIR", "SGSIN")] == [None] * 3
    assert hormuz.miles("GRPIR", "SGSIN") == 7000
    assert with_passages_closed(scenario, ["panama"]).lanes == scenario.lanes
    with pytest.raises(InputError, match="no coordinates"):
        with_passages_closed(replace(scenario, ports=(Port(id="X", mode="sea"),)), ["suez"])
    with pytest.raises(InputError, match="not a passage"):
        with_passages_closed(scenario, ["kiel"])


def test_given_tables_are_not_second_guessed():
    ports = (
        "id,mode,latitude,longitude\nNEAR,sea,51.9,4.1\nMID,sea,38,23.6\nFAR,sea,53.5,8.5\nNEW,sea,51.3,4.3\n"
    )
    tables = {"ports": ports, "lanes": "from,to,miles\nNEAR,MID,3000\nMID,FAR,3000\n"}
    tables["sites"] = "id,latitude,longitude\nDEPOT,52,6\n"
    network = reading(**tables).scenario.network
    assert (network.miles("NEAR", "FAR"), network.ground_days("DEPOT", "FAR")) == (6000, None)
    assert network.miles("NEAR", "NEW") < 200
    assert (
        reading(**tables, settings="setting,value\nestimate_routes,none").scenario.network.miles(
            "NEAR", "NEW"
        )
        is None
    )
    assert (
        reading(**tables, settings="setting,value\nestimate_routes,all").scenario.network.ground_days(
            "DEPOT", "FAR"
        )
        == 1
    )


def test_a_complete_scenario_loads_no_geography():
    script = (
        "import sys, deploy_core; deploy_core.read_scenario(sys.argv[1]);"
        "print([m for m in sys.modules if m.endswith(('.gazetteer', '.sea', '.land'))])"
    )
    command = [sys.executable, "-c", script, str(HOME / "sample_data" / "relief")]
    assert (
        subprocess.run(command, capture_output=True, text=True, check=True, cwd=HOME).stdout.strip() == "[]"
    )
