"""A scenario as clean CSV files, which read back as the same problem."""

from dataclasses import replace

from deploy_core.intake.csv_text import csv_bytes
from deploy_core.intake.settings import SETTINGS_COLUMNS
from deploy_core.scenario import Scenario, Settings
from deploy_core.scenario.columns import columns_of
from deploy_core.scenario.tables import ROW_TYPES


def scenario_files(scenario: Scenario) -> dict[str, bytes]:
    """Every table, by file name. The horizon is stated even where it was left to its default."""
    files = {}
    for table, row_type in ROW_TYPES.items():
        columns = columns_of(row_type)
        rows = ([getattr(row, column.attribute) for column in columns] for row in getattr(scenario, table))
        files[f"{table}.csv"] = csv_bytes([column.name for column in columns], rows)
    settings = replace(scenario.settings, horizon=scenario.horizon)
    values = [(column.name, getattr(settings, column.attribute)) for column in columns_of(Settings)]
    files["settings.csv"] = csv_bytes(
        [column.name for column in SETTINGS_COLUMNS], [pair for pair in values if pair[1] is not None]
    )
    return files
