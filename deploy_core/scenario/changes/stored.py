"""Changes as JSON values. The names of kinds and fields are stored, so they must never change."""

from collections.abc import Mapping
from typing import Any

import msgspec

from deploy_core.scenario.changes import cargo, lift, operation, places, roads
from deploy_core.scenario.changes.change import Change, ChangeError

KINDS: dict[str, type[Change]] = {
    "limit_place": places.LimitPlace,
    "keep_open": places.KeepOpen,
    "add_capacity": places.AddCapacity,
    "add_berths": places.AddBerths,
    "add_equipment": places.AddEquipment,
    "lose_lift": lift.LoseLift,
    "delay_lift": lift.DelayLift,
    "add_lift": lift.AddLift,
    "add_cargo": cargo.AddCargo,
    "drop_cargo": cargo.DropCargo,
    "grow_cargo": cargo.GrowCargo,
    "delay_cargo": cargo.DelayCargo,
    "move_due_dates": cargo.MoveDueDates,
    "free_ports": cargo.FreePorts,
    "free_mode": cargo.FreeMode,
    "extend_horizon": cargo.ExtendHorizon,
    "make_hub": places.MakeHub,
    "set_berths": places.SetBerths,
    "set_parking": places.SetParking,
    "set_open_hours": places.SetOpenHours,
    "set_fuel": places.SetFuel,
    "change_port": places.ChangePort,
    "cut_road": roads.CutRoad,
    "limit_road": roads.LimitRoad,
    "add_road_capacity": roads.AddRoadCapacity,
    "change_lift": lift.ChangeLift,
    "change_cargo": cargo.ChangeCargo,
    "hold_up": operation.HoldUp,
    "lose_unit": operation.LoseUnit,
    "miss_lift": operation.MissLift,
    "withdraw": operation.Withdraw,
    "keep_off": operation.KeepOff,
    "put_on": operation.PutOn,
    "send_through": operation.SendThrough,
}


def change_to_json(change: Change, kinds: Mapping[str, type[Change]] = KINDS) -> dict[str, Any]:
    kind = next(name for name, kind in kinds.items() if type(change) is kind)
    return {"kind": kind, **msgspec.to_builtins(change, order="deterministic")}


def change_from_json(stored: dict[str, Any], kinds: Mapping[str, type[Change]] = KINDS) -> Change:
    kind = str(stored.get("kind"))
    if kind not in kinds:
        raise ChangeError(f"This version does not know the kind of change {kind!r}.")
    try:
        return msgspec.convert(stored, kinds[kind])
    except msgspec.ValidationError as error:
        raise ChangeError(f"A stored change of the kind {kind!r} is damaged.") from error
