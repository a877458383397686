"""Splits a plan into shares that threads can search at once. Whatever each does, the shares add up to a valid plan."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from deploy_core.solve.model.arrays import DUST, NONE, UNLIMITED, Flags, Floats, Ints, Records
from deploy_core.solve.model.bookings import tons_left
from deploy_core.solve.model.problem import Problem

BLOCK = 6  # days of one limit whose spare goes to one share, so that a stay of several days can fit


class Share(NamedTuple):
    bookings: Records
    units: Flags
    tons: Floats  # [requirement]


def linked_units(problem: Problem, bookings: Records) -> Ints:
    """[unit]: the lowest unit of its group. Units that hand cargo to each other must go to one thread."""
    group = np.arange(len(problem.units))
    first, second = bookings["unit"][bookings["unit"][:, 1] != NONE].T
    while (group[first] != group[second]).any():
        lowest = np.minimum(group[first], group[second])
        np.minimum.at(group, first, lowest)
        np.minimum.at(group, second, lowest)
    return group


def split(problem: Problem, bookings: Records, count: int, random: np.random.Generator) -> list[Share]:
    if count == 1:
        return [Share(bookings, np.ones(len(problem.units), bool), problem.cargo["tons"])]
    # Each class is dealt out evenly, so that the shares take about as long.
    order = np.lexsort((random.random(len(problem.units)), problem.units["asset_class"]))
    unit_owner = np.empty(len(order), np.int64)
    unit_owner[order] = np.arange(len(order)) % count
    unit_owner = unit_owner[linked_units(problem, bookings)]
    cargo_owner, unit = random.integers(count, size=len(problem.cargo)), bookings["unit"][:, 0]
    owner = np.where(unit == NONE, cargo_owner[bookings["cargo"]], unit_owner[unit])
    left = tons_left(problem, bookings)
    left[left < DUST] = 0
    parts = (bookings[owner == share] for share in range(count))
    return [
        Share(
            part,
            unit_owner == share,
            np.bincount(part["cargo"], part["tons"], len(left)) + left * (cargo_owner == share),
        )
        for share, part in enumerate(parts)
    ]


def divide_spare(problem: Problem, spares: Sequence[Floats], random: np.random.Generator) -> None:
    """Each array has the daily resources less one share's use. Leave in each only its part of what none uses."""
    limits, count = problem.limits, len(spares)
    tables = [spare[: limits.size].reshape(limits.shape) for spare in spares]
    free = np.maximum(0, limits - sum(limits - table for table in tables))
    # Where berths are plenty, every share gets some.
    call = problem.resources.berth_hours.reshape(-1, problem.ports).max(axis=0, initial=0)[:, None]
    each, berths = np.zeros(limits.shape), slice(problem.resources.first_berth_row, None)
    each[berths] = free[berths] // (count * call) * call * (free[berths] > 2 * count * call)
    blocks = (np.arange(problem.days) + random.integers(BLOCK)) // BLOCK
    owner = random.integers(count, size=(len(limits), blocks[-1] + 1))[:, blocks]
    for share, table in enumerate(tables):
        table[:] = np.where(limits >= UNLIMITED, UNLIMITED, each + (free - count * each) * (owner == share))
