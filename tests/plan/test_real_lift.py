"""Hours, range, fit, whole items, hubs, earliest days and roads: each at its limit, and one step past it."""

from dataclasses import replace

import pytest

from deploy_core.intake import Upload, scenario_files
from deploy_core.plan import Measures, Shipment, check_plan, journeys_of
from deploy_core.plan.calls import approaches, calls_of
from deploy_core.plan.checker import Rule
from deploy_core.plan.files import read_plan, shipments_csv
from deploy_core.plan.ground import ground_ton_miles, link_tons
from deploy_core.plan.measures import berth_hours_used
from deploy_core.plan.voyages import voyages_of
from deploy_core.scenario import Asset, GroundLink, Lane, Outage, Port, Requirement, Scenario, Settings, Site
from tests.cases import crossing

# A ship sails two days to a hub. A day's transfer and a day's drive later, an aircraft flies on, with one fuel
# stop: 2 hours of turnaround, 4 in the air and 2 at the stop. The last mile takes a day.
ROWS = {
    "cargo": Requirement(id="R", origin="HOME", destination="TOWN", quantity=20, required_day=6),
    "ship": Asset(id="SHIP", mode="sea", location="HOME", speed=10, capacity=99, draught=20, daily_cost=10),
    "plane": Asset(
        id="PLANE", mode="air", location="FIELD", speed=200, capacity=20, turnaround_hours=2, range=400,
        runway=3000, daily_cost=240,
    ),
    "home": Port(id="HOME", mode="sea"),
    "hub": Port(id="HUB", mode="sea", transfer_days=1),
    "field": Port(id="FIELD", mode="air"),
    "stop": Port(id="STOP", mode="air"),
    "isle": Port(id="ISLE", mode="air"),
    "shuttle": GroundLink(start="HUB", end="FIELD", mode="truck", days=1, miles=7),
    "track": GroundLink(start="ISLE", end="TOWN", mode="truck", miles=30),
    "outage": Outage(place="STOP", first_day=6, last_day=9, capacity=0),
}  # fmt: skip
BY_SEA = Shipment(
    requirement="R", quantity=20, asset="SHIP", unit=1, depart_day=1, poe="HOME", load_day=1, pod="HUB",
    unload_day=3, journey="J",
)  # fmt: skip
BY_AIR = Shipment(
    requirement="R", quantity=20, asset="PLANE", unit=1, poe="FIELD", load_day=5, load_hour=6.0, pod="ISLE",
    unload_day=5, unload_hour=14.0, arrive_day=6, journey="J",
)  # fmt: skip
PLAN = BY_SEA, BY_AIR


def scenario(**changes):
    row = {name: replace(value, **changes.get(name, {})) for name, value in ROWS.items()}
    lanes = ("HOME", "HUB", 480), ("FIELD", "STOP", 400), ("STOP", "ISLE", 400), ("FIELD", "ISLE", 700)
    return Scenario(
        requirements=(row["cargo"],),
        assets=(row["ship"], row["plane"]),
        ports=tuple(row[name] for name in ("home", "hub", "field", "stop", "isle")),
        sites=(Site(id="TOWN"),),
        ground=(row["shuttle"], row["track"]),
        lanes=tuple(Lane(start=start, end=end, miles=miles) for start, end, miles in lanes),
        outages=(row["outage"],),
        settings=Settings(horizon=20),
    )


def broken(plan=PLAN, **changes):
    return {fault.rule for fault in check_plan(scenario(**changes), plan).faults}


def halves(**second):
    """Two journeys of 10 tons. The second flight may differ."""
    plan = [replace(leg, quantity=10, journey=name) for name in "JK" for leg in PLAN]
    return [*plan[:3], replace(plan[3], **second)]


