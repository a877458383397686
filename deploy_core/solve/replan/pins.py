"""Commitments in a replan: which journeys of the base plan stand, and which of them a change breaks."""

from collections import defaultdict
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from deploy_core.plan import Plan, Shipment
from deploy_core.plan.journeys import Journey, journeys_of, legs_of
from deploy_core.plan.past import Past, Unfinished, is_loaded, mishap, unfinished_in
from deploy_core.plan.shipment import TOLERANCE, by_unit
from deploy_core.plan.voyages import voyages_of
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes.operation import HoldUp, KeepOff, LoseUnit, MissLift, Pin, PutOn, Withdraw
from deploy_core.solve.construct.warm_start import warm_start
from deploy_core.solve.model.arrays import DUST, NEVER
from deploy_core.solve.model.bookings import Booking, as_records, itineraries_of, merged
from deploy_core.solve.model.problem import Problem, problem_of
from deploy_core.solve.model.shipments import bookings_of, shipments_of
from deploy_core.solve.model.timing import DAY
from deploy_core.solve.replan.at_sea import arriving_later, landed_elsewhere
from deploy_core.solve.replan.broken_pins import broken_pins
from deploy_core.solve.replan.delays import after_delays, what_works
from deploy_core.solve.replan.positions import from_today
from deploy_core.solve.replan.remainder import in_rows_of, remainder_of


@dataclass(frozen=True)
class Pins:
    """`units` keep their schedules, and do nothing else. Up to `freeze_day`, all is as in the base plan.

    Cargo that is loaded by that day keeps its whole journey. Cargo that has only left for its port starts from there.
    """

    units: frozenset[tuple[str, int]] = frozenset()
    freeze_day: int | None = None
    others: tuple[Pin, ...] = ()  # what has happened to units, and the cargo that is put on or kept off them
    plan: Plan | None = field(default=None, compare=False)  # the base plan, if the search starts from another
    unfinished: tuple[Unfinished, ...] = ()  # beside the base plan

    @property
    def past(self) -> Past | None:
        return None if self.freeze_day is None else Past(self.freeze_day + 1, self.others, self.unfinished)

    def unfinished_by(self, scenario: Scenario, plan: Plan) -> tuple[Unfinished, ...]:
        """Beside a plan that was made within these pins."""
        return unfinished_in(scenario, plan, self.plan or (), self.past) if self.past else ()

    def __bool__(self) -> bool:
        return bool(self.units or self.others) or self.freeze_day is not None


class Commitment(NamedTuple):
    problem: Problem  # in which nothing new leaves by the freeze day, or rides a pinned unit
    pinned: list[Booking]
    others: list[Booking]  # the rest of the base plan
    broken: tuple[str, ...]


def commit(whole: Problem, base: Plan, pins: Pins) -> Commitment:
    """The pinned journeys, as far as the scenario allows them. Cargo at sea that cannot land is diverted."""
    if not pins:
        return Commitment(whole, [], bookings_of(whole, base), ())
    planned = base if pins.plan is None else pins.plan
    pinned, scenario, past = _pinned(whole, planned, pins), whole.scenario, pins.past
    names = [(whole.asset_ids[asset], number) for asset, number in whole.units[["asset", "number"]].tolist()]
    if past is None:
        firm = kept = what_works(whole, bookings_of(whole, legs_of(pinned)))
        problem, standing = remainder_of(whole, pins.others, (), ()), shipments_of(whole, as_records(kept))
    else:
        # What is under way may stay as it is, whatever new cargo must do.
        under_way = from_today(whole, bookings_of(whole, planned), past)
        wanted, kept = after_delays(under_way, bookings_of(whole, legs_of(pinned)), pins.others)
        at_hubs = bookings_of(whole, legs_of(_left_at_hubs(planned, pins)))
        kept = what_works(under_way, landed_elsewhere(under_way, wanted, kept, at_hubs))
        kept = arriving_later(under_way, wanted, kept)
        firm = _firm(under_way, kept, {unit for unit, name in enumerate(names) if name in pins.units})
        pinned = [x for x in _retimed(whole, pinned, wanted) if _is_firm(x, past.today, pins.units)]
        standing = shipments_of(whole, as_records(firm))
        problem = remainder_of(whole, pins.others, unfinished_in(scenario, standing, planned, past), standing)
        cargo = problem.cargo.copy()
        cargo["ready"] = cargo["ready"].clip(past.today - whole.first_day)
        problem = replace(problem, cargo=cargo, today=under_way.today, not_before=under_way.not_before)
    units = problem.units.copy()
    units["held"] = [name in pins.units or bool(past and past.is_gone(*name)) for name in names]
    others = _beside(bookings_of(whole, base), kept if base == planned else firm)
    return Commitment(
        replace(problem, units=units),
        in_rows_of(problem, whole, [x._replace(pinned=True) for x in firm]),
        in_rows_of(problem, whole, [*others, *_beside(kept, firm)] if base == planned else others),
        broken_pins(scenario, pinned, journeys_of(standing)),
    )


def _is_firm(journey: Journey, today: int, held: frozenset[tuple[str, int]]) -> bool:
    by_land = journey.legs[0].asset is None and journey.depart_day < today
    return by_land or is_loaded(journey, today) or any((x.asset, x.unit) in held for x in journey.legs)


