"""What each ship and aircraft does, day by day."""

from deploy_core.ui import frame
from deploy_core.ui.pages.schedules import aircraft, by_the_hour, itinerary, lift, ships
from deploy_core.ui.widgets import show

VIEWS = {
    "All schedules": (ships, aircraft),
    "By the hour": (by_the_hour,),
    "One itinerary": (itinerary,),
    "Lift in use": (lift,),
}

state = frame.open_page(frame.SCHEDULES)
view = frame.require_run(state, "what each ship and aircraft does, day by day").view

for draw in VIEWS[show.one_of(list(VIEWS), "schedules view")]:
    draw(view)
