"""How hard ports, berths, origins and destinations work, day by day."""

import streamlit as st

from deploy_core.report.charts.heatmap import heatmaps
from deploy_core.report.data.workload import WorkloadKind, workloads
from deploy_core.ui import frame
from deploy_core.ui.widgets import show, text

LABELS = {
    WorkloadKind.PORTS: "Ports",
    WorkloadKind.BERTHS: "Berths",
    WorkloadKind.SITES: "Origins and destinations",
}

state = frame.open_page(frame.PORTS)
view = frame.require_run(state, "how full each port is, day by day").view

chosen = st.segmented_control(
    "Show",
    [resource.value for resource in WorkloadKind],
    format_func=lambda value: LABELS[WorkloadKind(value)],
    default=WorkloadKind.PORTS.value,
    required=True,
    label_visibility="collapsed",
    key="show",
    persist_state="session",
)
resource = WorkloadKind(chosen)
rows = workloads(view, resource)
for chart in heatmaps(view, resource, rows):
    show.chart(chart)
if not rows and resource is WorkloadKind.SITES:
    text.notice("No cargo starts or ends at an inland site. Choose Ports instead.")
elif not rows:
    text.notice("This scenario has no ports. Choose Origins and destinations instead.")
