import numpy as np
import pytest

from deploy_core import make_plan
from deploy_core.report.data.arrivals import By, arrivals
from deploy_core.report.data.journey import segments_of
from deploy_core.report.data.lift import lift_use
from deploy_core.report.map.flows import flows
from deploy_core.report.map.layout import layout_of
from deploy_core.report.map.ships import positions
from deploy_core.report.view import PlanView
from tests.hostile import hostile
from tests.report.plans import relay, two_trips


@pytest.fixture(scope="module")
def pacific():
    return PlanView(hostile(), make_plan(hostile(), method="heuristic").shipments)


def test_a_route_across_the_date_line_is_one_unbroken_line(pacific):
    [sea] = (flow for flow in flows(pacific).legs if flow.mode == "sea")
    [stretch] = layout_of(pacific).stretches([sea])
    east = stretch.line[:, 0]
    assert sea.tons == 2000
    assert np.abs(np.diff(east)).max() < 20
    assert np.ptp(east) == pytest.approx(360 - 122.3 - 139.7, abs=2)


def test_a_ship_sails_west_from_its_loading_to_its_unloading(pacific):
    first, where = min(pacific.plan, key=lambda s: s.load_day), positions(pacific, layout_of(pacific))
    east = [where[day][0].at[0] for day in range(first.load_day, first.unload_day + 1)]
    assert east == sorted(set(east), reverse=True)
    assert [(end + 180) % 360 - 180 for end in (east[0], east[-1])] == pytest.approx([-122.3, 139.7])


def test_without_coordinates_places_stand_in_the_order_of_the_journey():
    layout = layout_of(two_trips())
    assert layout.west is None
    assert sorted(layout.points, key=lambda place: layout.points[place][1]) == [
        "FORT",
        "HOME",
        "AWAY",
        "CAMP",
    ]


def test_a_trace_runs_from_origin_to_destination():
    view = two_trips()
    legs = [
        (leg.mode, *leg.places, leg.first, leg.last)
        for leg in segments_of(view, view.journeys[0])
        if leg.mode
    ]
    assert legs == [
        ("land", "FORT", "HOME", 1, 2),
        ("sea", "HOME", "AWAY", 2, 7),
        ("land", "AWAY", "CAMP", 7, 8),
    ]


def test_a_destination_closes_with_its_last_tons():
    [camp] = arrivals(two_trips(), By.DESTINATION)
    assert (camp.first, camp.most, camp.last, camp.due, camp.late) == (8, 20, 20, 10, 600)


def test_lift_in_use_never_exceeds_lift_available():
    [ships] = lift_use(two_trips())
    assert set(ships.in_use) == {0, 1} and set(ships.available) == {1}


def test_a_close_up_leaves_out_a_far_place_with_few_tons():
    layout = layout_of(relay())
    assert layout.cluster({"HUB": 95.0, "PAD": 1.0, "BASE": 4.0}) == [
        layout.points["HUB"],
        layout.points["PAD"],
    ]
    assert len(layout.cluster({"HUB": 60.0, "BASE": 40.0})) == 2
