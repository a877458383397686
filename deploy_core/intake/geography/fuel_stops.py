"""Adds the fuel stops that range calls for, and few others: the solver's tables grow with the square of the ports."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np

from deploy_core.intake.geography.added_ports import AddedPorts, is_assumed
from deploy_core.intake.geography.air_chains import AirChains
from deploy_core.intake.geography.globe import Point, great_circle_path, nautical_miles, point_of
from deploy_core.intake.geography.moves import is_helicopter
from deploy_core.intake.geography.place_index import KnownPlace, entries_near
from deploy_core.intake.geography.sea import sea_miles, sea_path
from deploy_core.intake.geography.vectors import miles_between, unit_vectors
from deploy_core.intake.notes import Notes
from deploy_core.intake.problems import Spot
from deploy_core.scenario import Asset, Port, Scenario
from deploy_core.scenario.compatibility import may_call

FAIR_DETOUR = 1.15  # times the great circle; with a chain this short, no stop is added
WORTH_ADDING = 1.1  # times the chain through new stops
PLENTY = 12  # with so many stops, only a far longer detour adds more
PLENTY_DETOUR = 1.4
STRETCHES = (1.15, 1.3, 1.5, 1.75, 2.0)  # times an assumed range
OFF_THE_LANE = 150.0  # nautical miles that a ship turns aside for fuel


class FuelStops:
    def __init__(self, scenario: Scenario, ports: AddedPorts, countries: set[str], notes: Notes) -> None:
        self.added: set[str] = set()
        self.ranges: dict[str, float] = {}  # those that were stretched, by asset
        self._scenario, self._ports, self._countries, self._notes = scenario, ports, countries, notes
        self._chains: dict[tuple[float, float], AirChains] = {}
        self._joined: dict[tuple[object, ...], bool] = {}

    def join(self, asset: Asset, start: str, end: str) -> bool:
        """Adds what the asset needs to make the trip, and says whether it then can."""
        reach = self.ranges.get(asset.id, asset.range)
        a, b = self._ports.by_id[min(start, end)], self._ports.by_id[max(start, end)]
        if reach is None or start == end or not point_of(a) or not point_of(b):
            return True
        key = asset.mode, asset.type, asset.ports, asset.runway, asset.draught, reach, a.id, b.id
        if key not in self._joined:
            join = self._join_by_air if asset.mode == "air" else self._join_by_sea
            self._joined[key] = join(asset, reach, a, b)
        return self._joined[key]

    def stretch(self, asset: Asset, trips: list[tuple[str, str]]) -> bool:
        """Lengthens a range that is only our planning figure, where an ocean has no stop within it."""
        key = f"range:{asset.id}"
        if asset.range is None or is_helicopter(asset) or not is_assumed(self._notes, key):
            return False
        ends = [(self._ports.by_id[a], self._ports.by_id[b]) for a, b in trips if not self.join(asset, a, b)]
        for factor in STRETCHES:
            reach = math.ceil(asset.range * factor / 50) * 50.0
            if reach > self.ranges.get(asset.id, 0) and all(
                self._new_chain(asset, reach, *pair) is not None for pair in ends
            ):
                alike = (a for a in self._scenario.assets if (a.type, a.range) == (asset.type, asset.range))
                self.ranges |= {a.id: reach for a in alike if is_assumed(self._notes, f"range:{a.id}")}
                return all(self.join(asset, a, b) for a, b in trips)
        return False

    def stretched(self, asset: Asset) -> Asset:
        if (reach := self.ranges.get(asset.id)) is None:
            return asset
        key, notes = f"range:{asset.id}", self._notes
        for old in [each for each in notes.assumptions if each.key == key]:
            amount, source = f"{reach:,.0f} nautical miles", "what its longest hop needs"
            figure = old.figure and replace(old.figure, amount=amount, source=source)
            del notes.assumptions[old]
            notes.assumptions[replace(old, text=f"{asset.id}: range {amount}, {source}.", figure=figure)] = (
                None
            )
        message = (
            f"{asset.id} has no fuel stop within its usual {asset.range:,.0f} nautical miles, so is given {reach:,.0f}."
            " It would carry less on such a hop."
        )
        notes.problems.append(
            Spot().asking(key).warning(message, "Give its own range, and check its capacity.")
        )
        return replace(asset, range=reach)

    def _usable(self, asset: Asset, a: Port, b: Port) -> list[Port]:
        ports = self._ports.of_mode(asset.mode)
        return [p for p in ports if p.id not in (a.id, b.id) and p.fuel != "no" and may_call(asset, p)]

    def _new_chain(self, asset: Asset, reach: float, a: Port, b: Port) -> list[Port | KnownPlace] | None:
        key = reach, asset.runway or 0.0
        if key not in self._chains:
            self._chains[key] = AirChains(*key, self._countries, self._ports.is_refused)
        return self._chains[key].stops(a, b, self._usable(asset, a, b))

    def _join_by_air(self, asset: Asset, reach: float, a: Port, b: Port) -> bool:
        direct, present = nautical_miles(_where(a), _where(b)), self._present_miles(asset, reach, a, b)
        is_plenty = len(self.added) >= PLENTY
        if present <= direct * (PLENTY_DETOUR if is_plenty else FAIR_DETOUR) or asset.ports:
            return present < math.inf
        if (stops := self._new_chain(asset, reach, a, b)) is None:
            return present < math.inf
        miles = sum(nautical_miles(*hop) for hop in pairwise(map(_where, (a, *stops, b))))
        if present > miles * (PLENTY_DETOUR if is_plenty else WORTH_ADDING):
            for entry in (stop for stop in stops if isinstance(stop, KnownPlace)):
                self._add(entry, asset, a, b)
        return True

    def _present_miles(self, asset: Asset, reach: float, a: Port, b: Port) -> float:
        """Of the shortest chain through the airfields that the scenario has."""
        if (direct := nautical_miles(_where(a), _where(b))) <= reach / (2 if "no" in (a.fuel, b.fuel) else 1):
            return direct
        ports = [a, b, *self._usable(asset, a, b)]
        vectors = unit_vectors([_where(port) for port in ports])
        limits = np.array([reach / 2 if port.fuel == "no" else reach for port in ports])
        hops = miles_between(vectors, vectors)
        hops[hops.round() > np.minimum.outer(limits, limits)] = math.inf
        miles = hops[0]
        while ((shorter := (miles[:, None] + hops).min(axis=0)) < miles).any():
            miles = np.minimum(miles, shorter)
        return float(miles[1])

    def _join_by_sea(self, asset: Asset, reach: float, a: Port, b: Port) -> bool:
        """Along the route, each stop is the farthest seaport in range."""
        closed, here = self._scenario.settings.closed_passages, _where(a)
        route = [p for leg in pairwise(sea_path(here, _where(b), closed)) for p in great_circle_path(*leg)]
        while route and (sea_miles(here, _where(b), closed) or 0) > reach:
            for number in reversed(range(1, len(route))):
                if nautical_miles(here, route[number]) <= reach:
                    entry = next(entries_near(route[number], "sea", OFF_THE_LANE, OFF_THE_LANE / 2), None)
                    is_usable = entry and entry.point != here and not self._ports.is_refused(entry.code)
                    if entry and is_usable and (sea_miles(here, entry.point, closed) or math.inf) < reach:
                        self._add(entry, asset, a, b)
                        here, route = entry.point, route[number:]
                        break
            else:
                return False
        return bool(route)

    def _add(self, entry: KnownPlace, asset: Asset, a: Port, b: Port) -> None:
        before = len(self._ports.by_id)
        port = self._ports.add(
            entry, f"as a fuel stop for {asset.id}, between {a.name or a.id} and {b.name or b.id}"
        )
        if len(self._ports.by_id) > before:
            self.added.add(port.id)


def _where(place: Port | KnownPlace) -> Point:
    point = place.point if isinstance(place, KnownPlace) else point_of(place)
    assert point
    return point
