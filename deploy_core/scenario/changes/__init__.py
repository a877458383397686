"""Changes to a scenario, in a planner's words. A what-if or a remedy is a tuple of them."""

from deploy_core.scenario.changes.cargo import (
    AddCargo,
    ChangeCargo,
    DelayCargo,
    DropCargo,
    ExtendHorizon,
    FreeMode,
    FreePorts,
    GrowCargo,
    MoveDueDates,
)
from deploy_core.scenario.changes.change import Change, ChangeError, apply_changes
from deploy_core.scenario.changes.lift import AddLift, ChangeLift, DelayLift, LoseLift
from deploy_core.scenario.changes.operation import HoldUp, KeepOff, LoseUnit, MissLift, PutOn, SendThrough
from deploy_core.scenario.changes.places import (
    AddBerths,
    AddCapacity,
    AddEquipment,
    ChangePort,
    KeepOpen,
    LimitPlace,
    MakeHub,
    SetBerths,
    SetFuel,
    SetOpenHours,
    SetParking,
)
from deploy_core.scenario.changes.roads import AddRoadCapacity, CutRoad, LimitRoad
from deploy_core.scenario.changes.stored import change_from_json, change_to_json

__all__ = [
    "AddBerths",
    "AddCapacity",
    "AddCargo",
    "AddEquipment",
    "AddLift",
    "AddRoadCapacity",
    "Change",
    "ChangeCargo",
    "ChangeError",
    "ChangeLift",
    "ChangePort",
    "CutRoad",
    "DelayCargo",
    "DelayLift",
    "DropCargo",
    "ExtendHorizon",
    "FreeMode",
    "FreePorts",
    "GrowCargo",
    "HoldUp",
    "KeepOff",
    "KeepOpen",
    "LimitPlace",
    "LimitRoad",
    "LoseLift",
    "LoseUnit",
    "MakeHub",
    "MissLift",
    "MoveDueDates",
    "PutOn",
    "SendThrough",
    "SetBerths",
    "SetFuel",
    "SetOpenHours",
    "SetParking",
    "apply_changes",
    "change_from_json",
    "change_to_json",
]
