"""What breaks ties between plans where the user gives no costs.

All such plans cost nothing, yet a planner would not fly what a ship could bring in time, nor sail to save a
short drive. These rough prices only order such plans; they are never shown.
"""

import numpy as np

from deploy_core.solve.model.arrays import Floats
from deploy_core.solve.model.problem import Problem

TON_MILE = 0.25  # over ground
SHIP_DAY, SHIP_TON_DAY = 2000.0, 1.0  # for the ship, and for each ton of its capacity
AIRCRAFT_TON_DAY = 2500.0


def daily_costs(problem: Problem) -> Floats:
    """[unit]: the user's own or, if none is given, rough ones."""
    units = problem.units
    if problem.scenario.has_costs:
        return np.array(units["daily_cost"])
    flies = np.array([asset.mode == "air" for asset in problem.classes], bool)[units["asset_class"]]
    rough: Floats = np.where(
        flies, AIRCRAFT_TON_DAY * units["capacity"], SHIP_DAY + SHIP_TON_DAY * units["capacity"]
    )
    return rough
