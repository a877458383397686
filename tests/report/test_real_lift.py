"""Two-leg journeys, several calls a day, fuel stops, people and items, on one hand-sized plan."""

import io
from dataclasses import replace
from itertools import pairwise

import pytest
from openpyxl import load_workbook

from deploy_core import make_plan, read_plan
from deploy_core.intake import Upload
from deploy_core.report.brief import Brief, reason_cells
from deploy_core.report.charts.airlift import airlift_chart
from deploy_core.report.charts.gantt import gantt_chart, hours_chart
from deploy_core.report.charts.heatmap import heatmaps
from deploy_core.report.charts.hubs import hubs_chart
from deploy_core.report.charts.trace import trace_chart
from deploy_core.report.data.arrivals import By, arrivals
from deploy_core.report.data.delivery import delivery_curve
from deploy_core.report.data.findings import findings
from deploy_core.report.data.hubs import hub_stocks
from deploy_core.report.data.journey import segments_of
from deploy_core.report.data.lift import tons_by_mode
from deploy_core.report.data.schedule import all_schedules, schedules
from deploy_core.report.data.sorties import fleets
from deploy_core.report.data.tables import trace_table
from deploy_core.report.data.workload import WorkloadKind, workloads
from deploy_core.report.export import EXPORTS
from deploy_core.report.map.flows import Role, flows
from deploy_core.report.summary import key_figures
from deploy_core.report.view import PlanView
from tests.report.plans import relay
from tests.solve.tight_case import tight_plan


@pytest.fixture(scope="module")
def view():
    return relay()


@pytest.fixture(scope="module")
def workbook(view):
    return EXPORTS[".xlsx"].write(Brief(view))


def unit(view, name):
    return next(schedule for schedule in all_schedules(view) if schedule.name == name)


def columns(workbook, sheet, *names):
    headings, *rows = load_workbook(io.BytesIO(workbook))[sheet].values
    return [tuple(row[headings.index(name)] for name in names) for row in rows]


def test_tons_that_change_asset_count_once(view):
    curve = delivery_curve(view)
    assert (curve.delivered, curve.overdue) == ([0, 10, 10, 50], [0, 0, 40, 0])
    assert {row.name: (row.tons, row.late) for row in tons_by_mode(view) if row.tons} == {
        "Air": (10, 0),
        "Sea and air in turn": (40, 40),
    }
    assert (
        gantt_chart(view, schedules(view, "air"), "").finding
        == "2 aircraft carry 50 tons, 40 tons of it late"
    )


def test_a_unit_closes_with_its_last_piece(view):
    [engineers] = arrivals(view, By.UNIT)
    assert (engineers.name, engineers.first, engineers.closes, engineers.due) == ("Engineers", 2, 4, 3)
    assert engineers.state(view.display) == "1 day late: 4 vehicles (40 tons)"


def test_key_figures_count_people_vehicles_and_ground_haul(view):
    figures = {figure.label: (figure.value, figure.note) for figure in key_figures(view)}
    assert figures["People on time"] == ("50", "of 50")
    assert figures["Vehicles on time"] == ("0", "of 4; 4 late")
    assert figures["Ground haul"] == ("1,200", "ton-miles")


def test_late_cargo_has_its_own_name_and_count(view):
    [reason] = findings(view).reasons
    assert reason_cells(reason, view.display)[:4] == (
        "Engineers (T1)",
        "CAMP",
        "4 vehicles (40 tons)",
        "1 day",
    )


def test_an_aircrafts_day_goes_by_the_hour(view):
    day = [(p.activity.name, *map(round, p.hours)) for p in unit(view, "HELO").periods if p.first == 2]
    assert day == [
        ("LOADING", 6, 7),
        ("LADEN", 7, 8),
        ("UNLOADING", 8, 9),
        ("EMPTY", 9, 10),
        ("LOADING", 10, 11),
        ("LADEN", 11, 12),
        ("UNLOADING", 12, 13),
    ]
    chart = hours_chart(view, [unit(view, "HELO")], 2, "")
    assert chart.finding == "Day 2: 4 calls by 1 aircraft"
    [waiting] = (trace for trace in chart.figure.data if trace.name == "Waiting")
    assert (waiting.base, waiting.x) == ((1.5,), (0.25,))  # cut at midnight


def test_sorties_are_laden_flights(view):
    helo, jet = fleets(view)
    assert (helo.sorties, helo.late_sorties, helo.flying) == ({2: 2}, {}, {2: 1})
    assert (jet.sorties, jet.late_sorties) == ({1: 1}, {1: 1})  # the trucks end up late
    assert airlift_chart(view, fleets(view)).finding == "3 sorties in all; the peak is 2 on day 2, by HELO"


