"""The solvers, where they or their surroundings misbehave."""

import math
import random
import sys
from concurrent.futures import ThreadPoolExecutor

import highspy
import pyomo.core as pyo
import pytest

from deploy_core.cli import main
from deploy_core.solve.mip import backends
from deploy_core.solve.mip.backends import solve_model
from deploy_core.solve.result import Solver
from tests.release.facts import CROSSING


def small_model():
    """Its optimum is 7, with no whole unit. The presolve of HiGHS 1.14 gets models of this form wrong."""
    model = pyo.ConcreteModel()
    model.part, model.whole = pyo.Var(bounds=(0, 9)), pyo.Var(bounds=(0, 9), within=pyo.Integers)
    model.enough = pyo.Constraint(expr=model.part + model.whole >= 3.5)
    model.cost = pyo.Objective(expr=2 * model.part + 5 * model.whole)
    return model


@pytest.mark.parametrize("solver", list(Solver))
def test_optimal_means_optimal(solver):
    answer = solve_model(small_model(), solver, 60)
    assert answer.proven and answer.bound == pytest.approx(7)


def test_highs_works_after_the_callers_own_threaded_run():
    def theirs_then_ours():
        theirs = highspy.Highs()
        theirs.setOptionValue("output_flag", False)
        theirs.setOptionValue("threads", 2)
        theirs.minimize(theirs.addVariable(lb=1))
        return solve_model(small_model(), Solver.HIGHS, 60)

    with ThreadPoolExecutor(1) as fresh:  # HiGHS keeps its count for each calling thread
        answer = fresh.submit(theirs_then_ours).result()
    assert answer.proven and answer.bound == pytest.approx(7)


def test_a_run_that_fails_claims_nothing_and_is_logged(monkeypatch, caplog):
    monkeypatch.setattr(highspy.Highs, "run", lambda self: highspy.HighsStatus.kError)
    answer = solve_model(small_model(), Solver.HIGHS, 60)
    assert (answer.found, answer.proven, answer.bound) == (False, False, -math.inf)
    assert "HiGHS failed" in caplog.text


def test_glpk_ends_under_a_budget_of_nodes_and_keeps_nothing_that_the_clock_decided(monkeypatch):
    """Splitting several sets of weights evenly at once takes branch and bound for ever."""
    model, rng = pyo.ConcreteModel(), random.Random(0)
    model.x, model.gap = pyo.Var(range(60), within=pyo.Binary), pyo.Var(range(7), within=pyo.NonNegativeReals)
    model.even = pyo.ConstraintList()
    for gap in model.gap.values():
        weights = [rng.randrange(100) for _ in model.x]
        model.even.add(sum(w * model.x[j] for j, w in enumerate(weights)) + gap == sum(weights) // 2)
    model.cost = pyo.Objective(expr=sum(model.gap.values()))
    monkeypatch.setattr(backends, "GLPK_SECONDS", 0.2)
    assert not solve_model(model, Solver.GLPK, math.inf, most_nodes=500).found


def test_without_glpk_the_command_says_so_and_highs_works(monkeypatch, tmp_path, capsys):
    monkeypatch.setitem(sys.modules, "swiglpk", None)
    assert main(["solve", str(CROSSING), "--solver", "glpk", "--out", str(tmp_path)]) == 2
    assert "GLPK is not installed" in capsys.readouterr().err
    assert solve_model(small_model(), Solver.HIGHS, 60).proven
