"""The scenario's ports as estimates add to them, with runways and depths from open data."""

from dataclasses import replace

from deploy_core.intake.complete.overrides import override
from deploy_core.intake.geography.globe import Point, point_of
from deploy_core.intake.geography.place_index import KINDS, MAJOR, MINOR, KnownPlace, entries_near
from deploy_core.intake.geography.port_names import name_for_town
from deploy_core.intake.geography.sea import Waters, waters_of
from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.problems import Spot, quoted
from deploy_core.scenario import Port, Scenario

USE_OR_NOT = ("use", "do not use")
AIRSTRIP = 3_000  # feet; taken for a small airfield of unknown length
SEAWAY_DEPTH = 26.5  # feet of draught in the locks of the St Lawrence Seaway
SAME_FIELD = 2.0  # nautical miles


def is_assumed(notes: Notes, key: str) -> bool:
    return any(assumption.key == key for assumption in notes.assumptions)


class AddedPorts:
    def __init__(
        self, scenario: Scenario, found: dict[str, KnownPlace], notes: Notes, *, with_figures: bool
    ) -> None:
        self.by_id = dict(scenario.port_by_id)
        self.own = [port.id for port in scenario.ports if port.id not in found]
        self._adds_figures = with_figures
        self._scenario, self._notes = scenario, notes
        self._aircraft = [asset for asset in scenario.assets if asset.mode == "air" and asset.runway]
        for port in scenario.ports:
            self.by_id[port.id] = self._with_figures(port, found.get(port.id))
        self._warn_of_short_runways()

    def of_mode(self, mode: str) -> list[Port]:
        return [port for port in self.by_id.values() if port.mode == mode and point_of(port)]

    def is_refused(self, name: str) -> bool:
        return self._notes.choice(Spot().asking(f"candidate:{name}", USE_OR_NOT)) == "do not use"

    def add(self, entry: KnownPlace, purpose: str, town: str = "") -> Port:
        """The port that an entry is. `purpose` ends the sentence "The airfield X is added ...".

        `town` is the place whose own port it is, if any.
        """
        if twin := next((port for port in self.of_mode(entry.kind) if point_of(port) == entry.point), None):
            return twin
        name = entry.code
        while name in self.by_id or name in self._scenario.site_by_id:
            name = f"{name} {KINDS[entry.kind]}"
        text = f"The {KINDS[entry.kind]} {entry.label} is added {purpose}."
        self._notes.assume(Topic.PLACES, text, f"candidate:{entry.code}", USE_OR_NOT)
        shown = name_for_town(entry, town) if town else entry.name
        port = Port(id=name, name=shown, mode=entry.kind, latitude=entry.point[0], longitude=entry.point[1])
        self.by_id[name] = self._with_figures(port, entry)
        return self.by_id[name]

    def assume(self, port: Port, text: str) -> Port:
        """Adds a port that no data knows."""
        self._notes.assume(Topic.PLACES, text, f"candidate:{port.id}", USE_OR_NOT)
        self.by_id[port.id] = port
        return port

    def is_taken(self, name: str) -> bool:
        return name in self.by_id or name in self._scenario.site_by_id

    def runway_of(self, entry: KnownPlace) -> float | None:
        """Where the length is not known, a small airfield is taken to suit only the fleet's lightest aircraft."""
        if entry.runway or entry.size >= MAJOR:
            return entry.runway or None
        return max(AIRSTRIP, min((asset.runway or 0 for asset in self._aircraft), default=0))

    def _with_figures(self, port: Port, entry: KnownPlace | None) -> Port:
        if not self._adds_figures or not (point := point_of(port)):
            return port
        if port.mode == "sea":
            return self._with_depth(port, point)
        if not (entry and entry.runway):  # Hickam has Honolulu's runways
            entry = max(
                entries_near(point, "air", SAME_FIELD),
                key=lambda near: (near.runway, near.size),
                default=None,
            )
        if port.runway is not None or not self._aircraft or not entry:
            return port
        is_named = port.id in self._scenario.port_by_id  # by the user, who knows it better than the data does
        feet = None if is_named and not entry.runway and entry.size > MINOR else self.runway_of(entry)
        based = max((asset.runway or 0 for asset in self._aircraft if asset.location == port.id), default=0)
        if feet is None:
            text = "the length of its runway is not known, so any aircraft may land"
        elif based > feet:
            feet, text = based, f"runway {based:,.0f} feet, as the aircraft that start there need"
        else:
            text = f"runway {feet:,.0f} feet, " + ("from OurAirports" if entry.runway else "an estimate")
        key = f"runway:{port.id}"
        feet = override(self._notes, Topic.PORTS, f"{port.id}: {text}.", key, Port, "runway", feet)
        return replace(port, runway=feet)

    def _with_depth(self, port: Port, point: Point) -> Port:
        ships = [asset for asset in self._scenario.assets if asset.draught]
        if port.depth is not None or not ships or waters_of(point) is not Waters.GREAT_LAKES:
            return port
        feet = max([SEAWAY_DEPTH, *(ship.draught or 0 for ship in ships if ship.location == port.id)])
        text = f"{port.id}: depth {feet:g} feet, since it lies beyond the St Lawrence Seaway."
        return replace(
            port, depth=override(self._notes, Topic.PORTS, text, f"depth:{port.id}", Port, "depth", feet)
        )

    def _warn_of_short_runways(self) -> None:
        least = min((a.runway or 0 for a in self._scenario.assets if a.mode == "air"), default=0)
        required = {port for cargo in self._scenario.requirements for port in (cargo.poe, cargo.pod) if port}
        for port in (self.by_id[name] for name in sorted(required)):
            if (
                port.runway is not None
                and port.runway < least
                and is_assumed(self._notes, f"runway:{port.id}")
            ):
                message = f"Cargo must use {quoted(port.id)}, whose {port.runway:,.0f} feet suit none of the aircraft."
                self._notes.problems.append(
                    Spot()
                    .asking(f"runway:{port.id}")
                    .warning(message, "If its runway is longer, give the feet.")
                )
