"""Shipments, travel patterns, measures and the checker."""

from deploy_core.plan.checker import Check, check_plan
from deploy_core.plan.measures import Measures, measure
from deploy_core.plan.objective import Objective
from deploy_core.plan.shipment import Plan, Shipment

__all__ = ["Check", "Measures", "Objective", "Plan", "Shipment", "check_plan", "measure"]
