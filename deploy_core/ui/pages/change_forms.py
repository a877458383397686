"""One short form for each kind of change."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from datetime import timedelta

import streamlit as st

from deploy_core.intake import PASSAGES
from deploy_core.report.display import Display
from deploy_core.scenario import Asset, Port, Requirement, Scenario
from deploy_core.scenario import changes as c
from deploy_core.scenario.changes.cells import column_of
from deploy_core.scenario.changes.change import require
from deploy_core.scenario.tables import PASSENGERS, SHORT_TONS_IN, TONS_PER_PASSENGER
from deploy_core.ui.widgets import fields
from deploy_core.workspace.changes import ClosePassage
from deploy_core.workspace.new_places import adding

MOST_DAYS, MOST_ADDED = 1000, 500
NARROW = 130  # pixels
MODES = {"any": "Any way", "sea": "Sea", "air": "Air", "land": "Land"}
# The figures that a form offers, by column.
LIFT_FIGURES = {
    "capacity": "Capacity",
    "speed": "Speed",
    "range": "Range",
    "seats": "Seats",
    "turnaround_hours": "Turnaround, in hours",
    "hours_per_day": "Hours under way a day",
    "runway": "Runway needed",
    "draught": "Draught",
    "area": "Deck area",
    "handling_rate": "Handling a day",
}
PORT_FIGURES = {"runway": "Runway", "depth": "Depth"}
EARLIEST_DAYS = {"earliest_load_day": "Loaded (ALD)", "earliest_unload_day": "Unloaded (EAD)"}

# A form draws its fields, and returns what makes the change once it is submitted. That may raise ChangeError.
Form = Callable[[Scenario], Callable[[], c.Change]]


def day_field(
    label: str, scenario: Scenario, day: int, key: str | None = None, *, disabled: bool = False
) -> int:
    """A date, where the scenario has dates."""
    least, most = min(day, first_day(scenario)) - MOST_DAYS, max(day, scenario.horizon) + MOST_DAYS
    if zero := scenario.settings.day_zero:
        value, first, last = (zero + timedelta(each) for each in (day, least, most))
        return (
            st.date_input(
                label, value, first, last, format="YYYY-MM-DD", width=NARROW, key=key, disabled=disabled
            )
            - zero
        ).days
    return st.number_input(label, least, most, day, width=NARROW, key=key, disabled=disabled)


def first_day(scenario: Scenario) -> int:
    return min((cargo.available_day for cargo in scenario.requirements), default=1)


def _days(label: str = "Days later") -> int:
    return st.number_input(label, -MOST_DAYS, MOST_DAYS, 5, help="Below 0 is sooner.", width=NARROW)


def _tons(label: str, scenario: Scenario) -> float:
    unit = Display.of(scenario).weight_unit
    return (
        st.number_input(f"{unit.capitalize()}{label}", 0.0, 1e9, 1000.0, 100.0, "%g", width=160)
        * SHORT_TONS_IN[unit]
    )


def _place(scenario: Scenario) -> str:
    return (
        fields.choose("Port or site", _place_labels(scenario, (place.id for place in scenario.places))) or ""
    )


def port_field(scenario: Scenario) -> str:
    return fields.choose("Port or airfield", _place_labels(scenario, scenario.port_by_id)) or ""


def _any_place(label: str, scenario: Scenario, index: int) -> str:
    """The id of one of the scenario's places, or whatever was typed."""
    ids = {
        name: id
        for id, name in fields.distinct(
            _place_labels(scenario, (p.id for p in scenario.places)).items()
        ).items()
    }
    advice = "Choose one, or type another place: its name, its code, or its latitude and longitude."
    index = min(index, max(len(ids) - 1, 0))
    chosen = st.selectbox(label, ids, index, accept_new_options=True, help=advice, width=240) or ""
    return ids.get(chosen, chosen.strip())


def _place_labels(scenario: Scenario, places: Iterable[str]) -> dict[str, str]:
    """With its id, so that either can be typed."""
    display = Display.of(scenario)
    names = {id: display.place(id) for id in places}
    return {id: name if id.casefold() in name.casefold() else f"{name} ({id})" for id, name in names.items()}


def _road(scenario: Scenario) -> tuple[str, str]:
    place = Display.of(scenario).place
    names = {
        (min(link.start, link.end), max(link.start, link.end)): f"{place(link.start)} – {place(link.end)}"
        for link in scenario.ground
    }
    return fields.choose("Between", names, placeholder="There is no road or railway") or ("", "")


def _figure(scenario: Scenario, row_type: type, labels: dict[str, str]) -> tuple[str, float | None]:
    """A column, and its new value in the column's own unit."""
    weight = Display.of(scenario).weight_unit
    units = {name: column_of(row_type, name).unit.replace("short tons", weight) for name in labels}
    names = {name: f"{label}, in {units[name]}" if units[name] else label for name, label in labels.items()}
    name = st.selectbox("Figure", names, format_func=names.__getitem__)
    value = st.number_input("Becomes", 0.0, 1e9, None, 1.0, "%g", placeholder="Blank", width=NARROW)
    return name, value and value * SHORT_TONS_IN.get(units[name], 1.0)


