"""What becomes of the voyages under way when their units are held up."""

from collections.abc import Sequence

from deploy_core.plan.shipment import TOLERANCE
from deploy_core.scenario.changes.operation import HoldUp, Pin
from deploy_core.solve.construct.warm_start import warm_start
from deploy_core.solve.model.bookings import Booking, Leg, as_bookings, merged
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import DAY
from deploy_core.solve.replan.positions import units_of

LONGEST_WAIT = 3  # days that a late unit waits for room to keep its voyage whole


def what_works(problem: Problem, wanted: list[Booking], first: Sequence[Booking] = ()) -> list[Booking]:
    """`first` is known to work, and has first claim on the room."""
    kept = warm_start(problem, wanted, [booking._replace(pinned=True) for booking in first])
    kept["pinned"] = 0
    return as_bookings(merged(problem, kept))


def after_delays(
    problem: Problem, bookings: list[Booking], pins: Sequence[Pin]
) -> tuple[list[Booking], list[Booking]]:
    """The journeys with each late unit's calls put off, and what works of them. It takes no room from others."""
    late = {unit for pin in pins if isinstance(pin, HoldUp) for unit in units_of(problem, pin)}
    days = {unit: delay for unit in late if (delay := _days_late(problem, unit, bookings))}
    delayed, others = list[Booking](), list[Booking]()
    for booking in bookings:
        is_delayed = any(leg.unit in days and leg.unload >= problem.today for leg in booking.legs)
        (delayed if is_delayed else others).append(booking)
    settled = what_works(problem, others)
    if not delayed:
        return others, settled

    def after(wait: int) -> tuple[list[Booking], list[Booking]]:
        moved = [
            _put_off(x, {unit: delay + wait for unit, delay in days.items()}, problem.today) for x in delayed
        ]
        return [*others, *moved], what_works(problem, moved, settled)

    whole = sum(booking.tons for booking in (*settled, *delayed)) - TOLERANCE
    tries = map(after, range(LONGEST_WAIT + 1))
    return next((each for each in tries if sum(booking.tons for booking in each[1]) >= whole), None) or after(
        0
    )


def _days_late(problem: Problem, unit: int, bookings: list[Booking]) -> int:
    legs = [leg for booking in bookings for leg in booking.legs if leg.unit == unit]
    calls = {call for leg in legs for call in ((leg.load, leg.poe), (leg.unload, leg.pod))}
    waits = (int(problem.not_before[unit, port]) - time for time, port in calls if time >= problem.today)
    return min(problem.days, -(-max([0, *waits]) // DAY))


def _put_off(booking: Booking, days: dict[int, int], today: int) -> Booking:
    def later(leg: Leg) -> Leg:
        load, unload = (
            time + days.get(leg.unit, 0) * DAY * (time >= today) for time in (leg.load, leg.unload)
        )
        return leg._replace(load=load, unload=unload)

    legs = tuple(map(later, booking.legs))
    return booking._replace(
        legs=legs, arrive=booking.arrive + (legs[-1].unload - booking.legs[-1].unload) // DAY
    )
