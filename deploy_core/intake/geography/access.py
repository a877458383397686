"""Chooses the ports through which each place's cargo leaves or arrives, and adds those that are lacking."""

from collections.abc import Callable, Iterator
from functools import lru_cache, partial
from itertools import islice
from math import inf

from deploy_core.intake.geography.added_ports import AIRSTRIP, USE_OR_NOT, AddedPorts
from deploy_core.intake.geography.globe import STATUTE_PER_NAUTICAL, Point, nautical_miles, point_of
from deploy_core.intake.geography.land import drive_miles, is_coastal, may_drive
from deploy_core.intake.geography.moves import is_helicopter, theatre
from deploy_core.intake.geography.place_index import (
    KINDS,
    MAJOR,
    MINOR,
    KnownPlace,
    entries_near,
    place_index,
)
from deploy_core.intake.geography.sea import Waters, miles_inland, waters_of
from deploy_core.intake.notes import Notes
from deploy_core.intake.problems import Spot, quoted
from deploy_core.scenario import Port, Scenario, Site

# Statute miles.
FARTHEST_PORT = 1_500.0  # in a straight line
DAYS_DRIVE = 400.0
NEARBY = 150.0  # as far as cargo is driven beyond its nearest port, to a better one
ALSO_LINKED = {"sea": NEARBY, "air": 60.0}  # the scenario's other ports this near are linked too
AS_GOOD = 30.0  # a port that is only so much farther saves adding another
ON_THE_SPOT = 15.0
ON_THE_COAST = 10.0  # nautical miles
WORTH_A_DRIVE = {"sea": 45.0, "air": 12.0}  # nautical miles, for each step of a port's rank
USUAL_RUNWAY = 5_000  # feet, for aircraft whose need is not known
TOWN_WITH_AIRPORT = 50_000  # people; an airfield near a smaller place is not called after it
PORTS_LINKED = 4  # for each place and mode
PORTS_TRIED = 8
MOST_LANDING_ZONES = 60
PORT_ANSWERS = ("candidate", "ground", "lane", "throughput", "equipment")

Drives = dict[str, float]  # statute miles, by port


def _is_in(waters: Waters, entry: KnownPlace) -> bool:
    return waters_of(entry.point) is waters


@lru_cache(maxsize=1024)
def _country_at(point: Point) -> str:
    """Blank near a border, where the nearest towns disagree."""
    countries = {town.country for town in islice(entries_near(point, "city", DAYS_DRIVE), 4)}
    return countries.pop() if len(countries) == 1 else ""


def _is_by_the_sea(point: Point) -> bool:
    return is_coastal(point) or miles_inland(point) <= ON_THE_COAST


