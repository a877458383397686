"""Ports that are near each other, merged. A zone has all their capacity, and the shortest of their lanes."""

from dataclasses import dataclass

import numpy as np

from deploy_core.solve.bounds.earliest_arrival import reach_of
from deploy_core.solve.model.arrays import NEVER, Flags, Ints
from deploy_core.solve.model.problem import Problem


@dataclass(frozen=True, eq=False)
class Zones:
    members: Flags  # [zone, port]
    travel: Ints  # [lift, zone, zone]
    callable: Flags  # [lift, zone]

    def nearest(self, days: Ints) -> Ints:
        """[..., port] to [..., zone]."""
        return _nearest(self.members, days)

    def quickest(self, lifts: Flags | list[int]) -> Ints:
        """[zone, zone]: by any chain of these lifts' lanes. Moves within a zone take no time."""
        days: Ints = self.travel[lifts].min(axis=0, initial=NEVER)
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
    between = np.where(problem.callable[:, :, None], problem.quickest, NEVER)
    travel = _nearest(members, _nearest(members, between).swapaxes(1, 2)).swapaxes(1, 2)
    return Zones(members, travel, problem.callable @ members.T)


def _nearest(members: Flags, days: Ints) -> Ints:
    nearest = np.empty((*days.shape[:-1], len(members)), np.int64)
    for zone, ports in enumerate(members):
        nearest[..., zone] = days[..., ports].min(axis=-1)
    return nearest


def _widths(problem: Problem) -> dict[tuple[int, int], float]:
    """The miles between each two ports of one mode, as a share of that mode's mean haul."""
    scenario, route = problem.scenario, reach_of(problem).route
    ids = problem.place_ids[: problem.ports]
    modes = [scenario.port_by_id[port].mode for port in ids]
    miles = np.array([[scenario.network.miles(a, b) for b in ids] for a in ids], float)
    miles = np.nan_to_num(np.fmin(miles, miles.T), nan=float(NEVER))
    lifted = route["lift"] >= 0
    poe, pod, tons = route["poe"][lifted], route["pod"][lifted], problem.cargo["tons"][lifted]
    hauls = {}
    for mode in set(modes):
        weights = tons * (np.array(modes)[poe] == mode) + 1e-9  # an unused mode takes the other's haul
        hauls[mode] = max(1.0, float(np.average(miles[poe, pod], weights=weights))) if len(tons) else 1.0
    pairs = ((a, b) for a in range(len(ids)) for b in range(len(ids)) if modes[a] == modes[b])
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
