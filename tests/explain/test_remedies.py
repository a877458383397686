from dataclasses import replace

import pytest

from deploy_core import check_plan, make_plan
from deploy_core.explain.remedies import find_remedies
from deploy_core.explain.remedy import Remedy
from deploy_core.plan import Measures, Objective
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


@pytest.mark.parametrize(
    ("name", "sentence"),
    [
        ("SHALLOW", "Make MID a hub, passing cargo on in 1 day"),
        ("LONG_WAY_ROUND", "Make MID a hub, passing cargo on in 1 day"),
        ("NO_FUEL", "Provide fuel at STRIP"),
        ("STOP_CLOSED", "Keep STOP working through its outages"),
        ("PARKING_TAKEN", "Park 2 aircraft at once at STRIP"),
        ("PARKING_TAKEN", "Open STRIP 24 hours a day"),
        ("ROAD_TAKEN", "Move 30 tons more a day overland between CAMP and STRIP"),
        ("WEAK_ROAD", "Move 61 tons more a day overland between CAMP and STRIP"),
        ("FEW_BOATS", "Add 1 more like BOAT"),
    ],
)
def test_a_remedy_for_real_lift_puts_everything_on_time(name, sentence):
    scenario = getattr(causes, name)
    remedy = {each.sentence(): each for each in trials_of(scenario).remedies}[sentence]
    check = check_plan(apply_changes(scenario, remedy.changes), remedy.plan)
    assert check.valid and check.measures.shortfall == 0 < remedy.control.shortfall


def test_what_more_search_would_give_is_not_credited_to_a_change():
    trials = find_remedies(crossing(), (), iterations=ITERATIONS)
    assert (trials.remedies, trials.control.shortfall) == ((), 0)
    [extra_ship, *_] = find_remedies(causes.FEW_SHIPS, (), iterations=ITERATIONS).remedies
    assert extra_ship.gain == (0, 8000)
    assert extra_ship.effect() == "Everything arrives on time: 1,000 tons more than without it."


@pytest.mark.parametrize(("lateness", "doubted"), [(9900, True), (5000, False)])
def test_a_gain_within_the_noise_of_the_search_is_doubted(lateness, doubted):
    control = Measures(undelivered=0, lateness=10_000, closure=20, shortfall=500, assets=1, cost=0)
    remedy = Remedy((), Objective.LATENESS, (), replace(control, lateness=lateness), control, noise=(0, 200))
    assert ("luck of the search" in remedy.effect()) == doubted


def test_a_stop_keeps_what_was_finished():
    seen = []
    trials = trials_of(causes.FEW_SHIPS, on_progress=seen.append, should_stop=lambda: len(seen) > 1)
    assert (trials.tried, trials.untried) == (1, 1)
