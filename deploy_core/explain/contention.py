"""Reasons read from one plan: what was taken on the days when a requirement needed it."""

import math
from collections import defaultdict
from dataclasses import replace
from functools import cache
from typing import NamedTuple

import numpy as np

from deploy_core.explain.cuts import Cut, LimitWindow, Room
from deploy_core.explain.limits import (
    KINDS,
    blocker_of,
    is_parking,
    limit_name,
    reopening,
    when_used,
    widening,
)
from deploy_core.explain.reason import Blocker, Cause, Finding
from deploy_core.explain.ways import LegOptions, Ways
from deploy_core.explain.words import CRAFT, amount, broad_kind_of, during, opening, places
from deploy_core.plan import Plan
from deploy_core.plan.past import Past
from deploy_core.plan.shipment import TOLERANCE, by_unit
from deploy_core.scenario import Asset, Requirement
from deploy_core.scenario.changes import AddLift, Change, DelayLift
from deploy_core.scenario.changes.wording import Wording, listed
from deploy_core.solve.model.arrays import NEVER, NONE
from deploy_core.solve.model.ledger import Ledger
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.resources import Family, Row
from deploy_core.solve.model.shipments import bookings_of
from deploy_core.solve.model.timing import DAY
from deploy_core.solve.replan.positions import from_today

MORE_AIRCRAFT = 0.25  # of a fleet; one more would be lost in the noise
DAYS_SOONER = 5
MOST_NAMED = 5  # assets; more go by their types
BUSY = 0.5  # a limit with more than this share left is blamed only if some lift is unused


class _Carriers(NamedTuple):
    """The units that could take one leg in time if they did nothing else, and their days to load it."""

    units: tuple[int, ...]
    days: range
    from_hub: bool


