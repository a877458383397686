"""Plans again after a change, from an earlier plan and within its pins."""

from deploy_core.solve.planner import plan_from as replan
from deploy_core.solve.replan.pins import Pins

__all__ = ["Pins", "replan"]
