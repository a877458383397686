"""The most that a class of asset can hold and handle, and the least that its trips take."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from deploy_core.solve.model.arrays import UNLIMITED, Flags, Floats, Ints
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.resources import SPACES
from deploy_core.solve.model.timing import NO_TIME, shortest_chains

ROUNDING = 1e-6  # so that a limit which holds exactly so many things is not taken to hold one fewer


@dataclass(frozen=True, eq=False)
class ClassLimits:
    """Each array begins with [class], and describes one unit."""

    count: Ints
    timed: Flags
    by_sea: Flags
    capacity: Floats
    handling: Floats  # tons in a day
    calls: Ints  # the most that can start in a day
    call_hours: Floats  # [class, port]: what a call takes of the port's berth hours
    call_days: Floats  # of daily cost, for a call
    daily_cost: Floats  # the lowest in the class
    hours: Floats  # [class, port, port]: between the starts of two calls, by any chain of calls; 0 to stay
    paid_days: Floats  # [class, port, port]: of daily cost on the way, by any chain of calls

    @property
    def per_call(self) -> Floats:
        """A full hold off, and another on."""
        return np.minimum(self.handling, 2 * self.capacity)


@lru_cache(maxsize=2)
def class_limits(problem: Problem) -> ClassLimits:
    assets, units, resources = problem.classes, problem.units, problem.resources
    turnaround = np.array([asset.turnaround_hours or 24.0 for asset in assets], float)
    daily_cost = np.full(len(assets), np.inf)
    np.minimum.at(daily_cost, units["asset_class"], units["daily_cost"])
    stays = np.eye(problem.ports, dtype=bool) & problem.callable[:, :, None]
    works = problem.callable & problem.capacity[: problem.ports].any(
        axis=1
    )  # a port that never opens has no calls
    gap = np.where(works[:, :, None] & works[:, None, :], problem.least_hours.gap, np.inf)
    return ClassLimits(
        count=np.bincount(units["asset_class"], minlength=len(assets)),
        timed=np.array([asset.timed for asset in assets], bool),
        by_sea=np.array([asset.mode == "sea" for asset in assets], bool),
        capacity=np.array([asset.capacity for asset in assets], float),
        handling=resources.handling,
        calls=np.ceil(24 / turnaround).astype(np.int64),
        call_hours=resources.berth_hours.reshape(len(assets), problem.ports),
        call_days=turnaround / 24,
        daily_cost=daily_cost,
        hours=np.where(stays, 0.0, shortest_chains(gap)),
        paid_days=shortest_chains(np.maximum(0.0, _busy_days(problem) - turnaround[:, None, None] / 24)),
    )


def _busy_days(problem: Problem) -> Floats:
    """[class, port, port]: the least for a passage and the call at its end, whichever fuel stops are closed."""
    timing = problem.timing
    days = np.where(timing.gap < NO_TIME, timing.busy_days, np.inf)
    closures = range(int(timing.closure.max(initial=0)) + 1 if timing.varies.any() else 1)
    least: Floats = np.min([days[timing.passage + timing.varies * closure] for closure in closures], axis=0)
    return least.reshape(len(problem.classes), problem.ports, problem.ports)


def first_call_hours(problem: Problem, asset_class: int, start: int) -> Floats:
    """[port]: from a unit's becoming available at a port until it can begin a call at each."""
    approach = problem.least_hours.approach[asset_class, start]
    hours: Floats = (approach[:, None] + class_limits(problem).hours[asset_class]).min(axis=0)
    return hours


@lru_cache(maxsize=2)
def usable_berth_hours(problem: Problem) -> Floats:
    """[port]: where all calls are of one length, only whole calls count."""
    hours = problem.limits[problem.resources.first_berth_row :, 0].copy()
    for port in np.flatnonzero(hours < UNLIMITED).tolist():
        lengths = np.unique(class_limits(problem).call_hours[problem.callable[:, port], port])
        if len(lengths) == 1:
            hours[port] = whole_multiple(hours[port], lengths[0])
    return hours


@lru_cache(maxsize=2)
def daily_limits(problem: Problem) -> Floats:
    """As `problem.capacity`, but no port handles more than the best calls that fit at its berths can."""
    limits, classes = problem.capacity.copy(), class_limits(problem)
    for port, berth_hours in enumerate(usable_berth_hours(problem).tolist()):
        hours = classes.call_hours[:, port]
        fit = np.flatnonzero(problem.callable[:, port] & (hours <= berth_hours + ROUNDING))
        pace = classes.per_call[fit] / hours[fit]
        tons = classes.count[fit] * np.minimum(classes.handling, classes.per_call * classes.calls)[fit]
        order = np.argsort(-pace)
        limits[port] = np.minimum(
            limits[port], pace[order] @ filled_in_order((tons / pace)[order], berth_hours)
        )
    return limits


def filled_in_order(sizes: Floats, total: float) -> Floats:
    """How much of the total each takes, if the first takes all it can, and then the next."""
    taken: Floats = np.clip(total - (sizes.cumsum() - sizes), 0.0, sizes)
    return taken


def whole_multiple(amount: float, piece: float) -> float:
    """The most of the amount that whole pieces fill. With no piece, it is all of it."""
    return float(np.floor(amount / piece + ROUNDING) * piece) if piece else amount


@lru_cache(maxsize=2)
def spaces(problem: Problem) -> list[list[tuple[float, Floats]]]:
    """[class]: each kind of room aboard that can run out, and [requirement] what a ton takes. Weight is first."""
    rooms, sizes = problem.resources.spaces.reshape(-1, SPACES), problem.resources.sizes.reshape(-1, SPACES)
    found = []
    for asset_class, room in enumerate(rooms.tolist()):
        carried = problem.carries[:, asset_class]
        kinds = [*zip(room, sizes.T, strict=True), *_places_for_items(problem, carried, room[0])]
        scarce = [(most, size) for most, size in kinds[1:] if size[carried].max(initial=0) * room[0] > most]
        found.append([kinds[0], *scarce])
    return found


def _places_for_items(problem: Problem, carried: Flags, capacity: float) -> list[tuple[float, Floats]]:
    """Only so many items of some weight or more fit aboard. The weight is the one that wastes the most hold."""
    item, tons = problem.cargo["item"], problem.cargo["tons"]
    weights, which = np.unique(item[carried], return_inverse=True)
    waste = [1 - whole_multiple(capacity, weight) / capacity for weight in weights.tolist()]
    wasted = np.array(waste) * np.bincount(which, tons[carried], len(weights))
    if not wasted.any() or max(waste) < 0.02:
        return []
    weight = float(weights[wasted.argmax()])
    return [
        (whole_multiple(capacity, weight) / weight, np.where(item >= weight, 1 / np.maximum(item, weight), 0))
    ]
