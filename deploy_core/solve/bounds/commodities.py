"""Requirements that may stand in for each other. A commodity may do whatever any of its members may."""

from dataclasses import dataclass
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from deploy_core.solve.bounds.class_limits import class_limits
from deploy_core.solve.bounds.earliest_arrival import reach_of
from deploy_core.solve.bounds.roads import narrowest
from deploy_core.solve.bounds.zones import Zones
from deploy_core.solve.model.arrays import NEVER, Flags, Ints, distinct_rows
from deploy_core.solve.model.problem import Problem


class Grouping(IntEnum):
    """What the members of a commodity share. Each level adds to the one before."""

    LANE = 0  # the zones where their main mode loads and unloads them
    MAIN_CLASSES = 1  # the classes of that mode that may carry them
    CLASSES = 2  # all their classes and zones, the weight of their items, and any limited roads
    REQUIREMENT = 3


class LegChoices(NamedTuple):
    """[requirement, ...], or the same for a whole commodity."""

    hubs: Flags  # [port]: where a first leg may end for a second to follow
    onward: Flags  # [port]: where a second leg may begin
    first: Flags  # [class]: those that may carry a first or only leg
    second: Flags  # [class]


@lru_cache(maxsize=2)
def leg_choices(problem: Problem) -> LegChoices:
    flow, callable_ports = problem.cargo["flow"], problem.callable.T
    loading = problem.carries & ((problem.to_poe < NEVER) @ callable_ports)
    unloading = problem.carries & ((problem.from_pod < NEVER) @ callable_ports)
    hubs = (problem.unhindered.days_from_hub[flow] < NEVER) & (loading @ problem.callable)
    onward = (hubs @ (problem.connection < NEVER)) & (problem.unhindered.least_last_leg_days[flow] < NEVER)
    first = loading & (unloading | hubs @ callable_ports)
    return LegChoices(hubs, onward, first, unloading & (onward @ callable_ports))


@dataclass(frozen=True, eq=False)
class LegStage:
    """The first legs of a commodity's journeys, or the second."""

    classes: Flags
    loads: Flags  # [port]
    hubs: Flags  # [port]: where it may unload for the next stage
    before: Ints  # [zone]: the fewest days from the first pool until it may be loaded there
    after: Ints  # [zone]: the fewest days from its unloading there to the last pool


@dataclass(frozen=True, eq=False)
class Commodity:
    """Its clock runs so that its ground days are those of its nearest member; the others start later."""

    members: Ints  # requirements
    tons: float
    item: float  # the weight of every member's items, or 0
    stages: tuple[LegStage, ...]
    pods: Flags  # [port]
    from_pod: Ints  # [zone]
    connection: Ints  # [zone, zone]: days from a first leg's unloading to the second's loading
    land_days: int
    journey: int  # the fewest days from one pool to the other
    lead: Ints  # [member]: its days to any port, or by land, beyond the commodity's
    lag: Ints  # [member]: its days from any port beyond the commodity's


def commodities_of(problem: Problem, zones: Zones, grouping: Grouping, wanted: Flags) -> list[Commodity]:
    rows = np.flatnonzero(wanted & (reach_of(problem).arrive < problem.days))
    to_poe, from_pod = zones.nearest(problem.to_poe[rows]), zones.nearest(problem.from_pod[rows])
    loads, unloads, choices = to_poe < NEVER, from_pod < NEVER, leg_choices(problem)
    classes = choices.first[rows] | choices.second[rows]
    main = classes & _of_main_mode(problem, classes)
    cargo, used = problem.cargo[rows], main @ zones.callable
    roads = [
        np.where(np.isfinite(daily[cargo["flow"]]).any(axis=1), cargo[end], -1)
        for daily, end in zip(narrowest(problem), ("origin", "destination"), strict=True)
    ]
    keys = [
        np.column_stack([loads & used, unloads & used, cargo["land_days"] < NEVER]),
        main,
        np.column_stack([classes, loads, unloads, np.unique(cargo["item"], return_inverse=True)[1], *roads]),
        rows,
    ]
    _, which = distinct_rows(np.column_stack(keys[: grouping + 1]).astype(np.int64))
    return [
        _commodity(problem, zones, rows[chosen], to_poe[chosen], from_pod[chosen])
        for chosen in (which == number for number in range(which.max(initial=-1) + 1))
    ]


def _of_main_mode(problem: Problem, classes: Flags) -> Flags:
    """[requirement, class]: whether it is of the mode that has more room for that requirement."""
    limits = class_limits(problem)
    room, by_sea = limits.count * limits.capacity, limits.by_sea
    mainly_by_sea = classes @ (room * by_sea) >= classes @ (room * ~by_sea)
    same: Flags = mainly_by_sea[:, None] == by_sea
    return same


def _commodity(problem: Problem, zones: Zones, members: Ints, to_poe: Ints, from_pod: Ints) -> Commodity:
    cargo = problem.cargo[members]
    land = cargo["land_days"][:, None]

    def beyond_nearest(days: Ints) -> Ints:
        extra: Ints = np.where(days < NEVER, days - days.min(axis=0), NEVER).min(axis=1, initial=NEVER)
        return extra

    choices = LegChoices(*(each[members].max(axis=0) for each in leg_choices(problem)))
    connection = zones.between(np.where(choices.hubs[:, None] & choices.onward, problem.connection, NEVER))
    before, after, first_legs = to_poe.min(axis=0), from_pod.min(axis=0), zones.quickest(choices.first)
    second: tuple[LegStage, ...] = ()
    after_first = after
    if choices.second.any():
        at_hub = (before[:, None] + first_legs).min(axis=0)
        at_port = (at_hub[:, None] + connection).min(axis=0)
        onward = (zones.quickest(choices.second) + after).min(axis=1)
        after_first = np.minimum(after, (connection + onward).min(axis=1))
        second = (LegStage(choices.second, choices.onward, np.zeros_like(choices.hubs), at_port, after),)
    poes = problem.to_poe[members].min(axis=0) < NEVER
    spare_by_land = beyond_nearest(land)
    lead = np.minimum(beyond_nearest(to_poe), spare_by_land)
    return Commodity(
        members=members,
        tons=float(cargo["tons"].sum()),
        item=float(cargo["item"][0]) if np.ptp(cargo["item"]) == 0 else 0.0,
        stages=(LegStage(choices.first, poes, choices.hubs, before, after_first), *second),
        pods=problem.from_pod[members].min(axis=0) < NEVER,
        from_pod=after,
        connection=connection,
        land_days=int(land.min()),
        journey=int(min((before[:, None] + first_legs + after_first).min(initial=NEVER), land.min())),
        lead=lead,
        lag=np.minimum(beyond_nearest(from_pod), spare_by_land - lead),
    )
