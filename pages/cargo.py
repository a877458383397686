"""What becomes of each requirement, and the shipments that carry it."""

from deploy_core.ui import cargo, frame, show

VIEWS = {"All cargo": cargo.cargo_tables, "Closure and modes": cargo.closure, "Trace one": cargo.trace}

desk = frame.open_page(frame.CARGO)
view = frame.require_run(desk, "when each requirement arrives, and every shipment").view

VIEWS[show.one_of(list(VIEWS), "cargo view")](view)
