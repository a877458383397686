"""Splits a plan into shares that threads can search at once. Whatever each does, the shares add up to a valid plan."""

from typing import NamedTuple

import numpy as np

from deploy_core.solve.model.bookings import BY_LAND, calls_in, tons_left
from deploy_core.solve.model.problem import DUST, UNLIMITED, Flags, Floats, Ints, Problem, Records

BLOCK = 6  # days of one place whose spare capacity goes to one share, so that a stay of several days can fit


class Share(NamedTuple):
    bookings: Records
    units: Flags
    tons: Floats  # [requirement]
    capacity: Floats  # [place, day]
    berths: Ints  # [port, day]


def tons_handled(problem: Problem, bookings: Records) -> Floats:
    """[place, day], in the shape of the problem's capacity."""
    cargo, lifted = problem.cargo[bookings["cargo"]], bookings[bookings["unit"] != BY_LAND]
    handled = np.zeros(problem.capacity.size)
    for place, day, tons in (
        (cargo["origin"], bookings["depart"], bookings["tons"]),
        (cargo["destination"], bookings["arrive"], bookings["tons"]),
        (lifted["poe"], lifted["load"], lifted["tons"]),
        (lifted["pod"], lifted["unload"], lifted["tons"]),
    ):
        handled += np.bincount(place * problem.days + day, tons, handled.size)
    return handled.reshape(problem.capacity.shape)


def berths_taken(problem: Problem, bookings: Records) -> Ints:
    calls = calls_in(problem, bookings)
    return np.bincount(calls.port * problem.days + calls.day, minlength=problem.berths.size).reshape(
        problem.berths.shape
    )


def split(problem: Problem, bookings: Records, count: int, random: np.random.Generator) -> list[Share]:
    if count == 1:
        everyone = np.ones(len(problem.units), bool)
        return [Share(bookings, everyone, problem.cargo["tons"], problem.capacity, problem.berths)]
    # Each class of lift is dealt out evenly, so that the shares take about as long.
    order = np.lexsort((random.random(len(problem.units)), problem.units["lift"]))
    unit_owner = np.empty(len(order), np.int64)
    unit_owner[order] = np.arange(len(order)) % count
    cargo_owner = random.integers(count, size=len(problem.cargo))
    owner = np.where(
        bookings["unit"] == BY_LAND, cargo_owner[bookings["cargo"]], unit_owner[bookings["unit"]]
    )
    parts = [bookings[owner == share] for share in range(count)]
    blocks = (np.arange(problem.days) + random.integers(BLOCK)) // BLOCK
    day_owner = random.integers(count, size=(len(problem.capacity), blocks[-1] + 1))[:, blocks]
    handled = [tons_handled(problem, part) for part in parts]
    taken = [berths_taken(problem, part) for part in parts]
    spare, free = np.maximum(0, problem.capacity - sum(handled)), problem.berths - sum(taken)
    spare_berths_each = free // count * (free > 2 * count)
    left = tons_left(problem, bookings)
    left[left < DUST] = 0
    return [
        Share(
            part,
            unit_owner == share,
            np.bincount(part["cargo"], part["tons"], len(left)) + left * (cargo_owner == share),
            np.where(problem.capacity >= UNLIMITED, UNLIMITED, handled[share] + spare * (day_owner == share)),
            taken[share]
            + spare_berths_each
            + (free - count * spare_berths_each) * (day_owner[: problem.ports] == share),
        )
        for share, part in enumerate(parts)
    ]
