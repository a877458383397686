import pickle

from tests.cases import crossing


def test_a_worker_gets_the_tables_and_none_of_the_caches_that_a_page_may_be_filling():
    scenario = crossing(name="Crossing")
    bare = pickle.dumps(scenario)
    assert scenario.network.ground_days("FORT", "HOME") == 1
    assert pickle.dumps(scenario) == bare
    assert (pickle.loads(bare), pickle.loads(bare).name) == (scenario, "Crossing")
