"""The forms that report what has happened, and those that pin cargo."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from deploy_core.plan import Plan
from deploy_core.report.data.schedule import unit_label
from deploy_core.report.display import Display
from deploy_core.scenario import Scenario
from deploy_core.scenario import changes as c
from deploy_core.scenario.changes.change import require
from deploy_core.scenario.changes.operation import Pin
from deploy_core.ui.pages.change_forms import (
    FORMS,
    MOST_DAYS,
    NARROW,
    Form,
    add_cargo_form,
    add_lift_form,
    cargo_field,
    limit_form,
    port_field,
)
from deploy_core.ui.widgets import fields
from deploy_core.workspace import events

MOST_UNITS_LISTED = 100  # of a fleet, for a cargo pin


def forms(plan: Plan, pins: tuple[Pin, ...], today: int | None) -> dict[str, Form]:
    """All the forms. Once the operation has begun, its reports come first."""
    always: dict[str, Form] = {
        **FORMS,
        "Put cargo on a ship or aircraft": partial(_cargo_pin, c.PutOn, "On"),
        "Keep cargo off a ship or aircraft": partial(_cargo_pin, c.KeepOff, "Off"),
        "Send cargo through a port": _send_through,
    }
    if today is None:
        return always
    from_today: dict[str, Form] = {
        "Report a unit late": partial(_hold_up, plan, pins, today, False),
        "Report a breakdown": partial(_hold_up, plan, pins, today, True),
        "Report a unit lost": partial(_loss, plan, pins, today),
        "Report cargo left behind": partial(_missed, plan, today),
        "Withdraw a unit": partial(_withdrawal, plan, today),
        "Close a port": partial(limit_form, day=today),
        "Degrade a port": partial(limit_form, day=today, closed=False),
        "Add ships or aircraft": partial(add_lift_form, day=today),
        "Add cargo": partial(add_cargo_form, day=today),
        "Add people": partial(add_cargo_form, day=today, people=True),
    }
    return from_today | {name: form for name, form in always.items() if name not in from_today}


def _unit(scenario: Scenario, plan: Plan, today: int) -> events.Unit | None:
    """The most laden first."""
    display, aboard = Display.of(scenario), events.aboard(plan, today)
    tons = {
        (a.id, n): sum(aboard.get((a.id, n), {}).values())
        for a in scenario.assets
        for n in range(1, a.count + 1)
    }
    names = {
        unit: unit_label(scenario.asset_by_id[unit[0]], unit[1])
        + (f", with {display.tons(tons[unit])} aboard" if tons[unit] else ", empty")
        for unit in sorted(tons, key=lambda unit: -tons[unit])
    }
    return fields.choose("Ship or aircraft", names)


def _hold_up(
    plan: Plan, pins: tuple[Pin, ...], today: int, broken_down: bool, scenario: Scenario
) -> Callable[[], c.Change]:
    unit = _unit(scenario, plan, today)
    days = st.number_input("Days stopped" if broken_down else "Days late", 1, MOST_DAYS, 3, width=NARROW)
    return lambda: events.hold_up(scenario, plan, pins, _chosen(unit), today, days, broken_down=broken_down)


def _loss(plan: Plan, pins: tuple[Pin, ...], today: int, scenario: Scenario) -> Callable[[], c.Change]:
    unit = _unit(scenario, plan, today)
    return lambda: events.loss(scenario, plan, pins, _chosen(unit), today)


def _withdrawal(plan: Plan, today: int, scenario: Scenario) -> Callable[[], c.Change]:
    unit = _unit(scenario, plan, today)
    return lambda: events.withdrawal(scenario, _chosen(unit), today)


def _chosen(unit: events.Unit | None) -> events.Unit:
    if unit is None:
        raise c.ChangeError("There is no ship or aircraft.")
    return unit


def _missed(plan: Plan, today: int, scenario: Scenario) -> Callable[[], c.Change]:
    display, assets, rows = Display.of(scenario), scenario.asset_by_id, scenario.requirement_by_id
    names = {
        (
            unit,
            name,
        ): f"{display.cargo(name)}: {display.load(rows[name], tons)} on {unit_label(assets[unit[0]], unit[1])}"
        for unit, cargo in sorted(events.aboard(plan, today).items())
        for name, tons in sorted(cargo.items())
        if name in rows and unit[0] in assets
    }
    chosen = fields.choose("Cargo that the plan has aboard today", names, placeholder="There is none")

    def change() -> c.Change:
        if chosen is None:
            raise c.ChangeError("The plan has no cargo aboard today.")
        return events.missed_lift(scenario, *chosen, today)

    return change


def _cargo_pin(
    kind: type[c.PutOn] | type[c.KeepOff], label: str, scenario: Scenario
) -> Callable[[], c.Change]:
    which = cargo_field(scenario, blank="Choose")
    names: dict[tuple[str, int | None], str] = {}
    for asset in scenario.assets:
        if asset.count:
            names[asset.id, None] = asset.id + f" (all {asset.count:,})" * (asset.count > 1)
        if 1 < asset.count <= MOST_UNITS_LISTED:
            names |= {(asset.id, n): unit_label(asset, n) for n in range(1, asset.count + 1)}
    unit = fields.choose(label, names) or ("", None)
    return lambda: kind(*unit, which or ())


def _send_through(scenario: Scenario) -> Callable[[], c.Change]:
    which = cargo_field(scenario, blank="Choose")
    unloading = st.selectbox("Must be", ["Unloaded at", "Loaded at"], width=150) == "Unloaded at"
    port = port_field(scenario)

    def change() -> c.Change:
        require(which, "Choose the cargo.")
        return c.SendThrough(which, port, unloading)

    return change
