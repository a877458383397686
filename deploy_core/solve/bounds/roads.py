"""The limited roads and railways that cargo cannot avoid."""

from collections.abc import Iterable
from functools import cache, lru_cache

import numpy as np

from deploy_core.scenario.network import Link
from deploy_core.solve.model.arrays import NEVER, Floats, Ints
from deploy_core.solve.model.problem import Problem


class Roads:
    def __init__(self, problem: Problem) -> None:
        self._problem, self._network = problem, problem.scenario.network
        self.any_limited = any(link.capacity is not None for link in problem.scenario.ground)
        self._limited = cache(self._limited_links)

    def _limited_links(self, start: str, end: str) -> dict[Link, float]:
        links = self._network.ground_links(start, end)
        return {link: tons for link in links if (tons := self._network.link_capacity(*link)) is not None}

    def shared_by(self, moves: Iterable[tuple[str, str]]) -> dict[Link, float]:
        """The limited links that lie on every one of these moves, with their daily tons."""
        shared: dict[Link, float] | None = None
        for move in moves if self.any_limited else ():
            own = self._limited(*move)
            shared = own if shared is None else {link: own[link] for link in shared if link in own}
            if not shared:
                break
        return shared or {}

    def ends(self, members: Ints, ports: Ints, leaving: bool) -> Iterable[tuple[str, str]]:
        """The moves of these requirements to those of these ports that they may use, or from them."""
        eligibility, ids = self._problem.eligibility, self._problem.place_ids
        days = eligibility.to_poe if leaving else eligibility.from_pod
        for flow in np.unique(self._problem.cargo["flow"][members]).tolist():
            cargo = eligibility.flows[flow]
            for port in ports[days[flow, ports] < NEVER].tolist():
                yield (cargo.origin, ids[port]) if leaving else (ids[port], cargo.destination)

    def overland(self, members: Ints) -> Iterable[tuple[str, str]]:
        eligibility = self._problem.eligibility
        for flow in np.unique(self._problem.cargo["flow"][members]).tolist():
            if eligibility.land_days[flow] < NEVER:
                yield eligibility.flows[flow].origin, eligibility.flows[flow].destination


@lru_cache(maxsize=2)
def roads_of(problem: Problem) -> Roads:
    return Roads(problem)


@lru_cache(maxsize=2)
def narrowest(problem: Problem) -> tuple[Floats, Floats]:
    """[flow, port]: the daily tons of the narrowest link on the way to each port, and on the way from it."""
    roads, eligibility, ids = roads_of(problem), problem.eligibility, problem.place_ids
    to_poe, from_pod = np.full((2, *eligibility.to_poe.shape), np.inf)
    if roads.any_limited:
        for flow, port in np.argwhere(eligibility.to_poe < NEVER).tolist():
            links = roads.shared_by([(eligibility.flows[flow].origin, ids[port])])
            to_poe[flow, port] = min(links.values(), default=np.inf)
        for flow, port in np.argwhere(eligibility.from_pod < NEVER).tolist():
            links = roads.shared_by([(ids[port], eligibility.flows[flow].destination)])
            from_pod[flow, port] = min(links.values(), default=np.inf)
    return to_poe, from_pod
