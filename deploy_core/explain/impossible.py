"""Reasons that hold in every plan: the requirement could not be on time even with everything to itself."""

import numpy as np

from deploy_core.explain.reason import Blocker, Cause, Finding
from deploy_core.scenario import Asset, Port, Requirement, Scenario
from deploy_core.scenario.changes import (
    AddCapacity,
    AddEquipment,
    Change,
    DelayLift,
    ExtendHorizon,
    KeepOpen,
    MoveDueDates,
)
from deploy_core.scenario.changes.places import cuts
from deploy_core.scenario.changes.wording import Wording, counted, listed
from deploy_core.scenario.compatibility import may_call, may_carry
from deploy_core.solve.bounds.earliest_arrival import most_through, reach_of
from deploy_core.solve.model.arrays import NEVER
from deploy_core.solve.model.problem import Problem

CRAFT = {"sea": "ship", "air": "aircraft", "any": "ship or aircraft"}
PORTS = {"sea": "seaport", "air": "airfield", "any": "port"}


def no_way(scenario: Scenario, cargo: Requirement) -> Finding:
    """For cargo that has no journey at all: the first thing that it lacks."""
    if cargo.mode == "land":
        if port := cargo.poe or cargo.pod:
            return Finding(Cause.NO_PORT, f"It must go by land, yet is required to use the port {port}.")
        return Finding(Cause.NO_ROUTE, f"No road or railway joins {cargo.origin} to {cargo.destination}.")
    craft = CRAFT[cargo.mode]
    assets = [asset for asset in scenario.assets if _could_take(asset, cargo)]
    if not assets:
        return Finding(Cause.NO_ASSET, f"There is no {craft} that can carry {kind_of(cargo)}.")
    ends = []
    for place, required in (cargo.origin, cargo.poe), (cargo.destination, cargo.pod):
        ports = [scenario.port_by_id[required]] if required else scenario.ports
        found = _usable(
            scenario, cargo, assets, place, [p for p in ports if cargo.mode in ("any", p.mode)], required
        )
        if isinstance(found, Finding):
            return found
        ends.append([port.id for port in found])
    if ends[0] == ends[1] and len(ends[0]) == 1:
        return Finding(Cause.NO_PORT, f"The only port it can use, at both ends, is {ends[0][0]}.")
    lane = f"{listed(ends[0])} to {listed(ends[1])}"
    return Finding(
        Cause.NO_ROUTE, f"No {craft} that can carry it has a route from where it starts, by {lane}."
    )


def kind_of(cargo: Requirement) -> str:
    """Such as "vehicles" or "general cargo"."""
    return cargo.cargo_type if cargo.cargo_type.endswith("s") else f"{cargo.cargo_type} cargo"


def _could_take(asset: Asset, cargo: Requirement) -> bool:
    room = (
        asset.count and asset.capacity and asset.handling_rate != 0 and not (cargo.area and asset.area == 0)
    )
    return bool(room) and may_carry(asset, cargo)


def _usable(
    scenario: Scenario,
    cargo: Requirement,
    assets: list[Asset],
    place: str,
    ports: list[Port],
    required: str | None,
) -> list[Port] | Finding:
    if required and not ports:
        return Finding(
            Cause.NO_PORT,
            f"It must go by {cargo.mode}, but its required port {required} is no {PORTS[cargo.mode]}.",
        )
    linked = [port for port in ports if scenario.network.ground_days(place, port.id) is not None]
    if not linked:
        which = f"its required port {required}" if required else f"any {PORTS[cargo.mode]}"
        return Finding(Cause.NO_PORT, f"No road or railway joins {place} to {which}.")
    served = [port for port in linked if any(may_call(asset, port) for asset in assets)]
    if not served:
        names = listed([port.id for port in linked])
        return Finding(Cause.NO_PORT, f"No {CRAFT[cargo.mode]} that can carry it may work at {names}.")
    equipped = [port for port in served if cargo.equipment <= port.equipment]
    if not equipped:
        nearest = min(served, key=lambda port: scenario.network.ground_days(place, port.id) or 0)
        lacking = tuple(sorted(cargo.equipment - nearest.equipment))
        others = f", and no other port for {place} has all it needs" if len(served) > 1 else ""
        text = f"It needs {' and '.join(lacking)}, which {nearest.id} lacks{others}."
        return Finding(Cause.NO_EQUIPMENT, text, fixes=(AddEquipment(nearest.id, lacking),))
    return equipped


