"""How hard ports, roads, hubs, origins and destinations work, day by day."""

from deploy_core.report.charts.heatmap import heatmaps
from deploy_core.report.charts.hubs import hubs_chart
from deploy_core.report.data.hubs import hub_stocks
from deploy_core.report.data.tables import hubs_table
from deploy_core.report.data.workload import WorkloadKind, workloads
from deploy_core.ui import frame
from deploy_core.ui.widgets import show, text

HUBS = "Hubs"
KINDS = {
    "All limits": WorkloadKind.TIGHTEST,
    "Weight handled": WorkloadKind.PORTS,
    "Berths and parking": WorkloadKind.BERTHS,
    "Roads": WorkloadKind.ROADS,
    "Origins and destinations": WorkloadKind.SITES,
}
MOST_ROWS = 60

state = frame.open_page(frame.PORTS)
view = frame.require_run(state, "how full each port is, day by day").view

absent = {
    "Roads": all(link.capacity is None for link in view.scenario.ground),
    HUBS: all(port.transfer_days is None for port in view.scenario.ports),
}
labels = [label for label in (*KINDS, HUBS) if not absent.get(label)]
chosen = show.one_of(labels, f"ports view {labels}")
if chosen != HUBS:
    charts = heatmaps(view, KINDS[chosen], workloads(view, KINDS[chosen]), MOST_ROWS)
    for chart in charts:
        show.chart(chart)
    if not charts:
        text.notice("This plan uses none of these.")
elif stocks := hub_stocks(view):
    show.chart(hubs_chart(view, stocks))
    show.table(hubs_table(view))
else:
    text.notice("No cargo changes ship or aircraft in this plan.")
