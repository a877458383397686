"""The settings table, whose rows are what the columns are in other tables."""

from typing import Any

from deploy_core.intake.grids import Grid
from deploy_core.intake.problems import Problem
from deploy_core.intake.rows import plain_name, record_of, records_of, unknown_name
from deploy_core.scenario import Settings
from deploy_core.scenario.columns import Column, Kind, columns_of

SETTINGS_COLUMNS = (
    Column("setting", "setting", Kind.TEXT, "The setting's name.", required=True, default=None),
    Column("value", "value", Kind.TEXT, "Its value.", required=False, default=None),
)


def settings_of(grid: Grid, problems: list[Problem]) -> Settings:
    declared = {column.name: column for column in columns_of(Settings)}
    records = [
        each for each in records_of(grid, SETTINGS_COLUMNS, problems) or () if "setting" in each.values
    ]
    names = [plain_name(record.values["setting"]) for record in records]
    values: dict[str, Any] = {}
    for position, (name, record) in enumerate(zip(names, records, strict=True)):
        given = record.values["setting"]
        where = record.cell("setting", given)
        if name not in declared:
            problems.append(unknown_name(where, "setting", given, frozenset(declared) - set(names)))
        elif names.index(name) < position:
            problems.append(where.error(f"The setting {name} is given twice.", "Remove one of its rows."))
        else:
            text = record.values.get("value", "")
            values |= record_of(grid, record.spot, [(declared[name], text)], problems).values
    return Settings(**values)
