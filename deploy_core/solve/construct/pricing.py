"""Finds the travel pattern that gains most at the master's dual prices: a shortest path over ports and days.

It understands whole days, weight and deck area. Timed units are priced at a day for each leg, and hubs and roads
are not priced. The voyages that it builds keep every rule all the same.
"""

import math
from typing import NamedTuple

import numpy as np

from deploy_core.solve.construct.voyage import Builder, Voyage
from deploy_core.solve.model.arrays import DUST, NEVER, Floats, Ints
from deploy_core.solve.model.objective_weights import Weights
from deploy_core.solve.model.parts import Part
from deploy_core.solve.model.timing import DAY

MOST_CANDIDATES = 120  # requirements weighed for one lane


class Prices(NamedTuple):
    cargo: Floats  # [requirement]: what delivering a ton earns
    place: Floats  # [place, day]: what handling a ton costs
    berth: Floats  # [port, day]: what an hour at a berth costs


class PricedTrip(NamedTuple):
    """Load at one port for some days, sail, and unload at another."""

    poe: int
    day: int
    stay: int
    pod: int


class _Lane(NamedTuple):
    poe: int
    pod: int
    stay: int
    days: int  # from the first day of loading to the last of unloading
    gain: Floats  # [first day of loading]


class Pricer:
    """Each trip is valued alone, so a path may count one requirement twice. `sail` then loads it only once."""

    def __init__(self, builder: Builder, weights: Weights, prices: Prices) -> None:
        self.builder, self.problem, self.ledger = builder, builder.problem, builder.ledger
        self.weights, self.prices = weights, prices
        self._lanes: dict[int, list[_Lane]] = {}
        self._travel = np.maximum(self.problem.travel, ~np.eye(self.problem.ports, dtype=bool))
        spare = np.reshape(self.ledger.spare[: self.problem.limits.size], self.problem.limits.shape)
        self._open = (spare[: self.problem.ports] >= 1) & (
            spare[self.problem.resources.first_berth_row :] > DUST
        )

    def best_trips(self, unit: int) -> list[PricedTrip]:
        problem, record = self.problem, self.problem.units[unit]
        asset_class, daily = int(record["asset_class"]), float(self.weights.daily_cost[unit])
        if asset_class not in self._lanes:
            self._lanes[asset_class] = self._value_lanes(unit)
        lanes, travel = self._lanes[asset_class], self._travel[asset_class]
        if not lanes:
            return []
        poes, pods, spans = (
            np.array([getattr(lane, name) for lane in lanes]) for name in ("poe", "pod", "days")
        )
        gains = np.array([lane.gain for lane in lanes]) - daily * (spans[:, None] + 2)
        # onward[lane, day]: the most that can be gained by starting that trip on or after that day.
        onward = np.zeros((len(lanes), problem.days + 1))
        after = np.zeros((problem.ports, problem.days + 1))  # the same, having last worked at a port on a day
        starts = np.zeros(onward.shape, np.int64)
        each, sailing = np.arange(len(lanes)), np.maximum(1, travel[:, poes])
        for day in range(problem.days - 1, -1, -1):
            after[:, day] = (onward[each, np.minimum(day + sailing, problem.days)] - daily * sailing).max(
                axis=1, initial=0
            )
            now = gains[:, day] + after[pods, np.minimum(day + spans, problem.days)]
            onward[:, day] = np.maximum(now, onward[:, day + 1])
            starts[:, day] = np.where(now >= onward[:, day + 1], day, starts[:, day + 1])
        trips: list[PricedTrip] = []
        day, days_to = int(record["ready"]), travel[record["start"], poes]
        while True:
            first = np.minimum(day + days_to, problem.days)
            values = onward[each, first] - daily * days_to
            if values[best := int(values.argmax())] <= DUST:
                return trips
            lane, start = lanes[best], int(starts[best, first[best]])
            trips.append(PricedTrip(lane.poe, start, lane.stay, lane.pod))
            day, days_to = start + lane.days, sailing[lane.pod]

    def _value_lanes(self, unit: int) -> list[_Lane]:
        problem, record = self.problem, self.problem.units[unit]
        asset_class, lanes = record["asset_class"], []
        wanted = problem.carries[:, asset_class] & (self.ledger.left > DUST) & (self.prices.cargo > DUST)
        for poe, pod in np.argwhere(
            problem.callable[asset_class][:, None] & (self._travel[asset_class] < NEVER)
        ).tolist():
            rows = np.flatnonzero(wanted & (problem.to_poe[:, poe] + problem.from_pod[:, pod] < NEVER))
            on, off = (min(record["rate"], problem.capacity[port].max()) for port in (poe, pod))
            if poe == pod or not len(rows) or min(on, off) <= 0:
                continue
            rows = rows[np.argsort(-self.prices.cargo[rows], kind="stable")[:MOST_CANDIDATES]]
            longest = min(math.ceil(record["capacity"] / on), problem.days)
            for stay in {longest, math.ceil(longest / 2)}:
                hold = min(record["capacity"], stay * on)
                days = stay - 1 + int(self._travel[asset_class, poe, pod]) + math.ceil(hold / off) - 1
                profit = self._profits(rows, poe, pod, np.arange(problem.days), days)
                shares = np.maximum(1 / hold, problem.cargo["area_per_ton"][rows] / max(record["area"], DUST))
                gain = _knapsack(profit / shares, self.ledger.left[rows] * shares)
                last = np.minimum(np.arange(problem.days) + days, problem.days - 1)
                hours = problem.resources.berth_hours.reshape(-1, problem.ports)[asset_class]
                gain -= stay * (
                    hours[poe] * self.prices.berth[poe] + hours[pod] * self.prices.berth[pod, last]
                )
                lanes.append(
                    _Lane(poe, pod, stay, days, np.where(self._open[poe] & (gain > 0), gain, -np.inf))
                )
        return lanes

    def _profits(self, rows: Ints, poe: int, pod: int, first_days: Ints, days: int) -> Floats:
        """[first day, requirement]: what a ton gains on such a trip, or -inf if it cannot go."""
        problem, weights, place = self.problem, self.weights, self.prices.place
        cargo, last_day = problem.cargo[rows], problem.days - 1
        depart = first_days[:, None] - problem.to_poe[rows, poe]
        arrive = first_days[:, None] + days + problem.from_pod[rows, pod]
        profit = self.prices.cargo[rows] - weights.weight[rows] * np.maximum(0, arrive - weights.due[rows])
        profit -= (place[poe, first_days] + place[pod, np.minimum(first_days + days, last_day)])[:, None]
        profit -= (
            place[cargo["origin"], np.maximum(depart, 0)]
            + place[cargo["destination"], np.minimum(arrive, last_day)]
        )
        return np.where((depart >= cargo["ready"]) & (arrive <= weights.deadline[rows]), profit, -np.inf)

    def sail(self, unit: int, trips: list[PricedTrip], fill: bool) -> list[Part]:
        """Load the trips with the most profitable cargo, and enter them. With `fill`, top up with any cargo."""
        problem, asset_class = self.problem, self.ledger.class_of[unit]
        parts: list[Part] = []
        for poe, day, stay, pod in trips:
            rows = np.flatnonzero(problem.carries[:, asset_class] & (self.ledger.left > DUST))
            days = 2 * (stay - 1) + int(self._travel[asset_class, poe, pod])
            profit = self._profits(rows, poe, pod, np.array([day]), days)[0]
            wanted = min(MOST_CANDIDATES, (profit > (-np.inf if fill else 0)).sum())
            order = np.argsort(-profit, kind="stable")[:wanted]
            voyage = Voyage(self.builder, unit)
            last_day = min(max(day, voyage.arrival(poe) // DAY) + stay - 1, problem.days)
            voyage.load(poe, day, last_day, rows[order].tolist())
            voyage.unload(pod)
            parts += voyage.finish()
        return parts


def _knapsack(worth: Floats, sizes: Floats) -> Floats:
    """For each row: the most gained by filling a hold of size 1 with any parts of the items."""
    order = np.argsort(-worth, axis=1)
    filled = np.minimum(np.cumsum(sizes[order], axis=1), 1.0)
    gain: Floats = (
        np.diff(filled, axis=1, prepend=0.0) * np.maximum(0, np.take_along_axis(worth, order, 1))
    ).sum(axis=1)
    return gain
