"""Changes to requirements."""

import math
from abc import abstractmethod
from dataclasses import dataclass, replace

from deploy_core.scenario.changes.change import Change, require
from deploy_core.scenario.changes.wording import PLAIN, Wording, counted, listed, shifted
from deploy_core.scenario.scenario import Scenario
from deploy_core.scenario.tables import Requirement


@dataclass(frozen=True)
class AddCargo(Change):
    cargo: Requirement

    def sentence(self, wording: Wording = PLAIN) -> str:
        row = self.cargo
        due = "" if row.required_day is None else f", due on {wording.day(row.required_day)}"
        return f"Add {row.id}: {wording.tons(row.quantity)} from {row.origin} to {row.destination}{due}"

    def _changed(self, scenario: Scenario) -> Scenario:
        row = self.cargo
        require(row.id.strip(), "it needs an id")
        require(row.id not in scenario.requirement_by_id, f"there is already a requirement {row.id}")
        require(0 < row.quantity < math.inf, "the quantity must be more than 0")
        for place in row.origin, row.destination:
            require(place in scenario.port_by_id | scenario.site_by_id, f"there is no port or site {place}")
        for port in filter(None, (row.poe, row.pod)):
            require(port in scenario.port_by_id, f"there is no port {port}")
        return replace(scenario, requirements=(*scenario.requirements, row))


@dataclass(frozen=True)
class _CargoChange(Change):
    requirements: tuple[str, ...] | None  # None is all

    @property
    def _which(self) -> str:
        return "all cargo" if self.requirements is None else listed(self.requirements)

    @abstractmethod
    def _row(self, row: Requirement) -> Requirement | None: ...

    def _changed(self, scenario: Scenario) -> Scenario:
        require(self.requirements != (), "no requirement is chosen")
        chosen = set(self.requirements or scenario.requirement_by_id)
        unknown = sorted(chosen - scenario.requirement_by_id.keys())
        require(not unknown, f"the scenario does not have {listed(unknown)}")
        rows = (self._row(row) if row.id in chosen else row for row in scenario.requirements)
        return replace(scenario, requirements=tuple(row for row in rows if row))


@dataclass(frozen=True)
class DropCargo(_CargoChange):
    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Drop {self._which}"

    def _row(self, row: Requirement) -> None:
        return None


@dataclass(frozen=True)
class GrowCargo(_CargoChange):
    """A negative percentage shrinks it. Deck area follows the weight, and people stay whole."""

    percent: float

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"{'Grow' if self.percent >= 0 else 'Shrink'} {self._which} by {abs(self.percent):g}%"

    def _row(self, row: Requirement) -> Requirement:
        require(-100 < self.percent < math.inf, "the percentage must be above -100")
        factor = 1 + self.percent / 100
        people = max(1, round(row.passengers * factor)) if row.passengers else 0
        factor = people / row.passengers if people else factor
        tons, area = round(row.quantity * factor, 6), round(row.area * factor, 6)
        return replace(row, quantity=tons, area=area, passengers=people)


@dataclass(frozen=True)
class DelayCargo(_CargoChange):
    """Move the ready day; negative is sooner. The due date stays."""

    days: int

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Have {self._which} ready {shifted(self.days)}"

    def _row(self, row: Requirement) -> Requirement:
        return replace(row, available_day=row.available_day + self.days)


@dataclass(frozen=True)
class MoveDueDates(_CargoChange):
    """Negative is sooner. Cargo with no deadline still has none."""

    days: int

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Make {self._which} due {shifted(self.days)}"

    def _row(self, row: Requirement) -> Requirement:
        return row if row.required_day is None else replace(row, required_day=row.required_day + self.days)


@dataclass(frozen=True)
class FreePorts(_CargoChange):
    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Let {self._which} use any port"

    def _row(self, row: Requirement) -> Requirement:
        return replace(row, poe=None, pod=None)


@dataclass(frozen=True)
class FreeMode(_CargoChange):
    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Let {self._which} go by sea, air or land"

    def _row(self, row: Requirement) -> Requirement:
        return replace(row, mode="any")


@dataclass(frozen=True)
class ExtendHorizon(Change):
    days: int

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Extend the horizon by {counted(self.days, 'day')}"

    def _changed(self, scenario: Scenario) -> Scenario:
        require(self.days > 0, "the days must be 1 or more")
        return replace(scenario, settings=replace(scenario.settings, horizon=scenario.horizon + self.days))
