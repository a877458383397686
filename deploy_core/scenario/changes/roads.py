"""Changes to a road or railway: every link between two neighbouring places."""

import math
from abc import abstractmethod
from dataclasses import dataclass, replace

from deploy_core.scenario.changes.change import Change, require
from deploy_core.scenario.changes.wording import PLAIN, Wording
from deploy_core.scenario.scenario import Scenario
from deploy_core.scenario.tables import GroundLink


@dataclass(frozen=True)
class _RoadChange(Change):
    start: str
    end: str

    def _between(self, wording: Wording) -> str:
        return f"overland between {wording.place(self.start)} and {wording.place(self.end)}"

    @abstractmethod
    def _link(self, link: GroundLink) -> GroundLink | None: ...

    def _joins(self, link: GroundLink) -> bool:
        return {link.start, link.end} == {self.start, self.end}

    def _changed(self, scenario: Scenario) -> Scenario:
        require(any(map(self._joins, scenario.ground)), "no road or railway joins them directly")
        links = (self._link(link) if self._joins(link) else link for link in scenario.ground)
        return replace(scenario, ground=tuple(filter(None, links)))


@dataclass(frozen=True)
class CutRoad(_RoadChange):
    """Cargo then takes the next quickest chain of links, if there is one."""

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Cut the way {self._between(wording)}"

    def _link(self, link: GroundLink) -> None:
        return None


@dataclass(frozen=True)
class LimitRoad(_RoadChange):
    """It never raises a limit. Cargo waits for room on the link, and does not go round it."""

    capacity: float

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Move at most {wording.tons(self.capacity)} a day {self._between(wording)}"

    def _link(self, link: GroundLink) -> GroundLink:
        require(0 < self.capacity < math.inf, "the limit must be more than 0. To move nothing, cut the road")
        limit = math.inf if link.capacity is None else link.capacity
        return replace(link, capacity=min(self.capacity, limit))


@dataclass(frozen=True)
class AddRoadCapacity(_RoadChange):
    tons: float

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Move {wording.tons(self.tons)} more a day {self._between(wording)}"

    def _changed(self, scenario: Scenario) -> Scenario:
        require(0 < self.tons < math.inf, "the tons must be more than 0")
        changed = super()._changed(scenario)
        require(changed.ground != scenario.ground, "it has no daily limit")
        return changed

    def _link(self, link: GroundLink) -> GroundLink:
        return link if link.capacity is None else replace(link, capacity=link.capacity + self.tons)
