"""Commitments in a replan: which shipments of the base plan stand, and which of them a change breaks."""

import re
from collections import defaultdict
from dataclasses import dataclass, replace
from typing import NamedTuple

from deploy_core.plan import Plan, Shipment, check_plan
from deploy_core.plan.shipment import TOLERANCE, by_unit
from deploy_core.plan.voyages import voyages_of
from deploy_core.scenario import Scenario
from deploy_core.solve.construct.voyage import Ledger, Position, Voyage
from deploy_core.solve.construct.warm_start import bookings_of, salvage
from deploy_core.solve.model.bookings import Booking, as_records, merged, shipments_of
from deploy_core.solve.model.problem import Problem, problem_of


@dataclass(frozen=True)
class Pins:
    """`units` keep their schedules, and do nothing else. Up to `freeze_day`, all is as in the base plan.

    A voyage that has begun by that day, if only with cargo on the road to its port, is sailed as planned.
    """

    units: frozenset[tuple[str, int]] = frozenset()
    freeze_day: int | None = None

    def __bool__(self) -> bool:
        return bool(self.units) or self.freeze_day is not None


class Commitment(NamedTuple):
    shipments: Plan
    broken: tuple[str, ...]


def commit(scenario: Scenario, base: Plan, pins: Pins) -> Commitment:
    """The pinned shipments, as far as the scenario allows them. Cargo at sea that cannot land is diverted."""
    problem, pinned = problem_of(scenario), _pinned(base, pins)
    kept = shipments_of(problem, merged(salvage(problem, pinned)))
    if pins.freeze_day is not None:
        for unit, carried in by_unit(pinned).items():
            at_sea = [x for x in carried if (x.load_day or 0) <= pins.freeze_day < (x.unload_day or 0)]
            if _lost(at_sea, kept):
                kept = _diverted(problem, kept, unit, carried, pins.freeze_day)
    single = {asset.id for asset in scenario.assets if asset.count == 1}
    groups = {
        asset if asset in single and number == 1 else f"{asset} #{number}": carried
        for (asset, number), carried in sorted(by_unit(pinned).items())
    }
    groups["Cargo going by land"] = [x for x in pinned if x.asset is None]
    sentences = [
        _broken_pin(scenario, who, carried, lost)
        for who, carried in groups.items()
        if (lost := _lost(carried, kept))
    ]
    return Commitment(kept, tuple(sentences))


def _pinned(base: Plan, pins: Pins) -> Plan:
    def begun(shipment: Shipment) -> bool:
        return pins.freeze_day is not None and (shipment.depart_day or 0) <= pins.freeze_day

    pinned = [shipment for shipment in base if shipment.asset is None and begun(shipment)]
    for unit, carried in by_unit(base).items():
        voyages = voyages_of(carried)
        under_way = max((n + 1 for n, voyage in enumerate(voyages) if any(map(begun, voyage))), default=0)
        pinned += carried if unit in pins.units else [x for voyage in voyages[:under_way] for x in voyage]
    return tuple(pinned)


def _lost(wanted: list[Shipment], kept: Plan) -> list[Shipment]:
    tons: dict[Shipment, float] = defaultdict(float)
    assets = {shipment.asset for shipment in wanted}
    for sign, shipments in (1, wanted), (-1, [shipment for shipment in kept if shipment.asset in assets]):
        for shipment in shipments:
            tons[replace(shipment, quantity=0.0)] += sign * shipment.quantity
    return [replace(journey, quantity=gap) for journey, gap in tons.items() if gap > TOLERANCE]


def _diverted(problem: Problem, kept: Plan, unit: tuple[str, int], carried: list[Shipment], day: int) -> Plan:
    """Land what the unit has loaded by the freeze day wherever that is soonest. Its later calls are given up."""
    others = [x for x in kept if (x.asset, x.unit) != unit or (x.unload_day or 0) <= day]
    planned = bookings_of(problem, [x for x in carried if (x.load_day or 0) <= day])
    aboard = [x for x in planned if x.unload + problem.first_day > day]
    if not aboard:
        return kept
    ledger, settled = Ledger(problem, problem.deadlines(False).tolist()), bookings_of(problem, others)
    ledger.enter(settled)
    last_day, last_port = max(
        call
        for x in planned
        for call in ((x.load, x.poe), (x.unload, x.pod))
        if call[0] + problem.first_day <= day
    )
    ports = problem.callable[problem.units["lift"][aboard[0].unit]].nonzero()[0].tolist()
    endings = [
        _landed(ledger, aboard, Position(last_port, last_day, True), day, first, ports) for first in ports
    ]
    best = min(
        endings,
        key=lambda xs: (-round(sum(x.tons for x in xs), 2), sum(x.tons * x.arrive for x in xs)),
        default=[],
    )
    return shipments_of(
        problem, merged(salvage(problem, shipments_of(problem, as_records([*settled, *best]))))
    )


def _landed(
    ledger: Ledger, aboard: list[Booking], at: Position, day: int, first: int, ports: list[int]
) -> list[Booking]:
    voyage = Voyage(ledger, aboard[0].unit, at)
    voyage.take_over(aboard)
    for port in [first, *sorted(ports, key=voyage.travel[first].__getitem__)]:
        voyage.unload(port, not_before=day + 1 - ledger.problem.first_day)
    return voyage.finish(check_route=False)


def _broken_pin(scenario: Scenario, who: str, pinned: list[Shipment], lost: list[Shipment]) -> str:
    names = sorted({shipment.requirement for shipment in lost})
    listed = ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
    faults = check_plan(scenario, pinned).faults
    # The checker numbers the shipments it is given, which means nothing here.
    cause = (
        re.sub(r"^Shipment \d+ \((.*?)\) ", r"\1 ", faults[0].message)
        if faults
        else "Other pinned cargo takes the room."
    )
    return f"{who} cannot keep to its pinned schedule for {sum(x.quantity for x in lost):,.0f} tons ({listed}). {cause}"
