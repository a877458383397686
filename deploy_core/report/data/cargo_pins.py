"""Says why a plan does not do all that a cargo pin asks."""

from collections.abc import Collection, Iterator, Sequence

from deploy_core.plan import Objective
from deploy_core.plan.past import is_loaded
from deploy_core.report.view import PlanView
from deploy_core.scenario.changes import Change, KeepOff, PutOn, SendThrough


def unmet_cargo_pins(
    view: PlanView, changes: Sequence[Change], held: Collection[tuple[str, int]], objective: Objective
) -> Iterator[str]:
    display, by = view.display, "its due date" if objective.on_time_only else "the horizon"
    for pin in (change for change in changes if isinstance(change, PutOn | KeepOff | SendThrough)):
        for outcome in (x for x in view.outcomes if x.requirement.id in (pin.requirements or ())):
            row = outcome.requirement
            if isinstance(pin, SendThrough):
                asked, why = (
                    f"must go through {display.place(pin.port)}",
                    f"no way through it was found by {by}",
                )
            elif isinstance(pin, KeepOff):
                asked, why = f"is kept off {pin.who}", f"no other way was found that arrives by {by}"
            else:
                asked = f"is put on {pin.who}"
                why = (
                    _bar(view, pin, row.id, changes, held) or f"no room was found on it that arrives by {by}"
                )
            if tons := _loaded_otherwise(view, pin, row.id):
                yield f"{display.cargo(row.id)} {asked}, but {display.load(row, tons)} of it were loaded before today."
            if outcome.missed:
                load = display.load(row, outcome.missed)
                yield f"{display.cargo(row.id)} {asked}, but {load} of it are not moved: {why}."


def _bar(
    view: PlanView, pin: PutOn, name: str, changes: Sequence[Change], held: Collection[tuple[str, int]]
) -> str:
    """What keeps every unit of the pin from taking this cargo, if anything does."""
    asset = view.scenario.asset_by_id.get(pin.asset)
    units = [(pin.asset, n) for n in range(1, asset.count + 1 if asset else 1) if pin.covers(pin.asset, n)]
    bans = [change for change in changes if isinstance(change, KeepOff) and name in change.requirements]
    if all(view.past and view.past.is_gone(*unit) for unit in units):
        return "it is lost or withdrawn"
    if all(unit in held for unit in units):
        return "it is held to its schedule"
    if all(any(ban.covers(*unit) for ban in bans) for unit in units):
        return "another pin keeps the cargo off it"
    return ""


def _loaded_otherwise(view: PlanView, pin: PutOn | KeepOff | SendThrough, name: str) -> float:
    """Tons that the pin came too late for."""
    if view.today is None or isinstance(pin, SendThrough):
        return 0.0
    return sum(
        journey.quantity
        for journey in view.journeys
        if journey.requirement == name and is_loaded(journey, view.today)
        if any(pin.covers(leg.asset, leg.unit) is isinstance(pin, KeepOff) for leg in journey.legs)
    )
