"""Change the scenario, replan from the base plan, and see the difference."""

import streamlit as st

from deploy_core.ui import frame
from deploy_core.ui.pages import effect, what_if
from deploy_core.ui.widgets import fields, text
from deploy_core.workspace.what_ifs import replan

state = frame.open_page(frame.WHAT_IF)
scenario, base = state.scenario, state.base_run
if not (scenario and base and state.base):
    frame.require_run(state, "what a closed port, a lost ship or more cargo would do to it")
    text.notice("A what-if starts from its base's plan. Open the base in the Workspace, and plan it.")
    st.stop()

row = st.container(horizontal=True, gap="medium")
side, main = row.container(width=340), row.container()
with main:
    form = st.container()
    # The job is looked at first: if it ended in between, nothing would enable the buttons again.
    run = frame.current_run(state, live=True, step="Replan" if state.what_if else "Plan again")
    base = state.base_run or base  # a job that has just ended may have improved it
    with form:
        what_if.new_change(state, scenario, base)
    effect.outcome(state, base, run or base)
with side, st.container(key="controls"):
    what_if.chooser(state, state.base)
    what_if.changes(state, scenario)
    what_if.pins(state, scenario, base)
    idle = state.busy or state.what_if is None
    st.button(
        "Replan",
        type="primary",
        width="stretch",
        on_click=fields.after_edits(state, lambda: replan(state)),
        disabled=idle,
    )
