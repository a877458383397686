"""Plans of the hand-sized crossing, each of which passes the checker."""

from deploy_core.plan import Shipment, check_plan
from deploy_core.report.view import PlanView
from tests.cases import cargo, crossing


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
