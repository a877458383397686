"""Picks a move, makes it, and unassigns the cargo that it may concern."""

from deploy_core.solve.model.arrays import DUST, NONE, UNLIMITED
from deploy_core.solve.model.routes import DIRECT, INBOUND, ONWARD
from deploy_core.solve.model.timing import NO_TIME
from deploy_core.solve.search.kernel import moves
from deploy_core.solve.search.kernel.booking import book_aboard
from deploy_core.solve.search.kernel.calls import any_call
from deploy_core.solve.search.kernel.changes import logged_stops
from deploy_core.solve.search.kernel.drafts import (
    clear_old_calls,
    copy_calls,
    index_at,
    insert_stay,
    open_new_calls,
    retime,
)
from deploy_core.solve.search.kernel.jit import inlined, kernel
from deploy_core.solve.search.kernel.rng import below, chance, uniform
from deploy_core.solve.search.kernel.ruin import (
    any_cargo,
    any_role,
    attract,
    clear_ground,
    clear_neighbour,
    displace,
    needy_cargo,
    offer_vacancy,
    unassign_worse,
)
from deploy_core.solve.search.kernel.state import (
    ADD_CALL,
    CHANGE_PORT,
    CLOSED,
    DISPLACE,
    DROP,
    EXCHANGE,
    EXCHANGE_STAYS,
    FETCH,
    LENGTHEN,
    OPENED,
    REASSIGN,
    RESTORE,
    SHIFT,
    SWAP_STAYS,
    UNASSIGNED,
    State,
)

ONE_JOURNEY = 2 * DUST  # tons; unassigning stops as soon as it has any
ABANDONED = -1.0  # in place of a move's scale: it must be undone


@kernel
def _any_unit(s: State) -> int:
    luck, low, high = uniform(s), 0, len(s.units) - 1
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if s.units[middle].odds <= luck else (low, middle)
    return low


