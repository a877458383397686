"""HiGHS beside GLPK, on the same pattern programs: python -m benchmarks.solvers

Each pool has the patterns of some varied runs of the heuristic, as when the search is not yet compiled.
"""

import argparse
import time

import numpy as np

from benchmarks.generate import generate
from deploy_core import Objective, Scenario
from deploy_core.solve.construct.heuristic import DispatchRule, run_heuristic
from deploy_core.solve.mip.selection import select
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.planner import LARGEST_POOL
from deploy_core.solve.result import Solver
from deploy_core.solve.run import SolverRun

RUNS, SECONDS = 10, 4.0


def selected(scenario: Scenario, objective: Objective, solver: Solver) -> str:
    problem = problem_of(scenario)
    run = SolverRun(
        problem=problem, whole=problem, objective=objective, began=time.monotonic(), solver=solver
    )
    random = np.random.default_rng(0)
    for _ in range(RUNS):
        rule = DispatchRule.varied(random, objective.on_time_only)
        run.offer(run_heuristic(run.problem, run.deadlines, rule), pooled=True)
    began = time.monotonic()
    select(run, LARGEST_POOL, SECONDS)
    return f"{run.rank.value:,.0f} | {time.monotonic() - began:.2f}"


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    selected(generate("surge", "tiny", seed=1).scenario, Objective.COST, Solver.GLPK)  # loads the libraries
    print("| Case | Objective | HiGHS | Seconds | GLPK | Seconds |\n|---|---|--:|--:|--:|--:|")
    for size in "tiny", "small", "usual":
        scenario = generate("surge", size, seed=1).scenario
        for objective in Objective.LATENESS, Objective.SHORTFALL:
            cells = " | ".join(
                selected(scenario, objective, solver) for solver in (Solver.HIGHS, Solver.GLPK)
            )
            print(f"| `{scenario.name}` | {objective} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
