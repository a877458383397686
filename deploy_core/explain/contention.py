"""Reasons read from one plan: what was taken on the days when a requirement needed it."""

import math
from collections import defaultdict
from functools import cached_property

import numpy as np

from deploy_core.explain.impossible import CRAFT, kind_of, span, stages, widening
from deploy_core.explain.reason import Blocker, Cause, Finding
from deploy_core.plan import Plan
from deploy_core.plan.measures import berths_used, throughput
from deploy_core.plan.shipment import TOLERANCE, by_unit
from deploy_core.scenario import Asset
from deploy_core.scenario.changes import AddBerths, AddLift, Change, DelayLift
from deploy_core.scenario.changes.wording import Wording, listed
from deploy_core.solve.model.arrays import Floats, Ints
from deploy_core.solve.model.problem import Problem

NEEDS = {"origin": "leave", "poe": "be loaded", "pod": "be unloaded", "destination": "arrive"}
MORE_AIRCRAFT = 0.25  # of a fleet; one more would be lost in the noise
DAYS_SOONER = 5


class Contention:
    def __init__(self, problem: Problem, plan: Plan, wording: Wording) -> None:
        self.problem, self.scenario, self.wording = problem, problem.scenario, wording
        index = {place: number for number, place in enumerate(problem.place_ids)}
        self.room: Floats = problem.capacity.copy()
        for (place, day), tons in throughput(self.scenario, plan).items():
            self.room[index[place], day - problem.first_day] -= tons
        self.berths: Ints = problem.berths.copy()
        for (port, day), units in berths_used(plan).items():
            self.berths[index[port], day - problem.first_day] -= units
        carried = by_unit(plan)
        self.cargo_of = [
            {shipment.requirement for shipment in carried.get((problem.asset_ids[asset], number), ())}
            for asset, number in problem.units[["asset", "number"]].tolist()
        ]

    def explain(self, row: int, deadline: int, short: float) -> Finding:
        """The stage with least room left, if that is less than the tons that fell short; else the lift."""
        windows = stages(self.problem, row, deadline)
        room = {stage: self._left(places, berthed=False) for stage, places in windows.items()}
        if room and room[stage := min(room, key=room.__getitem__)] < short - TOLERANCE:
            return self._full(stage, windows[stage], room[stage], short)
        able, days = self._able_units(row, deadline)
        idle = [unit for unit in able if not self.cargo_of[unit]]
        for stage in "poe", "pod":
            if stage in windows and self._left(windows[stage], berthed=True) < short - TOLERANCE:
                return self._no_berth(stage, windows[stage])
        if idle or not able:
            unused = (
                f" {self._asset(idle[0]).id} has a unit free, and"
                if idle
                else " There is room on the way, and"
            )
            return Finding(
                Cause.UNCLEAR,
                f"No single limit explains it.{unused} a longer search may do better.",
                fixes=self._more_lift(able),
            )
        return self._no_lift(row, able, days)

    def _left(self, windows: dict[int, range], berthed: bool) -> float:
        return sum(
            float(
                self.room[place, days.start : days.stop].clip(0)
                @ (self.berths[place, days.start : days.stop] > 0)
            )
            if berthed
            else float(self.room[place, days.start : days.stop].clip(0).sum())
            for place, days in windows.items()
        )

    def _blockers(self, kind: Cause, windows: dict[int, range], left: Floats | Ints) -> tuple[Blocker, ...]:
        """Each place's full days. If none is quite full, all its days."""
        full = {
            place: [day for day in days if left[place, day] <= TOLERANCE] for place, days in windows.items()
        }
        chosen = full if any(full.values()) else windows
        ids, zero = self.problem.place_ids, self.problem.first_day
        return tuple(
            Blocker(kind, ids[place], tuple(day + zero for day in days))
            for place, days in chosen.items()
            if days
        )

    def _when(self, stage: str, windows: dict[int, range]) -> str:
        first, last = min(days[0] for days in windows.values()), max(days[-1] for days in windows.values())
        zero = self.problem.first_day
        return f"on {self.wording.days(first + zero, last + zero)}, when it had to {NEEDS[stage]}"

    def _full(self, stage: str, windows: dict[int, range], room: float, short: float) -> Finding:
        kind = Cause.PORT if stage in ("poe", "pod") else Cause.SITE
        blockers = self._blockers(kind, windows, self.room)
        names = listed([self.problem.place_ids[place] for place in windows])
        state = f"had only {self.wording.tons(room)}" if room > TOLERANCE else "had no"
        spare = "of capacity left" if room > TOLERANCE else "capacity left"
        return Finding(
            kind,
            f"{names} {state} {spare} {self._when(stage, windows)}.",
            blockers,
            widening(self.scenario, blockers, short),
        )

    def _no_berth(self, stage: str, windows: dict[int, range]) -> Finding:
        blockers = self._blockers(Cause.BERTH, windows, self.berths)
        names = listed([blocker.subject for blocker in blockers])
        text = f"{names} had too few berths free {self._when(stage, windows)}."
        return Finding(Cause.BERTH, text, blockers, tuple(AddBerths(blocker.subject) for blocker in blockers))

    @cached_property
    def _onward(self) -> Ints:
        """[lift, requirement, port]"""
        problem = self.problem
        days = [problem.onward_days(lift) for lift in range(len(problem.travel))]
        return np.array(days, np.int64).reshape(len(days), len(problem.cargo), problem.ports)

    def _able_units(self, row: int, deadline: int) -> tuple[list[int], range]:
        """The units that could deliver it in time if they did nothing else, and their days to load it."""
        problem, units = self.problem, self.problem.units
        there = units["ready"][:, None] + problem.quickest[units["asset_class"], units["start"]]
        first = np.maximum(there, problem.cargo["ready"][row] + problem.to_poe[row])
        last = deadline - self._onward[units["asset_class"], row]
        if not (fits := first <= last).any():
            return [], range(0)
        return np.flatnonzero(fits.any(axis=1)).tolist(), range(first[fits].min(), last[fits].max() + 1)

    def _asset(self, unit: int) -> Asset:
        return self.scenario.asset_by_id[self.problem.asset_ids[self.problem.units["asset"][unit]]]

    def _no_lift(self, row: int, able: list[int], days: range) -> Finding:
        cargo = self.scenario.requirement_by_id[self.problem.requirement_ids[row]]
        assets = list({(asset := self._asset(unit)).id: asset for unit in able}.values())
        modes = {asset.mode for asset in assets}
        mode = min(modes) if len(modes) == 1 else "any"
        several = {"sea": "ships", "air": "aircraft", "any": "ships and aircraft"}[mode]
        names = (
            [asset.id for asset in assets]
            if len(assets) <= 3
            else sorted({asset.type or asset.id for asset in assets})
        )
        lift = "Aircraft" if modes == {"air"} else "Ships"
        blockers = (
            Blocker(
                Cause.LIFT,
                f"{lift} for {kind_of(cargo)}",
                tuple(day + self.problem.first_day for day in days),
            ),
        )
        who = f"The only {CRAFT[mode]}" if len(able) == 1 else f"The {len(able):,} {several}"
        others = any(self.cargo_of[unit] - {cargo.id} for unit in able)
        load = "other cargo" if others else "the rest of it"
        text = (
            f"{who} ({listed(names, 5)}) that could load it in time, on {span(blockers, self.wording)}, "
            f"{'is' if len(able) == 1 else 'are'} taken up with {load}."
        )
        return Finding(Cause.LIFT, text, blockers, self._more_lift(able))

    def _more_lift(self, able: list[int]) -> tuple[Change, ...]:
        """For each class, more of the one that is ready first, and the last to be ready made sooner."""
        classes = defaultdict(list)
        for unit in able:
            classes[self.problem.units["asset_class"][unit]].append(self._asset(unit))
        fixes: list[Change] = []
        for assets in classes.values():
            first, last = (pick(assets, key=lambda asset: asset.available_day) for pick in (min, max))
            fixes.append(
                AddLift(first.id, math.ceil(MORE_AIRCRAFT * first.count) if first.mode == "air" else 1)
            )
            if days := min(DAYS_SOONER, last.available_day - self.problem.first_day):
                fixes.append(DelayLift(last.id, -days))
        return tuple(fixes)
