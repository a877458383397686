"""Commitments in a replan: which journeys of the base plan stand, and which of them a change breaks."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from deploy_core.plan import Plan, check_plan
from deploy_core.plan.journeys import Journey, journeys_of
from deploy_core.plan.shipment import TOLERANCE, by_unit
from deploy_core.plan.voyages import voyages_of
from deploy_core.scenario import Scenario
from deploy_core.solve.construct.warm_start import warm_start
from deploy_core.solve.model.bookings import Booking, as_bookings, as_records, merged
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.shipments import bookings_of, shipments_of
from deploy_core.solve.replan.at_sea import landed_elsewhere


@dataclass(frozen=True)
class Pins:
    """`units` keep their schedules, and do nothing else. Up to `freeze_day`, all is as in the base plan.

    The cargo of a voyage that has begun by that day, if only on the road to its port, keeps its whole journey.
    """

    units: frozenset[tuple[str, int]] = frozenset()
    freeze_day: int | None = None

    def __bool__(self) -> bool:
        return bool(self.units) or self.freeze_day is not None


class Commitment(NamedTuple):
    problem: Problem  # in which nothing new leaves by the freeze day, or rides a pinned unit
    pinned: list[Booking]
    others: list[Booking]  # the rest of the base plan
    broken: tuple[str, ...]


def commit(whole: Problem, base: Plan, pins: Pins) -> Commitment:
    """The pinned journeys, as far as the scenario allows them. Cargo at sea that cannot land is diverted."""
    if not pins:
        return Commitment(whole, [], bookings_of(whole, base), ())
    pinned, others = _divide(base, pins)
    wanted = bookings_of(whole, _shipments(pinned))
    kept = _what_works(whole, wanted)
    if pins.freeze_day is not None:
        kept = _what_works(whole, landed_elsewhere(whole, wanted, kept, pins.freeze_day - whole.first_day))
    broken = _broken_pins(whole.scenario, pinned, journeys_of(shipments_of(whole, as_records(kept))))
    pinned_bookings = [booking._replace(pinned=True) for booking in kept]
    return Commitment(_within(whole, pins), pinned_bookings, bookings_of(whole, _shipments(others)), broken)


def _what_works(whole: Problem, wanted: list[Booking]) -> list[Booking]:
    return as_bookings(merged(whole, warm_start(whole, wanted)))


def _within(whole: Problem, pins: Pins) -> Problem:
    cargo, units = whole.cargo.copy(), whole.units.copy()
    if pins.freeze_day is not None:
        cargo["ready"] = cargo["ready"].clip(pins.freeze_day + 1 - whole.first_day)
    names = units[["asset", "number"]].tolist()
    units["held"] = [(whole.asset_ids[asset], number) in pins.units for asset, number in names]
    return replace(whole, cargo=cargo, units=units)


def _shipments(journeys: Sequence[Journey]) -> Plan:
    return tuple(leg for journey in journeys for leg in journey.legs)


def _divide(base: Plan, pins: Pins) -> tuple[list[Journey], list[Journey]]:
    """The journeys that are pinned, and the others."""
    journeys, day = journeys_of(base), pins.freeze_day
    begun = {x.legs[0] for x in journeys if day is not None and x.depart_day <= day}
    committed = set(begun)
    for unit, carried in by_unit(base).items():
        voyages = voyages_of(carried)
        under_way = max((n + 1 for n, voyage in enumerate(voyages) if begun.intersection(voyage)), default=0)
        committed.update(
            carried if unit in pins.units else (x for voyage in voyages[:under_way] for x in voyage)
        )
    return (
        [journey for journey in journeys if committed.intersection(journey.legs)],
        [journey for journey in journeys if not committed.intersection(journey.legs)],
    )


def _broken_pins(scenario: Scenario, wanted: list[Journey], kept: list[Journey]) -> tuple[str, ...]:
    """A sentence for each unit that loses pinned cargo. A call put off by some hours loses none."""
    tons: dict[Plan, float] = defaultdict(float)
    for sign, journeys in (1, wanted), (-1, kept):
        for journey in journeys:
            bare = (
                replace(x, quantity=0.0, load_hour=None, unload_hour=None, journey=None) for x in journey.legs
            )
            tons[tuple(bare)] += sign * journey.quantity
    lost: dict[tuple[str, int], dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for legs, gap in tons.items():
        if gap > TOLERANCE:
            lost[legs[-1].asset or "", legs[-1].unit or 0][legs[-1].requirement] += gap
    return tuple(
        _broken_pin(
            scenario,
            unit,
            [x for x in wanted if (x.legs[-1].asset or "", x.legs[-1].unit or 0) == unit],
            cargo,
        )
        for unit, cargo in sorted(lost.items())
    )


def _broken_pin(
    scenario: Scenario, unit: tuple[str, int], pinned: list[Journey], lost: dict[str, float]
) -> str:
    (asset, number), names = unit, sorted(lost)
    single = asset in scenario.asset_by_id and scenario.asset_by_id[asset].count == number == 1
    who = "Cargo going by land" if not asset else asset if single else f"{asset} #{number}"
    listed = ", ".join(names[:3]) + (f" and {len(names) - 3} more" if len(names) > 3 else "")
    faults = check_plan(scenario, _shipments(pinned)).faults
    # The checker numbers the shipments it is given, which means nothing here.
    cause = (
        re.sub(r"^Shipment \d+ \((.*?)\) ", r"\1 ", faults[0].message)
        if faults
        else "Other pinned cargo takes the room."
    )
    return f"{who} cannot keep to its pinned schedule for {sum(lost.values()):,.0f} tons ({listed}). {cause}"
