"""Finds a unit with idle days, and sends it on a new voyage for one requirement. No other call moves."""

import math

from deploy_core.solve.model.problem import DUST, NEVER
from deploy_core.solve.search.kernel.board import NONE, NOW, Board
from deploy_core.solve.search.kernel.booking import book_aboard
from deploy_core.solve.search.kernel.dice import below, uniform
from deploy_core.solve.search.kernel.jit import inlined, kernel
from deploy_core.solve.search.kernel.ledger import has_space, open_call

UNITS_TRIED = 12


@inlined
def open_day(b: Board, port: int, day: int, last: int, tons: float) -> int:
    """The first day from `day` to `last` with a berth, and room for the tons or half the port's day; or NEVER."""
    while day <= last:
        if b.berths[port, day] > 0 and b.spare[port, day] >= min(tons, max(1, b.capacity[port, day] / 2)):
            return day
        day += 1
    return NEVER


@kernel
def _fill_gap(b: Board, row: int, unit: int, before: int, after: int, latest: int) -> None:
    """Try the voyage between two of the unit's calls, either of which may be NONE."""
    cargo, u = b.cargo[row], b.units[unit]
    here, free, hold = u.start, u.ready, u.capacity
    if before != NONE:
        here, free, hold = b.calls[unit, before].port, before, b.calls[unit, before].room
    tons = min(cargo.loose, hold)
    if tons < min(cargo.loose, u.capacity / 2):
        return
    extra_days = math.ceil(tons / u.rate - DUST) - 1 if tons > u.rate else 0
    least = min(tons, u.rate) * (0.1 + 0.5 * uniform(b))
    if b.cursor[0].scraping:
        extra_days, least = 0, min(cargo.least, cargo.loose)
    travel, best, poe, load, pod, unload = b.travel[u.lift], float(NEVER), NONE, NONE, NONE, NONE
    for k in range(cargo.poes):
        p = b.poes[row, k]
        first = max(free + max(travel[here, p], before != NONE), cargo.ready + b.routes[row, p].to_poe)
        loads = open_day(b, p, first, latest - b.routes[row, p].onward, least)
        if loads >= (NEVER if after == NONE else after):
            continue
        for q in range(travel.shape[0]):
            last = latest - b.routes[row, q].from_pod
            if after != NONE:
                last = min(last, after - max(1, travel[q, b.calls[unit, after].port]))
            lands = open_day(b, q, loads + extra_days + travel[p, q], last - extra_days, least)
            if q != p and lands < NEVER:
                days = lands + b.routes[row, q].from_pod + travel[here, p] + travel[p, q] + 2 * uniform(b)
                if days < best:
                    best, poe, load, pod, unload = days, p, loads, q, lands
    if poe == NONE:
        return
    for day in range(extra_days + 1):
        if b.berths[poe, load + day] > 0:
            open_call(b, unit, load + day, poe)
        if b.berths[pod, unload + day] > 0:
            open_call(b, unit, unload + day, pod)
    for on in range(load, load + extra_days + 1):
        for off in range(unload, unload + extra_days + 1):
            book_aboard(b, row, unit, on, off, latest, cargo.loose)


@kernel
def charter(b: Board, row: int, latest: int, most_tried: int) -> None:
    cargo, prices, tried = b.cargo[row], b.prices[0], 0
    first = below(b, len(b.units))
    for offset in range(len(b.units)):
        unit = (first + offset) % len(b.units)
        u = b.units[unit]
        if u.scale == 0 or not b.carries[row, u.lift]:
            continue
        if u.calls == 0 and b.tally[NOW].units >= prices.most_units:
            continue
        before, after = NONE, u.first
        while before < latest and cargo.loose > DUST and has_space(b):
            start = max(cargo.ready, u.ready if before == NONE else before)
            if after == NONE or after - start > 1:
                _fill_gap(b, row, unit, before, after, latest)
            if after == NONE:
                break
            before, after = after, b.calls[unit, after].after
        tried += 1
        if tried == most_tried or cargo.loose <= DUST:
            return
