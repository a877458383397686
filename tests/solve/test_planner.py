import random
import threading
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.generate import generate
from deploy_core import Objective, check_plan, make_plan, read_scenario
from deploy_core.intake.samples import SAMPLES
from deploy_core.plan.ground import ground_ton_miles
from deploy_core.scenario import GroundLink, Lane, Outage, Port, Settings, Site
from deploy_core.scenario.tables import SHORT_TONS_IN
from deploy_core.solve import generators, planner
from deploy_core.solve.mip.cargo_lp import CargoAssignment
from deploy_core.solve.model.arrays import NONE
from deploy_core.solve.model.bookings import as_records, without_units
from deploy_core.solve.model.objective_weights import least_lateness, least_shortfall
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.model.rank import rank
from deploy_core.solve.model.shipments import bookings_of
from deploy_core.solve.model.timing import DAY
from deploy_core.solve.search import annealer
from deploy_core.solve.search.kernel import cache
from tests.cases import cargo, crossing, random_scenario, ship, tankers

METHODS = ["optimize", "heuristic", "columns"]


def named(word):
    return read_scenario(next(x.path for x in SAMPLES if word in x.key))


def plan(scenario, objective="lateness", iterations=1500, **options):
    return make_plan(scenario, objective, iterations=iterations, **{"time_limit": 0.5} | options)


@pytest.mark.parametrize("solver", ["highs", "glpk"])
@pytest.mark.parametrize(
    ("objective", "value"), [("lateness", 20_000), ("closure", 52), ("shortfall", 10_000)]
)
def test_the_reports_example(solver, objective, value):
    assert plan(named("report"), objective, solver=solver).value == value


@pytest.mark.parametrize("solver", ["highs", "glpk"])
@pytest.mark.parametrize("method", ["optimize", "columns"])
def test_six_tankers_are_enough_and_proven_needed(solver, method):
    result = plan(tankers(), "assets", iterations=20_000, solver=solver, method=method, time_limit=600)
    assert (result.missed, result.value, result.status) == (0, 6, "optimal")


def test_a_good_plan_comes_while_the_search_is_still_compiling(monkeypatch):
    started = []
    monkeypatch.setattr(cache, "is_compiled", lambda: False)
    monkeypatch.setattr(cache, "compile_in_background", lambda: started.append(True))
    monkeypatch.setattr(generators, "MOST_ENUMERATED", 200)
    result = make_plan(tankers(), "assets", time_limit=300)
    assert started
    assert result.value == 6
    assert "search" not in [stage.name for stage in result.stages]


@pytest.mark.parametrize("seed", range(30))
def test_random_scenarios_get_valid_plans_no_worse_than_the_heuristic(seed, few_patterns):
    scenario = random_scenario(seed)
    for number, objective in enumerate(Objective):
        solver = ["highs", "glpk"][(seed + number) % 2]
        method = "columns" if (seed + number) % 5 == 0 else "optimize"
        first = plan(scenario, objective, method="heuristic")
        best = plan(scenario, objective, iterations=600, method=method, solver=solver, seed=seed)
        for result in first, best:
            check = check_plan(scenario, result.shipments)
            assert check.valid
            assert check.measures == result.measures
            assert not objective.on_time_only or result.measures.lateness == 0
        assert (best.missed, best.value) <= (first.missed, first.value)


@pytest.mark.parametrize("method", METHODS)
@pytest.mark.parametrize("objective", list(Objective))
class TestBareScenarios:
    def test_no_requirements(self, method, objective):
        result = plan(crossing(requirements=()), objective, method=method)
        assert (result.shipments, result.missed, result.value, result.status) == ((), 0, 0, "optimal")

    def test_one_requirement(self, method, objective):
        (shipment,) = plan(crossing(), objective, method=method).shipments
        assert (shipment.quantity, shipment.asset) == (1000, "SHIP")
        assert shipment.arrive_day <= 10

    def test_zero_quantity(self, method, objective):
        result = plan(crossing(requirements=(cargo(quantity=0.0),)), objective, method=method)
        assert (result.shipments, result.missed) == ((), 0)

    def test_no_assets(self, method, objective):
        result = plan(crossing(assets=()), objective, method=method)
        assert (result.shipments, result.missed, result.status) == ((), 1000, "optimal")

    def test_origin_is_destination(self, method, objective):
        scenario = crossing(
            requirements=(cargo(destination="FORT"),),
            sites=(Site(id="FORT", capacity=800.0), Site(id="CAMP")),
            assets=(),
            ports=(),
            lanes=(),
            ground=(),
        )
        result = plan(scenario, objective, method=method)
        assert result.missed == 0
        assert {shipment.asset for shipment in result.shipments} == {None}

    def test_nothing_is_ready_before_the_horizon(self, method, objective):
        result = plan(crossing(settings=Settings(horizon=-3)), objective, method=method)
        assert (result.shipments, result.missed) == ((), 1000)


