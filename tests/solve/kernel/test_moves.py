"""Each kind of move, alone and with no heat, on a hand-sized case that needs it.

New voyages are switched off, since they could mend most of these by themselves.
"""

from dataclasses import replace

import pytest

from deploy_core import Shipment
from deploy_core.plan.calls import calls_of
from deploy_core.scenario import GroundLink, Lane, Port, Settings
from tests.cases import cargo, crossing, ship
from tests.solve.kernel.driving import Driver


def leg(requirement, tons, load, unload, poe="HOME", pod="AWAY", asset="SHIP", to_poe=1, from_pod=1):
    return Shipment(
        requirement=requirement,
        quantity=tons,
        asset=asset,
        unit=1,
        depart_day=load - to_poe,
        poe=poe,
        load_day=load,
        pod=pod,
        unload_day=unload,
        arrive_day=unload + from_pod,
    )


def after(kind, scenario, *start, **parameters):
    quiet = {"units_tried": 0, "move_neighbour": 0} | parameters
    driver = Driver(scenario, start, only=kind, **quiet)
    driver.recount()
    before = driver.measures
    driver.move(600).recount()
    return before, driver.measures, driver.plan


def route(plan, asset="SHIP"):
    return [(call.port, call.day) for call in calls_of(x for x in plan if x.asset == asset)]


def with_near(ground_days=None, **changes):
    """NEAR is a day's sail short of AWAY."""
    base = crossing(**changes)
    road = (
        () if ground_days is None else (GroundLink(start="NEAR", end="CAMP", mode="truck", days=ground_days),)
    )
    lanes = Lane(start="HOME", end="NEAR", miles=960), Lane(start="NEAR", end="AWAY", miles=240)
    return replace(
        base,
        ports=(*base.ports, Port(id="NEAR", mode="sea")),
        lanes=base.lanes + lanes,
        ground=base.ground + road,
    )


@pytest.mark.parametrize("kind", ["displace", "reassign"])
def test_urgent_cargo_takes_the_early_voyage(kind):
    scenario = crossing(requirements=(cargo("PLAIN", required_day=30), cargo("URGENT")))
    before, now, plan = after(kind, scenario, leg("PLAIN", 1000, 2, 7), leg("URGENT", 1000, 12, 17))
    assert (before.lateness, now.lateness) == (8000, 0)
    assert {(x.requirement, x.load_day) for x in plan} == {("URGENT", 2), ("PLAIN", 12)}


def test_fetch_sends_an_idle_ship():
    before, now, plan = after("fetch", crossing())
    assert (before.undelivered, now.undelivered, now.lateness) == (1000, 0, 0)
    assert [port for port, _ in route(plan)] == ["HOME", "AWAY"]


def test_exchange_hands_a_voyage_to_the_ship_that_is_free():
    scenario = crossing(requirements=(cargo(), cargo("R2", required_day=16)), assets=(ship(), ship("SPARE")))
    before, now, _ = after("exchange", scenario, leg("R1", 1000, 2, 7), leg("R2", 1000, 12, 17))
    assert (before.lateness, now.lateness, now.assets) == (2000, 0, 2)


def test_change_port_lands_where_the_cargo_arrives_sooner():
    scenario = with_near(1, requirements=(cargo(required_day=7),))
    pulling = {"change_port_pulls_stay": 1, "change_port_keeps_later_days": 0}
    before, now, plan = after("change_port", scenario, leg("R1", 1000, 2, 7), **pulling)
    assert (before.lateness, now.lateness) == (1000, 0)
    assert route(plan) == [("HOME", 2), ("NEAR", 6)]


def test_shift_brings_a_voyage_forward():
    before, now, plan = after(
        "shift", crossing(requirements=(cargo(required_day=8),)), leg("R1", 1000, 9, 14)
    )
    assert (before.lateness, now.lateness) == (7000, 0)
    assert route(plan) == [("HOME", 2), ("AWAY", 7)]


def test_a_longer_stay_loads_what_one_day_could_not():
    ports = Port(id="HOME", mode="sea", capacity=500.0), Port(id="AWAY", mode="sea")
    before, now, plan = after("lengthen_stay", crossing(ports=ports), leg("R1", 500, 2, 7))
    assert (before.undelivered, now.undelivered) == (500, 0)
    assert [port for port, _ in route(plan)] == ["HOME", "HOME", "AWAY"]


def test_dropping_a_needless_day_gains_it():
    scenario = crossing(requirements=(cargo(required_day=8),))
    before, now, plan = after("drop_calls", scenario, leg("R1", 500, 2, 8), leg("R1", 500, 3, 8))
    assert (before.lateness, now.lateness) == (1000, 0)
    assert route(plan) == [("HOME", 2), ("AWAY", 7)]


