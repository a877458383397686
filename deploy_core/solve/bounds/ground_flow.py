"""Cargo on land: waiting at its origins, going overland, and meeting its due dates.

A commodity has one pool at each end. Tons join the first when they are ready, and are taken from the second
when they are due, or later at the price of a backlog. Busy sites have stores of their own, beside the pools.
"""

from dataclasses import dataclass

import numpy as np

from deploy_core.scenario.network import Link
from deploy_core.solve.bounds.commodities import Commodity
from deploy_core.solve.bounds.earliest_arrival import lots_of, reach_of
from deploy_core.solve.bounds.matrix import MISSED_ROW, FlowRow, Matrix, RowKey, Term, Variable
from deploy_core.solve.bounds.roads import roads_of
from deploy_core.solve.model.arrays import DUST, NEVER, Flags, Floats, Ints, Records
from deploy_core.solve.model.problem import Problem

MOST_URGENCIES = 3  # told apart in one backlog
# `missed` and `beyond` are variables. Tons beyond the model's days use nothing, and arrive from `after` on.
PART = np.dtype([("lot", "i8"), ("missed", "i8"), ("beyond", "i8"), ("after", "i8")])


@dataclass(frozen=True)
class Pools:
    start: RowKey
    end: RowKey
    days: range
    lag: int  # the least of the members'


def road_terms(matrix: Matrix, links: dict[Link, float], day: int) -> list[Term]:
    return [matrix.limit((FlowRow.ROAD_CAPACITY, link, day), tons) for link, tons in links.items()]


def busy_sites(problem: Problem, queue: float) -> Flags:
    """[place]: the sites where cargo would wait for more than this many days, if it all went at once."""
    cargo, arrive = problem.cargo, reach_of(problem).arrive
    moved = arrive < problem.days
    wanted = np.zeros(problem.capacity.shape)
    for places, days in (cargo["origin"], cargo["ready"]), (cargo["destination"], arrive):
        np.add.at(wanted, (places[moved], days[moved]), cargo["tons"][moved])
    usual, waiting = np.maximum(DUST, np.median(problem.capacity, axis=1)), np.zeros(len(wanted))
    busy = np.zeros(len(wanted), bool)
    for day in range(problem.days):
        waiting = np.maximum(0.0, waiting + wanted[:, day] - problem.capacity[:, day])
        busy |= waiting > queue * usual
    return busy if queue else wanted.sum(axis=1) > problem.capacity.min(axis=1)


