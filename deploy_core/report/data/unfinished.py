"""Cargo that set out and is not in the plan: lost, left behind, or with no way on."""

import pandas as pd

from deploy_core.plan.past import Fate
from deploy_core.report.data.cells import cargo_cells, load_cells, table_of
from deploy_core.report.data.journey import carrier
from deploy_core.report.view import PlanView

FATES = {
    Fate.LOST: "Lost",
    Fate.LEFT_BEHIND: "Missed this loading",
    Fate.WAITING: "Waiting at its port",
    Fate.STRANDED: "No way on was found",
}


def unfinished_table(view: PlanView) -> pd.DataFrame:
    """A row for each leg, as far as it went."""
    day = view.display.day_cell
    return table_of(
        {
            **cargo_cells(cargo := view.requirement(leg)),
            **load_cells(view, [(cargo, leg.quantity)]),
            "Fate": FATES[each.fate],
            "As of": day(each.day),
            "Carried by": leg.asset and carrier(view, leg),
            "Departed": day(leg.depart_day),
            "Port of loading": leg.poe and view.place_name(leg.poe),
            "Day of loading": day(leg.load_day),
            "Port of unloading": leg.pod and view.place_name(leg.pod),
            "Unloaded": day(leg.unload_day),
        }
        for each in (view.past.unfinished if view.past else ())
        for leg in each.legs
    )
