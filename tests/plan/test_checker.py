"""Each rule at its limit, where the plan is valid, and one step past it, where only that rule is broken."""

from dataclasses import replace

import pytest

from deploy_core.plan import Measures, Shipment, check_plan
from deploy_core.plan.checker import Rule
from deploy_core.scenario import Asset, GroundLink, Lane, Outage, Port, Requirement, Scenario, Settings, Site

# One day by road at each end, and two days at sea.
ROWS = {
    "cargo": Requirement(id="R", origin="O", destination="D", quantity=100, area=1000, required_day=5),
    "ship": Asset(id="S", mode="sea", type="roro", location="P", speed=10, capacity=100),
    "poe": Port(id="P", mode="sea", equipment=frozenset({"ramp", "crane"})),
    "pod": Port(id="Q", mode="sea", equipment=frozenset({"ramp", "hose"})),
    "origin": Site(id="O"),
    "destination": Site(id="D"),
    "lane": Lane(start="P", end="Q", miles=480),
    "road": GroundLink(start="O", end="P", mode="truck", days=1),
    "outage": Outage(place="Q", first_day=90, last_day=90, capacity=0),
    "settings": Settings(horizon=20),
}
TRIP = Shipment(
    requirement="R",
    quantity=100,
    asset="S",
    unit=1,
    depart_day=1,
    poe="P",
    load_day=2,
    pod="Q",
    unload_day=4,
    arrive_day=5,
)
BY_LAND = Shipment(requirement="R", quantity=100, depart_day=1, arrive_day=3)
OVERLAND = {"end": "D", "days": 2}


def scenario(**changes):
    row = {name: replace(value, **changes.get(name, {})) for name, value in ROWS.items()}
    return Scenario(
        requirements=(row["cargo"],),
        assets=(row["ship"],),
        ports=(row["poe"], row["pod"], Port(id="ISLE", mode="sea")),
        sites=(row["origin"], row["destination"]),
        ground=(row["road"], GroundLink(start="Q", end="D", mode="rail", miles=300)),
        lanes=(row["lane"],),
        outages=(row["outage"],),
        settings=row["settings"],
    )


def broken(plan=(TRIP,), **changes):
    return {fault.rule for fault in check_plan(scenario(**changes), plan).faults}


def half(later=0, **changes):
    days = {
        name: getattr(TRIP, name) + later for name in ("depart_day", "load_day", "unload_day", "arrive_day")
    }
    return replace(TRIP, quantity=50, **days | changes)


@pytest.mark.parametrize(
    ("rule", "row", "field", "valid", "invalid"),
    [
        (Rule.TIMING, "cargo", "available_day", 1, 2),
        (Rule.TIMING, "road", "days", 1, 1.01),
        (Rule.TIMING, "road", "end", "P", "ISLE"),
        (Rule.TIMING, "settings", "rail_miles_per_day", 300, 299),
        (Rule.TIMING, "settings", "horizon", 5, 4),
        (Rule.COMPATIBILITY, "cargo", "mode", "sea", "air"),
        (Rule.COMPATIBILITY, "cargo", "mode", "any", "land"),
        (Rule.COMPATIBILITY, "cargo", "poe", "P", "Q"),
        (Rule.COMPATIBILITY, "cargo", "pod", "Q", "P"),
        (Rule.COMPATIBILITY, "cargo", "equipment", {"ramp"}, {"crane"}),
        (Rule.COMPATIBILITY, "cargo", "equipment", {"ramp"}, {"hose"}),
        (Rule.COMPATIBILITY, "ship", "cargo_types", {"general"}, {"fuel"}),
        (Rule.COMPATIBILITY, "ship", "ports", {"P", "Q"}, {"P"}),
        (Rule.COMPATIBILITY, "poe", "asset_types", {"roro"}, {"tanker"}),
        (Rule.COMPATIBILITY, "pod", "mode", "sea", "air"),
        (Rule.TRAVEL, "ship", "available_day", 2, 3),
        (Rule.TRAVEL, "ship", "location", "P", "Q"),
        (Rule.TRAVEL, "ship", "hours_per_day", 24, 23),
        (Rule.TRAVEL, "lane", "miles", 480, 481),
        (Rule.TRAVEL, "lane", "end", "Q", "ISLE"),
        (Rule.HOLD, "ship", "capacity", 99.995, 99.98),
        (Rule.HOLD, "ship", "area", 1000, 998),
        (Rule.HOLD, "ship", "handling_rate", 100, 99),
        (Rule.THROUGHPUT, "poe", "capacity", 100, 99),
        (Rule.THROUGHPUT, "pod", "capacity", 100, 0),
        (Rule.THROUGHPUT, "origin", "capacity", 100, 99),
        (Rule.THROUGHPUT, "destination", "capacity", 100, 99),
        (Rule.THROUGHPUT, "pod", "berths", 1, 0),
        (Rule.THROUGHPUT, "outage", "first_day", 5, 4),
        (Rule.QUANTITY, "cargo", "quantity", 99.995, 99.98),
        (Rule.FORM, "ship", "count", 1, 0),
    ],
)
def test_a_rule_at_its_limit_and_past_it(rule, row, field, valid, invalid):
    assert broken(**{row: {field: valid}}) == set()
    assert broken(**{row: {field: invalid}}) == {rule}


