"""Lets the integer program select a plan from the pool, starting from the best plan so far."""

import time
from collections import Counter, defaultdict
from typing import Any

import numpy as np

from deploy_core.plan import Objective
from deploy_core.solve.mip.backends import solve_model
from deploy_core.solve.mip.formulation import equations
from deploy_core.solve.mip.patterns import Pattern, PatternMaker
from deploy_core.solve.model.arrays import DUST, NONE, Records
from deploy_core.solve.model.bookings import as_bookings, as_records, reachable
from deploy_core.solve.model.parts import Part, joined, moved_to, parts_of
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.result import ProgramSize
from deploy_core.solve.run import SolverRun

MOST_NODES = 500  # under an iteration budget, where the clock must not decide


def select(run: SolverRun, most_parts: int, seconds: float) -> None:
    """The best plan is a feasible selection, so the program's is never worse; at a tie the start stands."""
    import pyomo.core as pyo

    from deploy_core.solve.mip.program import SLACK, build_program

    problem, deadline = run.problem, time.monotonic() + seconds
    start = run.pool.add(parts_of(as_bookings(run.best)), run.rank[:2])
    offered = run.pool.best(most_parts, first=start)
    if not offered:
        return
    patterns = list(map(PatternMaker(problem).pattern_of, offered))
    model = build_program(problem, run.objective, patterns)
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
            run.offer(_selected_plan(problem, patterns, model))
        return answer.nonzeros

    before = run.rank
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
        patterns_in_start=sum(pattern in start for j, pattern in enumerate(offered) if j in model.x),
        improved=run.rank < before,
    )


def _set_start(model: Any, problem: Problem, patterns: list[Pattern], counts: list[int]) -> None:
    missed = problem.cargo["tons"].copy()
    at_hubs: dict[tuple[int, int, int], float] = defaultdict(float)
    for j, (pattern, count) in enumerate(zip(patterns, counts, strict=True)):
        if count and j in model.x:
            model.x[j].value = count
            for cargo, tons in pattern.A.items():
                missed[cargo] -= count * tons
            for key, tons in pattern.H.items():
                at_hubs[key] += count * tons
            if hasattr(model, "z"):
                model.z.value = max(model.z.value, pattern.G)
                if j in model.y:
                    model.y[j].value = 1
    for m, tons in enumerate(missed.tolist()):
        model.u[m].value = max(0.0, tons)
    waiting: dict[tuple[int, int], float] = defaultdict(float)
    for key in sorted(model.w):
        waiting[key[:2]] += at_hubs[key]
        model.w[key].value = max(0.0, waiting[key[:2]])


def _selected_plan(problem: Problem, patterns: list[Pattern], model: Any) -> Records:
    sailing: Counter[int] = Counter()
    parts: list[Part] = []
    for j, x in model.x.items():
        first_unit = patterns[j].unit
        for _ in range(round(x.value or 0)):
            parts += moved_to(patterns[j].parts, first_unit + sailing[first_unit])
            sailing[first_unit] += first_unit != NONE
    return reachable(problem, trimmed(problem, as_records(joined(problem, parts))))


def trimmed(problem: Problem, bookings: Records) -> Records:
    """Constraint (1) allows more than was asked: take off the excess, latest arrivals first."""
    ordered = bookings[
        np.lexsort((-bookings["tons"], bookings["arrive"], -bookings["pinned"], bookings["cargo"]))
    ]
    wanted, tons = problem.cargo["tons"].tolist(), []
    for cargo, booked in ordered[["cargo", "tons"]].tolist():
        tons.append(booked if booked <= wanted[cargo] + DUST else wanted[cargo])
        wanted[cargo] -= tons[-1]
    ordered["tons"] = tons
    return ordered[ordered["tons"] > DUST]
