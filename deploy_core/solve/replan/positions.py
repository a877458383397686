"""Where each unit is today, and so how soon it can be at each port.

A plan gives only calls. Between two, a laden unit is taken to have left at once, and an empty one to leave as
late as it can.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from deploy_core.plan.calls import calls_of
from deploy_core.plan.past import Past
from deploy_core.plan.shipment import by_unit
from deploy_core.scenario.changes.operation import HoldUp, LoseUnit, Pin
from deploy_core.solve.model.arrays import Floats, Ints
from deploy_core.solve.model.bookings import Booking, as_records, itineraries_of
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import DAY, HOUR, NO_TIME, times_of


def units_of(problem: Problem, pin: Pin) -> list[int]:
    names = problem.units[["asset", "number"]].tolist()
    return [
        unit for unit, (asset, number) in enumerate(names) if pin.covers(problem.asset_ids[asset], number)
    ]


def from_today(problem: Problem, plan: Sequence[Booking], past: Past) -> Problem:
    """The problem in which each unit sets out from where it is today."""
    today, last_calls = max(0, past.today - problem.first_day) * DAY, _unfinished_calls(problem, past)
    calls = itineraries_of(problem, as_records(plan))
    laden = {leg.unit for booking in plan for leg in booking.legs if leg.load < today <= leg.unload}
    not_before = np.zeros_like(problem.not_before)
    for unit in range(len(problem.units)):
        own = slice(*np.searchsorted(calls.unit, [unit, unit + 1]))
        times, ports = calls.time[own], calls.port[own]
        if unit in last_calls:
            at = np.searchsorted(times, last_calls[unit][0])
            times, ports = (
                np.insert(times, at, last_calls[unit][0]),
                np.insert(ports, at, last_calls[unit][1]),
            )
        not_before[unit] = _soonest(problem, unit, times, ports, today, unit in laden)
        # The plan's own calls can still be made, however the estimate falls.
        np.minimum.at(not_before[unit], ports[times >= today], times[times >= today])
    for pin in past.reports:
        for unit in units_of(problem, pin):
            if isinstance(pin, LoseUnit):
                not_before[unit] = NO_TIME
            elif isinstance(pin, HoldUp) and pin.port in problem.place_ids[: problem.ports]:
                hours = _hours(problem, unit)[problem.place_ids.index(pin.port)]
                held_up = _times(problem, unit, (pin.day - problem.first_day) * DAY, hours)
                not_before[unit] = np.maximum(not_before[unit], held_up)
    return replace(problem, today=today, not_before=not_before.clip(today, NO_TIME))


def _unfinished_calls(problem: Problem, past: Past) -> dict[int, tuple[int, int]]:
    """The time and port of each unit's last call for cargo that is no longer in the plan."""
    carried, found = by_unit(leg for each in past.unfinished for leg in each.legs), {}
    for unit, (asset, number) in enumerate(problem.units[["asset", "number"]].tolist()):
        for call in calls_of(carried.get((problem.asset_ids[asset], number), ()))[-1:]:
            time = (call.day - problem.first_day) * DAY + round(call.hour * HOUR)
            found[unit] = time, problem.place_ids.index(call.port)
    return found


def _hours(problem: Problem, unit: int) -> Floats:
    hours: Floats = problem.least_hours.approach[problem.units["asset_class"][unit]]
    return hours


def _soonest(problem: Problem, unit: int, times: Ints, ports: Ints, today: int, is_laden: bool) -> Ints:
    record, hours, past = problem.units[unit], _hours(problem, unit), int((times < today).sum())
    here = ports[past - 1] if past else record["start"]
    if past and not record["timed"] and times[past - 1] == today - DAY:
        # It is only now leaving port, and a whole-day passage counts from the day of the call.
        return _times(problem, unit, today - DAY, hours[here])
    if past < len(times) and 0 < (passage := hours[here, ports[past]]) < np.inf:
        left = times[past - 1] if is_laden else times[past] - passage * HOUR
        if left < today:
            share = min(1.0, (today - left) / HOUR / passage)
            return _times(
                problem, unit, today, _from_between(hours[here], hours[ports[past]], passage, share)
            )
    return _times(problem, unit, today, hours[here])


def _from_between(from_start: Floats, from_end: Floats, passage: float, share: float) -> Floats:
    """Hours to each port from a point so far along a passage: an estimate, as if the three lay on a plane."""
    by_an_end: Floats = np.minimum(share * passage + from_start, (1 - share) * passage + from_end)
    with np.errstate(invalid="ignore"):
        squared = (1 - share) * from_start**2 + share * from_end**2 - share * (1 - share) * passage**2
        return np.fmin(by_an_end, np.sqrt(squared))


def _times(problem: Problem, unit: int, since: int, hours: Floats) -> Ints:
    times = np.minimum(since + times_of(hours), NO_TIME)
    return times if problem.units["timed"][unit] else -(-times // DAY) * DAY
