"""Rows are checked against each other, lists are joined, and one answer settles many rows."""

import io

import pytest
import xlwt
from xlsxwriter import Workbook

from deploy_core.cli import main
from deploy_core.intake import Upload, read_files
from tests.intake.lists import assumed, at_sea, cargo_with, column, errors
from tests.intake.tables import only_problem, reading, uploads, workbook

HEADINGS = "Ref,Consignee,From,To,STONS\n"


def rows_of(*rows):
    return HEADINGS + "".join(f"{name},{who},NEAR,FAR,{tons}\n" for name, who, tons in rows)


@pytest.mark.parametrize(
    ("rows", "tons"),
    [
        ([("A", "x", 70), ("B", "x", 45), ("Subtotal", "x", 115)], 115),
        (
            [
                ("A", "x", 7),
                ("Sub-total", "x", 7),
                ("B", "y", 4),
                ("C", "y", 5),
                ("Sub-total", "y", 9),
                ("TOTAL", "", 16),
            ],
            16,
        ),
        ([("Food total", "x", 115), ("A", "x", 70), ("B", "x", 45)], 115),
        ([("A", "x", 70), ("B", "x", 45), ("S1", "x total", 115)], 115),
        ([("A", "x", 70), ("B", "x", 45), ("", "", 115)], 115),
        ([("A", "x", 70), ("B", "x", 45), ("C", "x", 115)], 230),
        ([("A1", "x", 9), ("A1A", "x", 4), ("A1B", "x", 5), ("A1B1", "x", 2), ("A1B2", "x", 3)], 9),
        ([("1", "x", 9), ("10", "x", 4), ("11", "x", 5)], 18),
        ([("A", "Total", 70), ("B", "Total", 70), ("C", "Shell", 45)], 185),
    ],
)
def test_subtotals_are_not_cargo(rows, tons):
    assert sum(column(at_sea(rows_of(*rows)), "quantity")) == tons


def test_a_total_that_does_not_add_up_is_asked():
    text = rows_of(("A", "x", 70), ("B", "x", 45), ("Subtotal", "x", 90))
    (question,) = errors(at_sea(text))
    assert [at_sea(text, **{question.key: each}).scenario.tons for each in question.choices] == [115, 205]


def test_a_total_is_still_known_after_one_of_its_rows_is_left_out():
    text = rows_of(("A", "x", 7), ("B", "x", 4), ("C", "x", 1), ("S", "x total", 12))
    assert "may be a total" in at_sea(text, **{"row:list one.csv:2": "leave out"}).warnings[0].message


def test_a_merged_weight_is_asked():
    def merge(book):
        book["Requirements"].append(["008", "DEPOT", "FAR", None, 9])
        book["Requirements"].merge_cells("D2:D3")

    question = only_problem(read_files(source := workbook(merge)), "error")
    read = [column(read_files(source, answers={question.key: each}), "quantity") for each in question.choices]
    assert read == [[600, 600], [1200, 1200]]


@pytest.mark.parametrize(
    ("form", "tons"), [('#,##0 "lb"', 0.6), (r"0\ \l\b\s", 0.6), ('0.0,"STONS"', 1.2), ("#,##0.00", 1200)]
)
def test_a_unit_in_a_number_format(form, tons):
    source = workbook(lambda book: setattr(book["Requirements"]["D2"], "number_format", form))
    assert column(read_files(source), "quantity") == [pytest.approx(tons)]


def test_a_unit_and_a_hidden_column_in_an_xls_file():
    sheet = (book := xlwt.Workbook()).add_sheet("requirements")
    for at, (heading, cell) in enumerate({"origin": "DEPOT", "destination": "FAR", "quantity": 4000}.items()):
        sheet.write(0, at, heading)
        sheet.write(1, at, cell, xlwt.easyxf(num_format_str='0 "lb"'))
    sheet.col(1).hidden = True
    book.save(buffer := io.BytesIO())
    result = read_files(*uploads(requirements=None), Upload("old.xls", buffer.getvalue()))
    assert (result.scenario.tons, only_problem(result, "warning").column) == (2, "destination")


def test_hidden_sheets_and_columns_are_said():
    sheet = read_files(workbook(lambda book: setattr(book["Lanes"], "sheet_state", "hidden")))
    assert (only_problem(sheet, "warning").sheet, len(sheet.scenario.lanes)) == ("Lanes", 1)
    hidden = read_files(workbook(lambda book: book["Ports"].column_dimensions.group("C", "E", hidden=True)))
    assert only_problem(hidden, "warning").column == "capacity"


