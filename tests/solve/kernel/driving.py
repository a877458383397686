"""Drives the compiled search a move at a time, and recounts its state from the shipments alone."""

from collections import Counter
from dataclasses import replace

import numpy as np
import pytest

from deploy_core import check_plan
from deploy_core.plan.calls import calls_of
from deploy_core.plan.ground import ground_ton_miles, link_tons
from deploy_core.plan.journeys import journeys_of
from deploy_core.plan.measures import berth_hours_used, throughput
from deploy_core.plan.shipment import by_unit
from deploy_core.solve.construct.heuristic import run_heuristic
from deploy_core.solve.construct.warm_start import favouring
from deploy_core.solve.model.arrays import NONE, UNLIMITED
from deploy_core.solve.model.bookings import as_records
from deploy_core.solve.model.objective_weights import least_lateness
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.model.resources import SPACES, Family
from deploy_core.solve.model.shipments import bookings_of, shipments_of
from deploy_core.solve.search.annealer import Annealer
from deploy_core.solve.search.kernel.entry import anneal
from deploy_core.solve.search.kernel.state import NOW
from deploy_core.solve.search.parameters import BOLD, MoveWeights, Tuning


class Driver:
    """Its energy is lateness by the scenario's own urgencies, and cost by its own costs."""

    def __init__(self, scenario, start=None, seed=0, only=None, earlier=(), **parameters):
        self.scenario, self.problem = scenario, problem_of(scenario)
        self.problem = favouring(self.problem, bookings_of(self.problem, earlier))
        problem = self.problem
        weights = least_lateness(problem, problem.days - 1)
        if scenario.has_costs:
            costs = {name: problem.units[name] * 1e-3 for name in ("activation_cost", "daily_cost")}
            weights = replace(weights, **costs)
        kinds = MoveWeights(*(name == only for name in MoveWeights._fields)) if only else BOLD.move_weights
        tuning = Tuning(replace(BOLD.parameters, **parameters), kinds)
        annealer = Annealer(problem, 1, 1, np.random.default_rng(seed), tuning)
        plan = (
            run_heuristic(problem, problem.deadlines(False))
            if start is None
            else as_records(bookings_of(problem, start))
        )
        (self.state,) = annealer.lay_out(plan, replace(weights, weight=problem.cargo["urgency"]), 1)
        self.move(0)

    def move(self, count, heat=0.0, tidy=False):
        anneal(self.state, heat, heat, count, tidy, np.zeros(1, np.int64))
        return self

    @property
    def plan(self):
        return shipments_of(self.problem, self.state.last[: self.state.tally[NOW]["journeys"]])

    @property
    def measures(self):
        check = check_plan(self.scenario, self.plan)
        assert check.faults == ()
        return check.measures

    def calls(self, unit):
        """The numbers of a unit's calls, by its own list."""
        found, call = [], self.state.units["first"][unit]
        while call != NONE:
            found.append(int(call))
            call = self.state.calls["after"][call]
        return found

    def recount(self):
        plan = self.plan
        self._recount_tally(plan)
        self._recount_daily_resources(plan)
        self._recount_calls(plan)
        self._recount_lists()

    def _recount_tally(self, plan):
        tally, measures = self.state.tally[NOW], self.measures
        delivered = Counter()
        for journey in journeys_of(plan):
            delivered[journey.requirement] += journey.quantity
        unplaced = self.problem.cargo["tons"] - [delivered[name] for name in self.problem.requirement_ids]
        assert self.state.cargo["unplaced"] == pytest.approx(unplaced, abs=1e-5)
        assert tally["missed"] == pytest.approx(unplaced.sum(), abs=1e-5)
        assert tally["penalty"] == pytest.approx(measures.lateness, abs=0.01)
        assert tally["ton_miles"] == pytest.approx(ground_ton_miles(self.scenario, plan), abs=0.01)
        assert (tally["units"], tally["broken"]) == (measures.assets, 0)
        if self.scenario.has_costs:
            assert tally["cost"] * 1e3 == pytest.approx(measures.cost, abs=0.01)

    def _recount_daily_resources(self, plan):
        problem, tons = self.problem, throughput(self.scenario, plan)
        use = {
            Family.ROAD: link_tons(self.scenario, plan),
            Family.BERTH: berth_hours_used(self.scenario, plan),
        }
        used = np.zeros(problem.limits.shape)
        for number, (family, places) in enumerate(problem.rows):
            for (where, day), amount in use.get(family, tons).items():
                if where == (places if family is Family.ROAD else places[0]):
                    used[number, day - problem.first_day] = amount
        limited = problem.limits < UNLIMITED
        spare = self.state.spare[: used.size].reshape(used.shape)
        assert spare[limited] == pytest.approx((problem.limits - used)[limited], abs=1e-5)

    def _recount_calls(self, plan):
        carried, state = by_unit(plan), self.state
        for unit, (row, number) in enumerate(self.problem.units[["asset", "number"]].tolist()):
            asset = self.scenario.asset_by_id[self.problem.asset_ids[row]]
            calls, numbers = calls_of(carried.get((asset.id, number), ())), self.calls(unit)
            assert len(calls) == len(numbers) == state.units["calls"][unit]
            aboard = np.zeros(SPACES)
            for call, record in zip(calls, state.calls[numbers], strict=True):
                for sign, shipments in (1, call.loaded), (-1, call.unloaded):
                    for x in shipments:
                        cargo = self.scenario.requirement_by_id[x.requirement]
                        aboard += (
                            sign
                            * x.quantity
                            * np.array([1, cargo.area_per_ton, cargo.passengers / cargo.quantity])
                        )
                assert record["handled"] == pytest.approx(call.handled, abs=1e-5)
                handled = sum(other.handled for other in calls if other.day == call.day)
                resources = [*range(record["spaces"], record["spaces"] + SPACES), record["handling"]]
                limits = asset.capacity, asset.area, asset.seats, asset.handling_rate
                for resource, limit, used in zip(resources, limits, [*aboard, handled], strict=True):
                    assert limit is None or state.spare[resource] == pytest.approx(limit - used, abs=1e-4)

    def _recount_lists(self):
        """Each call is in the list of its port and day, and all that is not in use is back in its pool."""
        state, listed = self.state, []
        for number in np.flatnonzero(state.calls_at != NONE):
            call = state.calls_at[number]
            while call != NONE:
                record = state.calls[call]
                assert divmod(number // 2, self.problem.days) == (record["port"], record["day"])
                room = state.spare[record["spaces"]]
                if not state.units["timed"][record["unit"]]:
                    room = min(room, state.spare[record["handling"]])
                assert number % 2 == (room < state.prices["min_room"][0])
                listed.append(int(call))
                call = record["list_after"]
        assert sorted(listed) == sorted(x for unit in range(len(state.units)) for x in self.calls(unit))
        counts, tally = state.counts[0], state.tally[NOW]
        assert _length(state.calls["after"], counts["free_call"]) + len(listed) == len(state.calls)
        assert _length(state.journeys["after"], counts["free_journey"]) + tally["journeys"] == len(
            state.journeys
        )
        assert counts["free_handling"] + len(set(state.calls["handling"][listed])) == len(state.calls)


def _length(after, first):
    following, length = after.tolist(), 0
    while first != NONE:
        first, length = following[first], length + 1
    return length
