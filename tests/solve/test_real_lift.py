"""Cases whose earliest closure can be worked out by hand. Work begins at hour 24, which is day 1."""

from dataclasses import replace

import pytest

from benchmarks.generate import generate
from benchmarks.scenarios.mixed import mixed_scenario
from deploy_core import Objective, check_plan, make_plan
from deploy_core.plan.calls import approaches, calls_of
from deploy_core.plan.journeys import journeys_of
from deploy_core.plan.shipment import by_unit
from deploy_core.scenario import Asset, GroundLink, Lane, Outage, Port, Requirement, Scenario, Settings, Site
from deploy_core.solve.replan.replanning import Pins, replan


def case(mode, tons, miles, asset, ports=None, cargo=None, **tables):
    """From A to B."""
    figures = {"A": {}, "B": {}} | (ports or {})
    scenario = Scenario(
        requirements=(Requirement(id="R", origin="A", destination="B", quantity=tons, **cargo or {}),),
        assets=(Asset(id="UNIT", mode=mode, location="A", **asset),),
        ports=tuple(Port(id=port, mode=mode, **each) for port, each in figures.items()),
        lanes=tuple(Lane(start=start, end=end, miles=far) for (start, end), far in miles.items()),
        settings=Settings(horizon=60),
    )
    return replace(scenario, **tables)


C130 = {"speed": 286.0, "hours_per_day": 6.0, "capacity": 18.0, "turnaround_hours": 2.25}
C17 = {"speed": 410.0, "hours_per_day": 12.5, "capacity": 65.0, "turnaround_hours": 2.25}
RORO = {"speed": 17.0, "capacity": 9000.0}
FUEL_STOP = case(
    "air",
    1300.0,
    {("A", "NEAR"): 2000, ("NEAR", "B"): 2000, ("A", "FAR"): 2350, ("FAR", "B"): 2350},
    C17 | {"count": 2, "hours_per_day": 18.0, "turnaround_hours": 3.25, "range": 2400.0},
    {"NEAR": {}, "FAR": {}},
)
NEAR_CLOSED = replace(FUEL_STOP, outages=(Outage(place="NEAR", first_day=0, last_day=60, capacity=0.0),))
HUB = case(
    "sea",
    2100.0,
    {("A", "HUB"): 2000, ("HUB", "B"): 200},
    RORO | {"draught": 28.0},
    {"HUB": {"transfer_days": 2}, "B": {"depth": 12.0}},
)
CRAFT = Asset(
    id="CRAFT", mode="sea", location="HUB", speed=10.0, capacity=350.0, count=2, ports=frozenset({"HUB", "B"})
)
HUB = replace(HUB, assets=(*HUB.assets, CRAFT))
WORKED = {
    # 56 sorties on 4 aircraft. A leg takes 4.196 hours, and the 27th ends at hour 137.
    "shuttle": (5, case("air", 1000.0, {("A", "B"): 300}, C130 | {"count": 4})),
    # 2 × 24 / 2.25 allows 21 calls a day, and 210 are needed.
    "parking": (10, case("air", 13_650.0, {("A", "B"): 400}, C17 | {"count": 30}, {"B": {"berths": 2}})),
    # A leg by FAR takes 4,700 / 410 + 2 × 3.25 = 17.96 hours, and the 19th ends at hour 365.
    "fuel stop": (15, NEAR_CLOSED),
    # One 70-ton item a sortie: 19 legs of 12 hours.
    "whole items": (
        10,
        case(
            "air",
            700.0,
            {("A", "B"): 2400},
            {"speed": 400.0, "capacity": 100.0, "turnaround_hours": 4.0},
            cargo={"items": 10},
        ),
    ),
    # 102 seats a sortie make 3 sorties of 300 people, where weight alone would make 1. The 5th leg ends at hour 84.
    "seats": (
        3,
        case(
            "air",
            60.0,
            {("A", "B"): 2400},
            C17 | {"speed": 400.0, "hours_per_day": 12.0, "seats": 102},
            cargo={"passengers": 300},
        ),
    ),
    # At the hub on day 6 and free on day 8; then three trips for each of two craft.
    "hub": (13, HUB),
    # Unloading from day 9; the bridge passes 4,000 tons in 8 days; 2 days on the road.
    "corridor": (
        18,
        case(
            "sea",
            1.0,
            {("A", "B"): 2000},
            RORO,
            requirements=tuple(
                Requirement(id=town, origin="A", destination=town, quantity=2000.0, earliest_unload_day=9)
                for town in ("NORTH", "SOUTH")
            ),
            sites=(Site(id="BRIDGE"), Site(id="NORTH"), Site(id="SOUTH")),
            ground=(
                GroundLink(start="B", end="BRIDGE", mode="truck", days=1, capacity=500.0),
                *(GroundLink(start="BRIDGE", end=town, mode="truck", days=1) for town in ("NORTH", "SOUTH")),
            ),
        ),
    ),
}


