"""Which cargo, assets and ports go together: the answers of `scenario.compatibility`, as tables.

Assets with the same figures share a *class*. Requirements that may use the same ports and classes share a *flow*.
"""

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from deploy_core.scenario import Asset, Port, Requirement, Scenario, compatibility
from deploy_core.solve.model.arrays import NEVER, Flags, Ints, or_never


@dataclass(frozen=True, eq=False)
class Eligibility:
    classes: list[Asset]  # one asset of each class
    class_of: list[int]  # [asset]
    flows: list[Requirement]  # one requirement of each flow
    flow_of: Ints  # [requirement]
    callable: Flags  # [class, port]
    carries: Flags  # [flow, class]
    handles: Flags  # [flow, port]: whether it may be loaded or unloaded there in the middle of a journey
    to_poe: Ints  # [flow, port]: ground days, or NEVER if its journey may not begin there
    from_pod: Ints  # [flow, port]
    land_days: Ints  # [flow]
    connection: Ints  # [hub, port]: days from unloading at the first to loading at the second, or NEVER

    @cached_property
    def hubs(self) -> Ints:
        return np.flatnonzero((self.connection < NEVER).any(axis=1))


def eligibility_of(
    scenario: Scenario, requirements: Sequence[Requirement], assets: Sequence[Asset], ports: Sequence[Port]
) -> Eligibility:
    class_numbers: dict[Asset, int] = {}
    class_of = [class_numbers.setdefault(_figures(asset), len(class_numbers)) for asset in assets]
    classes = [assets[first] for first in np.unique(class_of, return_index=True)[1]]
    carriers: dict[Hashable, tuple[bool, ...]] = {}
    flow_numbers: dict[Hashable, int] = {}
    flow_of = np.empty(len(requirements), np.int64)
    for row, cargo in enumerate(requirements):
        if (kind := _kind(cargo)) not in carriers:
            carriers[kind] = tuple(_carries(asset, cargo) for asset in classes)
        key = cargo.origin, cargo.destination, cargo.poe, cargo.pod, cargo.mode, cargo.equipment
        flow_of[row] = flow_numbers.setdefault((key, carriers[kind]), len(flow_numbers))
    flows = [requirements[first] for first in np.unique(flow_of, return_index=True)[1]]

    def by_port(rows: Sequence[Sequence[int]]) -> Ints:
        return np.array(rows, np.int64).reshape(len(rows), len(ports))

    return Eligibility(
        classes=classes,
        class_of=class_of,
        flows=flows,
        flow_of=flow_of,
        callable=by_port([[compatibility.may_call(x, port) for port in ports] for x in classes]) > 0,
        carries=np.array([carriers[_kind(x)] for x in flows], bool).reshape(len(flows), len(classes)),
        handles=by_port([[compatibility.may_handle(x, port) for port in ports] for x in flows]) > 0,
        to_poe=by_port([[or_never(compatibility.days_to_poe(scenario, x, p)) for p in ports] for x in flows]),
        from_pod=by_port(
            [[or_never(compatibility.days_from_pod(scenario, x, p)) for p in ports] for x in flows]
        ),
        land_days=np.array([or_never(compatibility.days_by_land(scenario, x)) for x in flows], np.int64),
        connection=by_port([[_connection(scenario, hub, port) for port in ports] for hub in ports]),
    )


def _figures(asset: Asset) -> Asset:
    """All that units of one class have in common. A new column splits classes without being named here."""
    return replace(asset, id="", count=1, location="", available_day=0, activation_cost=0, daily_cost=0)


def _kind(cargo: Requirement) -> Hashable:
    """All that decides which assets may carry it."""
    piece = cargo.piece_tons
    return (
        cargo.mode,
        cargo.cargo_type,
        piece,
        piece * cargo.area_per_ton,
        cargo.area > 0,
        cargo.passengers > 0,
    )


def _carries(asset: Asset, cargo: Requirement) -> bool:
    return compatibility.may_carry(asset, cargo) and compatibility.has_room_for(asset, cargo)


def _connection(scenario: Scenario, hub: Port, port: Port) -> int:
    if hub.transfer_days is None:
        return NEVER
    return min(NEVER, hub.transfer_days + or_never(scenario.network.ground_days(hub.id, port.id)))
