"""The rules as one time-indexed integer program, with no heuristics. It shares nothing with the solver's model.

Only small scenarios finish. It is the reference in tests, and the "plain MIP" baseline in benchmarks.
It takes each limit exactly, and makes no use of the checker's tolerance.
"""

import time

from benchmarks.exact.model import ExactModel
from benchmarks.exact.program import OutOfTime
from deploy_core.plan import Objective, Plan, check_plan
from deploy_core.scenario import Scenario


def exact_plan(scenario: Scenario, objective: Objective | str, seconds: float) -> tuple[Plan, bool]:
    """The best plan found, which has passed the checker, and whether it is proven optimal."""
    try:
        plan, proven = ExactModel(scenario, Objective(objective), time.monotonic() + seconds).solve()
    except OutOfTime:
        return (), False
    if faults := check_plan(scenario, plan).faults:
        raise RuntimeError(f"The exact model's plan breaks a rule: {faults[0].message}")
    return plan, proven
