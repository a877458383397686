"""Lets the integer program select a plan from the pool, starting from the best plan so far."""

import time
from collections import Counter
from typing import Any

import numpy as np

from deploy_core.plan import Objective
from deploy_core.plan.pattern import Pattern, pattern_of
from deploy_core.solve.mip.backends import solve_model
from deploy_core.solve.mip.formulation import equations
from deploy_core.solve.model.bookings import BOOKING, BY_LAND, sailable, shipments_of
from deploy_core.solve.model.problem import DUST, Problem, Records
from deploy_core.solve.result import ProgramSize
from deploy_core.solve.run import Run

MOST_NODES = 500  # under an iteration budget, where the clock must not decide


def select(run: Run, most_bookings: int, seconds: float) -> None:
    """The best plan is a feasible selection, so the program's is never worse; at a tie the start stands."""
    import pyomo.core as pyo

    from deploy_core.solve.mip.program import SLACK, build_program

    problem, deadline = run.problem, time.monotonic() + seconds
    start = run.pool.add(run.best)
    offered = run.pool.newest(most_bookings, at_least=len(start))
    if not offered:
        return
    patterns = [pattern_of(problem.scenario, shipments_of(problem, records)) for records in offered.values()]
    model = build_program(problem.scenario, run.objective, patterns, problem.berths_taken)
    _set_start(model, problem, patterns, [start[key] for key in offered])

    def solve(share: float, last: bool) -> int:
        answer = solve_model(
            model,
            run.solver,
            share * (deadline - time.monotonic()),
            warm=True,
            most_nodes=MOST_NODES if run.iterations is not None else None,
            should_stop=run.stopped,
            lp_file=run.lp_file if last else None,
        )
        if answer.found:
            run.offer(_selected_plan(problem, list(offered.values()), model))
        return answer.nonzeros

    model.value.deactivate()
    if run.objective is Objective.SHORTFALL:
        nonzeros = solve(1.0, last=True)
    else:
        if run.rank.missed > run.bound.missed:
            solve(0.5, last=False)
        model.least_missed = pyo.Constraint(expr=model.missed.expr <= pyo.value(model.missed) + SLACK)
        model.missed.deactivate()
        model.value.activate()
        nonzeros = solve(1.0, last=True)
    families = [equation.name for equation in equations(run.objective) if hasattr(model, equation.name)]
    run.program = ProgramSize(
        patterns=len(model.x),
        variables=model.nvariables(),
        nonzeros=nonzeros,
        constraints={name: len(getattr(model, name)) for name in families},
    )


def _set_start(model: Any, problem: Problem, patterns: list[Pattern], counts: list[int]) -> None:
    delivered: dict[str, float] = dict.fromkeys(problem.scenario.requirement_by_id, 0.0)
    for j, (pattern, count) in enumerate(zip(patterns, counts, strict=True)):
        if count:
            model.x[j].value = count
            for requirement, tons in pattern.A.items():
                delivered[requirement] += count * tons
            if hasattr(model, "z"):
                model.z.value = max(model.z.value, pattern.G)
                if j in model.y:
                    model.y[j].value = 1
    for m, requirement in enumerate(sorted(delivered)):
        model.u[m].value = max(
            0.0, problem.scenario.requirement_by_id[requirement].quantity - delivered[requirement]
        )


def _selected_plan(problem: Problem, patterns: list[Records], model: Any) -> Records:
    sailing: Counter[int] = Counter()
    parts = [np.empty(0, BOOKING)]
    for j, x in model.x.items():
        for _ in range(round(x.value or 0)):
            parts.append(patterns[j].copy())
            if (first_unit := int(patterns[j]["unit"][0])) != BY_LAND:
                parts[-1]["unit"] += sailing[first_unit]
                sailing[first_unit] += 1
    return sailable(problem, trimmed(problem, np.concatenate(parts)))


def trimmed(problem: Problem, bookings: Records) -> Records:
    """Constraint (1) allows more than was asked: take off the excess, latest arrivals first."""
    ordered = bookings[np.lexsort((-bookings["tons"], bookings["arrive"], bookings["cargo"]))]
    wanted, tons = problem.cargo["tons"].tolist(), []
    for cargo, booked in ordered[["cargo", "tons"]].tolist():
        tons.append(booked if booked <= wanted[cargo] + DUST else wanted[cargo])
        wanted[cargo] -= tons[-1]
    ordered["tons"] = tons
    return ordered[ordered["tons"] > DUST]
