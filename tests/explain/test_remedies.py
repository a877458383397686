import pytest

from deploy_core import check_plan, make_plan
from deploy_core.explain.remedies import find_remedies
from deploy_core.scenario.changes import apply_changes
from tests.cases import crossing
from tests.explain import causes

ITERATIONS = 2000


def trials_of(scenario, **options):
    return find_remedies(
        scenario, make_plan(scenario, method="heuristic").shipments, iterations=ITERATIONS, **options
    )


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("FEW_SHIPS", "Add 1 more like SHIP"),
        ("FEW_AIRCRAFT", "Add 1 more like JET"),
        ("SHIP_NOT_READY", "Have SHIP ready 5 days sooner"),
        ("FULL_PORT", "Handle 1,000 tons more a day at HOME"),
        ("FULL_SITE", "Handle 1,000 tons more a day at CAMP"),
        ("ONE_BERTH", "Open 1 more berth at HOME"),
        ("CLOSED", "Keep AWAY working through its outages"),
        ("NO_EQUIPMENT", "Equip AWAY with crane"),
        ("FAR_PORT_REQUIRED", "Let R1 use any port"),
        ("SEA_REQUIRED", "Let R1 go by sea, air or land"),
        ("DUE_TOO_SOON", "Make R1 due 2 days later"),
        ("SHORT_HORIZON", "Extend the horizon by 3 days"),
    ],
)
def test_the_one_remedy_is_found_with_a_checked_plan(name, sentence):
    scenario = getattr(causes, name)
    trials = trials_of(scenario)
    # A later due date cures any lateness, so it may stand beside the remedy for the cause.
    [remedy] = [r for r in trials.remedies if r.sentence() == sentence or " due " not in r.sentence()]
    assert remedy.sentence() == sentence
    check = check_plan(apply_changes(scenario, remedy.changes), remedy.plan)
    assert check.valid and check.measures == remedy.measures
    assert remedy.measures.shortfall < remedy.control.shortfall
    assert [r.gain for r in trials.remedies] == sorted((r.gain for r in trials.remedies), reverse=True)


def test_what_more_search_would_give_is_not_credited_to_a_change():
    trials = find_remedies(crossing(), (), iterations=ITERATIONS)
    assert (trials.remedies, trials.control.shortfall) == ((), 0)
    [extra_ship, *_] = find_remedies(causes.FEW_SHIPS, (), iterations=ITERATIONS).remedies
    assert extra_ship.gain == (0, 8000)
    assert extra_ship.effect() == "Everything arrives on time: 1,000 tons more than without it."


def test_a_stop_keeps_what_was_finished():
    seen = []
    trials = trials_of(causes.FEW_SHIPS, on_progress=seen.append, should_stop=lambda: len(seen) > 1)
    assert (trials.tried, trials.untried) == (1, 1)
