"""A scenario as arrays, for the solvers.

Rows are sorted by id, so their order in the user's files cannot change a plan.
Days count from 0, which is the scenario's day `first_day`.
"""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from deploy_core.scenario import Asset, Scenario
from deploy_core.scenario.tables import SHORT_TONS_IN
from deploy_core.solve.model.arrays import (
    NEVER,
    UNLIMITED,
    Flags,
    Floats,
    Ints,
    Records,
    or_never,
    or_unlimited,
)
from deploy_core.solve.model.earliest import Earliest
from deploy_core.solve.model.eligibility import Eligibility, eligibility_of
from deploy_core.solve.model.resources import SPACES, Resources, Row, resources_of
from deploy_core.solve.model.routes import routes_of
from deploy_core.solve.model.timing import LeastHours, Timing, shortest_chains, timing_of, whole_days_in

CARGO = np.dtype(
    [
        ("tons", "f8"),
        ("area_per_ton", "f8"),
        ("urgency", "f8"),
        ("item", "f8"),  # the weight of one item or person; 0 if it may be split anywhere
        ("step", "f8"),  # it is split in multiples of this
        ("least", "f8"),  # and into no part smaller than this
        ("ready", "i8"),
        ("due", "i8"),
        ("first_load", "i8"),  # the first day on which its journey's first loading may be
        ("first_unload", "i8"),  # and its last unloading
        ("origin", "i8"),  # rows of `capacity`
        ("destination", "i8"),
        ("land_days", "i8"),
        ("flow", "i8"),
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
        ("asset_class", "i8"),  # units of one class differ only in start, ready day and costs
        ("asset", "i8"),
        ("number", "i8"),  # within its asset, from 1
        ("timed", "?"),
        ("held", "?"),  # pinned to its schedule: it takes on nothing new
    ]
)
MOST_WASTE = 0.04  # the share of a hold that splitting in round figures may leave empty


@dataclass(frozen=True, eq=False)
class Problem:
    scenario: Scenario
    first_day: int
    requirement_ids: list[str]
    asset_ids: list[str]
    place_ids: list[str]  # ports, then sites
    cargo: Records
    units: Records
    eligibility: Eligibility
    timing: Timing
    least_hours: LeastHours
    resources: Resources
    rows: list[Row]  # what each row of daily resources limits
    earlier_calls: Ints  # sorted `call_keys` of a plan whose calls should be kept if possible
    today: int  # a time. Calls before it are history.
    not_before: Ints  # [unit, port]: the first time, from today on, that it can be there; at most NO_TIME
    # The rows that start at a port, since they have left their origin: each one's requirement, and the day it left.
    departed: dict[int, tuple[str, int]] = field(default_factory=dict)

    @property
    def days(self) -> int:
        return self.timing.days

    @property
    def ports(self) -> int:
        return self.timing.ports

    @property
    def classes(self) -> list[Asset]:
        return self.eligibility.classes

    @property
    def callable(self) -> Flags:
        """[class, port]"""
        return self.eligibility.callable

    @property
    def connection(self) -> Ints:
        """[hub, port]: days from unloading at the first to loading at the second, or NEVER."""
        return self.eligibility.connection

    @property
    def hubs(self) -> Ints:
        return self.eligibility.hubs

    @cached_property
    def carries(self) -> Flags:
        """[requirement, class]"""
        return self.eligibility.carries[self.eligibility.flow_of]

    @cached_property
    def handles(self) -> Flags:
        """[requirement, port]: whether it may be loaded or unloaded there in the middle of a journey."""
        return self.eligibility.handles[self.eligibility.flow_of]

    @cached_property
    def to_poe(self) -> Ints:
        """[requirement, port]: ground days, or NEVER if its journey may not begin there."""
        return self.eligibility.to_poe[self.eligibility.flow_of]

    @cached_property
    def from_pod(self) -> Ints:
        """[requirement, port]: ground days, or NEVER if its journey may not end there."""
        return self.eligibility.from_pod[self.eligibility.flow_of]

    @property
    def limits(self) -> Floats:
        """[row, day]: the daily resources."""
        return self.resources.limits.reshape(len(self.rows), self.days)

    @cached_property
    def capacity(self) -> Floats:
        """[place, day]. The last row, unlimited, is for cargo that starts or ends at a port."""
        return np.vstack([self.limits[: len(self.place_ids)], np.full(self.days, UNLIMITED)])

    @cached_property
    def berths(self) -> Ints:
        """[port, day]: how many it has, or NEVER. Only a whole-day call takes a berth for the whole day."""
        counts = [or_never(self.scenario.port_by_id[port].berths) for port in self.place_ids[: self.ports]]
        return np.repeat(np.array(counts, np.int64)[:, None], self.days, axis=1)

    @cached_property
    def travel(self) -> Ints:
        """[class, port, port]: whole days, never overstated, or NEVER if the class cannot work at the second."""
        return whole_days_in(self.least_hours.approach)

    @cached_property
    def quickest(self) -> Ints:
        """As `travel`, but with calls on the way where they are quicker than the pair's own passage."""
        return whole_days_in(shortest_chains(self.least_hours.approach))

    @cached_property
    def unhindered(self) -> Earliest:
        """How soon things could happen if no cargo stood in another's way."""
        return Earliest(self.cargo, self.units, self.eligibility, self.least_hours)

    @cached_property
    def routes(self) -> Records:
        """[flow, role, port]: see `routes.ROUTE`."""
        return routes_of(self.eligibility, self.unhindered)

    def first_calls(self, asset_class: int) -> Ints:
        """[port]: the first day on which any unit of this class can work there."""
        return whole_days_in(self.unhindered.first_call_hours[asset_class])

    @property
    def earliest_lifted(self) -> Ints:
        """[requirement, class]: the earliest arrival of a journey that begins on that class."""
        return self.unhindered.arrivals

    @cached_property
    def earliest(self) -> Ints:
        """[requirement]: no plan delivers any of it sooner."""
        by_land = self.cargo["ready"] + self.cargo["land_days"]
        earliest: Ints = np.minimum(self.earliest_lifted.min(axis=1, initial=NEVER), by_land)
        return earliest

    def deadlines(self, on_time_only: bool) -> Ints:
        """The last day on which each requirement may arrive."""
        last = np.full(len(self.cargo), self.days - 1)
        return np.minimum(self.cargo["due"], last) if on_time_only else last


