"""How soon each requirement could arrive, if it had all the lift and every port to itself.

It counts hours, range, fit, hubs, earliest days and closed days, and the daily limits of the sites, ports, berths
and roads at a journey's two ends. It leaves out the size of holds, and all limits in the middle of a journey.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.bounds.class_limits import daily_limits
from deploy_core.solve.bounds.roads import narrowest
from deploy_core.solve.model.arrays import NEVER, NONE, UNLIMITED, Flags, Floats, Ints, Records
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import whole_days_in

LOT = np.dtype([("cargo", "i8"), ("tons", "f8"), ("earliest", "i8")])
MOST_LOTS = 60  # for one requirement; the last takes all that remains


@dataclass(frozen=True)
class Reach:
    """Days that cannot be had are NEVER or more."""

    arrive: Ints  # [requirement]
    by_land: Ints  # [requirement]: its earliest arrival with no asset
    last_leg: Ints  # [requirement, 2]: the ports of the last leg of its quickest journey; NONE by land
    first_load: Ints  # [requirement, port]: of a journey that begins there
    first_unload: Ints  # [requirement, port]: of a journey that ends there
    onward: Ints  # [requirement, port]: the fewest days from the first loading there to the destination


class _Calendar:
    def __init__(self, problem: Problem) -> None:
        self._days = problem.days
        open_days = np.where(daily_limits(problem) > 0, np.arange(problem.days), problem.days)
        self._next_open = np.minimum.accumulate(open_days[:, ::-1], axis=1)[:, ::-1]

    def when_open(self, place: Ints | int, day: Ints) -> Ints:
        within = self._next_open[place, np.minimum(day, self._days - 1)]
        opens: Ints = np.minimum(np.maximum(within, day), NEVER)
        return opens


def _leg(problem: Problem, calendar: _Calendar, at_port: Ints, wanted: Flags) -> tuple[Ints, Ints, Ints]:
    """[requirement, port]: the first loading, the first unloading at a `wanted` port, and where that was loaded."""
    loaded, unloaded = np.full((2, *at_port.shape), NEVER)
    loaded_at = np.full(at_port.shape, NONE)
    for asset_class, first_calls in enumerate(problem.unhindered.first_call_hours):
        ports = np.flatnonzero(np.isfinite(first_calls))
        for poe in ports.tolist():
            rows = np.flatnonzero(problem.carries[:, asset_class] & (at_port[:, poe] < NEVER))
            pods = ports[(ports != poe) & wanted[rows][:, ports].any(axis=0)]
            if not len(pods):
                continue
            load = calendar.when_open(poe, np.maximum(at_port[rows, poe], whole_days_in(first_calls[poe])))
            starts = np.maximum(24.0 * load, first_calls[poe])[:, None]
            unload = whole_days_in(starts + problem.unhindered.leg_hours[asset_class, poe, pods])
            cells = np.ix_(rows, pods)
            loaded[rows, poe] = np.minimum(loaded[rows, poe], load)
            loaded_at[cells] = np.where(unload < unloaded[cells], poe, loaded_at[cells])
            unloaded[cells] = np.minimum(unloaded[cells], unload)
    return loaded, np.where(wanted, calendar.when_open(np.arange(problem.ports), unloaded), NEVER), loaded_at


@lru_cache(maxsize=2)
def reach_of(problem: Problem) -> Reach:
    cargo, calendar, is_pod = problem.cargo, _Calendar(problem), problem.from_pod < NEVER
    depart = calendar.when_open(cargo["origin"], cargo["ready"])
    by_land = calendar.when_open(cargo["destination"], depart + cargo["land_days"])
    is_hub = problem.unhindered.days_from_hub[cargo["flow"]] < NEVER
    at_poe = np.maximum(depart[:, None] + problem.to_poe, cargo["first_load"][:, None])
    first_load, unload, loaded_at = _leg(problem, calendar, at_poe, is_pod | is_hub)
    if is_hub.any():
        at_port = np.full(unload.shape, NEVER)
        for hub in np.flatnonzero(is_hub.any(axis=0)).tolist():
            landed = np.where(is_hub[:, hub], unload[:, hub], NEVER)
            np.minimum(at_port, landed[:, None] + problem.connection[hub], out=at_port)
        _, changed, changed_at = _leg(problem, calendar, np.where(problem.handles, at_port, NEVER), is_pod)
        unload, loaded_at = np.minimum(unload, changed), np.where(changed < unload, changed_at, loaded_at)
    unload = calendar.when_open(np.arange(problem.ports), np.maximum(unload, cargo["first_unload"][:, None]))
    arrivals = calendar.when_open(cargo["destination"][:, None], unload + problem.from_pod)
    arrive = np.minimum(by_land, arrivals.min(axis=1, initial=NEVER))
    last_leg, lifted = np.full((len(cargo), 2), NONE), np.flatnonzero(arrive < by_land)
    if len(lifted):
        pods = arrivals[lifted].argmin(axis=1)
        last_leg[lifted] = np.column_stack([loaded_at[lifted, pods], pods])
    onward = np.full(problem.eligibility.to_poe.shape, NEVER)
    for asset_class in range(len(problem.classes)):
        np.minimum(onward, problem.unhindered.first_leg_days(asset_class), out=onward)
    return Reach(arrive, by_land, last_leg, first_load, unload, onward[cargo["flow"]])


@lru_cache(maxsize=2)
def _cumulative_limits(problem: Problem) -> Floats:
    # No place needs more than all the cargo twice, and sums of UNLIMITED would lose their small change.
    limits = np.minimum(daily_limits(problem), min(UNLIMITED, 2 * problem.cargo["tons"].sum()))
    return np.concatenate([np.zeros((len(limits), 1)), limits.cumsum(axis=1)], axis=1)


def _most_delivered(problem: Problem, rows: Ints, day: Ints) -> Floats:
    """The most of each of these requirements that every stage could pass in time to arrive by its day."""
    reach, cargo, sums = reach_of(problem), problem.cargo[rows], _cumulative_limits(problem)

    def between(place: Ints, first: Ints, last: Ints) -> Floats:
        start, end = np.clip(first, 0, problem.days), np.clip(last + 1, 0, problem.days)
        return np.maximum(0.0, sums[place, end] - sums[place, start])

    def by_road(daily: Floats, first: Ints, last: Ints) -> Floats:
        tons: Floats = np.minimum(daily[cargo["flow"]], cargo["tons"][:, None])
        return tons * np.maximum(0, last - first + 1)

    ports, to_poe, (road_in, road_out) = np.arange(problem.ports), problem.to_poe[rows], narrowest(problem)
    last_load, last_unload = day[:, None] - reach.onward[rows], day[:, None] - problem.from_pod[rows]
    journey = np.minimum((to_poe + reach.onward[rows]).min(axis=1, initial=NEVER), cargo["land_days"])
    overland = np.where(reach.by_land[rows] <= day, np.inf, 0.0)
    loaded = np.minimum(
        between(ports, reach.first_load[rows], last_load),
        by_road(road_in, cargo["ready"][:, None], last_load - to_poe),
    )
    unloaded = np.minimum(
        between(ports, reach.first_unload[rows], last_unload),
        by_road(road_out, reach.first_unload[rows], last_unload),
    )
    stages = [
        between(cargo["origin"], cargo["ready"], day - journey),
        loaded.sum(axis=1) + overland,
        unloaded.sum(axis=1) + overland,
        between(cargo["destination"], reach.arrive[rows], day),
    ]
    most: Floats = np.min(stages, axis=0)
    return most


@lru_cache(maxsize=2)
def lots_of(problem: Problem) -> Records:
    """Each requirement in the order it arrives, cut into lots that cannot arrive before their `earliest`.

    The checker forgives a requirement's last hundredth of a ton, so that never makes a lot of its own.
    """
    tons = problem.cargo["tons"]
    rows = np.flatnonzero(tons > TOLERANCE)
    day, passed = reach_of(problem).arrive[rows], np.zeros(len(rows))
    lots = []
    for number in range(1, MOST_LOTS + 1):
        most = np.maximum(passed, _most_delivered(problem, rows, day))
        done = (most >= tons[rows] - TOLERANCE - 1e-6) | (day >= problem.days) | (number == MOST_LOTS)
        most[done] = tons[rows[done]]
        lot = np.empty(len(rows), LOT)
        lot["cargo"], lot["tons"], lot["earliest"] = rows, most - passed, day
        lots.append(lot[lot["tons"] > 0])
        rows, day, passed = rows[~done], day[~done] + 1, most[~done]
        if not len(rows):
            break
    return np.concatenate(lots)
