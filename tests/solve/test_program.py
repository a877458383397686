"""The integer program, given patterns by hand and no help from the search."""

from dataclasses import replace

import pytest

from deploy_core import Objective, Shipment, make_plan
from deploy_core.scenario import GroundLink, Port, Site
from deploy_core.solve.mip.backends import solve_model
from deploy_core.solve.mip.formulation import equations
from deploy_core.solve.mip.patterns import PatternMaker
from deploy_core.solve.mip.program import build_program
from deploy_core.solve.model.parts import by_unit, parts_of
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.model.shipments import bookings_of
from deploy_core.solve.result import Solver
from tests.cases import cargo, crossing, ship
from tests.solve.test_real_lift import HUB

pytestmark = pytest.mark.parametrize("solver", list(Solver))


def trip(asset, tons, load_day, days=5):
    shipment = Shipment(
        requirement="R1",
        quantity=tons,
        asset=asset,
        unit=1,
        depart_day=load_day - 1,
        poe="HOME",
        load_day=load_day,
        pod="AWAY",
        unload_day=load_day + days,
        arrive_day=load_day + days + 1,
    )
    return [shipment]


def patterns_of(problem, trips):
    parts = [x for each in trips for x in by_unit(parts_of(bookings_of(problem, each))).values()]
    return list(map(PatternMaker(problem).pattern_of, parts))


def program(scenario, objective, trips):
    problem = problem_of(scenario)
    return build_program(problem, objective, patterns_of(problem, trips))


def chosen(scenario, objective, patterns, solver):
    """How many units follow each pattern, and the tons missed."""
    model = program(scenario, objective, patterns)
    model.value.deactivate()
    assert solve_model(model, solver, 60).proven
    for missed in model.u.values():
        missed.setub(missed.value)
    model.missed.deactivate()
    model.value.activate()
    assert solve_model(model, solver, 60, warm=True).proven
    counts = [round(model.x[j].value) if j in model.x else 0 for j in range(len(patterns))]
    return counts, round(model.missed())


@pytest.mark.parametrize(
    ("objective", "expected"),
    [("lateness", [2, 0, 0]), ("closure", [2, 0, 0]), ("assets", [0, 1, 0]), ("cost", [2, 0, 0])],
)
def test_each_model_prefers_its_own_plan(solver, objective, expected):
    fleet = (
        ship("SMALL", count=2, capacity=500.0, activation_cost=10.0),
        ship("LARGE", activation_cost=100.0),
        ship("FREE"),
    )
    due = 8 if objective == "lateness" else 10
    scenario = crossing(assets=fleet, requirements=(cargo(required_day=due),))
    patterns = [
        trip("SMALL", 500, 2),
        trip("LARGE", 1000, 4),
        trip("FREE", 1000, 9),
    ]
    counts, missed = chosen(scenario, Objective(objective), patterns, solver)
    assert (counts, missed) == (expected, 0)


def test_shortfall_takes_no_late_pattern(solver):
    scenario = crossing()
    patterns = [trip("SHIP", 400, 2), trip("SHIP", 1000, 9)]
    assert chosen(scenario, Objective.SHORTFALL, patterns, solver) == ([1, 0], 600)


@pytest.mark.parametrize(
    "limit",
    [
        {"ports": (Port(id="HOME", mode="sea", capacity=700.0), Port(id="AWAY", mode="sea"))},
        {"ports": (Port(id="HOME", mode="sea"), Port(id="AWAY", mode="sea", capacity=700.0))},
        {"ports": (Port(id="HOME", mode="sea", berths=1), Port(id="AWAY", mode="sea"))},
        {
            "ground": (
                crossing().ground[0],
                GroundLink(start="AWAY", end="CAMP", mode="truck", days=1, capacity=700.0),
            )
        },
        {"sites": (Site(id="FORT", capacity=700.0), Site(id="CAMP"))},
        {"sites": (Site(id="FORT"), Site(id="CAMP", capacity=700.0))},
    ],
)
def test_a_daily_limit_sends_the_second_unit_later(solver, limit):
    scenario = crossing(assets=(ship(count=2, capacity=500.0),))
    patterns = [trip("SHIP", 500, 2), trip("SHIP", 500, 9)]
    assert chosen(scenario, Objective.LATENESS, patterns, solver) == ([2, 0], 0)
    assert chosen(replace(scenario, **limit), Objective.LATENESS, patterns, solver) == ([1, 1], 0)


def test_a_unit_follows_one_pattern(solver):
    scenario = crossing()
    patterns = [trip("SHIP", 600, 2), trip("SHIP", 400, 20)]
    assert chosen(scenario, Objective.LATENESS, patterns, solver) == ([1, 0], 400)


def test_an_infeasible_model_is_not_called_solved(solver):
    scenario = crossing()
    model = program(scenario, Objective.LATENESS, [trip("SHIP", 600, 2)])
    model.value.deactivate()
    model.u[0].setub(0)
    answer = solve_model(model, solver, 60)
    assert not answer.found
    assert not answer.proven


@pytest.mark.parametrize("objective", list(Objective))
def test_the_lp_file_has_the_families_that_the_model_page_shows(solver, objective, tmp_path):
    limited = (Port(id="HOME", mode="sea", capacity=2000.0, berths=1), Port(id="AWAY", mode="sea"))
    roads = tuple(replace(link, capacity=2000.0) for link in crossing().ground)
    scenario = crossing(
        ground=roads, ports=limited, sites=(Site(id="FORT", capacity=2000.0), Site(id="CAMP"))
    )
    model = program(scenario, objective, [trip("SHIP", 1000, 2)])
    model.missed.deactivate()
    solve_model(model, solver, 60, lp_file=tmp_path / "model.lp")
    text = (tmp_path / "model.lp").read_text()
    for name in {equation.name for equation in equations(objective)} - {
        "objective",
        "whole_units",
        "hub_stock",
    }:
        assert f"_{name}(" in text


def test_nothing_leaves_a_hub_before_it_has_come(solver):
    """The ship is offered a later voyage too, and craft that sail only after the earlier one."""
    early = make_plan(HUB, method="heuristic").shipments
    late = make_plan(
        replace(HUB, assets=(replace(HUB.assets[0], available_day=30), HUB.assets[1])), method="heuristic"
    )
    problem = problem_of(HUB)
    ships, craft = (
        [x for x in patterns_of(problem, [early, late.shipments]) if problem.asset_ids[x.asset] == name]
        for name in ("UNIT", "CRAFT")
    )
    for ship_pattern, missed in zip(ships, (0, 2100), strict=True):
        model = build_program(problem, Objective.CLOSURE, [ship_pattern, *craft[:2]])
        model.value.deactivate()
        assert solve_model(model, solver, 60).proven
        assert round(model.missed()) == missed
