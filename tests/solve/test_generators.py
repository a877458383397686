import numpy as np
import pytest

from benchmarks.scenarios.mixed import mixed_scenario
from deploy_core import check_plan, make_plan
from deploy_core.scenario import GroundLink, Lane, Port
from deploy_core.solve.construct.enumeration import enumerate_patterns
from deploy_core.solve.construct.heuristic import DispatchRule, run_heuristic
from deploy_core.solve.construct.tours import along_shoreline, shortest_order
from deploy_core.solve.mip.cargo_lp import CargoAssignment
from deploy_core.solve.mip.selection import trimmed
from deploy_core.solve.model.bookings import as_bookings, as_records
from deploy_core.solve.model.objective_weights import least_lateness
from deploy_core.solve.model.parts import joined
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.model.rank import rank
from deploy_core.solve.model.shipments import shipments_of
from deploy_core.solve.search.annealer import Annealer
from deploy_core.solve.search.partition import split
from tests.cases import cargo, crossing, random_scenario, ship


def heuristic(scenario):
    return make_plan(scenario, method="heuristic").shipments


def best_cargo(problem, bookings):
    assignment = CargoAssignment(problem, least_lateness(problem, problem.days - 1), bookings)
    assignment.improve(range(99), lambda: False)
    return assignment.plan()


def test_the_heuristic_stays_as_many_days_as_the_port_needs():
    ports = (Port(id="HOME", mode="sea", capacity=400.0), Port(id="AWAY", mode="sea"))
    assert [(x.load_day, x.quantity) for x in heuristic(crossing(ports=ports))] == [
        (2, 400),
        (3, 400),
        (4, 200),
    ]


def test_the_heuristic_loads_no_more_than_the_hold_and_comes_back():
    shipments = heuristic(crossing(requirements=(cargo(quantity=1500.0),)))
    assert [(x.load_day, x.quantity) for x in shipments] == [(2, 1000), (12, 500)]


def test_the_heuristic_takes_cargo_that_was_waiting_before_the_ship_was_ready():
    assert [x.load_day for x in heuristic(crossing(assets=(ship(available_day=9),)))] == [9]


def test_the_heuristic_passes_a_nearer_pod_that_the_cargo_cannot_leave():
    scenario = crossing(
        ports=(*crossing().ports, Port(id="NEAR", mode="sea")),
        lanes=(*crossing().lanes, Lane(start="HOME", end="NEAR", miles=100)),
    )
    assert [x.pod for x in heuristic(scenario)] == ["AWAY"]


def test_the_heuristic_goes_first_to_the_poe_with_the_most_cargo():
    scenario = crossing(
        requirements=(cargo("LITTLE", quantity=100.0), cargo("MUCH", origin="DEPOT")),
        ports=(*crossing().ports, Port(id="DEPOT", mode="sea")),
        lanes=(*crossing().lanes, Lane(start="HOME", end="DEPOT", miles=240)),
    )
    assert min(heuristic(scenario), key=lambda x: x.load_day).requirement == "MUCH"


def test_the_heuristic_leaves_the_only_cold_ship_for_the_cold_cargo():
    scenario = crossing(
        requirements=(cargo("DRY"), cargo("FROZEN", cargo_type="cold")),
        assets=(ship("ANY"), ship("PLAIN", cargo_types=frozenset({"general"}))),
    )
    assert {(x.requirement, x.asset) for x in heuristic(scenario)} == {("DRY", "PLAIN"), ("FROZEN", "ANY")}


def test_ports_on_a_line_are_visited_along_it():
    places = [5, 0, 9, 2, 7]
    travel = [[abs(a - b) for b in places] for a in places]
    assert along_shoreline(travel, [0, 2, 3, 4]) in {(3, 0, 4, 2), (2, 4, 0, 3)}
    assert shortest_order(travel, 1, [0, 2, 3, 4]) == (3, 0, 4, 2)


def test_ports_off_any_shoreline_get_the_shortest_order():
    travel = [[0, 1, 9, 9], [9, 0, 9, 1], [9, 9, 0, 9], [9, 9, 1, 0]]
    assert along_shoreline(travel, [1, 2, 3]) is None
    assert shortest_order(travel, 0, [1, 2, 3]) == (1, 3, 2)


