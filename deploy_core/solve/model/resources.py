"""Every limit as a row of one table.

A *resource* is one limit in one period. The daily ones come first: the tons of each port, site and road, and
the berth hours of each port. After them, whoever holds a plan adds resources for each call: its SPACES until the
next call, and its unit's handling on that day.

A *ground move* is the list of daily resources that a ton meets on one way over land.
Tables are indexed flat, so that `uses` can read them as lists, as arrays or in compiled code.
"""

from collections.abc import Callable, Sequence
from enum import StrEnum
from functools import partial
from typing import NamedTuple

import numpy as np

from deploy_core.scenario import Asset, Port, Requirement, Scenario
from deploy_core.solve.model.arrays import NEVER, UNLIMITED, Floats, Ints, or_unlimited
from deploy_core.solve.model.eligibility import Eligibility

# What a unit has of each kind of room aboard, and what a ton of cargo takes of it. Weight comes first.
SPACE_RULES: tuple[tuple[Callable[[Asset], float | None], Callable[[Requirement], float]], ...] = (
    (lambda asset: asset.capacity, lambda cargo: 1.0),
    (lambda asset: asset.area, lambda cargo: cargo.area_per_ton),
    (lambda asset: asset.seats, lambda cargo: cargo.passengers / cargo.quantity),
)
SPACES = len(SPACE_RULES)


class Family(StrEnum):
    """Kinds of daily resource, named as the constraints of the pattern program."""

    PORT = "port_capacity"
    SITE = "site_capacity"
    ROAD = "road_capacity"
    BERTH = "berths"


class Resources(NamedTuple):
    days: int
    ports: int
    limits: Floats  # [row, day]. A port's tons are in the row of its own number.
    first_berth_row: int
    berth_hours: Floats  # [class, port]: what one call takes
    spaces: Floats  # [class, space]
    handling: Floats  # [class]: tons on and off in a day
    sizes: Floats  # [requirement, space]: what a ton takes
    flow: Ints  # [requirement]
    leaving: (
        Ints  # [flow, 1 + port]: the ground move from the origin. Column 0 is for cargo that goes by land.
    )
    arriving: Ints  # [flow, 1 + port]: the ground move to the destination
    transferring: Ints  # [1 + hub, 1 + port]: the ground move between two legs
    move_start: Ints  # [move]: where its resources begin in `move_resources`
    move_resources: Ints  # add the day of the move to each
    move_miles: Floats  # [move]


class Row(NamedTuple):
    """What a row of daily resources limits."""

    family: Family
    places: tuple[str, ...]  # a port or site, or the two ends of a road


def resources_of(
    scenario: Scenario,
    requirements: Sequence[Requirement],
    ports: Sequence[Port],
    eligibility: Eligibility,
    first_day: int,
) -> tuple[Resources, list[Row]]:
    days, classes, network = scenario.horizon - first_day + 1, eligibility.classes, scenario.network
    links = sorted({(min(x.start, x.end), max(x.start, x.end)) for x in scenario.ground})
    roads = {link: tons for link in links if (tons := network.link_capacity(*link)) is not None}
    rows = [Row(Family.PORT, (port.id,)) for port in ports]
    rows += [Row(Family.SITE, (site,)) for site in sorted(scenario.site_by_id)]
    limits = [_daily_tons(scenario, row.places[0], first_day, days) for row in rows]
    rows += [Row(Family.ROAD, link) for link in roads]
    limits += [np.full(days, tons) for tons in roads.values()]
    first_berth_row = len(rows)
    rows += [Row(Family.BERTH, (port.id,)) for port in ports]
    limits += [np.full(days, or_unlimited(port.berth_hours)) for port in ports]
    limited = {row: number for number, row in enumerate(rows) if limits[number].min() < UNLIMITED}
    moves = _GroundMoves(scenario, limited, days)

    def by_port(days_by_port: Ints, move: Callable[[str], int]) -> list[int]:
        return [move(ports[port].id) if n < NEVER else 0 for port, n in enumerate(days_by_port.tolist())]

    leaving, arriving, transferring = [], [], [0] * (len(ports) + 1)
    for flow, cargo in enumerate(eligibility.flows):
        start, end = cargo.origin, cargo.destination
        leaving += [moves.leaving(start, end) if eligibility.land_days[flow] < NEVER else 0]
        leaving += by_port(eligibility.to_poe[flow], partial(moves.leaving, start))
        arriving += [
            moves.arriving(end, end),
            *by_port(eligibility.from_pod[flow], partial(moves.arriving, end=end)),
        ]
    for number, hub in enumerate(ports):
        transferring += [0, *by_port(eligibility.connection[number], partial(moves.arriving, hub.id))]
    resources = Resources(
        days=days,
        ports=len(ports),
        limits=np.array(limits, float).ravel(),
        first_berth_row=first_berth_row,
        berth_hours=np.array(
            [x.turnaround_hours or port.open_hours for x in classes for port in ports], float
        ),
        spaces=np.array([or_unlimited(room(x)) for x in classes for room, _ in SPACE_RULES], float),
        handling=np.array([or_unlimited(x.handling_rate) for x in classes], float),
        sizes=np.array([size(cargo) for cargo in requirements for _, size in SPACE_RULES], float),
        flow=eligibility.flow_of,
        leaving=np.array(leaving, np.int64),
        arriving=np.array(arriving, np.int64),
        transferring=np.array(transferring, np.int64),
        move_start=np.array(moves.starts, np.int64),
        move_resources=np.array(moves.resources, np.int64),
        move_miles=np.array(moves.miles, float),
    )
    return resources, rows


def _daily_tons(scenario: Scenario, place: str, first_day: int, days: int) -> Floats:
    if any(outage.place == place for outage in scenario.outages):
        return np.array(
            [or_unlimited(scenario.capacity(place, first_day + day)) for day in range(days)], float
        )
    return np.full(days, or_unlimited(scenario.place(place).capacity))


class _GroundMoves:
    """Numbers the ground moves as they are met. Move 0 uses nothing."""

    def __init__(self, scenario: Scenario, limited: dict[Row, int], days: int) -> None:
        self._network, self._limited, self._days = scenario.network, limited, days
        self._numbers: dict[tuple[str, str, bool], int] = {}
        self.starts, self.miles = [0, 0], [0.0]
        self.resources: list[int] = []

    def leaving(self, start: str, end: str) -> int:
        """The site at its start and its roads all count on the day that it sets off."""
        return self._number(start, end, dated_at_end=False)

    def arriving(self, start: str, end: str) -> int:
        """A site at its end counts on the day that it arrives, and its roads on the last day that it can set off."""
        return self._number(start, end, dated_at_end=True)

    def _number(self, start: str, end: str, dated_at_end: bool) -> int:
        if (key := (start, end, dated_at_end)) not in self._numbers:
            days_before = (self._network.ground_days(start, end) or 0) if dated_at_end else 0
            met = [(Row(Family.SITE, (end if dated_at_end else start,)), 0)]
            met += [(Row(Family.ROAD, link), days_before) for link in self._network.ground_links(start, end)]
            self.resources += [self._limited[row] * self._days - n for row, n in met if row in self._limited]
            self._numbers[key] = len(self.miles)
            self.starts.append(len(self.resources))
            self.miles.append(self._network.ground_miles(start, end) or 0.0)
        return self._numbers[key]
