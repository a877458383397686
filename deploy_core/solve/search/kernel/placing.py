"""Puts a requirement's loose tons back on the plan, wherever they arrive with the least penalty."""

from deploy_core.solve.model.problem import DUST
from deploy_core.solve.search.kernel.board import MOST_OFFERS, NONE, Board
from deploy_core.solve.search.kernel.booking import book_aboard, book_by_land
from deploy_core.solve.search.kernel.charter import UNITS_TRIED, charter
from deploy_core.solve.search.kernel.dice import lowest_unit, uniform
from deploy_core.solve.search.kernel.jit import inlined, kernel

FURTHEST_CALL = 14  # cargo stays aboard through at most this many calls


@inlined
def _offers_from(b: Board, row: int, unit: int, load: int, good_until: int) -> float:
    """List the unit's later calls where cargo loaded at this one could land. Returns the most that one takes."""
    cargo, cursor, on = b.cargo[row], b.cursor[0], b.calls[unit, load]
    room = min(cargo.loose, on.rate, b.spare[on.port, load])
    least, day, most = min(cargo.least, cargo.loose) - DUST, load, 0.0
    for _ in range(FURTHEST_CALL):
        call = b.calls[unit, day]
        room = min(room, call.room)
        if room * cargo.area_per_ton > call.deck and cargo.area_per_ton > 0:
            room = call.deck / cargo.area_per_ton
        day = call.after
        if room < least or day == NONE or day > cargo.deadline or cursor.offers == MOST_OFFERS:
            break
        off = b.calls[unit, day]
        if off.port == on.port:
            if off.before != day - 1 or call.port != on.port:
                break  # it has come back, so could load later instead
            continue
        arrive = day + b.routes[row, off.port].from_pod
        tons = min(room, off.rate, b.spare[off.port, day])
        if arrive <= cargo.deadline and tons >= least:
            offer = b.offers[cursor.offers]
            offer.unit, offer.load, offer.unload, offer.arrive = unit, load, day, arrive
            offer.merit = tons / cargo.loose + cursor.noise * uniform(b)
            cursor.offers += 1
            if arrive <= good_until:
                most = max(most, tons)
    return most


@kernel
def _gather(b: Board, row: int, arrival: int, good_until: int) -> float:
    """Offers from the calls whose quickest onward journey would arrive on this day."""
    cargo, tons = b.cargo[row], 0.0
    for k in range(cargo.poes):
        port = b.poes[row, k]
        route = b.routes[row, port]
        day = arrival - route.onward
        if day >= cargo.ready + route.to_poe and b.spare[port, day] >= b.prices[0].crumb:
            for word in range(b.carriers.shape[1]):
                bits = b.loadable[port, day, word] & b.carriers[row, word]
                while bits:
                    tons += _offers_from(b, row, lowest_unit(word, bits), day, good_until)
                    bits &= bits - 1
    return tons


@kernel
def _take_offers(b: Board, row: int, latest: int) -> None:
    """Book the offers that arrive by `latest`, best first. One that a full destination delays may serve later."""
    cargo, cursor = b.cargo[row], b.cursor[0]
    while cargo.loose > DUST:
        best = NONE
        for index in range(cursor.offers):
            if b.offers[index].arrive <= latest and (
                best == NONE or b.offers[index].merit > b.offers[best].merit
            ):
                best = index
        if best == NONE:
            return
        offer = b.offers[best]
        book_aboard(b, row, offer.unit, offer.load, offer.unload, latest, cargo.loose)
        if b.spare[cargo.destination, latest] < 2 * cargo.least:
            offer.arrive = latest + 1
        else:
            cursor.offers -= 1
            b.offers[best] = b.offers[cursor.offers]


@kernel
def place(b: Board, row: int, budget: float) -> bool:
    """Returns False, with the work half done, as soon as the penalty is sure to pass the budget."""
    cargo, cursor = b.cargo[row], b.cursor[0]
    budget += cargo.penalty
    good_until = min(max(cargo.due, cargo.earliest), cargo.deadline)
    for day in range(cargo.ready + cargo.land_days, good_until + 1):
        book_by_land(b, row, day)
    cursor.offers, offered = 0, 0.0
    for step in range(good_until - cargo.earliest + 1):
        if cargo.loose <= DUST:
            return True
        offered += _gather(
            b, row, good_until - step if cursor.late_first else cargo.earliest + step, good_until
        )
        if offered >= cargo.loose:
            _take_offers(b, row, good_until)
            offered = 0.0
    _take_offers(b, row, good_until)
    if cursor.charters and cargo.loose > DUST:
        charter(b, row, good_until, cursor.charters)
    affordable = good_until
    for day in range(good_until + 1, cargo.deadline + 1):
        if cargo.loose <= DUST or cargo.penalty + cargo.loose * cargo.weight * (day - cargo.due) > budget:
            break
        affordable = day
        if day >= cargo.ready + cargo.land_days:
            book_by_land(b, row, day)
        if cargo.loose > DUST:
            _gather(b, row, day, day)
            if cursor.offers:
                _take_offers(b, row, day)
    if cargo.loose > DUST and affordable > good_until:
        charter(b, row, affordable, max(cursor.charters, UNITS_TRIED))
    return bool(cargo.penalty + cargo.loose * b.prices[0].miss <= budget)
