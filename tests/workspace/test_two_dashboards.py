"""Two dashboards on one data folder. Cookies ignore the port, so one browser has the same key in both."""

import pytest

from deploy_core.scenario import changes as c
from deploy_core.workspace import library, what_ifs
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.storage.store import Store
from tests.workspace.states import EXPORTED, wait_until


@pytest.fixture
def start(tmp_path):
    library.import_file(BrowserState("key", Store(tmp_path / "store")), EXPORTED)
    return lambda: BrowserState("key", Store(tmp_path / "store"))


def test_neither_overwrites_the_others_edits(start):
    one, other = start(), start()
    one.answer({"setting:horizon": "45"})
    other.rename("Renamed")
    one.answer({"setting:marking": "DRAFT"})
    other.answer({"setting:day_zero": "2027-03-01"})
    later = start()
    assert later.base.name == "Renamed"
    assert {"setting:horizon", "setting:marking", "setting:day_zero"} <= set(later.answers)


def test_nor_its_changes_to_a_what_if(start):
    one = start()
    what_ifs.add_change(one, c.GrowCargo(None, 10))
    other = start()
    what_ifs.add_change(one, c.DelayCargo(None, 1))
    what_ifs.add_change(other, c.MakeHub("AWAY"))
    assert len(start().terms.changes) == 3


def test_each_sees_the_others_plans_and_deletions(start):
    one, other = start(), start()
    before = other.run.id
    one.plan()
    assert other.jobs.other_search(other.base.id).name == "RUNNING"
    wait_until(lambda: not one.busy)
    other.catch_up()
    assert other.run.id == one.run.id != before and other.jobs.other_search(other.base.id) is None
    library.delete(one, one.base.id)
    other.answer({"setting:horizon": "45"})
    assert other.base is None and start().entries() == []
