"""Changes to requirements."""

import math
from abc import abstractmethod
from dataclasses import dataclass, replace

from deploy_core.scenario.changes.cells import Value, setting_sentence, with_cell
from deploy_core.scenario.changes.change import Change, require
from deploy_core.scenario.changes.wording import PLAIN, Wording, counted, listed, shifted
from deploy_core.scenario.scenario import Scenario
from deploy_core.scenario.tables import GroundLink, Lane, Port, Requirement, Site


@dataclass(frozen=True, kw_only=True)
class NewPlaces:
    """Places that were looked up for new cargo, with the ports that serve them and their estimated routes."""

    titles: tuple[str, ...]  # what each name was taken for
    ports: tuple[Port, ...]
    sites: tuple[Site, ...]
    ground: tuple[GroundLink, ...]
    lanes: tuple[Lane, ...]

    def phrase(self) -> str:
        unlimited = f", and {counted(len(self.ports), 'new port')} with no limits" if self.ports else ""
        return f"New: {' and '.join(self.titles)}, with estimated routes{unlimited}"

    def added_to(self, scenario: Scenario) -> Scenario:
        """A place that the scenario has gained meanwhile stays as it is there."""
        known = {place.id for place in scenario.places}
        ports = tuple(port for port in self.ports if port.id not in known)
        sites = tuple(site for site in self.sites if site.id not in known)
        new = {port.id for port in ports} | {site.id for site in sites}

        def joins(*ends: str) -> bool:
            return bool(new.intersection(ends)) and (new | known).issuperset(ends)

        return replace(
            scenario,
            ports=(*scenario.ports, *ports),
            sites=(*scenario.sites, *sites),
            ground=(*scenario.ground, *(link for link in self.ground if joins(link.start, link.end))),
            lanes=(*scenario.lanes, *(lane for lane in self.lanes if joins(lane.start, lane.end))),
        )


@dataclass(frozen=True)
class AddCargo(Change):
    cargo: Requirement
    places: NewPlaces | None = None

    def sentence(self, wording: Wording = PLAIN) -> str:
        row = self.cargo
        due = "" if row.required_day is None else f", due on {wording.day(row.required_day)}"
        load = counted(row.passengers, "person", "people") if row.passengers else wording.tons(row.quantity)
        if row.items:
            load = f"{counted(row.items, 'item')} ({load})"
        way = f"from {wording.place(row.origin)} to {wording.place(row.destination)}"
        return f"Add {row.id}: {load} {way}{due}" + (f". {self.places.phrase()}" if self.places else "")

    def _changed(self, scenario: Scenario) -> Scenario:
        row = self.cargo
        require(row.id.strip(), "it needs an id")
        require(row.id not in scenario.requirement_by_id, f"there is already a requirement {row.id}")
        require(0 < row.quantity < math.inf, "the quantity must be more than 0")
        require(min(row.items, row.passengers) == 0, "it is either items or people, and neither is below 0")
        scenario = self.places.added_to(scenario) if self.places else scenario
        for place in row.origin, row.destination:
            require(place in scenario.port_by_id | scenario.site_by_id, f"there is no port or site {place}")
        for port in filter(None, (row.poe, row.pod)):
            require(port in scenario.port_by_id, f"there is no port {port}")
        return replace(scenario, requirements=(*scenario.requirements, row))


@dataclass(frozen=True)
class CargoChange(Change):
    requirements: tuple[str, ...] | None  # None is all

    def _which(self, wording: Wording) -> str:
        if self.requirements is None:
            return "all cargo"
        return listed([wording.cargo(requirement) for requirement in self.requirements])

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
class DropCargo(CargoChange):
    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Drop {self._which(wording)}"

    def _row(self, row: Requirement) -> None:
        return None


@dataclass(frozen=True)
class GrowCargo(CargoChange):
    """A negative percentage shrinks it. Deck area follows the weight, and people and items stay whole."""

    percent: float

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"{'Grow' if self.percent >= 0 else 'Shrink'} {self._which(wording)} by {abs(self.percent):g}%"

    def _row(self, row: Requirement) -> Requirement:
        require(-100 < self.percent < math.inf, "the percentage must be above -100")
        factor = 1 + self.percent / 100
        pieces = max(1, round(row.pieces * factor)) if row.pieces else 0
        factor = pieces / row.pieces if pieces else factor
        tons, area = round(row.quantity * factor, 6), round(row.area * factor, 6)
        people = round(row.passengers * factor)
        return replace(row, quantity=tons, area=area, passengers=people, items=row.items and pieces)


@dataclass(frozen=True)
class DelayCargo(CargoChange):
    """Move the ready day; negative is sooner. The due date stays."""

    days: int

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Have {self._which(wording)} ready {shifted(self.days)}"

    def _row(self, row: Requirement) -> Requirement:
        return replace(row, available_day=row.available_day + self.days)


@dataclass(frozen=True)
class MoveDueDates(CargoChange):
    """Negative is sooner. Cargo with no deadline still has none."""

    days: int

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Make {self._which(wording)} due {shifted(self.days)}"

    def _row(self, row: Requirement) -> Requirement:
        return row if row.required_day is None else replace(row, required_day=row.required_day + self.days)


@dataclass(frozen=True)
class ChangeCargo(CargoChange):
    """One figure, such as its earliest days, or how many whole items it is."""

    column: str
    value: Value

    def sentence(self, wording: Wording = PLAIN) -> str:
        return setting_sentence(Requirement, self.column, self._which(wording), self.value, wording)

    def _row(self, row: Requirement) -> Requirement:
        changed = with_cell(row, self.column, self.value)
        require(not (changed.items and changed.passengers), f"{row.id} is people, who are not items")
        return changed


@dataclass(frozen=True)
class FreePorts(CargoChange):
    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Let {self._which(wording)} use any port"

    def _row(self, row: Requirement) -> Requirement:
        return replace(row, poe=None, pod=None)


@dataclass(frozen=True)
class FreeMode(CargoChange):
    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Let {self._which(wording)} go by sea, air or land"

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
