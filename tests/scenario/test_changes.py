import json

import pytest

from deploy_core.scenario import GroundLink, Outage, Port, Settings
from deploy_core.scenario import changes as c
from deploy_core.scenario.changes.stored import KINDS
from tests.cases import cargo, crossing, ship

BASE = crossing(
    assets=(ship(count=3),),
    requirements=(cargo(poe="HOME", mode="sea", area=500.0),),
    ports=(Port(id="HOME", mode="sea", capacity=100.0, berths=1), Port(id="AWAY", mode="sea")),
    outages=(
        Outage(place="HOME", first_day=3, last_day=3, capacity=20.0),
        Outage(place="HOME", first_day=4, last_day=4, capacity=300.0),
    ),
    ground=(
        GroundLink(start="FORT", end="HOME", mode="truck", days=1, capacity=80.0),
        GroundLink(start="FORT", end="AWAY", mode="truck", days=4),
        GroundLink(start="AWAY", end="CAMP", mode="truck", days=1),
        GroundLink(start="AWAY", end="HOME", mode="rail", days=4),
    ),
    settings=Settings(),
)


def home(scenario):
    return [scenario.capacity("HOME", day) for day in (2, 3, 4)]


def fleet(scenario):
    return [(row.id, row.count, row.available_day) for row in scenario.assets]


def first(*names):
    return lambda scenario: [getattr(scenario.requirements[0], name) for name in names]


def road(scenario):
    return scenario.network.link_capacity("FORT", "HOME")


EFFECTS = [
    *(
        (pin, lambda s: s == BASE, True)
        for pin in (
            c.HoldUp("SHIP", 2, 4, "AWAY", 9),
            c.MissLift("SHIP", 1, 4, "R1"),
            c.Withdraw("SHIP", 1, 4),
            c.KeepOff("SHIP", 3, ("R1",)),
            c.PutOn("SHIP", None, ("R1",)),
        )
    ),
    (
        c.LoseUnit("SHIP", 1, 4, (("R1", 400.0),)),
        lambda s: [(row.id, row.quantity, row.area, row.available_day) for row in s.requirements],
        [("R1", 600, 300, 1), ("R1 (lost with SHIP #1)", 400, 200, 71)],
    ),
    (c.SendThrough(("R1",), "AWAY", unloading=False), first("poe"), ["AWAY"]),
    (c.MakeHub("AWAY", 2), lambda s: s.ports[1].transfer_days, 2),
    (c.SetBerths("AWAY", 2), lambda s: s.ports[1].berth_hours, 48),
    (c.SetParking("HOME", 0), lambda s: s.ports[0].berth_hours, 0),
    (c.SetOpenHours("HOME", 10.5), lambda s: s.ports[0].berth_hours, 10.5),
    (c.SetFuel("HOME", fuel=False), lambda s: s.ports[0].fuel, "no"),
    (c.ChangePort("HOME", "depth", 20), lambda s: s.ports[0].depth, 20),
    (c.ChangePort("HOME", "berths", None), lambda s: s.ports[0].berths, None),
    (c.CutRoad("HOME", "FORT"), lambda s: s.network.ground_days("FORT", "HOME"), 8),
    (c.LimitRoad("HOME", "FORT", 50.0), road, 50),
    (c.LimitRoad("HOME", "FORT", 500.0), road, 80),
    (c.AddRoadCapacity("FORT", "HOME", 20.0), road, 100),
    (c.ChangeLift("SHIP", "seats", 12.0), lambda s: repr(s.assets[0].seats), "12"),
    (c.ChangeCargo(None, "earliest_load_day", 6), first("earliest_load_day"), [6]),
    (c.LimitPlace("HOME", 2, 3), home, [0, 0, 300]),
    (c.LimitPlace("HOME", 1, 9, 150.0), home, [100, 20, 150]),
    (c.KeepOpen("HOME"), home, [100, 100, 300]),
    (c.AddCapacity("HOME", 50.0), home, [150, 20, 350]),
    (c.AddBerths("HOME"), lambda s: s.ports[0].berths, 2),
    (c.AddEquipment("HOME", ("crane",)), lambda s: s.ports[0].equipment, {"crane"}),
    (c.LoseLift("SHIP", 1), fleet, [("SHIP", 2, 1)]),
    (c.LoseLift("SHIP"), fleet, [("SHIP", 0, 1)]),
    (c.DelayLift("SHIP", -2), fleet, [("SHIP", 3, -1)]),
    (c.DelayLift("SHIP", 4, 1), fleet, [("SHIP", 2, 1), ("SHIP-later", 1, 5)]),
    (c.AddLift("SHIP", 2), fleet, [("SHIP", 5, 1)]),
    (c.AddLift("SHIP", available_day=0), fleet, [("SHIP", 3, 1), ("SHIP-extra", 1, 0)]),
    (c.AddCargo(cargo("R2", equipment=frozenset({"ramp"}))), lambda s: s.tons, 2000),
    (c.DropCargo(("R1",)), lambda s: (s.tons, s.horizon), (0, 70)),
    (c.GrowCargo(None, 10), first("quantity", "area"), [1100, 550]),
    (c.DelayCargo(("R1",), 2), first("available_day", "required_day"), [3, 10]),
    (c.MoveDueDates(None, -4), lambda s: (s.requirements[0].required_day, s.horizon), (6, 70)),
    (c.MoveDueDates(None, 4), lambda s: (s.requirements[0].required_day, s.horizon), (14, 74)),
    (c.FreePorts(("R1",)), first("poe", "mode"), [None, "sea"]),
    (c.FreeMode(("R1",)), first("poe", "mode"), ["HOME", "any"]),
    (c.ExtendHorizon(5), lambda s: s.horizon, 75),
]


