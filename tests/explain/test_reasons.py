from datetime import date

import pytest

from deploy_core import make_plan
from deploy_core.explain.bottlenecks import bottlenecks_of
from deploy_core.explain.reason import Cause
from deploy_core.explain.reasons import reasons_for
from deploy_core.plan.measures import outcomes
from deploy_core.report.charts.heatmap import heatmaps
from deploy_core.report.data.workload import WorkloadKind, workloads
from deploy_core.report.display import Display
from deploy_core.report.view import PlanView
from tests.cases import crossing, random_scenario
from tests.explain import causes


def plan_of(scenario):
    return make_plan(scenario, method="heuristic").shipments


@pytest.mark.parametrize(
    ("name", "cause", "words"),
    [
        ("NO_ASSET", Cause.NO_ASSET, "no ship or aircraft that can carry general cargo"),
        ("NO_PORT", Cause.NO_PORT, "may work at HOME"),
        ("NO_ROAD", Cause.NO_PORT, "No road or railway joins CAMP to any port"),
        ("NO_EQUIPMENT", Cause.NO_EQUIPMENT, "It needs crane, which AWAY lacks"),
        ("NO_LANE", Cause.NO_ROUTE, "HOME to AWAY"),
        ("NO_LAND_ROUTE", Cause.NO_ROUTE, "No road or railway joins FORT to CAMP"),
        (
            "DUE_TOO_SOON",
            Cause.TOO_SOON,
            "due on day 6, but cannot arrive before day 8: ready on day 1, then 1 day overland to HOME, "
            "5 days by sea to AWAY, 1 day overland to CAMP.",
        ),
        ("SHIP_NOT_READY", Cause.TOO_SOON, "5 days until SHIP can be at HOME"),
        ("CLOSED", Cause.TOO_SOON, "5 days while AWAY is closed"),
        ("SHORT_HORIZON", Cause.TOO_SOON, "The horizon is day 5"),
        ("TOO_BIG", Cause.TOO_BIG, "HOME can pass only 600 tons of its 1,000 tons in time, on days 2 to 4"),
        (
            "FEW_SHIPS",
            Cause.LIFT,
            "The only ship (SHIP) that could load it in time, on days 2 to 4, is taken",
        ),
        ("FEW_AIRCRAFT", Cause.LIFT, "(JET)"),
        ("FULL_PORT", Cause.PORT, "HOME had no capacity left on day 2, when it had to be loaded"),
        ("ONE_BERTH", Cause.BERTH, "HOME had too few berths free on day 2"),
        ("FULL_SITE", Cause.SITE, "CAMP had no capacity left on day 8, when it had to arrive"),
    ],
)
def test_the_one_cause_is_named(name, cause, words):
    scenario = getattr(causes, name)
    [reason] = reasons_for(scenario, plan_of(scenario))
    assert reason.cause is cause
    assert words in reason.sentence


def test_a_poor_plan_is_not_blamed_on_the_scenario():
    [reason] = reasons_for(crossing(), ())
    assert (reason.cause, reason.blockers, reason.days_late) == (Cause.UNCLEAR, (), None)


def test_days_are_written_the_callers_way():
    [reason] = reasons_for(causes.DUE_TOO_SOON, (), Display(date(2030, 1, 31)))
    assert "cannot arrive before 8 Feb 2030" in reason.sentence


@pytest.mark.parametrize("seed", range(60))
def test_every_troubled_requirement_has_a_reason_and_fixes_that_fit(seed):
    scenario = random_scenario(seed)
    plan = plan_of(scenario)
    results = {outcome.requirement.id: outcome for outcome in outcomes(scenario, plan)}
    reasons = reasons_for(scenario, plan)
    assert {reason.requirement for reason in reasons} == {name for name in results if results[name].shortfall}
    for reason in reasons:
        if reason.cause.alone and reason.cause is not Cause.TOO_BIG:
            assert results[reason.requirement].on_time == 0
        assert all(fix.apply(scenario) != scenario for fix in reason.fixes)


def test_a_bottleneck_is_ranked_and_marked_on_its_own_heatmap():
    view = PlanView(causes.ONE_BERTH, plan_of(causes.ONE_BERTH))
    [worst] = bottlenecks_of(reasons_for(view.scenario, view.plan))
    assert (worst.rank, worst.title) == (1, "Berths at HOME")
    assert worst.sentence() == "Holds up 1,000 tons in 1 requirement, on day 2."

    def outlines(resource):
        charts = heatmaps(view, resource, workloads(view, resource))
        return [
            trace.x[:2] for chart in charts for trace in chart.figure.data if "Bottleneck" in str(trace.name)
        ]

    assert (outlines(WorkloadKind.BERTHS), outlines(WorkloadKind.PORTS)) == ([(1.5, 2.5)], [])
