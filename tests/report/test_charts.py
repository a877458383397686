from dataclasses import replace

import pytest

from deploy_core.report.charts.closure import closure_chart
from deploy_core.report.charts.gantt import gantt_chart
from deploy_core.report.charts.heatmap import heatmaps
from deploy_core.report.charts.pagination import arrival_charts
from deploy_core.report.data.delivery import delivery_curve
from deploy_core.report.data.schedule import schedules
from deploy_core.report.data.workload import WorkloadKind, workloads
from deploy_core.report.view import PlanView
from deploy_core.scenario import Outage, Port
from deploy_core.solve.planner import make_plan
from tests.cases import cargo, crossing, random_scenario
from tests.report.plans import checked, two_trips, voyage

LIMITED_HOME = (Port(id="HOME", mode="sea", capacity=1000.0, berths=2), Port(id="AWAY", mode="sea"))


def traces(chart):
    return {trace.name: trace for trace in chart.figure.data}


def heatmaps_of(view, resource):
    return heatmaps(view, resource, workloads(view, resource))


def test_the_gantt_chart_marks_late_cargo_and_lists_the_manifest():
    view = two_trips()
    chart = gantt_chart(view, schedules(view, "sea"), "Ships")
    assert chart.finding == "1 ship carries 1,600 tons, 600 tons of it late"
    assert traces(chart)["Unloads late cargo"].x == (19,)
    laden = traces(chart)["Sailing laden"]
    assert laden.text == ("1,000 tons", "600 tons")
    assert traces(chart)[None].text == ("HOME", "AWAY") * 2
    assert "R2: 600 tons, <b>10 days late</b>" in laden.hovertext[1]


def test_limited_ports_show_shares_and_the_rest_show_tons():
    shares, tons = heatmaps_of(two_trips(ports=LIMITED_HOME), WorkloadKind.PORTS)
    assert [z for z in shares.figure.data[0].z[0] if z] == [100, 60]
    assert [z for z in tons.figure.data[0].z[0] if z] == [1000, 600]
    assert shares.finding == "HOME is full most often: on 1 day"


@pytest.mark.parametrize("resource", [WorkloadKind.PORTS, WorkloadKind.BERTHS])
def test_closed_days_are_told_from_idle_ones(resource):
    shut = tuple(Outage(place=port, first_day=4, last_day=5, capacity=0) for port in ("HOME", "AWAY"))
    limited, unlimited = heatmaps_of(two_trips(ports=LIMITED_HOME, outages=shut), resource)
    for chart in limited, unlimited:
        assert traces(chart)["Closed"].x == (4, 5)
        day_3, day_4 = chart.figure.data[0].hovertext[0][2:4]
        assert "Idle" in day_3 and "Closed" in day_4


def test_early_cargo_does_not_hide_overdue_cargo():
    scenario = crossing(requirements=(cargo(required_day=30), cargo("R2", required_day=10)))
    chart = closure_chart(checked(scenario, voyage(), voyage("R2", load=12, unload=17)))
    assert chart.finding == "Overdue cargo peaks at 1,000 tons on day 10"


def test_users_text_is_never_markup():
    text = "<a href='x'>%{x}</a>"
    ports = (Port(id="HOME", name=text, mode="sea"), Port(id="AWAY", mode="sea"))
    scenario = replace(crossing(requirements=(cargo(text),), ports=ports), name=text)
    view = checked(scenario, voyage(text))
    for chart in gantt_chart(view, schedules(view, "sea"), text), *heatmaps_of(view, WorkloadKind.PORTS):
        drawn = str(chart.figure.to_dict())
        assert "&lt;a href" in drawn and "<a href" not in drawn


@pytest.mark.parametrize("seed", range(25))
def test_chart_data_agree_with_the_checker(seed):
    scenario = random_scenario(seed)
    result = make_plan(scenario, "lateness", method="heuristic", iterations=1)
    view = PlanView(scenario, result.shipments)
    units = schedules(view, "sea") + schedules(view, "air")
    lifted = sum(shipment.quantity for shipment in view.plan if shipment.asset)
    assert len(units) == result.measures.assets
    assert sum(s.quantity for unit in units for s in unit.carried) == pytest.approx(lifted)
    handled = sum(load.used for row in workloads(view, WorkloadKind.PORTS) for load in row.loads)
    assert handled == pytest.approx(2 * lifted)
    delivered = delivery_curve(view).delivered[-1]
    assert delivered == pytest.approx(scenario.tons - result.measures.undelivered, abs=0.1)


def test_a_title_points_to_no_peak_too_small_to_see():
    scenario = crossing(requirements=(cargo(), cargo("R2", quantity=5.0)))
    view = checked(scenario, voyage(), voyage("R2", 5.0, load=14, unload=19))
    assert closure_chart(view).finding == "Overdue cargo stays under 1% of the 1,005 tons due"


def test_a_port_that_nothing_uses_has_no_row():
    view = two_trips(ports=(*LIMITED_HOME, Port(id="IDLE", mode="sea", capacity=5.0)))
    assert [row.places for row in workloads(view, WorkloadKind.TIGHTEST)] == [("HOME",), ("AWAY",)]


def test_a_unit_that_closes_by_its_last_due_day_shows_the_earlier_one_that_it_missed():
    rows = cargo(group="Battery", required_day=6), cargo("R2", group="Battery", required_day=25)
    view = checked(crossing(requirements=rows), voyage(), voyage("R2", load=14, unload=19))
    chart = next(arrival_charts(view, 20))
    assert chart.finding == "Part of Battery is 2 days late"
    assert (traces(chart)["Part overdue"].x, traces(chart)["Due"].x) == ((6.5,), (25.5,))