def test_enumeration_finds_a_voyage_through_two_poes():
    scenario = crossing(
        requirements=(cargo(quantity=500.0), cargo("R2", origin="DEPOT", quantity=500.0)),
        ports=(*crossing().ports, Port(id="DEPOT", mode="sea")),
        lanes=(*crossing().lanes, Lane(start="HOME", end="DEPOT", miles=240)),
    )
    problem = problem_of(scenario)
    patterns = enumerate_patterns(problem, problem.deadlines(False), 100, lambda: False)
    assert any(
        len({x.leg.poe for x in pattern}) == 2 and len({x.leg.unload for x in pattern}) == 1
        for pattern in patterns
    )


@pytest.mark.parametrize("seed", range(30))
@pytest.mark.parametrize("make", [random_scenario, mixed_scenario])
def test_generators_make_only_valid_patterns_and_the_lp_never_loses(make, seed):
    scenario = make(seed, 6, 16)
    problem, random = problem_of(scenario), np.random.default_rng(seed)
    deadlines = problem.deadlines(False)
    varied = run_heuristic(problem, deadlines, DispatchRule.varied(random, small_fleet=True))
    assigned = best_cargo(problem, varied)
    listed = [
        as_records(joined(problem, x)) for x in enumerate_patterns(problem, deadlines, 30, lambda: False)
    ]
    for bookings in varied, assigned, *listed:
        assert check_plan(scenario, shipments_of(problem, bookings)).faults == ()
    assert rank(problem, "lateness", assigned)[:2] <= rank(problem, "lateness", varied)[:2]


def test_the_lp_gives_the_early_voyage_to_the_urgent_cargo():
    scenario = crossing(
        requirements=(cargo("PLAIN", required_day=8), cargo("URGENT", urgency=5.0, required_day=14))
    )
    problem = problem_of(scenario)
    greedy = run_heuristic(problem, problem.deadlines(False))
    assigned = best_cargo(problem, greedy)
    assert [rank(problem, "lateness", plan).value for plan in (greedy, assigned)] == [20_000, 10_000]


def test_excess_is_trimmed_from_the_latest_arrival():
    problem = problem_of(crossing(requirements=(cargo(quantity=1500.0),)))
    bookings = run_heuristic(problem, problem.deadlines(False))
    bookings["tons"] = 1000
    assert [x.tons for x in as_bookings(trimmed(problem, bookings))] == [1000, 500]


def test_shares_add_up_to_the_whole():
    ports = (Port(id="HOME", mode="sea", capacity=700.0, berths=3), Port(id="AWAY", mode="sea"))
    road = GroundLink(start="FORT", end="CAMP", mode="truck", days=30)
    scenario = crossing(
        requirements=(cargo(quantity=90_000.0, mode="sea"), cargo("R2", required_day=None)),
        assets=(ship(count=5),),
        ports=ports,
        ground=(*crossing().ground, road),
    )
    problem = problem_of(scenario)
    plan, random = run_heuristic(problem, problem.deadlines(False)), np.random.default_rng(0)
    shares = split(problem, plan, 3, random)
    assert sum(share.tons for share in shares) == pytest.approx(problem.cargo["tons"])
    assert (sum(share.units for share in shares) == 1).all()
    limited, weights = problem.resources.limits < 1e9, least_lateness(problem, problem.days - 1)
    spare = [
        sum(
            state.spare[: len(limited)][limited]
            for state in Annealer(problem, n, 1, random).lay_out(plan, weights, n)
        )
        for n in (1, 3)
    ]
    assert spare[1] == pytest.approx(spare[0])


@pytest.mark.parametrize("seed", range(40))
def test_shares_that_are_searched_apart_make_a_valid_plan(seed):
    problem = problem_of(mixed_scenario(seed, 8, 16))
    annealer, plan = (
        Annealer(problem, 2, 2, np.random.default_rng(seed)),
        run_heuristic(problem, problem.deadlines(False)),
    )
    for _ in range(5):
        plan = annealer.epoch(
            plan, least_lateness(problem, problem.days - 1), (3.0, 3.0), 200, in_step=False
        ).plan
        assert check_plan(problem.scenario, shipments_of(problem, plan)).faults == ()
