from dataclasses import replace

import pytest

from deploy_core.scenario import GroundLink, Lane, Outage, Port, Scenario
from tests.cases import ship


def roads(*links):
    rows = (GroundLink(start=a, end=b, mode="truck", days=days, capacity=tons) for a, b, days, tons in links)
    return Scenario(ground=tuple(rows)).network


def test_ties_over_ground_go_to_the_fewest_links_and_then_the_first_ids():
    square = ("A", "Y", 1, 1), ("Y", "Z", 1, 1), ("A", "X", 1.5, 1), ("X", "Z", 0.5, 1)
    assert roads(*square).ground_path("A", "Z") == ("A", "X", "Z")
    assert roads(*square, ("A", "Z", 2, 1)).ground_path("A", "Z") == ("A", "Z")
    assert roads(*square, ("A", "Z", 2.1, 1)).ground_links("Z", "A") == [("X", "Z"), ("A", "X")]
    assert roads(*square).ground_path("A", "ELSEWHERE") is None


def test_of_two_rows_the_quicker_counts_and_at_a_tie_the_first():
    assert roads(("A", "B", 2, 5), ("B", "A", 1, 7), ("A", "B", 1, 9)).link_capacity("A", "B") == 7


JET = ship(mode="air", location="A", speed=400, hours_per_day=12, turnaround_hours=3, range=2000)
AIRWAYS = Scenario(
    ports=tuple(Port(id=name, mode="air") for name in ("A", "B", "M", "N", "FAR")),
    lanes=tuple(
        Lane(start=start, end=end, miles=miles)
        for start, end, miles in (
            ("A", "M", 1100), ("M", "N", 1100), ("N", "B", 1100), ("A", "FAR", 2000), ("FAR", "B", 2000)
        )
    ),
    outages=(Outage(place="FAR", first_day=4, last_day=5, capacity=0),),
).network  # fmt: skip


def test_the_quickest_chain_counts_the_time_spent_at_stops():
    assert AIRWAYS.route(JET, "A", "B").stops == ("FAR",)
    assert AIRWAYS.route(replace(JET, turnaround_hours=1), "A", "B").stops == ("M", "N")
    assert AIRWAYS.route(replace(JET, range=3300), "A", "B").stops == ()


@pytest.mark.parametrize(("days", "stops"), [((1, 3), ("FAR",)), ((1, 4), ("M", "N")), ((6, 9), ("FAR",))])
def test_a_closed_stop_reroutes_the_flight(days, stops):
    assert AIRWAYS.route(JET, "A", "B", AIRWAYS.closed_ports(*days)).stops == stops


def test_the_gap_between_calls_is_the_longer_of_the_way_and_the_pace():
    route = AIRWAYS.route(JET, "A", "B")
    assert (route.way_hours(JET), route.paced_hours(JET), route.gap_hours(JET)) == (13, 20, 20)
    tireless = replace(JET, hours_per_day=24)
    assert (route.gap_hours(tireless), route.gap_hours(tireless, first=True)) == (16, 13)
