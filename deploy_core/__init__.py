"""Deployment planning by land, sea and air.

>>> from deploy_core import make_plan, read_scenario, write_result
>>> scenario = read_scenario("sample_data/relief")
>>> write_result(scenario, make_plan(scenario, "lateness"), "plan")
"""

from typing import TYPE_CHECKING

from deploy_core.intake import InputError, read_scenario
from deploy_core.plan import Objective, Shipment, check_plan
from deploy_core.plan.files import read_plan
from deploy_core.scenario import Scenario
from deploy_core.solve.files import write_result
from deploy_core.solve.result import Result

__all__ = [
    "InputError",
    "Objective",
    "Result",
    "Scenario",
    "Shipment",
    "check_plan",
    "make_plan",
    "read_plan",
    "read_scenario",
    "write_result",
]

if TYPE_CHECKING:
    from deploy_core.solve.planner import make_plan
else:

    def __getattr__(name: str) -> object:
        # The solvers are slow to import, and reading or checking does not need them.
        if name == "make_plan":
            from deploy_core.solve.planner import make_plan

            return make_plan
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