@pytest.mark.parametrize(
    "flaw",
    [
        *({"quantity": tons} for tons in (0, -1, float("nan"), float("inf"))),
        *({name: "?"} for name in ("requirement", "asset", "poe", "pod")),
        *({name: None} for name in ("asset", "unit", "load_day", "pod")),
        *({"unit": unit} for unit in (0, 2)),
    ],
    ids=str,
)
def test_malformed_rows(flaw):
    assert broken([replace(TRIP, **flaw)]) == {Rule.FORM}


def test_cargo_may_wait_at_either_port():
    assert broken([replace(TRIP, load_day=6, unload_day=9, arrive_day=15)]) == set()


def test_cargo_is_unloaded_later_and_elsewhere():
    assert Rule.TIMING in broken([replace(TRIP, load_day=4, unload_day=2)])
    assert broken([replace(TRIP, pod="P")], cargo={"destination": "P"}) == {Rule.TIMING}


def test_a_unit_must_sail_back_before_it_loads_again():
    assert broken([half(), half(later=4)], ship={"capacity": 50}) == set()
    assert broken([half(), half(later=3)], ship={"capacity": 50}) == {Rule.TRAVEL}


def test_a_unit_works_at_one_port_a_day():
    assert broken([half(), half(later=2)]) == {Rule.TRAVEL}


def test_a_stay_of_two_days_doubles_the_handling_but_not_the_hold():
    stay = [half(unload_day=5, arrive_day=6), half(later=2, depart_day=2, load_day=3)]
    assert broken(stay, ship={"handling_rate": 50}) == set()
    assert broken(stay, ship={"handling_rate": 50, "capacity": 50}) == {Rule.HOLD}


def test_loading_where_it_unloads_counts_both_but_frees_the_hold():
    home = replace(ROWS["cargo"], id="BACK", origin="Q", destination="P")
    plan = [TRIP, replace(half(later=2), requirement="BACK", quantity=100, poe="Q", pod="P")]

    def rules(**changes):
        base = scenario(**changes)
        return {
            f.rule for f in check_plan(replace(base, requirements=(*base.requirements, home)), plan).faults
        }

    assert rules(ship={"handling_rate": 200}, pod={"capacity": 200, "berths": 1}) == set()
    assert rules(ship={"handling_rate": 199}) == {Rule.HOLD}
    assert rules(pod={"capacity": 199}) == {Rule.THROUGHPUT}


def test_berths_count_units_and_not_shipments():
    assert broken([half(), half()], ship={"count": 2}, poe={"berths": 1}) == set()
    assert broken([half(), half(unit=2)], ship={"count": 2}, poe={"berths": 1}) == {Rule.THROUGHPUT}


def test_an_outage_replaces_the_usual_capacity_and_the_lowest_counts():
    raised = scenario(pod={"capacity": 1}, outage={"first_day": 1, "last_day": 4, "capacity": 100})
    assert check_plan(raised, [TRIP]).valid
    overlap = replace(raised, outages=(replace(raised.outages[0], capacity=99), *raised.outages))
    (fault,) = check_plan(overlap, [TRIP]).faults
    assert fault.message == "Q on day 4 handles 100.00 tons, over its capacity of 99.00."


def test_going_by_land():
    assert (
        broken([BY_LAND], road=OVERLAND) == broken([BY_LAND], road=OVERLAND, cargo={"mode": "land"}) == set()
    )
    for forbids in {"mode": "sea"}, {"poe": "P"}, {"pod": "Q"}:
        assert broken([BY_LAND], road=OVERLAND, cargo=forbids) == {Rule.LAND}
    assert broken([BY_LAND]) == broken([replace(BY_LAND, arrive_day=2)], road=OVERLAND) == {Rule.TIMING}
    assert broken([BY_LAND], road=OVERLAND, origin={"capacity": 99}) == {Rule.THROUGHPUT}


def test_measures():
    priced = scenario(cargo={"quantity": 130, "urgency": 3}, ship={"activation_cost": 1000, "daily_cost": 10})
    # Three crossings of two days and four days of work are paid for; two days of waiting are not.
    assert check_plan(priced, [half(), half(later=6)]).measures == Measures(
        undelivered=30, lateness=3 * 50 * 6, closure=11, shortfall=80, assets=1, cost=1100
    )


def test_the_empty_plan_is_valid():
    check = check_plan(scenario(), [])
    assert check.valid
    assert check.measures == Measures(undelivered=100, lateness=0, closure=0, shortfall=100, assets=0, cost=0)
