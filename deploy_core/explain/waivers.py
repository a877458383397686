"""What stands in the way of a requirement that has no way at all.

Rules are waived until it has one. Those that must stay waived are its obstacles, and the way that it then has
shows where each is met. So a reason is true of every journey, through a hub or not.
"""

from collections.abc import Callable, Iterable
from dataclasses import replace
from typing import Any

from deploy_core.explain.reason import Cause
from deploy_core.explain.ways import Openings, Ways
from deploy_core.scenario import Requirement, Scenario
from deploy_core.solve.model.problem import problem_of


def _with(scenario: Scenario, table: str, **cells: Any) -> Scenario:
    rows: Any = tuple(replace(row, **cells) for row in getattr(scenario, table))
    return replace(scenario, **{table: rows})


def _without_limits(scenario: Scenario) -> Scenario:
    for table in "ports", "sites", "ground":
        scenario = _with(scenario, table, capacity=None)
    return replace(_with(scenario, "ports", berths=None), outages=())


def _any_size(scenario: Scenario) -> Scenario:
    """One item fits anything that can lift at all. Items stay whole, for the roads and ports."""
    tons = max((row.piece_tons for row in scenario.requirements), default=0.0)
    assets = tuple(
        replace(row, capacity=max(row.capacity, tons), area=None, handling_rate=None)
        if tons and row.capacity and row.handling_rate != 0 and row.area != 0
        else row
        for row in scenario.assets
    )
    return replace(scenario, assets=assets)


# Where waiving either of two would do, the earlier is named.
WAIVERS: dict[Cause, Callable[[Scenario], Scenario]] = {
    Cause.TOO_HEAVY: _any_size,
    Cause.NO_SEATS: lambda scenario: _with(scenario, "assets", seats=None),
    Cause.OUT_OF_RANGE: lambda scenario: _with(scenario, "assets", range=None),
    Cause.NO_FIT: lambda scenario: _with(scenario, "ports", runway=None, depth=None),
    Cause.BLOCKED: _without_limits,
}


class Waived:
    """Some requirements of a scenario, under each set of waivers that is asked for."""

    def __init__(self, scenario: Scenario, requirements: Iterable[Requirement]) -> None:
        self._scenario = only(scenario, requirements)
        self._in_force = [
            cause for cause, waive in WAIVERS.items() if waive(self._scenario) != self._scenario
        ]
        self._openings: dict[frozenset[Cause], Openings] = {}

    def ways(self, cargo: Requirement, waived: Iterable[Cause]) -> Ways:
        if (key := frozenset(waived)) not in self._openings:
            scenario = self._scenario
            for cause in key:
                scenario = WAIVERS[cause](scenario)
            self._openings[key] = Openings(problem_of(scenario))
        return Ways(self._openings[key], self._openings[key].problem.requirement_ids.index(cargo.id))

    def with_all_waived(self, cargo: Requirement) -> Ways:
        return self.ways(cargo, self._in_force)

    def obstacles(self, cargo: Requirement) -> list[Cause]:
        """None of them is needless. There are none if it has no way even with every waiver."""
        if not self.with_all_waived(cargo).quickest:
            return []
        needed = list(self._in_force)
        for cause in reversed(self._in_force):
            if self.ways(cargo, fewer := [other for other in needed if other is not cause]).quickest:
                needed = fewer
        return needed


def only(scenario: Scenario, requirements: Iterable[Requirement]) -> Scenario:
    """With the same horizon, which otherwise follows the requirements."""
    settings = replace(scenario.settings, horizon=scenario.horizon)
    return replace(scenario, requirements=tuple(requirements), settings=settings)
