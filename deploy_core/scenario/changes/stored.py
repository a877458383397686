"""Changes as JSON values. The names of kinds and fields are stored, so they must never change."""

from dataclasses import asdict
from typing import Any

from deploy_core.scenario.changes import cargo, lift, places
from deploy_core.scenario.changes.change import Change, ChangeError
from deploy_core.scenario.tables import Requirement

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
}


def change_to_json(change: Change) -> dict[str, Any]:
    def plain(fields: list[tuple[str, Any]]) -> dict[str, Any]:
        return {
            name: sorted(value)
            if isinstance(value, frozenset)
            else list(value)
            if isinstance(value, tuple)
            else value
            for name, value in fields
        }

    kind = next(name for name, kind in KINDS.items() if type(change) is kind)
    return {"kind": kind, **asdict(change, dict_factory=plain)}


def change_from_json(stored: dict[str, Any]) -> Change:
    fields = {name: tuple(value) if isinstance(value, list) else value for name, value in stored.items()}
    kind = fields.pop("kind", None)
    if kind not in KINDS:
        raise ChangeError(f"This version does not know the kind of change {kind!r}.")
    try:
        if row := stored.get("cargo"):
            fields["cargo"] = Requirement(**row | {"equipment": frozenset(row.get("equipment", ()))})
        return KINDS[kind](**fields)
    except (TypeError, AttributeError) as error:
        raise ChangeError(f"A stored change of the kind {kind!r} is damaged.") from error
