"""Ports that are near each other, merged. A zone has all their capacity, and the shortest of their lanes."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from deploy_core.solve.bounds.class_limits import class_limits
from deploy_core.solve.bounds.earliest_arrival import reach_of
from deploy_core.solve.model.arrays import NEVER, NONE, Flags, Floats, Ints
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import whole_days_in

GATEWAY_USE = 0.7  # of its capacity


@dataclass(frozen=True, eq=False)
class Zones:
    members: Flags  # [zone, port]
    callable: Flags  # [class, zone]
    hours: Floats  # [class, zone, zone]
    travel: Ints  # [class, zone, zone]: those hours in days, rounded down
    paid_days: Floats  # [class, zone, zone]
    first_calls: Ints  # [class, zone]: days

    def nearest(self, values: NDArray[Any]) -> NDArray[Any]:
        """[..., port] to [..., zone], by the least."""
        return _nearest(self.members, values)

    def between(self, values: NDArray[Any]) -> NDArray[Any]:
        """[..., port, port] to [..., zone, zone], by the least."""
        return _between(self.members, values)

    def quickest(self, classes: Flags | list[int]) -> Ints:
        """[zone, zone]: days by any chain of these classes' lanes. Moves within a zone take no time."""
        days: Ints = self.travel[classes].min(axis=0, initial=NEVER)
        for via in range(len(days)):
            days = np.minimum(days, days[:, via, None] + days[via])
        return days


def zones_of(problem: Problem, width: float) -> Zones:
    """Zones that are no wider than this share of the usual haul. With 0, each port is its own."""
    groups = [[port] for port in range(problem.ports) if problem.callable[:, port].any()]
    if width:
        groups = _merged(groups, _widths(problem), width)
    members = np.zeros((len(groups), problem.ports), bool)
    for zone, ports in enumerate(groups):
        members[zone, ports] = True
    classes = class_limits(problem)
    hours = _between(members, classes.hours)
    paid_days = _between(members, np.where(problem.callable[:, :, None], classes.paid_days, np.inf))
    first_calls = whole_days_in(_nearest(members, problem.unhindered.first_call_hours))
    return Zones(members, problem.callable @ members.T, hours, whole_days_in(hours), paid_days, first_calls)


def _nearest(members: Flags, values: NDArray[Any]) -> NDArray[Any]:
    nearest = np.empty((*values.shape[:-1], len(members)), values.dtype)
    for zone, ports in enumerate(members):
        nearest[..., zone] = values[..., ports].min(axis=-1)
    return nearest


def _between(members: Flags, values: NDArray[Any]) -> NDArray[Any]:
    return _nearest(members, _nearest(members, values).swapaxes(-1, -2)).swapaxes(-1, -2)


def _gateways(problem: Problem) -> Flags:
    """[gateway, port]: sets of ports that some cargo must use, and that it would fill for much of its time."""
    cargo, lifted = problem.cargo, (problem.cargo["land_days"] >= NEVER) & (problem.earliest < problem.days)
    usable, found = problem.handles & problem.callable.any(axis=0), [np.zeros(problem.ports, bool)]
    for ground_days in problem.to_poe, problem.from_pod:
        choices = usable & (ground_days < NEVER)
        for ports in np.unique(choices[lifted], axis=0):
            captive = lifted & ~(choices & ~ports).any(axis=1)
            # The time under way is of no use at either end.
            spare_days = (np.minimum(cargo["due"], problem.days) - problem.earliest)[captive]
            days = np.ptp(cargo["ready"][captive]) + max(1, spare_days.max())
            if (
                cargo["tons"][captive].sum()
                > GATEWAY_USE * days * problem.limits[: problem.ports][ports].max(axis=1).sum()
            ):
                found.append(ports)
    return np.array(found)


def _widths(problem: Problem) -> dict[tuple[int, int], float]:
    """The miles between each two ports of one mode, as a share of that mode's mean haul.

    A gateway is left apart from other ports, whose capacity would hide its queue.
    """
    scenario, legs = problem.scenario, reach_of(problem).last_leg
    ids = problem.place_ids[: problem.ports]
    modes = [scenario.port_by_id[port].mode for port in ids]
    miles = np.array([[scenario.network.miles(a, b) for b in ids] for a in ids], float)
    miles = np.nan_to_num(np.fmin(miles, miles.T), nan=float(NEVER))
    lifted = legs[:, 0] != NONE
    (poe, pod), tons = legs[lifted].T, problem.cargo["tons"][lifted]
    hauls = {}
    for mode in set(modes):
        weights = tons * (np.array(modes)[poe] == mode) + 1e-9  # an unused mode takes the other's haul
        hauls[mode] = max(1.0, float(np.average(miles[poe, pod], weights=weights))) if len(tons) else 1.0
    kinds = list(zip(modes, map(bytes, _gateways(problem).T), strict=True))
    pairs = ((a, b) for a in range(len(ids)) for b in range(len(ids)) if kinds[a] == kinds[b])
    return {(a, b): miles[a, b] / hauls[modes[a]] for a, b in pairs}


def _merged(groups: list[list[int]], widths: dict[tuple[int, int], float], most: float) -> list[list[int]]:
    """Join the two groups that make the narrowest zone, for as long as it is narrow enough."""
    spans = np.array([[widths.get((a, b), np.inf) for [b] in groups] for [a] in groups])
    spans = spans.reshape(len(groups), len(groups))
    np.fill_diagonal(spans, np.inf)
    while (narrowest := spans.min(initial=np.inf)) <= most and narrowest < np.inf:
        kept, joined = divmod(int(spans.argmin()), len(groups))
        groups[kept], groups[joined] = groups[kept] + groups[joined], []
        spans[kept] = spans[:, kept] = np.maximum(spans[kept], spans[joined])
        spans[joined] = spans[:, joined] = np.inf
    return [group for group in groups if group]
