"""The past stands from day to day, and all that speaks of a plan respects it."""

from dataclasses import replace

import pytest

from deploy_core import Objective
from deploy_core.explain.reason import Cause
from deploy_core.explain.remedies import find_remedies
from deploy_core.explain.under_way import too_late
from deploy_core.plan.hindsight import require_in_the_future
from deploy_core.plan.past import Fate, Past
from deploy_core.report.charts.gantt import gantt_chart
from deploy_core.report.data.comparison import Comparison
from deploy_core.report.data.findings import findings
from deploy_core.report.data.hand_on import port_calls_table
from deploy_core.report.data.orders import order_rows
from deploy_core.report.data.schedule import Activity, all_schedules
from deploy_core.report.data.unfinished import unfinished_table
from deploy_core.report.summary import headline
from deploy_core.scenario import GroundLink, Lane, Port
from deploy_core.scenario import changes as c
from deploy_core.solve.effect.judgement import Certainty
from deploy_core.workspace import events
from deploy_core.workspace.changes import WhatIf
from deploy_core.workspace.jobs.messages import Planning
from deploy_core.workspace.jobs.solving import solve
from deploy_core.workspace.run import Options
from deploy_core.workspace.saved import Saved
from deploy_core.workspace.tasks import as_what_if
from tests.cases import cargo, crossing, ship
from tests.report.plans import voyage
from tests.solve.operation_days import first_day, next_day, operation
from tests.solve.tight_case import tight_plan

AT_SEA = (voyage(),)  # leaves on day 1, loads on day 2, unloads on day 7 and arrives on day 8
SHIP = ("SHIP", 1)
LOSS = events.loss(crossing(), AT_SEA, (), SHIP, 4)


def steps(run):
    return [(x.asset, x.depart_day, x.load_day, x.unload_day, x.arrive_day) for x in run.result.shipments]


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", [1, 2, 4, 5, 7, 31, 44, 127])
def test_the_past_stands_through_several_days_of_news(seed):
    assert len(list(operation(*tight_plan(seed, real_lift=True), seed))) == 4


def test_a_lost_ship_keeps_its_past_on_later_days_and_its_cargo_stays_lost():
    base = first_day(crossing(), AT_SEA)
    lost = next_day(base, 4, LOSS)
    assert order_rows(base.view, lost.view)[0][:2] == ("SHIP", "Lost")
    sides = base.as_side("Base"), lost.as_side("Now", base)
    assert Comparison(sides).finding(sides[1]) == "Now: 1,000 tons lost"
    view = next_day(lost, 6, c.ExtendHorizon(30), c.AddLift("SHIP")).view
    [schedule] = all_schedules(view)
    assert [(x.activity, x.start, x.end, x.tons) for x in schedule.periods[1:]] == [
        (Activity.LOADING, 2, 3, 1000),
        (Activity.LADEN, 3, 4, 1000),
    ]
    assert view.plan == () and view.throughput == {("FORT", 1): 1000, ("HOME", 2): 1000}
    assert gantt_chart(view, [schedule], "").finding.endswith("1,000 tons of it lost")
    assert "1,000 tons lost" in headline(view)
    assert (list(unfinished_table(view)["Fate"]), list(port_calls_table(view)["Day"])) == (["Lost"], [2])
    [reason] = findings(view).reasons
    assert (reason.cause, reason.fixes) == (Cause.LOST, ())


def test_a_ship_that_is_added_like_a_lost_one_is_not_lost():
    scenario = crossing(requirements=(cargo(), cargo("R2", required_day=30)))
    assert steps(next_day(first_day(scenario, AT_SEA), 4, LOSS, c.AddLift("SHIP"))) == [
        ("SHIP", 4, 5, 10, 11)
    ]


def test_a_ship_that_sailed_without_its_cargo_keeps_its_call_and_the_cargo_waits_on_the_pier():
    missed = events.missed_lift(crossing(), SHIP, "R1", 4)
    run = next_day(first_day(crossing(), AT_SEA), 4, missed, objective=Objective.SHORTFALL)
    assert [each.fate for each in run.unfinished] == [Fate.LEFT_BEHIND, Fate.WAITING]
    assert list(port_calls_table(run.view)["Day"]) == [2] and not run.view.throughput["HOME", 2]
    assert steps(next_day(run, 9)) == [("SHIP", 1, 9, 14, 15)]


def test_cargo_on_the_pier_leaves_a_late_ship_for_another():
    base = first_day(crossing(assets=(ship(), ship("SPARE"))), AT_SEA)
    run = next_day(base, 2, c.HoldUp("SHIP", None, 2, "HOME", 9))
    assert (steps(run), run.result.broken_pins) == ([("SPARE", 1, 2, 7, 8)], ())


def test_cargo_ashore_waits_for_its_destination_to_open():
    run = next_day(first_day(crossing(), AT_SEA), 8, c.LimitPlace("CAMP", 8, 11))
    assert steps(run) == [("SHIP", 1, 2, 7, 12)]


def test_cargo_that_cannot_be_landed_is_not_sent_again_from_its_origin():
    base = crossing()
    scenario = crossing(
        assets=(ship(), ship("JET", mode="air", location="A", speed=400.0)),
        ports=(*base.ports, Port(id="A", mode="air"), Port(id="B", mode="air")),
        lanes=(*base.lanes, Lane(start="A", end="B", miles=1200)),
        ground=(
            *base.ground,
            *(GroundLink(start=a, end=b, mode="truck", days=1) for a, b in (("FORT", "A"), ("B", "CAMP"))),
        ),
    )
    run = next_day(first_day(scenario, AT_SEA), 4, c.LimitPlace("AWAY", 4, 40))
    assert (steps(run), [each.fate for each in run.unfinished]) == ([], [Fate.STRANDED])
    assert run.result.broken_pins[0].endswith("AWAY is closed on day 7.")


