"""Estimates the ground links that no table covers, and gives inland places ports to use."""

from dataclasses import replace
from itertools import islice

from deploy_core.intake.complete.overrides import override
from deploy_core.intake.geography.gazetteer import KINDS, ports_near
from deploy_core.intake.geography.globe import STATUTE_PER_NAUTICAL, nautical_miles, point_of
from deploy_core.intake.geography.land import road_miles, same_land
from deploy_core.intake.geography.sea import miles_inland
from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.problems import Spot, quoted
from deploy_core.scenario import GroundLink, Port, Scenario, Site

FARTHEST_HAUL = (
    1_500.0  # statute miles in a straight line, to a port or for cargo that could also sail or fly
)
FARTHEST_BY_LAND = 4_000.0  # for cargo that must go by land, or through a named port
NEW_PORTS = {"sea": 2, "air": 1}  # for each place
PORTS_LINKED = 4  # for each place and mode
PORTS_TRIED = 12
ON_THE_COAST = 10.0  # nautical miles
USE_OR_NOT = ("use", "do not use")


def with_ground(scenario: Scenario, unlinked: set[str], found: set[str], notes: Notes) -> Scenario:
    """`unlinked` places may get links; `found` ones were looked up, and so are not the user's own."""
    needs: dict[tuple[str, str], None] = {}
    pairs: dict[tuple[str, str], float] = {}
    modes = sorted({asset.mode for asset in scenario.assets})
    for cargo in scenario.requirements:
        for end, port in (cargo.origin, cargo.poe), (cargo.destination, cargo.pod):
            if port:
                pairs[end, port] = FARTHEST_BY_LAND
            elif end in unlinked:
                needs |= {(end, mode): None for mode in modes if cargo.mode in ("any", mode)}
        if cargo.mode in ("land", "any") and not (cargo.poe or cargo.pod):
            reach = FARTHEST_BY_LAND if cargo.mode == "land" or not modes else FARTHEST_HAUL
            pairs[cargo.origin, cargo.destination] = max(
                reach, pairs.get((cargo.origin, cargo.destination), 0)
            )
    wanting = [(scenario.place(place), mode) for place, mode in needs if not _has_port(scenario, place, mode)]

    ports = list(scenario.ports)
    own = [port for port in ports if port.id not in found]
    for place, mode in wanting:
        if not _nearest(place, mode, own):
            ports += _new_ports(scenario, place, mode, ports, notes)
    for place, mode in wanting:
        near = _nearest(place, mode, own) or _nearest(place, mode, ports)
        if not near:
            near = _port_on_the_spot(scenario, place, mode, place.id in found, notes)
            ports += near
        pairs |= {(place.id, port.id): FARTHEST_HAUL for port in near}

    widened = replace(scenario, ports=tuple(ports))
    links: dict[frozenset[str], GroundLink] = {}
    for (a, b), reach in pairs.items():
        is_open = (
            unlinked & {a, b}
            and frozenset((a, b)) not in links
            and scenario.network.ground_days(a, b) is None
        )
        if is_open and (miles := _miles(widened.place(a), widened.place(b), reach)) is not None:
            text = f"{a} to {b}: {miles:,.0f} statute miles by truck."
            miles = override(notes, Topic.GROUND, text, f"ground:{a}:{b}", GroundLink, "miles", miles)
            if miles is not None:
                links[frozenset((a, b))] = GroundLink(start=a, end=b, mode="truck", miles=miles)
    return replace(widened, ground=(*scenario.ground, *links.values()))


def _has_port(scenario: Scenario, place: str, mode: str) -> bool:
    return any(
        p.mode == mode and scenario.network.ground_days(place, p.id) is not None for p in scenario.ports
    )


def _miles(a: Port | Site, b: Port | Site, reach: float) -> float | None:
    start, end = point_of(a), point_of(b)
    if not start or not end or nautical_miles(start, end) * STATUTE_PER_NAUTICAL > reach:
        return None
    miles = road_miles(start, end)
    return None if miles is None else float(max(1, round(miles)))


def _nearest(place: Port | Site, mode: str, ports: list[Port]) -> list[Port]:
    """Those that can be reached over land, nearest by road first."""
    if not (start := point_of(place)):
        return []
    gaps = {
        port: nautical_miles(start, point)
        for port in ports
        if port.mode == mode and (point := point_of(port)) and same_land(start, point)
    }
    tried = sorted(gaps, key=gaps.__getitem__)[:PORTS_TRIED]
    roads = {port: miles for port in tried if (miles := _miles(place, port, FARTHEST_HAUL))}
    return sorted(roads, key=roads.__getitem__)[:PORTS_LINKED]


def _port_on_the_spot(
    scenario: Scenario, place: Port | Site, mode: str, looked_up: bool, notes: Notes
) -> list[Port]:
    """The list of ports has gaps. A town on the coast has a harbour, and without it all would seem impossible."""
    name = f"{place.id} {KINDS[mode]}"
    if not (point := point_of(place)) or any(other.id == name for other in scenario.places):
        return []
    where = Spot().asking(f"candidate:{name}", USE_OR_NOT)
    message = f"No {KINDS[mode]} is known that {quoted(place.id)} can reach over land"
    if answer := notes.choice(where):
        use = answer == "use"
    elif use := mode == "sea" and looked_up and miles_inland(point) <= ON_THE_COAST:
        notes.problems.append(
            where.warning(f"{message}, so one is assumed there.", "Say if ships cannot use it.")
        )
    else:
        notes.problems.append(where.warning(f"{message}.", "To assume one there, choose: use."))
    if not use:
        return []
    notes.assume(Topic.PLACES, f"{place.id} has its own {KINDS[mode]}.", where.key, USE_OR_NOT)
    return [Port(id=name, mode=mode, latitude=point[0], longitude=point[1])]


def _new_ports(
    scenario: Scenario, place: Port | Site, mode: str, ports: list[Port], notes: Notes
) -> list[Port]:
    if not (start := point_of(place)):
        return []
    ashore = (entry for entry in islice(ports_near(start, mode), 200) if same_land(start, entry.point))
    taken = {port.id for port in ports} | scenario.site_by_id.keys()
    chosen, new = 0, []
    for entry in islice(ashore, PORTS_TRIED):
        if chosen == NEW_PORTS[mode]:
            break
        port = Port(
            id=entry.code, name=entry.name, mode=mode, latitude=entry.point[0], longitude=entry.point[1]
        )
        if _miles(place, port, FARTHEST_HAUL):
            key = f"candidate:{port.id}"
            if notes.choice(Spot().asking(key, USE_OR_NOT)) == "do not use":
                continue
            chosen += 1
            if port.id not in taken and all(point_of(other) != entry.point for other in ports):
                text = f"The {KINDS[mode]} {entry.label} is added as a candidate, being near {place.id}."
                notes.assume(Topic.PLACES, text, key, USE_OR_NOT)
                taken.add(port.id)
                new.append(port)
    return new
