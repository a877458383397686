"""What has happened to a plan, and what a planner insists on. A replan obeys these as pins."""

from dataclasses import dataclass, replace

from deploy_core.scenario.changes.cargo import CargoChange
from deploy_core.scenario.changes.change import Change, require
from deploy_core.scenario.changes.lift import asset_named
from deploy_core.scenario.changes.wording import PLAIN, Wording, listed
from deploy_core.scenario.compatibility import days_from_pod, days_to_poe, has_room_for, may_call, may_carry
from deploy_core.scenario.scenario import Scenario
from deploy_core.scenario.tables import Requirement


@dataclass(frozen=True)
class Pin(Change):
    """It binds the plan's use of an asset. No table can say so, so the solver is told of it."""

    asset: str
    unit: int | None  # None is every unit, as for an asset that has only one

    def covers(self, asset: str | None, unit: int | None) -> bool:
        return asset == self.asset and self.unit in (None, unit)

    @property
    def who(self) -> str:
        return self.asset if self.unit is None else f"{self.asset} #{self.unit}"

    def _changed(self, scenario: Scenario) -> Scenario:
        units = asset_named(scenario, self.asset).count
        require(1 <= (self.unit or 1) <= units, f"the scenario no longer has {self.who}")
        return scenario


@dataclass(frozen=True)
class Event(Pin):
    """Something that has happened since the operation began."""

    today: int  # when it was reported

    def covers(self, asset: str | None, unit: int | None) -> bool:
        """It befell one unit, and none that is later added to its fleet."""
        return asset == self.asset and unit == (self.unit or 1)


@dataclass(frozen=True)
class HoldUp(Event):
    """A delay or a breakdown. It names a port and a day, so that replanning twice does not delay it twice."""

    port: str
    day: int
    broken_down: bool = False

    def sentence(self, wording: Wording = PLAIN) -> str:
        state = "has broken down" if self.broken_down else "is late"
        return (
            f"{self.who} {state}, and cannot work at {wording.place(self.port)} until {wording.day(self.day)}"
        )

    def _changed(self, scenario: Scenario) -> Scenario:
        require(self.port in scenario.port_by_id, f"there is no port {self.port}")
        return super()._changed(scenario)


@dataclass(frozen=True)
class LoseUnit(Event):
    """Its cargo becomes requirements of their own that are never ready, so that they count as not moved."""

    aboard: tuple[tuple[str, float], ...] = ()  # tons, by requirement

    def sentence(self, wording: Wording = PLAIN) -> str:
        cargo = f", with {wording.tons(sum(tons for _, tons in self.aboard))} aboard" if self.aboard else ""
        return f"{self.who} is lost on {wording.day(self.today)}{cargo}"

    def lost_id(self, requirement: str) -> str:
        return f"{requirement} (lost with {self.who})"

    def _changed(self, scenario: Scenario) -> Scenario:
        rows = dict(super()._changed(scenario).requirement_by_id)
        if not self.aboard:
            return scenario
        for name, tons in self.aboard:
            require(name in rows and tons <= rows[name].quantity + 0.01, f"{name} has since changed")
            row, lost = rows[name], self.lost_id(name)
            require(lost not in rows, f"there is already a requirement {lost}")
            rows[lost] = replace(part_of(row, tons), id=lost, available_day=scenario.horizon + 1)
            rows[name] = part_of(row, row.quantity - tons if row.quantity - tons > 0.01 else 0.0)
        settings = replace(scenario.settings, horizon=scenario.horizon)
        return replace(scenario, requirements=tuple(rows.values()), settings=settings)


def part_of(row: Requirement, tons: float) -> Requirement:
    tons = round(tons, 8)
    area = round(row.area_per_ton * tons, 6)
    return replace(row, quantity=tons, area=area, passengers=row.people(tons), items=row.items_in(tons))


@dataclass(frozen=True)
class Withdraw(Event):
    """It delivers what it has aboard, and loads nothing more."""

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Withdraw {self.who} from {wording.day(self.today)}, once it has unloaded"


@dataclass(frozen=True)
class MissLift(Event):
    """Cargo that the plan has aboard today was left behind."""

    requirement: str

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"{wording.cargo(self.requirement)} has missed {self.who}"


@dataclass(frozen=True)
class KeepOff(Pin):
    requirements: tuple[str, ...]

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Keep {listed([wording.cargo(name) for name in self.requirements])} off {self.who}"

    def _changed(self, scenario: Scenario) -> Scenario:
        _rows(scenario, self.requirements)
        return super()._changed(scenario)


@dataclass(frozen=True)
class PutOn(Pin):
    """All of it that has not yet been loaded goes on this asset, or not at all."""

    requirements: tuple[str, ...]

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Put {listed([wording.cargo(name) for name in self.requirements])} on {self.who}"

    def _changed(self, scenario: Scenario) -> Scenario:
        asset = asset_named(scenario, self.asset)
        ports = [port for port in scenario.ports if may_call(asset, port)]
        for row in _rows(scenario, self.requirements):
            require(row.mode in ("any", asset.mode), f"{row.id} must go by {row.mode}")
            require(may_carry(asset, row), f"{asset.id} does not carry {row.cargo_type}")
            require(has_room_for(asset, row), f"{asset.id} has no seat, or no room for one item of {row.id}")
            for days, verb in (days_to_poe, "loaded"), (days_from_pod, "unloaded"):
                can = any(days(scenario, row, port) is not None for port in ports)
                require(can, f"{asset.id} can call at no port where {row.id} can be {verb}")
        return super()._changed(scenario)


def _rows(scenario: Scenario, names: tuple[str, ...]) -> list[Requirement]:
    require(names, "no requirement is chosen")
    unknown = sorted(set(names) - scenario.requirement_by_id.keys())
    require(not unknown, f"the scenario does not have {listed(unknown)}")
    return [scenario.requirement_by_id[name] for name in names]


@dataclass(frozen=True)
class SendThrough(CargoChange):
    """Sets the port where it must be loaded, or unloaded."""

    port: str
    unloading: bool = True

    def sentence(self, wording: Wording = PLAIN) -> str:
        return (
            f"{'Unload' if self.unloading else 'Load'} {self._which(wording)} at {wording.place(self.port)}"
        )

    def _row(self, row: Requirement) -> Requirement:
        return replace(row, pod=self.port) if self.unloading else replace(row, poe=self.port)

    def _changed(self, scenario: Scenario) -> Scenario:
        require(self.port in scenario.port_by_id, f"there is no port {self.port}")
        changed, port = super()._changed(scenario), scenario.port_by_id[self.port]
        for row in _rows(changed, self.requirements or tuple(changed.requirement_by_id)):
            end = row.destination if self.unloading else row.origin
            require(row.mode in ("any", port.mode), f"{row.id} must go by {row.mode}")
            require(row.poe != row.pod, f"{row.id} would be loaded and unloaded at one port")
            lacking = sorted(row.equipment - port.equipment)
            require(not lacking, f"{port.id} lacks the {listed(lacking)} that {row.id} needs")
            require(
                changed.network.ground_days(port.id, end) is not None, f"no road joins {port.id} to {end}"
            )
        return changed
