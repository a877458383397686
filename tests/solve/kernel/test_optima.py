"""The search against the exact model, which shares no code with it."""

import pytest

from benchmarks.exact import exact_plan
from benchmarks.scenarios.mixed import mixed_scenario
from deploy_core import Objective, check_plan, make_plan
from tests.cases import random_scenario


@pytest.mark.parametrize("seed", range(20))
@pytest.mark.parametrize(
    "make", [lambda seed: random_scenario(seed, 4, 10), mixed_scenario], ids=["days", "mixed"]
)
def test_the_search_finds_the_optimum(make, seed):
    scenario, objective = make(seed), list(Objective)[seed % 5]
    plan, proven = exact_plan(scenario, objective, 120)
    assert proven
    best = check_plan(scenario, plan).measures
    result = make_plan(scenario, objective, iterations=20_000, time_limit=0.1)
    assert result.missed == pytest.approx(objective.missed_tons(best), abs=0.05)
    assert result.value == pytest.approx(objective.value_of(best), abs=0.2)