@pytest.mark.parametrize(
    ("rule", "row", "valid", "invalid", "words"),
    [
        (
            Rule.TRAVEL,
            "plane",
            {"turnaround_hours": 2.004},
            {"turnaround_hours": 2.01},
            "day 5 at hour 14.02",
        ),
        (Rule.TRAVEL, "plane", {"hours_per_day": 12}, {"hours_per_day": 11.9}, "with fuel stops at STOP"),
        (
            Rule.TRAVEL,
            "plane",
            {"available_day": 5},
            {"available_day": 5, "location": "ISLE"},
            "at hour 8.00",
        ),
        (
            Rule.BERTH_HOURS,
            "isle",
            {"berths": 2, "open_hours": 1},
            {"berths": 2, "open_hours": 0.9},
            "2 × 0.9",
        ),
        (Rule.THROUGHPUT, "hub", {"berths": 1, "open_hours": 1}, {"berths": 0}, "has 0 berths"),
        (
            Rule.RANGE,
            "plane",
            {"range": 400},
            {"range": 399},
            "700 nautical miles is beyond its range of 399",
        ),
        (Rule.RANGE, "stop", {"berths": 0, "capacity": 0}, {"fuel": "no"}, "no chain of open fuel stops"),
        (Rule.RANGE, "stop", {"runway": 3000}, {"runway": 2999}, "from FIELD to ISLE"),
        (Rule.RANGE, "isle", {"fuel": "yes"}, {"fuel": "no"}, "halved, since ISLE has no fuel"),
        (Rule.RANGE, "outage", {"first_day": 5, "capacity": 1}, {"first_day": 5}, "open fuel stops"),
        (Rule.FIT, "hub", {"depth": 20}, {"depth": 19.5}, "needs 20 feet of water, but HUB has 19.5"),
        (Rule.FIT, "isle", {"runway": 3000}, {"runway": 0}, "needs 3,000 feet of runway"),
        (Rule.HUB, "hub", {"transfer_days": 1}, {"transfer_days": 2}, "from the hub HUB until day 6"),
        (Rule.HUB, "hub", {}, {"transfer_days": None}, "is not a hub"),
        (Rule.HUB, "shuttle", {"days": 1}, {"days": 1.1}, "until day 6"),
        (Rule.HUB, "shuttle", {}, {"start": "STOP"}, "no ground route from the hub"),
        (Rule.COMPATIBILITY, "cargo", {"poe": "HOME", "pod": "ISLE"}, {"pod": "HUB"}, "required to use HUB"),
        (Rule.COMPATIBILITY, "cargo", {"mode": "any"}, {"mode": "sea"}, "Shipment 2 (R) must go by sea"),
        (Rule.TOO_EARLY, "cargo", {"earliest_load_day": 1}, {"earliest_load_day": 2}, "loaded on day 1"),
        (Rule.TOO_EARLY, "cargo", {"earliest_unload_day": 5}, {"earliest_unload_day": 6}, "before day 6"),
        (Rule.ROAD, "shuttle", {"capacity": 20}, {"capacity": 19}, "between FIELD and HUB on day 4"),
        (Rule.ROAD, "track", {"capacity": 20}, {"capacity": 19}, "between ISLE and TOWN on day 5"),
        (Rule.WHOLE_ITEMS, "cargo", {"quantity": 30, "items": 3}, {"quantity": 30, "items": 2}, "of items"),
        (Rule.WHOLE_ITEMS, "cargo", {"passengers": 7}, {"quantity": 21, "passengers": 7}, "of people"),
    ],
)
def test_a_rule_at_its_limit_and_past_it(rule, row, valid, invalid, words):
    assert broken(**{row: valid}) == set()
    (fault,) = check_plan(scenario(**{row: invalid}), PLAN).faults
    assert fault.rule is rule and words in fault.message


@pytest.mark.parametrize(
    ("rule", "plan"),
    [
        (Rule.HOURS, [replace(BY_SEA, load_hour=1), BY_AIR]),
        (Rule.HOURS, [BY_SEA, replace(BY_AIR, unload_hour=24)]),
        (Rule.HOURS, [BY_SEA, replace(BY_AIR, load_hour=-1)]),
        (Rule.HUB, [BY_SEA]),
        (Rule.HUB, [BY_AIR]),
        (Rule.HUB, [BY_SEA, replace(BY_AIR, quantity=19)]),
        (Rule.HUB, [BY_SEA, replace(BY_AIR, depart_day=4)]),
        (Rule.FORM, [replace(leg, journey=None) for leg in PLAN]),
        (Rule.FORM, [BY_SEA, Shipment(requirement="R", quantity=20, arrive_day=6, journey="J")]),
    ],
)
def test_malformed_journeys(rule, plan):
    assert broken(plan) == {rule}


