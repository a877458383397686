"""The flow model by Lagrangian relaxation, for models that HiGHS would need minutes to solve.

With a price on every limit, each requirement and each unit simply takes its cheapest path through the days. Prices
then rise where cargo asks for more than is offered, and fall elsewhere. Paths are drawn from a Boltzmann
distribution while prices are sought, since one cheapest path would show only one crowded arc at a time, of many
that are alike. The temperature falls towards 0, and the bound comes from the true cheapest paths.

It needs a commodity for each requirement, and no timed class, whose trips can form cycles within a day.
"""

import math
import time
from typing import NamedTuple

import numpy as np

from deploy_core.solve.bounds.matrix import FlowRow, Matrix
from deploy_core.solve.bounds.program import Clock, FlowProgram
from deploy_core.solve.model.arrays import Floats, Ints

FIRST_TEMPERATURE, LAST_TEMPERATURE = 0.04, 1e-4  # as shares of the highest cost
STEP = 0.12  # the most that a price is pushed in one round, in temperatures
MOMENTUM = 0.98
LEAST_FLOW = 1e-3  # loads; a row that has less hardly moves its price
UNREACHED = 1e4  # the cost of a path that does not exist
ROUNDS_BETWEEN_BOUNDS = 25


class _Layer(NamedTuple):
    """Arcs whose tails all lie in earlier layers, sorted by head."""

    arcs: slice
    tails: Ints
    heads: Ints
    nodes: Ints  # the distinct heads
    starts: Ints  # where each one's arcs begin


class _AcyclicNetwork:
    def __init__(self, tails: Ints, heads: Ints, demand: Floats) -> None:
        """A node with negative demand is a source. Each sink must be reached from only one."""
        depth, waiting = np.full(len(demand), -1), np.bincount(heads, minlength=len(demand))
        while (free := (waiting == 0) & (depth < 0)).any():
            depth[free] = depth.max() + 1
            waiting -= np.bincount(heads[free[tails]], minlength=len(demand))
        self.order = np.lexsort((heads, depth[heads]))
        tails, heads = tails[self.order], heads[self.order]
        cuts = np.searchsorted(depth[heads], np.arange(1, depth.max() + 2)).tolist()
        self._layers = [
            _Layer(arcs, tails[arcs], heads[arcs], *np.unique(heads[arcs], return_index=True))
            for arcs in map(slice, cuts, cuts[1:])
        ]
        self._at_sources, self._demand = np.where(demand < 0, 0.0, UNREACHED), np.maximum(demand, 0.0)

    def distances(self, costs: Floats) -> Floats:
        distance = self._at_sources.copy()
        for arcs, tails, _, nodes, starts in self._layers:
            distance[nodes] = np.minimum.reduceat(distance[tails] + costs[arcs], starts)
        return distance

    def flows(self, costs: Floats, temperature: float) -> Floats:
        """On each arc, if every path is taken in proportion to exp(-cost / temperature)."""
        costs, distance = costs / temperature, self._at_sources / temperature
        flow, total = np.zeros(len(costs)), np.ones(len(distance))
        for arcs, tails, heads, nodes, starts in self._layers:
            by_arc = distance[tails] + costs[arcs]
            distance[nodes] = np.minimum.reduceat(by_arc, starts)
            flow[arcs] = np.exp(np.maximum(distance[heads] - by_arc, -50.0))
            total[nodes] = sums = np.add.reduceat(flow[arcs], starts)
            distance[nodes] -= np.log(sums)
        through = self._demand.copy()
        for arcs, tails, heads, _, _ in reversed(self._layers):
            flow[arcs] *= through[heads] / total[heads]
            np.add.at(through, tails, flow[arcs])
        return flow


