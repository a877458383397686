"""Simulated annealing: propose a move, place the unassigned cargo again, and keep the result or undo it."""

import math

from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.model.arrays import DUST, NONE, UNLIMITED, Ints
from deploy_core.solve.model.resources import SPACES
from deploy_core.solve.model.routes import DIRECT
from deploy_core.solve.search.kernel.calls import leaves_empty
from deploy_core.solve.search.kernel.changes import close_call, close_idle_calls, commit, unassign, undo
from deploy_core.solve.search.kernel.jit import inlined, kernel
from deploy_core.solve.search.kernel.proposal import ABANDONED, any_kind, propose
from deploy_core.solve.search.kernel.recreate import place
from deploy_core.solve.search.kernel.rng import chance, uniform
from deploy_core.solve.search.kernel.ruin import regret, unassign_at_call, unassign_worse
from deploy_core.solve.search.kernel.state import BEFORE, BEST, NOW, State

HAUL_BIAS = 0.1  # merit for each mile, which outweighs all else between ports that are not side by side


@inlined
def _cargo_energy(s: State, which: int) -> float:
    energy: float = s.tally[which].penalty + s.prices[0].miss * s.tally[which].missed
    return energy


@inlined
def _transport_energy(s: State, which: int) -> float:
    tally, prices = s.tally[which], s.prices[0]
    energy: float = tally.cost + prices.ton_mile * tally.ton_miles
    return energy + prices.leg * (tally.journeys + tally.transfers) + prices.odd * tally.odd


@kernel
def _sort_queue(s: State) -> None:
    """Vary who chooses first: by due day, urgency, slack, choice of ports, density, or order of unassigning."""
    luck, parameters = uniform(s), s.parameters[0]
    by_due = parameters.order_by_due
    by_urgency = by_due + parameters.order_by_urgency
    by_slack = by_urgency + parameters.order_by_slack
    by_choices = by_slack + parameters.order_by_choices
    for index in range(s.counts[0].queue):
        row = s.queue[index]
        cargo = s.cargo[row]
        key, due = uniform(s), min(cargo.due, cargo.deadline)
        poes, pods = s.tables.poe_counts[cargo.flow, DIRECT], s.tables.pod_counts[cargo.flow]
        pressure = due + parameters.order_noise_days * key - parameters.days_for_urgency * cargo.weight
        if luck < by_due:
            key = pressure
        elif luck < by_urgency:
            key = pressure - parameters.days_for_first_key * cargo.weight
        elif luck < by_slack:
            key = pressure - cargo.earliest + parameters.days_for_a_port * (poes + pods)
        elif luck < by_choices:
            key = pressure + parameters.days_for_first_key * (min(poes, 2) + min(pods, 2) + uniform(s) / 2)
        elif luck < by_choices + parameters.order_by_density:
            key += parameters.urgency_for_area * s.resources.sizes[row * SPACES + 1] - cargo.weight
        else:
            key += index / parameters.order_noise_places
        place = index
        while place > 0 and s.keys[place - 1] > key:
            s.keys[place], s.queue[place] = s.keys[place - 1], s.queue[place - 1]
            place -= 1
        s.keys[place], s.queue[place] = key, row


@inlined
def _most_gain(s: State, row: int, returning: float) -> float:
    """How far the energy may fall when this requirement's unplaced tons are placed."""
    cargo = s.cargo[row]
    least = max(cargo.unplaced * cargo.floor, returning * (cargo.penalty_before - cargo.penalty))
    fall: float = cargo.unplaced * s.prices[0].miss - least if cargo.unplaced > DUST else 0.0
    return fall


@kernel
def _place_queue(s: State, ceiling: float, returning: float) -> bool:
    """Returns False as soon as the cargo's energy is all but sure to end above the ceiling."""
    _sort_queue(s)
    gain = 0.0
    for index in range(s.counts[0].queue):
        gain += _most_gain(s, s.queue[index], returning)
    for index in range(s.counts[0].queue):
        row = s.queue[index]
        gain -= _most_gain(s, row, returning)
        others = _cargo_energy(s, NOW) - gain - s.cargo[row].unplaced * s.prices[0].miss
        if s.cargo[row].unplaced > DUST and not place(s, row, ceiling - others):
            return False
    return True


@kernel
def note_need(s: State, row: int) -> None:
    cargo, counts = s.cargo[row], s.counts[0]
    needy = regret(s, row) > 1e-3
    if needy and cargo.needy == NONE:
        s.needy[counts.needy], cargo.needy = row, counts.needy
        counts.needy += 1
    elif not needy and cargo.needy != NONE:
        counts.needy -= 1
        s.needy[cargo.needy] = s.needy[counts.needy]
        s.cargo[s.needy[cargo.needy]].needy = cargo.needy
        cargo.needy = NONE


@kernel
def _begin(s: State) -> None:
    style, parameters = s.style[0], s.parameters[0]
    s.tally[BEFORE] = s.tally[NOW]
    s.counts[0].changes = s.counts[0].queue = style.any_load = 0
    style.latest_first = chance(s, parameters.latest_first)
    style.all_feeders = chance(s, parameters.all_feeders)
    style.feeder_day_merit = uniform(s) * parameters.feeder_day_merit
    style.noise = uniform(s) * parameters.merit_noise
    style.units_tried = int(parameters.units_tried) if chance(s, parameters.new_voyages) else 0
    style.haul_bias = (
        HAUL_BIAS if s.prices[0].ton_mile > 0 and chance(s, parameters.least_haul_first) else 0.0
    )
    style.to_the_brim = chance(s, parameters.fill_to_the_brim)


