"""How two plans compare."""

from typing import NamedTuple

import numpy as np

from deploy_core.plan import Objective
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.model.arrays import NONE, Records
from deploy_core.solve.model.bookings import call_keys, days_late, itineraries_of, ports_in, tons_left
from deploy_core.solve.model.costs import TON_MILE, daily_costs
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.uses import ground_miles, is_odd


class Rank(NamedTuple):
    """Plans compare in this order: the objective, then what a person would prefer."""

    missed: float
    value: float
    lateness: float
    changed_calls: int  # calls that differ from the earlier plan, less those that do not
    cost: float
    haul: int  # over ground, at a rough price. Where no costs are given, rough ones for the units are added.
    busy_days: float
    odd_bookings: int  # those that are not in round figures
    shipments: int


def missed_and_late(problem: Problem, objective: Objective, bookings: Records) -> tuple[float, float]:
    """The tons missed and the lateness, which are quick to find."""
    late = days_late(problem, bookings)
    left = tons_left(problem, bookings[late == 0] if Objective(objective).on_time_only else bookings)
    lateness = (problem.cargo["urgency"][bookings["cargo"]] * bookings["tons"]) @ late
    return round(float(left[left > TOLERANCE].sum()), 2), round(float(lateness), 2)


def is_worse(
    problem: Problem, objective: Objective, bookings: Records, than: Rank, margin: float = 0.0
) -> bool:
    """A quick test, which may say False of a plan that is worse all the same. `margin` is a share."""
    missed, lateness = missed_and_late(problem, objective, bookings)
    if missed != than.missed:
        return missed > than.missed * (1 + margin)
    return objective is Objective.LATENESS and lateness > than.value * (1 + margin)


def rank(problem: Problem, objective: Objective, bookings: Records) -> Rank:
    (missed, lateness), tons = missed_and_late(problem, objective, bookings), bookings["tons"]
    calls = itineraries_of(problem, bookings)
    used = np.unique(calls.unit)
    cost = float(
        problem.units["activation_cost"][used].sum()
        + problem.units["daily_cost"][calls.unit] @ calls.busy_days
    )
    changed_calls = 0
    if len(problem.earlier_calls):
        changed_calls = len(calls.day) - 2 * int(
            np.isin(call_keys(problem, calls), problem.earlier_calls).sum()
        )
    haul = TON_MILE * tons @ ground_miles(problem.resources, bookings["cargo"], *ports_in(bookings))
    if not problem.scenario.has_costs:
        haul += daily_costs(problem)[calls.unit] @ calls.busy_days
    value = {
        Objective.LATENESS: lateness,
        Objective.CLOSURE: int(bookings["arrive"].max()) + problem.first_day if len(bookings) else 0,
        Objective.SHORTFALL: missed,
        Objective.ASSETS: len(used),
        Objective.COST: cost,
    }[objective]
    return Rank(
        missed=missed,
        value=round(value, 2),
        lateness=lateness,
        changed_calls=changed_calls,
        cost=round(cost, 2),
        haul=round(haul),
        busy_days=round(float(calls.busy_days.sum()), 2),
        odd_bookings=int(is_odd(tons, problem.cargo["step"][bookings["cargo"]]).sum()),
        shipments=len(bookings) + int((bookings["unit"][:, 1] != NONE).sum()),
    )
