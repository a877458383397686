"""Keeps what still works of an earlier plan, in a scenario that may have changed."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from deploy_core.plan import Shipment
from deploy_core.solve.construct.voyage import Ledger
from deploy_core.solve.model.bookings import BY_LAND, Booking, as_records, calls_in, sailable
from deploy_core.solve.model.problem import Problem, Records


def salvage(problem: Problem, shipments: Iterable[Shipment]) -> Records:
    """A valid plan. Where limits have shrunk, earlier shipments keep their tons first."""
    possible = possible_bookings(problem, shipments)
    if not possible:
        return as_records([])
    ledger, kept = Ledger(problem, []), []
    calls: dict[tuple[int, int], int] = {}
    units = problem.units
    rate, room, deck = (
        np.repeat(units[name][:, None], problem.days, axis=1) for name in ("rate", "capacity", "area")
    )
    for x in sorted(possible, key=lambda x: (x.arrive, x)):
        origin, destination = (ledger.spare[ledger.cargo[end][x.cargo]] for end in ("origin", "destination"))
        limits = [ledger.left[x.cargo], origin[x.depart], destination[x.arrive]]
        if origin is destination and x.depart == x.arrive:
            limits.append(origin[x.depart] / 2)
        area, ends = ledger.cargo["area_per_ton"][x.cargo], ((x.poe, x.load), (x.pod, x.unload))
        if x.unit != BY_LAND:
            limits += [room[x.unit, x.load : x.unload].min()]
            limits += [deck[x.unit, x.load : x.unload].min() / area] if area else []
            for port, day in ends:
                moored = calls.get((x.unit, day), port if ledger.berths[port][day] else None) == port
                limits += [rate[x.unit, day], ledger.spare[port][day] if moored else 0.0]
        # Plans are stored rounded, which must not count as a breach.
        tons = ledger.portion(x.cargo, min(limits) + 1e-5, min(x.tons, float(ledger.left[x.cargo])))
        if tons < 1e-4:
            continue
        kept.append(x._replace(tons=tons))
        ledger.enter(kept[-1:])
        if x.unit != BY_LAND:
            room[x.unit, x.load : x.unload] -= tons
            deck[x.unit, x.load : x.unload] -= tons * area
            for port, day in ends:
                rate[x.unit, day] -= tons
                ledger.berths[port][day] += (
                    x.unit,
                    day,
                ) in calls  # a call takes one berth, whatever it works
                calls[x.unit, day] = port
    return sailable(problem, as_records(kept))


def accustomed_to(problem: Problem, bookings: Records) -> Problem:
    """The same problem, in which the search favours this plan's calls."""
    calls, usual = calls_in(problem, bookings), problem.usual_ports.copy()
    usual[calls.unit, calls.day] = calls.port
    return replace(problem, usual_ports=usual)


def possible_bookings(problem: Problem, shipments: Iterable[Shipment]) -> list[Booking]:
    """Those that would each be valid if there were room."""
    return [booking for booking in bookings_of(problem, shipments) if _keeps_the_rules(problem, booking)]


def bookings_of(problem: Problem, shipments: Iterable[Shipment]) -> list[Booking]:
    """Of those whose requirement, unit and ports are still there."""
    rows = {requirement: row for row, requirement in enumerate(problem.requirement_ids)}
    ports: dict[str | None, int] = {port: row for row, port in enumerate(problem.place_ids[: problem.ports])}
    units: dict[tuple[str | None, int | None], int] = {
        (problem.asset_ids[asset], number): unit
        for unit, (asset, number) in enumerate(problem.units[["asset", "number"]].tolist())
    }
    zero, bookings = problem.first_day, []
    for x in shipments:
        if x.requirement not in rows:
            continue
        by_land = Booking(
            rows[x.requirement],
            BY_LAND,
            (x.depart_day or 0) - zero,
            *(BY_LAND,) * 4,
            (x.arrive_day or 0) - zero,
            x.quantity,
        )
        if x.asset is None:
            bookings.append(by_land)
        elif (
            (x.asset, x.unit) in units
            and x.poe in ports
            and x.pod in ports
            and x.load_day is not None
            and x.unload_day is not None
        ):
            bookings.append(
                by_land._replace(
                    unit=units[x.asset, x.unit],
                    poe=ports[x.poe],
                    load=x.load_day - zero,
                    pod=ports[x.pod],
                    unload=x.unload_day - zero,
                )
            )
    return bookings


def _keeps_the_rules(problem: Problem, x: Booking) -> bool:
    cargo = problem.cargo[x.cargo]
    if x.depart < cargo["ready"] or x.arrive >= problem.days or not x.tons > 0:
        return False
    if x.unit == BY_LAND:
        return bool(x.depart + cargo["land_days"] <= x.arrive)
    lift = problem.units["lift"][x.unit]
    return bool(
        problem.carries[x.cargo, lift]
        and problem.callable[lift, x.poe]
        and problem.callable[lift, x.pod]
        and x.poe != x.pod
        and x.depart + problem.to_poe[x.cargo, x.poe] <= x.load < x.unload
        and x.unload + problem.from_pod[x.cargo, x.pod] <= x.arrive
    )
