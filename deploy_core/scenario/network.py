"""Routes and travel times, over ground and by sea or air. None means there is no route."""

from collections.abc import Hashable, Iterable, Iterator
from itertools import pairwise

from deploy_core.scenario.compatibility import may_call
from deploy_core.scenario.paths import Graph, shortest_chains
from deploy_core.scenario.route import Route, whole_days
from deploy_core.scenario.tables import NONE, Asset, GroundLink, Lane, Outage, Port, Settings

Link = tuple[str, str]  # the two ends of a road or railway, in sorted order


class Network:
    def __init__(
        self,
        ground: Iterable[GroundLink],
        lanes: Iterable[Lane],
        settings: Settings,
        ports: Iterable[Port] = (),
        outages: Iterable[Outage] = (),
    ) -> None:
        self._pace = {"truck": settings.truck_miles_per_day, "rail": settings.rail_miles_per_day}
        self._links: dict[tuple[str, str], GroundLink] = {}
        for link in ground:
            rival = self._links.get((link.start, link.end))
            if rival is None or self._link_days(link) < self._link_days(rival):
                self._links[link.start, link.end] = self._links[link.end, link.start] = link
        self._ground = Graph({pair: self._link_days(link) for pair, link in self._links.items()})
        own_rows = {(lane.start, lane.end): lane.miles for lane in lanes}
        self._lane_rows = {(end, start): miles for (start, end), miles in own_rows.items()} | own_rows
        self._lanes = Graph(self._lane_rows)
        self._ports = {port.id: port for port in ports}
        self._closures = [row for row in outages if row.capacity == 0 and row.place in self._ports]
        self._direct: dict[tuple[str, str], Route | None] = {}
        self._staged: dict[Hashable, dict[str, Route]] = {}

    def _link_days(self, link: GroundLink) -> float:
        return link.days if link.days is not None else (link.miles or 0.0) / self._pace[link.mode]

    def ground_days(self, start: str, end: str) -> int | None:
        chain = self._ground.chain(start, end)
        return None if chain is None else whole_days(chain.length)

    def ground_path(self, start: str, end: str) -> tuple[str, ...] | None:
        """The places on the quickest chain of links, both ends included."""
        chain = self._ground.chain(start, end)
        return None if chain is None else chain.places

    def ground_links(self, start: str, end: str) -> list[Link]:
        """The links that a move counts on. There are none if there is no route."""
        return [(min(pair), max(pair)) for pair in pairwise(self.ground_path(start, end) or ())]

    def link(self, start: str, end: str) -> GroundLink:
        """The row that joins two neighbours. Of two rows it is the quicker, and at a tie the first."""
        return self._links[start, end]

    def link_capacity(self, start: str, end: str) -> float | None:
        """Tons a day between two neighbours, both directions together; None is no limit."""
        return self.link(start, end).capacity

    def ground_miles(self, start: str, end: str) -> float | None:
        """Statute miles on the quickest chain. A link that states only days counts them at its mode's pace."""
        if (path := self.ground_path(start, end)) is None:
            return None
        links = (self.link(*pair) for pair in pairwise(path))
        return sum(
            self._link_days(link) * self._pace[link.mode] if link.miles is None else link.miles
            for link in links
        )

    def miles(self, start: str, end: str) -> float | None:
        """A pair's own row wins even where a chain is shorter, so the triangle inequality may fail."""
        if (own := self._lane_rows.get((start, end))) is not None:
            return own
        chain = self._lanes.chain(start, end)
        return None if chain is None else chain.length

    def closed_ports(self, first_day: int, last_day: int) -> frozenset[str]:
        """Those that an outage closes on any of these days, both included. They cannot be fuel stops."""
        return frozenset(
            row.place
            for row in self._closures
            if max(row.first_day, first_day) <= min(row.last_day, last_day)
        )

    def in_range(self, asset: Asset, start: str, end: str) -> bool:
        """Whether one hop will do. Where either end has no fuel, the unit must carry enough to return."""
        if (miles := self.miles(start, end)) is None or asset.range is None:
            return miles is not None
        no_fuel = "no" in (self._ports[start].fuel, self._ports[end].fuel)
        return miles <= (asset.range / 2 if no_fuel else asset.range)

    def route(self, asset: Asset, start: str, end: str, closed: frozenset[str] = NONE) -> Route | None:
        """One hop if that is in range; else the quickest chain of hops that has no stop in `closed`."""
        if start == end or asset.range is None or self.in_range(asset, start, end):
            return self._direct_route(start, end)
        admission = asset.mode, asset.type, asset.ports, asset.draught, asset.runway
        key = admission, asset.range, asset.speed, asset.turnaround_hours, start, closed
        if key not in self._staged:
            self._staged[key] = self._staged_routes(asset, start, closed)
        return self._staged[key].get(end)

    def travel_days(self, asset: Asset, start: str, end: str, closed: frozenset[str] = NONE) -> int | None:
        route = self.route(asset, start, end, closed)
        return None if route is None else route.days(asset)

    def _direct_route(self, start: str, end: str) -> Route | None:
        if (start, end) not in self._direct:
            if start == end:
                self._direct[start, end] = Route((start,), 0.0)
            else:
                miles = self.miles(start, end)
                self._direct[start, end] = None if miles is None else Route((start, end), miles)
        return self._direct[start, end]

    def _staged_routes(self, asset: Asset, start: str, closed: frozenset[str]) -> dict[str, Route]:
        def hops(here: str) -> Iterator[tuple[str, float]]:
            port = self._ports[here]
            if here == start or (port.fuel != "no" and here not in closed and may_call(asset, port)):
                for there in self._ports:
                    if there != here and self.in_range(asset, here, there):
                        hours = (self.miles(here, there) or 0.0) / asset.speed
                        yield there, hours + (asset.turnaround_hours or 0.0)

        return {
            end: Route(chain.places, sum(self.miles(*hop) or 0.0 for hop in pairwise(chain.places)))
            for end, chain in shortest_chains(start, hops).items()
        }