@kernel
def _partner(s: State, call: int) -> int:
    """Another unit that could take over the cargo of this call, or NONE."""
    c = s.calls[call]
    for _ in range(24 if c.stops != NONE else 0):
        other = _any_unit(s)
        u, flow = s.units[other], s.cargo[s.journeys[c.stops // 4].cargo].flow
        alike = 0.1 < u.capacity / s.units[c.unit].capacity < 10 and s.tables.carries[flow, u.asset_class]
        if (
            other != c.unit
            and u.scale > 0
            and alike
            and s.tables.least_gap[u.asset_class, c.port, c.port] < NO_TIME
        ):
            return other
    return NONE


@kernel
def _call_of_late_cargo(s: State) -> int:
    journey, parameters = s.cargo[needy_cargo(s)].journeys, s.parameters[0]
    while journey != NONE:
        if s.journeys[journey].penalty > 0 and chance(s, parameters.late_journey):
            leg = below(s, 2) if s.stops[4 * journey + 2].call != NONE else 0
            return s.stops[
                4 * journey + 2 * leg + (0 if chance(s, parameters.late_cargo_loading) else 1)
            ].call
        journey = s.journeys[journey].after
    return NONE


@kernel
def _apply(s: State, drafts: int, ignore_congestion: bool) -> tuple[bool, int]:
    """Returns whether the first one or two drafts could be applied, and a call that lost its berth to them."""
    for draft in range(drafts):
        retime(s, draft, ignore_congestion or draft > 0)
    ousted = NONE
    for draft in range(drafts):
        if not clear_old_calls(s, draft):
            return False, NONE
    for draft in range(drafts):
        ousted = max(ousted, open_new_calls(s, draft))
    return True, ousted


@kernel
def _finish_redraw(s: State, drafts: int) -> bool:
    """Apply the drafts. A unit that loses its berth to them often gets the next free day at that port."""
    applied, ousted = _apply(s, drafts, chance(s, s.parameters[0].ignore_congestion))
    if applied and ousted != NONE and chance(s, s.parameters[0].rebook_ousted):
        c = s.calls[ousted]
        position = copy_calls(s, 0, c.unit, index_at(s, c.unit, c.day))
        insert_stay(s, 0, position, c.port, c.day - below(s, 3), 1, moves.day_of_work(s, c.port))
        applied = _apply(s, 1, False)[0]
    return applied


@kernel
def _redraw(s: State, kind: int, unit: int, day: int) -> bool:
    """Change a unit's itinerary around a day or, for NONE, around any call. Returns False if it must be undone."""
    count = s.units[unit].calls
    if count == 0:
        return False
    index = (
        below(s, count)
        if day == NONE
        else min(index_at(s, unit, day) + below(s, 3 * s.units[unit].timed), count - 1)
    )
    position = copy_calls(s, 0, unit, index)
    exchanges = kind in (EXCHANGE, EXCHANGE_STAYS)
    if exchanges:
        other = _partner(s, s.draft_calls[0, position].source)
        if other == NONE:
            return False
        by_stays = kind == EXCHANGE_STAYS
        start = s.draft_calls[0, position if by_stays else moves.voyage_around(s, 0, position)[0]].day
        days = int(s.parameters[0].stays_days_apart if by_stays else s.parameters[0].voyages_days_apart)
        index = index_at(s, other, start + below(s, 2 * days + 1) - days)
        moves.exchange(s, position, copy_calls(s, 1, other, index), by_stays)
    elif kind == CHANGE_PORT:
        moves.change_port(s, position)
    elif kind == SHIFT:
        moves.shift(s, position)
    elif kind == LENGTHEN:
        moves.lengthen_stay(s, position)
    elif kind == DROP:
        moves.drop_calls(s, position)
    elif kind == ADD_CALL:
        moves.add_call(s, position)
    elif kind == SWAP_STAYS:
        moves.swap_stays(s, position)
    elif kind == RESTORE:
        moves.restore(s, position)
    else:
        s.drafts[0].size = 0
    return _finish_redraw(s, 2 if exchanges else 1)


@kernel
def _fetch(s: State, row: int) -> int:
    """Send a unit for a requirement. Returns the unit, or NONE if the move must be undone."""
    cargo = s.cargo[row]
    unit, role = NONE, DIRECT
    for _ in range(17):
        candidate, role = _any_unit(s), any_role(s, row)
        if s.units[candidate].scale > 0 and s.tables.serves[cargo.flow, role, s.units[candidate].asset_class]:
            unit = candidate
            break
    if unit == NONE:
        return NONE
    window = max(1, min(cargo.due, cargo.deadline) - cargo.earliest + 3)
    wanted = cargo.ready + int(window * uniform(s) ** 2)
    if role == ONWARD:
        wanted = cargo.earliest - 2 + below(s, window)
    day = wanted if chance(s, s.parameters[0].fetch_near_ready_day) else cargo.ready + below(s, s.timing.days)
    moves.fetch(s, copy_calls(s, 0, unit, index_at(s, unit, day)), row, role, wanted)
    return unit if _finish_redraw(s, 1) else NONE


@kernel
def _redraw_neighbour(s: State) -> bool:
    """Follow a move with one by a unit that calls near a changed call, since ports couple their timings."""
    change = s.changes[below(s, s.counts[0].changes)]
    if change.kind == OPENED or change.kind == CLOSED:
        c = s.calls[change.number]
        day = min(max(c.day + below(s, 7) - 3, 0), s.timing.days - 1)
        other = any_call(s, c.port, day, NONE, NONE)
        if other != NONE:
            return _redraw(
                s, (SHIFT, SHIFT, CHANGE_PORT, LENGTHEN, DROP)[below(s, 5)], s.calls[other].unit, day
            )
    return True


@inlined
def _successor(s: State, call: int) -> int:
    """The call itself, or the last that has replaced it in this move."""
    while call != NONE and not s.calls[call].is_open and s.calls[call].successor != NONE:
        call = s.calls[call].successor
    return call


@kernel
def _follow_calls(s: State) -> None:
    """Journeys whose calls moved stay on them, though mostly not if that makes them later."""
    any_day = chance(s, s.parameters[0].follow_if_later)
    for index in range(s.counts[0].changes):
        change = s.changes[index]
        if change.kind == UNASSIGNED:
            cargo, (a, b, c, d) = s.cargo[change.cargo], logged_stops(s, index)
            stops = _successor(s, a), _successor(s, b), _successor(s, c), _successor(s, d)
            latest = cargo.deadline if any_day else min(max(change.arrive, cargo.due), cargo.deadline)
            book_aboard(s, change.cargo, stops, latest, change.tons)


@kernel
def _ruin_around_changes(s: State) -> None:
    """Make room at crowded new calls, and offer new calls and vacated room to other cargo."""
    counts, parameters = s.counts[0], s.parameters[0]
    count, crowding, invitations = counts.changes, chance(s, parameters.clear_crowded_calls), 1 + below(s, 2)
    start = below(s, count)
    for offset in range(count):
        change = s.changes[start + offset - count * (start + offset >= count)]
        if change.kind == OPENED and s.calls[change.number].is_open:
            c = s.calls[change.number]
            wanted = min(s.spare[c.handling], s.units[c.unit].capacity)
            if crowding and s.spare[c.port * s.timing.days + c.day] < wanted * uniform(s):
                clear_neighbour(s, change.number)
            if invitations > 0:
                before = counts.queue
                attract(s, change.number if c.after != NONE else NONE, True, 1 + below(s, 4))
                if counts.queue == before and chance(s, parameters.attract_for_unloading):
                    attract(s, c.before, True, 2)
                if c.stops == NONE and chance(s, parameters.attract_any_cargo):
                    attract(s, change.number, False, 3)
                invitations -= counts.queue > before
    for _ in range(below(s, 2)):
        index = below(s, counts.changes)
        if s.changes[index].kind == UNASSIGNED:
            offer_vacancy(s, index, 2)


@kernel
def _move_cargo(s: State, row: int, whole: bool) -> int:
    """Unassign a requirement's worst journeys, what is in its way, and what is in the way of that."""
    cargo, counts, parameters = s.cargo[row], s.counts[0], s.parameters[0]
    worst = s.prices[0].miss if cargo.unplaced > DUST else 3 * cargo.penalty / cargo.tons
    most_tons = ONE_JOURNEY if chance(s, parameters.one_journey) else UNLIMITED
    unassign_worse(s, row, -1.0 if whole else cargo.floor + DUST, most_tons)
    own = counts.changes
    both_legs = cargo.by_hub > 0 and chance(s, parameters.displace_both_legs)
    if both_legs:
        displace(s, row, worst, INBOUND)
    unit = displace(s, row, worst, ONWARD if both_legs else NONE)
    if chance(s, parameters.clear_ground):
        clear_ground(s, row, min(max(cargo.due, cargo.earliest), cargo.deadline))
    for _ in range(below(s, 2) if counts.queue > 1 else 0):
        displace(s, s.queue[1 + below(s, counts.queue - 1)], 0.0, NONE)
    if own and chance(s, parameters.offer_vacancy):
        offer_vacancy(s, below(s, own), 2)
    return unit


@kernel
def _target(s: State, kind: int) -> tuple[int, int, int]:
    """The kind, unit and day of a move: mostly any, but often where there is a toll or late cargo."""
    counts, parameters = s.counts[0], s.parameters[0]
    if counts.tolled and chance(s, parameters.aim_at_toll):
        port, day = divmod(s.tolled[below(s, counts.tolled)], s.timing.days)
        call = any_call(s, port, day, NONE, NONE)
        if call != NONE:
            return (
                CHANGE_PORT if chance(s, parameters.toll_changes_port) else kind,
                s.calls[call].unit,
                day,
            )
    elif chance(s, parameters.aim_at_late_cargo):
        call = _call_of_late_cargo(s)
        if call != NONE:
            earlier = (
                below(s, int(parameters.days_before_late_cargo))
                if chance(s, parameters.before_late_cargo)
                else 0
            )
            return kind, s.calls[call].unit, max(0, s.calls[call].day - earlier)
    return kind, _any_unit(s), NONE


@kernel
def any_kind(s: State) -> int:
    luck, kind = uniform(s), 0
    while s.move_odds[kind] <= luck:
        kind += 1
    return kind


@kernel
def propose(s: State, kind: int) -> float:
    """Returns the scale of the move's heat, or ABANDONED."""
    parameters, row = s.parameters[0], NONE
    if kind <= REASSIGN or len(s.units) == 0:
        row = needy_cargo(s) if kind == DISPLACE else any_cargo(s)
        unit = _move_cargo(s, row, kind == REASSIGN or chance(s, parameters.whole_requirement))
        return 0.0 if unit == NONE else float(parameters.cargo_move_heat * s.units[unit].scale)
    if kind == FETCH:
        row = needy_cargo(s) if chance(s, parameters.fetch_needy) else any_cargo(s)
        unit = _fetch(s, row)
    else:
        kind, unit, day = _target(s, kind)
        unit = unit if s.units[unit].scale > 0 and _redraw(s, kind, unit, day) else NONE
    if unit == NONE or s.counts[0].changes == 0:
        return ABANDONED
    if chance(s, parameters.move_neighbour) and not _redraw_neighbour(s):
        return ABANDONED
    if chance(s, parameters.follow_calls):
        _follow_calls(s)
    if kind == FETCH:
        unassign_worse(s, row, s.cargo[row].floor + DUST if s.cargo[row].needy != NONE else -1.0, UNLIMITED)
    _ruin_around_changes(s)
    return float(s.units[unit].scale)
