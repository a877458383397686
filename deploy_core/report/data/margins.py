"""Where a plan that is all on time has least room to spare."""

from deploy_core.report.data.arrivals import By, arrivals
from deploy_core.report.data.lift import lift_use
from deploy_core.report.data.workload import WorkloadKind, workloads
from deploy_core.report.display import count, shorten
from deploy_core.report.view import PlanView
from deploy_core.scenario.changes.wording import listed


def tight_spots(view: PlanView) -> list[tuple[str, str]]:
    """A title and a sentence for each."""
    spots, units = [], arrivals(view, By.UNIT)
    if just := [shorten(row.name, 32) for row in units if row.spare == 0]:
        title = f"{len(just):,} of {count(len(units), By.UNIT.noun(view))} with no day to spare"
        spots.append((title, f"Cargo arrives on its due day for {listed(just)}."))
    rows = [row for kind in (WorkloadKind.TIGHTEST, WorkloadKind.ROADS) for row in workloads(view, kind)]
    if (fullest := max(rows, key=lambda row: row.full_days, default=None)) and fullest.full_days:
        spots.append((fullest.name(view), f"Full on {count(fullest.full_days, 'day')}."))
    for use in lift_use(view):
        if use.full_days:
            noun = "Ships" if use.mode == "sea" else "Aircraft"
            spots.append((noun, f"All that are available are in use on {count(use.full_days, 'day')}."))
    return spots
