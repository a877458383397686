"""Hand-sized plans, each of which passes the checker."""

from dataclasses import replace

from deploy_core.plan import Shipment, check_plan
from deploy_core.report.view import PlanView
from deploy_core.scenario import GroundLink, Lane, Port, Site
from tests.cases import cargo, crossing, ship


def voyage(requirement="R1", tons=1000.0, load=2, unload=7, **changes):
    fields = {"asset": "SHIP", "unit": 1, "poe": "HOME", "pod": "AWAY"}
    days = {"depart_day": load - 1, "load_day": load, "unload_day": unload, "arrive_day": unload + 1}
    return Shipment(requirement=requirement, quantity=tons, **fields | days | changes)


def checked(scenario, *shipments):
    assert check_plan(scenario, shipments).faults == ()
    return PlanView(scenario, shipments)


def two_trips(**changes):
    """R1 arrives on day 8, on time. R2 arrives on day 20, ten days late."""
    scenario = crossing(requirements=(cargo(), cargo("R2", quantity=600.0)), **changes)
    return checked(scenario, voyage(), voyage("R2", 600.0, load=14, unload=19))


def relay(**changes):
    """One flight brings 4 trucks and 50 people to a hub, with a fuel stop on the way.

    A boat takes the trucks on, a day late. A helicopter takes the people, in two sorties of one day.
    """
    jet = {"mode": "air", "speed": 400.0, "capacity": 60.0, "turnaround_hours": 2.0, "hours_per_day": 24.0}
    places = {
        "BASE": (13.6, 144.9),
        "GAS": (7.4, 134.5),
        "HUB": (10.3, 124.0),
        "PAD": (11.2, 125.0),
        "QUAY": (10.3, 123.9),
        "ISLE": (11.0, 124.6),
    }
    details = {
        "HUB": {"transfer_days": 1, "berths": 1, "open_hours": 3.0, "name": "Mactan"},
        "QUAY": {"mode": "sea"},
        "ISLE": {"mode": "sea", "name": "Ormoc"},
    }
    scenario = crossing(
        requirements=(
            cargo(
                "T1",
                origin="BASE",
                quantity=40.0,
                items=4,
                cargo_type="vehicles",
                required_day=3,
                group="Engineers",
            ),
            cargo(
                "P1",
                origin="BASE",
                destination="PAD",
                quantity=10.0,
                passengers=50,
                required_day=3,
                group="Engineers",
            ),
        ),
        assets=(
            ship("JET", location="BASE", range=1000.0, **jet),
            ship("HELO", location="HUB", **jet | {"speed": 100.0, "capacity": 5.0, "turnaround_hours": 1.0}),
            ship("BOAT", location="QUAY"),
        ),
        ports=tuple(
            Port(id=id, latitude=north, longitude=east, **{"mode": "air"} | details.get(id, {}))
            for id, (north, east) in places.items()
        ),
        sites=(Site(id="CAMP", latitude=11.1, longitude=124.7),),
        ground=(
            GroundLink(start="HUB", end="QUAY", mode="truck", miles=10, days=0),
            GroundLink(start="ISLE", end="CAMP", mode="truck", miles=20, days=0, capacity=50.0),
        ),
        lanes=tuple(
            Lane(start=a, end=b, miles=miles)
            for a, b, miles in (
                ("BASE", "GAS", 800),
                ("GAS", "HUB", 800),
                ("HUB", "PAD", 100),
                ("QUAY", "ISLE", 100),
            )
        ),
    )

    def legs(journey, requirement, tons, **onward):
        same = {"requirement": requirement, "quantity": tons, "unit": 1, "journey": journey}
        flight = {
            "asset": "JET",
            "poe": "BASE",
            "load_day": 1,
            "load_hour": 6.0,
            "pod": "HUB",
            "unload_day": 1,
        }
        return Shipment(**same, **flight, depart_day=1, unload_hour=14.0), Shipment(**same, **onward)

    lift = {"asset": "HELO", "poe": "HUB", "load_day": 2, "pod": "PAD", "unload_day": 2, "arrive_day": 2}
    return checked(
        replace(scenario, **changes),
        *legs("a", "T1", 40.0, asset="BOAT", poe="QUAY", load_day=3, pod="ISLE", unload_day=4, arrive_day=4),
        *legs("b", "P1", 5.0, **lift, load_hour=6.0, unload_hour=8.0),
        *legs("c", "P1", 5.0, **lift, load_hour=10.0, unload_hour=12.0),
    )
