"""A scenario as arrays, for the solvers.

Rows are sorted by id, so their order in the user's files cannot change a plan.
Days count from 0, which is the scenario's day `first_day`.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from deploy_core.scenario import Asset, Port, Requirement, Scenario, compatibility

Ints = NDArray[np.int64]
Floats = NDArray[np.float64]
Flags = NDArray[np.bool_]
Records = NDArray[Any]

NEVER = 1_000_000  # days; beyond any horizon, so that sums with it stay impossible
UNLIMITED = 1e15  # finite, so that booking and cancelling never give NaN
DUST = 1e-6  # tons

CARGO = np.dtype(
    [
        ("tons", "f8"),
        ("area_per_ton", "f8"),
        ("urgency", "f8"),
        ("person", "f8"),  # the weight of one passenger; 0 for freight
        ("ready", "i8"),
        ("due", "i8"),
        ("origin", "i8"),  # rows of `capacity`
        ("destination", "i8"),
        ("land_days", "i8"),
    ]
)
UNIT = np.dtype(
    [
        ("capacity", "f8"),
        ("area", "f8"),
        ("rate", "f8"),
        ("activation_cost", "f8"),
        ("daily_cost", "f8"),
        ("start", "i8"),
        ("ready", "i8"),
        ("lift", "i8"),  # its class: units of one class differ only in start, ready day and costs
        ("asset", "i8"),
        ("number", "i8"),  # within its asset, from 1
    ]
)


@dataclass(frozen=True, eq=False)
class Problem:
    scenario: Scenario
    berths_taken: Mapping[tuple[str, int], int]
    first_day: int
    requirement_ids: list[str]
    asset_ids: list[str]
    place_ids: list[str]  # ports, then sites
    cargo: Records
    units: Records
    to_poe: Ints  # [requirement, port]: ground days, or NEVER if it may not load there
    from_pod: Ints  # [requirement, port]
    carries: Flags  # [requirement, lift]
    callable: Flags  # [lift, port]
    travel: Ints  # [lift, port, port]: days, or NEVER if the lift cannot work at the second
    capacity: Floats  # [place, day]; the last row, unlimited, is for cargo that starts or ends at a port
    berths: Ints  # [port, day]
    usual_ports: Ints  # [unit, day]: where an earlier plan, to be kept if possible, has it work; else -1

    @property
    def days(self) -> int:
        return int(self.capacity.shape[1])

    @property
    def ports(self) -> int:
        return len(self.berths)

    @cached_property
    def quickest(self) -> Ints:
        """As `travel`, but with calls on the way where they are quicker than the pair's own lane."""
        days = self.travel.copy()
        for via in range(self.ports):
            np.minimum(days, days[:, :, via, None] + days[:, None, via, :], out=days)
        return days

    @cached_property
    def has_tiny_limits(self) -> bool:
        """Whether some hold, port or site takes so little that cargo must be split finer than a ton."""
        limits = np.concatenate([self.units["capacity"], self.units["rate"], self.capacity.ravel()])
        deck = self.units["area"][self.units["area"] > 0].min(initial=UNLIMITED)
        return bool(
            ((limits > 0) & (limits < 2)).any() or deck < 2 * self.cargo["area_per_ton"].max(initial=0)
        )

    def deadlines(self, on_time_only: bool) -> Ints:
        """The last day on which each requirement may arrive."""
        last = np.full(len(self.cargo), self.days - 1)
        return np.minimum(self.cargo["due"], last) if on_time_only else last

    def onward_days(self, lift: int) -> Ints:
        """[requirement, port]: the fewest days from loading there on this lift to the destination."""
        ends, which = self._pod_choices
        onward = np.full(ends.shape, NEVER)
        for poe in np.flatnonzero(self.callable[lift]):
            sailing = self.quickest[lift, poe].copy()
            sailing[poe] = NEVER
            onward[:, poe] = (ends + sailing).min(axis=1, initial=NEVER)
        return np.where(self.carries[:, lift, None] & (self.to_poe < NEVER), onward[which], NEVER)

    @cached_property
    def _pod_choices(self) -> tuple[Ints, Ints]:
        return distinct_rows(self.from_pod)

    def first_calls(self, lift: int) -> Ints:
        """[port]: the first day on which any unit of this lift can work there."""
        units = self.units[self.units["lift"] == lift]
        first: Ints = (units["ready"][:, None] + self.quickest[lift, units["start"]]).min(
            axis=0, initial=NEVER
        )
        return first

    @cached_property
    def earliest_lifted(self) -> Ints:
        """[requirement, lift]: the earliest arrival on that lift, with no other cargo in the way."""
        at_port = self.cargo["ready"][:, None] + self.to_poe
        earliest = np.empty(self.carries.shape, np.int64)
        for lift in range(len(self.travel)):
            arrivals = np.maximum(at_port, self.first_calls(lift)) + self.onward_days(lift)
            earliest[:, lift] = arrivals.min(axis=1, initial=NEVER)
        return earliest

    @cached_property
    def earliest(self) -> Ints:
        """[requirement]: no plan delivers any of it sooner."""
        by_land = self.cargo["ready"] + self.cargo["land_days"]
        earliest: Ints = np.minimum(self.earliest_lifted.min(axis=1, initial=NEVER), by_land)
        return earliest


def distinct_rows(table: Ints) -> tuple[Ints, Ints]:
    """A table's distinct rows, and which of them each row is."""
    seen: dict[bytes, int] = {}
    which = np.array([seen.setdefault(row.tobytes(), len(seen)) for row in table], np.int64)
    return table[np.unique(which, return_index=True)[1]], which