@kernel
def _settle(s: State, temperature: float) -> bool:
    """Finish a move, and keep it or undo it. A temperature below zero abandons it. Returns whether it was kept."""
    now, before, parameters, kept = s.tally[NOW], s.tally[BEFORE], s.parameters[0], False
    allowance = -temperature * math.log(1 - uniform(s)) + 1e-9
    # Idle calls will be closed, which saves up to about this much.
    saving = max(0.0, _transport_energy(s, BEFORE) - _transport_energy(s, NOW)) + s.prices[0].most_saving
    returning = parameters.penalty_returning if temperature else 0.0
    if temperature >= 0 and _place_queue(s, _cargo_energy(s, BEFORE) + allowance + saving, returning):
        close_idle_calls(s)
        rise = _cargo_energy(s, NOW) - _cargo_energy(s, BEFORE)
        # The tallies are large, so their rounding errors could outweigh the smallest prices.
        rise = (
            rise * (abs(rise) > DUST * s.prices[0].miss)
            + _transport_energy(s, NOW)
            - _transport_energy(s, BEFORE)
        )
        # Heat would otherwise split the cargo ever finer, and every move would be slow.
        rise += parameters.journey_heat * temperature * (now.journeys - before.journeys)
        kept = rise <= allowance and now.broken == 0 and now.units <= s.prices[0].most_units
    if kept:
        commit(s)
    else:
        undo(s)
    for index in range(s.counts[0].queue):
        s.cargo[s.queue[index]].queued = False
        if kept:
            note_need(s, s.queue[index])
    return kept


@kernel
def step(s: State, heat: float) -> None:
    _begin(s)
    kind = any_kind(s)
    scale, statistics = propose(s, kind), s.statistics[kind]
    statistics.tried += 1
    if _settle(s, ABANDONED if scale == ABANDONED else heat * scale):
        statistics.kept += 1
        statistics.gain += max(0.0, _cargo_energy(s, BEFORE) - _cargo_energy(s, NOW))
    statistics.changes += s.counts[0].changes


@kernel
def _offer_idle_units(s: State, row: int) -> None:
    for any_load in range(2):
        if s.cargo[row].needy != NONE:
            _begin(s)
            s.style[0].units_tried, s.style[0].any_load = len(s.units), any_load
            unassign_worse(s, row, UNLIMITED if any_load else s.cargo[row].floor + DUST, UNLIMITED)
            _settle(s, 0.0)


@kernel
def _drop_needless_voyages(s: State, unit: int, halt: Ints) -> None:
    """Try each voyage's cargo on the rest of the plan. Calls are found by time, since a kept move may close any."""
    time = NONE
    while not halt[0]:
        call = s.units[unit].first
        while call != NONE and s.calls[call].time <= time:
            call = s.calls[call].after
        if call == NONE:
            return
        _begin(s)
        s.style[0].units_tried, last = 0, call
        while s.calls[last].after != NONE and not leaves_empty(s, last):
            last = s.calls[last].after
        time = s.calls[last].time
        while call != NONE and s.calls[call].time <= time:
            following = s.calls[call].after
            unassign_at_call(s, call, 1.0)
            if s.calls[call].stops == NONE:
                close_call(s, call)
            call = following
        _settle(s, 0.0)


@kernel
def _round_off(s: State, row: int) -> None:
    """Place afresh a requirement's journeys that are not in round figures, with any such that share their calls."""
    _begin(s)
    s.style[0].to_the_brim = s.style[0].units_tried = 0
    journey = s.cargo[row].journeys
    while journey != NONE:
        following = s.journeys[journey].after
        if s.journeys[journey].odd:
            unassign(s, journey)
        journey = following
    for index in range(s.counts[0].changes):
        stop = NONE if s.changes[index].load == NONE else s.calls[s.changes[index].load].stops
        while stop != NONE:
            following = s.stops[stop].after
            if s.journeys[stop // 4].odd:
                unassign(s, stop // 4)
            stop = following
    _settle(s, 0.0)


@kernel
def tidy(s: State, halt: Ints) -> None:
    """At no loss: offer all idle units to cargo in need, drop needless voyages, and round quantities."""
    for index in range(s.counts[0].cargo):
        if not halt[0]:
            _offer_idle_units(s, s.by_ready[index])
    for unit in range(len(s.units)):
        _drop_needless_voyages(s, unit, halt)
    for index in range(s.counts[0].cargo):
        if not halt[0]:
            _round_off(s, s.by_ready[index])


@kernel
def beats_best(s: State) -> bool:
    now, best = s.tally[NOW], s.tally[BEST]
    if abs(now.missed - best.missed) > TOLERANCE / 10:
        return bool(now.missed < best.missed)
    if abs(now.penalty - best.penalty) > TOLERANCE / 10:
        return bool(now.penalty < best.penalty)
    if s.prices[0].count_units and now.units != best.units:
        return bool(now.units < best.units)
    if abs(now.cost - best.cost) > 1e-6 and s.prices[0].cost_first:
        return bool(now.cost < best.cost)
    return _transport_energy(s, NOW) < _transport_energy(s, BEST) - 1e-9