def _firm(problem: Problem, kept: list[Booking], held: set[int]) -> list[Booking]:
    """The journeys that the search may not change. A unit keeps them all if it needs a later call as a short cut."""
    while True:
        firm = [
            x
            for x in kept
            if (x.legs[0].load if x.legs else x.depart * DAY) < problem.today
            or any(leg.unit in held for leg in x.legs)
        ]
        calls = itineraries_of(problem, as_records(firm))
        if not (needy := set(calls.unit[~calls.reachable].tolist()) - held):
            return firm
        held = held | needy


def within(scenario: Scenario, plan: Plan, pins: Pins) -> Plan:
    """What works of a plan, beside the pinned journeys. The checker knows nothing of pins."""
    problem, pinned, others, _ = commit(problem_of(scenario), plan, pins)
    return shipments_of(problem, merged(problem, warm_start(problem, others, pinned)))


def _left_at_hubs(planned: Plan, pins: Pins) -> list[Journey]:
    """Those that missed their second leg."""
    return [
        journey
        for journey in journeys_of(planned)
        if isinstance(report := mishap(journey, pins.others), MissLift)
        and journey.legs[0].unloaded_at[0] < report.today
    ]


def _beside(bookings: list[Booking], pinned: list[Booking]) -> list[Booking]:
    """The tons that are not pinned. A unit whose pinned calls have moved keeps no others among them."""
    tons: dict[Booking, float] = defaultdict(float)
    for sign, journeys in (1, bookings), (-1, pinned):
        for booking in journeys:
            tons[booking._replace(tons=0.0)] += sign * booking.tons
    moved = {leg.unit for booking, left in tons.items() if left < -TOLERANCE for leg in booking.legs}
    ends = sorted((leg.unit, leg.unload) for booking in pinned for leg in booking.legs)
    busy_until = {unit: time for unit, time in ends if unit in moved}
    return [
        booking._replace(tons=left)
        for booking, left in tons.items()
        if left > DUST and all(leg.load >= busy_until.get(leg.unit, 0) for leg in booking.legs)
    ]


def _retimed(whole: Problem, pinned: list[Journey], wanted: list[Booking]) -> list[Journey]:
    """A reported delay breaks no pin. Journeys that the scenario has lost a part of are still to be named."""
    unknown = (
        [journey for journey in pinned if not bookings_of(whole, journey.legs)]
        if len(wanted) < len(pinned)
        else []
    )
    return [*journeys_of(shipments_of(whole, as_records(wanted))), *unknown]


def _pinned(whole: Problem, base: Plan, pins: Pins) -> list[Journey]:
    """The journeys that are firm, and the rest of a late unit's voyage, which is put off with it."""
    journeys, past = journeys_of(base), pins.past
    committed = {x.legs[0] for x in journeys if _is_firm(x, past.today if past else -NEVER, pins.units)}
    begun = {x.legs[0] for x in journeys if past and x.depart_day < past.today}
    for unit, carried in by_unit(base).items():
        if any(isinstance(pin, HoldUp) and pin.covers(*unit) for pin in pins.others):
            committed.update(
                x for voyage in voyages_of(carried) if begun.intersection(voyage) for x in voyage
            )
    journeys = [journey for journey in journeys if not _is_released(journey, pins)]
    while True:
        pinned = [journey for journey in journeys if committed.intersection(journey.legs)]
        if not (needed := _short_cuts(whole, pinned, legs_of(journeys)) - committed):
            return pinned
        committed |= needed


def _short_cuts(whole: Problem, pinned: list[Journey], plan: Plan) -> set[Shipment]:
    """A unit may reach a pinned call in time only by way of its earlier ones, as when it refuels at them."""
    calls, names = itineraries_of(whole, as_records(bookings_of(whole, legs_of(pinned)))), whole.units
    last_days = {
        (whole.asset_ids[names["asset"][unit]], int(names["number"][unit])): day + whole.first_day
        for unit, day in zip(calls.unit[~calls.reachable], calls.day[~calls.reachable], strict=True)
    }
    return {
        shipment
        for unit, carried in by_unit(plan).items()
        for shipment in carried
        if unit in last_days and shipment.loaded_at[0] <= last_days[unit]
    }


def _is_released(journey: Journey, pins: Pins) -> bool:
    """Whether it was lost or left behind; or is not yet loaded, and must now go another way."""
    if mishap(journey, pins.others):
        return True
    if pins.freeze_day is not None and is_loaded(journey, pins.freeze_day + 1):
        return False
    for pin in pins.others:
        legs = [leg for leg in journey.legs if pin.covers(leg.asset, leg.unit)]
        if isinstance(pin, LoseUnit | Withdraw) and legs:
            return True
        if isinstance(pin, PutOn | KeepOff) and journey.requirement in pin.requirements:
            # Cargo that has left by land cannot be called back.
            by_land = not journey.legs[0].asset and pins.past and journey.depart_day < pins.past.today
            if not by_land and (bool(legs) if isinstance(pin, KeepOff) else len(legs) < len(journey.legs)):
                return True
    return False
