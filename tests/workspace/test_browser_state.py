from deploy_core.intake import Upload
from deploy_core.intake.samples import SAMPLES
from deploy_core.workspace.browser_state import BrowserState
from deploy_core.workspace.browsers import open_state
from tests.cases import cargo, crossing
from tests.workspace.states import planned_state, uploads


def test_a_key_always_opens_its_own_state():
    assert open_state("one") is open_state("one")
    assert open_state("one") is not open_state("two")


def test_a_corrected_file_replaces_the_faulty_one_and_the_rest_are_kept():
    state, files = BrowserState(), uploads(crossing())
    state.add_files([*files, Upload("assets.csv", b"id,mode\nSHIP,rocket\n")])
    assert state.scenario is None and state.problems
    state.add_files(file for file in files if file.name == "assets.csv")
    assert state.scenario == crossing()


def test_uploads_and_samples_do_not_mix():
    state = BrowserState()
    state.load_sample(SAMPLES[0])
    assert state.scenario.name == SAMPLES[0].title
    state.add_files(uploads(crossing()))
    assert state.scenario == crossing()
    state.remove_files(*(upload.name for upload in state.uploads))
    assert (state.scenario, state.problems) == (None, ())


def test_a_run_is_outdated_only_while_the_inputs_differ():
    state = planned_state(crossing())
    state.add_files(uploads(crossing(requirements=(cargo(quantity=5.0),))))
    assert state.is_outdated(state.run)
    state.add_files(uploads(crossing()))
    assert not state.is_outdated(state.run)


def test_a_name_reaches_the_plan_and_outlasts_new_files():
    state = planned_state(crossing())
    state.rename("Exercise North")
    assert state.run.view.scenario.name == "Exercise North"
    state.add_files(uploads(crossing()))
    assert state.scenario.name == "Exercise North"


def test_an_empty_upload_leaves_a_sample_open():
    state = BrowserState()
    state.load_sample(SAMPLES[2])
    state.add_files([])
    assert state.scenario.name == SAMPLES[2].title
