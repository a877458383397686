"""After any move, kept or undone, the kernel's ledgers and tallies equal a recount."""

from dataclasses import replace

import pytest

from benchmarks.generate import generate
from benchmarks.scenarios.mixed import mixed_scenario
from deploy_core import check_plan
from deploy_core.solve.search.parameters import MoveWeights
from tests.cases import random_scenario
from tests.solve.kernel.driving import Driver

HEAT = 3.0  # so that many moves are kept


@pytest.mark.parametrize("seed", range(24))
@pytest.mark.parametrize("make", [random_scenario, mixed_scenario])
def test_after_each_move_and_after_many(make, seed):
    driver = Driver(make(seed, 8, 18), seed=seed)
    for count in [1] * 12 + [300] * 4:
        driver.move(count, HEAT).recount()
    driver.move(0, tidy=True).recount()


@pytest.fixture(scope="module")
def islands():
    return generate("islands", "tiny", seed=1).scenario


@pytest.mark.parametrize("kind", [kind for kind in MoveWeights._fields if kind != "restore"])
def test_each_kind_of_move_kept_and_undone(islands, kind):
    """With a short window, so that moves meet calls which must stay as they are."""
    driver = Driver(islands, only=kind, window=6, window_before=2)
    for _ in range(4):
        driver.move(400, 30 * HEAT).recount()
    tried, kept = driver.state.statistics[["tried", "kept"]][MoveWeights._fields.index(kind)]
    assert 0 < kept < tried == 1600


@pytest.mark.parametrize("seed", range(3))
def test_restoring_an_earlier_plan_keeps_every_rule(seed):
    scenario = generate("surge", "tiny", seed=seed).scenario
    earlier, start = (Driver(scenario, seed=n).move(500, 30 * HEAT).plan for n in range(2))
    driver = Driver(scenario, start, only="restore", earlier=earlier, window=6, window_before=2)
    for _ in range(4):
        assert check_plan(scenario, driver.move(100, 30 * HEAT).plan).faults == ()
    assert driver.state.statistics["kept"].sum() > 0


def test_an_undone_move_leaves_the_plan_as_it_was(islands):
    driver, undone = Driver(islands), 0
    for _ in range(150):
        before, kept = set(map(_unnamed, driver.plan)), driver.state.statistics["kept"].sum()
        if driver.move(1).state.statistics["kept"].sum() == kept:
            assert set(map(_unnamed, driver.plan)) == before
            undone += 1
    assert undone > 30


def _unnamed(shipment):
    return replace(shipment, journey=None)


def test_the_recount_notices_a_wrong_ledger(islands):
    driver = Driver(islands)
    call = next(calls[0] for unit in range(len(driver.state.units)) if (calls := driver.calls(unit)))
    driver.state.spare[driver.state.calls["spaces"][call]] -= 1
    with pytest.raises(AssertionError):
        driver.recount()
