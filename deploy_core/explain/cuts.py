"""Sets of limits of which every journey in time must meet one. Such a set is a *cut*: no more can arrive in time
than it can pass.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator
from itertools import accumulate, compress
from typing import Any, NamedTuple

import numpy as np

from deploy_core.explain.ways import LegOptions, Ways
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.solve.model.arrays import NEVER, NONE, UNLIMITED, Flags, Floats, Ints, as_lists
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.resources import SPACES
from deploy_core.solve.model.uses import Uses, berth_of, berth_use, ground_moves, ground_uses


class LimitWindow(NamedTuple):
    """One daily limit, on the days when a requirement could use it and still be in time."""

    row: int  # of the problem's daily resources
    first: int
    last: int
    step: str  # what the cargo does there, after "it had to"
    tons_each: float = 1.0  # the most of its tons that one unit of the resource serves
    call_hours: float = 0.0  # for berth hours, if every call takes the same: they then serve only whole calls

    @property
    def days(self) -> range:
        return range(self.first, self.last + 1)


Cut = tuple[LimitWindow, ...]
Stage = list[list[LimitWindow]]  # for each choice at one stage of a journey, the limits that it meets


class Room:
    """The tons that limits could pass, given how much there is of each on each day."""

    def __init__(self, amounts: Floats) -> None:
        self.amounts = amounts.clip(0)  # [row, day]
        self._sums: dict[tuple[int, float], tuple[list[float], list[int]]] = {}

    def daily(self, row: int, call_hours: float) -> Floats:
        amounts: Floats = self.amounts[row]
        return (amounts + TOLERANCE) // call_hours * call_hours if call_hours else amounts

    def of(self, window: LimitWindow) -> float:
        if (key := (window.row, window.call_hours)) not in self._sums:
            amounts = self.daily(*key)
            unlimited = amounts >= UNLIMITED / 2
            limited = np.where(unlimited, 0.0, amounts).tolist()
            self._sums[key] = [0.0, *accumulate(limited)], [0, *accumulate(unlimited.tolist())]
        sums, unlimited_days = self._sums[key]
        if unlimited_days[window.last + 1] > unlimited_days[window.first]:
            return math.inf
        return (sums[window.last + 1] - sums[window.first]) * window.tons_each

    def through(self, cut: Cut) -> float:
        return sum(map(self.of, cut)) if cut else math.inf

    def tightest(self, stages: Iterable[Stage]) -> Cut:
        """It is empty, or passes any amount, if nothing limits the cargo."""
        return min((cut for stage in stages for cut in self._cuts(stage)), key=self.through, default=())

    def _cuts(self, stage: Stage) -> Iterator[Cut]:
        """Each choice's tightest limit; and by itself, each limit that all the choices share."""
        if stage and all(stage):
            yield _merged(min(choice, key=self.of) for choice in stage)
            for row in sorted(set.intersection(*({window.row for window in choice} for choice in stage))):
                yield _merged(window for choice in stage for window in choice if window.row == row)


def _merged(windows: Iterable[LimitWindow]) -> Cut:
    """One window for each limit, which passes at least what its parts could."""
    by_row = defaultdict(list)
    for window in windows:
        by_row[window.row].append(window)
    return tuple(parts[0] if len(parts) == 1 else _joined(parts) for parts in by_row.values())


def _joined(parts: list[LimitWindow]) -> LimitWindow:
    rows, firsts, lasts, steps, tons_each, hours = zip(*parts, strict=True)
    call_hours = hours[0] if len(set(hours)) == 1 else 0.0
    return LimitWindow(rows[0], min(firsts), max(lasts), steps[0], max(tons_each), call_hours)


class _PortWork(NamedTuple):
    port: int
    first: int
    last: int
    classes: list[int]


