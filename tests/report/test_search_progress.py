from dataclasses import replace

import pytest

from deploy_core import make_plan
from deploy_core.report.charts.search_progress import search_progress_chart
from deploy_core.report.summary import may_improve, settling
from deploy_core.report.view import PlanView
from deploy_core.solve.result import SEARCH, Improvement, Stage, Status
from tests.cases import cargo, crossing

SCENARIO = crossing(
    requirements=(cargo("PLAIN", required_day=8), cargo("URGENT", urgency=5.0, required_day=14))
)


@pytest.fixture(scope="module")
def result():
    return make_plan(SCENARIO, iterations=1000, time_limit=0.01)


def test_a_solve_records_each_better_value(result):
    assert [step.value for step in result.history] == [20_000, 10_000]


@pytest.mark.parametrize(
    ("last", "sentence"),
    [
        (Improvement(25.0, 0, 50), "Still improving: 50% better"),
        (Improvement(15.0, 0, 50), "Settled"),
        (Improvement(25.0, 0, 99), "Settled"),
    ],
)
def test_a_search_is_still_improving_if_its_last_third_gained(result, last, sentence):
    history = (Improvement(1.0, 0, 100), last)
    stages = (Stage(SEARCH, 30.0, 0, last.value),)  # the integer program then takes as long again
    unproven = replace(result, status=Status.FEASIBLE, seconds=60.0, history=history, stages=stages)
    assert settling(unproven).startswith(sentence)
    assert settling(replace(unproven, status=Status.OPTIMAL)) == ""


@pytest.mark.parametrize(("first_gain", "is_short"), [(3.5, True), (1.0, False)])
def test_a_search_that_barely_began_is_not_called_settled(result, first_gain, is_short):
    history, stages = (
        (Improvement(0.1, 0, 100), Improvement(first_gain, 0, 99.9)),
        (Stage(SEARCH, 3.6, 0, 99.9),),
    )
    brief = replace(result, status=Status.FEASIBLE, seconds=3.8, history=history, stages=stages)
    assert may_improve(brief) == is_short != settling(brief).startswith("Settled")


def test_the_chart_runs_to_the_end_of_the_solve(result):
    view = PlanView(SCENARIO, result.shipments)
    (line,) = search_progress_chart(view, result).figure.data
    assert (line.y, line.x[-1]) == ((20_000, 10_000, 10_000), result.seconds)
    assert search_progress_chart(view, replace(result, history=())) is None
