"""A replan leaves a flight's hours alone unless it must change them."""

import pytest

from benchmarks.generate import generate
from deploy_core import check_plan, make_plan
from deploy_core.solve.construct.warm_start import calls_within
from deploy_core.solve.model.bookings import as_records
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.model.shipments import bookings_of, shipments_of
from deploy_core.solve.planner import plan_from
from deploy_core.solve.replan.hours import with_earlier_hours

QUICK = {"iterations": 1500, "time_limit": 0.2}


def retimed(scenario, plan, earlier):
    problem = problem_of(scenario)
    calls = calls_within(problem, bookings_of(problem, earlier))
    return shipments_of(problem, with_earlier_hours(problem, as_records(bookings_of(problem, plan)), calls))


def calls_in(plan):
    return {(x.asset, x.unit, *end) for x in plan for end in ((x.poe, *x.loaded_at), (x.pod, *x.unloaded_at))}


@pytest.mark.parametrize("seed", range(4))
def test_hours_come_back_and_every_rule_is_kept(seed):
    scenario = generate("islands", "small", seed=seed).scenario
    plan, other = (make_plan(scenario, seed=each, **QUICK) for each in (0, 1))
    soonest = retimed(scenario, plan.shipments, ())
    assert calls_in(soonest) != calls_in(plan.shipments)
    assert calls_in(retimed(scenario, soonest, plan.shipments)) == calls_in(plan.shipments)
    for each in soonest, retimed(scenario, plan.shipments, other.shipments):
        check = check_plan(scenario, each)
        assert (check.faults, check.measures) == ((), plan.measures)


def test_a_replan_ends_with_the_hours_of_the_plan_that_it_favours():
    case = generate("islands", "small", seed=0)
    plan = make_plan(case.scenario, **QUICK).shipments
    soonest = retimed(case.scenario, plan, ())
    kept = plan_from(case.scenario, soonest, favoured=plan, method="heuristic").shipments
    assert calls_in(kept) == calls_in(plan) != calls_in(soonest)
