"""An objective as the search and the cargo LP see it: one weighted sum, which they call energy."""

from dataclasses import dataclass, replace

import numpy as np

from deploy_core.solve.model.problem import NEVER, Floats, Ints, Problem

FORBIDDING = 1e4  # times the usual penalty, where the penalty must not rise to save cost


@dataclass(frozen=True, eq=False)
class Aim:
    due: Ints  # [requirement]: days after this are penalised
    weight: Floats  # [requirement]: the penalty for each ton-day
    deadline: Ints  # [requirement]: nothing arrives after this
    miss: float  # the penalty for each ton not delivered
    scale: Floats  # [unit]: the energy at stake in one of its moves
    activation_cost: Floats  # [unit], as energy
    daily_cost: Floats
    piece: float  # the energy of one more shipment
    habit: float  # times a unit's scale: the energy gained by each call kept from an earlier plan
    count_units: bool = False  # whether fewer units come before lower cost
    most_units: int = NEVER
    tolls: Floats | float = 0.0  # [port, day], times a unit's scale: the energy of a call there


def _busy_day_costs(problem: Problem) -> tuple[Floats, Floats]:
    """Activation and daily costs. Where the user gave none, a day is a day, so that no unit sails for nothing."""
    activation, daily = problem.units["activation_cost"], problem.units["daily_cost"]
    if not (activation.any() or daily.any()):
        return activation, np.ones(len(daily))
    return activation, daily


def _typical_day(problem: Problem) -> float:
    activation, daily = _busy_day_costs(problem)
    return float(np.mean(daily + activation / 20)) if len(daily) else 1.0


def _loads(problem: Problem) -> Floats:
    """What each unit is likely to carry at once."""
    most = (problem.carries * problem.cargo["tons"][:, None]).sum(axis=0)
    loads: Floats = np.minimum(problem.units["capacity"], most[problem.units["lift"]])
    return loads


def _ton_days(problem: Problem, due: Ints, weight: Floats, deadline: Ints, miss: float) -> Aim:
    activation, daily = _busy_day_costs(problem)
    loads = _loads(problem)
    least_load = float(loads[loads > 0].min(initial=problem.cargo["tons"].sum()))
    # A day of a unit's time is worth a trifle, which keeps idle voyages out of the way.
    trifle = 0.002 * least_load / _typical_day(problem)
    return Aim(
        due,
        weight,
        deadline,
        miss,
        loads,
        trifle * activation,
        trifle * daily,
        0.02 * least_load,
        0.01,
    )


def least_lateness(problem: Problem, last_day: int) -> Aim:
    cargo = problem.cargo
    urgent = cargo["urgency"] > 0
    usual = np.average(cargo["urgency"][urgent], weights=cargo["tons"][urgent]) if urgent.any() else 1.0
    weight = cargo["urgency"] / usual
    longest = np.maximum(0, last_day - cargo["due"])
    miss = 3 * float((weight * longest).max(initial=0)) + 30
    return _ton_days(problem, cargo["due"], weight, np.full(len(cargo), last_day), miss)


def close_by(problem: Problem, day: int) -> Aim:
    """Ton-days after a closure day, which give the search a slope where the closure day itself has none."""
    count = len(problem.cargo)
    last = np.full(count, problem.days - 1)
    return _ton_days(problem, np.full(count, day), np.ones(count), last, 3.0 * (problem.days - day) + 30)


def least_shortfall(problem: Problem) -> Aim:
    due = problem.cargo["due"]
    return _ton_days(problem, due, np.zeros(len(due)), problem.deadlines(on_time_only=True), 5.0)


def thrifty(problem: Problem, aim: Aim) -> Aim:
    """Lower the cost, while giving up nothing of another aim."""
    activation, daily = _busy_day_costs(problem)
    day = _typical_day(problem)
    return replace(
        aim,
        weight=aim.weight * FORBIDDING,
        miss=aim.miss * FORBIDDING,
        scale=np.where(aim.scale > 0, np.maximum((daily + activation / 20) / day, 0.01), 0.0),
        activation_cost=activation / day,
        daily_cost=daily / day,
        habit=3.0,
        piece=0.003,
    )
