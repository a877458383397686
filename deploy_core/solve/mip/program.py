"""The report's Models 1 to 4, and least cost, in Pyomo. `formulation` has the same families as mathematics."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

import pyomo.core as pyo

from deploy_core.plan import Objective
from deploy_core.plan.pattern import Pattern
from deploy_core.scenario import Scenario

SLACK = 1e-3  # tons; keeps rounding in a valid plan from making it infeasible here

BerthsTaken = Mapping[tuple[str, int], int]  # by pinned units
Terms = list[tuple[float, Any]]


def build_program(
    scenario: Scenario,
    objective: Objective,
    patterns: Sequence[Pattern],
    berths_taken: BerthsTaken | None = None,
) -> Any:
    """The model has two objectives, `missed` and `value`; the caller activates one at a time."""
    model = pyo.ConcreteModel(name=objective.value)
    usable = {j: pattern for j, pattern in enumerate(patterns) if not (objective.on_time_only and pattern.N)}
    whole_units(model, scenario, usable)
    delivery(model, scenario, usable)
    port_capacity(model, scenario, usable)
    site_capacity(model, scenario, usable)
    fleet(model, scenario, usable)
    if objective is Objective.CLOSURE:
        closure(model, usable)
    berths(model, scenario, usable, berths_taken or {})
    missed = pyo.quicksum(model.u.values())
    value = {
        Objective.LATENESS: lambda: _sum((pattern.L, model.x[j]) for j, pattern in usable.items()),
        Objective.CLOSURE: lambda: model.z,
        Objective.SHORTFALL: lambda: missed,
        Objective.ASSETS: lambda: _sum((1, model.x[j]) for j, pattern in usable.items() if pattern.asset),
        Objective.COST: lambda: _sum((pattern.cost, model.x[j]) for j, pattern in usable.items()),
    }[objective]()
    model.missed = pyo.Objective(expr=missed)
    model.value = pyo.Objective(expr=value)
    return model


def whole_units(model: Any, scenario: Scenario, patterns: Mapping[int, Pattern]) -> None:
    """(7), with a count for identical units, and the shortfall variables of Model 3."""

    def limits(_: Any, j: int) -> tuple[int, int]:
        asset = patterns[j].asset
        return 0, 1 if asset is None else scenario.asset_by_id[asset].count

    model.x = pyo.Var(list(patterns), domain=pyo.NonNegativeIntegers, bounds=limits, initialize=0)
    model.u = pyo.Var(range(len(scenario.requirements)), domain=pyo.NonNegativeReals, initialize=0)


def delivery(model: Any, scenario: Scenario, patterns: Mapping[int, Pattern]) -> None:
    """(1), (9) and (14)."""
    carried: dict[str, Terms] = defaultdict(list)
    for j, pattern in patterns.items():
        for requirement, tons in pattern.A.items():
            carried[requirement].append((tons, model.x[j]))
    model.delivery = _family(
        {
            cargo.id: _sum([*carried[cargo.id], (1, model.u[m])]) >= cargo.quantity
            for m, cargo in enumerate(sorted(scenario.requirements, key=lambda row: row.id))
        }
    )


def port_capacity(model: Any, scenario: Scenario, patterns: Mapping[int, Pattern]) -> None:
    """(2) and (3), or (10) and (11), as one: a port may both load and unload."""
    work = ((model.x[j], factor) for j, pattern in patterns.items() for factor in (pattern.B, pattern.C))
    model.port_capacity = _daily_limits(scenario, work, scenario.port_by_id)


def site_capacity(model: Any, scenario: Scenario, patterns: Mapping[int, Pattern]) -> None:
    """(4) and (5), or (12) and (13), as one: a site may be both an origin and a destination."""
    work = ((model.x[j], factor) for j, pattern in patterns.items() for factor in (pattern.D, pattern.E))
    model.site_capacity = _daily_limits(scenario, work, scenario.site_by_id)


def fleet(model: Any, scenario: Scenario, patterns: Mapping[int, Pattern]) -> None:
    """(6)."""
    chosen: dict[str, Terms] = defaultdict(list)
    for j, pattern in patterns.items():
        if pattern.asset is not None:
            chosen[pattern.asset].append((1, model.x[j]))
    model.fleet = _family({i: _sum(terms) <= scenario.asset_by_id[i].count for i, terms in chosen.items()})


def closure(model: Any, patterns: Mapping[int, Pattern]) -> None:
    """(8), for each pattern alone. Days count from the earliest G, since they may be negative."""
    first = min((pattern.G for pattern in patterns.values()), default=0)
    model.z = pyo.Var(bounds=(first, None), initialize=first)
    model.y = pyo.Var([j for j in patterns if model.x[j].ub > 1], domain=pyo.Binary, initialize=0)
    rows = {f"uses_{j}": model.x[j] <= model.x[j].ub * y for j, y in model.y.items()}
    for j, pattern in patterns.items():
        in_use = model.y[j] if j in model.y else model.x[j]
        rows[f"ends_{j}"] = (pattern.G - first) * in_use - model.z <= -first
    model.closure = _family(rows)


def berths(model: Any, scenario: Scenario, patterns: Mapping[int, Pattern], taken: BerthsTaken) -> None:
    moored: dict[tuple[str, int], Terms] = defaultdict(list)
    for j, pattern in patterns.items():
        for call in pattern.B | pattern.C:
            moored[call].append((1, model.x[j]))
    model.berths = _family(
        {
            f"{port}_day_{day}": _sum(terms) <= limit - taken.get((port, day), 0)
            for (port, day), terms in moored.items()
            if (limit := scenario.port_by_id[port].berths) is not None
        }
    )


def _daily_limits(
    scenario: Scenario,
    work: Iterable[tuple[Any, Mapping[tuple[str, int], float]]],
    places: Mapping[str, object],
) -> Any:
    handled: dict[tuple[str, int], Terms] = defaultdict(list)
    for x, factor in work:
        for place_day, tons in factor.items():
            handled[place_day].append((tons, x))
    return _family(
        {
            f"{place}_day_{day}": _sum(terms) <= limit + SLACK
            for (place, day), terms in handled.items()
            if place in places and (limit := scenario.capacity(place, day)) is not None
        }
    )


def _sum(terms: Iterable[tuple[float, Any]]) -> Any:
    return pyo.quicksum(factor * variable for factor, variable in terms)


def _family(rows: Mapping[str, Any]) -> Any:
    """Constraints named after users' ids, as far as an LP file can spell them."""
    named = {
        f"{n}_{re.sub(r'[^A-Za-z0-9]', '_', name)[:60]}": row for n, (name, row) in enumerate(rows.items())
    }
    return pyo.Constraint(list(named), rule=lambda _, name: named[name])