def test_a_short_cut_is_used_only_where_cargo_is_worked():
    lanes = (
        Lane(start="HOME", end="AWAY", miles=4800),
        Lane(start="HOME", end="ISLE", miles=480),
        Lane(start="ISLE", end="AWAY", miles=480),
    )
    ports = (*crossing().ports, Port(id="ISLE", mode="sea"))
    alone = crossing(lanes=lanes, ports=ports, requirements=(cargo(quantity=900.0),))
    mail = cargo("MAIL", origin="HOME", destination="ISLE", quantity=10.0)
    assert plan(alone, "closure").value == 23
    assert plan(replace(alone, requirements=(*alone.requirements, mail)), "closure", 6000).value == 7


def test_cargo_goes_both_ways_on_one_round_trip():
    back = cargo("BACK", origin="CAMP", destination="FORT", required_day=13)
    result = plan(crossing(requirements=(cargo(), back)))
    assert (result.missed, result.value) == (0, 0)


def test_air_takes_only_what_the_ship_would_bring_late():
    scenario = crossing(
        requirements=(cargo("SLOW", quantity=900.0), cargo("QUICK", quantity=40.0, required_day=5)),
        assets=(
            ship(daily_cost=1.0),
            ship("JET", mode="air", location="FIELD", speed=400.0, capacity=50.0, daily_cost=100.0),
        ),
        ports=(*crossing().ports, Port(id="FIELD", mode="air"), Port(id="STRIP", mode="air")),
        lanes=(*crossing().lanes, Lane(start="FIELD", end="STRIP", miles=1200)),
        ground=(
            *crossing().ground,
            GroundLink(start="FORT", end="FIELD", mode="truck", days=1),
            GroundLink(start="CAMP", end="STRIP", mode="truck", days=1),
        ),
    )
    result = plan(scenario)
    assert {(x.requirement, x.asset) for x in result.shipments} == {("SLOW", "SHIP"), ("QUICK", "JET")}


@pytest.mark.parametrize("method", METHODS)
def test_passengers_travel_whole(method):
    people = cargo(quantity=20.0, passengers=100, required_day=30)
    result = plan(crossing(requirements=(people,), assets=(ship(capacity=7.7),)), method=method)
    assert result.missed == 0
    assert all(x.quantity / 0.2 == pytest.approx(round(x.quantity / 0.2)) for x in result.shipments)


@pytest.mark.parametrize("method", METHODS)
def test_a_hold_of_under_a_ton_is_used(method):
    scenario = crossing(requirements=(cargo(quantity=1.5),), assets=(ship(capacity=0.6),))
    assert plan(scenario, method=method).missed == 0


def test_a_seed_gives_the_same_plan_whatever_the_order_of_rows():
    scenario = named("relief")
    tables = ("requirements", "assets", "ports", "sites", "ground", "lanes")
    rows = {name: getattr(scenario, name) for name in tables}
    shuffled = replace(scenario, **{k: tuple(random.Random(1).sample(v, len(v))) for k, v in rows.items()})
    assert plan(scenario, seed=3).shipments == plan(shuffled, seed=3).shipments


