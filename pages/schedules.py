"""What each ship and aircraft does, day by day."""

from deploy_core.ui import frame, show
from deploy_core.ui.schedules import aircraft, itinerary, lift, ships

VIEWS = {"All schedules": (ships, aircraft), "One itinerary": (itinerary,), "Lift in use": (lift,)}

desk = frame.open_page(frame.SCHEDULES)
view = frame.require_run(desk, "what each ship and aircraft does, day by day").view

for draw in VIEWS[show.one_of(list(VIEWS), "schedules view")]:
    draw(view)
