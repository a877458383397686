"""Cargo to or from a place that the scenario does not have yet."""

from dataclasses import replace

from deploy_core.intake import Upload, read_files, scenario_files
from deploy_core.scenario import Requirement, Scenario
from deploy_core.scenario.changes import AddCargo, ChangeError
from deploy_core.scenario.changes.cargo import NewPlaces
from deploy_core.scenario.changes.change import require


def adding(scenario: Scenario, cargo: Requirement) -> AddCargo:
    """An origin or destination that is not an id is looked up, as in a cargo list. Raises ChangeError.

    What is found is stored in the change, so it means the same whatever a later release would estimate.
    """
    known = {place.id for place in scenario.places}
    if {cargo.origin, cargo.destination} <= known or not (cargo.id and cargo.quantity):
        return AddCargo(cargo)
    files = scenario_files(scenario)
    files["requirements.csv"] = scenario_files(replace(scenario, requirements=(cargo,)))["requirements.csv"]
    uploads = (Upload(name, data) for name, data in files.items())
    reading = read_files(*uploads, answers={"setting:estimate_routes": "all"})
    if (found := reading.scenario) is None:
        raise ChangeError(f"{reading.problems[0].message} {reading.problems[0].remedy}")
    (row,) = found.requirements
    cargo = replace(cargo, origin=row.origin, destination=row.destination)
    new = {place.id for place in found.places} - known
    if not new:
        return AddCargo(cargo)
    places = NewPlaces(
        titles=tuple(place.title for place in reading.places),
        ports=tuple(port for port in found.ports if port.id in new),
        sites=tuple(site for site in found.sites if site.id in new),
        ground=tuple(link for link in found.ground if {link.start, link.end} & new),
        lanes=tuple(lane for lane in found.lanes if {lane.start, lane.end} & new),
    )
    require(
        any({link.start, link.end} & known for link in places.ground)
        or any({lane.start, lane.end} & known for lane in places.lanes),
        "No route joins that place to the scenario's own. They need a latitude and a longitude for routes to be "
        "estimated. Or use “Edit a table” to add the place and its links.",
    )
    return AddCargo(cargo, places)
