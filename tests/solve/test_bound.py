"""No bound may exceed a valid plan. The plans come from an exact model that shares nothing with them."""

import math
import random
from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.exact import exact_plan
from benchmarks.soundness import NO_LIMIT, false_bounds, solver_faults, tiny_scenario
from deploy_core import check_plan
from deploy_core.plan import Objective, measure
from deploy_core.scenario import GroundLink, Lane, Outage, Port, Scenario, Settings, Site
from deploy_core.solve.bounds.bound import Bound, arrival_bound, relaxed_bound
from deploy_core.solve.bounds.detail import LEVELS, detail_at
from deploy_core.solve.bounds.model import FlowModel
from deploy_core.solve.bounds.rivals import bound_among_rivals
from deploy_core.solve.model.problem import problem_of
from tests.cases import cargo, crossing, random_scenario, ship, tankers
from tests.solve.tight_case import tight_plan


def busy_scenario(seed):
    """As `random_scenario`, but with cargo that mostly can, and must, be lifted."""
    scenario, rng = random_scenario(seed, 3, 9), random.Random(seed)
    seaports = [port.id for port in scenario.ports if port.mode == "sea"]
    rows = [
        replace(row, mode="sea", **dict(zip(("origin", "destination"), rng.sample(seaports, 2), strict=True)))
        if rng.random() < 0.6
        else row
        for row in scenario.requirements
    ]
    return replace(scenario, requirements=tuple(rows))


def assert_bounds_hold(scenario, objective, plan, rng, whole=True):
    assert list(false_bounds(scenario, objective, plan, rng, whole)) == []


@pytest.mark.parametrize("seed", range(5, 40))
def test_no_bound_or_verdict_contradicts_an_exact_optimum(seed):
    scenario = tiny_scenario(seed) if seed >= 10 else busy_scenario(seed)
    plan, proven = exact_plan(scenario, objective := list(Objective)[seed % 5], math.inf)
    assert proven
    assert_bounds_hold(scenario, objective, plan, random.Random(seed), whole=seed % 2 == 0)
    assert list(solver_faults(scenario, objective, plan, proven, 500, Counter())) == []


def test_a_call_on_the_way_may_be_a_short_cut():
    scenario = crossing(
        requirements=(cargo(quantity=900.0, required_day=5), cargo("R2", destination="MID", quantity=100.0)),
        ports=(*crossing().ports, Port(id="MID", mode="sea")),
        lanes=(*crossing().lanes, *(Lane(start="MID", end=end, miles=240) for end in ("HOME", "AWAY"))),
        assets=(ship(handling_rate=1000.0),),
        settings=Settings(horizon=10),
    )
    plan, proven = exact_plan(scenario, "closure", math.inf)
    assert proven and measure(scenario, plan).closure == 5
    assert_bounds_hold(scenario, Objective.CLOSURE, plan, random.Random(0))
    direct = replace(scenario, requirements=scenario.requirements[:1])
    assert measure(direct, exact_plan(direct, "closure", math.inf)[0]).closure == 8


@pytest.mark.parametrize(
    ("objective", "missed", "value"),
    [
        ("lateness", 0, 8000),
        ("closure", 0, 18),
        ("shortfall", 1000, 1000),
        ("assets", 1000, 1),
        ("cost", 1000, 170),
    ],
)
def test_two_loads_for_one_ship_are_proven(objective, missed, value):
    scenario = crossing(
        requirements=(cargo(), cargo("R2")), assets=(ship(activation_cost=100.0, daily_cost=10.0),)
    )
    bound = relaxed_bound(problem_of(scenario), Objective(objective), missed=missed, value=value)
    assert bound.is_met(missed, value) and bound.value == pytest.approx(value)
    assert not bound.is_met(missed, value + 1) and not bound.is_met(missed + 1, value)


@pytest.mark.parametrize(
    ("changes", "missed"),
    [
        ({"assets": (ship(capacity=1500.0),)}, 500),
        ({"assets": (ship(capacity=5000.0, area=6000.0),)}, 800),
        ({"assets": (ship(capacity=5000.0, handling_rate=1100.0),)}, 900),
        ({"ports": (Port(id="HOME", mode="sea", berths=1), Port(id="AWAY", mode="sea"))}, 1000),
        ({"ports": (Port(id="HOME", mode="sea"), Port(id="AWAY", mode="sea", capacity=1300.0))}, 700),
        ({"sites": (Site(id="FORT", capacity=1400.0), Site(id="CAMP"))}, 600),
    ],
)
def test_each_shared_limit_is_counted_exactly(changes, missed):
    loads = tuple(cargo(name, required_day=8, area=5000.0) for name in ("R1", "R2"))
    problem = problem_of(crossing(**{"requirements": loads, "assets": (ship(count=2),)} | changes))
    assert relaxed_bound(problem, Objective.SHORTFALL, missed=2000, value=2000).value == missed


