"""What becomes of each requirement, and the shipments that carry it."""

import streamlit as st

from deploy_core.ui import frame
from deploy_core.ui.pages import cargo
from deploy_core.ui.widgets import show

VIEWS = {
    "Closure": cargo.closure,
    "All cargo": cargo.cargo_tables,
    "Trace one": cargo.trace,
    "By mode": cargo.modes,
}

state = frame.open_page(frame.CARGO)
view = frame.require_run(state, "when each requirement arrives, and every shipment").view

with st.container(horizontal=True, vertical_alignment="center"):
    chosen = show.one_of(list(VIEWS), "cargo view")
    st.space("stretch")
    cargo.download(view)
VIEWS[chosen](view)
