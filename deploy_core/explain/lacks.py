"""What a requirement lacks if it has no way whatever the range, size and limits: an asset, a port or a route."""

from deploy_core.explain.reason import Cause, Finding
from deploy_core.explain.words import CRAFT, kind_of, places
from deploy_core.scenario import Asset, Port, Requirement, Scenario
from deploy_core.scenario.changes import AddEquipment
from deploy_core.scenario.changes.wording import Wording
from deploy_core.scenario.compatibility import has_room_for, may_call, may_carry
from deploy_core.solve.model.problem import Problem

PORTS = {"sea": "seaport", "air": "airfield", "any": "port"}


def first_lack(problem: Problem, cargo: Requirement, wording: Wording) -> Finding:
    """Each thing named is needed by any journey, with one leg or two."""
    scenario, name = problem.scenario, wording.place
    if cargo.mode == "land":
        if port := cargo.poe or cargo.pod:
            return Finding(
                Cause.NO_PORT, f"It must go by land, yet is required to use the port {name(port)}."
            )
        return Finding(
            Cause.NO_ROUTE, f"No road or railway joins {name(cargo.origin)} to {name(cargo.destination)}."
        )
    craft = CRAFT[cargo.mode]
    assets = [asset for asset in problem.classes if may_carry(asset, cargo) and has_room_for(asset, cargo)]
    if not assets:
        return Finding(Cause.NO_ASSET, f"There is no {craft} that can carry {kind_of(cargo)}.")
    ends = []
    for place, required in (cargo.origin, cargo.poe), (cargo.destination, cargo.pod):
        ports = [scenario.port_by_id[required]] if required else scenario.ports
        found = _usable(
            scenario,
            cargo,
            assets,
            place,
            [p for p in ports if cargo.mode in ("any", p.mode)],
            required,
            wording,
        )
        if isinstance(found, Finding):
            return found
        ends.append([port.id for port in found])
    if ends[0] == ends[1] and len(ends[0]) == 1:
        return Finding(Cause.NO_PORT, f"The only port it can use, at both ends, is {name(ends[0][0])}.")
    lane = f"{places(ends[0], wording)} to {places(ends[1], wording)}"
    return Finding(Cause.NO_ROUTE, f"No {craft} that can carry it has a way from {lane}.")


def _usable(
    scenario: Scenario,
    cargo: Requirement,
    assets: list[Asset],
    place: str,
    ports: list[Port],
    required: str | None,
    wording: Wording,
) -> list[Port] | Finding:
    name = wording.place
    if required and not ports:
        return Finding(
            Cause.NO_PORT,
            f"It must go by {cargo.mode}, but its required port {name(required)} is no {PORTS[cargo.mode]}.",
        )
    linked = [port for port in ports if scenario.network.ground_days(place, port.id) is not None]
    if not linked:
        which = f"its required port {name(required)}" if required else f"any {PORTS[cargo.mode]}"
        return Finding(Cause.NO_PORT, f"No road or railway joins {name(place)} to {which}.")
    served = [port for port in linked if any(may_call(asset, port) for asset in assets)]
    if not served:
        names = places((port.id for port in linked), wording)
        return Finding(Cause.NO_PORT, f"No {CRAFT[cargo.mode]} that can carry it may work at {names}.")
    equipped = [port for port in served if cargo.equipment <= port.equipment]
    if not equipped:
        nearest = min(served, key=lambda port: scenario.network.ground_days(place, port.id) or 0)
        lacking = tuple(sorted(cargo.equipment - nearest.equipment))
        others = f", and no other port for {name(place)} has all it needs" if len(served) > 1 else ""
        text = f"It needs {' and '.join(lacking)}, which {name(nearest.id)} lacks{others}."
        return Finding(Cause.NO_EQUIPMENT, text, fixes=(AddEquipment(nearest.id, lacking),))
    return equipped
