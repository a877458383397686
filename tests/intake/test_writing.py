import csv
import io
from dataclasses import replace

import pytest
from openpyxl import load_workbook

from deploy_core.intake import Upload, read_files, read_scenario, scenario_files, template_workbook
from deploy_core.intake.formats.csv_text import guard
from deploy_core.intake.samples import SAMPLES
from deploy_core.scenario import Requirement, Scenario, Settings, Site
from deploy_core.scenario.columns import columns_of
from deploy_core.scenario.tables import ROW_TYPES
from tests.intake.tables import TABLES, uploads


def read_back(scenario):
    return read_scenario(*(Upload(name, data) for name, data in scenario_files(scenario).items()))


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda sample: sample.key)
def test_samples_read_cleanly_and_survive_writing(sample):
    reading = read_files(sample.path)
    assert reading.problems == ()
    assert reading.scenario.requirements
    assert read_back(reading.scenario) == reading.scenario


def test_the_horizon_is_stated():
    assert b"horizon,69" in scenario_files(read_scenario(*uploads()))["settings.csv"]


@pytest.mark.parametrize(
    "name", ["=1+1", "+A1", "-A1", "@SUM(A1)", "'=1", "''+x", "-2+3", 'a,"b"', "Århus", "'s"]
)
def test_awkward_text_is_no_formula_and_reads_back(name):
    cargo = Requirement(id=name, origin=name, destination=name, quantity=1 / 3, equipment=frozenset({name}))
    scenario = Scenario(requirements=(cargo,), sites=(Site(id=name, longitude=-1.5),))
    for data in scenario_files(scenario).values():
        cells = [cell for row in csv.reader(io.StringIO(data.decode("utf-8-sig"))) for cell in row]
        assert {cell for cell in cells if cell.startswith(tuple("=+-@"))} <= {"-1.5"}
    assert read_back(scenario) == replace(scenario, settings=Settings(horizon=61))


@pytest.mark.parametrize("name", ["007", "MR-1", "-5", "+1.5", "-", "'s-Hertogenbosch", "a=b"])
def test_ordinary_text_is_not_guarded(name):
    assert guard(name) == name


def test_the_template_explains_every_column_and_reads_once_filled_in():
    book = load_workbook(io.BytesIO(template_workbook()))
    guide = {(row[0], row[1]): row[4] for row in book["guide"].iter_rows(values_only=True)}
    for table, row_type in ROW_TYPES.items():
        headings = [cell.value for cell in book[table][1]]
        assert [guide[table, name] for name in headings] == [
            column.meaning for column in columns_of(row_type)
        ]
        for row in csv.DictReader(io.StringIO(TABLES.get(table, ""))):
            book[table].append([row.get(name) for name in headings])
    book.save(buffer := io.BytesIO())
    reading = read_files(Upload("filled.xlsx", buffer.getvalue()))
    assert (reading.scenario, reading.problems) == (read_scenario(*uploads()), ())
