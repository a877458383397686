from dataclasses import replace

import pytest

from benchmarks.generate import KINDS, generate, write_case
from benchmarks.scenarios.deployment import SIZES
from benchmarks.scenarios.theatres import THEATRES
from deploy_core import check_plan, read_scenario
from deploy_core.home import HOME
from deploy_core.intake import read_files


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("size", ["tiny", "small", "usual"])
def test_cases_are_seeded_and_read_back_without_warnings(kind, size, tmp_path):
    case = generate(kind, size, seed=1)
    assert case == generate(kind, size, seed=1) != generate(kind, size, seed=2)
    assert len(case.scenario.requirements) == SIZES[size].requirements
    write_case(replace(case, planted=None), tmp_path)
    reading = read_files(tmp_path)
    assert (reading.scenario, reading.problems) == (case.scenario, ())


@pytest.mark.parametrize("theatre", THEATRES)
@pytest.mark.parametrize(("size", "seed"), [("tiny", 0), ("tiny", 1), ("small", 0), ("usual", 0)])
def test_the_planted_plan_is_valid_and_on_time(theatre, size, seed):
    case = generate("planted", size, seed, theatre)
    check = check_plan(case.scenario, case.planted)
    assert (check.faults, check.measures.shortfall) == ((), 0)


@pytest.mark.parametrize(("size", "seed"), [("tiny", 0), ("tiny", 1), ("small", 0), ("small", 1)])
def test_the_islands_plan_is_valid_and_on_time_and_changes_asset(size, seed):
    case = generate("islands", size, seed)
    check = check_plan(case.scenario, case.planted)
    assert (check.faults, check.measures.shortfall) == ((), 0)
    assert any(row.journey for row in case.planted) and any(row.load_hour for row in case.planted)


def test_the_surge_sample_is_what_the_generator_makes():
    assert read_scenario(HOME / "sample_data" / "surge") == generate("surge", "usual").scenario
