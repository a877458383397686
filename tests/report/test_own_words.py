"""The brief speaks in the words and units of the lists that it was given."""

from dataclasses import replace

import pytest

from deploy_core import make_plan
from deploy_core.intake import Assumption, Reading, Topic
from deploy_core.report.brief import Brief
from deploy_core.report.charts.pagination import arrival_charts
from deploy_core.report.data.assumptions import ranked_assumptions
from deploy_core.report.data.findings import findings
from deploy_core.report.data.margins import tight_spots
from deploy_core.report.data.sorties import fleets
from deploy_core.report.data.tables import requirements_table
from deploy_core.report.names import bare_name
from deploy_core.report.summary import contents, headline
from deploy_core.report.view import PlanView
from deploy_core.scenario.changes.wording import listed
from tests.cases import cargo, crossing
from tests.intake.lists import lists
from tests.report.plans import checked, relay, voyage

CARGO = """Ref,Agency,Commodity,From,To,Gross kg,Pax,Due,Remarks
1,Aid,Tents,Accra,Tacloban,60000,,9,ok
2,Aid,Blankets,Accra,Tacloban,60000,,9,
3,Medics,Nurses,Accra,Tacloban,,150,9,
"""


@pytest.fixture(scope="module")
def airlift():
    reading = lists(CARGO, "Type,Base\nC-130J,Accra\n")
    plan = make_plan(reading.scenario, method="heuristic").shipments
    return Brief(PlanView(reading.scenario, plan), reading=reading)


def test_cargo_goes_by_its_unit_and_commodity(airlift):
    display = airlift.view.display
    assert [display.cargo(id) for id in "13"] == ["Tents (Aid, 1)", "Nurses (Medics, 3)"]
    assert display.cargo("3", 12) == "Nurses (3)"


def test_an_airport_goes_by_the_town_that_was_typed(airlift):
    assert [airlift.view.place_name(id) for id in ("DGAA", "RPVA")] == [
        "Accra airport (DGAA)",
        "Tacloban airport (RPVA)",
    ]


def test_a_fleet_with_no_name_goes_by_its_type(airlift):
    assert [fleet.name for fleet in fleets(airlift.view)] == ["C-130J"]


def test_a_port_is_spelt_as_its_town_was():
    reading = lists("From,To,Tonnes\nManila,Legazpi,9\n", "Name,Type,Base\nTern,coaster,Singapore\n")
    assert "Tabaco/Legazpi" in [port.name for port in reading.scenario.ports]


def test_kilograms_are_short_and_never_called_tons(airlift):
    display = airlift.view.display
    assert (display.tons(822.03), display.ton_days(0.5)) == ("745,730 kg", "454 kg-days")
    assert "ton" not in headline(airlift.view) and "0 ships" not in contents(display.scenario)


def test_commodities_share_a_bottleneck_and_people_are_people(airlift):
    lines = dict(airlift.bottlenecks)
    assert not any("Tents" in title or "Blankets" in title for title in lines)
    assert "Aircraft for general cargo" in lines
    assert lines["Aircraft for passengers"].split(" in ")[0].endswith(" people")


def test_a_column_of_remarks_is_not_among_the_leading_assumptions(airlift):
    assert any("Remarks" in row[1] for row in airlift.every_assumption)
    assert not any("Remarks" in text for _, text in airlift.leading_assumptions)


def test_what_carries_the_people_outranks_how_a_column_was_read():
    column = Assumption(
        Topic.FILES, "Equipment describes the cargo.", "column:a:b", ("description", "ignore")
    )
    speed = Assumption(Topic.FLEET, "HELO: 100 knots.", "speed:HELO")
    view = relay()
    stores = cargo("STORES", origin="BASE", destination="BASE", quantity=9000.0, required_day=None)
    view = replace(view, scenario=replace(view.scenario, requirements=(*view.scenario.requirements, stores)))
    assert ranked_assumptions(view, Reading(None, (), (column, speed))) == [speed, column]


def test_vehicles_are_vehicles_in_tables_too():
    view = relay()
    assert "Vehicles" in requirements_table(view) and "4 vehicles" in contents(view.scenario)


def test_a_unit_is_not_early_if_part_of_it_is_only_just_in_time():
    parts = (
        cargo(quantity=500.0, required_day=8, group="A"),
        cargo("R2", quantity=9.0, required_day=20, group="A"),
    )
    view = checked(crossing(requirements=parts), voyage(tons=500.0), voyage("R2", 9.0))
    [note] = next(arrival_charts(view, 9)).figure.layout.annotations
    assert note.text == "On time; part has no day to spare"
    assert "no day to spare" in tight_spots(view)[0][0]


def test_late_people_come_before_heavier_cargo(airlift):
    assert findings(airlift.view).reasons[0].requirement == "3"


def test_names_with_commas_stay_whole_in_lists_and_lose_their_country_when_cut():
    assert listed(["Roseau, Dominica", "Houston", "Miami"]) == "Roseau, Dominica; Houston and Miami"
    names = "Roseau, Dominica", "Port of Spain", "Port of Tacoma", "Accra airport (DGAA)"
    assert list(map(bare_name, names)) == ["Roseau", "Port of Spain", "Tacoma", "Accra"]
