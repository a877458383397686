"""Where each ship is, day by day."""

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
    """By day. A ship keeps an even pace, and waits at its last port once its work is done."""

    @cache
    def course(start: str, end: str) -> tuple[Line, Line]:
        path = layout.path("sea", start, end)
        miles = np.array(list(accumulate((nautical_miles(*step) for step in pairwise(path)), initial=0.0)))
        return layout.flat(path), miles / (miles[-1] or 1)

    found = defaultdict(list)
    for schedule in schedules(view, "sea"):
        last = schedule.periods[-1]
        done = Period(Activity.WAITING, last.last + 1, view.days[-1], last.port, ())
        by_day: dict[int, ShipPosition] = {}  # one place a day, though it may both unload and load there
        for period in *schedule.periods, done:
            line, shares = course(period.sailed_from or period.port, period.port)
            if len(line):
                days = range(period.first, period.last + 1)
                gone = np.arange(1, len(days) + 1) / (len(days) + 1)
                east = np.interp(gone, shares, np.unwrap(line[:, 0], period=360))
                if layout.west is not None:
                    east = layout.west + (east - layout.west) % 360
                points = np.column_stack([east, np.interp(gone, shares, line[:, 1])])
                by_day |= {
                    day: ShipPosition(schedule.name, period, at) for day, at in zip(days, points, strict=True)
                }
        for day, position in by_day.items():
            found[day].append(position)
    return dict(sorted(found.items()))
