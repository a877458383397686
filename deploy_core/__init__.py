"""Deployment planning by land, sea and air.

>>> from deploy_core import make_plan, read_scenario, write_result
>>> scenario = read_scenario("sample_data/relief")
>>> write_result(scenario, make_plan(scenario, "lateness"), "plan")
"""

from importlib import import_module
from typing import TYPE_CHECKING

from deploy_core.intake import InputError, read_scenario
from deploy_core.plan import Objective, Shipment, check_plan
from deploy_core.plan.files import read_plan
from deploy_core.scenario import Scenario
from deploy_core.solve.effect.effect import Effect
from deploy_core.solve.files import write_result
from deploy_core.solve.result import Result

__all__ = [
    "Effect",
    "InputError",
    "Objective",
    "Result",
    "Scenario",
    "Shipment",
    "check_plan",
    "make_plan",
    "read_plan",
    "read_scenario",
    "what_if",
    "write_effect",
    "write_result",
]

if TYPE_CHECKING:
    from deploy_core.report.export.effect import write_effect
    from deploy_core.solve.effect.paired_search import what_if
    from deploy_core.solve.planner import make_plan
else:

    def __getattr__(name: str) -> object:
        # The solvers are slow to import, and reading or checking does not need them.
        homes = {
            "make_plan": "solve.planner",
            "what_if": "solve.effect.paired_search",
            "write_effect": "report.export.effect",
        }
        if name in homes:
            return getattr(import_module(f"{__name__}.{homes[name]}"), name)
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
