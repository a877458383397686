"""One short form for each kind of change."""

from collections.abc import Callable
from datetime import timedelta

import streamlit as st

from deploy_core.intake import PASSAGES
from deploy_core.report.display import Display
from deploy_core.scenario import Requirement, Scenario
from deploy_core.scenario import changes as c
from deploy_core.scenario.changes.change import require
from deploy_core.scenario.tables import SHORT_TONS_IN
from deploy_core.ui.widgets import fields
from deploy_core.workspace.changes import ClosePassage

MOST_DAYS, MOST_ADDED = 1000, 500
NARROW = 130  # pixels

# A form draws its fields, and returns what makes the change once it is submitted. That may raise ChangeError.
Form = Callable[[Scenario], Callable[[], c.Change]]


def day_field(label: str, scenario: Scenario, day: int, key: str | None = None) -> int:
    """A date, where the scenario has dates."""
    least, most = min(day, first_day(scenario)) - MOST_DAYS, max(day, scenario.horizon) + MOST_DAYS
    if zero := scenario.settings.day_zero:
        value, first, last = (zero + timedelta(each) for each in (day, least, most))
        return (
            st.date_input(label, value, first, last, format="YYYY-MM-DD", width=NARROW, key=key) - zero
        ).days
    return st.number_input(label, least, most, day, width=NARROW, key=key)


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


def _place(label: str, scenario: Scenario, index: int = 0) -> str:
    names = {p.id: f"{p.name} ({p.id})" if p.name not in ("", p.id) else p.id for p in scenario.places}
    return fields.choose(label, names, index=min(index, max(len(names) - 1, 0))) or ""


def _asset(label: str, scenario: Scenario) -> str:
    names = {a.id: f"{a.id} ({a.count:,} × {a.type or a.mode})" for a in scenario.assets}
    return fields.choose(label, names) or ""


def _units() -> int | None:
    return st.number_input("How many", min_value=1, value=None, placeholder="All", width=NARROW)


def _cargo(scenario: Scenario, *, blank: str = "All cargo") -> tuple[str, ...] | None:
    """Requirements by name, by group or by destination."""
    sets: dict[tuple[str, str], list[str]] = {}
    for row in scenario.requirements:
        sets.setdefault(("All for ", row.destination), []).append(row.id)
        if row.group:
            sets.setdefault(("All of ", row.group), []).append(row.id)
    sets |= {("", row.id): [row.id] for row in scenario.requirements}
    labels = fields.distinct((each, "".join(each)) for each in sets)
    chosen = st.multiselect("Cargo", labels, format_func=labels.__getitem__, placeholder=blank)
    return tuple(dict.fromkeys(name for each in chosen for name in sets[each])) or None


def _limit(scenario: Scenario, *, closed: bool = True) -> Callable[[], c.Change]:
    place, day = _place("Port or site", scenario), first_day(scenario)
    first, last = day_field("From", scenario, day), day_field("Through", scenario, day + 9)
    tons = 0.0 if closed else _tons(" a day", scenario)
    return lambda: c.LimitPlace(place, first, last, tons)


def _passage(scenario: Scenario) -> Callable[[], c.Change]:
    passage = st.selectbox("Canal or strait", PASSAGES, format_func=PASSAGES.__getitem__)
    return lambda: ClosePassage(passage)


def _lose(scenario: Scenario) -> Callable[[], c.Change]:
    asset, units = _asset("Ship or aircraft", scenario), _units()
    return lambda: c.LoseLift(asset, units)


def _delay_lift(scenario: Scenario) -> Callable[[], c.Change]:
    asset, units, days = _asset("Ship or aircraft", scenario), _units(), _days()
    return lambda: c.DelayLift(asset, days, units)


def _add_lift(scenario: Scenario) -> Callable[[], c.Change]:
    like, units = _asset("Like", scenario), st.number_input("How many", 1, MOST_ADDED, 1, width=NARROW)
    port = st.selectbox("Starting at", scenario.port_by_id, None, placeholder="The same port")
    day = day_field("Ready", scenario, first_day(scenario))
    return lambda: c.AddLift(like, units, port, day)


def _add_cargo(scenario: Scenario) -> Callable[[], c.Change]:
    name = st.text_input("Name", width=NARROW).strip()
    origin, destination = _place("From", scenario), _place("To", scenario, 1)
    kinds = sorted({row.cargo_type for row in scenario.requirements if not row.passengers}) or ["general"]
    kind, tons, day = st.selectbox("Type", kinds, width=NARROW), _tons("", scenario), first_day(scenario)
    ready, due = day_field("Ready", scenario, day), day_field("Due", scenario, day + 30)
    row = Requirement(
        id=name,
        origin=origin,
        destination=destination,
        quantity=tons,
        cargo_type=kind,
        available_day=ready,
        required_day=due,
    )
    return lambda: c.AddCargo(row)


def _grow(scenario: Scenario) -> Callable[[], c.Change]:
    which = _cargo(scenario)
    percent = st.number_input("By, in %", -99, 1000, 10, help="Below 0 shrinks it.", width=NARROW)
    return lambda: c.GrowCargo(which, percent)


def _delay_cargo(scenario: Scenario) -> Callable[[], c.Change]:
    which, days = _cargo(scenario), _days()
    return lambda: c.DelayCargo(which, days)


def _drop(scenario: Scenario) -> Callable[[], c.Change]:
    which = _cargo(scenario, blank="Choose")

    def change() -> c.Change:
        require(which, "Choose the cargo to drop.")
        return c.DropCargo(which)

    return change


def _move_due(scenario: Scenario) -> Callable[[], c.Change]:
    which, days = _cargo(scenario), _days()
    return lambda: c.MoveDueDates(which, days)


FORMS: dict[str, Form] = {
    "Close a port": _limit,
    "Degrade a port": lambda scenario: _limit(scenario, closed=False),
    "Close a canal or strait": _passage,
    "Lose ships or aircraft": _lose,
    "Delay ships or aircraft": _delay_lift,
    "Add ships or aircraft": _add_lift,
    "Add cargo": _add_cargo,
    "Grow cargo": _grow,
    "Delay cargo": _delay_cargo,
    "Drop cargo": _drop,
    "Move due dates": _move_due,
}
