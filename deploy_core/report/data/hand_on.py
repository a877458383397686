"""The tables that hand a plan on: to each ship or fleet, to each port, and to each unit that moves."""

from collections import defaultdict
from collections.abc import Iterator

import pandas as pd

from deploy_core.plan import Journey
from deploy_core.plan.measures import days_late
from deploy_core.report.data.arrivals import unit_name
from deploy_core.report.data.cells import cargo_cells, items_heading, load_cells, table_of, tons_heading
from deploy_core.report.data.journey import BY_LAND, lot_of
from deploy_core.report.data.schedule import Schedule, Trip, all_schedules, manifest
from deploy_core.report.display import clock
from deploy_core.report.view import PlanView

MOST_ASSET_TABLES = 60  # beyond that, assets of one type share a table


def asset_tables(view: PlanView) -> Iterator[tuple[str, pd.DataFrame]]:
    """For each ship or fleet in use, its calls in order, with a line for each requirement that goes off or on."""
    every = all_schedules(view)
    by_type = len({schedule.asset.id for schedule in every}) > MOST_ASSET_TABLES
    fleets = defaultdict(list)
    for schedule in every:
        asset = schedule.asset
        fleets[(asset.type or asset.mode) if by_type else asset.id].append(schedule)
    for name, units in fleets.items():
        units.sort(key=lambda unit: (unit.asset.id, unit.unit))
        yield (
            name,
            table_of(line for unit in units for trip in unit.trips for line in _call_lines(view, unit, trip)),
        )


def _call_lines(view: PlanView, unit: Schedule, trip: Trip) -> Iterator[dict[str, object]]:
    call = trip.approach.call
    for work, cargo in ("Unload", call.unloaded), ("Load", call.loaded):
        others = defaultdict(list)
        for shipment in cargo:
            others[(shipment.pod if work == "Load" else shipment.poe) or ""].append(shipment)
        for other, shipments in others.items():
            for line in manifest(view, shipments):
                requirement = view.scenario.requirement_by_id[line.requirement]
                yield {
                    "Ship or aircraft": unit.name,
                    "Day": view.display.day_cell(call.day),
                    "Time": clock(call.hour) if unit.asset.timed else None,
                    "Port": view.place_name(call.port),
                    "Work": work,
                    **cargo_cells(requirement),
                    **load_cells(view, [(requirement, line.tons)]),
                    "From or for": view.place_name(other) if other else None,
                    "Days late": line.days_late or None,
                    "Fuel stops on the way": ", ".join(map(view.place_name, trip.ports[1:-1])) or None,
                }


def port_calls_table(view: PlanView) -> pd.DataFrame:
    """Each port's arrivals and departures, day by day: a line for each call."""
    display, nouns, lines = view.display, (tons_heading(view), "People", items_heading(view)), []
    for unit in all_schedules(view):
        for trip, onward in zip(unit.trips, [*unit.trips[1:], None], strict=True):
            call = trip.approach.call
            name = view.place_name(call.port)
            off = load_cells(view, ((view.requirement(s), s.quantity) for s in call.unloaded))
            on = load_cells(view, ((view.requirement(s), s.quantity) for s in call.loaded))
            line = {
                "Port": name,
                "Day": display.day_cell(call.day),
                "Time": clock(call.hour) if unit.asset.timed else None,
                "Ship or aircraft": unit.name,
                "Arrives from": view.place_name(trip.ports[-2]) if len(trip.ports) > 1 else "(in port)",
                **{f"{noun} off": off[noun] or None for noun in nouns},
                **{f"{noun} on": on[noun] or None for noun in nouns},
                "Leaves for": _next_port(view, onward),
            }
            lines.append(((name, call.day, call.hour), line))
    return table_of(line for _, line in sorted(lines, key=lambda pair: pair[0]))


def _next_port(view: PlanView, onward: Trip | None) -> str:
    if onward is None:
        return "(work done)"
    return view.place_name(onward.ports[1]) if len(onward.ports) > 1 else "(stays)"


def unit_movements_table(view: PlanView) -> pd.DataFrame:
    """What each unit sends, when and how. Journeys of the same fleets, ports and days share a line."""
    lots: dict[tuple[object, ...], list[Journey]] = defaultdict(list)
    for journey in view.journeys:
        lots[journey.requirement, journey.depart_day, lot_of(journey)].append(journey)
    day, lines = view.display.day_cell, []
    for journey, *others in lots.values():
        cargo, first, last = view.requirement(journey), journey.legs[0], journey.legs[-1]
        name = unit_name(view.display, cargo)
        line = {
            "Unit": name,
            **cargo_cells(cargo),
            "Group": None,  # it is the unit
            **load_cells(view, [(cargo, each.quantity) for each in (journey, *others)]),
            "Leaves": view.place_name(cargo.origin),
            "On": day(journey.depart_day),
            "Port of loading": first.poe and view.place_name(first.poe),
            "Loaded": day(first.load_day),
            "Carried by": first.asset or BY_LAND,
            "Changes at": journey.hub and view.place_name(journey.hub),
            "Loaded again": day(last.load_day) if journey.hub else None,
            "Then by": journey.hub and last.asset,
            "Port of unloading": last.pod and view.place_name(last.pod),
            "Unloaded": day(last.unload_day),
            "Reaches": view.place_name(cargo.destination),
            "Arrives": day(journey.arrive_day),
            "Due": day(cargo.required_day),
            "Days late": days_late(cargo, journey.arrive_day) or None,
        }
        lines.append(((name, journey.depart_day, journey.arrive_day), line))
    return table_of(line for _, line in sorted(lines, key=lambda pair: pair[0]))
