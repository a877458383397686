"""What steers the search between its moves."""

import time
from pathlib import Path

import numpy as np
import pytest

from benchmarks.generate import generate
from deploy_core import Objective, make_plan, read_scenario
from deploy_core.solve.model.bookings import days_late
from deploy_core.solve.model.objective_weights import least_lateness, least_shortfall, with_grace
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.run import SolverRun
from deploy_core.solve.search import cooling
from deploy_core.solve.search.chain import Chain
from deploy_core.solve.search.kernel.state import FETCH, RESTORE, SHIFT
from deploy_core.solve.search.on_time_first import OnTimeFirst
from deploy_core.solve.search.parameters import BOLD
from deploy_core.solve.search.restarts import Restarts
from deploy_core.solve.search.setup import adapt_move_odds, example_state
from tests.cases import cargo, crossing


def chain_for(scenario, objective):
    problem = problem_of(scenario)
    run = SolverRun(
        problem=problem, whole=problem, objective=objective, began=time.monotonic(), iterations=1000
    )
    return Chain(run, 1, 1, 1.0, np.random.default_rng(0))


def test_days_of_grace_carry_cargo_that_is_a_little_late_but_no_plan_keeps_it():
    chain = chain_for(crossing(requirements=(cargo(required_day=7),)), Objective.SHORTFALL)
    weights = with_grace(chain.problem, least_shortfall(chain.problem), 2)
    plan = chain.cool(chain.run.best, weights, (0.01, 0.01), 1.0, lambda _: False)
    assert days_late(chain.problem, plan).tolist() == [1]
    assert len(chain.run.best) == 0


def test_the_last_coolings_go_on_from_the_best_plan(monkeypatch):
    monkeypatch.setattr("deploy_core.solve.search.restarts.CLEAR", 0.0)
    chain = chain_for(crossing(), Objective.LATENESS)
    restarts, empty = Restarts(chain), chain.run.best
    chain.cool(empty, least_lateness(chain.problem, 30), (0.01, 0.01), 0.1, lambda _: False)
    assert {len(restarts.start_after(empty)) for _ in range(40)} == {0, 1}
    chain.moves = 1000
    assert {len(restarts.start_after(empty)) for _ in range(40)} == {1}


def test_coolings_are_sized_by_a_measured_pace(monkeypatch):
    moves_before = []
    monkeypatch.setattr(cooling, "coolings", lambda chain, until: moves_before.append(chain.moves) or ())
    make_plan(
        generate("surge", "tiny", seed=3).scenario,
        time_limit=60,
        workers=1,
        should_stop=lambda: bool(moves_before),
    )
    assert moves_before[0] > 0


def test_a_kind_of_move_that_gains_more_for_its_work_is_tried_more():
    state = example_state()
    before = np.diff(state.move_odds, prepend=0)
    state.statistics["changes"], state.statistics["gain"] = 1e6, 1.0
    state.statistics["gain"][SHIFT] = 5.0
    adapt_move_odds(state, BOLD)
    after = np.diff(state.move_odds, prepend=0)
    assert after[SHIFT] > 2 * before[SHIFT] and 0 < after[FETCH] < before[FETCH]
    assert after[:FETCH] == pytest.approx(before[:FETCH]) and after[RESTORE] == 0


def test_an_easy_case_gets_its_proof_as_soon_as_the_search_stalls(monkeypatch):
    monkeypatch.setattr("deploy_core.solve.search.threads.STALLED_SECONDS", 0.05)
    scenario = read_scenario(Path(__file__).parents[1] / "release" / "inputs" / "crossing")
    assert make_plan(scenario, method="heuristic").status == "feasible"
    # With this limit the proof would otherwise be due only after the search had given up.
    assert make_plan(scenario, time_limit=36_000).status == "optimal"


def test_a_larger_case_is_first_searched_with_nothing_late_and_ends_with_everything_carried(monkeypatch):
    scenario, cool, steps = generate("surge", "usual", seed=3).scenario, Chain.cool, []

    def watched(chain, plan, weights, *others):
        plan = cool(chain, plan, weights, *others)
        steps.append((days_late(chain.problem, plan).any(), chain.run.rank.missed, chain.run.rank.value))
        return plan

    monkeypatch.setattr(Chain, "cool", watched)
    result = make_plan(scenario, iterations=150_000, time_limit=1)
    assert [late for late, *_ in steps[:4]] == [False, True, False, True]
    # A whole plan is offered early, for a user who stops.
    assert steps[1][1:] < steps[0][1:]
    assert result.missed == 0
    assert result.value < steps[1][2]


def test_a_short_search_of_a_larger_case_goes_straight_for_lateness():
    chain = chain_for(generate("surge", "usual", seed=3).scenario, Objective.LATENESS)
    assert not OnTimeFirst().suits(chain)
    chain.run.iterations = 1_000_000
    assert OnTimeFirst().suits(chain)