def test_a_line_break_in_a_cell_is_a_space_but_joins_no_numbers():
    assert column(
        read_files(workbook(lambda book: book["Assets"].cell(2, 1, "MV Grey\nAuk"))), "id", "assets"
    ) == ["MV Grey Auk"]
    two = read_files(workbook(lambda book: book["Requirements"].cell(2, 4, "100\n200")))
    assert "several lines" in only_problem(two, "error").message
    text = 'id,from,to,"Weight\n(MTON)"\n"R\n1",DEPOT,FAR,3\n'
    answers = {"unit:requirements.csv:Weight\n(MTON)": "short tons"}
    assert column(read_files(*uploads(requirements=text), answers=answers), "id") == ["R 1"]


def sheets(hidden="", **texts):
    with Workbook(buffer := io.BytesIO(), {"in_memory": True}) as book:
        for name, text in texts.items():
            sheet = book.add_worksheet(name)
            for number, line in enumerate(text.splitlines()):
                sheet.write_row(number, 0, line.split(","))
            if name == hidden:
                sheet.hide()
    return Upload("book.xlsx", buffer.getvalue())


def with_lists(*sources, **answers):
    return read_files(*uploads(requirements=None), *sources, answers=answers)


def test_a_formula_that_was_never_worked_out():
    problem = only_problem(with_lists(sheets(Cargo="From,To,STONS,Ready\nNEAR,FAR,5,=10+8")), "error")
    assert (problem.value, problem.column) == ("=10+8", "Ready")


def test_a_sheet_for_each_unit_is_joined():
    result = with_lists(
        sheets(Signals="No,From,To,STONS\n1,NEAR,FAR,5", Medics="No,From,To,lb\n1,NEAR,FAR,4000")
    )
    assert column(result, "id") == ["Signals 1", "Medics 1"]
    assert (column(result, "quantity"), column(result, "group")) == ([5, 2], ["Signals", "Medics"])


def test_a_question_that_every_sheet_raises_is_asked_once():
    text = "From,To,STONS,ETA,Mode\nNEAR,FAR,{},C009,{}"
    book = sheets(A=text.format(1, "Pigeon"), B=text.format(2, "Pigeon"), C=text.format(3, "land"))
    deadline, mode = errors(with_lists(book))
    result = with_lists(
        book, **{deadline.key: "ETA", mode.key: "sea", "heading:book.xlsx/B:required_day": "none"}
    )
    assert (column(result, "required_day"), column(result, "mode")) == ([9, None, 9], ["sea", "sea", "land"])
    assert not any("applies to nothing" in problem.message for problem in result.problems)


def test_lists_one_under_another_in_a_sheet():
    text = "Ships\nName,Type,Port,DWT\nA,coaster,NEAR,2800\n\n"
    text += "Aircraft\nTail,Model,Base,Payload (lb)\nB,C-17,FIELD,90000\n"
    result = at_sea(fleet=text)
    assert column(result, "capacity", "assets") == [pytest.approx(3086.5, abs=0.1), 45]
    ships, aircraft = (tally for tally in result.tallies if tally.table == "assets")
    assert sorted([*ships.read, *ships.left_out, *aircraft.read, *aircraft.left_out]) == list(range(1, 8))


def test_a_hidden_list_and_a_summary_are_not_joined_unasked():
    first, second = rows_of(("A", "x", 5)), rows_of(("B", "y", 6))
    hidden = with_lists(sheets("West", East=first, West=second))
    assert (hidden.scenario.tons, only_problem(hidden, "warning").sheet) == (5, "West")
    book = sheets(East=first, West=second, All=rows_of(("A", "x", 5), ("B", "y", 6)))
    question = only_problem(with_lists(book), "error")
    assert [with_lists(book, **{question.key: each}).scenario.tons for each in question.choices] == [
        22,
        11,
        11,
    ]


