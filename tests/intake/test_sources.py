import io
import zipfile
from datetime import date, datetime
from random import Random

import pytest

from deploy_core.intake import Upload, read_files, read_scenario
from tests.intake.tables import TABLES, only_problem, reading, uploads, workbook

EXPECTED = read_scenario(*uploads())


def zipped(files):
    with zipfile.ZipFile(buffer := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in files.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return Upload("operation.zip", buffer.getvalue())


@pytest.fixture
def folder(tmp_path):
    for upload in uploads():
        (tmp_path / upload.name).write_bytes(upload.data)
    return tmp_path


def test_values_and_defaults():
    (cargo,) = EXPECTED.requirements
    assert (cargo.id, cargo.quantity, cargo.required_day) == ("007", 1200, 9)
    assert (cargo.mode, cargo.available_day, cargo.cargo_type, cargo.poe) == ("any", 1, "general", None)
    assert [port.capacity for port in EXPECTED.ports] == [None, 800]
    assert EXPECTED.horizon == 69


def test_every_kind_of_source_gives_the_same_scenario(folder):
    nested = zipped({f"op/{u.name}": u.data for u in uploads()} | {"__MACOSX/op/._ports.csv": b"\0"})
    for sources in [folder], [str(folder)], sorted(folder.iterdir()), [nested], [workbook()]:
        result = read_files(*sources)
        assert (result.scenario, result.problems) == (EXPECTED, ())
    assert [read_scenario(source).name for source in (folder, nested)] == [folder.name, "operation"]


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-32"])
@pytest.mark.parametrize(
    ("separator", "line_end"), [(",", "\r\n"), (";", "\r"), ("\t", "\n"), (", ", "\n\n")]
)
def test_forms_of_text(encoding, separator, line_end):
    text = TABLES["requirements"].replace("required_day", "Required Day")
    result = reading(requirements=text.replace(",", separator).replace("\n", line_end).encode(encoding))
    assert (result.scenario, result.problems) == (EXPECTED, ())


def test_a_guessed_encoding_is_said():
    result = reading(sites="id,name\nDEPOT,Dépôt\n".encode("cp1252"))
    assert only_problem(result, "warning").row == 2
    assert result.scenario.sites[0].name == "Dépôt"


def test_the_later_table_is_used_and_that_is_said(folder):
    result = read_files(folder, Upload("Assets (2).csv", TABLES["assets"].replace("5000", "70").encode()))
    assert result.scenario.assets[0].capacity == 70
    note = only_problem(result, "note")
    assert note.file == "Assets (2).csv" and "assets.csv" in note.message


def test_a_table_twice_in_one_source_is_refused():
    twice = zipped({u.name: u.data for u in uploads()} | {"old/sites.csv": "id\nDEPOT\n"})
    assert "also in operation.zip/sites.csv" in only_problem(read_files(twice), "error").message


@pytest.mark.parametrize(
    ("name", "severity"),
    [
        ("shipments.csv", "note"),
        ("photo.png", "note"),
        ("outage.csv", "warning"),
        ("assets_old.csv", "warning"),
    ],
)
def test_other_files_in_a_folder_are_passed_over(folder, name, severity):
    (folder / name).write_bytes(TABLES["assets"].encode() if "assets" in name else b"a,b\n")
    result = read_files(folder)
    assert result.scenario == EXPECTED
    assert only_problem(result, severity).file.endswith(name)


@pytest.mark.parametrize("name", ["ports.zip", "ports.xlsx", "ports.pdf", "ports.csv"])
def test_an_unreadable_file_is_one_error(name):
    result = read_files(*uploads(ports=None), Upload(name, b"\0\1\2"))
    assert only_problem(result, "error").file == name


def test_a_missing_path_is_one_error(tmp_path):
    assert "cannot be read" in only_problem(read_files(tmp_path / "nowhere"), "error").message


def test_absent_and_empty_tables():
    assert "no requirements table" in only_problem(reading(requirements=None), "error").message
    assert (
        "no requirements"
        in only_problem(reading(requirements="id,origin,destination,quantity"), "warning").message
    )
    for assets in None, "id,mode,location,speed,capacity\n":
        assert "no assets" in only_problem(reading(assets=assets), "warning").message
    assert only_problem(reading(outages=""), "warning").file == "outages.csv"


def test_workbook_cells_are_read_as_they_are_shown():
    def change(book):
        book["Requirements"]["A2"] = 7
        book["Requirements"]["A2"].number_format = "000"
        book["Ports"]["C2"] = 300
        book["Ports"].merge_cells("C2:C3")
        settings = book.create_sheet("settings")
        settings.append(["setting", "value"])
        settings.append(["day_zero", datetime(2027, 3, 1)])

    scenario = read_scenario(workbook(change))
    assert scenario.requirements[0].id == "007"
    assert [port.capacity for port in scenario.ports] == [300, 300]
    assert scenario.settings.day_zero == date(2027, 3, 1)


@pytest.mark.parametrize("cell", ["=400*2", "#REF!"])
def test_a_formula_with_no_value_is_not_a_blank_limit(cell):
    problem = only_problem(read_files(workbook(lambda book: book["Ports"].cell(3, 3, cell))), "error")
    assert (problem.file, problem.sheet, problem.row, problem.column) == (
        "operation.xlsx",
        "Ports",
        3,
        "capacity",
    )


def test_a_point_is_ambiguous_in_a_text_cell_but_not_in_a_number():
    assert read_scenario(workbook(lambda book: book["Ports"].cell(3, 3, 1.235))).ports[1].capacity == 1.235
    as_text = read_files(workbook(lambda book: book["Ports"].cell(3, 3, "1.235")))
    assert "thousands or decimals" in only_problem(as_text, "error").message


def test_hidden_rows_are_said():
    def hide(book):
        book["Ports"].row_dimensions[3].hidden = True

    assert only_problem(read_files(workbook(hide)), "warning").row == 3


def test_damaged_files_give_a_scenario_or_an_error():
    random = Random(0)
    for whole in [*uploads(), workbook(), zipped({u.name: u.data for u in uploads()})] * 40:
        data = bytearray(whole.data)
        for _ in range(random.randint(1, 3)):
            data[random.randrange(len(data))] = random.choice([*b'",;\n\r-e.', random.randrange(256)])
        result = read_files(*uploads(), Upload(whole.name, bytes(data)))
        assert (result.scenario is None) == any(problem.severity == "error" for problem in result.problems)
