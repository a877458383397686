"""The pool of journeys, and the lists that they are in: by requirement, and by the calls that work them."""

from deploy_core.solve.model.arrays import NONE
from deploy_core.solve.model.uses import Stops
from deploy_core.solve.search.kernel.calls import relist
from deploy_core.solve.search.kernel.jit import inlined, kernel
from deploy_core.solve.search.kernel.rules import uses
from deploy_core.solve.search.kernel.state import NOW, State


@inlined
def stops_of(s: State, journey: int) -> Stops:
    stops, first = s.stops, 4 * journey
    return (
        stops[first].call,
        stops[first + 1].call,
        stops[first + 2].call,
        stops[first + 3].call,
    )


@kernel
def list_uses(s: State, row: int, depart: int, arrive: int, stops: Stops) -> int:
    return uses.journey_uses(s.resources, s.uses, s.calls, row, depart, arrive, stops)


@kernel
def _count_journey(s: State, journey: int, listed: int, sign: int) -> None:
    """`listed` is how many of its resources are in `s.uses`."""
    j, tally, spare, resource, amount = (
        s.journeys[journey],
        s.tally[NOW],
        s.spare,
        s.uses.resource,
        s.uses.amount,
    )
    cargo, tons = s.cargo[j.cargo], sign * j.tons
    cargo.unplaced -= tons
    cargo.penalty += tons * j.penalty
    tally.missed -= tons
    tally.penalty += tons * j.penalty
    tally.ton_miles += tons * j.miles
    tally.journeys += sign
    tally.transfers += sign * (s.stops[4 * journey + 2].call != NONE)
    tally.odd += sign * j.odd
    for index in range(listed):
        spare[resource[index]] -= tons * amount[index]
    for leg in range(2):
        call, unload = s.stops[4 * journey + 2 * leg].call, s.stops[4 * journey + 2 * leg + 1].call
        if call == NONE:
            break
        s.calls[call].handled += tons
        s.calls[unload].handled += tons
        while True:
            relist(s, call)
            if call == unload:
                break
            call = s.calls[call].after


@kernel
def link_journey(s: State, row: int, depart: int, arrive: int, stops: Stops, tons: float, listed: int) -> int:
    """Free journeys are a stack, so an undo gives each its old number."""
    cargo = s.cargo[row]
    journey: int = s.counts[0].free_journey
    j = s.journeys[journey]
    s.counts[0].free_journey = j.after
    j.cargo, j.depart, j.arrive, j.tons, j.pinned = row, depart, arrive, tons, False
    j.penalty = cargo.weight * max(0, arrive - cargo.due)
    cargo.worst = max(cargo.worst, j.penalty)
    poe, hub, next_poe, pod = uses.ports_of(s.calls, stops)
    j.miles = uses.ground_miles(s.resources, row, poe, hub, next_poe, pod)
    j.odd = uses.is_odd(tons, cargo.step)
    j.before, j.after, cargo.journeys = NONE, cargo.journeys, journey
    if j.after != NONE:
        s.journeys[j.after].before = journey
    for index in range(4):
        stop = s.stops[4 * journey + index]
        stop.call = stops[index]
        if stop.call != NONE:
            call = s.calls[stop.call]
            stop.before, stop.after, call.stops = NONE, call.stops, 4 * journey + index
            if stop.after != NONE:
                s.stops[stop.after].before = call.stops
    _count_journey(s, journey, listed, 1)
    return journey


@kernel
def unlink_journey(s: State, journey: int) -> None:
    j = s.journeys[journey]
    _count_journey(s, journey, list_uses(s, j.cargo, j.depart, j.arrive, stops_of(s, journey)), -1)
    if j.before == NONE:
        s.cargo[j.cargo].journeys = j.after
    else:
        s.journeys[j.before].after = j.after
    if j.after != NONE:
        s.journeys[j.after].before = j.before
    for index in range(4):
        stop = s.stops[4 * journey + index]
        if stop.call == NONE:
            break
        if stop.before == NONE:
            s.calls[stop.call].stops = stop.after
        else:
            s.stops[stop.before].after = stop.after
        if stop.after != NONE:
            s.stops[stop.after].before = stop.before
    j.after, s.counts[0].free_journey = s.counts[0].free_journey, journey