def test_an_added_call_lands_cargo_on_the_way():
    scenario = with_near(
        requirements=(cargo(quantity=500.0), cargo("R2", destination="NEAR", quantity=500.0))
    )
    before, now, plan = after("add_call", scenario, leg("R1", 500, 2, 7))
    assert (before.undelivered, now.undelivered, now.lateness) == (500, 0, 0)
    assert "NEAR" in [port for port, _ in route(plan)]


def test_swapped_stays_put_the_nearer_port_first():
    wanted = cargo(quantity=500.0), cargo("R2", destination="NEAR", quantity=500.0, required_day=6)
    start = leg("R1", 500, 2, 7), leg("R2", 500, 2, 8, pod="NEAR", from_pod=0)
    before, now, plan = after("swap_stays", with_near(requirements=wanted), *start)
    assert (before.lateness, now.lateness) == (1000, 0)
    assert route(plan) == [("HOME", 2), ("NEAR", 6), ("AWAY", 7)]


def test_a_retired_ship_leaves_its_cargo_to_another():
    scenario = crossing(assets=(ship(activation_cost=50.0), ship("SPARE", activation_cost=50.0)))
    before, now, _ = after("retire", scenario, leg("R1", 500, 2, 7), leg("R1", 500, 2, 7, asset="SPARE"))
    assert (before.cost, now.cost, now.undelivered) == (100, 50, 0)


@pytest.mark.parametrize(("due", "days"), [(30, [2, 7, 14, 19]), (18, [2, 7, 12, 17])])
def test_a_voyage_gets_its_earlier_days_back_unless_that_makes_cargo_late(due, days):
    scenario = crossing(
        requirements=(cargo(quantity=500.0), cargo("R2", quantity=500.0, available_day=10, required_day=due))
    )
    earlier = leg("R1", 500, 2, 7), leg("R2", 500, 14, 19)
    driver = Driver(
        scenario, (earlier[0], leg("R2", 500, 12, 17)), only="restore", earlier=earlier, move_neighbour=0
    )
    assert [day for _, day in route(driver.move(200).plan)] == days


def test_new_voyages_make_both_legs_of_a_journey_through_a_hub():
    scenario = crossing(
        requirements=(cargo(destination="ISLE", required_day=20),),
        assets=(ship(draught=30.0), ship("CRAFT", location="AWAY", ports=frozenset({"AWAY", "ISLE"}))),
        ports=(
            Port(id="HOME", mode="sea"),
            Port(id="AWAY", mode="sea", transfer_days=2),
            Port(id="ISLE", mode="sea", depth=10.0),
        ),
        lanes=(*crossing().lanes, Lane(start="AWAY", end="ISLE", miles=200)),
    )
    _, now, plan = after("displace", scenario, units_tried=12)
    assert now.undelivered == 0
    assert (route(plan), route(plan, "CRAFT")) == ([("HOME", 2), ("AWAY", 7)], [("AWAY", 9), ("ISLE", 10)])


def test_new_sorties_fill_an_aircrafts_day():
    scenario = crossing(
        requirements=(cargo(origin="HOME", destination="AWAY", quantity=30.0),),
        assets=(ship(mode="air", speed=300.0, capacity=10.0, turnaround_hours=2.0, hours_per_day=24.0),),
        ports=(Port(id="HOME", mode="air"), Port(id="AWAY", mode="air")),
        lanes=(Lane(start="HOME", end="AWAY", miles=300),),
        settings=Settings(horizon=1),
    )
    _, now, plan = after("displace", scenario, units_tried=12)
    assert now.undelivered == 0
    assert sorted((x.load_hour, x.unload_hour) for x in plan) == [(0, 3), (6, 9), (12, 15)]


def test_tidying_drops_a_voyage_that_is_not_needed():
    scenario = crossing(requirements=(cargo(required_day=30),))
    driver = Driver(scenario, [leg("R1", 500, 2, 7), leg("R1", 500, 12, 17)]).move(0, tidy=True)
    assert (len(route(driver.plan)), driver.measures.undelivered) == (2, 0)


def test_tidying_rounds_quantities_where_nothing_is_lost():
    scenario = crossing(requirements=(cargo(quantity=1500.0, required_day=30),))
    driver = Driver(scenario, [leg("R1", 700.37, 2, 7), leg("R1", 799.63, 12, 17)]).move(0, tidy=True)
    assert sorted(x.quantity for x in driver.plan) == [500, 1000]