def plan(scenario, objective="closure", **options):
    return make_plan(scenario, objective, **{"iterations": 2000, "time_limit": 0.1} | options)


@pytest.mark.parametrize("solver", ["highs", "glpk"])
@pytest.mark.parametrize("name", WORKED)
def test_the_earliest_closure_is_reached(name, solver):
    closure, scenario = WORKED[name]
    result = plan(scenario, solver=solver)
    assert (result.missed, result.value) == (0, closure)


def test_closing_a_fuel_stop_reroutes_the_flights():
    def stops(scenario, shipments):
        trips = (approaches(scenario, scenario.assets[0], calls_of(x)) for x in by_unit(shipments).values())
        return {stop for trip in trips for each in trip for stop in each.route.stops}

    base = plan(FUEL_STOP)
    changed = plan(NEAR_CLOSED, start=base.shipments)
    assert (stops(FUEL_STOP, base.shipments), stops(NEAR_CLOSED, changed.shipments)) == ({"NEAR"}, {"FAR"})
    assert (base.value, changed.missed, changed.value) == (13, 0, 15)


def test_cargo_changes_asset_only_where_the_user_has_named_a_hub():
    no_hub = replace(HUB, ports=tuple(replace(port, transfer_days=None) for port in HUB.ports))
    assert plan(no_hub).shipments == ()
    assert {journey.hub for journey in journeys_of(plan(HUB).shipments)} == {"HUB"}


def test_a_freeze_keeps_cargo_that_is_on_its_way_to_a_hub():
    base = plan(HUB).shipments
    more = replace(
        HUB, requirements=(*HUB.requirements, replace(HUB.requirements[0], id="MORE", quantity=300.0))
    )
    result = replan(more, base, "closure", pins=Pins(freeze_day=3), iterations=2000, time_limit=0.1)
    assert (result.missed, result.broken_pins) == (0, ())
    assert {replace(x, journey=None) for x in result.shipments if x.requirement == "R"} == {
        replace(x, journey=None) for x in base
    }
    assert all(x.depart_day > 3 for x in journeys_of(result.shipments) if x.requirement == "MORE")


@pytest.mark.parametrize("seed", range(40))
def test_every_method_keeps_every_rule(seed, few_patterns):
    scenario = mixed_scenario(seed, 7, 14)
    for number, objective in enumerate(Objective):
        method, solver = (
            ["optimize", "columns"][(seed + number) % 3 == 0],
            ["highs", "glpk"][(seed + number) % 2],
        )
        first = plan(scenario, objective, method="heuristic")
        best = plan(scenario, objective, iterations=600, method=method, solver=solver, seed=seed)
        assert check_plan(scenario, best.shipments).faults == ()
        assert (best.missed, best.value) <= (first.missed, first.value)
        again = plan(scenario, objective, method="heuristic", start=best.shipments)
        assert (again.missed, again.value) <= (best.missed, best.value)


def test_an_island_relief_arrives_on_time():
    scenario = generate("islands", "small", seed=2).scenario
    result = plan(scenario, "lateness", iterations=60_000)
    assert result.missed == 0
    assert result.measures.shortfall <= 0.01 * scenario.tons
