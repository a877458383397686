"""Fills in the ports and ground links that a scenario lacks. Lanes follow, between all the ports."""

from dataclasses import replace

from deploy_core.intake.geography.access import PortAccess
from deploy_core.intake.geography.added_ports import AddedPorts
from deploy_core.intake.geography.fuel_stops import FuelStops
from deploy_core.intake.geography.ground import ground_links
from deploy_core.intake.geography.moves import distinct_moves
from deploy_core.intake.geography.place_index import KnownPlace
from deploy_core.intake.geography.trips import Trips
from deploy_core.intake.notes import Notes
from deploy_core.scenario import Scenario


def with_ports_and_ground(
    scenario: Scenario, unlinked: set[str], found: dict[str, KnownPlace], notes: Notes, *, fill_ports: bool
) -> tuple[Scenario, set[str]]:
    """Also gives the ports that are only fuel stops.

    `unlinked` places may get links, and `found` ones were looked up. `fill_ports` adds runways, stops and hubs.
    """
    ports, moves = AddedPorts(scenario, found, notes, with_figures=fill_ports), distinct_moves(scenario)
    modes = sorted({asset.mode for asset in scenario.assets})
    needs = {
        (end, mode): None
        for cargo in moves
        for end, port in ((cargo.origin, cargo.poe), (cargo.destination, cargo.pod))
        for mode in modes
        if end in unlinked and not port and cargo.mode in ("any", mode)
    }
    access = PortAccess(scenario, ports, found, notes).choose(list(needs))
    scenario = replace(scenario, ports=tuple(ports.by_id.values()))
    scenario = replace(
        scenario, ground=(*scenario.ground, *ground_links(scenario, moves, access, unlinked, notes))
    )
    if not fill_ports:
        return scenario, set()
    stops = FuelStops(scenario, ports, {entry.country for entry in found.values()}, notes)
    Trips(scenario, ports, stops, notes).provide_for(moves)
    assets = tuple(map(stops.stretched, scenario.assets))
    only_stops = {name for name in stops.added if not ports.by_id[name].transfer_days}
    return replace(scenario, ports=tuple(ports.by_id.values()), assets=assets), only_stops
