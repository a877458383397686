"""Changes to a scenario, in a planner's words. A what-if or a remedy is a tuple of them."""

from deploy_core.scenario.changes.cargo import (
    AddCargo,
    DelayCargo,
    DropCargo,
    ExtendHorizon,
    FreeMode,
    FreePorts,
    GrowCargo,
    MoveDueDates,
)
from deploy_core.scenario.changes.change import Change, ChangeError, apply_changes
from deploy_core.scenario.changes.lift import AddLift, DelayLift, LoseLift
from deploy_core.scenario.changes.places import AddBerths, AddCapacity, AddEquipment, KeepOpen, LimitPlace
from deploy_core.scenario.changes.stored import change_from_json, change_to_json

__all__ = [
    "AddBerths",
    "AddCapacity",
    "AddCargo",
    "AddEquipment",
    "AddLift",
    "Change",
    "ChangeError",
    "DelayCargo",
    "DelayLift",
    "DropCargo",
    "ExtendHorizon",
    "FreeMode",
    "FreePorts",
    "GrowCargo",
    "KeepOpen",
    "LimitPlace",
    "LoseLift",
    "MoveDueDates",
    "apply_changes",
    "change_from_json",
    "change_to_json",
]