def _asset(label: str, scenario: Scenario) -> str:
    names = {a.id: f"{a.id} ({a.count:,} × {a.type or a.mode})" for a in scenario.assets}
    return fields.choose(label, names) or ""


def _units() -> int | None:
    return st.number_input("How many", min_value=1, value=None, placeholder="All", width=NARROW)


def cargo_field(scenario: Scenario, *, blank: str = "All cargo") -> tuple[str, ...] | None:
    """Requirements by name, by group or by destination."""
    sets: dict[tuple[str, str], list[str]] = {}
    display = Display.of(scenario)
    for row in scenario.requirements:
        sets.setdefault(("All for ", display.place(row.destination)), []).append(row.id)
        if row.group:
            sets.setdefault(("All of ", row.group), []).append(row.id)
    sets |= {("", row.id): [row.id] for row in scenario.requirements}
    labels = fields.distinct((each, "".join(each) if each[0] else display.cargo(each[1])) for each in sets)
    chosen = st.multiselect("Cargo", labels, format_func=labels.__getitem__, placeholder=blank)
    return tuple(dict.fromkeys(name for each in chosen for name in sets[each])) or None


def limit_form(scenario: Scenario, *, closed: bool = True, day: int | None = None) -> Callable[[], c.Change]:
    place, day = _place(scenario), first_day(scenario) if day is None else day
    first, last = day_field("From", scenario, day), day_field("Through", scenario, day + 9)
    tons = 0.0 if closed else _tons(" a day", scenario)
    return lambda: c.LimitPlace(place, first, last, tons)


def _hub(scenario: Scenario) -> Callable[[], c.Change]:
    port = port_field(scenario)
    advice = "From unloading cargo until another ship or aircraft may load it."
    days = st.number_input("Days to pass on", 1, MOST_DAYS, 1, help=advice, width=NARROW)
    return lambda: c.MakeHub(port, days)


def _berths(scenario: Scenario) -> Callable[[], c.Change]:
    port = port_field(scenario)
    advice = "How many can be worked at once. At an airfield, this is the working MOG."
    berths = st.number_input("Worked at once", 0, MOST_ADDED, 2, help=advice, width=NARROW)
    is_airfield = port in scenario.port_by_id and scenario.port_by_id[port].mode == "air"
    return lambda: (c.SetParking if is_airfield else c.SetBerths)(port, berths)


def _open_hours(scenario: Scenario) -> Callable[[], c.Change]:
    port = port_field(scenario)
    hours = st.number_input("Hours a day", 0.5, 24.0, 12.0, 1.0, "%g", width=NARROW)
    return lambda: c.SetOpenHours(port, hours)


def _fuel(scenario: Scenario) -> Callable[[], c.Change]:
    port, fuel = port_field(scenario), st.selectbox("Fuel there", ["No", "Yes"], width=NARROW)
    return lambda: c.SetFuel(port, fuel == "Yes")


def _change_port(scenario: Scenario) -> Callable[[], c.Change]:
    port, figure = port_field(scenario), _figure(scenario, Port, PORT_FIGURES)
    return lambda: c.ChangePort(port, *figure)


def _cut_road(scenario: Scenario) -> Callable[[], c.Change]:
    ends = _road(scenario)
    return lambda: c.CutRoad(*ends)


def _limit_road(scenario: Scenario) -> Callable[[], c.Change]:
    ends, tons = _road(scenario), _tons(" a day", scenario)
    return lambda: c.LimitRoad(*ends, tons)


def _passage(scenario: Scenario) -> Callable[[], c.Change]:
    passage = st.selectbox("Canal or strait", PASSAGES, format_func=PASSAGES.__getitem__)
    return lambda: ClosePassage(passage)


def _lose(scenario: Scenario) -> Callable[[], c.Change]:
    asset, units = _asset("Ship or aircraft", scenario), _units()
    return lambda: c.LoseLift(asset, units)


def _delay_lift(scenario: Scenario) -> Callable[[], c.Change]:
    asset, units, days = _asset("Ship or aircraft", scenario), _units(), _days()
    return lambda: c.DelayLift(asset, days, units)


def add_lift_form(scenario: Scenario, *, day: int | None = None) -> Callable[[], c.Change]:
    like, units = _asset("Like", scenario), st.number_input("How many", 1, MOST_ADDED, 1, width=NARROW)
    port = fields.choose(
        "Starting at", _place_labels(scenario, scenario.port_by_id), index=None, placeholder="The same port"
    )
    ready = day_field("Ready", scenario, first_day(scenario) if day is None else day)
    return lambda: c.AddLift(like, units, port, ready)


