"""A daily limit in a planner's words, and the changes that would ease it."""

import math
from collections.abc import Iterable, Iterator

from deploy_core.explain.cuts import Cut, LimitWindow
from deploy_core.explain.reason import Blocker, Cause
from deploy_core.explain.words import during
from deploy_core.scenario import Scenario
from deploy_core.scenario.changes import (
    AddBerths,
    AddCapacity,
    AddRoadCapacity,
    Change,
    KeepOpen,
    SetOpenHours,
    SetParking,
)
from deploy_core.scenario.changes.places import cuts
from deploy_core.scenario.changes.wording import Wording
from deploy_core.scenario.tables import SHORT_TONS_IN
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.resources import Family, Row

KINDS = {Family.PORT: Cause.PORT, Family.SITE: Cause.SITE, Family.ROAD: Cause.ROAD, Family.BERTH: Cause.BERTH}


def is_parking(scenario: Scenario, row: Row) -> bool:
    return row.family is Family.BERTH and scenario.port_by_id[row.places[0]].mode == "air"


def limit_name(scenario: Scenario, row: Row, wording: Wording) -> str:
    """Such as "Cebu", "the parking at Mactan" or "the road between Cebu and Bogo"."""
    names = [wording.place(place) for place in row.places]
    if row.family is Family.ROAD:
        way = "railway" if scenario.network.link(*row.places).mode == "rail" else "road"
        return f"the {way} between {names[0]} and {names[1]}"
    if row.family is Family.BERTH:
        return f"the {'parking' if is_parking(scenario, row) else 'berths'} at {names[0]}"
    return names[0]


def blocker_of(scenario: Scenario, row: Row, days: Iterable[int], wording: Wording) -> Blocker:
    """The days are the scenario's own."""
    name = limit_name(scenario, row, wording)
    titles = {Family.PORT: f"Port capacity at {name}", Family.SITE: f"Capacity at {name}"}
    title = titles.get(row.family) or name[4].upper() + name[5:]  # without "the"
    return Blocker(KINDS[row.family], " to ".join(row.places), title, tuple(days))


def when_used(problem: Problem, cut: Cut, wording: Wording) -> str:
    first, last = min(window.first for window in cut), max(window.last for window in cut)
    return during(first + problem.first_day, last + problem.first_day, wording)


def reopening(scenario: Scenario, place: str) -> list[Change]:
    is_cut = any(cuts(outage, scenario.place(place)) for outage in scenario.outages)
    return [KeepOpen(place)] if is_cut else []


def widening(problem: Problem, cut: Cut, short: float) -> tuple[Change, ...]:
    """Changes that might let so many more tons through."""
    return tuple(fix for window in cut for fix in _fixes(problem, window, short))


def _fixes(problem: Problem, window: LimitWindow, short: float) -> Iterator[Change]:
    scenario, (family, places) = problem.scenario, problem.rows[window.row]

    def more_than(usual: float) -> float:
        """Half as much again, or double if that is too little. It is a round figure in the user's unit."""
        more, unit = (
            usual if short > len(window.days) * usual / 2 else usual / 2,
            scenario.settings.show_weights_in,
        )
        tons = SHORT_TONS_IN[unit or "short tons"]
        return float(f"{more / tons:.3g}") * tons

    if family is Family.BERTH:
        yield from more_berth_hours(scenario, places[0])
    elif family is Family.ROAD:
        yield AddRoadCapacity(
            places[0], places[1], more_than(scenario.network.link_capacity(*places) or short)
        )
    else:
        if usual := scenario.place(places[0]).capacity:
            yield AddCapacity(places[0], more_than(usual))
        if any(scenario.capacity(places[0], day + problem.first_day) != usual for day in window.days):
            yield from reopening(scenario, places[0])


def more_berth_hours(scenario: Scenario, port_id: str) -> Iterator[Change]:
    """Longer hours help only assets that go by the clock, since any other takes a berth for all of them."""
    port = scenario.port_by_id[port_id]
    berths = port.berths or 0
    yield SetParking(port_id, max(1, math.ceil(1.5 * berths))) if port.mode == "air" else AddBerths(port_id)
    if berths and port.open_hours < 24 and any(x.timed and x.mode == port.mode for x in scenario.assets):
        yield SetOpenHours(port_id, 24)
