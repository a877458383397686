"""Keeps what still works of an earlier plan, in a scenario that may have changed."""

from collections.abc import Iterable, Sequence
from dataclasses import replace
from itertools import pairwise

from deploy_core.solve.model.arrays import NONE, Records, as_lists
from deploy_core.solve.model.bookings import (
    Booking,
    Itineraries,
    Leg,
    as_records,
    call_keys,
    itineraries_of,
    reachable,
)
from deploy_core.solve.model.ledger import Ledger, Position
from deploy_core.solve.model.parts import needed_at_hub
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import DAY, earliest_call
from deploy_core.solve.model.uses import most_tons

ROUNDING = 1e-5  # tons. Plans are stored rounded, which must not count as a breach.


def warm_start(problem: Problem, earlier: Iterable[Booking], pinned: Sequence[Booking] = ()) -> Records:
    """A valid plan, with all of `pinned`. Where limits have shrunk, earlier arrivals keep their tons first."""
    possible = _with_hours_that_work(problem, [*pinned, *possible_bookings(problem, earlier)])
    ledger, kept = Ledger(problem), []
    for booking in sorted(possible, key=lambda x: (not x.pinned, x.arrive, x)):
        before = ledger.checkpoint()
        if tons := booking.tons if booking.pinned else _tons_that_fit(ledger, booking):
            kept.append(booking._replace(tons=tons))
            ledger.enter(kept[-1])
        else:
            ledger.roll_back(before)
        ledger.forget_checkpoints()
    return reachable(problem, as_records(kept))


def favouring(problem: Problem, bookings: Iterable[Booking]) -> Problem:
    """The same problem, in which the search favours this plan's calls. The plan need not be valid."""
    return replace(problem, earlier_calls=call_keys(problem, calls_within(problem, bookings)))


def calls_within(problem: Problem, bookings: Iterable[Booking]) -> Itineraries:
    """Those of the journeys that lie within the problem's days."""
    end = problem.days * DAY
    within = [x for x in bookings if all(0 <= leg.load <= leg.unload < end for leg in x.legs)]
    return itineraries_of(problem, as_records(within))


def possible_bookings(problem: Problem, bookings: Iterable[Booking]) -> list[Booking]:
    """Those that would each be valid if there were room."""
    return [booking for booking in bookings if _keeps_the_rules(problem, booking)]


def _tons_that_fit(ledger: Ledger, booking: Booking) -> float:
    for unit, poe, load, pod, unload in booking.legs:
        for port, time in (poe, load), (pod, unload):
            if ledger.find_call(unit, time) == NONE and not ledger.has_berth(unit, port, time // DAY):
                return 0.0
            if ledger.calls[ledger.open_call(unit, port, time)].port != port:
                return 0.0
    wanted = min(booking.tons, float(ledger.left[booking.cargo]))
    if item := ledger.cargo["item"][booking.cargo]:
        wanted = int(wanted / item + 1e-3) * item
    room = most_tons(ledger.uses, ledger.list_uses(booking), ledger.spare, wanted)
    tons = ledger.portion(booking.cargo, room + ROUNDING, wanted)
    return tons if tons > 10 * ROUNDING else 0.0


def _with_hours_that_work(problem: Problem, bookings: list[Booking]) -> list[Booking]:
    """A timed call that can no longer start at its hour is put later that day, if that is enough."""
    if not problem.units["timed"].any():
        return bookings
    calls, timing = itineraries_of(problem, as_records(bookings)), as_lists(problem.timing)
    units, moved = problem.units[["asset_class", "start", "ready"]].tolist(), {}
    last_unit, position = NONE, Position(NONE, 0, worked=False)
    for unit, time, port in zip(calls.unit.tolist(), calls.time.tolist(), calls.port.tolist(), strict=True):
        asset_class, start, ready = units[unit]
        if unit != last_unit:
            last_unit, position = unit, Position(start, ready * DAY, worked=False)
        earliest = earliest_call(timing, asset_class, *position, port, time // DAY)
        if earliest // DAY == time // DAY:
            position = Position(port, max(time, earliest), worked=True)
            moved[unit, time] = position.time

    def settled(leg: Leg) -> Leg:
        load, unload = (moved.get((leg.unit, time), time) for time in (leg.load, leg.unload))
        return leg._replace(load=load, unload=unload)

    bookings = [booking._replace(legs=tuple(map(settled, booking.legs))) for booking in bookings]
    return [booking for booking in bookings if all(leg.load < leg.unload for leg in booking.legs)]


def _keeps_the_rules(problem: Problem, booking: Booking) -> bool:
    row, depart, arrive, legs, tons, _ = booking
    cargo = problem.cargo[row]
    if depart < cargo["ready"] or arrive >= problem.days or not tons > 0:
        return False
    if not legs:
        return bool(depart + cargo["land_days"] <= arrive)
    first, last = legs[0], legs[-1]
    return bool(
        all(_may_ride(problem, row, leg) for leg in legs)
        and max(depart + problem.to_poe[row, first.poe], cargo["first_load"]) <= first.load // DAY
        and all(x.unload // DAY <= needed_at_hub(problem, x.pod, y) for x, y in pairwise(legs))
        and cargo["first_unload"] <= last.unload // DAY <= arrive - problem.from_pod[row, last.pod]
    )


def _may_ride(problem: Problem, row: int, leg: Leg) -> bool:
    unit = problem.units[leg.unit]
    return bool(
        problem.carries[row, unit["asset_class"]]
        and not unit["held"]
        and all(
            problem.callable[unit["asset_class"], x] and problem.handles[row, x] for x in (leg.poe, leg.pod)
        )
        and leg.poe != leg.pod
        and leg.load < leg.unload
    )
