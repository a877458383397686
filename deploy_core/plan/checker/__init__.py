"""Checks a plan against the rules. It takes nothing from the solver."""

from deploy_core.plan.checker.check import Check, check_plan
from deploy_core.plan.checker.faults import Fault, Rule

__all__ = ["Check", "Fault", "Rule", "check_plan"]
