"""Finds another way for cargo that is aboard or at a hub today, and cannot go on as planned."""

from collections import defaultdict

from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.construct.heuristic import onward_journeys
from deploy_core.solve.construct.voyage import Builder, Loaded, Voyage
from deploy_core.solve.model.arrays import NEVER, NONE
from deploy_core.solve.model.bookings import Booking
from deploy_core.solve.model.ledger import Position
from deploy_core.solve.model.parts import Part, joined, parts_of
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import DAY
from deploy_core.solve.replan.delays import what_works


def landed_elsewhere(
    problem: Problem, wanted: list[Booking], kept: list[Booking], missed: list[Booking]
) -> list[Booking]:
    """`kept`, in which each unit that lost cargo aboard lands all of it wherever is soonest.

    Such a unit gives up its later calls. Cargo that is then left at a hub goes on by the quick rule, and so
    does the cargo that has `missed` its second leg.
    """
    today, lost = problem.today, defaultdict[int, float](float)
    for sign, bookings in (1, wanted), (-1, kept):
        for booking in bookings:
            if (unit := _carrier(booking, today)) is not None:
                lost[unit] += sign * booking.tons
    troubled = sorted(unit for unit, tons in lost.items() if tons > TOLERANCE)
    settled = [x for x in kept if all(leg.unit not in troubled or leg.unload < today for leg in x.legs)]
    # Cargo that only waits for a troubled unit's onward leg may itself be aboard another.
    inbound = [
        part for part in _stranded(wanted, settled, today) if part.leg and part.leg.unit not in troubled
    ]
    inbound += [next(parts_of([booking])) for booking in missed]
    for unit in troubled:
        landed = _landed(problem, unit, wanted, settled, inbound)
        inbound += [part for part in landed if part.arrive == NONE and part.leg and part.leg.unload >= today]
        settled += joined(problem, landed)
    return settled + (onward_journeys(problem, inbound, settled) if inbound else [])


def arriving_later(problem: Problem, wanted: list[Booking], kept: list[Booking]) -> list[Booking]:
    """`kept`, with the cargo that is ashore and waits for its destination to take it."""

    def short_of(journeys: list[Booking]) -> list[Booking]:
        tons: dict[Booking, float] = defaultdict(float)
        alike: dict[object, Booking] = {}
        for sign, bookings in (1, wanted), (-1, journeys):
            for x in bookings:
                is_ashore = x.depart * DAY < problem.today and all(y.unload < problem.today for y in x.legs)
                if is_ashore:
                    # Its hours may have been rounded.
                    key = x.cargo, x.depart, *((y.unit, y.load // DAY, y.unload // DAY) for y in x.legs)
                    tons[alike.setdefault(key, x)] += sign * x.tons
        return [x._replace(tons=left) for x, left in tons.items() if left > TOLERANCE]

    waiting = short_of(kept)
    for day in range(problem.today // DAY, problem.days):
        is_open = problem.capacity[problem.cargo["destination"], day] > 0
        if offered := [x._replace(arrive=day) for x in waiting if is_open[x.cargo]]:
            kept = what_works(problem, offered, kept)
            waiting = short_of(kept)
    return kept


def _carrier(booking: Booking, today: int) -> int | None:
    """The unit that has it aboard as today begins."""
    return next((leg.unit for leg in booking.legs if leg.load < today <= leg.unload), None)


def _stranded(wanted: list[Booking], settled: list[Booking], today: int) -> list[Part]:
    """The first legs, already begun, whose onward legs are no longer planned."""
    tons: dict[tuple[int, ...], float] = defaultdict(float)
    parts: dict[tuple[int, ...], Part] = {}
    for sign, bookings in (1, wanted), (-1, settled):
        for x in bookings:
            if len(x.legs) == 2 and x.legs[0].load < today <= x.legs[1].load:
                unit, poe, load, pod, unload = x.legs[0]
                key = (
                    x.cargo,
                    x.depart,
                    unit,
                    poe,
                    load // DAY,
                    pod,
                    unload // DAY,
                )  # its hours may have slipped
                tons[key] += sign * x.tons
                parts[key] = Part(x.cargo, x.depart, NONE, x.legs[0], NONE, 0.0)
    return [parts[key]._replace(tons=left) for key, left in tons.items() if left > TOLERANCE]


def _landed(
    problem: Problem, unit: int, wanted: list[Booking], settled: list[Booking], inbound: list[Part]
) -> list[Part]:
    today, aboard, done = problem.today, [], []
    by_hub = [[NEVER] * problem.ports for _ in problem.eligibility.flows]
    for part in parts_of(booking for booking in wanted if _carrier(booking, today) == unit):
        if part.leg and part.leg.unload < today:
            done.append(part)
        elif part.leg and part.leg.load < today:
            aboard.append(Loaded(part.cargo, part.depart, part.hub, part.leg.poe, part.leg.load, part.tons))
            if part.arrive == NONE:
                flow = problem.cargo["flow"][part.cargo]
                by_hub[flow] = problem.unhindered.days_from_hub[flow].tolist()
    legs = [leg for booking in wanted for leg in booking.legs if leg.unit == unit]
    time, here = max(call for x in legs for call in ((x.load, x.poe), (x.unload, x.pod)) if call[0] < today)
    builder = Builder(problem, problem.deadlines(on_time_only=False), settled)
    for part in inbound:
        builder.enter(part)
    before, asset_class = builder.ledger.checkpoint(), builder.ledger.class_of[unit]
    ports = problem.callable[asset_class].nonzero()[0].tolist()
    endings: list[list[Part]] = [[]]
    for first in ports:
        voyage = Voyage(builder, unit, by_hub)
        voyage.position, voyage.aboard = Position(here, time, worked=True), list(aboard)
        for port in [first, *sorted(ports, key=problem.travel[asset_class, first].tolist().__getitem__)]:
            voyage.unload(port, first_day=today // DAY)
        endings.append(voyage.landed)
        builder.ledger.roll_back(before)

    def arrival(part: Part) -> int:
        if part.arrive != NONE or part.leg is None:
            return part.arrive
        return int(part.leg.unload // DAY + by_hub[problem.cargo["flow"][part.cargo]][part.leg.pod])

    best = min(
        endings, key=lambda xs: (-round(sum(x.tons for x in xs), 2), sum(x.tons * arrival(x) for x in xs))
    )
    return [*done, *best]