def test_parking_is_shown_in_hours_and_is_full_when_no_call_fits():
    def hub(view):
        [row] = (row for row in workloads(view, WorkloadKind.BERTHS) if row.limited)
        return row

    view = relay()
    assert [(load.used, load.calls, load.full) for load in hub(view).loads[:2]] == [
        (2, 1, False),
        (2, 2, False),
    ]
    [chart] = heatmaps(view, WorkloadKind.BERTHS, [hub(view)])
    assert "2 calls, 2 parking hours: 67% of 3 parking hours" in chart.figure.data[0].hovertext[0][1]
    shorter = [replace(port, open_hours=2.5) for port in view.scenario.ports]
    assert hub(relay(ports=tuple(shorter))).full_days == 2


def test_a_limited_road_has_a_row(view):
    [road] = workloads(view, WorkloadKind.ROADS)
    assert (road.name(view), road.peak.day, road.peak.share) == ("CAMP – Ormoc", 4, 0.8)


def test_the_map_goes_through_the_fuel_stop_and_marks_the_hub(view):
    moving = flows(view)
    assert (moving.roles["GAS"], moving.roles["HUB"]) == (Role.FUEL_STOP, Role.HUB)
    flown = {(flow.start, flow.end): flow.tons for flow in moving.legs if flow.mode == "air"}
    assert flown == {("BASE", "GAS"): 50, ("GAS", "HUB"): 50, ("HUB", "PAD"): 10}


def test_cargo_waits_at_the_hub_until_it_is_loaded_again(view):
    [stock] = hub_stocks(view)
    assert (stock.waiting, stock.mean_days) == ([50, 40, 0, 0], 1.8)
    assert hubs_chart(view, [stock]).finding == "Cargo waiting at Mactan peaks at 50 tons on day 1"


def test_a_trace_has_both_legs_the_wait_and_the_ground_miles(view):
    steps = [(s.mode, s.places, s.first, s.last, s.ground_miles) for s in segments_of(view, view.journeys[0])]
    assert steps == [
        ("air", ("BASE", "GAS", "HUB"), 1, 1, None),
        (None, ("HUB",), 1, 3, None),
        ("land", ("HUB", "QUAY"), 3, 3, 10),
        ("sea", ("QUAY", "ISLE"), 3, 4, None),
        ("land", ("ISLE", "CAMP"), 4, 4, 20),
    ]
    assert trace_table(view, "T1")["Where"][0] == "BASE → Mactan, refuelling at GAS"
    figure = trace_chart(view, view.outcomes[0]).figure
    assert figure.layout.yaxis.ticktext == ("JET, then BOAT",)
    assert all(length > 0 for trace in figure.data if trace.type == "bar" for length in trace.x)


def test_the_workbook_reads_back_with_its_hours_and_journeys(view, workbook):
    assert read_plan(Upload("brief.xlsx", workbook)) == view.plan


def test_each_fleet_port_and_unit_gets_its_own_lines(workbook):
    assert columns(workbook, "HELO", "Time", "Port", "Work", "People")[:2] == [
        ("06:00", "Mactan", "Load", 25),
        ("08:00", "PAD", "Unload", 25),
    ]
    calls = columns(
        workbook, "Port calls", "Port", "Day", "Arrives from", "Tons off", "People on", "Leaves for"
    )
    assert [call[1:] for call in calls if call[0] == "Mactan"] == [
        (1, "GAS", 50, None, "(work done)"),
        (2, "(in port)", None, 25, "PAD"),
        (2, "PAD", None, 25, "PAD"),
    ]
    assert columns(
        workbook, "Unit movements", "Unit", "People", "Vehicles", "Then by", "Arrives", "Days late"
    ) == [
        ("Engineers", 50, None, "HELO", 2, None),
        ("Engineers", None, 4, "BOAT", 4, 1),
    ]


@pytest.mark.parametrize("seed", range(40))
def test_the_figures_agree_with_the_checker_under_every_rule(seed):
    view = PlanView(*tight_plan(seed, real_lift=True))
    moved = pytest.approx(view.scenario.tons - view.measures.undelivered, abs=0.1)
    assert delivery_curve(view).delivered[-1] == moved
    assert sum(row.tons for row in tons_by_mode(view)) == moved
    assert sum(row.tons - row.missed for row in arrivals(view, By.UNIT)) == moved
    for kind in WorkloadKind:
        assert all((load.share or 0) <= 1 for row in workloads(view, kind) for load in row.loads)
    for schedule in all_schedules(view):
        assert all(a.end == pytest.approx(b.start, abs=1e-3) for a, b in pairwise(schedule.periods))
    for journey in view.journeys:
        steps = segments_of(view, journey)
        assert all((a.places[-1], a.last) == (b.places[0], b.first) for a, b in pairwise(steps))
        assert not steps or (steps[-1].places[-1], steps[-1].last) == (
            view.requirement(journey).destination,
            journey.arrive_day,
        )


def test_the_map_leaves_out_a_stop_that_only_an_empty_flight_makes():
    view = relay()
    jet = view.scenario.assets[0]
    stores = replace(view.scenario.requirements[0], origin="HUB", destination="PAD")
    scenario = replace(view.scenario, assets=(jet,), requirements=(stores,))
    moving = flows(PlanView(scenario, make_plan(scenario, method="heuristic").shipments))
    assert moving.refuellings["GAS"] and set(moving.roles) == {"HUB", "PAD"}
