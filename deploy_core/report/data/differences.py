"""What differs between two scenarios, in sentences."""

from collections.abc import Iterator
from typing import Any

from deploy_core.report.display import Display, capital, count
from deploy_core.scenario import Outage, Scenario, Settings
from deploy_core.scenario.changes.cells import cell_text
from deploy_core.scenario.changes.wording import listed
from deploy_core.scenario.columns import Column, Kind, columns_of
from deploy_core.scenario.tables import ROW_TYPES

NOUNS = {
    "requirements": "requirement",
    "assets": "asset",
    "ports": "port",
    "sites": "site",
    "ground": "ground link",
    "lanes": "lane",
}
ROWS_IN_FULL = 3  # of those that differ in one column


def differences(before: Scenario, after: Scenario) -> list[str]:
    display = Display.of(after)
    found = [
        *(f"New: {_outage(row, display)}" for row in after.outages if row not in before.outages),
        *(f"Gone: {_outage(row, display)}" for row in before.outages if row not in after.outages),
    ]
    for table in NOUNS:
        found += _table(table, _by_name(before, table, display), _by_name(after, table, display), display)
    for column in columns_of(Settings):
        if before.settings != after.settings and (
            step := _step(column, before.settings, after.settings, display)
        ):
            found.append(capital(step))
    return found


def _outage(row: Outage, display: Display) -> str:
    state = f"at {display.tons(row.capacity)} a day" if row.capacity else "closed"
    return f"{display.place(row.place)} {state}, {display.days(row.first_day, row.last_day)}"


def _by_name(scenario: Scenario, table: str, display: Display) -> dict[str, Any]:
    def name(row: Any) -> str:
        if hasattr(row, "id"):
            return str(row.id)
        return f"{display.place(row.start)} to {display.place(row.end)}" + (
            f" by {row.mode}" if table == "ground" else ""
        )

    return {name(row): row for row in getattr(scenario, table)}


def _table(table: str, old: dict[str, Any], new: dict[str, Any], display: Display) -> Iterator[str]:
    for verb, names in ("New", [n for n in new if n not in old]), ("Gone", [n for n in old if n not in new]):
        if names:
            yield f"{verb}: {count(len(names), NOUNS[table])} ({listed(names)})"
    changed = [name for name, row in new.items() if old.get(name, row) != row]
    for column in columns_of(ROW_TYPES[table]):
        steps = {name: step for name in changed if (step := _step(column, old[name], new[name], display))}
        if len(steps) <= ROWS_IN_FULL:
            yield from (f"{name}: {step}" for name, step in steps.items())
        else:
            name, step = next(iter(steps.items()))
            yield f"{count(len(steps), NOUNS[table])} changed, such as {name}: {step}"


def _step(column: Column, old: object, new: object, display: Display) -> str:
    values = getattr(old, column.attribute), getattr(new, column.attribute)
    if values[0] == values[1]:
        return ""
    was, now = (cell_text(column, value, display) for value in values)
    if column.kind is Kind.LIST:
        return f"{column.name.replace('_', ' ')}: now {now} (before, {was})"
    return f"{column.name.replace('_', ' ')} from {was} to {now}"
