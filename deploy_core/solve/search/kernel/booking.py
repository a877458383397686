"""Books as much of a requirement as one journey allows, choosing its days at the origin and destination."""

import math

from deploy_core.solve.model.bookings import BY_LAND
from deploy_core.solve.model.problem import DUST
from deploy_core.solve.search.kernel.board import NONE, Board
from deploy_core.solve.search.kernel.jit import inlined, kernel
from deploy_core.solve.search.kernel.ledger import book, has_space


@inlined
def portion(b: Board, row: int, room: float) -> float:
    """All the loose tons if they fit; otherwise whole steps that leave no sliver behind."""
    cargo = b.cargo[row]
    loose: float = cargo.loose
    if room >= loose - DUST:
        return loose
    tons: float = math.floor(min(room, loose - cargo.least) / cargo.step + DUST) * cargo.step
    return tons if tons >= cargo.least - DUST else 0.0


@inlined
def roomiest_day(b: Board, site: int, first: int, last: int, step: int, tons: float) -> int:
    """The first day, going from `first` to `last`, that takes all the tons; else the one that takes most."""
    best = first
    for day in range(first, last + step, step):
        if b.spare[site, day] >= tons:
            return day
        if b.spare[site, day] > b.spare[site, best]:
            best = day
    return best


@kernel
def _book_between_sites(
    b: Board,
    row: int,
    unit: int,
    load: int,
    unload: int,
    leave_by: int,
    arrive_from: int,
    latest: int,
    room: float,
) -> None:
    cargo = b.cargo[row]
    while cargo.loose > DUST and arrive_from <= latest and has_space(b):
        wanted = portion(b, row, room)
        if wanted == 0:
            return
        # Any day up to the due day is as good as another; after it, only the first.
        as_good = min(max(arrive_from, cargo.due), latest)
        depart = roomiest_day(b, cargo.origin, leave_by, cargo.ready, -1, wanted)
        arrive = roomiest_day(b, cargo.destination, arrive_from, as_good, 1, wanted)
        leaving, arriving = b.spare[cargo.origin, depart], b.spare[cargo.destination, arrive]
        if cargo.origin == cargo.destination and depart == arrive:
            arriving /= 2
        tons = portion(b, row, min(room, leaving, arriving))
        if tons > 0:
            book(b, row, unit, depart, load, unload, arrive, tons)
            room -= tons
        elif leaving < arriving:
            return
        else:
            arrive_from = as_good + 1


@kernel
def book_by_land(b: Board, row: int, arrive: int) -> None:
    cargo = b.cargo[row]
    _book_between_sites(
        b, row, BY_LAND, BY_LAND, BY_LAND, arrive - cargo.land_days, arrive, arrive, cargo.loose
    )


@kernel
def book_aboard(b: Board, row: int, unit: int, load: int, unload: int, latest: int, most: float) -> None:
    """Up to `most` tons between two calls, arriving by `latest`. Does nothing if the journey breaks a rule."""
    cargo, on, off = b.cargo[row], b.calls[unit, load], b.calls[unit, unload]
    if load >= unload or on.port == NONE or off.port == NONE or on.port == off.port:
        return
    leave_by, arrive_from = load - b.routes[row, on.port].to_poe, unload + b.routes[row, off.port].from_pod
    if leave_by < cargo.ready or arrive_from > latest or not b.carries[row, b.units[unit].lift]:
        return
    room = min(most, on.rate, off.rate, b.spare[on.port, load], b.spare[off.port, unload])
    day = load
    while day != unload:
        call = b.calls[unit, day]
        room = min(room, call.room)
        if room * cargo.area_per_ton > call.deck and cargo.area_per_ton > 0:
            room = call.deck / cargo.area_per_ton
        day = call.after
    _book_between_sites(b, row, unit, load, unload, leave_by, arrive_from, latest, room)
