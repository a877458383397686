import pytest

from deploy_core import check_plan, read_plan, read_scenario
from deploy_core.intake import Upload
from deploy_core.plan.pattern import pattern_of
from tests.plan.report_example import FOLDER, PRINTED_PLAN

SCENARIO = read_scenario(FOLDER)
PLAN = read_plan(Upload("shipments.csv", PRINTED_PLAN))


@pytest.mark.parametrize(
    ("factor", "expected"),
    [
        ("A", dict.fromkeys(["MR1", "MR2", "MR3", "MR4"], 5000)),
        ("B", dict.fromkeys([("S1", 3), ("S2", 6), ("S1", 38), ("S2", 41)], 5000)),
        ("C", dict.fromkeys([("S4", 20), ("S3", 23), ("S4", 55), ("S3", 58)], 5000)),
        ("D", dict.fromkeys([("O1", 1), ("O2", 2), ("O1", 36), ("O2", 37)], 5000)),
        ("E", dict.fromkeys([("D1", 24), ("D2", 24), ("D1", 59), ("D2", 59)], 5000)),
        ("G", 59),
        ("N", 2),
        ("L", 90_000),  # the report prints 180,000, but its own terms are 2 × 5,000 tons × 9 days
    ],
)
def test_the_reports_worked_example(factor, expected):
    assert getattr(pattern_of(SCENARIO, PLAN), factor) == expected


def test_the_printed_pattern_is_a_valid_plan():
    check = check_plan(SCENARIO, PLAN)
    assert check.valid
    assert (check.measures.closure, check.measures.lateness, check.measures.shortfall) == (59, 90_000, 10_000)
