"""The three exports say what the checker measured, and keep users' text as text."""

import io
import json
import re
import zipfile
from dataclasses import replace
from datetime import date

import pytest
from openpyxl import load_workbook
from openxml_audit import OpenXmlValidator
from pptx import Presentation

from deploy_core import check_plan, make_plan, read_plan, read_scenario
from deploy_core.cli import main
from deploy_core.explain.remedy import Remedy
from deploy_core.home import HOME
from deploy_core.intake import Upload
from deploy_core.plan import Objective
from deploy_core.report.brief import Brief
from deploy_core.report.data.comparison import Comparison, Side
from deploy_core.report.export import EXPORTS, workbook
from deploy_core.report.summary import LACKED_SEARCH
from deploy_core.report.view import PlanView
from deploy_core.scenario.changes import ExtendHorizon
from tests.cases import cargo, crossing, random_scenario, ship
from tests.hostile import FORMULA, hostile
from tests.plan.report_example import FOLDER, PRINTED_PLAN
from tests.report.plans import checked, relay, two_trips, voyage

ODD = {
    "nothing to move": crossing(requirements=()),
    "no assets": crossing(assets=()),
    "already there": crossing(requirements=(cargo(destination="FORT"),)),
    "control characters": crossing(requirements=(cargo("a\x0b\x01b", required_day=2),), name="x\x02"),
    **{f"random {seed}": random_scenario(seed) for seed in range(6)},
}


def export(scenario, suffix):
    plan = make_plan(scenario, method="heuristic").shipments
    return EXPORTS[suffix].write(Brief(PlanView(scenario, plan))), plan, check_plan(scenario, plan).measures


@pytest.fixture(scope="module")
def relief():
    """In short tons, so that figures compare as they stand."""
    scenario = read_scenario(HOME / "sample_data" / "relief")
    settings = replace(scenario.settings, show_weights_in="short tons", day_zero=None)
    return replace(scenario, settings=settings)


def words(slide):
    return " ".join(shape.text_frame.text for shape in slide.shapes if shape.has_text_frame)


def test_the_workbook_has_the_checkers_measures_and_reads_back_as_the_plan(relief):
    data, plan, measures = export(relief, ".xlsx")
    book = load_workbook(io.BytesIO(data))
    summary = dict(book["Summary"].values)
    assert measures.lateness > 0
    assert [
        summary[name]
        for name in (
            "Last arrival",
            "Not on time, short tons",
            "Lateness, ton-days",
            "Ships and aircraft used",
            "Cost",
        )
    ] == pytest.approx(
        [measures.closure, measures.shortfall, measures.lateness, measures.assets, measures.cost], abs=0.01
    )

    def total(sheet, heading):
        return sum(
            next(column[1:] for column in book[sheet].iter_cols(values_only=True) if column[0] == heading)
        )

    assert total("Requirements", "Tons late") + total("Requirements", "Tons not moved") == pytest.approx(
        measures.shortfall, abs=0.5
    )
    lifted = sum(shipment.quantity for shipment in plan if shipment.asset)
    assert total("Port workload", "Tons handled") == pytest.approx(2 * lifted, abs=1)
    assert check_plan(relief, read_plan(Upload("brief.xlsx", data))).measures == measures


def test_the_slides_are_native_and_have_the_checkers_measures(relief):
    data, _, measures = export(relief, ".pptx")
    slides = list(Presentation(io.BytesIO(data)).slides)
    for figure in f"Day {measures.closure}", f"{measures.lateness:,.0f} ton-days", f"{measures.cost:,.0f}":
        assert figure in words(slides[0])
    [closure] = (shape.chart for shape in slides[0].shapes if getattr(shape, "has_chart", False))
    ends = {series.name: list(series.values)[-1] for series in closure.series}
    assert ends["Delivered"] == pytest.approx(relief.tons - measures.undelivered, abs=0.01)
    for topic in "Ship schedules", "Late cargo", "Assumptions":
        assert any(topic in words(slide) for slide in slides)
    assert not [name for name in zipfile.ZipFile(io.BytesIO(data)).namelist() if name.startswith("ppt/media")]


