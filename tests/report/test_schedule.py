from deploy_core.report.data.schedule import schedules
from deploy_core.report.data.sorties import fleets
from deploy_core.scenario import Lane, Port
from tests.cases import cargo, crossing, ship
from tests.report.plans import checked, two_trips, voyage


def outline(view):
    (schedule,) = schedules(view, "sea")
    return [(period.activity.name, period.first, period.last, period.port) for period in schedule.periods]


def test_every_day_from_ready_to_last_unloading_has_its_activity():
    assert outline(two_trips()) == [
        ("WAITING", 1, 1, "HOME"),
        ("LOADING", 2, 2, "HOME"),
        ("LADEN", 3, 6, "AWAY"),
        ("UNLOADING", 7, 7, "AWAY"),
        ("EMPTY", 8, 11, "HOME"),
        ("WAITING", 12, 13, "HOME"),
        ("LOADING", 14, 14, "HOME"),
        ("LADEN", 15, 18, "AWAY"),
        ("UNLOADING", 19, 19, "AWAY"),
    ]


def test_a_ship_sails_empty_from_its_start_and_a_long_stay_is_one_period():
    view = checked(
        crossing(assets=(ship(location="AWAY"),)),
        voyage(tons=400.0, load=6, unload=12),
        voyage(tons=600.0, load=7, unload=12),
    )
    assert outline(view)[:2] == [("EMPTY", 1, 5, "HOME"), ("LOADING", 6, 7, "HOME")]


def test_a_ship_can_unload_and_load_on_one_day():
    back = cargo("BACK", origin="CAMP", destination="FORT")
    view = checked(
        crossing(requirements=(cargo(), back)),
        voyage(),
        voyage("BACK", load=7, unload=12, poe="AWAY", pod="HOME"),
    )
    assert outline(view)[3:6] == [
        ("UNLOADING", 7, 7, "AWAY"),
        ("LOADING", 7, 7, "AWAY"),
        ("LADEN", 8, 11, "HOME"),
    ]


def test_aircraft_of_one_type_are_one_fleet():
    scenario = crossing(
        assets=tuple(ship(name, mode="air", type="jet", speed=400.0, count=2) for name in "AB"),
        ports=(Port(id="HOME", mode="air"), Port(id="AWAY", mode="air")),
        lanes=(Lane(start="HOME", end="AWAY", miles=3000),),
    )
    view = checked(
        scenario, voyage(tons=300.0, unload=3, asset="A"), voyage(tons=700.0, load=9, unload=10, asset="B")
    )
    (fleet,) = fleets(view)
    assert (fleet.name, fleet.size) == ("jet", 4)
    assert (fleet.sorties, fleet.late_sorties) == ({2: 1, 9: 1}, {9: 1})
    assert fleet.unloaded == {3: 300, 10: 700}
