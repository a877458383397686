"""Replanning once the operation has begun, and with cargo pinned."""

import random
from dataclasses import replace

import pytest

from deploy_core import Objective, check_plan
from deploy_core.plan.calls import calls_of
from deploy_core.plan.past import Fate, Past
from deploy_core.plan.shipment import by_unit
from deploy_core.report.data.schedule import Activity, all_schedules
from deploy_core.report.view import PlanView
from deploy_core.scenario import GroundLink, Lane, Port
from deploy_core.scenario import changes as c
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.model.timing import NO_TIME
from deploy_core.solve.replan.positions import from_today
from deploy_core.solve.replan.replanning import Pins, replan
from deploy_core.workspace import events
from tests.cases import cargo, crossing, ship
from tests.report.plans import voyage
from tests.solve.test_replanning import history
from tests.solve.tight_case import tight_plan

QUICK = {"iterations": 400, "time_limit": 0.05, "workers": 1}
AT_SEA = (voyage(),)  # loads on day 2, and unloads on day 7
SHIP = ("SHIP", 1)


def replanned(scenario, plan, today, *pins, objective="lateness", **options):
    scenario = c.apply_changes(scenario, pins)
    result = replan(
        scenario, plan, objective, pins=Pins(freeze_day=today - 1, others=pins), **QUICK | options
    )
    assert check_plan(scenario, result.shipments).faults == ()
    return result


def days(result):
    return [(x.asset, x.load_day, x.unload_day) for x in result.shipments]


@pytest.mark.parametrize("broken_down", [False, True])
def test_a_ship_that_is_late_at_sea_keeps_its_cargo_and_is_not_delayed_twice(broken_down):
    late = events.hold_up(crossing(), AT_SEA, (), SHIP, 4, 3, broken_down=broken_down)
    result = replanned(crossing(), AT_SEA, 4, late)
    assert (days(result), result.value, result.broken_pins) == ([("SHIP", 2, 10)], 1000, ())
    assert replanned(crossing(), result.shipments, 5, late).shipments == result.shipments


@pytest.mark.parametrize("method", ["optimize", "heuristic", "columns"])
def test_an_idle_ship_sets_out_today_and_not_before(method):
    scenario = crossing(assets=(ship(location="AWAY"),))
    result = replanned(scenario, (), 10, method=method)
    assert days(result) == [("SHIP", 15, 20)]
    [schedule] = all_schedules(PlanView(scenario, result.shipments, Past(10)))
    assert [(p.activity, p.start) for p in schedule.periods[:2]] == [
        (Activity.WAITING, 1),
        (Activity.EMPTY, 10),
    ]


def test_cargo_that_is_lost_counts_as_not_moved_and_the_ship_does_no_more():
    scenario = crossing(requirements=(cargo(quantity=1500.0),), assets=(ship(), ship("SPARE")))
    plan = (voyage(), voyage(tons=500.0, load=12, unload=17))
    result = replanned(scenario, plan, 4, events.loss(scenario, plan, (), SHIP, 4))
    assert (days(result), result.missed, result.broken_pins) == ([("SPARE", 5, 10)], 1000, ())


def test_cargo_that_missed_its_ship_takes_the_next_from_the_pier():
    scenario = crossing(assets=(ship(), ship("SPARE")))
    result = replanned(scenario, AT_SEA, 4, events.missed_lift(scenario, SHIP, "R1", 4))
    assert (days(result), result.shipments[0].depart_day) == ([("SPARE", 4, 9)], 1)


def test_a_ship_turns_aside_from_where_it_is():
    base = crossing()
    scenario = replace(
        base,
        ports=(*base.ports, Port(id="MIDWAY", mode="sea")),
        lanes=(
            *base.lanes,
            Lane(start="HOME", end="MIDWAY", miles=480),
            Lane(start="MIDWAY", end="AWAY", miles=720),
        ),
        ground=(*base.ground, GroundLink(start="MIDWAY", end="CAMP", mode="truck", days=6)),
    )
    closed = c.LimitPlace("AWAY", 7, 40).apply(scenario)
    assert [days(replanned(closed, AT_SEA, today))[0][2] for today in (4, 7)] == [4, 10]