def test_the_fullest_deck_has_ten_slides_before_its_appendix():
    view = relay()
    remedy = Remedy((ExtendHorizon(5),), Objective.LATENESS, view.plan, view.measures, view.measures)
    comparison = Comparison(tuple(Side(name, view, Objective.LATENESS) for name in ("Base", "Other")))
    deck = Presentation(
        io.BytesIO(EXPORTS[".pptx"].write(Brief(view, remedies=(remedy,), comparison=comparison)))
    )
    topics = (
        "Bottom line",
        "Closure by unit",
        "Late cargo",
        "Options",
        "Comparison",
        "Ship schedules",
        "Sorties",
    )
    for slide, topic in zip(
        deck.slides, (*topics, "Port workload", "Routes", "rests on", "Appendix"), strict=False
    ):
        assert topic in words(slide)
    assert any("What waits at each hub" in words(slide) for slide in list(deck.slides)[11:])


def test_any_asset_gets_a_sheet_that_excel_allows():
    names = "Shipments", "shipments", "'a/b:[c]?'", "x" * 40 + "1", "x" * 40 + "2"
    scenario = crossing(assets=tuple(map(ship, names)), requirements=(cargo(quantity=5000.0),))
    view = checked(scenario, *(voyage(asset=name) for name in names))
    data = EXPORTS[".xlsx"].write(Brief(view))
    assert {sheet["A2"].value for sheet in load_workbook(io.BytesIO(data)).worksheets[-5:]} == set(names)
    assert read_plan(Upload("brief.xlsx", data)) == view.plan


@pytest.mark.parametrize("is_hostile", [False, True])
def test_long_sheets_have_the_same_cells_and_formats(is_hostile, monkeypatch, tmp_path):
    view = relay()
    if is_hostile:
        scenario = hostile()
        scenario = replace(scenario, settings=replace(scenario.settings, day_zero=date(2027, 3, 1)))
        view = PlanView(scenario, make_plan(scenario, method="heuristic").shipments)

    def cells():
        (path := tmp_path / "brief.xlsx").write_bytes(EXPORTS[".xlsx"].write(Brief(view)))
        assert not OpenXmlValidator().validate(path).errors
        book = load_workbook(path)
        return [(c.coordinate, c.value, c.data_type, c.number_format) for s in book for r in s for c in r]

    short = cells()
    monkeypatch.setattr(workbook, "LONG_SHEET", 1)
    assert cells() == short


def test_no_slide_repeats_a_shape_id(relief):
    for slide in Presentation(io.BytesIO(export(relief, ".pptx")[0])).slides:
        ids = slide.element.xpath("//p:cNvPr/@id")
        assert len(ids) == len(set(ids))


@pytest.mark.parametrize("suffix", [".pptx", ".xlsx"])
def test_office_files_keep_to_the_schema(suffix, tmp_path):
    path = tmp_path / f"brief{suffix}"
    path.write_bytes(export(hostile(), suffix)[0])
    assert [error.description for error in OpenXmlValidator().validate(path).errors] == []


@pytest.mark.parametrize("suffix", EXPORTS)
@pytest.mark.parametrize("lacked", [True, False])
def test_an_export_warns_of_a_plan_made_without_the_search(suffix, lacked):
    data = EXPORTS[suffix].write(Brief(two_trips(), lacked_search=lacked))
    if suffix != ".html":
        parts = zipfile.ZipFile(io.BytesIO(data))
        data = b"".join(map(parts.read, parts.namelist()))
    assert (LACKED_SEARCH.encode() in data) is lacked


def test_the_workbook_does_not_call_an_unknown_cost_zero():
    summary = load_workbook(io.BytesIO(EXPORTS[".xlsx"].write(Brief(two_trips()))))["Summary"]
    assert dict(summary.values)["Cost"] == "Not known"


