"""What waits at each hub for its second ship or aircraft."""

from collections import defaultdict
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate
from typing import NamedTuple

from deploy_core.report.view import PlanView


class Stay(NamedTuple):
    """It includes any drive to a nearby port for the onward leg."""

    unloaded: int
    reloaded: int
    requirement: str
    onward_from: str


@dataclass(frozen=True)
class HubStock:
    port: str
    stays: dict[Stay, float]  # tons
    waiting: list[float]  # tons at the end of each of the view's days

    @property
    def tons(self) -> float:
        return sum(self.stays.values())

    @property
    def mean_days(self) -> float:
        return sum(self.waiting) / self.tons if self.tons else 0.0


@lru_cache(maxsize=4)
def hub_stocks(view: PlanView) -> list[HubStock]:
    """The hubs in use, with the highest peak first."""
    stays: dict[str, dict[Stay, float]] = defaultdict(lambda: defaultdict(float))
    for journey in view.journeys:
        if journey.hub:
            inbound, onward = journey.legs
            stay = Stay(inbound.unloaded_at[0], onward.loaded_at[0], journey.requirement, onward.poe or "")
            stays[journey.hub][stay] += journey.quantity
    found = []
    for hub, tons in stays.items():
        changes: dict[int, float] = defaultdict(float)
        for stay, amount in tons.items():
            changes[stay.unloaded] += amount
            changes[stay.reloaded] -= amount
        waiting = [abs(round(total, 2)) for total in accumulate(changes[day] for day in view.days)]
        found.append(HubStock(hub, dict(sorted(tons.items())), waiting))
    return sorted(found, key=lambda stock: -max(stock.waiting))