@pytest.mark.parametrize("objective", list(Objective))
def test_a_plan_is_one_a_person_would_sign(objective):
    scenario = named("relief")
    result = plan(scenario, objective, iterations=30_000)
    for x in result.shipments:
        asked = scenario.requirement_by_id[x.requirement]
        assert x.quantity >= min(1, asked.quantity) or asked.passengers
    # No unit sails for nothing: with any one gone, the calls of the others cannot do as well.
    problem = problem_of(scenario)
    bookings = as_records(bookings_of(problem, result.shipments))
    weights = (
        least_shortfall(problem) if objective.on_time_only else least_lateness(problem, problem.days - 1)
    )
    whole = rank(problem, objective, bookings)
    for unit in set(bookings["unit"].ravel()) - {NONE}:
        others = CargoAssignment(problem, weights, without_units(problem, bookings, [unit]))
        others.improve(range(problem.days), lambda: False)
        assert rank(problem, objective, others.plan())[:3] > whole[:3]


def test_a_ship_that_is_not_needed_stays_home():
    loads = tuple(cargo(f"R{n}", quantity=300.0, required_day=30, available_day=1 + 3 * n) for n in range(3))
    scenario = crossing(requirements=loads, assets=(ship(count=3, activation_cost=50.0, daily_cost=1.0),))
    assert plan(scenario, method="heuristic").measures.assets > 1
    result = plan(scenario)
    assert (result.measures.assets, len(result.shipments)) == (1, 3)


@pytest.mark.parametrize(("units_per_thread", "share"), [(1000, 0.06), (30, 0.2)], ids=["whole", "split"])
def test_the_search_leaves_a_small_share_of_the_heuristics_lateness(monkeypatch, units_per_thread, share):
    monkeypatch.setattr("deploy_core.solve.search.threads.UNITS_PER_THREAD", units_per_thread)
    result = plan(named("surge"), iterations=60_000)
    assert result.missed == 0
    assert result.value < share * result.stages[0].value


def test_stop_keeps_the_best_plan_and_progress_only_improves():
    seen = []
    result = make_plan(
        named("surge"),
        time_limit=600,
        on_progress=lambda progress: seen.append((progress.best.missed, progress.best.value)),
        should_stop=lambda: len(set(seen)) >= 2,
    )
    assert result.stop_reason == "stopped"
    assert seen == sorted(seen, reverse=True)
    assert (result.missed, result.value) <= seen[-1]


def test_a_plan_that_breaks_a_rule_is_never_returned(monkeypatch):
    honest = planner.run_heuristic

    def careless(*arguments, **options):
        bookings = honest(*arguments, **options)
        bookings["unload"][:, 0] -= DAY
        return bookings

    monkeypatch.setattr(planner, "run_heuristic", careless)
    with pytest.warns(RuntimeWarning, match="broke a rule"):
        result = plan(crossing(), method="heuristic")
    assert (result.shipments, result.status) == ((), "feasible")


def test_a_later_plan_that_breaks_a_rule_gives_way_to_the_heuristics(monkeypatch):
    def careless(run, seconds):
        bookings = run.best.copy()
        bookings["arrive"] -= 1
        assert run.offer(bookings)
        return True

    monkeypatch.setattr(generators, "by_search", careless)
    with pytest.warns(RuntimeWarning, match="broke a rule"):
        result = plan(crossing(requirements=(cargo(required_day=6),)))
    assert (result.missed, result.value) == (0, 2000)


def test_one_worker_means_one_thread_and_the_same_plan(monkeypatch):
    threads, honest = set(), annealer.anneal

    def watched(*arguments):
        threads.add(threading.get_ident())
        return honest(*arguments)

    monkeypatch.setattr(annealer, "anneal", watched)
    monkeypatch.setattr("deploy_core.solve.search.threads.UNITS_PER_THREAD", 30)
    scenario = generate("surge", "usual", seed=0).scenario
    scenario = replace(scenario, requirements=scenario.requirements[:60])
    alone = plan(scenario, workers=1, time_limit=0.01)
    assert len(threads) == 1
    assert plan(scenario, workers=2, time_limit=0.01).shipments == alone.shipments
    assert len(threads) > 1


