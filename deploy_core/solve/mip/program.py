"""The report's Models 1 to 4, and least cost, in Pyomo. `formulation` has the same families as mathematics."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any

import numpy as np
import pyomo.core as pyo

from deploy_core.plan import Objective
from deploy_core.solve.mip.patterns import Pattern
from deploy_core.solve.model.arrays import NONE, UNLIMITED
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.resources import Family

SLACK = 1e-3  # tons; keeps rounding in a valid plan from making it infeasible here

Terms = list[tuple[float, Any]]


def build_program(problem: Problem, objective: Objective, patterns: Sequence[Pattern]) -> Any:
    """The model has two objectives, `missed` and `value`; the caller activates one at a time."""
    model = pyo.ConcreteModel(name=objective.value)
    usable = {j: pattern for j, pattern in enumerate(patterns) if not (objective.on_time_only and pattern.N)}
    whole_units(model, problem, usable)
    delivery(model, problem, usable)
    daily_limits(model, problem, usable)
    fleet(model, problem, usable)
    if objective is Objective.CLOSURE:
        closure(model, usable)
    hub_stock(model, problem, usable)
    missed = pyo.quicksum(model.u.values())
    value = {
        Objective.LATENESS: lambda: _sum((pattern.L, model.x[j]) for j, pattern in usable.items()),
        Objective.CLOSURE: lambda: model.z,
        Objective.SHORTFALL: lambda: missed,
        Objective.ASSETS: lambda: _sum(
            (1, model.x[j]) for j, pattern in usable.items() if pattern.asset != NONE
        ),
        Objective.COST: lambda: _sum((pattern.cost, model.x[j]) for j, pattern in usable.items()),
    }[objective]()
    model.missed = pyo.Objective(expr=missed)
    model.value = pyo.Objective(expr=value)
    return model


def _unit_counts(problem: Problem) -> list[int]:
    counts: list[int] = np.bincount(problem.units["asset"]).tolist()
    return counts


def whole_units(model: Any, problem: Problem, patterns: Mapping[int, Pattern]) -> None:
    """(7), with a count for identical units, and the shortfall variables of Model 3."""
    counts = _unit_counts(problem)

    def limits(_: Any, j: int) -> tuple[int, int]:
        return 0, 1 if patterns[j].asset == NONE else counts[patterns[j].asset]

    model.x = pyo.Var(list(patterns), domain=pyo.NonNegativeIntegers, bounds=limits, initialize=0)
    model.u = pyo.Var(range(len(problem.cargo)), domain=pyo.NonNegativeReals, initialize=0)


def delivery(model: Any, problem: Problem, patterns: Mapping[int, Pattern]) -> None:
    """(1), (9) and (14)."""
    carried = _by_key(model, {j: pattern.A for j, pattern in patterns.items()})
    wanted = zip(problem.requirement_ids, problem.cargo["tons"].tolist(), strict=True)
    model.delivery = _family(
        (name, _sum([*carried[m], (1, model.u[m])]) >= tons) for m, (name, tons) in enumerate(wanted)
    )


def daily_limits(model: Any, problem: Problem, patterns: Mapping[int, Pattern]) -> None:
    """A family for each kind of daily resource.

    Ports are (2) and (3), or (10) and (11), as one: a port may both load and unload. Sites are (4) and (5), or
    (12) and (13). Roads and berths are not in the report.
    """
    families: dict[Family, list[tuple[str, Any]]] = {family: [] for family in Family}
    for resource, terms in _by_key(model, {j: pattern.uses for j, pattern in patterns.items()}).items():
        if (limit := float(problem.resources.limits[resource])) < UNLIMITED:
            (family, places), day = problem.rows[resource // problem.days], resource % problem.days
            name = f"{'_'.join(places)}_day_{day + problem.first_day}"
            families[family].append((name, _sum(terms) <= limit + SLACK))
    for family, rows in families.items():
        model.add_component(family.value, _family(rows))


def fleet(model: Any, problem: Problem, patterns: Mapping[int, Pattern]) -> None:
    """(6)."""
    chosen = _by_key(model, {j: {x.asset: 1} for j, x in patterns.items() if x.asset != NONE})
    counts = _unit_counts(problem)
    model.fleet = _family((problem.asset_ids[i], _sum(terms) <= counts[i]) for i, terms in chosen.items())


def closure(model: Any, patterns: Mapping[int, Pattern]) -> None:
    """(8), for each pattern alone. Days count from the earliest G, since they may be negative."""
    first = min((pattern.G for pattern in patterns.values()), default=0)
    model.z = pyo.Var(bounds=(first, None), initialize=first)
    model.y = pyo.Var([j for j in patterns if model.x[j].ub > 1], domain=pyo.Binary, initialize=0)
    rows = [(f"uses_{j}", model.x[j] <= model.x[j].ub * y) for j, y in model.y.items()]
    for j, pattern in patterns.items():
        in_use = model.y[j] if j in model.y else model.x[j]
        rows.append((f"ends_{j}", (pattern.G - first) * in_use - model.z <= -first))
    model.closure = _family(rows)


def hub_stock(model: Any, problem: Problem, patterns: Mapping[int, Pattern]) -> None:
    """No requirement leaves a hub before it has come. `w` is what waits there after each day with any work."""
    changes = _by_key(model, {j: pattern.H for j, pattern in patterns.items()})
    model.w = pyo.Var(sorted(changes), domain=pyo.NonNegativeReals, initialize=0)
    rows = []
    for (m, hub), keys in groupby(sorted(changes), key=lambda key: key[:2]):
        before: Terms = []
        for key in keys:
            name = f"{problem.requirement_ids[m]}_{problem.place_ids[hub]}_day_{key[2] + problem.first_day}"
            rows.append((name, _sum([*before, *changes[key], (-1, model.w[key])]) >= 0))
            before = [(1, model.w[key])]
    model.hub_stock = _family(rows)


def _by_key(model: Any, factors: Mapping[int, Mapping[Any, float]]) -> dict[Any, Terms]:
    """From each pattern's factors to each key's terms."""
    terms: dict[Any, Terms] = defaultdict(list)
    for j, factor in factors.items():
        for key, amount in factor.items():
            terms[key].append((amount, model.x[j]))
    return terms


def _sum(terms: Iterable[tuple[float, Any]]) -> Any:
    return pyo.quicksum(factor * variable for factor, variable in terms)


def _family(rows: Iterable[tuple[str, Any]]) -> Any:
    """Constraints named after users' ids, as far as an LP file can spell them."""
    named = {f"{n}_{re.sub(r'[^A-Za-z0-9]', '_', name)[:60]}": row for n, (name, row) in enumerate(rows)}
    return pyo.Constraint(list(named), rule=lambda _, name: named[name])
