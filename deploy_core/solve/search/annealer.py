"""Runs the compiled search on several threads, an epoch at a time."""

from concurrent.futures import ThreadPoolExecutor
from typing import NamedTuple

import numpy as np

from deploy_core.solve.model.bookings import BOOKING, merged
from deploy_core.solve.model.objective_weights import Aim
from deploy_core.solve.model.problem import DUST, NEVER, Problem, Records
from deploy_core.solve.search.kernel.board import Board, empty_board
from deploy_core.solve.search.kernel.dice import BITS
from deploy_core.solve.search.kernel.entry import anneal
from deploy_core.solve.search.partition import Share, split

# In the order of the kinds in kernel.proposal.
MOVE_ODDS = {
    "displace": 14,
    "shuffle": 8,
    "fetch": 20,
    "exchange": 6,
    "change port": 8,
    "shift": 18,
    "lengthen": 4,
    "drop": 12,
    "add call": 2,
    "swap stays": 1,
    "retire": 0.3,
}


class Epoch(NamedTuple):
    plan: Records
    best: Records
    moves: int


class Annealer:
    def __init__(self, problem: Problem, threads: int, random: np.random.Generator) -> None:
        self.problem, self.threads, self.random = problem, threads, random
        self._halt = np.zeros(1, np.int64)
        self._boards: list[Board] = []
        self._by_ready = np.argsort(problem.cargo["ready"], kind="stable")
        self._onward = np.full(problem.to_poe.shape, NEVER)
        for lift in range(len(problem.travel)):
            np.minimum(self._onward, problem.onward_days(lift), out=self._onward)

    def halt(self) -> None:
        """End the epoch in progress. May be called from any thread."""
        self._halt[0] = 1

    def epoch(self, plan: Records, aim: Aim, hot: float, cold: float, moves: int, in_step: bool) -> Epoch:
        """Each thread makes the moves on its share. With `in_step`, all stop when the first has made them."""
        shares = split(self.problem, plan, self.threads if hot else 1, self.random)
        most = max(len(share.bookings) for share in shares)
        if not self._boards or len(self._boards[0].pieces) < 1.3 * most + 200:
            self._boards = [
                self._new_board(2 * most + len(self.problem.cargo) + 500) for _ in range(self.threads)
            ]
        used = [len(np.unique(share.bookings["unit"][share.bookings["unit"] >= 0])) for share in shares]
        self._halt[0] = 0

        def search(index: int, seed: int) -> Epoch:
            board, share = self._boards[index], shares[index]
            self._set(
                board, share, aim, used[index] + max(0, aim.most_units - sum(used) + index) // len(shares)
            )
            board.dice[0] = seed
            end = np.empty(len(board.pieces), BOOKING)
            size, made = anneal(board, share.bookings, end, hot, cold, moves, self._halt)
            if in_step and made:
                self.halt()
            return Epoch(end[:size], board.best[: board.cursor["best_size"][0]], made)

        seeds = self.random.integers(2**62, size=len(shares)).tolist()
        with ThreadPoolExecutor(len(shares)) as pool:
            others = [pool.submit(search, index, seeds[index]) for index in range(1, len(shares))]
            ends = [search(0, seeds[0]), *(other.result() for other in others)]
        return Epoch(
            merged(np.concatenate([end.plan for end in ends])),
            np.concatenate([end.best for end in ends]),
            sum(end.moves for end in ends),
        )

    def _new_board(self, pieces: int) -> Board:
        problem = self.problem
        cargo, units = problem.cargo, problem.units
        board = empty_board(
            len(cargo),
            len(units),
            len(problem.travel),
            problem.ports,
            len(problem.capacity),
            problem.days,
            pieces,
        )
        for name in "area_per_ton", "ready", "origin", "destination", "land_days":
            board.cargo[name] = cargo[name]
        freight_step = 0.02 if problem.has_tiny_limits else 1.0
        board.cargo["step"] = np.where(cargo["person"] > 0, cargo["person"], freight_step)
        board.cargo["least"] = np.minimum(board.cargo["step"], cargo["tons"])
        board.cargo["earliest"] = np.minimum(problem.earliest, problem.days)
        board.cargo["poes"] = (self._onward < NEVER).sum(axis=1)
        board.cargo["pods"] = (problem.from_pod < NEVER).sum(axis=1)
        board.poes[:] = np.argsort(self._onward >= NEVER, axis=1, kind="stable")
        board.routes["to_poe"], board.routes["from_pod"] = problem.to_poe, problem.from_pod
        board.routes["onward"] = self._onward
        board.carries[:] = problem.carries
        for unit, lift in enumerate(units["lift"].tolist()):
            board.carriers[:, unit // BITS] |= problem.carries[:, lift].astype(np.int64) << (unit % BITS)
        for name in "capacity", "area", "rate", "start", "ready", "lift":
            board.units[name] = units[name]
        board.calls["usual"] = problem.usual_ports
        board.travel[:] = problem.travel
        board.capacity[:] = problem.capacity
        odds = np.cumsum(list(MOVE_ODDS.values()))
        board.odds[: len(odds)] = odds / odds[-1]
        return board

    def _set(self, board: Board, share: Share, aim: Aim, most_units: int) -> None:
        problem, cargo = self.problem, board.cargo
        possible = problem.earliest <= aim.deadline
        cargo["tons"], cargo["due"], cargo["weight"], cargo["deadline"] = (
            share.tons,
            aim.due,
            aim.weight,
            aim.deadline,
        )
        cargo["floor"] = aim.weight * np.maximum(0, problem.earliest - aim.due)
        in_play = self._by_ready[(possible & (share.tons > 0))[self._by_ready]]
        board.by_ready[: len(in_play)] = in_play
        board.cursor["cargo"] = len(in_play)
        board.ready_by[:] = np.searchsorted(
            problem.cargo["ready"][in_play], np.arange(problem.days), side="right"
        )
        board.units["scale"] = aim.scale * share.units
        board.units["activation_cost"], board.units["daily_cost"] = aim.activation_cost, aim.daily_cost
        odds = np.cumsum(board.units["scale"] ** 0.3)
        board.units["odds"] = odds / max(odds[-1], 1e-9) if len(odds) else 0
        board.units["habit"] = aim.habit * aim.scale
        board.spare[:], board.berths[:] = share.capacity, share.berths
        board.tolls[:] = aim.tolls
        tolled = np.flatnonzero(board.tolls)
        board.tolled[: len(tolled)], board.cursor["tolled"] = tolled, len(tolled)
        board.moored[:] = board.loadable[:] = 0
        prices = board.prices[0]
        prices["miss"], prices["piece"], prices["crumb"] = (
            aim.miss,
            aim.piece,
            cargo["least"].min(initial=1) - DUST,
        )
        prices["hope"] = (aim.activation_cost + 10 * aim.daily_cost).max(initial=0)
        prices["count_units"], prices["most_units"] = aim.count_units, most_units
