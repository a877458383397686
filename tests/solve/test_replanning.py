import random
from dataclasses import replace

import pytest

from deploy_core import Objective, check_plan, make_plan, read_scenario
from deploy_core.intake.samples import SAMPLES
from deploy_core.plan.shipment import by_unit
from deploy_core.plan.voyages import voyages_kept
from deploy_core.scenario import GroundLink, Lane, Outage, Port
from deploy_core.solve.replan.replanning import Pins, replan
from tests.cases import cargo, crossing, random_scenario, ship

QUICK = {"iterations": 400, "time_limit": 0.2}


def closed(scenario, place, first, last):
    outage = Outage(place=place, first_day=first, last_day=last, capacity=0.0)
    return replace(scenario, outages=(*scenario.outages, outage))


def history(plan, day):
    """Tons of each departure, loading and unloading up to a day."""
    events = {}
    for x in plan:
        unit = (x.asset, x.unit)
        for when, what in (
            (x.depart_day, "leaves"),
            (x.load_day, (unit, x.poe)),
            (x.unload_day, (x.pod, unit)),
        ):
            if when is not None and when <= day:
                events[x.requirement, when, what] = events.get((x.requirement, when, what), 0) + x.quantity
    return events


@pytest.mark.parametrize("seed", range(30))
def test_pins_hold_and_the_plan_is_valid(seed):
    scenario, dice = random_scenario(seed), random.Random(seed)
    objective = dice.choice(list(Objective))
    base = make_plan(scenario, objective, method="heuristic")
    units = by_unit(base.shipments)
    pins = Pins(frozenset(list(units)[: dice.randint(0, 1)]), scenario.horizon - dice.randint(8, 14))
    same = replan(scenario, base.shipments, objective, pins=pins, **QUICK)
    assert same.broken_pins == ()
    assert same.missed <= base.missed
    assert history(same.shipments, pins.freeze_day) == pytest.approx(history(base.shipments, pins.freeze_day))
    for unit in pins.units:
        assert set(by_unit(same.shipments)[unit]) == set(units[unit])
    harder = closed(scenario, dice.choice(scenario.ports).id, pins.freeze_day + 1, pins.freeze_day + 4)
    changed = replan(harder, base.shipments, objective, pins=pins, **QUICK)
    assert check_plan(harder, changed.shipments).faults == ()


def test_cargo_at_sea_stays_aboard_and_is_diverted():
    scenario = crossing(
        ports=(*crossing().ports, Port(id="OTHER", mode="sea")),
        lanes=(*crossing().lanes, Lane(start="HOME", end="OTHER", miles=1440)),
        ground=(*crossing().ground, GroundLink(start="OTHER", end="CAMP", mode="truck", days=2)),
        assets=(ship(), ship("SWIFT", speed=50.0, available_day=4)),
    )
    base = make_plan(scenario, method="heuristic").shipments
    result = replan(closed(scenario, "AWAY", 5, 30), base, pins=Pins(freeze_day=4), **QUICK)
    (shipment,) = result.shipments
    assert (shipment.asset, shipment.load_day, shipment.pod, shipment.unload_day) == (
        "SHIP",
        2,
        "OTHER",
        14,
    )  # it has sailed three days the other way
    (sentence,) = result.broken_pins
    assert sentence.startswith("SHIP cannot keep")
    assert "AWAY" in sentence


def test_a_held_unit_takes_on_nothing_new_and_the_result_is_not_called_optimal():
    base = make_plan(crossing(), method="heuristic").shipments
    more = crossing(requirements=(cargo(), cargo("R2", required_day=30)))
    held = replan(more, base, pins=Pins(units=frozenset({("SHIP", 1)})), **QUICK)
    assert (held.shipments, held.missed, held.status) == (base, 1000, "feasible")
    assert held.stop_reason != "proven"
    assert replan(more, base, **QUICK).missed == 0


def test_losing_a_pinned_unit_is_named():
    scenario = crossing(assets=(ship(), ship("SPARE", available_day=3)))
    base = make_plan(scenario, method="heuristic").shipments
    lost = replace(scenario, assets=scenario.assets[1:])
    result = replan(lost, base, pins=Pins(units=frozenset({("SHIP", 1)})), **QUICK)
    assert [x.asset for x in result.shipments] == ["SPARE"]
    assert "SHIP #1" in result.broken_pins[0]


def test_one_more_ship_never_hurts_and_most_voyages_stay():
    scenario = read_scenario(next(x.path for x in SAMPLES if "relief" in x.key))
    base = make_plan(scenario, iterations=30_000, time_limit=0.2)
    spare = replace(next(x for x in scenario.assets if x.mode == "sea"), id="SPARE", available_day=60)
    result = replan(replace(scenario, assets=(*scenario.assets, spare)), base.shipments, **QUICK)
    assert (result.missed, result.value) <= (base.missed, base.value)
    assert voyages_kept(base.shipments, result.shipments) > 0.8


def test_a_closed_port_turns_its_voyages_aside_and_leaves_the_later_ones():
    base_scenario = crossing(
        requirements=tuple(
            cargo(f"R{n}", available_day=1 + 10 * n, required_day=9 + 10 * n) for n in range(3)
        ),
        ports=(*crossing().ports, Port(id="NEAR", mode="sea")),
        ground=(*crossing().ground, GroundLink(start="NEAR", end="CAMP", mode="truck", days=2)),
        lanes=(*crossing().lanes, Lane(start="HOME", end="NEAR", miles=1200)),
    )
    base = make_plan(base_scenario, method="heuristic").shipments
    assert [x.pod for x in base] == ["AWAY"] * 3
    result = replan(closed(base_scenario, "AWAY", 5, 12), base, iterations=3000, time_limit=0.2)
    values = {stage.name: stage.value for stage in result.stages}
    assert values["heuristic"] > values["diversion"] == result.value == 0
    assert [x.pod for x in result.shipments] == ["NEAR", "AWAY", "AWAY"]
