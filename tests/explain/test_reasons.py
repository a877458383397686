from dataclasses import replace
from datetime import date

import pytest

from benchmarks.scenarios.mixed import mixed_scenario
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
from tests.solve.tight_case import tight_plan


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
        ("OUT_OF_RANGE", Cause.OUT_OF_RANGE, "BASE to STRIP is 1,200 nautical miles, and JET can go 1,000."),
        ("NO_FUEL", Cause.OUT_OF_RANGE, "JET can go 1,000 and back, as STRIP has no fuel"),
        ("STARTS_TOO_FAR", Cause.OUT_OF_RANGE, "from FAR, where JET starts, to BASE is 2,000"),
        ("STOP_CLOSED", Cause.PORT, "needs fuel at STOP, which is closed on days 2 to 10"),
        ("SHORT_RUNWAY", Cause.NO_FIT, "it has 3,000 feet, and JET needs 5,000"),
        ("SHALLOW", Cause.NO_FIT, "12 feet, and SHIP draws 30. It could get there with a change at MID"),
        ("HEAVY_ITEM", Cause.TOO_HEAVY, "60 tons, which is too heavy for anything that can get there"),
        ("HEAVY_ITEM", Cause.TOO_HEAVY, "the most that JET lifts is 30 tons"),
        ("BULKY_ITEM", Cause.TOO_HEAVY, "One item takes 450 square feet"),
        ("NO_SEATS", Cause.NO_SEATS, "JET could get there, but has none"),
        ("NO_SEATS_NOR_RUNWAY", Cause.NO_SEATS, "The runway at STRIP is too short"),
        ("WEAK_ROAD", Cause.BLOCKED, "between CAMP and STRIP can pass 40 tons a day, and one item weighs 60"),
        ("NO_PARKING", Cause.BLOCKED, "STRIP has no parking"),
        ("SHORT_DAY", Cause.BLOCKED, "STRIP is open 3 hours a day, and one call by JET takes 4"),
        ("LITTLE_PARKING", Cause.TOO_BIG, "The parking at STRIP can pass only 60 tons of its 200 tons"),
        ("PARKING_TAKEN", Cause.BERTH, "STRIP had too little parking free on day 2"),
        ("NARROW_ROAD", Cause.TOO_BIG, "The road between CAMP and STRIP can pass only 20 tons"),
        ("ROAD_TAKEN", Cause.ROAD, "The road between CAMP and STRIP had no capacity left on day 2"),
        (
            "NOT_YET_WANTED",
            Cause.TOO_SOON,
            "the same day by air to STRIP (with fuel at STOP), 5 days until its earliest day of unloading",
        ),
        ("SLOW_HUB", Cause.TOO_SOON, "4 days by sea to MID, 5 days to change there, 1 day by sea to AWAY"),
        ("FEW_BOATS", Cause.LIFT, "The only ship (BOAT) that could take it on from a hub in time, on day 7"),
    ],
)
def test_the_one_cause_is_named(name, cause, words):
    scenario = getattr(causes, name)
    [reason] = reasons_for(scenario, plan_of(scenario))
    assert reason.cause is cause
    assert words in reason.sentence


def test_cargo_that_has_a_way_only_through_a_hub_is_not_called_impossible():
    [reason] = reasons_for(causes.island(transfer_days=1), ())
    assert not reason.cause.alone


def test_places_go_by_their_names():
    scenario = causes.airlift(
        causes.jet(count=2), requirements=causes.TWO_LOADS, road=30.0, strip={"name": "Bay Airport"}
    )
    [reason] = reasons_for(scenario, plan_of(scenario), Display.of(scenario))
    [worst] = bottlenecks_of([reason])
    assert worst.title == "Road between CAMP and Bay Airport" and "STRIP" not in reason.sentence


def test_what_bars_every_way_is_a_bottleneck_too():
    [worst] = bottlenecks_of(reasons_for(causes.SHALLOW, ()))
    assert (worst.title, worst.sentence()) == (
        "Depth at AWAY",
        "Keeps 1,000 tons in 1 requirement from moving at all.",
    )


def test_a_poor_plan_is_not_blamed_on_the_scenario():
    [reason] = reasons_for(crossing(), ())
    assert (reason.cause, reason.blockers, reason.days_late) == (Cause.UNCLEAR, (), None)


def test_days_are_written_the_callers_way():
    [reason] = reasons_for(causes.DUE_TOO_SOON, (), Display(date(2030, 1, 31)))
    assert "cannot arrive before 8 Feb 2030" in reason.sentence
    [reason] = reasons_for(causes.TOO_BIG, (), Display(date(2030, 1, 31)))
    assert "in time, from 2 Feb to 4 Feb 2030" in reason.sentence


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("invent", [random_scenario, mixed_scenario])
def test_every_troubled_requirement_has_a_reason_and_fixes_that_fit(invent, seed):
    scenario = invent(seed)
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


@pytest.mark.parametrize("seed", range(40))
def test_nothing_that_some_plan_does_is_called_impossible(seed):
    """The tight plan fills every limit. Its cargo is made due on the day that the last of it arrives."""
    scenario, plan = tight_plan(seed, real_lift=True)
    arrivals = {outcome.requirement.id: outcome.last_arrival for outcome in outcomes(scenario, plan)}
    rows = (replace(row, required_day=arrivals[row.id]) for row in scenario.requirements)
    scenario = replace(scenario, requirements=tuple(rows))
    on_time = {outcome.requirement.id for outcome in outcomes(scenario, plan) if not outcome.shortfall}
    assert not [
        reason for reason in reasons_for(scenario, ()) if reason.cause.alone and reason.requirement in on_time
    ]