def test_cargo_changes_asset_only_once():
    back = replace(BY_AIR, poe="ISLE", load_day=12, pod="FIELD", unload_day=12, arrive_day=13)
    plan = [BY_SEA, replace(BY_AIR, arrive_day=None), back]
    changes = {"isle": {"transfer_days": 1}, "cargo": {"destination": "HUB"}}
    (fault,) = check_plan(scenario(**changes), plan).faults
    assert fault.rule is Rule.HUB and "third leg" in fault.message


def test_seats_count_the_people_aboard():
    people = {"passengers": 100}
    assert broken(cargo=people, plane={"seats": 100}) == broken(plane={"seats": 0}) == set()
    assert broken(cargo=people, plane={"seats": 99}) == broken(cargo=people, ship={"seats": 0}) == {Rule.FIT}


def test_a_timed_unit_may_fly_several_sorties_a_day_within_its_daily_handling():
    direct = {"range": None, "speed": 700, "capacity": 10}
    plan = halves(load_hour=17, unload_hour=20)
    assert broken(plan, plane=direct | {"handling_rate": 40}, isle={"berths": 1, "open_hours": 4}) == set()
    assert broken(plan, plane=direct | {"handling_rate": 39}) == {Rule.HOLD}
    assert broken(plan, plane=direct, isle={"berths": 1, "open_hours": 3.9}) == {Rule.BERTH_HOURS}
    assert broken(halves(load_hour=16.9, unload_hour=20), plane=direct) == {Rule.TRAVEL}
    assert len(voyages_of(plan[1::2])) == 2


def test_the_later_ground_moves_count_on_their_last_possible_day():
    assert broken(halves(), track={"capacity": 10}) == {Rule.ROAD}
    assert broken(halves(arrive_day=7), track={"capacity": 10}) == set()


def test_a_journey_counts_once_and_a_timed_unit_is_paid_by_the_hour():
    check = check_plan(scenario(cargo={"required_day": 4}), PLAN[::-1])
    # The ship works two days and sails two. The aircraft has two calls of 2 hours, and 6 hours on the way.
    assert check.measures == Measures(undelivered=0, lateness=40, closure=6, shortfall=20, assets=2, cost=140)
    (journey,) = journeys_of(PLAN[::-1])
    assert (journey.legs, journey.depart_day, journey.arrive_day, journey.hub) == (PLAN, 1, 6, "HUB")


def test_what_the_reports_are_offered():
    case = scenario()
    assert berth_hours_used(case, PLAN) == {("HOME", 1): 24, ("HUB", 3): 24, ("FIELD", 5): 2, ("ISLE", 5): 2}
    assert link_tons(case, PLAN) == {(("FIELD", "HUB"), 4): 20, (("ISLE", "TOWN"), 5): 20}
    assert ground_ton_miles(case, PLAN) == 20 * (7 + 30)
    flights = approaches(case, ROWS["plane"], calls_of([BY_AIR]))
    assert [each.route.stops for each in flights] == [(), ("STOP",)]


def test_the_further_columns_are_written_only_where_they_are_used():
    written = shipments_csv(PLAN, scenario(cargo={"items": 2}))
    assert written.splitlines()[0].endswith(b"arrive_day,load_hour,unload_hour,journey,items")
    assert read_plan(Upload("shipments.csv", written)) == PLAN
    plain = replace(BY_SEA, journey=None, arrive_day=3)
    assert shipments_csv([plain], crossing()).splitlines()[0].endswith(b"unload_day,arrive_day")
    assert b"transfer_days" in scenario_files(scenario())["ports.csv"]
    assert b"transfer_days" not in scenario_files(crossing())["ports.csv"]
