from dataclasses import replace

import pytest

from deploy_core import make_plan
from deploy_core.intake import InputError, Upload, scenario_files
from deploy_core.plan import Objective
from deploy_core.scenario import Lane, Port
from deploy_core.scenario import changes as c
from deploy_core.solve.effect.sharing import as_result
from deploy_core.workspace import library, what_ifs
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.changes import ClosePassage, WhatIf, edit_of, flaws
from deploy_core.workspace.new_places import adding
from deploy_core.workspace.run import Options
from deploy_core.workspace.storage.stored import pack, unpack
from tests.cases import cargo, crossing
from tests.report.plans import voyage
from tests.workspace.states import wait_until


def replanned(state):
    what_ifs.replan(state)
    wait_until(lambda: not state.busy)
    return state.run


def edit(scenario, table, old, new):
    data = scenario_files(scenario)[f"{table}.csv"].decode()
    assert old in data
    change = edit_of(scenario, Upload(f"{table}.csv", data.replace(old, new).encode()))
    return unpack(pack(WhatIf().with_changes(change)), WhatIf, "It").changes[0]


def test_a_what_if_leaves_its_base_alone_and_names_a_broken_pin(state):
    base = state.run
    what_ifs.add_change(state, c.LimitPlace("AWAY", 5, 12))
    what_ifs.pin(state, frozenset({("SHIP", 1)}), None)
    assert state.run.id == base.id and state.is_outdated(base)
    run = replanned(state)
    assert run.result.measures.shortfall == 1000 and run.base_run == base.id
    assert "SHIP" in run.result.broken_pins[0]
    what_ifs.pin(state, frozenset(), None)
    assert state.is_outdated(run)
    state.open(state.base.id)
    assert state.scenario == crossing() and state.run.result == base.result


def test_with_every_change_undone_the_base_plan_is_taken_without_a_search(state):
    what_ifs.add_change(state, c.LoseLift("SHIP"))
    what_ifs.undo(state, 0)
    run = replanned(state)
    assert state.job is None and run.result is state.base_run.result and run.id != state.base_run.id


def test_an_effect_is_briefed_and_never_shown_under_the_name_of_a_later_change(state):
    what_ifs.add_change(state, c.LimitPlace("AWAY", 50, 51))
    run = replanned(state)
    briefed = what_ifs.comparison_for(state, run)
    assert briefed.finding(briefed.sides[1]) == "Close AWAY, days 50 to 51: no effect"
    what_ifs.undo(state, 0)
    what_ifs.add_change(state, c.LoseLift("SHIP"))
    state.compare([run.base_run, run.id])
    assert state.comparison.sides[1].name == "Close AWAY, days 50 to 51"


def test_a_change_that_does_not_fit_is_refused_and_one_that_stops_fitting_is_marked(state):
    with pytest.raises(c.ChangeError):
        what_ifs.add_change(state, c.DropCargo(("R2",)))
    assert state.what_if is None
    for change in c.AddCargo(cargo("R2")), c.GrowCargo(("R2",), 50), c.GrowCargo(None, 10):
        what_ifs.add_change(state, change)
    assert state.scenario.tons == 2750 and state.what_if.name.endswith("and 2 more changes")
    what_ifs.undo(state, 0)
    assert state.scenario.tons == 1100
    assert list(state.misfits) == [0] and "does not have R2" in state.misfits[0]


def test_all_five_objectives_are_planned_and_compared(state):
    state.options = replace(state.options, objective=Objective.COST)
    state.plan_every_objective()
    wait_until(lambda: not state.busy)
    sides = state.comparison.sides
    assert sorted(side.objective for side in sides) == sorted(Objective)
    assert sides[0].name == "Lowest cost" and state.run.result.objective is Objective.COST
    assert BrowserState(state.key, state.store).run.id == state.run.id


def test_any_table_can_be_edited():
    two = crossing(requirements=(cargo(), cargo("R2", quantity=5.0)))
    change = edit(two, "requirements", ",1000,", ",700,")
    assert change.sentence() == "Edit R1: quantity from 1,000 tons to 700 tons"
    assert change.apply(two) == crossing(requirements=(cargo(quantity=700.0), two.requirements[1]))
    later = change.apply(c.DelayCargo(None, 2).apply(two)).requirements[0]
    assert (later.quantity, later.available_day) == (700, 3)
    with pytest.raises(c.ChangeError, match="since gone"):
        change.apply(c.DropCargo(("R1",)).apply(two))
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


def test_a_base_that_improves_on_the_way_is_kept_as_a_new_run_that_the_effect_is_measured_from(state):
    slow = as_result(crossing(), (voyage(load=6, unload=11),), Objective.LATENESS)
    state.store.keep_run(state.base.id, replace(state.run, id="slow", result=slow))
    library.open_run(state, state.base.id, "slow")
    state.options = Options(iterations=300, time_limit=1)
    what_ifs.add_change(state, c.LimitPlace("AWAY", 20, 25))
    run = replanned(state)
    later = BrowserState(state.key, state.store)
    assert run.base_run == state.base_run.id == later.base_run.id != "slow"
    assert later.run.judgement.base_gain == (0, 2000) and state.store.run("slow")
    later.compare([run.base_run, run.id])
    assert later.comparison.finding(later.comparison.sides[1]).endswith(": no effect on lateness")


def test_cargo_may_go_to_a_place_that_is_not_yet_in_the_scenario():
    piraeus = Port(id="HOME", mode="sea", latitude=37.94, longitude=23.63)
    jeddah = Port(id="AWAY", mode="sea", latitude=21.48, longitude=39.17)
    scenario = crossing(ports=(piraeus, jeddah), lanes=(Lane(start="HOME", end="AWAY", miles=1300),))
    people = cargo("P", destination="Taif, Saudi Arabia", quantity=20.0, passengers=100, required_day=40)
    terms = unpack(pack(WhatIf().with_changes(adding(scenario, people))), WhatIf, "It")
    changed, misfits = terms.applied_to(scenario)
    assert "100 people" in terms.changes[0].sentence() and "Saudi Arabia" in terms.changes[0].sentence()
    assert not misfits and not list(flaws(changed)) and changed.network.miles("HOME", "AWAY") == 1300
    assert make_plan(changed, method="heuristic").missed == 0
    with pytest.raises(c.ChangeError, match="more than one place"):
        adding(scenario, replace(people, destination="Springfield"))
    with pytest.raises(c.ChangeError, match="No route joins"):
        adding(crossing(), people)
