"""What the plan can least afford to lose."""

from deploy_core.ui import frame
from deploy_core.ui.stress import stress_test

desk = frame.open_page(frame.STRESS)
stress_test(desk, frame.require_run(desk, "what the loss of each port or asset class would cost"))
