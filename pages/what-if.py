"""Change the scenario, replan from the base plan, and see the difference."""

import streamlit as st

from deploy_core.intake import Severity
from deploy_core.ui import frame, text, what_if
from deploy_core.workspace.what_ifs import replan

desk = frame.open_page(frame.WHAT_IF)
scenario, base = desk.scenario, desk.base_run
if not (scenario and base and desk.base):
    frame.require_run(desk, "what a closed port, a lost ship or more cargo would do to it")
    text.notice("A what-if starts from its base's plan. Open the base in the Workspace, and plan it.")
    st.stop()

row = st.container(horizontal=True, gap="medium")
side, main = row.container(width=340), row.container()
with main:
    what_if.new_change(desk, scenario)
    run = frame.current_run(desk, live=True, step="Replan" if desk.what_if else "Plan again")
    if desk.what_if and base.scenario != desk.reading.scenario:
        text.notice("The base's inputs have changed since its plan. Plan it again first.", Severity.WARNING)
    what_if.outcome(desk, base, run or base)
with side, st.container(key="controls"):
    what_if.chooser(desk, desk.base)
    what_if.changes(desk, scenario)
    what_if.pins(desk, scenario, base)
    idle = desk.busy or desk.what_if is None
    st.button("Replan", type="primary", width="stretch", on_click=replan, args=(desk,), disabled=idle)