class Stages:
    """Finds the stages of a requirement's journeys. What each uses comes from the model's own functions."""

    def __init__(self, problem: Problem) -> None:
        self.problem, self.resources = problem, as_lists(problem.resources)
        length = int(np.diff(problem.resources.move_start).max())
        self._uses = Uses([0] * length, [0.0] * length)
        self._limited: list[bool] = (problem.limits.min(axis=1) < UNLIMITED).tolist()

    def of(self, ways: Ways, deadline: int) -> list[Stage]:
        """Leaving and the first loading; the last unloading and arriving; and with hubs, the two between."""
        first_legs, last_legs = ways.legs_in_time(deadline)
        payloads = self._payloads(ways.row)

        def moves(poe: int = NONE, hub: int = NONE, next_poe: int = NONE, pod: int = NONE) -> Any:
            return ground_moves(self.resources, ways.row, poe, hub, next_poe, pod)

        def at(work: _PortWork, step: str) -> list[LimitWindow]:
            return self._at_port(work, step, payloads)

        starts: Stage = []
        for work in (work for legs in first_legs for work in _loading(legs, deadline)):
            last = work.last - int(ways.to_poe[work.port])
            starts.append(
                self._overland(moves(poe=work.port)[0], ways.depart, last, "leave") + at(work, "be loaded")
            )
        ends: Stage = []
        for work in (work for legs in last_legs for work in _unloading(legs, deadline)):
            first = work.first + int(ways.from_pod[work.port])
            ends.append(
                at(work, "be unloaded") + self._overland(moves(pod=work.port)[2], first, deadline, "arrive")
            )
        if ways.by_land <= deadline:
            by_land = self._overland(moves()[0], ways.depart, deadline - ways.land_days, "leave")
            by_land += self._overland(moves()[2], ways.by_land, deadline, "arrive")
            return [[*starts, by_land], [*ends, by_land]]
        if len(first_legs) == 1:
            return [starts, ends]
        landings = [at(work, "be unloaded") for legs in first_legs for work in _unloading(legs, deadline)]
        reloadings = [at(work, "be loaded") for work in _loading(ways.direct, deadline)]
        for work in _loading(ways.onward, deadline):
            loading = at(work, "be loaded again")
            days = ways.inbound.first_unload + ways.connection[:, work.port]
            for hub in ways.inbound.ends[days <= work.last].tolist():
                move = moves(hub=hub, next_poe=work.port)[1]
                reloadings.append(self._overland(move, work.first, work.last, "go on") + loading)
        return [starts, landings, reloadings, ends]

    def _payloads(self, row: int) -> list[float]:
        """[class]: the most of it that one call could load or unload."""
        resources, item = self.problem.resources, float(self.problem.cargo["item"][row])
        sizes = resources.sizes.reshape(-1, SPACES)[row]
        aboard = (resources.spaces.reshape(-1, SPACES)[:, sizes > 0] / sizes[sizes > 0]).min(axis=1)
        tons = np.minimum(aboard, resources.handling)
        payloads: list[float] = ((tons + TOLERANCE) // item * item if item else tons).tolist()
        return payloads

    def _overland(self, move: int, first: int, last: int, step: str) -> list[LimitWindow]:
        count = ground_uses(self.resources, self._uses, 0, move, first)
        found = (divmod(resource, self.resources.days) for resource in self._uses.resource[:count])
        return [LimitWindow(row, day, day + last - first, step) for row, day in found]

    def _at_port(self, work: _PortWork, step: str, payloads: list[float]) -> list[LimitWindow]:
        windows = [LimitWindow(work.port, work.first, work.last, step)] if self._limited[work.port] else []
        if self._limited[row := berth_of(self.resources, work.port, 0) // self.resources.days]:
            hours = [berth_use(self.resources, each, work.port) for each in work.classes]
            tons_each = max(payloads[each] / taken for each, taken in zip(work.classes, hours, strict=True))
            call_hours = hours[0] if len(set(hours)) == 1 else 0.0
            windows.append(LimitWindow(row, work.first, work.last, step, tons_each, call_hours))
        return windows


def _loading(options: LegOptions, deadline: int) -> Iterator[_PortWork]:
    in_time = options.in_time(deadline)
    first = np.where(in_time, options.load, NEVER).min(axis=(0, 2), initial=NEVER)
    last = options.last_load(deadline).max(axis=(0, 2), initial=-1)
    return _work(options, options.starts, first, last, in_time.max(axis=2, initial=False))


def _unloading(options: LegOptions, deadline: int) -> Iterator[_PortWork]:
    used = options.in_time(deadline).max(axis=1, initial=False)
    return _work(options, options.ends, options.first_unload, deadline - options.after, used)


def _work(options: LegOptions, ports: Ints, first: Ints, last: Ints, used: Flags) -> Iterator[_PortWork]:
    """`used` is [class, port]."""
    classes = options.classes.tolist()
    for port, start, end, flags in zip(
        ports.tolist(), first.tolist(), last.tolist(), used.T.tolist(), strict=True
    ):
        if any(flags):
            yield _PortWork(port, start, end, list(compress(classes, flags)))