class LagrangianProgram(FlowProgram):
    def __init__(self, matrix: Matrix, load: float, rounds: int) -> None:
        super().__init__(matrix, load)
        self._rounds = rounds
        # Units start in many places and may end anywhere, so their arcs are reversed to share one source.
        self._direction = self._are(FlowRow.CARGO_BALANCE) * 1.0 - self._are(
            FlowRow.UNIT_BALANCE, FlowRow.FLEET
        )
        self._source = len(matrix.rows)
        leaves = self._entries * self._direction[self._entry_rows]
        self._tails, self._heads = np.full((2, len(self.variables)), self._source)
        self._tails[self._entry_columns[leaves > 0]] = self._entry_rows[leaves > 0]
        self._heads[self._entry_columns[leaves < 0]] = self._entry_rows[leaves < 0]

    def _solve(self, costs: Floats, least: Floats, most: Floats, clock: Clock, enough: float) -> float:
        network, variables, spare = self._network(least, most)
        arc_of = np.full(len(costs) + 1, -1)
        arc_of[variables] = np.arange(len(variables))
        limits = np.flatnonzero((self._direction == 0) & (spare < UNREACHED))
        row_of = np.full(len(spare), -1)
        row_of[limits] = np.arange(len(limits))
        kept = (row_of[self._entry_rows] >= 0) & (arc_of[self._entry_columns] >= 0)
        rows, arcs, entries = (
            row_of[self._entry_rows[kept]],
            arc_of[self._entry_columns[kept]],
            self._entries[kept],
        )
        sides, amounts = rows + len(limits) * (entries < 0), np.abs(entries)
        plain = np.append(costs, 0.0)[variables]

        def priced(prices: Floats) -> Floats:
            dearer: Floats = plain + np.bincount(arcs, entries * prices[rows], len(plain))
            return dearer

        def bound(prices: Floats) -> float:
            every = -self._direction * network.distances(priced(prices))[:-1]
            every[limits] = -prices
            return self._priced(every, costs, least, most)

        prices, change, offered = np.zeros(len(limits)), np.zeros(len(limits)), np.maximum(spare[limits], 0.0)
        best, began, seconds = bound(prices), time.monotonic(), clock.left
        for number in range(1, self._rounds + 1):
            # If time is short it cools sooner, and still ends cold.
            progress = max(number / self._rounds, (time.monotonic() - began) / seconds)
            temperature = FIRST_TEMPERATURE * math.pow(LAST_TEMPERATURE / FIRST_TEMPERATURE, progress)
            ahead = np.maximum(0.0, prices + MOMENTUM * change)
            flow = network.flows(priced(ahead), temperature)
            asked, supplied = np.bincount(sides, amounts * flow[arcs], 2 * len(limits)).reshape(2, -1)
            excess = (asked - supplied - offered) / (asked + supplied + offered + LEAST_FLOW)
            change = np.maximum(0.0, ahead + STEP * temperature * excess) - prices
            prices += change
            if number % ROUNDS_BETWEEN_BOUNDS == 0:
                best = max(best, bound(prices))
            if best >= enough or clock.over():
                break
        return max(best, bound(prices))

    def _network(self, least: Floats, most: Floats) -> tuple[_AcyclicNetwork, Ints, Floats]:
        """Of the variables that are free to move. With it come each arc's variable, and what each row has left."""
        taken = np.bincount(self._entry_rows, self._entries * least[self._entry_columns], len(self._row_most))
        spare = self._row_most - taken
        demand = np.where(self._direction != 0, spare, 0.0) * -self._direction
        demand = np.append(np.where(np.abs(demand) < 1e-9, 0.0, demand), -1.0)
        free, fleets = np.flatnonzero(most > least), np.flatnonzero(self._are(FlowRow.FLEET))
        # A unit may also stay unused, on an arc that stands for no variable.
        tails = np.append(self._tails[free], np.full(len(fleets), self._source))
        network = _AcyclicNetwork(tails, np.append(self._heads[free], fleets), demand)
        return network, np.append(free, np.full(len(fleets), len(most)))[network.order], spare