@pytest.mark.parametrize(("change", "look", "expected"), EFFECTS, ids=[row[0].sentence() for row in EFFECTS])
def test_a_change_has_its_effect_and_survives_json(change, look, expected):
    assert look(change.apply(BASE)) == expected
    assert c.change_from_json(json.loads(json.dumps(c.change_to_json(change)))) == change


def test_grown_cargo_is_more_items_of_the_same_weight():
    tanks = crossing(requirements=(cargo(quantity=210.0, items=3),))
    assert first("items", "quantity")(c.GrowCargo(None, 25).apply(tanks)) == [4, 280]


def test_every_kind_is_tried():
    assert {type(change) for change, _, _ in EFFECTS} == set(KINDS.values())


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (
            c.LimitPlace("GONE", 1, 2),
            "“Close GONE, days 1 to 2” cannot be applied: there is no port or site GONE",
        ),
        (c.LimitPlace("HOME", 3, 2), "last day is before the first"),
        (c.AddCapacity("AWAY", 5), "AWAY has no daily limit"),
        (c.LoseLift("SHIP", 4), "SHIP has only 3"),
        (c.AddLift("SHIP", location="FORT"), "no sea port FORT"),
        (c.AddCargo(cargo()), "already a requirement R1"),
        (c.DropCargo(("R1", "R9")), "does not have R9"),
        (c.MakeHub("HOME", 0), "transfer days must be 1 or more"),
        (c.SetOpenHours("HOME", 25), "must be 24 or less"),
        (c.SetOpenHours("AWAY", 8), "would limit nothing"),
        (c.CutRoad("FORT", "CAMP"), "no road or railway joins them"),
        (c.LimitRoad("FORT", "HOME", 0), "cut the road"),
        (c.AddRoadCapacity("FORT", "AWAY", 5), "no daily limit"),
        (c.ChangeLift("SHIP", "speed", None), "cannot be blank"),
        (c.ChangeLift("SHIP", "seats", 1.5), "whole number"),
        (c.ChangeLift("SHIP", "colour", 1), "no figure 'colour'"),
        (c.AddCargo(cargo("R2", items=2, passengers=2)), "either items or people"),
        (c.HoldUp("SHIP", 4, 4, "AWAY", 9), "no longer has SHIP #4"),
        (c.PutOn("SHIP", None, ("R9",)), "does not have R9"),
        (c.SendThrough(("R1",), "HOME"), "loaded and unloaded at one port"),
        (c.DropCargo(()), "no requirement is chosen"),
    ],
)
def test_a_change_that_does_not_fit_says_why(change, message):
    with pytest.raises(c.ChangeError, match=message):
        change.apply(BASE)


@pytest.mark.parametrize("stored", [{"kind": "teleport"}, {"kind": "lose_lift", "ship": "A"}])
def test_unknown_or_damaged_changes_are_refused(stored):
    with pytest.raises(c.ChangeError):
        c.change_from_json(stored)
