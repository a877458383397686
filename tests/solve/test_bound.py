"""No bound may exceed a valid plan. The plans come from an exact model that shares nothing with them."""

import math
import random
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.exact import exact_plan
from deploy_core import check_plan
from deploy_core.plan import Objective, measure
from deploy_core.scenario import Lane, Outage, Port, Settings, Site
from deploy_core.solve.bounds.bound import Bound, arrival_bound, relaxed_bound
from deploy_core.solve.bounds.detail import LEVELS, detail_at
from deploy_core.solve.bounds.model import FlowModel
from deploy_core.solve.bounds.program import Clock
from deploy_core.solve.model.problem import problem_of
from tests.cases import cargo, crossing, random_scenario, ship, tankers
from tests.solve.tight_case import tight_plan

NO_LIMIT = Clock(math.inf, lambda: False)


def busy_scenario(seed):
    """As `random_scenario`, but with cargo that mostly can, and must, be lifted."""
    scenario, rng = random_scenario(seed, 4, 11), random.Random(seed)
    seaports = [port.id for port in scenario.ports if port.mode == "sea"]
    rows = [
        replace(row, mode="sea", **dict(zip(("origin", "destination"), rng.sample(seaports, 2), strict=True)))
        if rng.random() < 0.6
        else row
        for row in scenario.requirements
    ]
    return replace(scenario, requirements=tuple(rows))


def assert_bounds_hold(scenario, objective, plan, rng, whole=True):
    """At two levels of detail, and perhaps with the model's days cut short."""
    measures, problem = measure(scenario, plan), problem_of(scenario)
    missed, value = objective.missed_tons(measures), objective.value_of(measures)
    slack = 0.02 + 1e-5 * abs(value)
    bounds = [arrival_bound(problem, objective, missed)]
    if whole:  # the hint is made worse, so that the bound has room to be wrong
        bounds.append(relaxed_bound(problem, objective, missed=missed, value=value + 50))
    for bound in bounds:
        assert bound.missed <= missed + 0.02 and bound.if_missed >= missed - 0.01
        assert bound.value <= value + slack
    for level in rng.sample(range(len(LEVELS)), 2):
        last_day = rng.choice([problem.days - 1, rng.randrange(problem.days)])
        model = FlowModel(
            problem, detail_at(problem, level, last_day, not objective.on_time_only or rng.random() < 0.5)
        )
        last = measures.closure - problem.first_day if plan else problem.days - 1
        assert model.least_missed(objective.on_time_only, last, NO_LIMIT) <= missed + 0.02
        if objective not in (Objective.CLOSURE, Objective.SHORTFALL):
            assert model.least_value(objective, missed, NO_LIMIT) <= value + slack


@pytest.mark.parametrize("seed", range(30))
def test_no_bound_exceeds_an_exact_optimum(seed):
    scenario, objective = busy_scenario(seed), list(Objective)[seed % 5]
    plan, proven = exact_plan(scenario, objective, math.inf)
    assert proven
    assert_bounds_hold(scenario, objective, plan, random.Random(seed))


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
        ({"requirements": (cargo(), cargo("CRUMB", quantity=0.005, available_day=30))}, 8),
        ({"lanes": ()}, 0),
    ],
)
def test_alone_counts_closed_days_and_daily_limits(changes, closure):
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


@pytest.mark.parametrize("seed", range(20))
def test_no_bound_exceeds_a_plan_that_fills_every_limit(seed):
    objective = list(Objective)[seed % 5]
    scenario, plan = tight_plan(seed, most_late=0 if objective.on_time_only else 2)
    assert check_plan(scenario, plan).valid
    assert_bounds_hold(scenario, objective, plan, random.Random(seed), whole=False)