def problem_of(scenario: Scenario) -> Problem:
    requirements = sorted((row for row in scenario.requirements if row.quantity > 0), key=lambda row: row.id)
    assets = sorted((row for row in scenario.assets if _can_lift(row)), key=lambda row: row.id)
    ports = sorted(scenario.ports, key=lambda row: row.id)
    place_ids = [port.id for port in ports] + sorted(scenario.site_by_id)
    index = {place: number for number, place in enumerate(place_ids)}
    starts = [row.available_day for row in requirements] + [row.available_day for row in assets]
    first_day = min([*starts, scenario.horizon])
    eligibility = eligibility_of(scenario, requirements, assets, ports)
    resources, rows = resources_of(scenario, requirements, ports, eligibility, first_day)
    step, least = _splitting(scenario, resources)

    def site(place: str) -> int:
        return index[place] if place in scenario.site_by_id else len(place_ids)

    def not_before(day: int | None) -> int:
        return 0 if day is None else max(0, day - first_day)

    cargo = [
        (
            row.quantity,
            row.area_per_ton,
            row.urgency,
            row.piece_tons,
            row.piece_tons or step,
            row.piece_tons or min(least, row.quantity),
            row.available_day - first_day,
            NEVER if row.required_day is None else row.required_day - first_day,
            not_before(row.earliest_load_day),
            not_before(row.earliest_unload_day),
            site(row.origin),
            site(row.destination),
            eligibility.land_days[flow],
            flow,
        )
        for row, flow in zip(requirements, eligibility.flow_of.tolist(), strict=True)
    ]
    units = np.array(
        [
            (
                asset.capacity,
                or_unlimited(asset.area),
                or_unlimited(asset.handling_rate),
                asset.activation_cost,
                asset.daily_cost,
                index[asset.location],
                min(asset.available_day, scenario.horizon + 1) - first_day,
                eligibility.class_of[row],
                row,
                number,
                asset.timed,
                False,
            )
            for row, asset in enumerate(assets)
            for number in range(1, asset.count + 1)
        ],
        UNIT,
    )
    start_ports = np.zeros(eligibility.callable.shape, bool)
    start_ports[units["asset_class"], units["start"]] = True
    timing, least_hours = timing_of(
        scenario, eligibility.classes, ports, eligibility.callable, start_ports, first_day
    )
    return Problem(
        scenario=scenario,
        first_day=first_day,
        requirement_ids=[row.id for row in requirements],
        asset_ids=[row.id for row in assets],
        place_ids=place_ids,
        cargo=np.array(cargo, CARGO),
        units=units,
        eligibility=eligibility,
        timing=timing,
        least_hours=least_hours,
        resources=resources,
        rows=rows,
        earlier_calls=np.empty(0, np.int64),
        today=0,
        not_before=np.zeros((len(units), len(ports)), np.int64),
    )


def _can_lift(asset: Asset) -> bool:
    return asset.count > 0 and asset.capacity > 0 and asset.handling_rate != 0


def _splitting(scenario: Scenario, resources: Resources) -> tuple[float, float]:
    """The step and the least part for cargo that may be split: a ton of the user's own kind, if limits allow."""
    ton = SHORT_TONS_IN["tonnes" if scenario.settings.show_weights_in == "kilograms" else "short tons"]
    ton = max(ton, SHORT_TONS_IN[scenario.settings.show_weights_in or "short tons"])
    spaces, largest = (
        resources.spaces.reshape(-1, SPACES),
        resources.sizes.reshape(-1, SPACES).max(0, initial=0),
    )
    daily = np.unique(resources.limits[: resources.first_berth_row * resources.days])
    tons = np.concatenate([spaces[:, 0], resources.handling, daily]) / ton
    tons = tons[(tons > 0) & (tons < UNLIMITED / 2)]
    if (tons < 2).any() or ((spaces[:, 1] > 0) & (spaces[:, 1] < 2 * ton * largest[1])).any():
        return ton / 50, ton / 50
    return (ton / 10 if ((tons + 1e-6) % 1 > MOST_WASTE * tons).any() else ton), ton
