"""Requirements that may stand in for each other. A commodity may do whatever any of its members may."""

from dataclasses import dataclass
from enum import IntEnum

import numpy as np

from deploy_core.solve.bounds.earliest_arrival import lift_limits, reach_of
from deploy_core.solve.bounds.zones import Zones
from deploy_core.solve.model.arrays import NEVER, Flags, Ints, distinct_rows
from deploy_core.solve.model.problem import Problem


class Grouping(IntEnum):
    """What the members of a commodity share. Each level adds to the one before."""

    LANE = 0  # the zones where their main mode loads and unloads them
    MAIN_LIFT = 1  # the lift of that mode that may carry them
    LIFT = 2  # all their lift
    DESTINATION = 3
    ORIGIN = 4
    REQUIREMENT = 5


@dataclass(frozen=True, eq=False)
class Commodity:
    """Its clock runs so that its ground days are those of its nearest member; the others start later."""

    members: Ints  # requirements
    tons: float
    area_per_ton: float
    lifts: Flags
    poes: Flags  # [port]
    pods: Flags
    to_poe: Ints  # [zone]
    from_pod: Ints
    land_days: int
    journey: int  # the fewest days from one pool to the other
    lead: Ints  # [member]: its days to any port, or by land, beyond the commodity's
    lag: Ints  # [member]: its days from any port beyond the commodity's


def commodities_of(problem: Problem, zones: Zones, grouping: Grouping) -> list[Commodity]:
    rows = np.flatnonzero(reach_of(problem).route["arrive"] < problem.days)
    to_poe, from_pod = zones.nearest(problem.to_poe[rows]), zones.nearest(problem.from_pod[rows])
    loads, unloads = to_poe < NEVER, from_pod < NEVER
    lifts = problem.carries[rows] & (loads @ zones.callable.T) & (unloads @ zones.callable.T)
    main = lifts & _of_main_mode(problem, lifts)
    cargo, used = problem.cargo[rows], main @ zones.callable
    keys = [
        np.column_stack([loads & used, unloads & used, cargo["land_days"] < NEVER]),
        main,
        np.column_stack([lifts, loads, unloads]),
        cargo["destination"],
        cargo["origin"],
        rows,
    ]
    _, which = distinct_rows(np.column_stack(keys[: grouping + 1]).astype(np.int64))
    return [
        _commodity(problem, zones, rows[chosen], lifts[chosen].any(axis=0), to_poe[chosen], from_pod[chosen])
        for chosen in (which == number for number in range(which.max(initial=-1) + 1))
    ]


def _of_main_mode(problem: Problem, lifts: Flags) -> Flags:
    """[requirement, lift]: whether it is of the mode that has more room for that requirement."""
    assets = [problem.scenario.asset_by_id[problem.asset_ids[row]] for row in lift_limits(problem)["asset"]]
    by_sea = np.array([asset.mode == "sea" for asset in assets], bool)
    room = np.bincount(problem.units["asset_class"], problem.units["capacity"])
    mainly_by_sea = lifts @ (room * by_sea) >= lifts @ (room * ~by_sea)
    same: Flags = mainly_by_sea[:, None] == by_sea
    return same


def _commodity(
    problem: Problem, zones: Zones, members: Ints, lifts: Flags, to_poe: Ints, from_pod: Ints
) -> Commodity:
    cargo = problem.cargo[members]
    land = cargo["land_days"][:, None]

    def beyond_nearest(days: Ints) -> Ints:
        extra: Ints = np.where(days < NEVER, days - days.min(axis=0), NEVER).min(axis=1, initial=NEVER)
        return extra

    sailing = zones.quickest(lifts)
    lifted = to_poe.min(axis=0)[:, None] + sailing + from_pod.min(axis=0)
    spare_by_land = beyond_nearest(land)
    lead = np.minimum(beyond_nearest(to_poe), spare_by_land)
    return Commodity(
        members=members,
        tons=float(cargo["tons"].sum()),
        area_per_ton=float(cargo["area_per_ton"].min()),
        lifts=lifts,
        poes=problem.to_poe[members].min(axis=0) < NEVER,
        pods=problem.from_pod[members].min(axis=0) < NEVER,
        to_poe=to_poe.min(axis=0),
        from_pod=from_pod.min(axis=0),
        land_days=int(land.min()),
        journey=int(min(lifted.min(initial=NEVER), land.min())),
        lead=lead,
        lag=np.minimum(beyond_nearest(from_pod), spare_by_land - lead),
    )
