"""Sees that each move can be made: by fuel stops, or by changing aircraft at a hub."""

import math
from dataclasses import replace
from itertools import product

from deploy_core.intake.complete.overrides import override
from deploy_core.intake.geography.added_ports import AddedPorts
from deploy_core.intake.geography.fuel_stops import FuelStops
from deploy_core.intake.geography.globe import nautical_miles, point_of
from deploy_core.intake.geography.moves import carriers, distinct_assets, is_feeder, is_helicopter, theatre
from deploy_core.intake.geography.place_index import MAJOR, entries_near
from deploy_core.intake.notes import Notes, Topic
from deploy_core.scenario import Asset, Port, Requirement, Scenario
from deploy_core.scenario.compatibility import may_call

TRANSFER_DAYS = 1
USUAL_HUB = 200.0  # nautical miles that it is worth to keep to a hub, or to the feeder's base


class Trips:
    """`scenario` has its ground links, and no lanes yet."""

    def __init__(self, scenario: Scenario, ports: AddedPorts, stops: FuelStops, notes: Notes) -> None:
        self._scenario, self._ports, self._stops, self._notes = scenario, ports, stops, notes
        self._ashore: dict[str, list[Port]] = {}
        self._used: set[str] = set()

    def provide_for(self, moves: list[Requirement]) -> None:
        aircraft, ships = (distinct_assets(self._scenario, mode) for mode in ("air", "sea"))
        ships = [ship for ship in ships if ship.range]
        if not ships and all(asset.range is None and asset.runway is None for asset in aircraft):
            return
        # The longest come first, since their stops then serve the shorter.
        moves = sorted(moves, key=lambda cargo: -self._miles(cargo.origin, cargo.destination))
        aircraft.sort(key=lambda asset: -(asset.runway or 0))
        stranded = []
        for cargo in moves:
            for ship in carriers(ships, cargo):
                self._provide(ship, self._ends(ship, cargo))
            fleet = carriers(aircraft, cargo)
            direct = [
                a
                for a in fleet
                if (ends := self._ends(a, cargo)) and self._suits(a, *ends) and self._provide(a, ends)
            ]
            if not self._provide_hub(cargo, fleet, direct) and not direct:
                stranded.append(cargo)
        for cargo in stranded:  # whatever can be made to go is better than a false "impossible"
            fleet = sorted(carriers(aircraft, cargo), key=lambda asset: -(asset.range or math.inf))
            is_needed = cargo.mode == "air" or not carriers(distinct_assets(self._scenario, "sea"), cargo)
            for asset in (asset for asset in fleet if is_needed or not is_feeder(asset)):
                if self._provide(asset, self._ends(asset, cargo), stretch=True):
                    break
        for asset in (asset for asset in aircraft if asset.id not in self._used and not is_feeder(asset)):
            for cargo in (cargo for cargo in reversed(moves) if carriers([asset], cargo)):
                if ends := self._ends(asset, cargo):
                    self._provide(asset, ends, stretch=True)
                    break

    def _provide(self, asset: Asset, ends: tuple[str, str] | None, *, stretch: bool = False) -> bool:
        """For the trip, and for the way to its nearer end."""
        if not ends:
            return False
        trips = [ends, (asset.location, min(ends, key=lambda end: self._miles(asset.location, end)))]
        if all(self._stops.join(asset, *trip) for trip in trips) or (
            stretch and self._stops.stretch(asset, trips)
        ):
            self._used.add(asset.id)
            return True
        return False

    def _suits(self, asset: Asset, start: str, end: str) -> bool:
        return not is_feeder(asset) or self._miles(start, end) <= theatre(asset)

    def _port_for(self, asset: Asset, place: str, required: str | None) -> str | None:
        """The nearest that the asset can use and the cargo can reach."""
        if place not in self._ashore:
            network = self._scenario.network
            reached = (port for port in self._scenario.ports if network.ground_path(place, port.id))
            self._ashore[place] = sorted(reached, key=lambda port: self._miles(place, port.id))
        return next(
            (p.id for p in self._ashore[place] if required in (None, p.id) and may_call(asset, p)), None
        )

    def _ends(self, asset: Asset, cargo: Requirement) -> tuple[str, str] | None:
        start, end = (
            self._port_for(asset, cargo.origin, cargo.poe),
            self._port_for(asset, cargo.destination, cargo.pod),
        )
        return (start, end) if start and end and start != end else None

    def _miles(self, a: str, b: str) -> float:
        start, end = (point_of(self._ports.by_id.get(name) or self._scenario.place(name)) for name in (a, b))
        return nautical_miles(start, end) if start and end else 0.0

    def _provide_hub(self, cargo: Requirement, fleet: list[Asset], direct: list[Asset]) -> bool:
        """Where the larger aircraft cannot land at one end, a smaller one takes the cargo over near it."""
        largest = max((asset.capacity for asset in direct), default=0.0)
        ends = (cargo.origin, cargo.poe), (cargo.destination, cargo.pod)
        trunks = [asset for asset in fleet if asset.capacity > largest and not is_helicopter(asset)]
        has_hub = False
        for trunk, (served, unserved), feeder in product(trunks, (ends, ends[::-1]), fleet):
            start, end = self._port_for(trunk, *served), self._port_for(feeder, *unserved)
            if not start or not end or self._port_for(trunk, *unserved):
                continue
            hub = self._hub(trunk, feeder, start, end)
            if (
                hub
                and self._provide(feeder, (hub, end))
                and self._provide(trunk, (start, hub), stretch=not direct)
            ):
                self._make_hub(hub, unserved[0])
                has_hub = True
        return has_hub

    def _hub(self, trunk: Asset, feeder: Asset, start: str, end: str) -> str | None:
        """The feeder's own base if it will do, or else the nearest airfield that suits both."""
        reach = min(self._miles(start, end) / 2, theatre(feeder))
        shared = [p for p in self._ports.of_mode("air") if may_call(trunk, p) and may_call(feeder, p)]
        near = [port for port in shared if self._miles(port.id, end) <= reach and port.id != end]
        if near:
            usual = {port.id for port in near if port.id == feeder.location or port.transfer_days}
            return min(
                (p.id for p in near), key=lambda name: self._miles(name, end) - USUAL_HUB * (name in usual)
            )
        point = point_of(self._ports.by_id[end])
        for entry in entries_near(point, "air", reach) if point else ():
            if (
                entry.size >= MAJOR
                and entry.runway >= (trunk.runway or 1)
                and not self._ports.is_refused(entry.code)
            ):
                return self._ports.add(entry, f"for cargo to change aircraft on its way to or from {end}").id
        return None

    def _make_hub(self, name: str, place: str) -> None:
        port, key = self._ports.by_id[name], f"transfer_days:{name}"
        if port.transfer_days is None:
            text = (
                f"{name}: cargo changes aircraft in {TRANSFER_DAYS} day, as larger ones cannot reach {place}."
            )
            days = override(self._notes, Topic.PORTS, text, key, Port, "transfer_days", TRANSFER_DAYS)
            self._ports.by_id[name] = replace(port, transfer_days=days)
