import json
from dataclasses import replace

import pytest

from deploy_core import Objective, check_plan, make_plan, read_scenario
from deploy_core.cli import main
from deploy_core.explain.assess import assess
from deploy_core.explain.assessment import Verdict
from deploy_core.home import HOME
from tests.cases import cargo, crossing, tankers
from tests.explain import causes

EXAMPLE = HOME / "sample_data" / "report-example"


def test_supportable_comes_with_a_checked_plan():
    assessment = assess(tankers(), iterations=100)
    check = check_plan(tankers(), assessment.plan)
    assert (assessment.verdict, check.valid, check.measures.shortfall) == (Verdict.SUPPORTABLE, True, 0)
    assert assessment.bound_sentence(Objective.ASSETS) == (
        "A plan that delivers everything on time needs at least 6 ships and aircraft."
    )


def test_not_supportable_gives_its_proof():
    assessment = assess(causes.FEW_SHIPS, iterations=100)
    assert assessment.verdict is Verdict.NOT_SUPPORTABLE
    assert "at least 1,000 tons cannot arrive on time; nothing closes before day 18" in assessment.sentence()


def test_cargo_that_can_never_arrive_has_no_closure():
    assert "1,000 tons cannot arrive at all" in assess(causes.NO_LANE, iterations=100).sentence()


def test_a_poor_plan_leaves_it_undecided_until_a_better_one_comes():
    good = make_plan(crossing(), method="heuristic")
    poor = replace(
        good, shipments=(), measures=check_plan(crossing(), ()).measures, status="feasible", bound=None
    )
    assessment = assess(crossing(), result=poor, iterations=100)
    assert assessment.verdict is Verdict.UNDECIDED
    assert assessment.sentence().startswith("No on-time plan found: between 0 and 1,000 tons will be late.")
    agreed, split = (replace(assessment, searches=(1000, tons)).sentence() for tons in (1050, 2000))
    assert "agree, ending with 1,000 tons to 1,050 tons late. That is evidence, not proof." in agreed
    assert "disagree" in split and "searches" not in assessment.sentence()
    assert assessment.with_plan(good.shipments, good.measures).verdict is Verdict.SUPPORTABLE


@pytest.mark.parametrize("requirements", [(), (cargo(quantity=0.0),)])
def test_nothing_to_move_is_supportable(requirements):
    assert assess(crossing(requirements=requirements), iterations=100).verdict is Verdict.SUPPORTABLE


def test_what_the_checker_forgives_is_not_called_impossible():
    assessment = assess(crossing(requirements=(cargo(quantity=1000.008),)), iterations=100)
    assert assessment.verdict is not Verdict.NOT_SUPPORTABLE


def test_the_reports_example_is_proven_late():
    seen = []

    def proven():
        return bool(seen) and seen[-1].least_shortfall == 10_000

    assessment = assess(read_scenario(EXAMPLE), iterations=100, on_progress=seen.append, should_stop=proven)
    assert assessment.verdict is Verdict.NOT_SUPPORTABLE
    assert assessment.least_shortfall == 10_000


def test_the_proof_goes_on_if_it_is_asked_to():
    """Each cargo is a tenth of the hold, but one ship cannot sail on two days. Only a fine model shows it."""
    scenario = crossing(
        requirements=(cargo(quantity=100.0, required_day=8), cargo("R2", quantity=100.0, available_day=3))
    )
    given = {"result": make_plan(scenario, method="heuristic"), "time_limit": 0, "iterations": 1}
    assert assess(scenario, **given).verdict is Verdict.UNDECIDED
    assert assess(scenario, **given, seconds_if_undecided=5).least_shortfall == 100


def test_the_command_answers_even_with_no_time(capsys):
    assert main(["assess", str(HOME / "sample_data" / "relief"), "--json", "--time-limit", "0"]) == 0
    answer = json.loads(capsys.readouterr().out)
    assert answer["verdict"] in list(Verdict)
    assert list(answer["bounds"]) == list(answer["if_missed_at_most"]) == list(Objective)
    assert 0 <= answer["bounds"]["shortfall"] <= answer["best_shortfall"]
    assert main(["assess", str(EXAMPLE), "--time-limit", "0"]) == 0
    assert "closure   A plan that delivers" in capsys.readouterr().out
