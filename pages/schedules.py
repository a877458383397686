"""What each ship and aircraft does, day by day."""

from deploy_core.ui import frame
from deploy_core.ui.schedules import aircraft, ships

desk = frame.open_page(frame.SCHEDULES)
view = frame.require_run(desk, "what each ship and aircraft does, day by day").view

ships(view)
aircraft(view)