def problem_of(scenario: Scenario, berths_taken: Mapping[tuple[str, int], int] | None = None) -> Problem:
    """`berths_taken`, by port and day, are those of units that are not in the scenario."""
    requirements = sorted((row for row in scenario.requirements if row.quantity > 0), key=lambda row: row.id)
    assets = sorted((row for row in scenario.assets if _can_lift(row)), key=lambda row: row.id)
    ports = sorted(scenario.ports, key=lambda row: row.id)
    place_ids = [port.id for port in ports] + sorted(scenario.site_by_id)
    index = {place: number for number, place in enumerate(place_ids)}
    starts = [row.available_day for row in requirements] + [row.available_day for row in assets]
    first_day = min([*starts, scenario.horizon])
    days = scenario.horizon - first_day + 1

    def site(place: str) -> int:
        return index[place] if place in scenario.site_by_id else len(place_ids)

    cargo = [
        (
            row.quantity,
            row.area_per_ton,
            row.urgency,
            row.quantity / row.passengers if row.passengers else 0.0,
            row.available_day - first_day,
            NEVER if row.required_day is None else row.required_day - first_day,
            site(row.origin),
            site(row.destination),
            _or_never(compatibility.days_by_land(scenario, row)),
        )
        for row in requirements
    ]
    lifts: dict[tuple[Any, ...], int] = {}
    lift_of = [lifts.setdefault(_lift_key(asset, ports), len(lifts)) for asset in assets]
    examples = [assets[lift_of.index(lift)] for lift in range(len(lifts))]
    units = [
        (
            asset.capacity,
            _or_unlimited(asset.area),
            _or_unlimited(asset.handling_rate),
            asset.activation_cost,
            asset.daily_cost,
            index[asset.location],
            asset.available_day - first_day,
            lift_of[row],
            row,
            number,
        )
        for row, asset in enumerate(assets)
        for number in range(1, asset.count + 1)
    ]
    may_call = [[compatibility.may_call(asset, port) for port in ports] for asset in examples]
    callable_ports = np.array(may_call, bool).reshape(len(examples), len(ports))
    berths = np.repeat(np.array([_or_never(port.berths) for port in ports], np.int64)[:, None], days, axis=1)
    for (port_id, day), taken in (berths_taken or {}).items():
        if day >= first_day:
            berths[index[port_id], day - first_day] -= taken
    return Problem(
        scenario=scenario,
        berths_taken=berths_taken or {},
        first_day=first_day,
        requirement_ids=[row.id for row in requirements],
        asset_ids=[row.id for row in assets],
        place_ids=place_ids,
        cargo=np.array(cargo, CARGO),
        units=np.array(units, UNIT),
        to_poe=_table(
            requirements,
            len(ports),
            lambda row: (row.origin, row.poe, row.mode, row.equipment),
            lambda row: [_or_never(compatibility.days_to_poe(scenario, row, port)) for port in ports],
        ),
        from_pod=_table(
            requirements,
            len(ports),
            lambda row: (row.destination, row.pod, row.mode, row.equipment),
            lambda row: [_or_never(compatibility.days_from_pod(scenario, row, port)) for port in ports],
        ),
        carries=_table(
            requirements,
            len(examples),
            lambda row: (row.mode, row.cargo_type, row.area > 0),
            lambda row: [
                compatibility.may_carry(x, row) and not (row.area and x.area == 0) for x in examples
            ],
        ).astype(bool),
        callable=callable_ports,
        travel=_travel(scenario, examples, ports, callable_ports),
        capacity=_capacity(scenario, place_ids, first_day, days),
        berths=berths,
        usual_ports=np.full((len(units), days), -1),
    )


def _can_lift(asset: Asset) -> bool:
    return asset.count > 0 and asset.capacity > 0 and asset.handling_rate != 0


def _lift_key(asset: Asset, ports: list[Port]) -> tuple[Any, ...]:
    calls = tuple(compatibility.may_call(asset, port) for port in ports)
    return (
        asset.mode,
        asset.miles_per_day,
        asset.capacity,
        asset.area,
        asset.handling_rate,
        asset.cargo_types,
        calls,
    )


def _or_never(days: int | None) -> int:
    return NEVER if days is None else min(days, NEVER)


def _or_unlimited(limit: float | None) -> float:
    return UNLIMITED if limit is None else limit


def _table(
    requirements: list[Requirement],
    width: int,
    key: Callable[[Requirement], object],
    row_of: Callable[[Requirement], list[Any]],
) -> Ints:
    """A row for each requirement, worked out once for each key."""
    rows: dict[object, list[Any]] = {}
    for requirement in requirements:
        if key(requirement) not in rows:
            rows[key(requirement)] = row_of(requirement)
    return np.array([rows[key(row)] for row in requirements], np.int64).reshape(len(requirements), width)


def _travel(scenario: Scenario, lifts: list[Asset], ports: list[Port], callable_ports: Flags) -> Ints:
    travel = np.full((len(lifts), len(ports), len(ports)), NEVER)
    for lift, end in np.argwhere(callable_ports):
        travel[lift, :, end] = [
            _or_never(scenario.network.travel_days(lifts[lift], start.id, ports[end].id)) for start in ports
        ]
    return travel


def _capacity(scenario: Scenario, place_ids: list[str], first_day: int, days: int) -> Floats:
    capacity = np.full((len(place_ids) + 1, days), UNLIMITED)
    disturbed = {outage.place for outage in scenario.outages}
    for row, place in enumerate(place_ids):
        if place in disturbed:
            capacity[row] = [_or_unlimited(scenario.capacity(place, first_day + day)) for day in range(days)]
        else:
            capacity[row] = _or_unlimited(scenario.place(place).capacity)
    return capacity
