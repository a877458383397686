"""Where each ship is, day by day."""

import math
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import accumulate, pairwise

import numpy as np

from deploy_core.intake.geography.globe import nautical_miles
from deploy_core.report.data.schedule import Activity, Period, schedules
from deploy_core.report.map.layout import Layout, Line
from deploy_core.report.view import PlanView


@dataclass(frozen=True)
class ShipPosition:
    ship: str
    period: Period
    at: Line  # one point of the layout


def positions(view: PlanView, layout: Layout) -> dict[int, list[ShipPosition]]:
    """At noon of each day. A ship keeps an even pace, and waits at its last port once its work is done."""

    @cache
    def course(ports: tuple[str, ...]) -> tuple[Line, Line]:
        hops = pairwise(ports) if len(ports) > 1 else [(ports[0], ports[0])]
        path = [point for hop in hops for point in layout.path("sea", *hop)]
        miles = np.array(list(accumulate((nautical_miles(*step) for step in pairwise(path)), initial=0.0)))
        return layout.flat(path), miles / (miles[-1] or 1)

    found = defaultdict(list)
    for schedule in schedules(view, "sea"):
        last = schedule.periods[-1]
        done = Period(Activity.WAITING, last.end, view.days.stop, last.ports, ())
        # A whole-day passage also takes some of the days of its two calls.
        margin = 0.0 if schedule.asset.timed else 0.5
        for period in *schedule.periods, done:
            days = range(math.ceil(period.start - 0.5), math.ceil(period.end - 0.5))
            line, shares = course(period.ports)
            if days and len(line):
                gone = (np.array(days) + 0.5 - period.start + margin) / (
                    period.end - period.start + 2 * margin
                )
                east = np.interp(gone, shares, np.unwrap(line[:, 0], period=360))
                if layout.west is not None:
                    east = layout.west + (east - layout.west) % 360
                points = np.column_stack([east, np.interp(gone, shares, line[:, 1])])
                for day, at in zip(days, points, strict=True):
                    found[day].append(ShipPosition(schedule.name, period, at))
    return dict(sorted(found.items()))
