"""Records become a scenario in which every place, link and lane is explicit."""

from dataclasses import replace
from typing import Any

from deploy_core.intake.complete.overrides import override
from deploy_core.intake.geography.places import Found
from deploy_core.intake.geography.routes import with_routes
from deploy_core.intake.notes import Notes, Topic
from deploy_core.intake.parse.record import Records
from deploy_core.intake.parse.tpfdd import with_port_days
from deploy_core.scenario import Port, Scenario, Settings
from deploy_core.scenario.columns import columns_of
from deploy_core.scenario.tables import ROW_TYPES


def scenario_of(records: Records, settings: Settings, found: Found, notes: Notes) -> Scenario:
    """`found` has the places that were looked up."""
    tables: dict[str, Any] = {}
    for table, row_type in ROW_TYPES.items():
        clean = {column.attribute for column in columns_of(row_type)}
        tables[table] = tuple(
            row_type(**{k: v for k, v in r.values.items() if k in clean}) for r in records[table]
        )
    scenario = Scenario(**tables, settings=settings)
    listed = scenario.port_by_id.keys() - found
    scenario, fuel_stops = with_routes(scenario, found, notes)
    rows = zip(scenario.requirements, records["requirements"], strict=True)
    requirements = tuple(with_port_days(scenario, cargo, record.values) for cargo, record in rows)
    equipment = frozenset[str]().union(*(cargo.equipment for cargo in requirements))
    unlimited = set(scenario.unlimited_ports)
    ports = tuple(
        _assumed_port(port, port in unlimited, frozenset() if port.id in listed else equipment, notes)
        if port.id not in fuel_stops
        else port
        for port in scenario.ports
    )
    return replace(scenario, requirements=requirements, ports=ports)


def _assumed_port(port: Port, is_unlimited: bool, equipment: frozenset[str], notes: Notes) -> Port:
    if is_unlimited:
        text = f"{port.id} has no limit on its daily throughput, which flatters the plan."
        port = replace(
            port, capacity=override(notes, Topic.PORTS, text, f"throughput:{port.id}", Port, "capacity", None)
        )
    if equipment:
        text = f"{port.id} has the equipment that cargo needs: {'; '.join(sorted(equipment))}."
        key = f"equipment:{port.id}"
        port = replace(port, equipment=override(notes, Topic.PORTS, text, key, Port, "equipment", equipment))
    return port
