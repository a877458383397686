"""Books as much of a requirement as some calls allow, choosing its days at the origin and destination."""

from deploy_core.solve.model.arrays import DUST, NEVER, NONE
from deploy_core.solve.model.routes import DIRECT, INBOUND, ONWARD
from deploy_core.solve.model.uses import Stops
from deploy_core.solve.search.kernel.changes import book, has_space
from deploy_core.solve.search.kernel.jit import inlined, kernel
from deploy_core.solve.search.kernel.journeys import list_uses
from deploy_core.solve.search.kernel.rules import uses
from deploy_core.solve.search.kernel.state import State

FINEST_STEP = 1e-4  # tons, when filling to the brim


@inlined
def portion(s: State, row: int, room: float) -> float:
    cargo = s.cargo[row]
    step = FINEST_STEP if s.style[0].to_the_brim and not cargo.whole_items else cargo.step
    return uses.portion(room, cargo.unplaced, step, cargo.least)


@inlined
def first_loading_day(s: State, row: int, role: int, port: int) -> int:
    cargo = s.cargo[row]
    day: int = max(cargo.ready + s.tables.routes[cargo.flow, role, port].before, cargo.first_load)
    return day


@kernel
def room_on_leg(s: State, row: int, load: int, unload: int) -> float:
    calls, spare, resources = s.calls, s.spare, s.resources
    room = min(
        uses.room_to_work(resources, spare, calls[load]), uses.room_to_work(resources, spare, calls[unload])
    )
    while load != unload:
        room = uses.room_aboard(resources, spare, row, calls[load], room)
        load = calls[load].after
    return room


@kernel
def roomiest_day(s: State, move: int, first: int, last: int, step: int, tons: float) -> tuple[int, float]:
    """For a ground move: the first day from `first` to `last` that takes all the tons, else the one that takes most."""
    best, most, day = first, -1.0, first
    while day != last + step:
        room = uses.room_on_ground(s.resources, s.spare, move, day, tons)
        if room >= tons:
            return day, room
        if room > most:
            best, most = day, room
        day += step
    return best, most


@kernel
def _book_over_ground(
    s: State, row: int, stops: Stops, leave_by: int, arrive_from: int, latest: int, room: float
) -> None:
    cargo = s.cargo[row]
    poe, hub, next_poe, pod = uses.ports_of(s.calls, stops)
    first_move, _, last_move = uses.ground_moves(s.resources, row, poe, hub, next_poe, pod)
    while cargo.unplaced > DUST and arrive_from <= latest and has_space(s):
        wanted = portion(s, row, room)
        if wanted == 0:
            return
        # Any day up to the due day is as good as another; after it, only the first.
        as_good = min(max(arrive_from, cargo.due), latest)
        depart, leaving = roomiest_day(s, first_move, leave_by, cargo.ready, -1, wanted)
        arrive, arriving = roomiest_day(s, last_move, arrive_from, as_good, 1, wanted)
        tons = 0.0
        if portion(s, row, min(leaving, arriving)) > 0:
            listed = list_uses(s, row, depart, arrive, stops)
            tons = portion(s, row, uses.most_tons(s.uses, listed, s.spare, wanted))
            if tons > 0:
                book(s, row, depart, arrive, stops, tons, listed)
                room -= tons
        if tons == 0:
            if leaving <= arriving:
                return
            arrive_from = as_good + 1


@inlined
def book_by_land(s: State, row: int, arrive: int) -> None:
    cargo = s.cargo[row]
    _book_over_ground(
        s, row, (NONE, NONE, NONE, NONE), arrive - cargo.land_days, arrive, arrive, cargo.unplaced
    )


@kernel
def _may_ride(s: State, row: int, load: int, unload: int) -> bool:
    on, off = s.calls[load], s.calls[unload]
    if not (on.is_open and off.is_open and on.unit == off.unit and on.port != off.port):
        return False
    if not s.tables.carries[s.cargo[row].flow, on.asset_class] or s.units[on.unit].held:
        return False
    # Times may be out of order in the middle of a move, so the order is read from the itinerary.
    while load != NONE and load != unload and s.calls[load].day <= off.day:
        load = s.calls[load].after
    return load == unload