class GroundFlow:
    def __init__(self, matrix: Matrix, problem: Problem, last_day: int, sites: Flags, late: bool) -> None:
        self.matrix, self.problem, self.last_day, self.sites = matrix, problem, last_day, sites
        self.late = late
        self.parts: list[tuple[int, int, int, int]] = []

    def add(self, number: int, commodity: Commodity) -> Pools | None:
        """None if none of it can arrive within the model's days."""
        problem, all_lots = self.problem, lots_of(self.problem)
        wanted = np.isin(all_lots["cargo"], commodity.members)
        wanted &= all_lots["earliest"] <= problem.deadlines(not self.late)[all_lots["cargo"]]
        chosen = np.flatnonzero(wanted & (all_lots["earliest"] <= self.last_day))
        if not len(chosen):
            return None
        lots = all_lots[chosen]
        cargo, member = problem.cargo[lots["cargo"]], np.searchsorted(commodity.members, lots["cargo"])
        origins, lead = self._stores(cargo["origin"], commodity.lead[member])
        destinations, lag = self._stores(cargo["destination"], commodity.lag[member])
        ready = cargo["ready"] + lead
        due = np.minimum(np.maximum(cargo["due"], lots["earliest"]), problem.days - 1) - lag
        last_day = self.last_day if self.late else min(self.last_day, int(due.max()))
        due = np.minimum(due, last_day)
        days = range(int(ready.min()), last_day + 1)
        journey = min(commodity.journey, int((due - ready).min()))
        leaving, arriving = range(days.start, days.stop - journey), range(days.start + journey, days.stop)
        pool = FlowRow.CARGO_BALANCE, number
        pools = Pools((*pool, "start"), (*pool, "end"), days, int(lag.min()))
        stock = Variable(commodity.tons)
        self.matrix.carry_over(pools.start, leaving, stock)
        self.matrix.carry_over(pools.end, arriving, stock)
        sources = self._sites(pools.start, leaving, origins, -lead, stock, leaving=True)
        sinks = self._sites(pools.end, arriving, destinations, lag, stock, leaving=False)
        if self.late:
            sinks = self._backlogs(sinks, cargo["urgency"], due, last_day, commodity.tons)
        for lot, tons, source, first, sink, last, extra in zip(
            chosen.tolist(),
            lots["tons"].tolist(),
            sources,
            ready.tolist(),
            sinks,
            due.tolist(),
            lag.tolist(),
            strict=True,
        ):
            self._lot(lot, tons, (*source, first), (*sink, last), last_day + 1 + extra)
        self._overland(commodity, pools)
        return pools

    def records(self) -> Records:
        return np.array(self.parts, PART)

    def _stores(self, places: Ints, extra_days: Ints) -> tuple[Ints, Ints]:
        """Each lot's busy site, or -1. A site's limit needs true days, so its lots share one clock."""
        stores, days = np.where(self.sites[places], places, -1), extra_days.copy()
        for site in np.unique(stores[stores >= 0]):
            days[stores == site] = days[stores == site].min()
        return stores, days

    def _sites(
        self, pool: RowKey, days: range, stores: Ints, shift: Ints, stock: Variable, leaving: bool
    ) -> list[RowKey]:
        """The node of each lot: its site's store, or the pool."""
        sign = 1.0 if leaving else -1.0
        for site in np.unique(stores[stores >= 0]).tolist():
            store, offset = (*pool, site), int(shift[stores == site][0])
            self.matrix.carry_over(store, days, stock)
            for day in days:
                if 0 <= (true_day := day + offset) < self.problem.days:
                    limit = (FlowRow.SITE_CAPACITY, site, true_day), self.problem.capacity[site, true_day]
                    terms = [((*store, day), sign), ((*pool, day), -sign), self.matrix.limit(*limit)]
                    self.matrix.add(Variable(stock.most, arrives=true_day), terms)
        return [(*pool, site) if site >= 0 else pool for site in stores.tolist()]

    def _backlogs(
        self, stores: list[RowKey], urgency: Floats, due: Ints, last_day: int, tons: float
    ) -> list[RowKey]:
        """The node of each lot: a backlog of its store, whose urgency is no more than its own."""
        levels = np.unique(urgency)
        if len(levels) > MOST_URGENCIES:
            levels = np.unique(np.quantile(urgency, [0, 0.6, 0.9], method="lower"))
        weights = levels[np.searchsorted(levels, urgency, side="right") - 1].tolist()
        first_due: dict[tuple[RowKey, float], int] = {}
        for key, day in zip(zip(stores, weights, strict=True), due.tolist(), strict=True):
            first_due[key] = min(day, first_due.get(key, NEVER))
        for (store, weight), first in first_due.items():
            backlog, owed = (*store, "owed", weight), Variable(tons, overdue=True, lateness=weight)
            for day in range(first, last_day + 1):
                self.matrix.add(Variable(tons), [((*store, day), 1.0), ((*backlog, day), -1.0)])
                if day > first:
                    self.matrix.add(owed, [((*backlog, day), 1.0), ((*backlog, day - 1), -1.0)])
        return [(*store, "owed", weight) for store, weight in zip(stores, weights, strict=True)]

    def _lot(self, lot: int, tons: float, source: RowKey, sink: RowKey, after: int) -> None:
        self.matrix.sides[source] += tons
        self.matrix.sides[sink] -= tons
        bypass: list[Term] = [(source, 1.0), (sink, -1.0)]
        missed = self.matrix.add(Variable(tons), [*bypass, (MISSED_ROW, 1.0)])
        self.parts.append((lot, missed, self.matrix.add(Variable(tons), bypass), after))

    def _overland(self, commodity: Commodity, pools: Pools) -> None:
        roads = roads_of(self.problem)
        links = {} if commodity.lead.any() else roads.shared_by(roads.overland(commodity.members))
        for day in range(pools.days.start, pools.days.stop - commodity.land_days):
            there = day + commodity.land_days
            terms = [
                ((*pools.start, day), 1.0),
                ((*pools.end, there), -1.0),
                *road_terms(self.matrix, links, day),
            ]
            self.matrix.add(Variable(commodity.tons, arrives=there + pools.lag), terms)