@pytest.mark.parametrize(
    ("first", "second", "ship", "names"),
    [
        ("ships", "aircraft", "B", ["A", "B"]),
        ("fleet north", "fleet south", "B", ["A", "B"]),
        ("ships", "monday", "A", ["A"]),
        ("fleet", "fleet v2", "B", ["B"]),
        ("fleet", "fleet", "B", ["B"]),
        ("assets", "assets", "B", ["B"]),
        ("assets", "charters", "B", ["B"]),
        ("fleet", "bigger fleet", "B", None),
    ],
)
def test_lists_are_joined_and_versions_replaced(first, second, ship, names):
    fleet = "Name,Type,Location\n{},coaster,NEAR\n"
    files = (Upload(f"{n}.csv", fleet.format(each).encode()) for n, each in ((first, "A"), (second, ship)))
    result = read_files(*uploads(assets=None), *files)
    assert column(result, "id", "assets") == names if names else "join" in errors(result)[0].choices


def troubled(size):
    def row(n):
        due = "TBC" if n % 3 == 0 else "30"
        return f"{-n if n % 5 == 0 else 1},{due},{'Pigeon' if n % 7 == 0 else 'Sea freight'}"

    return "STONS,Due,Mode", *map(row, range(1, size + 1))


def test_a_few_kinds_of_trouble_are_a_few_questions():
    questions = errors(cargo_with(*troubled(2000)))
    assert [(each.column, 1 + len(each.other_rows)) for each in questions] == [
        ("Due", 666),
        ("STONS", 400),
        ("Mode", 285),
    ]
    answers = dict(zip((each.key for each in questions), ("leave blank", "leave out", "air"), strict=True))
    result = cargo_with(*troubled(2000), **answers)
    assert (result.scenario.tons, column(result, "required_day").count(None)) == (1600, 666 - 133)
    assert column(result, "mode").count("air") == 285 - 57
    assert len(result.warnings) == 1 and "400 cargo rows" in result.dropped_sentence


def test_an_answer_for_blank_cells_touches_only_those_in_error():
    rows = "STONS,PAX", ",", ",10", ","
    (question,) = errors(cargo_with(*rows))
    assert column(cargo_with(*rows, **{question.key: "4"}), "quantity") == [4, 2, 4]


def test_no_passengers_is_not_a_blank():
    assert "has 0 passengers" in cargo_with("PAX", "0", "5").warnings[0].message


@pytest.mark.parametrize(
    ("text", "mode"), [("Air Charter", "air"), ("Ocean freight", "sea"), ("Road convoy", "land")]
)
def test_modes_in_several_words(text, mode):
    assert column(cargo_with("STONS,Mode", f"1,{text}"), "mode") == [mode]
    assert errors(cargo_with("STONS,Mode", f"1,not {text}"))


def test_many_repeated_ids_are_one_question():
    text = rows_of(*((f"PO{n // 2}", "x", 1) for n in range(20)))
    (question,) = errors(at_sea(text))
    assert len(set(column(at_sea(text, **{question.key: question.choices[0]}), "id"))) == 20


def test_unusable_rows_are_left_out_in_one_step():
    text = "id,from,to,stons\nA,DEPOT,FAR,1\nB,DEPOT,Xqzzy,2\nC,DEPOT,FAR,?\nD,Xqzzy,FAR,4\nE,DEPOT,FAR,5,6\n"
    assert reading(requirements=text).unusable_rows == 4
    result = read_files(*uploads(requirements=text), answers={"rows:unusable": "leave out"})
    assert (column(result, "id"), result.tallies[0].dropped, result.problems) == (["A"], [3, 4, 5, 6], ())
    assert "4 cargo rows" in assumed(result) and '"?" is not a number' in result.tallies[0].left_out[4]


def test_leaving_rows_out_settles_no_question_about_a_file_and_never_takes_them_all():
    answers = {"rows:unusable": "leave out"}
    assert errors(cargo_with("STONS,Due", "1,03/04/27", "1,9", **answers))[0].key.startswith("dates:")
    assert "Every row" in errors(cargo_with("STONS", "x", **answers))[0].message


def test_the_command_line_leaves_rows_out_and_counts_them(tmp_path, capsys):
    for upload in uploads(requirements=rows_of(("A", "x", 5), ("B", "x", "?"))):
        (tmp_path / upload.name).write_bytes(upload.data)
    command = ["solve", str(tmp_path), "--method", "heuristic", "--out", str(tmp_path / "out")]
    assert main(command) == 2
    assert "--leave-out-unusable" in capsys.readouterr().err
    assert main([*command, "--leave-out-unusable"]) == 0
    assert "1 cargo row." in capsys.readouterr().out