@inlined
def connects(s: State, unload: int, next_load: int) -> bool:
    off, on = s.calls[unload], s.calls[next_load]
    return bool(off.day + s.tables.connection[off.port, on.port] <= on.day)


@kernel
def book_aboard(s: State, row: int, stops: Stops, latest: int, most: float) -> None:
    """Up to `most` tons through these calls, arriving by `latest`. Does nothing if the journey breaks a rule."""
    load, unload, next_load, next_unload = stops
    cargo, routes = s.cargo[row], s.tables.routes
    on, off = s.calls[load], s.calls[unload if next_load == NONE else next_unload]
    arrive_from = off.day + routes[cargo.flow, DIRECT, off.port].after
    if (
        on.day < first_loading_day(s, row, DIRECT, on.port)
        or off.day < cargo.first_unload
        or arrive_from > latest
    ):
        return
    if not _may_ride(s, row, load, unload):
        return
    room = min(most, room_on_leg(s, row, load, unload))
    if next_load != NONE:
        hub, next_poe = s.calls[unload].port, s.calls[next_load].port
        handled = routes[cargo.flow, INBOUND, hub].after + routes[cargo.flow, ONWARD, next_poe].onward < NEVER
        if not (handled and connects(s, unload, next_load) and _may_ride(s, row, next_load, next_unload)):
            return
        move = uses.ground_moves(s.resources, row, on.port, hub, next_poe, off.port)[1]
        room = min(room, room_on_leg(s, row, next_load, next_unload))
        room = uses.room_on_ground(s.resources, s.spare, move, s.calls[next_load].day, room)
    leave_by = on.day - routes[cargo.flow, DIRECT, on.port].before
    _book_over_ground(s, row, stops, leave_by, arrive_from, latest, room)


@kernel
def book_onward(s: State, row: int, load: int, unload: int, latest: int) -> None:
    """Fill a leg from a hub with what the listed feeders can bring in time. Those that are spent leave the list."""
    cargo, counts, feeders = s.cargo[row], s.counts[0], s.feeders
    on, off = s.calls[load], s.calls[unload]
    arrive_from = off.day + s.tables.routes[cargo.flow, DIRECT, off.port].after
    while cargo.unplaced > DUST and arrive_from <= latest:
        best, best_merit, wanted = NONE, -float(NEVER), portion(s, row, room_on_leg(s, row, load, unload))
        if wanted == 0:
            return
        for index in range(counts.feeders):
            if connects(s, feeders[index].unload, load):
                # One that fills the leg keeps journeys few. A late one leaves the early ones to cargo that needs them.
                merit = feeders[index].merit + s.parameters[0].feeder_size_merit * min(
                    1.0, feeders[index].tons / wanted
                )
                merit += s.style[0].feeder_day_merit * s.calls[feeders[index].unload].day
                if merit > best_merit:
                    best, best_merit = index, merit
        if best == NONE:
            return
        feeder, before = feeders[best], cargo.unplaced
        _, move, last_move = uses.ground_moves(
            s.resources, row, NONE, s.calls[feeder.unload].port, on.port, off.port
        )
        room = uses.room_on_ground(s.resources, s.spare, move, on.day, wanted)
        room = portion(s, row, room)
        if room == 0:
            return
        if portion(s, row, roomiest_day(s, last_move, arrive_from, latest, 1, room)[1]) == 0:
            return
        book_aboard(s, row, (feeder.load, feeder.unload, load, unload), latest, cargo.unplaced)
        feeder.tons = room_on_leg(s, row, feeder.load, feeder.unload)
        if cargo.unplaced == before or portion(s, row, feeder.tons) == 0:
            counts.feeders -= 1
            feeders[best] = feeders[counts.feeders]
