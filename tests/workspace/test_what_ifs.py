from dataclasses import replace

import pytest

from deploy_core.intake import InputError, Upload, scenario_files
from deploy_core.plan import Objective
from deploy_core.scenario import Lane, Port
from deploy_core.scenario import changes as c
from deploy_core.workspace import what_ifs
from deploy_core.workspace.changes import ClosePassage, WhatIf, edit_of
from deploy_core.workspace.desk import Desk
from deploy_core.workspace.stored import pack, unpack
from tests.cases import cargo, crossing
from tests.workspace.desks import wait_until


def replanned(desk):
    what_ifs.replan(desk)
    wait_until(lambda: not desk.busy)
    return desk.run


def edit(scenario, table, old, new):
    data = scenario_files(scenario)[f"{table}.csv"].decode()
    assert old in data
    change = edit_of(scenario, Upload(f"{table}.csv", data.replace(old, new).encode()))
    return unpack(pack(WhatIf().with_changes(change)), WhatIf, "It").changes[0]


def test_a_what_if_leaves_its_base_alone_and_names_a_broken_pin(desk):
    base = desk.run
    what_ifs.add_change(desk, c.LimitPlace("AWAY", 5, 12))
    what_ifs.pin(desk, frozenset({("SHIP", 1)}), None)
    assert desk.run.id == base.id and desk.is_outdated(base)
    run = replanned(desk)
    assert run.result.measures.shortfall == 1000 and run.base_run == base.id
    assert "SHIP" in run.result.broken_pins[0]
    what_ifs.pin(desk, frozenset(), None)
    assert desk.is_outdated(run)
    desk.open(desk.base.id)
    assert desk.scenario == crossing() and desk.run.result == base.result


def test_with_every_change_undone_the_base_plan_is_taken_without_a_search(desk):
    what_ifs.add_change(desk, c.LoseLift("SHIP"))
    what_ifs.undo(desk, 0)
    run = replanned(desk)
    assert desk.job is None and run.result is desk.base_run.result and run.id != desk.base_run.id


def test_a_change_that_does_not_fit_is_refused_and_one_that_stops_fitting_is_marked(desk):
    with pytest.raises(c.ChangeError):
        what_ifs.add_change(desk, c.DropCargo(("R2",)))
    assert desk.what_if is None
    for change in c.AddCargo(cargo("R2")), c.GrowCargo(("R2",), 50), c.GrowCargo(None, 10):
        what_ifs.add_change(desk, change)
    assert desk.scenario.tons == 2750 and desk.what_if.name.endswith("and 1 more change")
    what_ifs.undo(desk, 0)
    assert desk.scenario.tons == 1100
    assert list(desk.misfits) == [0] and "does not have R2" in desk.misfits[0]


def test_all_five_objectives_are_planned_and_compared(desk):
    desk.options = replace(desk.options, objective=Objective.COST)
    desk.plan_every_objective()
    wait_until(lambda: not desk.busy)
    sides = desk.comparison.sides
    assert sorted(side.objective for side in sides) == sorted(Objective)
    assert sides[0].name == "Lowest cost" and desk.run.result.objective is Objective.COST
    assert Desk(desk.key, desk.store).run.id == desk.run.id


def test_any_table_can_be_edited():
    two = crossing(requirements=(cargo(), cargo("R2", quantity=5.0)))
    change = edit(two, "requirements", ",1000,", ",700,")
    assert change.sentence() == "Edit R1: quantity from 1,000 tons to 700 tons"
    assert change.apply(two) == crossing(requirements=(cargo(quantity=700.0), two.requirements[1]))
    with pytest.raises(c.ChangeError, match="since changed"):
        change.apply(c.GrowCargo(None, 10).apply(two))
    assert edit(two, "settings", "horizon,40", "horizon,20").apply(two).horizon == 20
    assert [lane.miles for lane in edit(two, "lanes", "1200", "900").apply(two).lanes] == [900]
    added = edit(two, "outages", "capacity\r\n", "capacity\r\nHOME,1,2,0\r\n")
    assert added.apply(two).capacity("HOME", 2) == 0


def test_a_faulty_edit_is_named():
    with pytest.raises(InputError, match="row 2, column quantity"):
        edit(crossing(), "requirements", ",1000,", ",lots,")
    with pytest.raises(c.ChangeError, match="Nothing has been edited"):
        edit(crossing(), "requirements", ",1000,", ",1000.0,")


def test_a_canal_can_be_closed_where_ports_have_coordinates():
    piraeus = Port(id="HOME", mode="sea", latitude=37.94, longitude=23.63)
    jeddah = Port(id="AWAY", mode="sea", latitude=21.48, longitude=39.17)
    scenario = crossing(ports=(piraeus, jeddah), lanes=(Lane(start="HOME", end="AWAY", miles=1300),))
    closed, misfits = WhatIf().with_changes(ClosePassage("suez")).applied_to(scenario)
    assert not misfits and closed.lanes[0].miles > 10_000
    with pytest.raises(c.ChangeError, match=r"Close the Suez Canal.*no coordinates"):
        ClosePassage("suez").apply(crossing())
