"""How much of the lift is used, and what each mode carries."""

from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

from deploy_core.plan import Shipment
from deploy_core.report.data.schedule import days_of, late_tons, schedules
from deploy_core.report.view import PlanView

MODE_NAMES = {"sea": "Sea", "air": "Air", "land": "Road or rail"}
BOTH_MODES = "Sea and air in turn"


@dataclass(frozen=True)
class LiftUse:
    """Units of one mode, by day. One is in use while it works, is under way, or waits with cargo aboard."""

    mode: str
    days: range
    available: list[int]
    in_use: list[int]

    @property
    def full_days(self) -> int:
        """It says little that all are in use while most have yet to become available."""
        pairs = zip(self.in_use, self.available, strict=True)
        return sum(used == there >= max(self.available) / 2 > 0 for used, there in pairs)


@dataclass(frozen=True)
class ModeTons:
    name: str
    tons: float
    late: float


@lru_cache(maxsize=4)
def lift_use(view: PlanView) -> list[LiftUse]:
    """For each mode that has any lift."""
    found = []
    for mode in "sea", "air":
        if assets := [asset for asset in view.scenario.assets if asset.mode == mode and asset.count]:
            busy: Counter[int] = Counter()
            for schedule in schedules(view, mode):
                busy.update(days_of(period for period in schedule.periods if period.in_use))
            days = range(min([view.days[0], *busy]), view.days.stop)
            available = [sum(asset.count for asset in assets if asset.available_day <= day) for day in days]
            found.append(LiftUse(mode, days, available, [busy[day] for day in days]))
    return found


def mode_of(view: PlanView, shipment: Shipment) -> str:
    return "land" if shipment.asset is None else view.scenario.asset_by_id[shipment.asset].mode


def tons_by_mode(view: PlanView) -> list[ModeTons]:
    """Each ton counts once. Road or rail is for cargo that goes the whole way so."""
    carried: dict[str, list[Shipment]] = {name: [] for name in MODE_NAMES.values()}
    for journey in view.journeys:
        first, last = (mode_of(view, journey.legs[end]) for end in (0, -1))
        carried.setdefault(MODE_NAMES[first] if first == last else BOTH_MODES, []).append(journey.legs[-1])
    return [
        ModeTons(name, sum(shipment.quantity for shipment in cargo), late_tons(view, cargo))
        for name, cargo in carried.items()
    ]
