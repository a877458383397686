"""A plan as the solvers hold it: one record for each shipment, in a Problem's indices and days."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from deploy_core.plan import Objective, Plan, Shipment
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.model.problem import Floats, Ints, Problem, Records

BY_LAND = -1  # in place of a unit, its ports and its port days
JOURNEY = ["cargo", "unit", "depart", "poe", "load", "pod", "unload", "arrive"]
BOOKING = np.dtype([*((name, "i8") for name in JOURNEY), ("tons", "f8")])


class Booking(NamedTuple):
    cargo: int
    unit: int
    depart: int
    poe: int
    load: int
    pod: int
    unload: int
    arrive: int
    tons: float


class Rank(NamedTuple):
    """Plans compare in this order: the objective, then what a person would prefer."""

    missed: float
    value: float
    lateness: float
    upheaval: int  # calls that differ from the earlier plan, less those that do not
    cost: float
    pieces: int


class Calls(NamedTuple):
    """Every day of work in a plan, sorted by unit and day, with the leg that leads to it."""

    unit: Ints
    day: Ints
    port: Ints
    leg_days: Ints
    reachable: Records


def as_records(bookings: Iterable[Booking]) -> Records:
    return np.array([tuple(booking) for booking in bookings], BOOKING)


def as_bookings(records: Records) -> list[Booking]:
    return [Booking._make(record) for record in records.tolist()]


def calls_in(problem: Problem, bookings: Records) -> Calls:
    lifted = bookings[bookings["unit"] != BY_LAND]
    slots = np.concatenate([lifted["unit"] * problem.days + lifted[day] for day in ("load", "unload")])
    slots, first = np.unique(slots, return_index=True)
    unit, day = np.divmod(slots, problem.days)
    port = np.concatenate([lifted["poe"], lifted["pod"]])[first]
    opens = np.diff(unit, prepend=-1) != 0
    here = np.where(opens, problem.units["start"][unit], np.roll(port, 1))
    since = np.where(opens, problem.units["ready"][unit], np.roll(day, 1))
    leg_days = problem.travel[problem.units["lift"][unit], here, port]
    return Calls(unit, day, port, leg_days, since + leg_days <= day)


def sailable(problem: Problem, bookings: Records) -> Records:
    """Drop what a unit cannot reach.

    Taking cargo off a plan can break it: a call that is no longer worked may have been a short cut.
    """
    while True:
        calls = calls_in(problem, bookings)
        if calls.reachable.all():
            return bookings
        lost = (calls.unit * problem.days + calls.day)[~calls.reachable]
        slots = bookings["unit"] * problem.days
        bookings = bookings[
            ~(np.isin(slots + bookings["load"], lost) | np.isin(slots + bookings["unload"], lost))
        ]


def days_late(problem: Problem, bookings: Records) -> Ints:
    days: Ints = np.maximum(0, bookings["arrive"] - problem.cargo["due"][bookings["cargo"]])
    return days


def tons_left(problem: Problem, bookings: Records) -> Floats:
    carried = np.bincount(bookings["cargo"], bookings["tons"], len(problem.cargo))
    left: Floats = np.maximum(0.0, problem.cargo["tons"] - carried)
    return left


def merged(bookings: Records) -> Records:
    """One record for each journey, in a fixed order."""
    ordered = bookings[np.lexsort([bookings[name] for name in reversed(JOURNEY)])]
    new = np.zeros(len(ordered), bool)
    for name in JOURNEY:
        new |= np.diff(ordered[name], prepend=-2) != 0
    journeys = ordered[new]
    journeys["tons"] = np.bincount(np.cumsum(new) - 1, ordered["tons"], len(journeys))
    return journeys


def rank(problem: Problem, objective: Objective, bookings: Records) -> Rank:
    """For objectives that carry no late cargo, the bookings must hold none."""
    left = tons_left(problem, bookings)
    missed = float(left[left > TOLERANCE].sum())
    weights = problem.cargo["urgency"][bookings["cargo"]] * bookings["tons"]
    lateness = float((weights * days_late(problem, bookings)).sum())
    calls = calls_in(problem, bookings)
    used = np.unique(calls.unit)
    busy = problem.units["daily_cost"][calls.unit] * (calls.leg_days + 1)
    cost = float(problem.units["activation_cost"][used].sum() + busy.sum())
    kept = int((problem.usual_ports[calls.unit, calls.day] == calls.port).sum())
    upheaval = len(calls.day) - 2 * kept if (problem.usual_ports >= 0).any() else 0
    value = {
        Objective.LATENESS: lateness,
        Objective.CLOSURE: int(bookings["arrive"].max()) + problem.first_day if len(bookings) else 0,
        Objective.SHORTFALL: missed,
        Objective.ASSETS: len(used),
        Objective.COST: cost,
    }[objective]
    return Rank(
        round(missed, 2), round(value, 2), round(lateness, 2), upheaval, round(cost, 2), len(bookings)
    )


def shipments_of(problem: Problem, bookings: Records) -> Plan:
    zero, places = problem.first_day, problem.place_ids
    units = [
        (problem.asset_ids[asset], number) for asset, number in problem.units[["asset", "number"]].tolist()
    ]
    return tuple(
        Shipment(
            requirement=problem.requirement_ids[cargo],
            quantity=round(tons, 8),
            depart_day=depart + zero,
            arrive_day=arrive + zero,
        )
        if unit == BY_LAND
        else Shipment(
            requirement=problem.requirement_ids[cargo],
            quantity=round(tons, 8),
            asset=units[unit][0],
            unit=units[unit][1],
            depart_day=depart + zero,
            poe=places[poe],
            load_day=load + zero,
            pod=places[pod],
            unload_day=unload + zero,
            arrive_day=arrive + zero,
        )
        for cargo, unit, depart, poe, load, pod, unload, arrive, tons in bookings.tolist()
    )