def test_the_tankers_need_six():
    assert relaxed_bound(problem_of(tankers()), Objective.ASSETS, missed=0, value=10).value == 6


@pytest.mark.parametrize(
    ("changes", "closure"),
    [
        ({}, 8),
        ({"outages": (Outage(place="HOME", first_day=2, last_day=4, capacity=0.0),)}, 11),
        ({"assets": (ship(handling_rate=250.0),)}, 11),
        ({"ports": (Port(id="HOME", mode="sea"), Port(id="AWAY", mode="sea", capacity=500.0))}, 9),
        ({"requirements": (cargo(), cargo("SPECK", quantity=0.005, available_day=30))}, 8),
        ({"lanes": ()}, 0),
    ],
)
def test_the_arrival_bound_counts_closed_days_and_daily_limits(changes, closure):
    assert arrival_bound(problem_of(crossing(**changes)), Objective.CLOSURE).value == closure


def test_missing_more_lowers_the_bound():
    problem = problem_of(crossing(requirements=(cargo(required_day=6),)))
    assert arrival_bound(problem, Objective.LATENESS) == Bound(0, 2000, 0)
    assert arrival_bound(problem, Objective.LATENESS).beside(400, 1200) is None
    assert arrival_bound(problem, Objective.LATENESS, 400) == Bound(0, 1200, 400)


@pytest.mark.parametrize("polls", [0, 3, 6, 10, 20])
def test_a_bound_that_is_cut_short_still_holds(polls):
    problem, asked = problem_of(crossing(requirements=(cargo(), cargo("R2")))), iter(range(polls))
    bound = relaxed_bound(
        problem, Objective.LATENESS, missed=0, value=9000, should_stop=lambda: next(asked, None) is None
    )
    assert np.isfinite(bound.value) and 0 <= bound.value <= 8000


@pytest.mark.parametrize("seed", [*range(11), 12, 14, 16, 18])
def test_no_bound_exceeds_a_plan_that_fills_every_limit(seed):
    objective = list(Objective)[seed % 5]
    scenario, plan = tight_plan(seed, most_late=0 if objective.on_time_only else 2, real_lift=seed >= 5)
    assert check_plan(scenario, plan).valid
    assert_bounds_hold(scenario, objective, plan, random.Random(seed), whole=False)


def between_ports(mode, tons, miles, *assets, ports=(), item_count=0, **tables):
    """From A to B. `ports` adds to those two, or replaces them."""
    every = {port.id: port for port in (Port(id="A", mode=mode), Port(id="B", mode=mode), *ports)}
    wanted = cargo(origin="A", destination="B", quantity=tons, required_day=30, items=item_count)
    rows = {
        "requirements": (wanted,),
        "assets": tuple(replace(asset, mode=mode) for asset in assets),
        "ports": tuple(every.values()),
        "lanes": tuple(Lane(start=start, end=end, miles=length) for (start, end), length in miles.items()),
    }
    return Scenario(**rows | tables, settings=Settings(horizon=30))


JET = ship(location="A", speed=410, hours_per_day=12.5, capacity=65, turnaround_hours=2.25)
# With the first day on which each can close. Work begins at hour 24.
WORKED = {
    # 56 sorties on 4 aircraft. The 14th landing ends the 27th leg of 4.2 hours.
    "aircraft hours": (
        between_ports(
            "air", 1000, {"AB": 300}, replace(JET, count=4, speed=286, hours_per_day=6, capacity=18)
        ),
        5,
    ),
    # 190 calls of 2.25 hours. Two stands take 21 a day, and not 21.3.
    "parking": (
        between_ports(
            "air", 190 * 65, {"AB": 400}, replace(JET, count=30), ports=[Port(id="B", mode="air", berths=2)]
        ),
        10,
    ),
    # N is closed, so 19 legs go by F, and each takes 4,700 / 410 + 2 × 3.25 hours.
    "fuel stop": (
        between_ports(
            "air",
            1300,
            {"AN": 2000, "NB": 2000, "AF": 2350, "FB": 2350},
            replace(JET, count=2, hours_per_day=18, turnaround_hours=3.25, range=2400),
            ports=[Port(id=name, mode="air") for name in "NF"],
            outages=(Outage(place="N", first_day=1, last_day=30, capacity=0),),
        ),
        15,
    ),
    # One 70-ton item a sortie, so 19 legs of 12 hours.
    "whole items": (
        between_ports(
            "air", 700, {"AB": 2400}, replace(JET, speed=400, hours_per_day=12, capacity=100), item_count=10
        ),
        10,
    ),
    # Free at the hub on day 8; then three trips for each of two craft.
    "hub": (
        between_ports(
            "sea",
            2100,
            {"AH": 2000, "HB": 200},
            ship(location="A", speed=17, capacity=9000, draught=28),
            ship("CRAFT", location="H", count=2, capacity=350, ports=frozenset("HB")),
            ports=[Port(id="H", mode="sea", transfer_days=2), Port(id="B", mode="sea", depth=12)],
        ),
        13,
    ),
    # Unloading from day 9; a shared bridge passes 4,000 tons in 8 days; 2 days on the road.
    "road": (
        between_ports(
            "sea",
            0,
            {"AB": 2000},
            ship(location="A", speed=17, capacity=9000),
            requirements=tuple(
                cargo(town, origin="A", destination=town, quantity=2000, earliest_unload_day=9)
                for town in "NS"
            ),
            sites=tuple(Site(id=name) for name in "XNS"),
            ground=tuple(
                GroundLink(start=end, end="X", mode="truck", days=1, capacity=500 if end == "B" else None)
                for end in "BNS"
            ),
        ),
        18,
    ),
}


