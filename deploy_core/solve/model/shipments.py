"""Between bookings and the shipments of a plan."""

from collections.abc import Iterable

from deploy_core.plan import Plan, Shipment
from deploy_core.plan.journeys import journeys_of
from deploy_core.solve.model.arrays import Records
from deploy_core.solve.model.bookings import Booking, Leg, as_bookings
from deploy_core.solve.model.problem import Problem
from deploy_core.solve.model.timing import DAY, HOUR


def shipments_of(problem: Problem, bookings: Records) -> Plan:
    zero, places, changes = problem.first_day, problem.place_ids, 0
    units = [
        (problem.asset_ids[x], number, timed)
        for x, number, timed in problem.units[["asset", "number", "timed"]].tolist()
    ]
    plan = []
    for cargo, depart, arrive, legs, tons, _ in as_bookings(bookings):
        requirement, depart_day = problem.departed.get(cargo, (problem.requirement_ids[cargo], depart + zero))
        quantity = round(tons, 8)
        if not legs:
            plan.append(
                Shipment(
                    requirement=requirement,
                    quantity=quantity,
                    depart_day=depart_day,
                    arrive_day=arrive + zero,
                )
            )
        changes += len(legs) > 1
        for leg in legs:
            asset, number, timed = units[leg.unit]
            plan.append(
                Shipment(
                    requirement=requirement,
                    quantity=quantity,
                    asset=asset,
                    unit=number,
                    depart_day=depart_day if leg is legs[0] else None,
                    poe=places[leg.poe],
                    load_day=leg.load // DAY + zero,
                    pod=places[leg.pod],
                    unload_day=leg.unload // DAY + zero,
                    arrive_day=arrive + zero if leg is legs[-1] else None,
                    load_hour=leg.load % DAY / HOUR if timed else None,
                    unload_hour=leg.unload % DAY / HOUR if timed else None,
                    journey=f"J{changes}" if len(legs) > 1 else None,
                )
            )
    return tuple(plan)


def bookings_of(problem: Problem, shipments: Iterable[Shipment]) -> list[Booking]:
    """Of the journeys whose requirement, units and ports are in the problem. They may break its rules."""
    rows = {requirement: row for row, requirement in enumerate(problem.requirement_ids)}
    ports: dict[str | None, int] = {port: row for row, port in enumerate(problem.place_ids[: problem.ports])}
    units: dict[tuple[str | None, int | None], int] = {
        (problem.asset_ids[asset], number): unit
        for unit, (asset, number) in enumerate(problem.units[["asset", "number"]].tolist())
    }
    zero, timed = problem.first_day, problem.units["timed"].tolist()

    def leg_of(x: Shipment) -> Leg | None:
        unit = units.get((x.asset, x.unit))
        if unit is None or x.poe not in ports or x.pod not in ports or None in (x.load_day, x.unload_day):
            return None
        load, unload = (
            (day - zero) * DAY + timed[unit] * min(round(hour * HOUR), DAY - 1)
            for day, hour in (x.loaded_at, x.unloaded_at)
        )
        return Leg(unit, ports[x.poe], load, ports[x.pod], unload)

    bookings = []
    for journey in journeys_of(shipments):
        found = [leg_of(x) for x in journey.legs if x.asset is not None or len(journey.legs) > 1]
        legs = tuple(leg for leg in found if leg is not None)
        if journey.requirement in rows and len(legs) == len(found) <= 2:
            days = journey.depart_day - zero, journey.arrive_day - zero
            bookings.append(Booking(rows[journey.requirement], *days, legs, journey.quantity))
    return bookings
