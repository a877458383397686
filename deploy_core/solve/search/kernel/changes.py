"""The five changes to a plan: open, close or retime a call; book or unassign a journey. Each is logged."""

from deploy_core.solve.model.arrays import NONE
from deploy_core.solve.model.uses import Stops
from deploy_core.solve.search.kernel.calls import (
    link_call,
    move_within_day,
    new_call,
    release_call,
    unlink_call,
)
from deploy_core.solve.search.kernel.jit import inlined, kernel
from deploy_core.solve.search.kernel.journeys import link_journey, list_uses, stops_of, unlink_journey
from deploy_core.solve.search.kernel.state import (
    BEFORE,
    BOOKED,
    CLOSED,
    NOW,
    OPENED,
    RETIMED,
    UNASSIGNED,
    State,
)


@inlined
def has_space(s: State) -> bool:
    """Whether the arrays can take one more journey or call, and then the unassigning and closing of all."""
    counts = s.counts[0]
    return bool(
        counts.free_journey != NONE and counts.free_call != NONE and counts.changes < len(s.changes) // 4
    )


@inlined
def _log(s: State, kind: int, number: int) -> int:
    index: int = s.counts[0].changes
    s.changes[index].kind, s.changes[index].number = kind, number
    s.counts[0].changes += 1
    return index


@inlined
def logged_stops(s: State, index: int) -> Stops:
    change = s.changes[index]
    return change.load, change.unload, change.next_load, change.next_unload


@kernel
def open_call(s: State, unit: int, before: int, port: int, time: int) -> int:
    call = new_call(s, unit, before, port, time)
    _log(s, OPENED, call)
    return call


@kernel
def close_call(s: State, call: int) -> None:
    """It must be idle."""
    _log(s, CLOSED, call)
    unlink_call(s, call)


@kernel
def retime_call(s: State, call: int, time: int) -> None:
    """To another hour of the same day."""
    s.changes[_log(s, RETIMED, call)].time = s.calls[call].time
    move_within_day(s, call, time)


@inlined
def _twin(s: State, row: int, depart: int, arrive: int, stops: Stops) -> int:
    """A journey that differs only in its tons, or NONE."""
    position = 0 if stops[2] == NONE else 2
    stop = NONE if stops[position] == NONE else s.calls[stops[position]].stops
    while stop != NONE:
        j = s.journeys[stop // 4]
        if j.cargo == row and j.depart == depart and j.arrive == arrive and not j.pinned:
            a, b, c, d = stops_of(s, stop // 4)
            if a == stops[0] and b == stops[1] and c == stops[2] and d == stops[3]:
                return stop // 4
        stop = s.stops[stop].after
    return NONE


@kernel
def book(s: State, row: int, depart: int, arrive: int, stops: Stops, tons: float, listed: int) -> None:
    """Its resources must just have been listed."""
    twin = _twin(s, row, depart, arrive, stops)
    if twin != NONE:
        tons += s.journeys[twin].tons
        unassign(s, twin)
    _log(s, BOOKED, link_journey(s, row, depart, arrive, stops, tons, listed))


@inlined
def enqueue(s: State, row: int) -> None:
    cargo = s.cargo[row]
    if not cargo.queued:
        cargo.queued, cargo.penalty_before = True, cargo.penalty
        s.queue[s.counts[0].queue] = row
        s.counts[0].queue += 1


@kernel
def unassign(s: State, journey: int) -> None:
    """Take a journey off the plan, unless it is pinned, and queue its requirement to be placed again."""
    j = s.journeys[journey]
    if not j.pinned:
        change = s.changes[_log(s, UNASSIGNED, journey)]
        change.cargo, change.depart, change.arrive, change.tons = j.cargo, j.depart, j.arrive, j.tons
        change.load, change.unload, change.next_load, change.next_unload = stops_of(s, journey)
        enqueue(s, j.cargo)
        unlink_journey(s, journey)


@kernel
def close_if_idle(s: State, call: int) -> None:
    if call != NONE and s.calls[call].is_open and s.calls[call].stops == NONE:
        close_call(s, call)


@kernel
def close_idle_calls(s: State) -> None:
    """A plan has a call only where cargo is worked."""
    for index in range(s.counts[0].changes):
        if s.changes[index].kind == OPENED:
            close_if_idle(s, s.changes[index].number)
        elif s.changes[index].kind == UNASSIGNED:
            for call in logged_stops(s, index):
                close_if_idle(s, call)


@kernel
def commit(s: State) -> None:
    """Keep the move. Only now may the calls that it closed be used again."""
    for index in range(s.counts[0].changes):
        if s.changes[index].kind == CLOSED:
            release_call(s, s.changes[index].number)


@kernel
def undo(s: State) -> None:
    """Take back the move. The tally is restored from a copy, so that it cannot drift."""
    for index in range(s.counts[0].changes - 1, -1, -1):
        c = s.changes[index]
        if c.kind == OPENED:
            unlink_call(s, c.number)
            release_call(s, c.number)
        elif c.kind == CLOSED:
            link_call(s, c.number)
        elif c.kind == RETIMED:
            move_within_day(s, c.number, c.time)
        elif c.kind == BOOKED:
            unlink_journey(s, c.number)
        else:
            stops = logged_stops(s, index)
            link_journey(
                s,
                c.cargo,
                c.depart,
                c.arrive,
                stops,
                c.tons,
                list_uses(s, c.cargo, c.depart, c.arrive, stops),
            )
    s.tally[NOW] = s.tally[BEFORE]
