"""Finds the legs that a requirement could ride on the calls that the plan already has."""

from deploy_core.solve.model.arrays import DUST, NONE
from deploy_core.solve.model.routes import DIRECT, FURTHEST_CALL, INBOUND, ONWARD
from deploy_core.solve.search.kernel.booking import book_aboard, book_onward, first_loading_day
from deploy_core.solve.search.kernel.calls import list_at
from deploy_core.solve.search.kernel.jit import inlined, kernel
from deploy_core.solve.search.kernel.rng import uniform
from deploy_core.solve.search.kernel.rules import uses
from deploy_core.solve.search.kernel.state import MOST_OFFERS, State

SCRAP_MERIT = 2.0  # more than size and noise can make up


@inlined
def _size_merit(s: State, row: int, load: int, tons: float) -> float:
    """Large parts come first, and scraps of room last, or the plan would be split ever finer."""
    unplaced = s.cargo[row].unplaced
    return tons / unplaced - (SCRAP_MERIT if _is_scrap(s, load, tons, unplaced) else 0.0)


@inlined
def _is_scrap(s: State, load: int, tons: float, wanted: float) -> bool:
    return tons < s.parameters[0].scrap_share * min(wanted, s.units[s.calls[load].unit].capacity)


@kernel
def add_offer(s: State, row: int, role: int, load: int, unload: int, arrive: int, tons: float) -> None:
    """A leg to a hub goes among the feeders."""
    counts, style = s.counts[0], s.style[0]
    if (counts.feeders if role == INBOUND else counts.offers) == MOST_OFFERS:
        return
    offer = s.feeders[counts.feeders] if role == INBOUND else s.offers[counts.offers]
    counts.feeders += role == INBOUND
    counts.offers += role != INBOUND
    offer.role, offer.load, offer.unload, offer.arrive = role, load, unload, arrive
    offer.tons, offer.merit = tons, style.noise * uniform(s)
    if role != INBOUND:
        offer.merit += _size_merit(s, row, load, tons)
    if style.haul_bias:
        poe, pod = s.calls[load].port, s.calls[unload].port
        first, _, last = uses.ground_moves(s.resources, row, poe, NONE, NONE, pod)
        miles = s.resources.move_miles
        offer.merit -= style.haul_bias * ((role != ONWARD) * miles[first] + (role != INBOUND) * miles[last])


@inlined
def _offers_from(s: State, row: int, role: int, load: int, good_until: int) -> float:
    """List the unit's later calls where cargo loaded at this one could land. Returns the most that one takes."""
    cargo, calls, spare, resources = s.cargo[row], s.calls, s.spare, s.resources
    on = call = calls[load]
    room = min(cargo.unplaced, uses.room_to_work(resources, spare, on))
    least, most = min(cargo.least, cargo.unplaced) - DUST, 0.0
    for _ in range(FURTHEST_CALL):
        room = uses.room_aboard(resources, spare, row, call, room)
        if room < least or call.after == NONE:
            break
        unload, off = call.after, calls[call.after]
        # Once it has come back to the same port, the cargo could be loaded then instead.
        if off.day > cargo.deadline or (
            off.port == on.port and (call.port != on.port or off.day > call.day + 1)
        ):
            break
        call, arrive = off, off.day + s.tables.routes[cargo.flow, role, off.port].after
        if (
            arrive <= cargo.deadline
            and off.port != on.port
            and (role == INBOUND or off.day >= cargo.first_unload)
        ):
            tons = min(room, uses.room_to_work(resources, spare, off))
            if tons >= least:
                add_offer(s, row, role, load, unload, arrive, tons)
                if arrive <= good_until and not _is_scrap(s, load, tons, cargo.unplaced):
                    most = max(most, tons)
    return most


@kernel
def gather(s: State, row: int, role: int, arrival: int, good_until: int) -> float:
    """Offers from the calls whose quickest way on would arrive on this day. Returns the tons of the good ones."""
    flow, tables, tons = s.cargo[row].flow, s.tables, 0.0
    for k in range(tables.poe_counts[flow, role]):
        port = tables.poes[flow, role, k]
        day = arrival - tables.routes[flow, role, port].onward
        if (
            day >= first_loading_day(s, row, role, port)
            and s.spare[port * s.timing.days + day] >= s.prices[0].min_room
        ):
            call = s.calls_at[list_at(s, port, day, 0)]
            while call != NONE:
                if tables.carries[flow, s.calls[call].asset_class]:
                    tons += _offers_from(s, row, role, call, good_until)
                call = s.calls[call].list_after
    return tons


@kernel
def take_offers(s: State, row: int, latest: int) -> None:
    """Book the offers that arrive by `latest`, best first. One that a full destination delays may serve later."""
    cargo, counts, offers = s.cargo[row], s.counts[0], s.offers
    while cargo.unplaced > DUST:
        best = NONE
        for index in range(counts.offers):
            if offers[index].arrive <= latest and (best == NONE or offers[index].merit > offers[best].merit):
                best = index
        if best == NONE:
            return
        offer = offers[best]
        if offer.role == DIRECT:
            book_aboard(s, row, (offer.load, offer.unload, NONE, NONE), latest, cargo.unplaced)
        else:
            book_onward(s, row, offer.load, offer.unload, latest)
        move = uses.ground_moves(s.resources, row, NONE, NONE, NONE, s.calls[offer.unload].port)[2]
        if uses.room_on_ground(s.resources, s.spare, move, latest, 2 * cargo.least) < 2 * cargo.least:
            offer.arrive = latest + 1
        else:
            counts.offers -= 1
            offers[best] = offers[counts.offers]
