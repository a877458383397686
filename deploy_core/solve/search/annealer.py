"""Runs the compiled search on several threads, an epoch at a time."""

from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from deploy_core.plan import Objective
from deploy_core.solve.model.arrays import NONE, UNLIMITED, Records
from deploy_core.solve.model.bookings import itineraries_of, merged, stops_in
from deploy_core.solve.model.objective_weights import Weights
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.search.kernel.entry import anneal, lay_out
from deploy_core.solve.search.kernel.state import BEST, NOW, State
from deploy_core.solve.search.parameters import BOLD, ECONOMICAL, THROUGH_HUBS, Tuning
from deploy_core.solve.search.partition import divide_spare, split
from deploy_core.solve.search.setup import adapt_move_odds, new_state, set_task, set_unit_odds, tables_of

LARGE = 300  # as `size_of` counts
MUCH_BY_HUB = 0.3  # of the tons


def size_of(problem: Problem) -> int:
    return len(problem.cargo) + 5 * len(problem.units)


def tuning_for(problem: Problem, objective: Objective, first_plan: Records) -> Tuning:
    if size_of(problem) < LARGE:
        return BOLD
    by_hub = first_plan["tons"] @ (first_plan["unit"][:, 1] != NONE)
    if by_hub > MUCH_BY_HUB * first_plan["tons"].sum():
        return THROUGH_HUBS
    return BOLD if objective.on_time_only else ECONOMICAL


class Epoch(NamedTuple):
    plan: Records
    best: Records
    moves: int


class Annealer:
    """The plan is cut into so many `shares`, which up to `threads` search at once."""

    def __init__(
        self,
        problem: Problem,
        shares: int,
        threads: int,
        random: np.random.Generator,
        tuning: Tuning = BOLD,
    ) -> None:
        self.problem, self.shares, self.threads, self.random = problem, shares, threads, random
        self.tuning = tuning
        self.states: list[State] = []
        self._halt = np.zeros(1, np.int64)
        self._tables = tables_of(problem)

    def halt(self) -> None:
        """End the epoch in progress. May be called from any thread."""
        self._halt[0] = 1

    def lay_out(self, plan: Records, weights: Weights, count: int) -> list[State]:
        """Put a plan on so many states, in shares."""
        problem, shares = self.problem, split(self.problem, plan, count, self.random)
        least = weights.scale[weights.scale > 0].min(initial=UNLIMITED)
        weights = replace(weights, scale=least * (weights.scale / least) ** self.tuning.scale_power)
        itineraries = [itineraries_of(problem, share.bookings) for share in shares]
        self._make_room(max(len(x.bookings) for x in shares), max(len(x.unit) for x in itineraries))
        used = [len(np.unique(calls.unit)) for calls in itineraries]
        for index, (state, share, calls) in enumerate(zip(self.states, shares, itineraries, strict=False)):
            most_units = used[index] + max(0, weights.most_units - sum(used) + index) // count
            set_task(state, problem, weights, share.tons, share.units, most_units)
            set_unit_odds(state, share.bookings, calls, self.tuning.load_power)
            state.rng[0] = self.random.integers(2**62)
            ordered = np.stack([calls.unit, calls.port, calls.time], axis=1)
            lay_out(state, ordered, share.bookings, stops_in(problem, share.bookings, calls))
        if count > 1:
            divide_spare(problem, [state.spare for state in self.states[:count]], self.random)
        return self.states[:count]

    def epoch(
        self,
        plan: Records,
        weights: Weights,
        heats: tuple[float, float],
        moves: int,
        in_step: bool,
        tidy: bool = False,
    ) -> Epoch:
        """Each share gets the moves. With `in_step`, all stop when the first has made them."""
        states = self.lay_out(plan, weights, 1 if tidy else self.shares)
        self._halt[0] = 0
        for state in states:
            adapt_move_odds(state, self.tuning)

        def search(state: State) -> int:
            made: int = anneal(state, *heats, moves, tidy, self._halt)
            if in_step and made:
                self.halt()
            return made

        if min(len(states), self.threads) == 1:
            made = sum(map(search, states))
        else:
            with ThreadPoolExecutor(self.threads - 1) as pool:
                others = pool.map(search, states[1:])
                made = search(states[0]) + sum(others)
        return Epoch(
            merged(self.problem, np.concatenate([x.last[: x.tally[NOW]["journeys"]] for x in states])),
            np.concatenate([x.best[: x.tally[BEST]["journeys"]] for x in states]),
            made,
        )

    def _make_room(self, journeys: int, calls: int) -> None:
        if (
            self.states
            and len(self.states[0].journeys) > 1.3 * journeys + 200
            and len(self.states[0].calls) > 1.3 * calls + 400
        ):
            return
        sizes = 2 * journeys + len(self.problem.cargo) + 500, 2 * calls + 1000
        self.states = [new_state(self.problem, self._tables, *sizes, self.tuning) for _ in range(self.shares)]
