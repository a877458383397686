"""A scenario as clean CSV files, which read back as the same problem."""

import io
import zipfile
from dataclasses import replace

from deploy_core.intake.formats.csv_text import cell_text, csv_bytes
from deploy_core.intake.geography.lanes import missing_lanes
from deploy_core.intake.parse.vocabulary import SETTINGS_COLUMNS
from deploy_core.scenario import Scenario, Settings
from deploy_core.scenario.columns import columns_of
from deploy_core.scenario.tables import ROW_TYPES


def scenario_files(scenario: Scenario) -> dict[str, bytes]:
    """Every table, by file name. The horizon is stated even where it was left to its default."""
    files = {}
    for table, row_type in ROW_TYPES.items():
        columns = [
            column
            for column in columns_of(row_type)
            if not column.only_if_used
            or any(getattr(row, column.attribute) != column.default for row in getattr(scenario, table))
        ]
        rows = ([getattr(row, column.attribute) for column in columns] for row in getattr(scenario, table))
        files[f"{table}.csv"] = csv_bytes([column.name for column in columns], rows)
    settings = replace(scenario.settings, horizon=scenario.horizon)
    if not scenario.ground or not scenario.lanes or missing_lanes(scenario):
        settings = replace(settings, estimate_routes="none")  # what is absent must stay absent
    values = [(column.name, getattr(settings, column.attribute)) for column in columns_of(Settings)]
    files["settings.csv"] = csv_bytes(
        [column.name for column in SETTINGS_COLUMNS], [pair for pair in values if cell_text(pair[1])]
    )
    return files


def scenario_zip(scenario: Scenario) -> bytes:
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in scenario_files(scenario).items():
            archive.writestr(name, data)
    return buffer.getvalue()
