"""Finds another port for cargo that is aboard on the freeze day, and cannot be landed as planned."""

from collections import defaultdict

from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.construct.voyage import Builder, Loaded, Voyage
from deploy_core.solve.model.bookings import Booking
from deploy_core.solve.model.ledger import Position
from deploy_core.solve.model.parts import Part, joined, parts_of
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import DAY


def landed_elsewhere(problem: Problem, wanted: list[Booking], kept: list[Booking], day: int) -> list[Booking]:
    """`kept`, in which each unit that lost cargo aboard lands all of it wherever is soonest.

    Such a unit gives up its later calls. Cargo that it was taking to a hub must now go all the way on it.
    """
    lost: dict[int, float] = defaultdict(float)
    for sign, bookings in (1, wanted), (-1, kept):
        for booking in bookings:
            if (unit := _carrier(booking, day)) is not None:
                lost[unit] += sign * booking.tons
    for unit in sorted(unit for unit, tons in lost.items() if tons > TOLERANCE):
        settled = [x for x in kept if all(leg.unit != unit or leg.unload // DAY <= day for leg in x.legs)]
        kept = [*settled, *_landed(problem, unit, wanted, settled, day)]
    return kept


def _carrier(booking: Booking, day: int) -> int | None:
    """The unit that has it aboard at the end of a day."""
    return next((leg.unit for leg in booking.legs if leg.load // DAY <= day < leg.unload // DAY), None)


def _landed(
    problem: Problem, unit: int, wanted: list[Booking], settled: list[Booking], day: int
) -> list[Booking]:
    aboard, done = [], []
    for part in parts_of(booking for booking in wanted if _carrier(booking, day) == unit):
        if part.leg and part.leg.unload // DAY <= day:
            done.append(part)
        elif part.leg and part.leg.load // DAY <= day:
            aboard.append(Loaded(part.cargo, part.depart, part.hub, part.leg.poe, part.leg.load, part.tons))
    legs = [leg for booking in wanted for leg in booking.legs if leg.unit == unit]
    time, here = max(
        call for x in legs for call in ((x.load, x.poe), (x.unload, x.pod)) if call[0] // DAY <= day
    )
    builder = Builder(problem, problem.deadlines(on_time_only=False), settled)
    before, asset_class = builder.ledger.checkpoint(), builder.ledger.class_of[unit]
    ports = problem.callable[asset_class].nonzero()[0].tolist()
    endings: list[list[Part]] = [[]]
    for first in ports:
        voyage = Voyage(builder, unit)
        voyage.position, voyage.aboard = Position(here, time, worked=True), list(aboard)
        for port in [first, *sorted(ports, key=problem.travel[asset_class, first].tolist().__getitem__)]:
            voyage.unload(port, first_day=day + 1)
        endings.append(voyage.landed)
        builder.ledger.roll_back(before)
    best = min(
        endings, key=lambda xs: (-round(sum(x.tons for x in xs), 2), sum(x.tons * x.arrive for x in xs))
    )
    return joined(problem, [*done, *best])