class Contention:
    def __init__(
        self, problem: Problem, plan: Plan, capacity: Room, wording: Wording, past: Past | None = None
    ) -> None:
        self.problem, self.scenario, self.wording, self.capacity = (
            problem,
            problem.scenario,
            wording,
            capacity,
        )
        self.past, ledger = past, Ledger(problem)
        for booking in (bookings := bookings_of(problem, plan)):
            ledger.enter(booking)
        self.spare = Room(np.array(ledger.spare[: problem.limits.size]).reshape(problem.limits.shape))
        self._more_lift = cache(self._fixes_for)  # many requirements share the same units
        self._describe = cache(self._mode_and_names)
        units = problem.units
        self._first_calls = units["ready"][:, None] + problem.quickest[units["asset_class"], units["start"]]
        if past:  # a unit that has not yet worked sets out no sooner than today, and a lost one never
            moved, used = from_today(problem, bookings, past), {leg.unit for x in bookings for leg in x.legs}
            for unit, (asset, number) in enumerate(units[["asset", "number"]].tolist()):
                if past.is_gone(problem.asset_ids[asset], number):
                    self._first_calls[unit] = NEVER
                elif unit not in used:
                    self._first_calls[unit] = np.maximum(
                        self._first_calls[unit], moved.not_before[unit] // DAY
                    )
        carried = by_unit(plan)
        self.assets = [
            self.scenario.asset_by_id[problem.asset_ids[asset]] for asset in problem.units["asset"]
        ]
        self.cargo_of = [
            {shipment.requirement for shipment in carried.get((asset.id, number), ())}
            for asset, number in zip(self.assets, problem.units["number"].tolist(), strict=True)
        ]

    def explain(self, ways: Ways, cut: Cut, deadline: int, short: float) -> Finding:
        """The cut with least room left, if that is less than the tons that fell short; else the lift."""
        first_legs, last_legs = ways.legs_in_time(deadline)
        groups = [self._carriers(last_legs, deadline, from_hub=len(last_legs) > 1)]
        groups += [self._carriers(first_legs, deadline, from_hub=False)] if len(first_legs) > 1 else []
        busy = [group for group in groups if group.units and all(self.cargo_of[unit] for unit in group.units)]
        room = self.spare.through(cut)
        if room < short - TOLERANCE and (room <= BUSY * self.capacity.through(cut) or not busy):
            return self._full(ways.cargo, cut, room, short)
        if closed := self._closed_fuel_stop(ways, deadline):
            return closed
        fixes = self._more_lift(tuple(sorted({unit for group in busy or groups for unit in group.units})))
        if busy:
            fewest = min(busy, key=lambda group: self.problem.units["capacity"][list(group.units)].sum())
            fixes += widening(self.problem, cut, short) if room < short - TOLERANCE else ()
            return replace(self._no_lift(ways.cargo, fewest), fixes=fixes)
        if self.past and not any(group.units for group in groups):
            able = np.flatnonzero(self.problem.carries[ways.row][self.problem.units["asset_class"]])
            text = "From where they are today, no ship or aircraft that is left could deliver it in time."
            return Finding(Cause.LIFT, text, fixes=self._more_lift(tuple(able.tolist())))
        idle = next((self.assets[unit].id for unit in groups[0].units if not self.cargo_of[unit]), None)
        unused = f"{idle} has a unit free" if idle else "There is room on the way"
        text = f"No single limit explains it. {unused}, and a longer search may do better."
        return Finding(Cause.UNCLEAR, text, fixes=fixes)

    def _full(self, cargo: Requirement, cut: Cut, room: float, short: float) -> Finding:
        scenario, wording, zero = self.scenario, self.wording, self.problem.first_day
        rows = [self.problem.rows[window.row] for window in cut]
        full = [self._full_days(window) for window in cut]
        # If none is ever quite full, all their days count.
        chosen = full if any(full) else [list(window.days) for window in cut]
        blockers = tuple(
            blocker_of(scenario, row, (day + zero for day in days), wording)
            for row, days in zip(rows, chosen, strict=True)
            if days
        )
        names, left = (
            opening(listed([limit_name(scenario, row, wording) for row in rows])),
            amount(cargo, room, wording),
        )
        if all(row.family is Family.BERTH for row in rows):
            names = places((row.places[0] for row in rows), wording)
            state = (
                "too little parking" if any(is_parking(scenario, row) for row in rows) else "too few berths"
            )
            state += " free"
        elif room < max(cargo.piece_tons - TOLERANCE, TOLERANCE):
            state = "no capacity left" if room < TOLERANCE else "too little capacity left for one item"
        else:
            state = f"capacity left for only {left}"
        when = when_used(self.problem, cut, wording)
        step = "travel it" if rows[0].family is Family.ROAD else cut[0].step
        text = f"{names} had {state} {when}, when it had to {step}."
        return Finding(KINDS[rows[0].family], text, blockers, widening(self.problem, cut, short))

    def _full_days(self, window: LimitWindow) -> list[int]:
        left = self.spare.daily(window.row, window.call_hours)[window.first : window.last + 1]
        days: list[int] = (window.first + np.flatnonzero(left <= TOLERANCE)).tolist()
        return days

    def _closed_fuel_stop(self, ways: Ways, deadline: int) -> Finding | None:
        """On its quickest way, for most of the days on which it could travel."""
        problem, network, zero = self.problem, self.scenario.network, self.problem.first_day
        for leg in ways.quickest.legs if ways.quickest and self.scenario.outages else ():
            asset = problem.classes[leg.asset_class]
            route = network.route(asset, problem.place_ids[leg.poe], problem.place_ids[leg.pod])
            days = range(leg.load + zero, deadline + zero + 1)
            for stop in route.stops if route else ():
                if (
                    len(closed := [day for day in days if self.scenario.capacity(stop, day) == 0])
                    > len(days) / 2
                ):
                    when, name = during(closed[0], closed[-1], self.wording), self.wording.place(stop)
                    blocker = blocker_of(self.scenario, Row(Family.PORT, (stop,)), closed, self.wording)
                    text = f"The quickest way for {asset.id} needs fuel at {name}, which is closed {when}."
                    return Finding(Cause.PORT, text, (blocker,), tuple(reopening(self.scenario, stop)))
        return None

    def _carriers(self, legs: list[LegOptions], deadline: int, from_hub: bool) -> _Carriers:
        problem, able, first_day, last_day = self.problem, set[int](), NEVER, -1
        for options in legs:
            positions = np.full(len(problem.classes), NONE)
            positions[options.classes] = np.arange(len(options.classes))
            numbers = np.flatnonzero(positions[problem.units["asset_class"]] != NONE)
            at = positions[problem.units["asset_class"][numbers]]
            there = self._first_calls[numbers][:, options.starts]
            first = np.maximum(there, options.load.min(axis=2, initial=NEVER)[at])
            last = options.last_load(deadline).max(axis=2, initial=-1)[at]
            if (fits := first <= last).any():
                able.update(numbers[fits.any(axis=1)].tolist())
                first_day, last_day = (
                    min(first_day, int(first[fits].min())),
                    max(last_day, int(last[fits].max())),
                )
        only_from_hub = from_hub and not legs[0].in_time(deadline).any()
        return _Carriers(tuple(sorted(able)), range(first_day, last_day + 1), only_from_hub)

    def _no_lift(self, cargo: Requirement, carriers: _Carriers) -> Finding:
        able, zero = carriers.units, self.problem.first_day
        mode, names = self._describe(able)
        several = {"sea": "ships", "air": "aircraft", "any": "ships and aircraft"}[mode]
        title = f"{several.capitalize()} for {broad_kind_of(cargo)}{', on from hubs' * carriers.from_hub}"
        blocker = Blocker(Cause.LIFT, title, title, tuple(day + zero for day in carriers.days))
        who = f"The only {CRAFT[mode]}" if len(able) == 1 else f"The {len(able):,} {several}"
        load = "other cargo" if any(self.cargo_of[unit] - {cargo.id} for unit in able) else "the rest of it"
        step = "take it on from a hub" if carriers.from_hub else "load it"
        text = (
            f"{who} ({listed(names, MOST_NAMED)}) that could {step} "
            f"in time, {during(blocker.days[0], blocker.days[-1], self.wording)}, "
            f"{'is' if len(able) == 1 else 'are'} taken up with {load}."
        )
        return Finding(Cause.LIFT, text, (blocker,))

    def _mode_and_names(self, able: tuple[int, ...]) -> tuple[str, list[str]]:
        assets: list[Asset] = list({self.assets[unit].id: self.assets[unit] for unit in able}.values())
        modes = {asset.mode for asset in assets}
        names = (
            [x.id for x in assets] if len(assets) <= MOST_NAMED else sorted({x.type or x.id for x in assets})
        )
        return min(modes) if len(modes) == 1 else "any", names

    def _fixes_for(self, able: tuple[int, ...]) -> tuple[Change, ...]:
        """For each class, more of the one that is ready first, and the last to be ready made sooner."""
        classes = defaultdict(list)
        for unit, asset_class in zip(
            able, self.problem.units["asset_class"][list(able)].tolist(), strict=True
        ):
            classes[asset_class].append(self.assets[unit])
        fixes: list[Change] = []
        for assets in classes.values():
            first, last = (pick(assets, key=lambda asset: asset.available_day) for pick in (min, max))
            fixes.append(
                AddLift(first.id, math.ceil(MORE_AIRCRAFT * first.count) if first.mode == "air" else 1)
            )
            if days := min(DAYS_SOONER, last.available_day - self.problem.first_day):
                fixes.append(DelayLift(last.id, -days))
        return tuple(fixes)
