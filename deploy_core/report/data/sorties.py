"""What each fleet of aircraft flies, day by day."""

from collections import Counter, defaultdict
from dataclasses import dataclass, field
from functools import lru_cache

from deploy_core.report.data.schedule import Schedule, schedules
from deploy_core.report.view import PlanView
from deploy_core.scenario import Asset


@dataclass(frozen=True, eq=False)
class AirFleet:
    """The aircraft of one type. Its tallies are by day.

    A sortie is a flight from one call to the next with cargo aboard. It counts on the day of the call it leaves.
    """

    name: str
    size: int
    schedules: list[Schedule]  # of the units in use
    sorties: Counter[int] = field(default_factory=Counter)
    late_sorties: Counter[int] = field(default_factory=Counter)  # those of them with late cargo
    flying: Counter[int] = field(default_factory=Counter)  # the units that fly them
    unloaded: dict[int, float] = field(default_factory=lambda: defaultdict(float))  # tons

    @property
    def timed(self) -> bool:
        return any(schedule.asset.timed for schedule in self.schedules)

    @property
    def busiest_day(self) -> int:
        return min(self.sorties, key=lambda day: (-self.sorties[day], -self.unloaded.get(day, 0), day))


@lru_cache(maxsize=4)
def fleets(view: PlanView) -> list[AirFleet]:
    """Every fleet of aircraft, in use or not. Those with most sorties come first."""
    kinds: dict[str, list[Asset]] = defaultdict(list)
    for asset in view.scenario.assets:
        if asset.mode == "air" and asset.count:
            kinds[asset.type or asset.id].append(asset)
    flying = schedules(view, "air")
    found = [
        _fleet(view, kind, assets, [s for s in flying if (s.asset.type or s.asset.id) == kind])
        for kind, assets in kinds.items()
    ]
    return sorted(found, key=lambda fleet: -fleet.sorties.total())


def _fleet(view: PlanView, kind: str, assets: list[Asset], units: list[Schedule]) -> AirFleet:
    units.sort(key=lambda schedule: (schedule.asset.id, schedule.unit))
    has_own_name = len(assets) == 1 and not assets[0].id.startswith(f"{kind} (row ")
    fleet = AirFleet(assets[0].id if has_own_name else kind, sum(asset.count for asset in assets), units)
    for schedule in units:
        laden = [(t.approach.since[0], t.aboard) for t in schedule.trips if t.aboard and len(t.ports) > 1]
        fleet.sorties.update(day for day, _ in laden)
        fleet.late_sorties.update(day for day, aboard in laden if any(map(view.delay, aboard)))
        fleet.flying.update({day for day, _ in laden})
        for shipment in schedule.carried:
            fleet.unloaded[shipment.unload_day or 0] += shipment.quantity
    return fleet
