"""Changes to ports and sites."""

import math
from dataclasses import dataclass, replace
from itertools import groupby

from deploy_core.scenario.changes.cells import Value, setting_sentence, with_cell
from deploy_core.scenario.changes.change import Change, ChangeError, require
from deploy_core.scenario.changes.wording import PLAIN, Wording, counted
from deploy_core.scenario.scenario import Scenario
from deploy_core.scenario.tables import Outage, Port, Site


@dataclass(frozen=True)
class LimitPlace(Change):
    """Close a port or site for some days, or cut it to so many tons a day. It never raises a limit."""

    place: str
    first_day: int
    last_day: int
    capacity: float = 0.0

    def sentence(self, wording: Wording = PLAIN) -> str:
        when = wording.days(self.first_day, self.last_day)
        if self.capacity:
            return f"Cut {wording.place(self.place)} to {wording.tons(self.capacity)} a day, {when}"
        return f"Close {wording.place(self.place)}, {when}"

    def _changed(self, scenario: Scenario) -> Scenario:
        _place(scenario, self.place)
        require(self.first_day <= self.last_day, "the last day is before the first")
        require(0 <= self.capacity < math.inf, "the capacity must be 0 or more")

        def is_cut(day: int) -> bool:
            # An outage replaces the usual capacity, so one above it would be a gift.
            limit = scenario.capacity(self.place, day)
            return limit is None or self.capacity <= limit

        spells = [
            list(days) for cut, days in groupby(range(self.first_day, self.last_day + 1), is_cut) if cut
        ]
        added = (
            Outage(place=self.place, first_day=days[0], last_day=days[-1], capacity=self.capacity)
            for days in spells
        )
        return replace(scenario, outages=(*scenario.outages, *added))


@dataclass(frozen=True)
class KeepOpen(Change):
    """Remove the outages that cut a place's capacity."""

    place: str

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Keep {wording.place(self.place)} working through its outages"

    def _changed(self, scenario: Scenario) -> Scenario:
        place = _place(scenario, self.place)
        kept = tuple(outage for outage in scenario.outages if not cuts(outage, place))
        require(len(kept) < len(scenario.outages), f"{self.place} has no outage")
        return replace(scenario, outages=kept)


@dataclass(frozen=True)
class AddCapacity(Change):
    """More tons a day at a port or site. Days that an outage cuts stay cut."""

    place: str
    tons: float

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Handle {wording.tons(self.tons)} more a day at {wording.place(self.place)}"

    def _changed(self, scenario: Scenario) -> Scenario:
        place = _place(scenario, self.place)
        require(0 < self.tons < math.inf, "the tons must be more than 0")
        if place.capacity is None:
            raise ChangeError(f"{self.place} has no daily limit")
        outages = tuple(
            replace(row, capacity=row.capacity + self.tons)
            if row.place == place.id and not cuts(row, place)
            else row
            for row in scenario.outages
        )
        return replace(_with(scenario, replace(place, capacity=place.capacity + self.tons)), outages=outages)


@dataclass(frozen=True)
class AddBerths(Change):
    port: str
    berths: int = 1

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Open {counted(self.berths, 'more berth')} at {wording.place(self.port)}"

    def _changed(self, scenario: Scenario) -> Scenario:
        port = _port(scenario, self.port)
        require(self.berths > 0, "the berths must be 1 or more")
        if port.berths is None:
            raise ChangeError(f"{self.port} has no berth limit")
        return _with(scenario, replace(port, berths=port.berths + self.berths))


@dataclass(frozen=True)
class AddEquipment(Change):
    port: str
    equipment: tuple[str, ...]

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Equip {wording.place(self.port)} with {' and '.join(self.equipment)}"

    def _changed(self, scenario: Scenario) -> Scenario:
        port = _port(scenario, self.port)
        return _with(scenario, replace(port, equipment=port.equipment | set(self.equipment)))


@dataclass(frozen=True)
class MakeHub(Change):
    """Cargo may change ship or aircraft there. At a hub, it sets how long that takes."""

    port: str
    transfer_days: int = 1

    def sentence(self, wording: Wording = PLAIN) -> str:
        return (
            f"Make {wording.place(self.port)} a hub, passing cargo on in {counted(self.transfer_days, 'day')}"
        )

    def _changed(self, scenario: Scenario) -> Scenario:
        return _with_cell(scenario, self.port, "transfer_days", self.transfer_days)


@dataclass(frozen=True)
class SetBerths(Change):
    port: str
    berths: int

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Work {counted(self.berths, 'ship')} at once at {wording.place(self.port)}"

    def _changed(self, scenario: Scenario) -> Scenario:
        return _with_cell(scenario, self.port, "berths", self.berths)


@dataclass(frozen=True)
class SetParking(SetBerths):
    """An airfield's berths: its working MOG."""

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Park {self.berths:,} aircraft at once at {wording.place(self.port)}"


@dataclass(frozen=True)
class SetOpenHours(Change):
    port: str
    hours: float

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"Open {wording.place(self.port)} {self.hours:g} hour{'s' * (self.hours != 1)} a day"

    def _changed(self, scenario: Scenario) -> Scenario:
        require(
            _port(scenario, self.port).berths is not None,
            "its parking or berths have no limit, so its hours would limit nothing. Set those first",
        )
        return _with_cell(scenario, self.port, "open_hours", self.hours)


@dataclass(frozen=True)
class SetFuel(Change):
    port: str
    fuel: bool = True

    def sentence(self, wording: Wording = PLAIN) -> str:
        return f"{'Provide' if self.fuel else 'Lose the'} fuel at {wording.place(self.port)}"

    def _changed(self, scenario: Scenario) -> Scenario:
        return _with_cell(scenario, self.port, "fuel", "yes" if self.fuel else "no")


@dataclass(frozen=True)
class ChangePort(Change):
    """One figure, such as its runway or depth."""

    port: str
    column: str
    value: Value

    def sentence(self, wording: Wording = PLAIN) -> str:
        return setting_sentence(Port, self.column, wording.place(self.port), self.value, wording)

    def _changed(self, scenario: Scenario) -> Scenario:
        return _with_cell(scenario, self.port, self.column, self.value)


def cuts(outage: Outage, place: Port | Site) -> bool:
    return outage.place == place.id and (place.capacity is None or outage.capacity < place.capacity)


def _place(scenario: Scenario, place: str) -> Port | Site:
    require(place in scenario.port_by_id or place in scenario.site_by_id, f"there is no port or site {place}")
    return scenario.place(place)


def _port(scenario: Scenario, port: str) -> Port:
    require(port in scenario.port_by_id, f"there is no port {port}")
    return scenario.port_by_id[port]


def _with_cell(scenario: Scenario, port: str, column: str, value: Value) -> Scenario:
    return _with(scenario, with_cell(_port(scenario, port), column, value))


def _with(scenario: Scenario, place: Port | Site) -> Scenario:
    if isinstance(place, Port):
        return replace(scenario, ports=tuple(place if row.id == place.id else row for row in scenario.ports))
    return replace(scenario, sites=tuple(place if row.id == place.id else row for row in scenario.sites))
