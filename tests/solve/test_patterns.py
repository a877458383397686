from dataclasses import replace

import pytest

from deploy_core import check_plan, read_plan, read_scenario
from deploy_core.intake import Upload
from deploy_core.solve.mip.patterns import PatternMaker
from deploy_core.solve.model.parts import parts_of
from deploy_core.solve.model.problem import problem_of
from deploy_core.solve.model.resources import Family
from deploy_core.solve.model.shipments import bookings_of
from tests.plan.report_example import FOLDER, PRINTED_PLAN

SCENARIO = read_scenario(FOLDER)
PLAN = read_plan(Upload("shipments.csv", PRINTED_PLAN))
B = [("S1", 3), ("S2", 6), ("S1", 38), ("S2", 41)]
C = [("S4", 20), ("S3", 23), ("S4", 55), ("S3", 58)]
D = [("O1", 1), ("O2", 2), ("O1", 36), ("O2", 37)]
E = [("D1", 24), ("D2", 24), ("D1", 59), ("D2", 59)]


@pytest.fixture(scope="module")
def problem():
    # Only a site with a limit has resources.
    return problem_of(replace(SCENARIO, sites=tuple(replace(site, capacity=1e6) for site in SCENARIO.sites)))


@pytest.fixture(scope="module")
def pattern(problem):
    return PatternMaker(problem).pattern_of(list(parts_of(bookings_of(problem, PLAN))))


def test_the_reports_worked_example(pattern):
    assert list(pattern.A.values()) == [5000] * 4
    # The report prints L = 180,000, but its own terms are 2 × 5,000 tons × 9 days.
    assert (pattern.G, pattern.N, pattern.L) == (59, 2, 90_000)


@pytest.mark.parametrize(("family", "expected"), [(Family.PORT, B + C), (Family.SITE, D + E)])
def test_the_reports_daily_factors(problem, pattern, family, expected):
    uses = {
        (row.places[0], resource % problem.days + problem.first_day): tons
        for resource, tons in pattern.uses.items()
        if (row := problem.rows[resource // problem.days]).family is family
    }
    assert uses == dict.fromkeys(expected, 5000)


def test_the_printed_pattern_is_a_valid_plan():
    check = check_plan(SCENARIO, PLAN)
    assert check.valid
    assert (check.measures.closure, check.measures.lateness, check.measures.shortfall) == (59, 90_000, 10_000)