def test_a_plan_begun_before_the_search_is_compiled_goes_on_with_it(monkeypatch):
    waiting = []
    monkeypatch.setattr(cache, "is_compiled", lambda: len(waiting) > 3)
    monkeypatch.setattr(cache, "is_compiling", lambda: not waiting.append(True))
    monkeypatch.setattr(cache, "compile_in_background", lambda: None)
    result = planner.plan_from(named("report"), (), time_limit=2, wait_for_search=True)
    names = [stage.name for stage in result.stages]
    assert names.index("varied rules") < names.index("search")
    assert not result.lacked_search


@pytest.mark.parametrize("costs", [{}, {"daily_cost": 100.0}])
def test_at_equal_objective_and_cost_the_ground_haul_is_least(costs):
    far = GroundLink(start="FAR", end="CAMP", mode="truck", miles=390)
    scenario = crossing(
        assets=(ship(**costs),),
        ports=(*crossing().ports, Port(id="FAR", mode="sea")),
        lanes=(*crossing().lanes, Lane(start="HOME", end="FAR", miles=1200)),
        ground=(crossing().ground[0], GroundLink(start="AWAY", end="CAMP", mode="truck", miles=20), far),
    )
    assert [x.pod for x in plan(scenario, method="heuristic").shipments] == ["FAR"]
    assert ground_ton_miles(scenario, plan(scenario).shipments) == 1000 * (400 + 20)


def test_with_no_costs_ships_come_before_aircraft_and_a_short_road_before_both():
    scenario = crossing(
        requirements=(cargo(required_day=30), cargo("NEARBY", destination="TOWN", quantity=20.0)),
        assets=(
            ship(available_day=15),
            ship("JET", mode="air", location="FIELD", speed=400.0, capacity=100.0, count=10),
        ),
        ports=(*crossing().ports, *(Port(id=name, mode="air") for name in ("FIELD", "STRIP", "TOWN"))),
        lanes=(
            *crossing().lanes,
            Lane(start="FIELD", end="STRIP", miles=1200),
            Lane(start="FIELD", end="TOWN", miles=100),
        ),
        ground=(
            *crossing().ground,
            GroundLink(start="FORT", end="FIELD", mode="truck", miles=5),
            GroundLink(start="CAMP", end="STRIP", mode="truck", miles=5),
            GroundLink(start="FORT", end="TOWN", mode="truck", miles=150),
        ),
    )
    assert "JET" in {x.asset for x in plan(scenario, method="heuristic").shipments}
    assert {(x.requirement, x.asset) for x in plan(scenario).shipments} == {("R1", "SHIP"), ("NEARBY", None)}


def test_quantities_are_round_in_the_users_own_unit():
    tonne = SHORT_TONS_IN["tonnes"]
    scenario = crossing(
        requirements=(cargo(quantity=2500 * tonne, required_day=39),),
        settings=Settings(horizon=40, show_weights_in="tonnes"),
    )
    tonnes = [x.quantity / tonne for x in plan(scenario).shipments]
    assert len(tonnes) == 3
    assert tonnes == pytest.approx([round(each) for each in tonnes])


def test_memory_follows_the_calls_and_not_units_times_days():
    problem = problem_of(crossing(assets=(ship(count=9000),), settings=Settings(horizon=3600)))
    search = annealer.Annealer(problem, 1, 1, np.random.default_rng(0))
    (state,) = search.lay_out(as_records([]), least_shortfall(problem), 1)
    assert sum(table.nbytes for table in state if isinstance(table, np.ndarray)) < 5e6


@pytest.mark.parametrize("seed", range(25))
def test_an_earlier_plan_is_kept_as_far_as_it_works(seed):
    scenario = random_scenario(seed)
    earlier = plan(scenario, iterations=300)
    again = plan(scenario, method="heuristic", start=earlier.shipments)
    assert (again.missed, again.value) <= (earlier.missed, earlier.value)
    closed = Outage(place="P0", first_day=scenario.horizon - 13, last_day=scenario.horizon - 9, capacity=10.0)
    harder = replace(
        scenario,
        outages=(*scenario.outages, closed),
        assets=tuple(replace(x, capacity=x.capacity * 0.7) for x in scenario.assets[1:] or scenario.assets),
    )
    assert check_plan(harder, plan(harder, iterations=300, start=earlier.shipments).shipments).valid