def _change_lift(scenario: Scenario) -> Callable[[], c.Change]:
    asset, figure = _asset("Ship or aircraft", scenario), _figure(scenario, Asset, LIFT_FIGURES)
    return lambda: c.ChangeLift(asset, *figure)


def add_cargo_form(
    scenario: Scenario, *, people: bool = False, day: int | None = None
) -> Callable[[], c.Change]:
    name = st.text_input("Name", width=NARROW).strip()
    origin, destination = _any_place("From", scenario, 0), _any_place("To", scenario, 1)
    row = Requirement(id=name, origin=origin, destination=destination, quantity=0.0)
    row = _people(scenario, row) if people else _goods(scenario, row)
    mode = st.selectbox("By", MODES, format_func=MODES.__getitem__, width=NARROW)
    day = first_day(scenario) if day is None else day
    ready, due = day_field("Ready", scenario, day), day_field("Due", scenario, day + 30)
    return lambda: adding(scenario, replace(row, mode=mode, available_day=ready, required_day=due))


def _goods(scenario: Scenario, row: Requirement) -> Requirement:
    kinds = sorted({each.cargo_type for each in scenario.requirements if not each.passengers}) or ["general"]
    kind, tons = st.selectbox("Type", kinds, width=NARROW), _tons("", scenario)
    advice = "If it is equal things that cannot be split, such as vehicles."
    items = st.number_input("Whole items", 1, 10**6, None, placeholder="Any split", help=advice, width=NARROW)
    return replace(row, cargo_type=kind, quantity=tons, items=items or 0)


def _people(scenario: Scenario, row: Requirement) -> Requirement:
    """They take the type and the weight of the scenario's other people."""
    people = st.number_input("People", 1, 10**6, 100, width=NARROW)
    like = next((each for each in scenario.requirements if each.passengers and each.quantity), None)
    kind, tons = (
        (like.cargo_type, like.quantity / like.passengers) if like else (PASSENGERS, TONS_PER_PASSENGER)
    )
    return replace(row, cargo_type=kind, quantity=round(people * tons, 6), passengers=people)


def _not_before(scenario: Scenario) -> Callable[[], c.Change]:
    which = cargo_field(scenario)
    column = st.selectbox("Is not", EARLIEST_DAYS, format_func=EARLIEST_DAYS.__getitem__, width=170)
    day = day_field("Before", scenario, first_day(scenario) + 5)
    return lambda: c.ChangeCargo(which, column, day)


def _whole_items(scenario: Scenario) -> Callable[[], c.Change]:
    which = cargo_field(scenario, blank="Choose")
    items = st.number_input("Items in each", 1, 10**6, None, placeholder="Any split", width=NARROW)

    def change() -> c.Change:
        require(which, "Choose the cargo.")
        return c.ChangeCargo(which, "items", items)

    return change


def _grow(scenario: Scenario) -> Callable[[], c.Change]:
    which = cargo_field(scenario)
    percent = st.number_input("By, in %", -99, 1000, 10, help="Below 0 shrinks it.", width=NARROW)
    return lambda: c.GrowCargo(which, percent)


def _delay_cargo(scenario: Scenario) -> Callable[[], c.Change]:
    which, days = cargo_field(scenario), _days()
    return lambda: c.DelayCargo(which, days)


def _drop(scenario: Scenario) -> Callable[[], c.Change]:
    which = cargo_field(scenario, blank="Choose")

    def change() -> c.Change:
        require(which, "Choose the cargo to drop.")
        return c.DropCargo(which)

    return change


def _move_due(scenario: Scenario) -> Callable[[], c.Change]:
    which, days = cargo_field(scenario), _days()
    return lambda: c.MoveDueDates(which, days)


FORMS: dict[str, Form] = {
    "Close a port": limit_form,
    "Degrade a port": lambda scenario: limit_form(scenario, closed=False),
    "Make a hub": _hub,
    "Change parking or berths": _berths,
    "Change opening hours": _open_hours,
    "Change a runway or depth": _change_port,
    "Lose or provide fuel": _fuel,
    "Close a canal or strait": _passage,
    "Cut a road or railway": _cut_road,
    "Limit a road or railway": _limit_road,
    "Lose ships or aircraft": _lose,
    "Delay ships or aircraft": _delay_lift,
    "Add ships or aircraft": add_lift_form,
    "Change ships or aircraft": _change_lift,
    "Add cargo": add_cargo_form,
    "Add people": lambda scenario: add_cargo_form(scenario, people=True),
    "Grow cargo": _grow,
    "Delay cargo": _delay_cargo,
    "Hold cargo back": _not_before,
    "Keep items whole": _whole_items,
    "Drop cargo": _drop,
    "Move due dates": _move_due,
}