def too_soon(problem: Problem, row: int, wording: Wording) -> Finding:
    """Its quickest journey, as legs that add up."""
    scenario, zero = problem.scenario, problem.first_day
    cargo = scenario.requirement_by_id[problem.requirement_ids[row]]
    lift, depart, poe, load, pod, unload, arrive = reach_of(problem).route[row].tolist()
    legs, day = [f"ready on {wording.day(cargo.available_day)}"], cargo.available_day - zero
    blockers: list[Blocker] = []
    fixes: list[Change] = []

    def leg(days: int, text: str) -> None:
        nonlocal day
        if days > 0:
            legs.append(f"{counted(days, 'day')} {text}")
            day += days

    def wait(place: str, until: int) -> None:
        if until > day:
            kind = Cause.PORT if place in scenario.port_by_id else Cause.SITE
            blockers.append(Blocker(kind, place, tuple(range(day + zero, until + zero))))
            fixes.extend(reopening(scenario, place))
            leg(until - day, f"while {place} is closed")

    wait(cargo.origin, depart)
    if lift < 0:
        leg(int(problem.cargo["land_days"][row]), "overland")
    else:
        units = problem.units[problem.units["asset_class"] == lift]
        calls = units["ready"] + problem.quickest[lift, units["start"], poe]
        asset = scenario.asset_by_id[problem.asset_ids[units["asset"][calls.argmin()]]]
        leg(int(problem.to_poe[row, poe]), f"overland to {problem.place_ids[poe]}")
        if (waits := int(calls.min()) - day) > 0:
            fixes.append(DelayLift(asset.id, -waits))
            leg(waits, f"until {asset.id} can be at {problem.place_ids[poe]}")
        wait(problem.place_ids[poe], load)
        leg(int(problem.quickest[lift, poe, pod]), f"by {asset.mode} to {problem.place_ids[pod]}")
        wait(problem.place_ids[pod], unload)
        leg(int(problem.from_pod[row, pod]), f"overland to {cargo.destination}")
    wait(cargo.destination, arrive)
    if arrive >= problem.days:
        fixes.append(ExtendHorizon(arrive - problem.days + 1))
        limit = f"The horizon is {wording.day(scenario.horizon)}"
    else:
        assert cargo.required_day is not None
        fixes.append(MoveDueDates((cargo.id,), arrive + zero - cargo.required_day))
        limit = f"It is due on {wording.day(cargo.required_day)}"
    text = f"{limit}, but cannot arrive before {wording.day(arrive + zero)}: {', then '.join(legs[:2])}"
    return Finding(Cause.TOO_SOON, ", ".join([text, *legs[2:]]) + ".", tuple(blockers), tuple(fixes))


def stages(problem: Problem, row: int, deadline: int) -> dict[str, dict[int, range]]:
    """For each stage of `most_through`: the places that could serve it in time, and on which days."""
    reach, cargo = reach_of(problem), problem.cargo[row]
    journey = min((problem.to_poe[row] + reach.onward[row]).min(initial=NEVER), cargo["land_days"])
    ports = range(problem.ports) if reach.by_land[row] > deadline else ()
    windows = {
        "origin": {cargo["origin"]: range(cargo["ready"], deadline - journey + 1)},
        "poe": {
            port: range(reach.first_load[row, port], deadline - reach.onward[row, port] + 1) for port in ports
        },
        "pod": {
            port: range(reach.first_unload[row, port], deadline - problem.from_pod[row, port] + 1)
            for port in ports
        },
        "destination": {cargo["destination"]: range(reach.route["arrive"][row], deadline + 1)},
    }
    named = len(problem.place_ids)
    found = {
        stage: {int(at): days for at, days in places.items() if days and at < named}
        for stage, places in windows.items()
    }
    return {stage: places for stage, places in found.items() if places}


def too_big(problem: Problem, row: int, deadline: int, wording: Wording) -> Finding | None:
    """None if what holds it back is the units' own handling, and not a place's capacity."""
    most = {
        stage: tons[0] for stage, tons in most_through(problem, np.array([row]), np.array([deadline])).items()
    }
    stage = min(most, key=most.__getitem__)
    windows, tons = stages(problem, row, deadline).get(stage, {}), problem.cargo["tons"][row]
    room = sum(problem.capacity[place, days.start : days.stop].sum() for place, days in windows.items())
    if not windows or room >= tons:
        return None
    kind = Cause.PORT if stage in ("poe", "pod") else Cause.SITE
    blockers = tuple(
        Blocker(kind, problem.place_ids[place], tuple(day + problem.first_day for day in days))
        for place, days in windows.items()
    )
    text = (
        f"{listed([blocker.subject for blocker in blockers])} can pass only {wording.tons(room)} of its "
        f"{wording.tons(tons)} in time, on {span(blockers, wording)}."
    )
    return Finding(Cause.TOO_BIG, text, blockers, widening(problem.scenario, blockers, tons - room))


def span(blockers: tuple[Blocker, ...], wording: Wording) -> str:
    days = [day for blocker in blockers for day in blocker.days]
    return wording.days(min(days), max(days))


def reopening(scenario: Scenario, place: str) -> list[Change]:
    return (
        [KeepOpen(place)] if any(cuts(outage, scenario.place(place)) for outage in scenario.outages) else []
    )


def widening(scenario: Scenario, blockers: tuple[Blocker, ...], short: float) -> tuple[Change, ...]:
    """Half as much capacity again, or double if that is too little; or an end to outages on those days."""
    fixes: list[Change] = []
    for blocker in blockers:
        usual = scenario.place(blocker.subject).capacity
        if usual:
            more = usual if short > len(blocker.days) * usual / 2 else usual / 2
            fixes.append(AddCapacity(blocker.subject, float(f"{more:.3g}")))
        if any(scenario.capacity(blocker.subject, day) != usual for day in blocker.days):
            fixes += reopening(scenario, blocker.subject)
    return tuple(fixes)
