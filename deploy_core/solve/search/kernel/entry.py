"""What Python calls. Importing this compiles the kernel, or loads it from the cache."""

import numpy as np

from deploy_core.solve.model.arrays import NONE, Ints, Records
from deploy_core.solve.model.bookings import NO_BOOKINGS
from deploy_core.solve.model.resources import SPACES
from deploy_core.solve.search.kernel.annealing import beats_best, note_need, step, tidy
from deploy_core.solve.search.kernel.cache import MARKER, folder
from deploy_core.solve.search.kernel.calls import new_call
from deploy_core.solve.search.kernel.jit import entry_point, kernel, pointer_to
from deploy_core.solve.search.kernel.journeys import link_journey, list_uses
from deploy_core.solve.search.kernel.state import BEST, NOW, State
from deploy_core.solve.search.setup import example_state


@kernel
def _clear(s: State) -> None:
    counts, now, daily = s.counts[0], s.tally[NOW], len(s.resources.limits)
    now.penalty = now.missed = now.cost = now.ton_miles = 0.0
    now.units = now.calls = now.journeys = now.transfers = now.odd = now.broken = 0
    counts.needy = counts.free_journey = counts.free_call = 0
    counts.free_handling = len(s.calls)
    for journey in range(len(s.journeys)):
        s.journeys[journey].after = journey + 1 if journey + 1 < len(s.journeys) else NONE
    for call in range(len(s.calls)):
        c = s.calls[call]
        c.after, c.is_open, c.spaces = (
            call + 1 if call + 1 < len(s.calls) else NONE,
            False,
            daily + SPACES * call,
        )
        s.free_handling[call] = len(s.spare) - 1 - call
    for index in range(len(s.calls_at)):
        s.calls_at[index] = NONE
    for resource in range(daily):
        s.spare[resource] = s.resources.limits[resource]
    for unit in range(len(s.units)):
        s.units[unit].first, s.units[unit].calls = NONE, 0
    for row in range(len(s.cargo)):
        cargo = s.cargo[row]
        cargo.unplaced, cargo.penalty, cargo.journeys, cargo.needy = cargo.tons, 0.0, NONE, NONE
        cargo.worst = 0.0
        now.missed += cargo.tons


@kernel
def _write_plan(s: State, bookings: Records) -> None:
    size = 0
    for row in range(len(s.cargo)):
        journey = s.cargo[row].journeys
        while journey != NONE:
            j, x = s.journeys[journey], bookings[size]
            x.cargo, x.depart, x.arrive, x.tons, x.pinned = row, j.depart, j.arrive, j.tons, j.pinned
            for leg in range(2):
                load, unload = s.stops[4 * journey + 2 * leg].call, s.stops[4 * journey + 2 * leg + 1].call
                x.unit[leg] = x.poe[leg] = x.load[leg] = x.pod[leg] = x.unload[leg] = NONE
                if load != NONE:
                    on, off = s.calls[load], s.calls[unload]
                    x.unit[leg], x.poe[leg], x.load[leg] = on.unit, on.port, on.time
                    x.pod[leg], x.unload[leg] = off.port, off.time
            journey, size = j.after, size + 1


@entry_point(example_state(), np.zeros((1, 3), np.int64), NO_BOOKINGS, np.zeros((1, 4), np.int64))
def lay_out(state: State, calls: Ints, bookings: Records, stops: Ints) -> None:
    """Start from a plan: its calls in order (unit, port and time), its bookings, and their stops among the calls."""
    s = pointer_to(state)
    _clear(s)
    for call in range(len(calls)):
        before = call - 1 if call and calls[call - 1, 0] == calls[call, 0] else NONE
        new_call(s, calls[call, 0], before, calls[call, 1], calls[call, 2])
    for index in range(len(bookings)):
        x, at = bookings[index], (stops[index, 0], stops[index, 1], stops[index, 2], stops[index, 3])
        listed = list_uses(s, x.cargo, x.depart, x.arrive, at)
        s.journeys[link_journey(s, x.cargo, x.depart, x.arrive, at, x.tons, listed)].pinned = x.pinned
        for call in at:
            if call != NONE:
                s.calls[call].pinned += x.pinned
    for index in range(s.counts[0].cargo):
        note_need(s, s.by_ready[index])


@entry_point(example_state(), 0.0, 0.0, 0, False, np.zeros(1, np.int64))
def anneal(state: State, hot: float, cold: float, moves: int, tidy_up: bool, halt: Ints) -> int:
    """Cool the plan over some moves, or until `halt` is set, and return the moves made.

    The plan that it ends with is left in `state.last`, and the best that it met in `state.best`.
    """
    s = pointer_to(state)
    counts = s.counts[0]
    if tidy_up:
        tidy(s, halt)
    s.tally[BEST] = s.tally[NOW]
    _write_plan(s, s.best)
    made, rest, heat, cooling = 0, 0, hot, (cold / hot) ** (1 / moves) if hot and moves else 1.0
    while made < moves and not halt[0] and counts.cargo:
        step(s, heat)
        made, rest, heat = made + 1, rest - 1, heat * cooling
        if (rest <= 0 or made == moves) and beats_best(s):
            # Writing a large plan takes as long as many moves, so it is not done after each.
            s.tally[BEST] = s.tally[NOW]
            _write_plan(s, s.best)
            rest = s.tally[NOW].journeys // 100
    _write_plan(s, s.last)
    return made


(folder() / MARKER).touch()