class PortAccess:
    def __init__(
        self, scenario: Scenario, ports: AddedPorts, found: dict[str, KnownPlace], notes: Notes
    ) -> None:
        self._scenario, self._ports, self._found, self._notes = scenario, ports, found, notes
        self._countries = {entry.point: entry.country for entry in found.values()}
        self._landing_zones = 0

    def choose(self, needs: list[tuple[str, str]]) -> dict[tuple[str, str], Drives]:
        """For each place and mode, the ports that it should be linked to."""
        chosen = {}
        for name, mode in needs:
            if point := point_of(place := self._scenario.place(name)):
                chosen[name, mode] = self._needed(place, point, mode)
        self._add_answered(chosen)
        for (name, mode), drives in chosen.items():
            if drives and name not in drives and not drives.keys() & set(self._ports.own):
                near = self._drives(self._scenario.place(name), self._ports.of_mode(mode), ALSO_LINKED[mode])
                fresh = (
                    (port, miles)
                    for port, miles in near.items()
                    if port not in drives and miles <= ALSO_LINKED[mode]
                )
                drives |= dict(islice(fresh, max(0, PORTS_LINKED - 1 - len(drives))))
        return chosen

    def _needed(self, place: Port | Site, point: Point, mode: str) -> Drives:
        ports, network = self._ports.of_mode(mode), self._scenario.network
        given = (port.id for port in self._scenario.ports if port.mode == mode)
        drives = {port: 0.0 for port in given if network.ground_days(place.id, port) is not None}
        if drives.keys() & set(self._ports.own):
            return drives
        if not drives and (
            own := self._own_ports(place, point, [p for p in ports if p.id in self._ports.own])
        ):
            return own
        if mode == "sea":
            self._add_seaports(place, point, drives)
        else:
            self._add_airfields(place, point, drives)
        if not drives and (port := self._port_on_the_spot(place, point, mode)):
            drives[port.id] = 1.0
        return drives

    def _own_ports(self, place: Port | Site, point: Point, own: list[Port]) -> Drives:
        """The user's ports come first, unless the place was looked up and they belong to another theatre."""
        if not (drives := self._drives(place, own, FARTHEST_PORT)):
            return {}
        nearest = min(drives.values())
        if place.id in self._found and nearest > DAYS_DRIVE:
            known = next(self._known(point, own[0].mode, lambda entry: entry.size >= MAJOR), None)
            if known and nearest > 3 * known[1]:
                return {}
        fair = ((port, miles) for port, miles in drives.items() if miles <= max(DAYS_DRIVE, 1.5 * nearest))
        return dict(islice(fair, PORTS_LINKED))

    def _add_seaports(self, place: Port | Site, point: Point, drives: Drives) -> None:
        """One in the waters of each ship. Far inland, a second corridor is worth having."""
        bases = (point_of(self._scenario.place(a.location)) for a in self._scenario.assets if a.mode == "sea")
        for waters in dict.fromkeys(waters_of(base) if base else Waters.OCEAN for base in bases):
            ports = [
                port for port in self._ports.of_mode("sea") if waters_of(point_of(port) or point) is waters
            ]
            if drives.keys() & {port.id for port in ports}:
                continue
            known = self._known(point, "sea", partial(_is_in, waters))
            if not (best := next(known, None)):
                drives |= dict(islice(self._drives(place, ports, FARTHEST_PORT).items(), 1))
                continue
            self._link(place, best, ports, drives)
            if best[1] > NEARBY:
                others = (pair for pair in known if nautical_miles(pair[0].point, best[0].point) > AS_GOOD)
                if (second := next(others, None)) and second[1] <= 1.3 * best[1]:
                    self._link(place, second, [port for port in ports if port.id not in drives], drives)
            elif best[1] > AS_GOOD:  # its own harbour, however small
                for harbour in islice(self._known(point, "sea", lambda _: True, ON_THE_SPOT), 1):
                    self._link(place, harbour, [], drives)

    def _add_airfields(self, place: Port | Site, point: Point, drives: Drives) -> None:
        """The nearest for the heaviest aircraft, and then any nearer one that lighter aircraft can use."""
        aircraft = [asset for asset in self._scenario.assets if asset.mode == "air"]
        needs = sorted(
            {asset.runway for asset in aircraft if not is_helicopter(asset)}, key=lambda n: -(n or inf)
        )
        offers = []
        for need in needs:
            ports = [
                p for p in self._ports.of_mode("air") if p.runway is None or p.runway >= max(1, need or 0)
            ]
            if not drives.keys() & {port.id for port in ports}:
                offers.append((self._best_airfield(point, need), ports))
        nearest = min([*drives.values(), *(best[1] for best, _ in offers if best)], default=0.0)
        for best, ports in offers:
            ports += [self._ports.by_id[port] for port in drives if best and self._is_as_long(port, best[0])]
            if not best:
                drives |= dict(islice(self._drives(place, ports, NEARBY).items(), 1))
            elif best[1] <= nearest + NEARBY:
                self._link(place, best, ports, drives)
        helicopters = [asset for asset in aircraft if is_helicopter(asset)]
        is_in_theatre = any(
            (base := point_of(self._scenario.place(asset.location)))
            and nautical_miles(base, point) <= theatre(asset)
            for asset in helicopters
        )
        if helicopters and (is_in_theatre or not needs) and min(drives.values(), default=inf) > ON_THE_SPOT:
            self._add_landing_zone(place, point, drives)

    def _is_as_long(self, port: str, entry: KnownPlace) -> bool:
        return (self._ports.by_id[port].runway or inf) >= (self._ports.runway_of(entry) or 0)

    def _best_airfield(self, point: Point, need: float | None) -> tuple[KnownPlace, float] | None:
        def suits(entry: KnownPlace) -> bool:
            if entry.runway:
                return entry.runway >= (need or USUAL_RUNWAY) and (
                    entry.size > MINOR or (need or inf) < USUAL_RUNWAY
                )
            return entry.size >= MAJOR or (need or inf) <= AIRSTRIP

        best = next(self._known(point, "air", suits, runway=need or USUAL_RUNWAY), None)
        if best or need:
            return best
        return next(self._known(point, "air", lambda entry: entry.size > MINOR), None)

    def _add_landing_zone(self, place: Port | Site, point: Point, drives: Drives) -> None:
        if near := self._drives(place, self._ports.of_mode("air"), ON_THE_SPOT / 2):
            drives |= dict(islice(near.items(), 1))
            return
        name = f"{place.id} landing zone"
        if (
            self._ports.is_taken(name)
            or self._ports.is_refused(name)
            or self._landing_zones == MOST_LANDING_ZONES
        ):
            return
        self._landing_zones += 1
        aircraft = [asset for asset in self._scenario.assets if asset.mode == "air"]
        helicopters = [asset for asset in aircraft if is_helicopter(asset)]
        # Without fuel there, the way out and back must be in range. If it cannot be, fuel is taken forward.
        radius = min(asset.range or inf for asset in helicopters) / 2
        has_fuel = not any(entry.size > MINOR for entry in entries_near(point, "air", 0.9 * radius))
        # An aircraft whose runway is not known would otherwise be free to land there.
        types = {asset.type for asset in helicopters} if any(a.runway is None for a in aircraft) else set()
        port = Port(
            id=name,
            name=f"{place.name or place.id} landing zone",
            mode="air",
            latitude=point[0],
            longitude=point[1],
            runway=0.0,
            fuel="yes" if has_fuel else "no",
            asset_types=frozenset(() if "" in types else types),
        )
        self._ports.assume(
            port, f"Helicopters can land at {place.id}, {'with' if has_fuel else 'without'} fuel."
        )
        drives[name] = 1.0

    def _link(
        self, place: Port | Site, best: tuple[KnownPlace, float], ports: list[Port], drives: Drives
    ) -> None:
        """To a port that the scenario has already, if one is about as near as the best that is known."""
        entry, miles = best
        present = self._drives(place, ports, miles + AS_GOOD)
        if as_good := [port for port, far in present.items() if far <= miles + min(AS_GOOD, 15 + miles)]:
            port = next((port for port in as_good if port in drives), as_good[0])
            drives.setdefault(port, present[port])
        else:
            known = self._found.get(place.id)
            is_city = known and (known.kind == "sea" or known.size >= TOWN_WITH_AIRPORT)
            town = (place.name or place.id) if is_city and miles <= AS_GOOD else ""
            drives[self._ports.add(entry, f"as a candidate, being near {place.id}", town).id] = miles

    def _known(
        self,
        point: Point,
        mode: str,
        suits: Callable[[KnownPlace], bool],
        within: float = FARTHEST_PORT,
        runway: float = 0,
    ) -> Iterator[tuple[KnownPlace, float]]:
        """Known ports that can be reached over land, best first, each with its statute miles."""
        home = self._countries.get(point) or _country_at(point)
        near = entries_near(point, mode, within / STATUTE_PER_NAUTICAL, WORTH_A_DRIVE[mode], runway, home)
        ashore = (entry for entry in islice(near, 300) if suits(entry) and may_drive(point, entry.point))
        for entry in islice(ashore, 2 * PORTS_TRIED):
            if (miles := drive_miles(point, entry.point)) and not self._ports.is_refused(entry.code):
                yield entry, miles

    @staticmethod
    def _drives(place: Port | Site, ports: list[Port], within: float) -> Drives:
        """Those within a straight distance that can be reached over land, nearest by road first."""
        start = point_of(place)
        assert start
        ends = {port.id: point for port in ports if (point := point_of(port))}
        gaps = {name: nautical_miles(start, end) * STATUTE_PER_NAUTICAL for name, end in ends.items()}
        near = sorted(
            (n for n in ends if gaps[n] <= within and may_drive(start, ends[n])), key=gaps.__getitem__
        )
        roads = {name: miles for name in near[:PORTS_TRIED] if (miles := drive_miles(start, ends[name]))}
        return dict(sorted(roads.items(), key=lambda pair: pair[1]))

    def _port_on_the_spot(self, place: Port | Site, point: Point, mode: str) -> Port | None:
        """The list of ports has gaps. A town on the coast has a harbour, and without it all would seem impossible."""
        name = f"{place.id} {KINDS[mode]}"
        if self._ports.is_taken(name):
            return None
        where = Spot().asking(f"candidate:{name}", USE_OR_NOT)
        message = f"No {KINDS[mode]} is known that {quoted(place.id)} can reach over land"
        fields = (
            self._known(point, "air", lambda entry: entry.runway > 0, DAYS_DRIVE) if mode == "air" else ()
        )
        if longest := max((entry for entry, _ in fields), key=lambda entry: entry.runway, default=None):
            message += f" and the aircraft can use: {longest.name} has only {longest.runway:,} feet"
        if answer := self._notes.choice(where):
            use = answer == "use"
        elif use := mode == "sea" and place.id in self._found and _is_by_the_sea(point):
            self._notes.problems.append(
                where.warning(f"{message}, so one is assumed there.", "Say if ships cannot use it.")
            )
        else:
            self._notes.problems.append(where.warning(f"{message}.", "To assume one there, choose: use."))
        shown = f"{place.name} {KINDS[mode]}" if place.name else ""
        port = Port(id=name, name=shown, mode=mode, latitude=point[0], longitude=point[1])
        return self._ports.assume(port, f"{place.id} has its own {KINDS[mode]}.") if use else None

    def _add_answered(self, chosen: dict[tuple[str, str], Drives]) -> None:
        """A port for which the user has given a figure stays, even where another would now be chosen."""
        keys = [key.split(":") for key in self._notes.answers]
        for kind, code in ((kind, code) for kind, *codes in keys for code in codes if kind in PORT_ANSWERS):
            entry = next((entry for entry in place_index().coded(code) if entry.code == code), None)
            if not entry or self._ports.is_refused(code) or kind == "candidate" or self._ports.is_taken(code):
                continue
            points = {
                name: point_of(self._scenario.place(name)) for name, mode in chosen if mode == entry.kind
            }
            near = [
                (nautical_miles(point, entry.point), name, point) for name, point in points.items() if point
            ]
            _, name, point = min(near, default=(0, "", None))
            if point and (miles := drive_miles(point, entry.point)) and miles <= FARTHEST_PORT:
                chosen[name, entry.kind][self._ports.add(entry, "because you gave a figure for it").id] = (
                    miles
                )
