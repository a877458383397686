"""The least lift that could carry the cargo on time, if every unit shuttled full over its shortest haul."""

import numpy as np

from deploy_core.solve.bounds.earliest_arrival import lift_limits
from deploy_core.solve.model.arrays import NEVER, Floats, Ints
from deploy_core.solve.model.problem import Problem


def least_lift(problem: Problem, needed: Floats, spare: float) -> tuple[int, float]:
    """Units and cost, to deliver on time all but `spare` of the tons `needed` of each requirement.

    Ships and aircraft are counted apart, each for the cargo that only it can deliver in time.
    """
    deadlines, units = problem.deadlines(True), problem.units
    able = problem.earliest_lifted <= deadlines[:, None]
    assets = [problem.scenario.asset_by_id[problem.asset_ids[row]] for row in lift_limits(problem)["asset"]]
    fewest, cheapest = 0, 0.0
    for mode in "sea", "air":
        own = np.array([asset.mode == mode for asset in assets], bool)
        rows = np.flatnonzero((needed > 0) & ~able[:, ~own].any(axis=1))
        days, which = np.unique(deadlines[rows], return_inverse=True)
        wanted = np.bincount(which, needed[rows], len(days)).cumsum() - spare  # by each of those days
        if not len(days) or wanted[-1] <= 0:
            continue
        offered, busy = np.zeros((len(units), len(days))), np.zeros(len(units))
        for lift in np.flatnonzero(own & able[rows].any(axis=0)).tolist():
            crew = units["asset_class"] == lift
            trips, busy[crew] = _trips(problem, lift, rows[able[rows, lift]], days)
            offered[crew] = trips * units["capacity"][crew, None]
        largest_first = np.sort(offered, axis=0)[::-1].cumsum(axis=0)
        counts = np.minimum((largest_first < wanted).sum(axis=0) + (wanted > 0), (offered > 0).sum(axis=0))
        fewest += int(counts.max())
        useful = offered[:, -1] > 0
        most, chosen = offered[useful, -1], units[useful]
        per_ton = chosen["activation_cost"] / most + chosen["daily_cost"] * busy[useful] / chosen["capacity"]
        order = np.argsort(per_ton)
        cheapest += float(
            per_ton[order] @ np.clip(wanted[-1] - (most[order].cumsum() - most[order]), 0, most[order])
        )
    return fewest, cheapest


def _trips(problem: Problem, lift: int, rows: Ints, days: Ints) -> tuple[Ints, int]:
    """[unit of this lift, day]: how often a ton of hold could deliver by then; and its shortest haul."""
    units, sailing = problem.units[problem.units["asset_class"] == lift], problem.quickest[lift]
    at_port = (problem.cargo["ready"][rows, None] + problem.to_poe[rows]).min(axis=0)
    onward = problem.from_pod[rows].min(axis=0)
    poes, pods = (np.flatnonzero(problem.callable[lift] & (ground < NEVER)) for ground in (at_port, onward))
    out = int(np.where(poes[:, None] == pods, NEVER, sailing[np.ix_(poes, pods)]).min())
    back = int(sailing[np.ix_(pods, poes)].min())
    first = np.maximum(units["ready"][:, None] + sailing[np.ix_(units["start"], poes)], at_port[poes]).min(
        axis=1
    )
    slack = days - onward[pods].min() - out - first[:, None]
    return np.maximum(0, slack // (out + back) + 1), out