@pytest.mark.parametrize("name", WORKED)
def test_the_airlift_arithmetic_is_proven(name):
    scenario, closure = WORKED[name]
    assert (
        relaxed_bound(problem_of(scenario), Objective.CLOSURE, missed=0, value=closure + 3).value == closure
    )


@pytest.mark.parametrize("level", LEVELS[1:4])
def test_a_full_gateway_is_not_hidden_by_a_neighbour_that_its_cargo_cannot_use(level):
    base = crossing()
    scenario = replace(
        base,
        requirements=(
            cargo(quantity=300.0),
            cargo("R2", quantity=300.0),
            cargo("R3", destination="NEAR", quantity=10.0),
        ),
        assets=(ship(count=9),),
        ports=(base.ports[0], Port(id="AWAY", mode="sea", capacity=100.0), Port(id="NEAR", mode="sea")),
        lanes=(*base.lanes, Lane(start="AWAY", end="NEAR", miles=10)),
    )
    problem = problem_of(scenario)
    model = FlowModel(problem, detail_at(problem, level, problem.days - 1, late=False))
    # AWAY can land 100 tons on each of days 7 to 9.
    assert model.least_missed(True, problem.days - 1, NO_LIMIT) == pytest.approx(300, abs=0.1)


def test_seats_limit_the_people_on_time():
    people = cargo(origin="A", destination="B", quantity=60, passengers=300, required_day=2)
    airliner = replace(JET, seats=100, turnaround_hours=None)
    problem = problem_of(between_ports("air", 0, {"AB": 400}, airliner, requirements=(people,)))
    assert relaxed_bound(problem, Objective.SHORTFALL, missed=60, value=60).value == 40


@pytest.mark.parametrize("rounds", [0, 600])
def test_a_part_of_a_ship_cannot_carry_a_whole_small_cargo(rounds):
    """Each cargo is a tenth of the hold, but one ship cannot sail on two days."""
    loads = cargo(quantity=100.0, required_day=8), cargo("R2", quantity=100.0, available_day=3)
    problem = problem_of(crossing(requirements=loads))

    def least_missed(level, rounds):
        return FlowModel(problem, detail_at(problem, level, 12, False, rounds)).least_missed(
            True, 12, NO_LIMIT
        )

    assert least_missed(LEVELS[-2], 0) == pytest.approx(0, abs=0.01)
    assert 95 < least_missed(LEVELS[-1], rounds) < 100.01


def test_late_cargo_and_its_rivals_are_proven_late_without_the_rest():
    boxes = {"quantity": 100.0, "cargo_type": "boxes"}
    rest = (cargo(f"X{n}", quantity=1.0, available_day=n % 20, required_day=35) for n in range(300))
    scenario = crossing(
        requirements=(cargo("A", required_day=8, **boxes), cargo("B", available_day=3, **boxes), *rest),
        assets=(ship(), ship("OTHER", cargo_types=frozenset({"general"}))),
    )
    problem = problem_of(scenario)
    assert detail_at(problem, LEVELS[-1], 35, late=False).seconds(questions=1) > 1
    late_tons = np.array([100.0 * (name == "B") for name in problem.requirement_ids])
    assert bound_among_rivals(problem, late_tons, NO_LIMIT, 1).value == pytest.approx(100, abs=0.1)