def test_the_web_pages_charts_add_up_to_the_checkers_measures(relief):
    data, _, measures = export(relief, ".html")
    blocks = re.findall(r'<script type="application/json">(.*?)</script>', data.decode())
    charts = [json.loads(block) for block in blocks]

    def traces(topic):
        chart = next(chart for chart in charts if topic in chart["layout"]["title"]["text"])
        return {trace.get("name"): trace for trace in chart["data"]}

    delivered = next(trace for trace in charts[0]["data"] if trace["name"] == "Delivered")
    assert delivered["y"][-1] == pytest.approx(relief.tons - measures.undelivered, abs=0.01)
    assert delivered["x"][delivered["y"].index(delivered["y"][-1])] == measures.closure
    assert sum(traces("Tons by mode")["On time"]["x"]) == pytest.approx(
        relief.tons - measures.shortfall, abs=0.05
    )
    bars = traces("Closure by destination")["Arriving"]
    assert (
        max(base + days - 0.5 for base, days in zip(bars["base"], bars["x"], strict=True)) == measures.closure
    )


def test_hostile_text_stays_text_and_the_marking_heads_every_sheet_and_slide():
    scenario = hostile()
    data, plan, _ = export(scenario, ".xlsx")
    book = load_workbook(io.BytesIO(data))
    cells = [cell for sheet in book for row in sheet for cell in row]
    assert FORMULA in [cell.value for cell in cells]
    assert not [cell for cell in cells if cell.data_type == "f" or cell.hyperlink]
    assert {sheet["A1"].value for sheet in book} == {scenario.settings.marking}
    assert read_plan(Upload("brief.xlsx", data)) == plan
    slides = Presentation(io.BytesIO(export(scenario, ".pptx")[0])).slides
    assert all(scenario.settings.marking in words(slide) for slide in slides)


def test_people_and_dates_are_shown_as_such():
    people = cargo(quantity=90.0, passengers=450, cargo_type="passengers", group="1st Battalion")
    scenario = crossing(requirements=(people,))
    scenario = replace(scenario, settings=replace(scenario.settings, day_zero=date(2027, 3, 1)))
    headings, row = load_workbook(io.BytesIO(export(scenario, ".xlsx")[0]))["Requirements"].values
    shown = dict(zip(headings, row, strict=True))
    assert (shown["People"], shown["Group"], shown["Last arrival"].date()) == (
        450,
        people.group,
        date(2027, 3, 9),
    )


@pytest.mark.parametrize("name", ODD)
@pytest.mark.parametrize("suffix", EXPORTS)
def test_odd_plans_are_briefed(name, suffix):
    data = export(ODD[name], suffix)[0]
    assert (
        data.endswith(b"</html>")
        if suffix == ".html"
        else zipfile.ZipFile(io.BytesIO(data)).testzip() is None
    )


def test_the_command_briefs_only_a_valid_plan_in_a_known_form(tmp_path, capsys):
    plan = tmp_path / "shipments.csv"

    def brief(name):
        return main(["brief", str(FOLDER), "--plan", str(plan), "--out", str(tmp_path / name)])

    plan.write_bytes(PRINTED_PLAN)
    assert brief("brief.html") == 0
    assert "Not supportable" in (tmp_path / "brief.html").read_text(encoding="utf-8")
    assert brief("brief.pdf") == 2 and ".pptx" in capsys.readouterr().err
    plan.write_bytes(PRINTED_PLAN.replace(b"5000", b"9000"))
    assert brief("other.html") == 1 and not (tmp_path / "other.html").exists()


def test_the_command_adds_the_options_when_asked(tmp_path, capsys, monkeypatch):
    monkeypatch.setattr("deploy_core.workspace.study.seconds_for_trial", lambda scenario: 0.2)
    (plan := tmp_path / "shipments.csv").write_bytes(PRINTED_PLAN)
    command = ["brief", str(FOLDER), "--plan", str(plan), "--out", str(out := tmp_path / "brief.pptx")]
    assert main([*command, "--options"]) == 0
    titles = [slide.shapes.title.text for slide in Presentation(out).slides]
    assert any(title.startswith("What would help most") for title in titles)
    assert "--options" not in capsys.readouterr().err
