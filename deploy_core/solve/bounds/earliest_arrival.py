"""How soon each requirement could arrive, if it had all the lift and every port to itself."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.model.arrays import NEVER, UNLIMITED, Floats, Ints, Records
from deploy_core.solve.model.problem import Problem

ROUTE = np.dtype([(name, "i8") for name in ("lift", "depart", "poe", "load", "pod", "unload", "arrive")])
LOT = np.dtype([("cargo", "i8"), ("tons", "f8"), ("earliest", "i8")])
MOST_LOTS = 60  # for one requirement; the last takes all that remains


@dataclass(frozen=True)
class Reach:
    route: Records  # [requirement]: its quickest journey; `lift` is -1 by land, and `arrive` may be NEVER
    by_land: Ints  # [requirement]: its earliest arrival with no asset
    first_load: Ints  # [requirement, port]
    first_unload: Ints  # [requirement, port]
    onward: Ints  # [requirement, port]: the fewest days from loading there to the destination


def lift_limits(problem: Problem) -> Records:
    """[lift]: one of its units, with the class's lowest costs, and a rate that it could reach."""
    units = problem.units
    lifts = units[np.unique(units["asset_class"], return_index=True)[1]]
    lifts["rate"] = np.minimum(lifts["rate"], 2 * lifts["capacity"])  # a full hold off, and another on
    np.minimum.at(lifts["daily_cost"], units["asset_class"], units["daily_cost"])
    return lifts


@lru_cache(maxsize=2)
def daily_limits(problem: Problem) -> Floats:
    """As `problem.capacity`, but no port handles more than the units that fit at its berths can."""
    limits = problem.capacity.copy()
    rates = lift_limits(problem)["rate"][problem.units["asset_class"]]
    for port in range(problem.ports):
        fastest = np.sort(rates[problem.callable[problem.units["asset_class"], port]])[::-1]
        together = np.concatenate([[0.0], fastest.cumsum()])
        limits[port] = np.minimum(limits[port], together[np.minimum(problem.berths[port], len(fastest))])
    return limits


@lru_cache(maxsize=2)
def reach_of(problem: Problem) -> Reach:
    cargo, shape = problem.cargo, problem.to_poe.shape
    open_days = np.where(daily_limits(problem) > 0, np.arange(problem.days), problem.days)
    next_open = np.minimum.accumulate(open_days[:, ::-1], axis=1)[:, ::-1]

    def when_open(place: Ints | int, day: Ints) -> Ints:
        within = next_open[place, np.minimum(day, problem.days - 1)]
        opens: Ints = np.minimum(np.maximum(within, day), NEVER)
        return opens

    route = np.full(len(cargo), -1, ROUTE)
    route["depart"] = when_open(cargo["origin"], cargo["ready"])
    route["arrive"] = by_land = when_open(cargo["destination"], route["depart"] + cargo["land_days"])
    first_load, first_unload, onward = (np.full(shape, NEVER) for _ in range(3))
    for lift, sailing in enumerate(problem.quickest):
        calls = problem.first_calls(lift)
        ports = np.flatnonzero(problem.callable[lift] & (calls < NEVER))
        for poe in ports.tolist():
            rows = np.flatnonzero(problem.carries[:, lift] & (problem.to_poe[:, poe] < NEVER))
            pods = ports[(ports != poe) & (problem.from_pod[rows][:, ports] < NEVER).any(axis=0)]
            if not len(pods):
                continue
            cells = np.ix_(rows, pods)
            ground = problem.from_pod[cells]
            load = when_open(poe, np.maximum(route["depart"][rows] + problem.to_poe[rows, poe], calls[poe]))
            unload = when_open(pods, load[:, None] + sailing[poe, pods])
            arrive = when_open(cargo["destination"][rows, None], unload + ground)
            first_load[rows, poe] = np.minimum(first_load[rows, poe], load)
            first_unload[cells] = np.minimum(first_unload[cells], unload)
            onward[rows, poe] = np.minimum(onward[rows, poe], (sailing[poe, pods] + ground).min(axis=1))
            best = arrive.argmin(axis=1)
            sooner = np.flatnonzero(arrive.min(axis=1) < route["arrive"][rows])
            chosen = sooner, best[sooner]
            legs = {"lift": lift, "poe": poe, "load": load[sooner], "pod": pods[best[sooner]]}
            for name, values in (legs | {"unload": unload[chosen], "arrive": arrive[chosen]}).items():
                route[name][rows[sooner]] = values
    return Reach(route, by_land, first_load, first_unload, onward)


@lru_cache(maxsize=2)
def _cumulative_limits(problem: Problem) -> Floats:
    # No place needs more than all the cargo twice, and sums of UNLIMITED would lose their small change.
    limits = np.minimum(daily_limits(problem), min(UNLIMITED, 2 * problem.cargo["tons"].sum()))
    return np.concatenate([np.zeros((len(limits), 1)), limits.cumsum(axis=1)], axis=1)


def most_through(problem: Problem, rows: Ints, day: Ints) -> dict[str, Floats]:
    """The most of each of these requirements that each stage could pass in time to arrive by its day."""
    reach, cargo, sums = reach_of(problem), problem.cargo[rows], _cumulative_limits(problem)

    def between(place: Ints, first: Ints, last: Ints) -> Floats:
        start, end = np.clip(first, 0, problem.days), np.clip(last + 1, 0, problem.days)
        return np.maximum(0.0, sums[place, end] - sums[place, start])

    ports, onward = np.arange(problem.ports), reach.onward[rows]
    journey = np.minimum((problem.to_poe[rows] + onward).min(axis=1, initial=NEVER), cargo["land_days"])
    overland = np.where(reach.by_land[rows] <= day, np.inf, 0.0)
    loaded = between(ports, reach.first_load[rows], day[:, None] - onward)
    unloaded = between(ports, reach.first_unload[rows], day[:, None] - problem.from_pod[rows])
    return {
        "origin": between(cargo["origin"], cargo["ready"], day - journey),
        "poe": loaded.sum(axis=1) + overland,
        "pod": unloaded.sum(axis=1) + overland,
        "destination": between(cargo["destination"], reach.route["arrive"][rows], day),
    }


@lru_cache(maxsize=2)
def lots_of(problem: Problem) -> Records:
    """Each requirement in the order it arrives, cut into lots that cannot arrive before their `earliest`.

    The checker forgives a requirement's last hundredth of a ton, so that never makes a lot of its own.
    """
    tons = problem.cargo["tons"]
    rows = np.flatnonzero(tons > TOLERANCE)
    day, passed = reach_of(problem).route["arrive"][rows], np.zeros(len(rows))
    lots = []
    for number in range(1, MOST_LOTS + 1):
        most = np.maximum(passed, np.min(list(most_through(problem, rows, day).values()), axis=0))
        done = (most >= tons[rows] - TOLERANCE - 1e-6) | (day >= problem.days) | (number == MOST_LOTS)
        most[done] = tons[rows[done]]
        lot = np.empty(len(rows), LOT)
        lot["cargo"], lot["tons"], lot["earliest"] = rows, most - passed, day
        lots.append(lot[lot["tons"] > 0])
        rows, day, passed = rows[~done], day[~done] + 1, most[~done]
        if not len(rows):
            break
    return np.concatenate(lots)
