"""Decides what may be estimated for a scenario: nothing, if its own tables are complete."""

from deploy_core.intake.geography.lanes import with_lanes
from deploy_core.intake.geography.places import Found
from deploy_core.intake.notes import Notes
from deploy_core.scenario import Port, Scenario, Site


def with_routes(scenario: Scenario, found: Found, notes: Notes) -> tuple[Scenario, set[str]]:
    """Adds ports, ground links and lanes. Also gives the ids of the ports that are only fuel stops."""
    fuel_stops: set[str] = set()
    if scenario.settings.estimate_routes == "none":
        return scenario, fuel_stops
    # A ports table is taken as written, unless the user had the fleet's ranges filled in.
    ranges = {f"range:{asset.id}" for asset in scenario.assets}
    has_filled_ranges = not ranges.isdisjoint([*notes.answers, *(each.key for each in notes.assumptions)])
    fill_ports = has_filled_ranges or scenario.port_by_id.keys() <= found.keys()
    if (unlinked := _unlinked(scenario, set(found))) or has_filled_ranges:
        from deploy_core.intake.geography.estimates import with_ports_and_ground  # it loads the place data

        scenario, fuel_stops = with_ports_and_ground(scenario, unlinked, found, notes, fill_ports=fill_ports)
    return with_lanes(scenario, notes, fuel_stops), fuel_stops


def _unlinked(scenario: Scenario, found: set[str]) -> set[str]:
    """The places whose ground links no table covers. For the rest, no row means no route."""
    everywhere = scenario.settings.estimate_routes == "all"
    listed: list[Port | Site] = [
        *(scenario.sites if everywhere or not scenario.ground else ()),
        *(scenario.ports if everywhere or not (scenario.ground or scenario.lanes) else ()),
    ]
    return found | {place.id for place in listed if place.latitude is not None}
