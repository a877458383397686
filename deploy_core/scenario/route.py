"""A unit's way from one call to the next, and the time that it takes."""

import math
from dataclasses import dataclass

from deploy_core.scenario.tables import Asset


def whole_days(days: float) -> int:
    # Sums such as 0.1 + 0.2 + 0.7 must not round up to a second day.
    return math.ceil(days - 1e-9)


@dataclass(frozen=True, slots=True)
class Route:
    ports: tuple[str, ...]  # both ends and the fuel stops between; one port if the unit stays
    miles: float

    @property
    def stops(self) -> tuple[str, ...]:
        """Where it lands for fuel."""
        return self.ports[1:-1]

    def days(self, asset: Asset) -> int:
        """For an asset that is not timed: the whole days from one call to the next."""
        return 0 if len(self.ports) == 1 else max(1, whole_days(self.miles / asset.miles_per_day))

    def way_hours(self, asset: Asset) -> float:
        """For a timed asset: the hours under way and at fuel stops."""
        return self.miles / asset.speed + len(self.stops) * (asset.turnaround_hours or 0.0)

    def paced_hours(self, asset: Asset) -> float:
        """For a timed asset: the hours under way, stretched by crew rest and maintenance."""
        return self.miles / asset.speed * 24 / asset.moving_hours_per_day

    def gap_hours(self, asset: Asset, *, first: bool = False) -> float:
        """For a timed asset: the least hours from the start of one call to the start of the next.

        No turnaround comes before a unit's `first` call.
        """
        turnaround = 0.0 if first else asset.turnaround_hours or 0.0
        return max(turnaround + self.way_hours(asset), self.paced_hours(asset))

    def busy_days(self, asset: Asset) -> float:
        """The days of `daily_cost` for this route and the call at its end."""
        if asset.turnaround_hours:
            return (self.way_hours(asset) + asset.turnaround_hours) / 24
        return self.days(asset) + 1
