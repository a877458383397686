"""What becomes of each requirement, and the shipments that carry it."""

from deploy_core.report.summary import headline
from deploy_core.ui import frame, text
from deploy_core.ui.cargo import cargo_tables

desk = frame.open_page(frame.CARGO)
view = frame.require_run(desk, "when each requirement arrives, and every shipment").view

text.heading(headline(view), f"Worst first. Weights are {view.display.weight_unit}.")
cargo_tables(view)
