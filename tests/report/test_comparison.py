from dataclasses import replace
from datetime import date

from deploy_core import Objective, make_plan
from deploy_core.explain.assess import assess
from deploy_core.report.brief import reason_cells
from deploy_core.report.data.comparison import Comparison, Side
from deploy_core.report.data.findings import findings
from deploy_core.report.display import Display
from deploy_core.scenario import Outage, Settings
from deploy_core.scenario.changes import ExtendHorizon
from tests.cases import cargo, crossing, ship
from tests.report.plans import checked, voyage


def against(base, other):
    side = Side("What-if", other, Objective.LATENESS)
    return Comparison((Side("Base", base, Objective.LATENESS), side)), side


def test_a_gain_that_the_change_cannot_have_caused_is_put_down_to_the_search():
    slow = checked(crossing(), voyage(load=6, unload=11))
    closed = crossing(outages=(Outage(place="AWAY", first_day=20, last_day=25, capacity=0.0),))
    comparison, side = against(slow, checked(closed, voyage()))
    assert "lateness falls by 2,000 ton-days" in comparison.finding(side)
    assert "from more search" in comparison.caveat(side)


def test_a_gain_that_needs_the_change_has_no_caveat():
    slow = checked(crossing(), voyage(load=6, unload=11))
    for eased in (
        checked(crossing(assets=(ship(count=2),)), voyage(unit=2)),
        checked(crossing(requirements=(cargo(required_day=20),)), *slow.plan),
    ):
        comparison, side = against(slow, eased)
        assert "falls" in comparison.finding(side) and not comparison.caveat(side)


def test_cargo_that_the_horizon_cuts_short_says_how_much_and_names_it():
    scenario = crossing(requirements=(cargo(quantity=2500.0),), settings=Settings(horizon=22))
    view = checked(scenario, voyage(), voyage(load=12, unload=17))
    [reason] = findings(view).reasons
    assert reason_cells(reason, view.display)[2:4] == ("1,500 tons", "500 tons not moved")
    assert "horizon, day 22" in reason.sentence and any(isinstance(f, ExtendHorizon) for f in reason.fixes)


def test_an_assessment_makes_optimal_only_a_plan_that_meets_its_bound():
    scenario = crossing(requirements=(cargo(), cargo("R2")))
    result = make_plan(scenario, method="heuristic")
    assessment = assess(scenario, result=result, iterations=100)
    assert (result.status, assessment.strengthen(result).status) == ("feasible", "optimal")
    worse = replace(result, measures=replace(result.measures, lateness=result.value + 1000))
    assert (assessment.strengthen(worse).status, assessment.strengthen(worse).bound) == (
        "feasible",
        result.value,
    )


def test_the_checkers_sentences_are_restated_in_dates_and_tonnes():
    said = Display(date(2027, 3, 1), "tonnes").restate("A has 1,102.31 tons aboard on day 4.")
    assert said == "A has 1,000 tonnes aboard on 5 Mar 2027."
