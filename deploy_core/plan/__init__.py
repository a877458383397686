"""Shipments, travel patterns, measures and the checker."""

from deploy_core.plan.checker import Check, check_plan
from deploy_core.plan.journeys import Journey, journeys_of
from deploy_core.plan.measures import Measures, measure
from deploy_core.plan.objective import Objective
from deploy_core.plan.shipment import Plan, Shipment

__all__ = [
    "Check",
    "Journey",
    "Measures",
    "Objective",
    "Plan",
    "Shipment",
    "check_plan",
    "journeys_of",
    "measure",
]
