"""A plan as the solvers hold it: one *booking* for each journey, in a Problem's indices, days and times.

Plain Python builds `Booking` tuples. Whole plans are arrays of BOOKING records, in which each field of a leg has
two columns; NONE fills those of a leg that is not taken. Cargo that goes by land takes neither.
"""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from deploy_core.solve.model.arrays import NONE, Flags, Floats, Ints, Records
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import DAY, is_too_soon, passage_of


class Leg(NamedTuple):
    unit: int
    poe: int
    load: int  # times, not days
    pod: int
    unload: int


class Booking(NamedTuple):
    cargo: int
    depart: int
    arrive: int
    legs: tuple[Leg, ...]
    tons: float
    pinned: bool = False  # no solver may change it


BOOKING = np.dtype(
    [
        *((name, "i4") for name in ("cargo", "depart", "arrive", "pinned")),
        *((name, "i4", (2,)) for name in Leg._fields),
        ("tons", "f8"),
    ]
)
NO_BOOKINGS = np.empty(0, BOOKING)
_NO_LEG = Leg(NONE, NONE, NONE, NONE, NONE)


def as_records(bookings: Iterable[Booking]) -> Records:
    listed = list(bookings)
    records = np.empty(len(listed), BOOKING)
    for name in "cargo", "depart", "arrive", "pinned", "tons":
        records[name] = [getattr(booking, name) for booking in listed]
    legs = np.array([(*booking.legs, _NO_LEG, _NO_LEG)[:2] for booking in listed]).reshape(-1, 2, 5)
    for column, name in enumerate(Leg._fields):
        records[name] = legs[:, :, column]
    return records


def as_bookings(records: Records) -> list[Booking]:
    legs = np.stack([records[name] for name in Leg._fields], axis=2).tolist()
    rest = records[["cargo", "depart", "arrive", "pinned", "tons"]].tolist()
    return [
        Booking(cargo, depart, arrive, tuple(Leg(*leg) for leg in both if leg[0] != NONE), tons, pinned > 0)
        for (cargo, depart, arrive, pinned, tons), both in zip(rest, legs, strict=True)
    ]


def ports_in(bookings: Records) -> tuple[Ints, Ints, Ints, Ints]:
    """Each journey's POE, hub, next POE and POD."""
    changes, pods = bookings["unit"][:, 1] != NONE, bookings["pod"]
    hub, pod = np.where(changes, pods[:, 0], NONE), np.where(changes, pods[:, 1], pods[:, 0])
    return bookings["poe"][:, 0], hub, bookings["poe"][:, 1], pod


def _slots(problem: Problem, bookings: Records, end: str) -> Ints:
    """[booking, leg]: numbers that order calls by unit and time. They are negative for a leg not taken."""
    slots: Ints = bookings["unit"].astype(np.int64) * (problem.days * DAY) + bookings[end]
    return slots


class Itineraries(NamedTuple):
    """Every call in a plan, sorted by unit and time."""

    unit: Ints
    time: Ints
    day: Ints
    port: Ints
    gap: Ints  # the least time since the unit's last call or, before its first, since it became available
    busy_days: Floats  # of the passage to it, and the call itself
    reachable: Flags


def itineraries_of(problem: Problem, bookings: Records) -> Itineraries:
    taken, units, timing = bookings["unit"] != NONE, problem.units, problem.timing
    slots = np.concatenate([_slots(problem, bookings, end)[taken] for end in ("load", "unload")])
    slots, first = np.unique(slots, return_index=True)
    unit, time = np.divmod(slots, problem.days * DAY)
    port = np.concatenate([bookings["poe"][taken], bookings["pod"][taken]])[first].astype(np.int64)
    opens = np.diff(unit, prepend=-1) != 0
    here = np.where(opens, units["start"][unit], np.roll(port, 1))
    since = np.where(opens, units["ready"][unit] * DAY, np.roll(time, 1))
    passage = passage_of(timing, units["asset_class"][unit], here, port, since // DAY, time // DAY)
    gap = np.where(opens, timing.approach[passage], timing.gap[passage])
    in_time = (since + gap <= time) & ~is_too_soon(time, problem.today, problem.not_before[unit, port])
    return Itineraries(unit, time, time // DAY, port, gap, timing.busy_days[passage], in_time)


def stops_in(problem: Problem, bookings: Records, calls: Itineraries) -> Ints:
    """[booking, 4]: the positions among the calls where each leg is loaded and unloaded, or NONE."""
    slots = np.stack([_slots(problem, bookings, end) for end in ("load", "unload")], axis=2).reshape(-1, 4)
    return np.where(slots < 0, NONE, np.searchsorted(calls.unit * (problem.days * DAY) + calls.time, slots))


def call_keys(problem: Problem, calls: Itineraries) -> Ints:
    """Sorted numbers that are equal where two plans have the same unit at the same port on the same day."""
    return np.unique((calls.unit * problem.days + calls.day) * problem.ports + calls.port)


def reachable(problem: Problem, bookings: Records) -> Records:
    """Drop the journeys that have a call which its unit cannot reach.

    Taking cargo off a plan can break it: a call that is no longer worked may have been a short cut.
    """
    while not (calls := itineraries_of(problem, bookings)).reachable.all():
        lost = (calls.unit * (problem.days * DAY) + calls.time)[~calls.reachable]
        broken = np.isin(_slots(problem, bookings, "load"), lost) | np.isin(
            _slots(problem, bookings, "unload"), lost
        )
        bookings = bookings[~broken.any(axis=1)]
    return bookings


def without_units(problem: Problem, bookings: Records, units: Ints) -> Records:
    """Drop the journeys that have a leg on one of these units, unless it has pinned cargo."""
    free = np.setdiff1d(units, bookings["unit"][bookings["pinned"] > 0])
    return reachable(problem, bookings[~np.isin(bookings["unit"], free).any(axis=1)])


def days_late(problem: Problem, bookings: Records) -> Ints:
    days: Ints = np.maximum(0, bookings["arrive"] - problem.cargo["due"][bookings["cargo"]])
    return days


def without_late(problem: Problem, bookings: Records) -> Records:
    """Drop the journeys that are late, unless they are pinned."""
    late = (days_late(problem, bookings) > 0) & (bookings["pinned"] == 0)
    return reachable(problem, bookings[~late]) if late.any() else bookings


def tons_left(problem: Problem, bookings: Records) -> Floats:
    carried = np.bincount(bookings["cargo"], bookings["tons"], len(problem.cargo))
    left: Floats = np.maximum(0.0, problem.cargo["tons"] - carried)
    return left


def merged(problem: Problem, bookings: Records) -> Records:
    """One record for each journey, in a fixed order."""
    loads, legs = _slots(problem, bookings, "load"), 2 if len(problem.hubs) else 1
    days = (bookings["depart"].astype(np.int64) * problem.days + bookings["arrive"]) * 2 + bookings["pinned"]
    keys = [bookings["cargo"], *(x[:, leg] for leg in range(legs) for x in (loads, bookings["unload"])), days]
    order = np.lexsort(keys[::-1])
    new = np.zeros(len(order), bool)
    new[:1] = True
    for key in keys:
        new[1:] |= np.diff(key[order]) != 0
    journeys = bookings[order[new]]
    journeys["tons"] = np.bincount(np.cumsum(new) - 1, bookings["tons"][order], len(journeys))
    return journeys
