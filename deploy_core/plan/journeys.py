"""A plan as journeys: cargo's whole way from origin to destination, in one shipment or two."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from deploy_core.plan.shipment import Plan, Shipment


class Journey(NamedTuple):
    legs: Plan  # in order; two if the cargo changes asset at a hub
    requirement: str
    quantity: float
    depart_day: int
    arrive_day: int

    @property
    def hub(self) -> str | None:
        """The port where it leaves its first asset for a second."""
        return self.legs[0].pod if len(self.legs) > 1 else None


def rows_by_journey(plan: Sequence[Shipment]) -> list[list[int]]:
    """The positions in the plan of each journey's legs, in order of loading."""
    rows: dict[str | int, list[int]] = {}
    for row, shipment in enumerate(plan):
        rows.setdefault(shipment.journey or row, []).append(row)
    for legs in rows.values():
        if len(legs) > 1:
            legs.sort(key=lambda row: plan[row].load_day or 0)
    return list(rows.values())


def journey_of(legs: Plan) -> Journey | None:
    """None if these legs, which are in order, lack a departure or an arrival."""
    first, last = legs[0], legs[-1]
    if first.depart_day is None or last.arrive_day is None:
        return None
    return Journey(legs, first.requirement, first.quantity, first.depart_day, last.arrive_day)


def journeys_of(shipments: Iterable[Shipment]) -> list[Journey]:
    """In the plan's order. A leg whose other leg is not among the shipments is left out."""
    plan = tuple(shipments)
    journeys = (journey_of(tuple(plan[row] for row in rows)) for rows in rows_by_journey(plan))
    return [journey for journey in journeys if journey]


def legs_of(journeys: Iterable[Journey]) -> Plan:
    return tuple(leg for journey in journeys for leg in journey.legs)
