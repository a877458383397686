"""What each kind of move costs and gains: `python -m benchmarks.moves SCENARIO [--heat DAYS] [--moves N]`.

A plan is annealed for lateness down to the heat. Each kind then starts from that plan, alone, at that heat.
"""

import argparse
import time

import numpy as np

from deploy_core import Objective, read_scenario
from deploy_core.solve.construct.heuristic import run_heuristic
from deploy_core.solve.model.objective_weights import least_lateness
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.search.annealer import Annealer, tuning_for
from deploy_core.solve.search.cooling import LARGE_HOT
from deploy_core.solve.search.parameters import MoveWeights


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("scenario")
    parser.add_argument("--heat", type=float, default=0.05)
    parser.add_argument("--moves", type=int, default=100_000, help="in all, to reach the heat")
    args = parser.parse_args()
    problem, random = problem_of(read_scenario(args.scenario)), np.random.default_rng(0)
    plan, weights = (
        run_heuristic(problem, problem.deadlines(False)),
        least_lateness(problem, problem.days - 1),
    )
    tuning = tuning_for(problem, Objective.LATENESS, plan)
    plan = (
        Annealer(problem, 1, 1, random, tuning)
        .epoch(plan, weights, (LARGE_HOT, args.heat), args.moves, False)
        .plan
    )
    print("| Move | Microseconds | Kept | Ton-days gained a millisecond |\n|---|--:|--:|--:|")
    for index, kind in enumerate(MoveWeights._fields[:-1]):  # the last needs an earlier plan
        alone = MoveWeights(*(name == kind for name in MoveWeights._fields))
        annealer, began = (
            Annealer(problem, 1, 1, random, tuning._replace(move_weights=alone)),
            time.process_time(),
        )
        annealer.epoch(plan, weights, (args.heat, args.heat), args.moves // 10, False)
        seconds, counts = time.process_time() - began, annealer.states[0].statistics[index]
        pace, kept = 1e6 * seconds / counts["tried"], counts["kept"] / counts["tried"]
        print(f"| `{kind}` | {pace:.0f} | {kept:.1%} | {counts['gain'] / (1e3 * seconds):,.0f} |", flush=True)


if __name__ == "__main__":
    main()
