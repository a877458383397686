"""Gives flights their earlier hours back. The search keeps calls only by the day, and each new hour is an order."""

from collections import defaultdict

import numpy as np

from deploy_core.solve.model.arrays import NONE, Records
from deploy_core.solve.model.bookings import Itineraries, itineraries_of, stops_in
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import DAY


def with_earlier_hours(problem: Problem, plan: Records, earlier: Itineraries) -> Records:
    """No call changes its day or its place in the order, so the plan is as valid and as good as it was."""
    calls = itineraries_of(problem, plan)
    stops, opens = stops_in(problem, plan, calls), np.diff(calls.unit, prepend=-1) != 0
    fixed = ~problem.units["timed"][calls.unit].astype(bool) | (calls.time < problem.today)
    fixed[np.setdiff1d(stops[plan["pinned"] > 0], NONE)] = True
    if fixed.all():
        return plan
    first = np.maximum(calls.day * DAY, np.maximum(problem.today, problem.not_before[calls.unit, calls.port]))
    first = np.maximum(first, opens * (problem.units["ready"][calls.unit] * DAY + calls.gap))
    first = np.where(fixed, calls.time, first)
    last = np.where(fixed, calls.time, (calls.day + 1) * DAY - 1)
    for at in np.flatnonzero(~opens)[::-1]:
        last[at - 1] = min(last[at - 1], last[at] - calls.gap[at])
    wanted = defaultdict(list)
    for *key, time in zip(earlier.unit, earlier.day, earlier.port, earlier.time, strict=True):
        wanted[tuple(key)].append(time)
    times = first.copy()
    for at, call in enumerate(zip(calls.unit, calls.day, calls.port, strict=True)):
        soonest = first[at] if opens[at] else max(first[at], times[at - 1] + calls.gap[at])
        times[at] = next((time for time in wanted.get(call, ()) if soonest <= time <= last[at]), soonest)
    retimed = plan.copy()
    for end, columns in ("load", stops[:, 0::2]), ("unload", stops[:, 1::2]):
        retimed[end] = np.where(columns == NONE, plan[end], times[columns])
    return retimed
