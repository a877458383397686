"""Release 1's inputs and the names in its outputs."""

from pathlib import Path

INPUTS, STORED = Path(__file__).with_name("inputs"), Path(__file__).with_name("stored")
CROSSING, EXERCISE, LISTS = (INPUTS / name for name in ("crossing", "exercise", "lists"))
EXERCISE_PLAN = STORED / "shipments.csv"
COOKIE_NAME, COOKIE = "deploy_planner_desk", "0123456789abcdef" * 2


def names(text):
    return text.split()


MEASURES = names("undelivered lateness closure shortfall assets cost")
EXERCISE_MEASURES = dict(zip(MEASURES, (0, 200, 17, 110, 5, 34_200), strict=True))
PLAN_COLUMNS = names("requirement quantity asset unit depart_day poe load_day pod unload_day arrive_day")
DATE_COLUMNS = names("depart_date load_date unload_date arrive_date")
TABLES = {
    "requirements": names(
        "id origin destination poe pod mode available_day required_day quantity area cargo_type equipment"
        " urgency passengers group"
    ),
    "assets": names(
        "id mode type count location available_day speed hours_per_day capacity area handling_rate"
        " cargo_types ports activation_cost daily_cost"
    ),
    "ports": names("id name mode latitude longitude capacity berths equipment asset_types"),
    "sites": names("id name latitude longitude capacity"),
    "ground": names("from to mode miles days"),
    "lanes": names("from to miles"),
    "outages": names("place first_day last_day capacity"),
    "settings": names("setting value"),
}
# Tons missed and value, by hand. The ship takes 1,000 tons on days 1 to 4, and the other 500 on days 7 to 10.
CROSSING_OPTIMA = {
    "lateness": (0, 2 * 500 * 4),
    "closure": (0, 10),
    "shortfall": (500, 500),
    "assets": (500, 1),
    "cost": (500, 100 + 10 * (3 + 2)),
}