def test_a_withdrawn_unit_of_a_fleet_unloads_and_does_no_more():
    scenario = crossing(assets=(ship(count=2),), requirements=(cargo(quantity=3000.0),))
    run = next_day(first_day(scenario, AT_SEA), 4, events.withdrawal(scenario, SHIP, 4))
    assert sorted((x.unit, x.load_day) for x in run.result.shipments) == [(1, 2), (2, 5), (2, 15)]


@pytest.mark.parametrize(
    ("today", "change"),
    [
        (4, c.DropCargo(("R1",))),
        (2, c.DelayCargo(("R1",), 3)),
        (2, c.GrowCargo(None, -50)),
        (4, c.ChangeLift("SHIP", "capacity", 500)),
        (4, c.LoseLift("SHIP")),
        (9, c.CutRoad("AWAY", "CAMP")),
    ],
)
def test_a_change_that_would_undo_the_past_is_refused_but_not_before_it_begins(today, change):
    require_in_the_future(change, crossing(), AT_SEA, Past(1))
    with pytest.raises(c.ChangeError, match="comes too late"):
        require_in_the_future(change, crossing(), AT_SEA, Past(today))


@pytest.mark.parametrize(
    ("plan", "today", "days_late", "tons"),
    [(AT_SEA, 4, 2, 0), (AT_SEA, 4, 3, 1000), ((), 3, 0, 0), ((), 4, 0, 1000)],
)
def test_only_what_can_no_longer_be_on_time_is_proven_late(plan, today, days_late, tons):
    reports = [c.HoldUp("SHIP", None, today, "AWAY", 7 + days_late)] * bool(days_late)
    run = next_day(first_day(crossing(), plan), today, *reports)
    assert too_late(run.scenario, run.result.shipments, run.view.past) == tons


def test_a_remedy_leaves_the_past_alone():
    scenario = crossing(requirements=(cargo(), cargo("R2", required_day=11)))
    run = next_day(first_day(scenario, AT_SEA), 4)
    trials = find_remedies(scenario, run.result.shipments, iterations=300, pins=run.own_pins)
    best = trials.remedies[0]
    assert best.sentence() == "Add 1 more like SHIP, ready on day 4"
    assert sorted(x.depart_day for x in best.plan) == [1, 4]


def test_a_closure_that_frees_held_cargo_is_not_said_to_help():
    scenario = crossing(assets=(ship(), ship("SPARE")))
    base = first_day(scenario, (voyage(load=12, unload=17),))
    terms = WhatIf(held_units=frozenset({SHIP}))
    task = Planning(
        c.LimitPlace("AWAY", 17, 17).apply(scenario),
        Options(iterations=300, time_limit=0.1),
        what_if=terms,
        cores=1,
    )
    finished = solve(as_what_if(task, Saved(), scenario, base))
    assert finished.result.value < base.result.value
    assert finished.judgement.certainty is Certainty.NOT_COMPARABLE


@pytest.mark.parametrize(
    ("pins", "ending"),
    [
        ([c.PutOn("SPARE", None, ("R1",))], "1,000 tons of it were loaded before today."),
        ([c.KeepOff("SHIP", None, ("R2",)), c.KeepOff("SPARE", None, ("R2",))], "arrives by the horizon."),
        ([c.PutOn("SPARE", None, ("R2",)), c.Withdraw("SPARE", None, 4)], "it is lost or withdrawn."),
        ([c.PutOn("SPARE", None, ("R2",)), c.KeepOff("SPARE", None, ("R2",))], "keeps the cargo off it."),
    ],
)
def test_a_cargo_pin_that_cannot_hold_says_why(pins, ending):
    scenario = crossing(assets=(ship(), ship("SPARE")), requirements=(cargo(), cargo("R2")))
    assert next_day(first_day(scenario, AT_SEA), 4, *pins).broken_pins[0].endswith(ending)


def test_a_late_ship_has_a_berth_before_one_that_has_not_yet_loaded():
    scenario = crossing(
        requirements=(cargo(), cargo("R2", required_day=30)),
        assets=(ship(), ship("NEXT")),
        ports=(Port(id="HOME", mode="sea"), Port(id="AWAY", mode="sea", berths=1)),
    )
    waiting = replace(voyage("R2", load=4, unload=9, asset="NEXT"), depart_day=1)
    run = next_day(first_day(scenario, (*AT_SEA, waiting)), 4, c.HoldUp("SHIP", None, 4, "AWAY", 9))
    assert steps(run)[0] == ("SHIP", 1, 2, 9, 10)


def test_no_order_is_given_for_what_a_lost_ship_had_already_landed():
    scenario = crossing(requirements=(cargo(quantity=2000.0),))
    plan = (voyage(tons=500.0), voyage(tons=500.0, unload=8), voyage(load=13, unload=18))
    base = first_day(scenario, plan)
    run = next_day(base, 8, events.loss(scenario, plan, (), SHIP, 8))
    assert [row[1] for row in order_rows(base.view, run.view)] == ["Lost", "Cancel"]
