"""The reason for a requirement that no plan can move."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, replace

from deploy_core.explain.lacks import first_lack
from deploy_core.explain.limits import blocker_of, limit_name, more_berth_hours, reopening
from deploy_core.explain.reason import Blocker, Cause, Finding
from deploy_core.explain.waivers import Waived
from deploy_core.explain.ways import Ways
from deploy_core.explain.words import opening
from deploy_core.plan.shipment import TOLERANCE
from deploy_core.scenario import Asset, Requirement, Scenario
from deploy_core.scenario.changes import AddCapacity, AddRoadCapacity, Change, SetFuel
from deploy_core.scenario.changes.wording import Wording, counted, figure, listed
from deploy_core.scenario.compatibility import has_room_for
from deploy_core.solve.model.arrays import or_unlimited
from deploy_core.solve.model.resources import Family, Row


def no_way(scenario: Scenario, waived: Waived, cargo: Requirement, wording: Wording) -> Finding:
    if not (causes := waived.obstacles(cargo)):
        return first_lack(waived.with_all_waived(cargo).problem, cargo, wording)
    teller = _Obstacles(scenario, waived.ways(cargo, causes), wording)
    findings = [teller.describe(cause) for cause in causes]
    fixes = tuple(fix for finding in findings for fix in finding.fixes)
    blockers = tuple(blocker for finding in findings for blocker in finding.blockers)
    return Finding(causes[0], " ".join(finding.sentence for finding in findings), blockers, fixes)


@dataclass(frozen=True)
class _Hop:
    """A leg of the way that a waiver opens, with the asset as it really is."""

    assets: list[Asset]  # of one class under the waivers, the most suitable first
    poe: str
    pod: str


class _Obstacles:
    def __init__(self, scenario: Scenario, ways: Ways, wording: Wording) -> None:
        """`ways` are under the waivers, and the scenario is not."""
        self.scenario, self.ways, self.cargo, self.wording = scenario, ways, ways.cargo, wording

    def describe(self, cause: Cause) -> Finding:
        tellers, otherwise = {
            Cause.TOO_HEAVY: (self._too_heavy, "One item is too large for anything that can get there."),
            Cause.NO_SEATS: (self._no_seats, "Nothing that can get there has seats."),
            Cause.OUT_OF_RANGE: (self._out_of_range, "It is out of range of anything that could take it."),
            Cause.NO_FIT: (
                self._no_fit,
                "A runway is too short, or a port too shallow, for all that could take it.",
            ),
            Cause.BLOCKED: (
                self._blocked,
                "A port or site on every way is closed whenever it could be there.",
            ),
        }[cause]
        return next(tellers(), Finding(cause, otherwise))

    def _barred(
        self, cause: Cause, title: str, place: str, text: str, fixes: Iterable[Change] = ()
    ) -> Finding:
        """The title is followed by the place's name."""
        return Finding(
            cause, text, (Blocker(cause, place, f"{title} {self.wording.place(place)}"),), tuple(fixes)
        )

    def _blocked_by(self, row: Row, text: str, fixes: Iterable[Change]) -> Finding:
        return Finding(Cause.BLOCKED, text, (blocker_of(self.scenario, row, (), self.wording),), tuple(fixes))

    def _nearest_miss(self, unsuitable: Callable[[Asset], float]) -> list[_Hop]:
        """The way whose least suitable asset is most suitable."""
        problem = self.ways.problem
        members: dict[int, list[Asset]] = {}
        for asset_class, name in zip(problem.eligibility.class_of, problem.asset_ids, strict=True):
            members.setdefault(asset_class, []).append(self.scenario.asset_by_id[name])
        for assets in members.values():
            assets.sort(key=unsuitable)
        order, way = sorted(members, key=lambda each: unsuitable(members[each][0])), None
        for count in range(1, len(order) + 1):
            if way := Ways(self.ways.openings, self.ways.row, order[:count], order[:count]).quickest:
                break
        legs = way.legs if way else ()
        return [
            _Hop(members[leg.asset_class], problem.place_ids[leg.poe], problem.place_ids[leg.pod])
            for leg in legs
        ]

    def _too_heavy(self) -> Iterator[Finding]:
        def lifts(asset: Asset) -> float:
            return min(asset.capacity, or_unlimited(asset.handling_rate))

        cargo, tons = self.cargo, self.wording.tons
        piece = "item" if cargo.items else "person"
        assets = [hop.assets[0] for hop in self._nearest_miss(lambda asset: -lifts(asset))]
        if assets and lifts(weakest := min(assets, key=lifts)) < cargo.piece_tons:
            verb = "lifts" if lifts(weakest) == weakest.capacity else "handles in a day"
            yield self._barred(
                Cause.TOO_HEAVY,
                "Lift for whole items to",
                cargo.destination,
                f"One {piece} weighs {tons(cargo.piece_tons)}, which is too heavy for anything that can get "
                f"there: the most that {weakest.id} {verb} is {tons(lifts(weakest))}.",
            )
        for asset in assets:
            if asset.area is not None and not has_room_for(replace(asset, seats=None), cargo):
                yield self._barred(
                    Cause.TOO_HEAVY,
                    "Lift for whole items to",
                    cargo.destination,
                    f"One {piece} takes {figure(cargo.piece_tons * cargo.area_per_ton)} square feet, which is too "
                    f"large for anything that can lift it there: {asset.id} has {figure(asset.area)}.",
                )

    def _no_seats(self) -> Iterator[Finding]:
        for hop in self._nearest_miss(lambda asset: asset.seats == 0):
            if hop.assets[0].seats == 0:
                names = listed([asset.id for asset in hop.assets])
                yield self._barred(
                    Cause.NO_SEATS,
                    "Seats to",
                    hop.pod,
                    f"These are people, and nothing that can take them to {self.wording.place(hop.pod)} has seats. "
                    f"{names} could get there, but {'has' if len(hop.assets) == 1 else 'have'} none.",
                )

    def _out_of_range(self) -> Iterator[Finding]:
        scenario, name = self.scenario, self.wording.place
        for hop in self._nearest_miss(lambda asset: -or_unlimited(asset.range)):
            asset = hop.assets[0]
            for start, end in (hop.poe, hop.pod), (asset.location, hop.poe):
                miles = scenario.network.miles(start, end)
                if asset.range is None or miles is None or scenario.network.route(asset, start, end):
                    continue
                dry = [port for port in (start, end) if scenario.port_by_id[port].fuel == "no"]
                reach = figure(asset.range)
                if dry:
                    reach = f"{figure(asset.range / 2)} and back, as {name(dry[-1])} has no fuel"
                coming = f", where {asset.id} starts," if start != hop.poe else ""
                yield self._barred(
                    Cause.OUT_OF_RANGE,
                    "Range to",
                    end,
                    f"It is out of range: from {name(start)}{coming} to {name(end)} is {figure(miles)} nautical "
                    f"miles, and {asset.id} can go {reach}. No chain of fuel stops bridges that.",
                    self._fuel_for(asset, start, end),
                )

    def _fuel_for(self, asset: Asset, start: str, end: str) -> Iterator[SetFuel]:
        """At an end of the leg, or at a port that would then serve as a stop."""
        dry = [port.id for port in self.scenario.ports if port.fuel == "no" and port.mode == asset.mode]
        fuelled = replace(
            self.scenario, ports=tuple(replace(port, fuel="yes") for port in self.scenario.ports)
        )
        route = fuelled.network.route(asset, start, end) if dry else None
        return (SetFuel(port) for port in (route.ports if route else ()) if port in dry)

    def _no_fit(self) -> Iterator[Finding]:
        def needs(asset: Asset) -> float:
            return (asset.runway if asset.mode == "air" else asset.draught) or 0.0

        for hop in reversed(self._nearest_miss(needs)):
            asset = hop.assets[0]
            for port in (self.scenario.port_by_id[each] for each in (hop.pod, hop.poe)):
                name, needed = self.wording.place(port.id), figure(needs(asset))
                if needs(asset) > or_unlimited(port.runway if asset.mode == "air" else port.depth):
                    fault = (
                        f"The runway at {name} is too short for any aircraft that could make the trip: "
                        f"it has {figure(port.runway or 0)} feet, and {asset.id} needs {needed}."
                        if asset.mode == "air"
                        else f"{name} is too shallow for any ship that could make the trip: "
                        f"it has {figure(port.depth or 0)} feet, and {asset.id} draws {needed}."
                    )
                    yield self._barred(
                        Cause.NO_FIT, "Runway at" if asset.mode == "air" else "Depth at", port.id, fault
                    )

    def _blocked(self) -> Iterator[Finding]:
        scenario, cargo, way = self.scenario, self.cargo, self.ways.quickest
        assert way is not None
        ids, classes = self.ways.problem.place_ids, self.ways.problem.classes
        ports = [(ids[port], classes[leg.asset_class]) for leg in way.legs for port in (leg.poe, leg.pod)]
        stops = [cargo.origin, *(port for port, _ in ports), cargo.destination]
        enough = float(f"{1.01 * cargo.piece_tons or cargo.quantity:.3g}")
        for start, end in zip(stops[::2], stops[1::2], strict=True):
            for link in scenario.network.ground_links(start, end):
                if (tons := or_unlimited(scenario.network.link_capacity(*link))) <= self.ways.too_little:
                    yield self._too_narrow(Row(Family.ROAD, link), tons, [AddRoadCapacity(*link, enough)])
        for place in [port for port, _ in ports] + [
            p for p in (stops[0], stops[-1]) if p in scenario.site_by_id
        ]:
            if (tons := or_unlimited(scenario.place(place).capacity)) <= self.ways.too_little:
                row = Row(Family.PORT if place in scenario.port_by_id else Family.SITE, (place,))
                yield self._too_narrow(row, tons, [AddCapacity(place, enough), *reopening(scenario, place)])
        for place, asset in ports:
            port = scenario.port_by_id[place]
            if or_unlimited(port.berth_hours) + TOLERANCE < (asset.turnaround_hours or port.open_hours):
                lack = f"has no {'parking' if port.mode == 'air' else 'berth'}"
                if port.berths:
                    hours, call = counted(port.open_hours, "hour"), figure(asset.turnaround_hours or 0)
                    lack = f"is open {hours} a day, and one call by {asset.id} takes {call}"
                text = f"{self.wording.place(place)} {lack}."
                yield self._blocked_by(Row(Family.BERTH, (place,)), text, more_berth_hours(scenario, place))

    def _too_narrow(self, row: Row, tons: float, fixes: Iterable[Change]) -> Finding:
        name, weight = opening(limit_name(self.scenario, row, self.wording)), self.wording.tons
        what = f"{weight(tons)} a day, and one item weighs {weight(self.cargo.piece_tons)}"
        return self._blocked_by(
            row, f"{name} can pass {what if tons else 'nothing: its capacity is 0'}.", fixes
        )
