"""The chosen model as mathematics, with its size and its LP file."""

import streamlit as st

from deploy_core.solve.mip.formulation import TITLES
from deploy_core.solve.result import PATTERN_PROGRAM
from deploy_core.ui import frame
from deploy_core.ui.pages import model
from deploy_core.ui.widgets import text

state = frame.open_page(frame.MODEL)
run = frame.current_run(state)
objective = run.result.objective if run else state.options.objective
program = run.result.program if run else None

text.heading(
    TITLES[objective],
    "A travel pattern is all that one ship or aircraft does. A search makes many, and this integer program "
    "chooses among them. It follows the report of Lawphongpanich and Rosenthal (1989).",
)
if run and program:
    model.size(run, program)
elif state.busy:
    text.notice("The program's size and its LP file will be here when planning ends.")
elif run:
    text.notice(
        (
            "A later search improved this plan, and its integer program was not kept."
            if any(stage.name == PATTERN_PROGRAM for stage in run.result.stages)
            else "This plan was made without the integer program."
        )
        + " To see its size and get its LP file, plan again with the Optimise method, and let it finish."
    )
else:
    text.notice("Make a plan on the Plan page, and the program's size and its LP file will be here.")

model.mathematics(objective, program)
left, right = st.columns(2, gap="large")
with left:
    model.symbols()
if run and run.result.stages:
    with right:
        model.stages(run.result)
