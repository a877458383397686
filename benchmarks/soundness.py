"""Tries bounds, verdicts and the solver against the exact model, on tiny scenarios that mix the rules.

python -m benchmarks.soundness [--first SEED] [--count N] [--seconds S] [--iterations N | --bounds-only]

The objective turns with the seed. It prints each fault with its seed, and exits with 1 if there is any.
"""

import argparse
import math
import sys
from collections import Counter
from collections.abc import Iterator
from random import Random

import numpy as np

from benchmarks.exact import exact_plan
from benchmarks.exact.model import ExactModel
from benchmarks.scenarios.mixed import mixed_scenario
from deploy_core.plan import Objective, Plan, check_plan, measure
from deploy_core.scenario import Scenario
from deploy_core.solve.bounds.bound import Score, arrival_bound, relaxed_bound
from deploy_core.solve.bounds.detail import LEVELS, detail_at
from deploy_core.solve.bounds.model import FlowModel
from deploy_core.solve.bounds.program import Clock
from deploy_core.solve.bounds.rivals import bound_among_rivals
from deploy_core.solve.model.problem import problem_of

NO_LIMIT = Clock(math.inf, lambda: False)
MOST_COLUMNS = 800
TONS = 0.02  # two roundings to a hundredth


def tiny_scenario(seed: int) -> Scenario:
    """With as many days as leave the exact model quick."""
    for days in range(9, 4, -1):
        scenario = mixed_scenario(seed, 3, days)
        if len(ExactModel(scenario, Objective.LATENESS, math.inf).program.most) <= MOST_COLUMNS:
            break
    return scenario


def score_of(scenario: Scenario, objective: Objective, plan: Plan) -> Score:
    measures = measure(scenario, plan)
    return Score(objective.missed_tons(measures), objective.value_of(measures))


def _exceeds(bound: float, value: float) -> bool:
    return bound > value + TONS + 1e-5 * abs(value)


def false_bounds(
    scenario: Scenario, objective: Objective, plan: Plan, rng: Random, whole: bool
) -> Iterator[str]:
    """Those that a valid plan beats. `whole` adds the sequence of models that the solver uses, with whole units."""
    problem, (missed, value) = problem_of(scenario), score_of(scenario, objective, plan)
    bounds = {"The arrival bound": arrival_bound(problem, objective, missed)}
    if whole:  # the hint is made worse, so that the bound has room to be wrong
        bounds["The relaxed bound"] = relaxed_bound(problem, objective, missed=missed + 5, value=value + 50)
        bounds["The relaxed value"] = relaxed_bound(problem, objective, missed=missed, value=value + 50)
    if objective is Objective.SHORTFALL:
        late_tons = np.array([rng.random() < 0.4 for _ in problem.cargo], float)
        bounds["The bound among rivals"] = bound_among_rivals(
            problem, late_tons, NO_LIMIT, rng.uniform(0.01, 1)
        )
    for name, bound in bounds.items():
        if (
            _exceeds(bound.missed, missed)
            or _exceeds(bound.value, value)
            or _exceeds(missed, bound.if_missed)
        ):
            yield f"{name} is {bound}, but a plan misses {missed} with a value of {value}."
    last_arrival = measure(scenario, plan).closure - problem.first_day if plan else problem.days - 1
    levels = rng.choice(LEVELS[:3]), rng.choice(LEVELS[3:-1]), LEVELS[-1], LEVELS[-1]
    for level, rounds in zip(levels, (0, 0, 0, 30), strict=True):
        last_day = rng.choice([problem.days - 1, rng.randrange(problem.days)])
        late = not objective.on_time_only or rng.random() < 0.5
        model = FlowModel(problem, detail_at(problem, level, last_day, late, rounds))
        if _exceeds(least := model.least_missed(objective.on_time_only, last_arrival, NO_LIMIT), missed):
            yield f"{level} misses {least}, but a plan misses {missed}."
        if objective in (Objective.CLOSURE, Objective.SHORTFALL):
            continue
        if _exceeds(least := model.least_value(objective, missed, NO_LIMIT), value):
            yield f"{level} has a value of {least}, but a plan has {value}."


def solver_faults(
    scenario: Scenario, objective: Objective, exact: Plan, proven: bool, iterations: int, tally: Counter[str]
) -> Iterator[str]:
    from deploy_core.explain.assess import assess  # trying the bounds alone needs no compiled search
    from deploy_core.explain.assessment import Verdict
    from deploy_core.solve.planner import make_plan
    from deploy_core.solve.result import Status

    result = make_plan(scenario, objective, iterations=iterations, workers=1)
    if faults := check_plan(scenario, result.shipments).faults:
        yield f"The solver's plan is invalid: {faults[0].message}"
    best, found = score_of(scenario, objective, exact), Score(result.missed, result.value)

    def beats(one: Score, other: Score) -> bool:
        # To miss a hundredth of a ton more may be worth that much in ton-days.
        slack = 1.0 if objective is Objective.LATENESS and one.missed != other.missed else 0.0
        tied = not _exceeds(one.missed, other.missed)
        return _exceeds(other.missed, one.missed) or (tied and _exceeds(other.value, one.value + slack))

    tally["solver optimal"] += proven and not beats(best, found)
    tally["solver proves optimal"] += result.status is Status.OPTIMAL
    if result.status is Status.OPTIMAL and beats(best, found):
        yield f"The solver calls {found} optimal, but a plan has {best}."
    if result.bound is not None and best.missed <= found.missed and _exceeds(result.bound, best.value):
        yield f"The solver's bound is {result.bound}, but a plan has {best}."
    if proven and beats(found, best):
        yield f"The solver's {found} beats the exact model's {best}."
    assessment = assess(scenario, result=result, iterations=iterations)
    tally[assessment.verdict] += 1
    shortfall = measure(scenario, exact).shortfall
    if _exceeds(assessment.least_shortfall, shortfall) or (
        assessment.verdict is Verdict.NOT_SUPPORTABLE and not shortfall
    ):
        yield f"“{assessment.sentence()}” But a plan is only {shortfall} tons short."


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--first", type=int, default=0)
    parser.add_argument("--count", type=int, default=2000)
    parser.add_argument("--seconds", type=float, default=2.0, help="for the exact model, on each scenario")
    parser.add_argument("--iterations", type=int, default=1000, help="for the solver")
    parser.add_argument("--bounds-only", action="store_true")
    args = parser.parse_args()
    tally: Counter[str] = Counter()
    for seed in range(args.first, args.first + args.count):
        scenario, objective = tiny_scenario(seed), list(Objective)[seed % len(Objective)]
        plan, proven = exact_plan(scenario, objective, args.seconds)
        faults = list(false_bounds(scenario, objective, plan, Random(seed), whole=seed % 2 == 0))
        if not args.bounds_only:
            faults += solver_faults(scenario, objective, plan, proven, args.iterations, tally)
        tally.update({"scenarios": 1, "proven by the exact model": proven, "faults": len(faults)})
        tally["with lift"] += any(row.asset for row in plan)
        tally["with hours"] += any(row.load_hour is not None for row in plan)
        tally["with a hub"] += any(row.journey for row in plan)
        for fault in faults:
            print(f"Seed {seed}, {objective}: {fault}", flush=True)
    print(*(f"{name}: {count:,}" for name, count in tally.items()), sep="\n")
    return bool(tally["faults"])


if __name__ == "__main__":
    sys.exit(main())