def test_fewest_assets_counts_a_ship_that_has_already_sailed_once():
    scenario = crossing(
        requirements=(cargo(), cargo("R2", required_day=30)), assets=(ship(), ship("SPARE", available_day=3))
    )
    plan = (voyage(), voyage("R2", load=12, unload=17, asset="SPARE"))
    assert replanned(scenario, plan, 4, objective="assets").value == 1


def test_cargo_goes_on_the_unit_that_it_is_put_on_and_stays_off_the_one_it_is_kept_off():
    scenario = crossing(requirements=(cargo(), cargo("R2")), assets=(ship(count=3), ship("SLOW", speed=5.0)))
    plan = (voyage(), voyage("R2", unit=2))

    def carriers(*pins):
        result = replan(scenario, plan, pins=Pins(others=pins), **QUICK)
        return {(x.requirement, x.asset, x.unit) for x in result.shipments}

    assert carriers(c.PutOn("SLOW", None, ("R1",))) == {("R1", "SLOW", 1), ("R2", "SHIP", 2)}
    assert carriers(c.KeepOff("SHIP", 1, ("R1", "R2"))) == {("R1", "SHIP", 3), ("R2", "SHIP", 2)}


def disturbed(seed):
    """A plan that fills every limit, under all the rules, and something that befalls it."""
    rng, (scenario, plan) = random.Random(seed), tight_plan(seed, real_lift=True)
    carried = [x for x in plan if x.asset]
    if not carried:
        return scenario, plan, 1, ()
    row = rng.choice(carried)
    unit, today = (row.asset, row.unit), rng.randint(row.load_day, row.unload_day + 1)
    pins = rng.choice(
        [
            (),
            (
                events.hold_up(
                    scenario, plan, (), unit, today, rng.randint(1, 3), broken_down=rng.random() < 0.5
                ),
            ),
            (events.loss(scenario, plan, (), unit, today),),
            (events.missed_lift(scenario, unit, row.requirement, today),),
            (c.KeepOff(*unit, (row.requirement,)),),
        ]
    )
    return scenario, plan, today, pins


@pytest.mark.filterwarnings("error::RuntimeWarning")
@pytest.mark.parametrize("seed", [*range(20), 167])
def test_under_every_rule_the_past_stands_and_each_report_holds(seed):
    scenario, plan, today, pins = disturbed(seed)
    result = replanned(scenario, plan, today, *pins, objective=list(Objective)[seed % 5])
    unfinished = Pins(freeze_day=today - 1, others=pins, plan=plan).unfinished_by(scenario, result.shipments)
    waiting = (each.last for each in unfinished if each.fate is Fate.WAITING)
    before, after = history(plan, today - 1), history((*result.shipments, *waiting), today - 1)
    assert all(tons <= before.get(what, 0) + 0.02 for what, tons in after.items())
    if not pins:
        assert result.broken_pins == () and after == pytest.approx(before)
    for pin in pins:
        own = by_unit(result.shipments).get((pin.asset, pin.unit or 1), [])
        coming = [call.day for call in calls_of(own) if call.day >= today]
        if isinstance(pin, c.HoldUp):
            assert min(coming, default=pin.day) >= pin.day
            assert result.broken_pins or after == pytest.approx(before)
        elif isinstance(pin, c.LoseUnit):
            assert coming == []
        elif isinstance(pin, c.KeepOff):
            left = {
                x.journey or x for x in result.shipments if x.depart_day is not None and x.depart_day < today
            }
            assert all((x.journey or x) in left for x in own if x.requirement in pin.requirements)


def test_a_port_that_a_unit_cannot_reach_has_no_time():
    """The search compares times with NO_TIME itself, and would index days with a later one."""
    base = crossing()
    problem = problem_of(replace(base, ports=(*base.ports, Port(id="FIELD", mode="air"))))
    assert from_today(problem, [], Past(4)).not_before.max() == NO_TIME


def test_a_late_ship_waits_for_a_berth_that_another_under_way_has():
    scenario = crossing(
        requirements=(cargo(), cargo("R2")),
        assets=(ship(), ship("NEXT")),
        ports=(Port(id="HOME", mode="sea"), Port(id="AWAY", mode="sea", berths=1)),
    )
    plan = (voyage(), voyage("R2", load=3, unload=8, asset="NEXT"))
    result = replanned(scenario, plan, 4, c.HoldUp("SHIP", None, 4, "AWAY", 8))
    assert (days(result), result.broken_pins) == ([("SHIP", 2, 9), ("NEXT", 3, 8)], ())
