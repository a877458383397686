"""The journeys that cargo could make on fixed itineraries, and the best of them at an LP's dual prices."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from deploy_core.solve.model.arrays import NEVER, NONE, Flags, Floats, Ints
from deploy_core.solve.model.bookings import Itineraries
from deploy_core.solve.model.ledger import Ledger
from deploy_core.solve.model.objective_weights import Weights
from deploy_core.solve.model.resources import SPACES
from deploy_core.solve.model.routes import DIRECT, FURTHEST_CALL, INBOUND, ONWARD
from deploy_core.solve.model.uses import ground_moves

NEW_PER_REQUIREMENT = 3


class CargoOptions(NamedTuple):
    """Each pairs a requirement with two calls of one unit or, with NONE for both, with a day to go by land."""

    cargo: Ints
    load: Ints
    unload: Ints
    leave_by: Ints  # from the origin
    arrive_from: Ints  # at the destination


class _Ends(NamedTuple):
    """The ground moves at one end of some options, and the distinct pairs of requirement and move among them."""

    cargo: Ints
    move: Ints
    pair: Ints  # [option]
    miles: Floats  # [option]


class JourneyPricer:
    """For these requirements, on legs loaded on these days. The ledger's calls are the itineraries', in order."""

    def __init__(self, ledger: Ledger, calls: Itineraries, weights: Weights, rows: Ints, days: range) -> None:
        self.problem, self.calls, self.weights, self.rows = ledger.problem, calls, weights, rows
        self._spaces = np.array([call.spaces for call in ledger.calls], np.int64)
        self._handling = np.array([call.handling for call in ledger.calls], np.int64)
        # A journey through a hub may have one leg well outside the days.
        self.options = [self._options(DIRECT, days)]
        if len(self.problem.hubs):
            self.options += [self._options(INBOUND, range(days.stop)), self._options(ONWARD, days)]
        resources = self.problem.resources
        lists = np.split(resources.move_resources, resources.move_start[1:-1])
        first_alike: dict[bytes, int] = {}
        self._alike = np.array(
            [first_alike.setdefault(x.tobytes(), n) for n, x in enumerate(lists)], np.int64
        )
        port = np.append(calls.port, NONE)
        moves = [
            ground_moves(resources, x.cargo, port[x.load], NONE, NONE, port[x.unload]) for x in self.options
        ]
        self._leaving = [self._ends(x.cargo, each[0]) for x, each in zip(self.options, moves, strict=True)]
        self._arriving = [self._ends(x.cargo, each[2]) for x, each in zip(self.options, moves, strict=True)]

    def _pairs(self, days: range) -> tuple[Ints, Ints]:
        calls = self.calls
        first = np.flatnonzero((calls.day >= days.start) & (calls.day < days.stop))
        first = first[~self.problem.units["held"][calls.unit[first]]]
        ons, offs = [first[:0]], [first[:0]]
        for ahead in range(1, FURTHEST_CALL + 1):
            first = first[first + ahead < len(calls.day)]
            port, later = calls.port[first], first + ahead
            came_back = (calls.port[later] == port) & (calls.port[later - 1] != port)
            first = first[(calls.unit[later] == calls.unit[first]) & ~came_back]
            ons.append(first[calls.port[first + ahead] != calls.port[first]])
            offs.append(ons[-1] + ahead)
        return np.concatenate(ons), np.concatenate(offs)

    def _options(self, role: int, days: range) -> CargoOptions:
        problem, calls, rows = self.problem, self.calls, self.rows
        cargo, deadline, routes = problem.cargo[rows], self.weights.deadline[rows], problem.routes[:, role]
        day = np.arange(days.start, min(days.stop, problem.days) if role == DIRECT else 0)
        row, column = np.nonzero(
            (day >= cargo["ready"][:, None]) & (day <= (deadline - cargo["land_days"])[:, None])
        )
        none = np.full(len(row), NONE)
        found = [(rows[row], none, none, day[column], day[column] + cargo["land_days"][row])]
        on, off = self._pairs(days)
        asset_class = problem.units["asset_class"][calls.unit[on]]
        for legs in _groups((asset_class * problem.ports + calls.port[on]) * problem.ports + calls.port[off]):
            start, end = (routes[cargo["flow"], calls.port[x[legs[0]]]] for x in (on, off))
            carried = problem.carries[rows, asset_class[legs[0]]]
            fit = np.flatnonzero(carried & (start["before"] + start["onward"] + end["after"] < NEVER))
            loads, unloads = calls.day[on[legs]], calls.day[off[legs]]
            leave_by, arrive_from = loads - start["before"][fit, None], unloads + end["after"][fit, None]
            possible = (leave_by >= cargo["ready"][fit, None]) & (loads >= cargo["first_load"][fit, None])
            possible &= arrive_from <= deadline[fit, None]
            if role != INBOUND:
                possible &= unloads >= cargo["first_unload"][fit, None]
            row, column = np.nonzero(possible)
            found.append(
                (
                    rows[fit[row]],
                    on[legs[column]],
                    off[legs[column]],
                    leave_by[possible],
                    arrive_from[possible],
                )
            )
        return CargoOptions(*map(np.concatenate, zip(*found, strict=True)))

    def _ends(self, cargo: Ints, moves: Ints) -> _Ends:
        keys, pair = np.unique(cargo * len(self._alike) + self._alike[moves], return_inverse=True)
        return _Ends(*np.divmod(keys, len(self._alike)), pair, self.problem.resources.move_miles[moves])

    def ends_of_legs(self) -> tuple[Flags, Flags]:
        """[call]: whether any option loads there, and whether any unloads."""
        loads, unloads = np.zeros((2, len(self.calls.day) + 1), bool)
        for options in self.options:
            loads[options.load] = unloads[options.unload] = True
        return loads[:-1], unloads[:-1]

    def better_journeys(self, price: Floats, worth: Floats, least_gain: float) -> Ints:
        """[journey, 7]: requirement, departure, arrival and four stops, for a few of each requirement's best.

        `price` is that of each resource, and `worth` what a ton of each requirement earns.
        """
        moves = self._move_prices(price)
        direct = self.options[DIRECT]
        (leaving, depart), (arriving, arrive) = self._leave(DIRECT, moves), self._arrive(DIRECT, moves)
        cost, none = leaving + self._leg_prices(direct, price) + arriving, np.full(len(depart), NONE)
        columns = [direct.cargo, depart, arrive, direct.load, direct.unload, none, none]
        if len(self.options) > 1:
            more_cost, more = self._through_hubs(price, moves)
            cost, columns = (
                np.append(cost, more_cost),
                [np.append(*x) for x in zip(columns, more, strict=True)],
            )
        cargo = columns[0]
        gain = worth[cargo] - cost
        better = np.flatnonzero(gain > least_gain)
        # Ties are broken by a hash, or every requirement would ask for the same leg.
        better = better[np.lexsort((better * 2654435761 % 4093, -gain[better].round(3), cargo[better]))]
        place = np.arange(len(better)) - np.searchsorted(cargo[better], cargo[better])
        return np.stack([column[better[place < NEW_PER_REQUIREMENT]] for column in columns], axis=1)

    def _through_hubs(self, price: Floats, moves: Floats) -> tuple[Floats, list[Ints]]:
        """Each onward leg with the cheapest leg that brings the cargo to any hub in time."""
        problem, calls, inbound, onward = (
            self.problem,
            self.calls,
            self.options[INBOUND],
            self.options[ONWARD],
        )
        (leaving, depart), (arriving, arrive) = self._leave(INBOUND, moves), self._arrive(ONWARD, moves)
        to_hub = leaving + self._leg_prices(inbound, price)
        cheapest, feeder = np.full(len(onward.cargo), np.inf), np.full(len(onward.cargo), NONE)
        port, day = calls.port[onward.load], calls.day[onward.load]
        for hub in problem.hubs.tolist():
            landing = np.flatnonzero(calls.port[inbound.unload] == hub)
            if not len(landing):
                continue
            # The dearest are written first, so that each cell ends with its cheapest.
            landing = landing[np.lexsort((landing * 2654435761 % 4093, -to_hub[landing]))]
            best = np.full((len(self.rows), problem.days), NONE)
            best[np.searchsorted(self.rows, inbound.cargo[landing]), calls.day[inbound.unload[landing]]] = (
                landing
            )
            least, when = _best_so_far(np.where(best == NONE, np.inf, to_hub[best]))
            row, needed = np.searchsorted(self.rows, onward.cargo), day - problem.connection[hub, port]
            move = ground_moves(problem.resources, onward.cargo, NONE, hub, port, NONE)[1]
            cost = np.where(needed >= 0, least[row, needed.clip(0)], np.inf) + moves[move, day]
            cost += self.weights.ton_mile * problem.resources.move_miles[move]
            cheaper = np.flatnonzero(cost < cheapest)
            cheapest[cheaper] = cost[cheaper]
            feeder[cheaper] = best[row[cheaper], when[row[cheaper], needed[cheaper]]]
        fed = np.flatnonzero(feeder != NONE)
        cost, first = (cheapest + self._leg_prices(onward, price) + arriving)[fed], feeder[fed]
        stops = inbound.load[first], inbound.unload[first], onward.load[fed], onward.unload[fed]
        return cost, [onward.cargo[fed], depart[first], arrive[fed], *stops]

    def _move_prices(self, price: Floats) -> Floats:
        """[move, day]. Days too early for a move get prices that mean nothing, and are never asked for."""
        resources, days = self.problem.resources, self.problem.days
        moves = np.zeros((len(resources.move_miles), days))
        owner = np.repeat(np.arange(len(moves)), np.diff(resources.move_start))
        np.add.at(moves, owner, price[(resources.move_resources[:, None] + np.arange(days)).clip(0)])
        return moves

    def _leave(self, role: int, moves: Floats) -> tuple[Floats, Ints]:
        """[option]: the cost of the best day to leave the origin, and that day."""
        ends, day = self._leaving[role], np.arange(self.problem.days)
        cost, best = _best_so_far(
            np.where(day >= self.problem.cargo["ready"][ends.cargo, None], moves[ends.move], np.inf)
        )
        cells = ends.pair, self.options[role].leave_by
        return cost[cells] + self.weights.ton_mile * ends.miles, best[cells]

    def _arrive(self, role: int, moves: Floats) -> tuple[Floats, Ints]:
        """[option]: the cost of the best day to arrive, lateness included, and that day."""
        ends, weights, day = self._arriving[role], self.weights, np.arange(self.problem.days)
        penalty = weights.weight[ends.cargo, None] * np.maximum(0, day - weights.due[ends.cargo, None])
        arriving = np.where(day <= weights.deadline[ends.cargo, None], moves[ends.move] + penalty, np.inf)
        cost, best = _best_so_far(arriving[:, ::-1])
        cells = ends.pair, day[-1] - self.options[role].arrive_from
        return cost[cells] + weights.ton_mile * ends.miles, day[-1] - best[cells]

    def _leg_prices(self, options: CargoOptions, price: Floats) -> Floats:
        """[option]: of a ton at its two ports and aboard. The entry after the last call is for cargo by land."""
        worked = np.append(
            price[self.calls.port * self.problem.days + self.calls.day] + price[self._handling], 0.0
        )
        prices: Floats = worked[options.load] + worked[options.unload]
        sizes = self.problem.resources.sizes.reshape(-1, SPACES)
        for space in range(SPACES):
            if (so_far := np.append(0.0, np.cumsum(price[self._spaces + space])))[-1]:
                prices += sizes[options.cargo, space] * (so_far[options.unload] - so_far[options.load])
        return prices


def _groups(keys: Ints) -> Iterator[Ints]:
    """The positions of each distinct key."""
    order = np.argsort(keys, kind="stable")
    return iter(np.split(order, np.flatnonzero(np.diff(keys[order])) + 1) if len(order) else ())


def _best_so_far(costs: Floats) -> tuple[Floats, Ints]:
    """Along each row: the least cost up to each column, and the last column that has it."""
    least = np.minimum.accumulate(costs, axis=1)
    return least, np.maximum.accumulate(np.where(costs <= least, np.arange(costs.shape[1]), 0), axis=1)
