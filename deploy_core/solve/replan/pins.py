"""Commitments in a replan: which journeys of the base plan stand, and which of them a change breaks."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from deploy_core.plan import Plan, Shipment, check_plan
from deploy_core.plan.hindsight import unnumbered
from deploy_core.plan.journeys import Journey, journeys_of
from deploy_core.plan.past import Past, Unfinished, is_loaded, mishap, unfinished_in
from deploy_core.plan.shipment import TOLERANCE, by_unit
from deploy_core.plan.voyages import voyages_of
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes.operation import KeepOff, LoseUnit, MissLift, Pin, PutOn, Withdraw
from deploy_core.solve.construct.warm_start import warm_start
from deploy_core.solve.model.arrays import DUST
from deploy_core.solve.model.bookings import Booking, as_records, itineraries_of, merged
from deploy_core.solve.model.problem import Problem, problem_of
from deploy_core.solve.model.shipments import bookings_of, shipments_of
from deploy_core.solve.replan.at_sea import arriving_later, landed_elsewhere
from deploy_core.solve.replan.delays import after_delays, what_works
from deploy_core.solve.replan.positions import from_today
from deploy_core.solve.replan.remainder import in_rows_of, remainder_of


@dataclass(frozen=True)
class Pins:
    """`units` keep their schedules, and do nothing else. Up to `freeze_day`, all is as in the base plan.

    The cargo of a voyage that has begun by that day, if only on the road to its port, keeps its whole journey.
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
    if past is None:
        kept = what_works(whole, wanted := bookings_of(whole, _shipments(pinned)))
        problem, standing = remainder_of(whole, pins.others, (), ()), shipments_of(whole, as_records(kept))
    else:
        moved = from_today(whole, bookings_of(whole, planned), past)
        # What is under way may stay as it is, whatever new cargo must do.
        under_way = replace(whole, today=moved.today, not_before=moved.not_before)
        wanted, kept = after_delays(under_way, bookings_of(whole, _shipments(pinned)), pins.others)
        at_hubs = bookings_of(whole, _shipments(_left_at_hubs(planned, pins)))
        kept = what_works(under_way, landed_elsewhere(under_way, wanted, kept, at_hubs))
        kept = arriving_later(under_way, wanted, kept)
        pinned, standing = _retimed(whole, pinned, wanted), shipments_of(whole, as_records(kept))
        problem = remainder_of(whole, pins.others, unfinished_in(scenario, standing, planned, past), standing)
        cargo = problem.cargo.copy()
        cargo["ready"] = cargo["ready"].clip(past.today - whole.first_day)
        problem = replace(problem, cargo=cargo, today=moved.today, not_before=moved.not_before)
    units = problem.units.copy()
    names = [(problem.asset_ids[asset], number) for asset, number in units[["asset", "number"]].tolist()]
    units["held"] = [name in pins.units or bool(past and past.is_gone(*name)) for name in names]
    return Commitment(
        replace(problem, units=units),
        in_rows_of(problem, whole, [x._replace(pinned=True) for x in kept]),
        in_rows_of(problem, whole, _beside(bookings_of(whole, base), kept)),
        _broken_pins(scenario, pinned, journeys_of(standing)),
    )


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


def _shipments(journeys: Sequence[Journey]) -> Plan:
    return tuple(leg for journey in journeys for leg in journey.legs)


def _pinned(whole: Problem, base: Plan, pins: Pins) -> list[Journey]:
    journeys, day = journeys_of(base), pins.freeze_day
    begun = {x.legs[0] for x in journeys if day is not None and x.depart_day <= day}
    committed = set(begun)
    for unit, carried in by_unit(base).items():
        voyages = voyages_of(carried)
        under_way = max((n + 1 for n, voyage in enumerate(voyages) if begun.intersection(voyage)), default=0)
        committed.update(
            carried if unit in pins.units else (x for voyage in voyages[:under_way] for x in voyage)
        )
    journeys = [journey for journey in journeys if not _is_released(journey, pins)]
    while True:
        pinned = [journey for journey in journeys if committed.intersection(journey.legs)]
        if not (needed := _short_cuts(whole, pinned, _shipments(journeys)) - committed):
            return pinned
        committed |= needed


def _short_cuts(whole: Problem, pinned: list[Journey], plan: Plan) -> set[Shipment]:
    """A unit may reach a pinned call in time only by way of its earlier ones, as when it refuels at them."""
    calls, names = itineraries_of(whole, as_records(bookings_of(whole, _shipments(pinned)))), whole.units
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
    cause = unnumbered(faults[0].message) if faults else "Other pinned cargo takes the room."
    return f"{who} cannot keep to its pinned schedule for {sum(lost.values()):,.0f} tons ({listed}). {cause}"
