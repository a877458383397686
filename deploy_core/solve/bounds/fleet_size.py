"""The least lift that could carry the cargo on time, if every unit shuttled full over its shortest haul.

It counts hours, range and fit. Of a journey through a hub it counts the first leg alone. It leaves out all limits
but the weight aboard.
"""

import numpy as np

from deploy_core.solve.bounds.class_limits import ROUNDING, class_limits, filled_in_order, first_call_hours
from deploy_core.solve.model.arrays import NEVER, Floats, Ints
from deploy_core.solve.model.problem import Problem


def least_lift(problem: Problem, needed: Floats, spare: float) -> tuple[int, float]:
    """Units and cost, to deliver on time all but `spare` of the tons `needed` of each requirement.

    Ships and aircraft are counted apart, each for the cargo whose journey must begin on it to be in time.
    """
    deadlines, units, by_sea = problem.deadlines(True), problem.units, class_limits(problem).by_sea
    able = problem.earliest_lifted <= deadlines[:, None]
    fewest, cheapest = 0, 0.0
    for own in by_sea, ~by_sea:
        rows = np.flatnonzero((needed > 0) & ~able[:, ~own].any(axis=1))
        days, which = np.unique(deadlines[rows], return_inverse=True)
        wanted = np.bincount(which, needed[rows], len(days)).cumsum() - spare  # by each of those days
        if not len(days) or wanted[-1] <= 0:
            continue
        offered, busy = np.zeros((len(units), len(days))), np.zeros(len(units))
        for asset_class in np.flatnonzero(own & able[rows].any(axis=0)).tolist():
            alike = units["asset_class"] == asset_class
            trips, busy[alike] = _trips(problem, asset_class, rows[able[rows, asset_class]], days)
            offered[alike] = trips * units["capacity"][alike, None]
        largest_first = np.sort(offered, axis=0)[::-1].cumsum(axis=0)
        counts = np.minimum((largest_first < wanted).sum(axis=0) + (wanted > 0), (offered > 0).sum(axis=0))
        fewest += int(counts.max())
        useful = offered[:, -1] > 0
        most, chosen = offered[useful, -1], units[useful]
        per_ton = chosen["activation_cost"] / most + chosen["daily_cost"] * busy[useful] / chosen["capacity"]
        order = np.argsort(per_ton)
        cheapest += float(per_ton[order] @ filled_in_order(most[order], wanted[-1]))
    return fewest, cheapest


def cheapest_unit(problem: Problem) -> float:
    """Any unit that is used makes two calls. One that works whole days also travels for a day between them."""
    classes, units = class_limits(problem), problem.units
    days = np.where(classes.timed, 2 * classes.call_days, 3)[units["asset_class"]]
    return float((units["activation_cost"] + days * units["daily_cost"]).min())


def _trips(problem: Problem, asset_class: int, rows: Ints, days: Ints) -> tuple[Floats, float]:
    """[unit of this class, day]: how often a ton of hold could deliver by then; and its cheapest haul, in days."""
    classes, units = class_limits(problem), problem.units[problem.units["asset_class"] == asset_class]
    at_port = problem.unhindered.at_poe[rows].min(axis=0)
    from_hub = problem.unhindered.days_from_hub[problem.cargo["flow"][rows]]
    onward = np.minimum(problem.from_pod[rows], from_hub).min(axis=0)
    poes, pods = (np.flatnonzero(problem.callable[asset_class] & (x < NEVER)) for x in (at_port, onward))
    hauls = np.ix_(poes, pods)
    out = problem.unhindered.leg_hours[asset_class][hauls].min()
    back = classes.hours[asset_class][np.ix_(pods, poes)].min()
    paid = np.where(poes[:, None] == pods, np.inf, classes.paid_days[asset_class][hauls]).min()
    starts, which = np.unique(units["start"], return_inverse=True)
    approach = np.array([first_call_hours(problem, asset_class, start)[poes] for start in starts])
    first = np.maximum(24.0 * units["ready"][:, None] + approach[which], 24.0 * at_port[poes]).min(axis=1)
    # A timed call may start at any hour of the last day.
    last = 24.0 * (days - onward[pods].min() + classes.timed[asset_class])
    slack = np.maximum(-1.0, last - out - first[:, None]) + ROUNDING
    return np.where(slack < 0, 0.0, slack // (out + back) + 1), float(paid)
