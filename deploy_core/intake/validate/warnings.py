"""Warnings about a scenario that keeps the rules, but is probably not what was meant."""

from collections.abc import Iterator

from deploy_core.intake.parse.record import Record, Records
from deploy_core.intake.problems import InputProblem, Spot, quoted
from deploy_core.scenario import Requirement, Scenario
from deploy_core.scenario.compatibility import days_by_land, may_call, may_carry


def scenario_warnings(scenario: Scenario, records: Records) -> Iterator[InputProblem]:
    """The records are those of the scenario's rows, in the same order. Estimated rows come after them."""
    if not scenario.requirements:
        yield Spot().warning("There are no requirements, so nothing will move.", "Add some to the table.")
    if not scenario.assets:
        yield Spot().warning("There are no assets, so cargo can go only by land.", "Add ships or aircraft.")
    elif not scenario.lanes:
        yield Spot().warning(
            "There are no lanes, so no ship or aircraft can move.", "Add lanes, or coordinates."
        )
    for cargo, record in zip(scenario.requirements, records["requirements"], strict=True):
        yield from _timing(scenario, cargo, record)
        yield from _handling(scenario, cargo, record)
    for asset, record in zip(scenario.assets, records["assets"], strict=True):
        if sum(may_call(asset, port) for port in scenario.ports) < 2:
            remedy = "Check its mode, type and ports, and the ports' asset_types. Lists are separated by ;"
            yield record.spot.warning(f"{quoted(asset.id)} may work at fewer than two ports.", remedy)
        elif (mode := scenario.port_by_id[asset.location].mode) != asset.mode:
            message = f"{quoted(asset.id)} goes by {asset.mode}, but starts at a port for {mode}."
            yield record.cell("location", asset.location).warning(message, "Check its location and mode.")
    for table in "assets", "ports":
        yield from (problem for record in records[table] for problem in _other_mode(record))
    yield from _lanes(scenario, records["lanes"])


def _timing(scenario: Scenario, cargo: Requirement, record: Record) -> Iterator[InputProblem]:
    ready, due = cargo.available_day, cargo.required_day
    if due is not None and due < ready:
        message = f"{quoted(cargo.id)} is due on day {due}, before it is available on day {ready}."
        yield record.cell("required_day", due).warning(message, "It cannot be on time: check both days.")
    for column, verb in ("earliest_load_day", "loaded"), ("earliest_unload_day", "unloaded"):
        last = scenario.horizon if due is None else min(due, scenario.horizon)
        if (day := getattr(cargo, column)) is not None and day > last >= ready:
            limit = f"it is due on day {due}" if last == due else f"the horizon is day {last}"
            message = f"{quoted(cargo.id)} may not be {verb} before day {day}, but {limit}."
            short = "ald" if verb == "loaded" else "ead"
            where = record.cell(short if short in record.headings else column, day)
            yield where.warning(message, "It cannot be on time by sea or air: check both days.")
    if ready > scenario.horizon:
        message = f"{quoted(cargo.id)} is not available until after the horizon, day {scenario.horizon}."
        yield record.cell("available_day", ready).warning(message, "Set a later horizon in the settings.")


def _handling(scenario: Scenario, cargo: Requirement, record: Record) -> Iterator[InputProblem]:
    name = quoted(cargo.id)
    if not cargo.quantity and record.values.get("passengers") == 0 and "quantity" not in record.headings:
        message = f"{name} has 0 passengers and no freight, so nothing is moved."
        yield record.cell("passengers", 0).warning(message, "Give its passengers, or leave it out.")
    elif not cargo.quantity:
        yield record.cell("quantity", 0).warning(f"{name} weighs nothing, so is not moved.", "Give its tons.")
    if cargo.origin == cargo.destination:
        message = f"{name} starts where it is wanted."
        yield record.cell("destination", cargo.destination).warning(message, "Check both places.")
    for column, port in ("poe", cargo.poe), ("pod", cargo.pod):
        if port and cargo.mode not in ("any", mode := scenario.port_by_id[port].mode):
            message = f"{name} must go by {cargo.mode}, but {quoted(port)} is a port for {mode}."
            yield record.cell(column, port).warning(message, "It cannot move: change its mode or the port.")
    needs_lift = scenario.assets and days_by_land(scenario, cargo) is None and cargo.mode != "land"
    if needs_lift and not any(may_carry(asset, cargo) for asset in scenario.assets):
        message = f"No asset carries {quoted(cargo.cargo_type)} in the mode {cargo.mode}."
        remedy = "Check the mode, and the spelling here and in the assets' cargo_types."
        yield record.cell("cargo_type", cargo.cargo_type).warning(message, remedy)
    elif (
        needs_lift and cargo.passengers and all(a.seats == 0 for a in scenario.assets if may_carry(a, cargo))
    ):
        message = "No ship or aircraft that could take these people has seats."
        yield record.cell("passengers", cargo.passengers).warning(
            message, "Add one that has, or give its seats."
        )
    if cargo.equipment and not any(cargo.equipment <= port.equipment for port in scenario.ports):
        needs = ";".join(sorted(cargo.equipment))
        remedy = "Check the spelling here and in the ports table. Lists are separated by ;"
        yield record.cell("equipment", needs).warning(f"No port has {quoted(needs)}.", remedy)


def _other_mode(record: Record) -> Iterator[InputProblem]:
    mode = record.values.get("mode")
    for column in ("runway",) if mode == "sea" else ("draught", "depth"):
        if column in record.headings and record.values.get(column):
            message = f"{quoted(record.values['id'])} is for {mode}, but has a {column}."
            yield record.cell(column, f"{record.values[column]:g}").warning(message, "Check its mode.")


def _lanes(scenario: Scenario, records: list[Record]) -> Iterator[InputProblem]:
    miles: dict[tuple[str, str], float] = {}
    for lane, record in zip(scenario.lanes, records, strict=False):
        if (earlier := miles.get((lane.start, lane.end), lane.miles)) != lane.miles:
            message = f"An earlier row gives this lane {earlier:g} miles. The later row is used."
            yield record.cell("miles", f"{lane.miles:g}").warning(message, "Remove one of the two.")
        miles[lane.start, lane.end] = lane.miles
