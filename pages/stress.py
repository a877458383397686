"""What the plan can least afford to lose."""

from deploy_core.ui import frame
from deploy_core.ui.pages.stress import stress_test

state = frame.open_page(frame.STRESS)
stress_test(state, frame.require_run(state, "what the loss of each port or asset class would cost"))
