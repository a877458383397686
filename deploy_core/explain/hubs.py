"""Where a change of ship or aircraft would help, at a port that is not yet a hub."""

from collections.abc import Iterable
from dataclasses import replace

from deploy_core.explain.waivers import only
from deploy_core.explain.ways import Openings, Way, Ways
from deploy_core.scenario import Requirement, Scenario
from deploy_core.scenario.changes import MakeHub
from deploy_core.solve.model.problem import problem_of


class HubFinder:
    """Follows some requirements through the scenario with all its other ports made hubs."""

    def __init__(self, scenario: Scenario, requirements: Iterable[Requirement]) -> None:
        days = MakeHub.transfer_days
        ports = tuple(
            replace(port, transfer_days=None if port.transfer_days else days) for port in scenario.ports
        )
        self._openings = Openings(problem_of(replace(only(scenario, requirements), ports=ports)))

    def for_cargo(self, cargo: Requirement, by_day: int) -> MakeHub | None:
        """A hub that gets it there by that day, and either sooner or on lift that cannot serve it now."""
        problem = self._openings.problem
        row, deadline = problem.requirement_ids.index(cargo.id), by_day - problem.first_day
        ways = Ways(self._openings, row)
        if ways.through_hub is None or ways.through_hub.arrive > deadline:
            return None
        serving = ways.direct.classes[ways.direct.in_time(deadline).any(axis=(1, 2))].tolist()
        others = [each for each in range(len(problem.classes)) if each not in serving]
        found: list[Way | None] = [
            ways.quickest,
            Ways(self._openings, row, last=others).through_hub,
            Ways(self._openings, row, first=others).through_hub,
        ]
        way = next((way for way in found if way and len(way.legs) > 1 and way.arrive <= deadline), None)
        return MakeHub(problem.place_ids[way.legs[0].pod]) if way else None
