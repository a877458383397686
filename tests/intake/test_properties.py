"""Seeded: any saved form reads back the same, and damage gives a message."""

import csv
import io
from dataclasses import replace
from datetime import date, timedelta
from random import Random

import pandas as pd
import pytest
import xlwt

from deploy_core.intake import Upload, read_files, scenario_files
from deploy_core.intake.parse.vocabulary import TABLES
from deploy_core.scenario.columns import Kind
from deploy_core.scenario.tables import ROW_TYPES, SHORT_TONS_IN
from tests.cases import random_scenario
from tests.intake.lists import CARGO, FLEET
from tests.intake.test_forms import EXTRACT

ZERO = date(2027, 3, 1)
FORMS = ("csv", "tsv", "xlsx", "xls", "ods")
DAYS = (
    str,
    lambda day: f"N{-day:03}" if day < 0 else f"C{day:03}",
    lambda day: f"C{day:+}",
    *(
        lambda day, form=form: f"{ZERO + timedelta(day):{form}}"
        for form in ("%Y-%m-%d", "%d-%b-%y", "%B %d, %Y", "%d.%m.%Y")
    ),
)


def disguised(name, data, random, form):
    """A clean table's rows, as someone else might have kept them."""
    headings, *rows = csv.reader(io.StringIO(data.decode("utf-8-sig")))
    marks = str.maketrans(",.", random.choice([",.", ".,", " ,"]))
    for at, column in enumerate(TABLES[name].columns[: len(headings)]):
        heading, factor, day = column.name, 1, random.choice(DAYS)
        if column.unit == "short tons":
            unit = random.choice(list(SHORT_TONS_IN))
            heading, factor = f"{heading} ({unit})", SHORT_TONS_IN[unit]
        elif column.kind is Kind.DAY:
            heading = random.choice(TABLES[name].words(column))
        headings[at] = random.choice([str.upper, str.title, " {} ".format])(heading)
        for row in (row for row in rows if row[at]):
            if column.kind is Kind.DAY:
                row[at] = day(int(row[at]))
            elif column.kind is Kind.NUMBER and column.unit != "degrees":
                number = float(row[at]) / factor
                row[at] = number if form not in FORMS[:2] else f"{number:,.9f}".translate(marks)
    blank = [""] * len(headings)
    rows.insert(random.randint(0, len(rows)), blank)
    above = [["Kept by the movements cell", *blank[1:]], blank][: random.randint(0, 2)]
    tags = [[f"#tag{n}" for n in range(len(headings))]] * random.randint(0, 1)
    return [*above, headings, *tags, *rows, *[["Total", *blank[1:]]] * (name == "requirements")]


def saved(name, rows, form, random):
    buffer = io.BytesIO()
    if form == "xls":
        sheet = (book := xlwt.Workbook()).add_sheet("Sheet1")
        for number, row in enumerate(rows):
            for at, cell in enumerate(row):
                sheet.write(number, at, cell)
        book.save(buffer)
    elif form in ("xlsx", "ods"):
        engine = "odf" if form == "ods" else "openpyxl"
        pd.DataFrame(map(dict, map(enumerate, rows))).to_excel(
            buffer, header=False, index=False, engine=engine
        )
    else:
        separator = "\t" if form == "tsv" else random.choice(",;|")
        csv.writer(
            text := io.StringIO(), delimiter=separator, lineterminator=random.choice(["\n", "\r\n", "\r"])
        ).writerows(rows)
        buffer.write(
            text.getvalue().encode(random.choice(["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "cp1252"]))
        )
    return Upload(f"{name}.{form}", buffer.getvalue())


def rounded(scenario):
    def cells(row):
        values = (getattr(row, name) for name in row.__slots__)
        return [round(value, 5) if isinstance(value, float) else value for value in values]

    return [[cells(row) for row in getattr(scenario, table)] for table in ROW_TYPES], scenario.horizon


@pytest.mark.parametrize("seed", range(25))
def test_a_scenario_reads_back_from_any_form(seed):
    random, form = Random(seed), FORMS[seed % len(FORMS)]
    scenario = random_scenario(seed)
    scenario = replace(scenario, settings=replace(scenario.settings, day_zero=ZERO))
    sources, heights = [], {}
    for file, data in scenario_files(scenario).items():
        rows = disguised(name := file.removesuffix(".csv"), data, random, form)
        heights[name] = max(number for number, row in enumerate(rows, 1) if form in FORMS[:2] or any(row))
        sources.append(saved("export" if name == "requirements" else name, rows, form, random))
    reading = read_files(*sources)
    assert reading.scenario, reading.problems
    assert rounded(reading.scenario) == rounded(scenario)
    for tally in reading.tallies:
        assert sorted([*tally.read, *tally.left_out]) == list(range(1, heights[tally.table] + 1))


@pytest.mark.parametrize("form", FORMS)
def test_damage_gives_a_scenario_or_an_error(form):
    random = Random(form)
    fleet = Upload("fleet.csv", FLEET.encode())
    for text in [CARGO] * 25 + [EXTRACT] * 5:
        data = bytearray(saved("cargo", list(csv.reader(io.StringIO(text))), form, random).data)
        for _ in range(random.randint(1, 4)):
            at = random.randrange(len(data))
            data[at : at + random.choice([0, 1, 1, 1, 30])] = [
                random.choice([*b'",;\n-e.(9', random.randrange(256)])
            ]
        reading = read_files(Upload(f"cargo.{form}", bytes(data)), fleet)
        assert (reading.scenario is None) == any(problem.severity == "error" for problem in reading.problems)
