"""Changes to ships and aircraft. Part of a fleet means its highest-numbered units."""

from dataclasses import dataclass, replace
from itertools import count

from deploy_core.scenario.changes.cells import Value, setting_sentence, with_cell
from deploy_core.scenario.changes.change import Change, require
from deploy_core.scenario.changes.wording import PLAIN, Wording, shifted
from deploy_core.scenario.scenario import Scenario
from deploy_core.scenario.tables import Asset


@dataclass(frozen=True)
class LoseLift(Change):
    asset: str
    units: int | None = None  # None is all

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Lose {_some(self.asset, self.units)}"

    def _changed(self, scenario: Scenario) -> Scenario:
        asset = asset_named(scenario, self.asset)
        return _with(scenario, replace(asset, count=asset.count - _units(asset, self.units)))


@dataclass(frozen=True)
class DelayLift(Change):
    """Negative days make it ready sooner. Part of a fleet becomes an asset of its own."""

    asset: str
    days: int
    units: int | None = None  # None is all

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Have {_some(self.asset, self.units)} ready {shifted(self.days)}"

    def _changed(self, scenario: Scenario) -> Scenario:
        asset = asset_named(scenario, self.asset)
        moved = replace(asset, count=_units(asset, self.units), available_day=asset.available_day + self.days)
        if moved.count == asset.count:
            return _with(scenario, moved)
        name = _unused_id(scenario, f"{asset.id}-{'later' if self.days >= 0 else 'sooner'}")
        return _with(scenario, replace(asset, count=asset.count - moved.count), replace(moved, id=name))


@dataclass(frozen=True)
class AddLift(Change):
    """More units like an asset's. With another start or ready day, they become an asset of their own."""

    like: str
    units: int = 1
    location: str | None = None
    available_day: int | None = None

    def sentence(self, wording: Wording = PLAIN) -> str:
        where = "" if self.location is None else f", at {wording.place(self.location)}"
        when = "" if self.available_day is None else f", ready on {wording.day(self.available_day)}"
        return f"Add {self.units:,} more like {self.like}{where}{when}"

    def _changed(self, scenario: Scenario) -> Scenario:
        asset = asset_named(scenario, self.like)
        require(self.units > 0, "the units must be 1 or more")
        location = self.location or asset.location
        port = scenario.port_by_id.get(location)
        require(port and port.mode == asset.mode, f"there is no {asset.mode} port {location}")
        day = asset.available_day if self.available_day is None else self.available_day
        added = replace(asset, location=location, available_day=day)
        if added == asset:
            return _with(scenario, replace(asset, count=asset.count + self.units))
        name = _unused_id(scenario, f"{asset.id}-extra")
        return _with(scenario, asset, replace(added, id=name, count=self.units))


@dataclass(frozen=True)
class ChangeLift(Change):
    """One figure of all an asset's units, such as their range, seats or turnaround."""

    asset: str
    column: str
    value: Value

    def sentence(self, wording: Wording = PLAIN) -> str:
        return setting_sentence(Asset, self.column, self.asset, self.value, wording)

    def _changed(self, scenario: Scenario) -> Scenario:
        return _with(scenario, with_cell(asset_named(scenario, self.asset), self.column, self.value))


def _some(asset: str, units: int | None) -> str:
    return asset if units is None else f"{units:,} of {asset}"


def asset_named(scenario: Scenario, asset: str) -> Asset:
    require(asset in scenario.asset_by_id, f"there is no ship or aircraft {asset}")
    return scenario.asset_by_id[asset]


def _units(asset: Asset, units: int | None) -> int:
    require(asset.count, f"{asset.id} has no units left")
    require(units is None or units > 0, "the units must be 1 or more")
    require(units is None or units <= asset.count, f"{asset.id} has only {asset.count:,}")
    return units or asset.count


def _unused_id(scenario: Scenario, stem: str) -> str:
    names = (stem if number == 1 else f"{stem}-{number}" for number in count(1))
    return next(name for name in names if name not in scenario.asset_by_id)


def _with(scenario: Scenario, changed: Asset, *added: Asset) -> Scenario:
    kept = (changed if row.id == changed.id else row for row in scenario.assets)
    return replace(scenario, assets=(*kept, *added))
