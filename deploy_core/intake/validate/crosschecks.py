"""Errors between cells, rows and tables."""

from collections.abc import Iterator

from deploy_core.intake.limits import MOST_DAYS, MOST_UNITS
from deploy_core.intake.parse.record import Record, Records
from deploy_core.intake.problems import InputProblem, Spot, quoted
from deploy_core.scenario import Scenario


def conflicts(records: Records) -> Iterator[InputProblem]:
    for tables in ("requirements",), ("assets",), ("ports", "sites"):
        yield from _repeated_ids([record for table in tables for record in records[table]])
    for cargo in records["requirements"]:
        items, people = cargo.values.get("items"), cargo.values.get("passengers")
        if items and people and items != people:
            message = f"It cannot be both {items:,} items and {people:,} passengers."
            yield cargo.cell("items", items).error(message, "Blank one of them, or make two rows.")
    for port in records["ports"]:
        if port.values.get("hub") == "no" and (days := port.values.get("transfer_days")):
            message = "It has transfer days, which make it a hub, but is said to be none."
            yield port.cell("transfer_days", days).error(message, "Blank one of the two.")
    for link in records["ground"]:
        if not {"miles", "days"} & (link.values.keys() | link.unreadable):
            yield link.cell("miles").error("The link has neither miles nor days.", "Give one of the two.")
    for outage in records["outages"]:
        first, last = outage.values.get("first_day"), outage.values.get("last_day")
        if isinstance(first, int) and isinstance(last, int) and last < first:
            message = f"The outage ends on day {last}, before it starts on day {first}."
            yield outage.cell("last_day", last).error(message, "Mend one of the two days.")


def _repeated_ids(records: list[Record]) -> Iterator[InputProblem]:
    first_use: dict[str, Record] = {}
    for record in records:
        if (name := record.values.get("id")) and (first := first_use.setdefault(name, record)) is not record:
            message = f"The id {quoted(name)} is already used in {first.spot}."
            yield record.cell("id", name).error(message, "Give each its own id.")


def excesses(scenario: Scenario) -> Iterator[InputProblem]:
    if (units := sum(asset.count for asset in scenario.assets)) > MOST_UNITS:
        message = f"There are {units:,} ships and aircraft, and the limit is {MOST_UNITS:,}."
        yield Spot().error(message, "Check the assets' counts.")
    first = min((cargo.available_day for cargo in scenario.requirements), default=scenario.horizon)
    if scenario.horizon - first > MOST_DAYS:
        message = f"Day {first} to the horizon, day {scenario.horizon}, is over {MOST_DAYS:,} days."
        yield Spot().asking("setting:horizon").error(message, "Look for a mistyped day, or set a horizon.")
