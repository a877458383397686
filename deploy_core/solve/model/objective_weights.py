"""An objective as the search and the cargo LP see it: one weighted sum, which they call energy."""

from dataclasses import dataclass, replace

import numpy as np

from deploy_core.solve.model.arrays import NEVER, Floats, Ints
from deploy_core.solve.model.costs import TON_MILE, daily_costs
from deploy_core.solve.model.problem import Problem

FORBIDDING = 1e4  # times the usual penalty, where the penalty must not rise to save cost
DAYS_OF_USE = 20  # over which an activation cost is spread, to compare it with a daily cost
MILES_A_DAY = 400  # over ground
STABILITY = 0.1  # days of a load: what it is worth to leave one call of an earlier plan as it was


@dataclass(frozen=True, eq=False, kw_only=True)
class Weights:
    due: Ints  # [requirement]: days after this are penalised
    weight: Floats  # [requirement]: the penalty for each ton-day
    deadline: Ints  # [requirement]: nothing arrives after this
    miss: float  # the penalty for each ton not delivered
    scale: Floats  # [unit]: the energy at stake in one of its moves
    activation_cost: Floats  # [unit], as energy
    daily_cost: Floats
    leg: float  # the energy of one more shipment
    odd: float  # and of a journey that is not in round figures
    stability_bonus: float  # times a unit's scale: the energy gained by each call kept from an earlier plan
    ton_mile: float = 0.0  # over ground
    count_units: bool = False  # whether fewer units come before lower cost
    most_units: int = NEVER
    tolls: Floats | float = 0.0  # [port, day], times a unit's scale: the energy of a call there


def _costs(problem: Problem) -> tuple[Floats, Floats]:
    """Activation and daily costs."""
    return problem.units["activation_cost"], daily_costs(problem)


def _typical_day(problem: Problem) -> float:
    activation, daily = _costs(problem)
    return (float(np.mean(daily + activation / DAYS_OF_USE)) if len(daily) else 0.0) or 1.0


def _loads(problem: Problem) -> Floats:
    """What each unit is likely to carry at once; 0 if it may not take on anything."""
    most = problem.cargo["tons"] @ problem.carries
    loads: Floats = np.minimum(problem.units["capacity"], most[problem.units["asset_class"]])
    return np.where(problem.units["held"], 0.0, loads)


def _least_load(problem: Problem) -> float:
    loads = _loads(problem)
    return float(loads[loads > 0].min(initial=problem.cargo["tons"].sum()))


def _ton_days(problem: Problem, due: Ints, weight: Floats, deadline: Ints, miss: float) -> Weights:
    (activation, daily), least_load = _costs(problem), _least_load(problem)
    # A day of a unit's time is worth a little, which keeps needless voyages out of the way.
    tie_break_cost = 0.002 * least_load / _typical_day(problem)
    return Weights(
        due=due,
        weight=weight,
        deadline=deadline,
        miss=miss,
        scale=_loads(problem),
        activation_cost=tie_break_cost * activation,
        daily_cost=tie_break_cost * daily,
        leg=0.02 * least_load,
        odd=0.002 * least_load,
        stability_bonus=STABILITY,
    )


def least_lateness(problem: Problem, last_day: int) -> Weights:
    cargo = problem.cargo
    urgent = cargo["urgency"] > 0
    usual = np.average(cargo["urgency"][urgent], weights=cargo["tons"][urgent]) if urgent.any() else 1.0
    weight = cargo["urgency"] / usual
    longest = np.maximum(0, last_day - cargo["due"])
    miss = 3 * float((weight * longest).max(initial=0)) + 30
    return _ton_days(problem, cargo["due"], weight, np.full(len(cargo), last_day), miss)


def close_by(problem: Problem, day: int) -> Weights:
    """Ton-days after a closure day, which give the search a slope where the closure day itself has none."""
    count = len(problem.cargo)
    last = np.full(count, problem.days - 1)
    return _ton_days(problem, np.full(count, day), np.ones(count), last, 3.0 * (problem.days - day) + 30)


def least_shortfall(problem: Problem) -> Weights:
    due = problem.cargo["due"]
    return _ton_days(problem, due, np.zeros(len(due)), problem.deadlines(on_time_only=True), 5.0)


def with_grace(problem: Problem, weights: Weights, days: int) -> Weights:
    """Shortfall, where cargo may be some days late at part of the price of missing it, which gives a slope."""
    deadline = np.minimum(weights.deadline + days, problem.days - 1)
    return replace(weights, deadline=deadline, weight=np.full(len(deadline), weights.miss / (days + 1)))


def least_cost(problem: Problem, weights: Weights) -> Weights:
    """Lower the cost, and then the ground haul, while giving up nothing of another objective.

    Energy is in typical days of a unit's cost. Against the user's own costs, haul only breaks ties.
    """
    (activation, daily), day = _costs(problem), _typical_day(problem)
    tie_break = 1e-3 / MILES_A_DAY / float(weights.scale.max(initial=1.0))
    return replace(
        weights,
        weight=weights.weight * FORBIDDING,
        miss=weights.miss * FORBIDDING,
        scale=np.where(weights.scale > 0, np.maximum((daily + activation / DAYS_OF_USE) / day, 0.003), 0.0),
        activation_cost=activation / day,
        daily_cost=daily / day,
        stability_bonus=3.0,
        leg=0.003,
        odd=0.002,
        ton_mile=tie_break if problem.scenario.has_costs else TON_MILE / day,
    )
